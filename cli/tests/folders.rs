//! `validate` on many files, and on folders.

mod support;

use support::{Folder, MODEL};

fn files_reported(output: &str) -> Vec<String> {
    let file = |line| {
        let report: serde_json::Value = serde_json::from_str(line).unwrap();
        report["file"].as_str().unwrap().replace('\\', "/")
    };
    output.lines().map(file).collect()
}

#[test]
fn a_folder_s_models_have_any_ending_that_is_read() {
    let folder = Folder::new()
        .with("d/damaged.ifc.gz", "")
        .with("d/settings.xml", "<settings/>")
        .with("d/pictures.zip", "PK");
    for name in ["a.ifcxmlzip", "b.xml", "c.zip"] {
        folder.run(&format!("convert m.ifc d/{name}"), 0);
    }
    let (output, _) = folder.run("validate d --format json", 2);
    assert_eq!(
        files_reported(&output),
        ["d/a.ifcxmlzip", "d/b.xml", "d/c.zip", "d/damaged.ifc.gz"]
    );
}

#[test]
fn a_folder_stands_for_the_models_below_it() {
    let folder = Folder::new()
        .with("d/b.IFC", MODEL)
        .with("d/a/z.ifc", MODEL)
        .with("d/c.stp", "not a model")
        .with("d/notes.txt", "")
        .with("d/.git/x.ifc", MODEL)
        .with("e/notes.txt", "");
    let (output, error) = folder.run("validate m.ifc d --format json", 2);
    assert_eq!(
        files_reported(&output),
        ["m.ifc", "d/a/z.ifc", "d/b.IFC", "d/c.stp"]
    );
    assert_eq!(error.matches("cannot read").count(), 1);

    let (_, error) = folder.run("validate e", 2);
    assert!(
        error.contains("the folder e has no file that ends in .ifc"),
        "{error}"
    );
}

#[test]
fn reports_come_in_the_order_given() {
    let points: String = (100..20_000)
        .map(|number| format!("#{number}=IFCCARTESIANPOINT((0.,1.));"))
        .collect();
    let folder = Folder::new().with(
        "slow.ifc",
        &MODEL.replace("DATA;", &format!("DATA;{points}")),
    );
    let names = ["slow.ifc", "m.ifc", "absent.ifc", "m.ifc"].repeat(5);
    let (output, _) = folder.run(&format!("validate --format json {}", names.join(" ")), 2);
    assert_eq!(files_reported(&output), names);
}
