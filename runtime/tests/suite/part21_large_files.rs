//! A large file is read through windows, and gives the model that its bytes give from memory.

use std::fmt::Write;

use crate::support::{bytes, file, ifc_reader};

/// Enough for four windows.
const INSTANCES: usize = 130_000;

/// A file with `insertion` before the instance of that number.
fn large_file(insertions: &[(usize, &str)], separator: &str) -> String {
    let name = "x".repeat(80);
    let mut data = String::new();
    for number in 1..=INSTANCES {
        for (_, text) in insertions.iter().filter(|(before, _)| *before == number) {
            data += text;
        }
        write!(data, "#{number}=IFCMATERIAL('{name}',$,$);{separator}").unwrap();
    }
    file("IFC4", &data)
}

#[track_caller]
fn assert_same_from_disk(text: &[u8], findings: usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.ifc");
    std::fs::write(&path, text).unwrap();
    let from_disk = ifc_reader().open(&path).unwrap();
    let from_memory = ifc_reader().parse(text).unwrap();
    assert_eq!(from_disk.read_findings(), from_memory.read_findings());
    assert_eq!(from_disk.read_findings().len(), findings);
    assert!(
        from_disk
            .instances()
            .map(|instance| instance.line())
            .eq(from_memory.instances().map(|instance| instance.line()))
    );
    assert!(bytes(&from_disk) == bytes(&from_memory));
}

#[test]
fn oddities_keep_their_places_and_counts() {
    let insertions = [
        (50_000, "#900001=ifcmaterial('a',$,$);"),
        (
            90_000,
            "#900002=ifcmaterial('b',$,$); #0=IFCMATERIAL('c',$,$);",
        ),
    ];
    for separator in ["\n", "\r\n", ""] {
        assert_same_from_disk(large_file(&insertions, separator).as_bytes(), 2);
    }
}

#[test]
fn a_fault_in_any_window_is_mended_as_in_memory() {
    for number in [1, 45_000, 100_000, INSTANCES] {
        let text = large_file(&[(number, "#900001=IFCMATERIAL(,);\n")], "\n");
        assert_same_from_disk(text.as_bytes(), 1);
    }
}

#[test]
fn a_remark_may_span_windows() {
    let text = large_file(&[(20_000, "/*"), (110_000, "*/")], "\n");
    assert_same_from_disk(text.as_bytes(), 0);
}

#[test]
fn a_file_that_is_cut_short_says_so() {
    let text = large_file(&[], "\n");
    assert_same_from_disk(&text.as_bytes()[..text.len() - 1000], 1);
}
