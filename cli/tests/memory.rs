//! Short of memory, a command ends with an error and does not abort.
#![cfg(target_os = "linux")]

mod support;

use std::process::{Command, Output};

use support::{Folder, MODEL};

fn run_within(kibibytes: usize, folder: &Folder, arguments: &str) -> Output {
    let script = format!("ulimit -v {kibibytes}; exec \"$0\" {arguments}");
    Command::new("sh")
        .current_dir(&folder.0)
        .args(["-c", &script, env!("CARGO_BIN_EXE_expressc")])
        .output()
        .unwrap()
}

#[track_caller]
fn assert_is_out_of_memory(done: &Output) {
    let error = String::from_utf8_lossy(&done.stderr);
    assert_eq!(done.status.code(), Some(2), "{error}");
    assert!(error.contains("out of memory"), "{error}");
}

#[test]
fn an_archive_that_memory_cannot_hold_is_refused_as_a_plain_file_is() {
    /// Where an entry of the central directory has the unpacked size.
    const SIZE_FIELD: usize = 24;

    let folder = Folder::new();
    folder.run("convert m.ifc m.ifczip", 0);
    let path = folder.0.path().join("m.ifczip");
    let mut archive = std::fs::read(&path).unwrap();
    let entry = archive.windows(4).rposition(|start| start == b"PK\x01\x02");
    let size = entry.unwrap() + SIZE_FIELD;
    archive[size..size + 4].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    // Bytes before the archive keep the stated size within 200 times its own.
    let padded = [&b"PK"[..], &vec![0; 11 << 20], &archive].concat();
    std::fs::write(path, padded).unwrap();

    let done = run_within(1_800_000, &folder, "validate m.ifczip");
    assert_is_out_of_memory(&done);
}

#[test]
fn a_model_that_outgrows_memory_is_an_error() {
    const STEP: usize = 10_000;

    let point = |number| format!("#{number}=IFCCARTESIANPOINT((1.,2.,3.));\n");
    let points = String::from_iter((1000..600_000).map(point));
    let large = MODEL.replace("DATA;", &format!("DATA;{points}"));
    let folder = Folder::new().with("large.ifc", &large);

    let mut limits = (STEP..).step_by(STEP);
    let suffices = |&limit: &usize| run_within(limit, &folder, "show m.ifc 70").status.success();
    let for_a_small_model = limits.find(suffices).unwrap();
    assert_is_out_of_memory(&run_within(for_a_small_model, &folder, "show large.ifc 70"));
}
