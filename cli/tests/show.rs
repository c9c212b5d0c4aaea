//! `show` by key, and as JSON.

mod support;

use serde_json::json;
use support::{Folder, MODEL};

#[test]
fn any_key_serves_if_one_instance_has_it() {
    let folder = Folder::new()
        .with(
            "twice.ifc",
            &MODEL.replace("0Pavilion0000000000010", "0Pavilion0000000000009"),
        )
        .with("o.p21", include_str!("../../examples/orchard.p21"));
    assert_eq!(
        folder.run("show m.ifc 0Pavilion0000000000009", 0),
        folder.run("show m.ifc 9", 0)
    );
    assert!(
        folder
            .run("show o.p21 R1 --schema s.exp", 0)
            .0
            .starts_with("#3 row")
    );

    let (_, error) = folder.run("show twice.ifc 0Pavilion0000000000009", 2);
    assert!(error.ends_with("give a number: #9, #10\n"), "{error}");
    let (_, error) = folder.run("show m.ifc Windbreak", 2);
    assert!(
        error.contains("'Windbreak' is no instance's number"),
        "{error}"
    );
}

#[test]
fn json_has_all_that_the_text_has() {
    let folder = Folder::new();
    let wall = folder.json("show m.ifc 9 --format json", 0);
    assert_eq!(
        (&wall["id"], &wall["entity"], &wall["line"]),
        (&json!(9), &json!("IfcWall"), &json!(17))
    );
    assert_eq!(wall["attributes"]["Name"], "Windbreak");
    assert_eq!(
        wall["inverses"]["ContainedInStructure"],
        json!([{"ref": 11}])
    );
    assert_eq!(wall["rules"]["IfcWall.CorrectPredefinedType"], false);
    assert_eq!(wall["findings"][0]["rule"], "IfcWall.CorrectPredefinedType");
    assert_eq!(
        folder.json("show m.ifc 70 --format json", 0)["derived"]["Dim"],
        3
    );
}
