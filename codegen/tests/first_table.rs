//! The migration table that a comparison suggests.

use express_codegen::{ChangeLog, Snapshot, Source};

/// The lines after `format = 1`.
fn table(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(|declarations| {
        let source = Source::new("s.exp", &format!("SCHEMA s; {declarations} END_SCHEMA;"));
        Snapshot::from_source(&source).unwrap()
    });
    let text = ChangeLog::first_table(&old, &new);
    let (_, rest) = text.split_once("format = 1\n").unwrap();
    let lines = rest.lines().filter(|line| !line.is_empty());
    lines.map(str::to_owned).collect()
}

#[test]
fn it_has_renamed_attributes_and_entities() {
    let old = "ENTITY bolt; size : REAL; END_ENTITY; ENTITY kit; note : STRING; END_ENTITY;";
    let new = "ENTITY screw; size : REAL; END_ENTITY; ENTITY kit; remark : STRING; END_ENTITY;";
    let expected = [
        "[[entities]]",
        "name = \"bolt\"",
        "renamed_to = \"screw\"",
        "[[entities]]",
        "name = \"kit\"",
        "renamed = { note = \"remark\" }",
    ];
    assert_eq!(table(old, new), expected);
}

#[test]
fn an_attribute_tells_which_of_two_new_types_continues_an_old_one() {
    let old = "TYPE len = REAL; END_TYPE; TYPE ang = REAL; END_TYPE;
        ENTITY e; x : OPTIONAL LIST OF len; y : ang; END_ENTITY;";
    let new = old.replace("len", "distance").replace("ang", "angle");
    assert_eq!(
        table(old, &new),
        ["types = { ang = \"angle\", len = \"distance\" }"]
    );
}

#[test]
fn it_leaves_out_what_is_ambiguous_or_only_moved() {
    let bolt = "ENTITY bolt; size : REAL; END_ENTITY;";
    let two = "ENTITY nut; size : REAL; END_ENTITY; ENTITY pin; size : REAL; END_ENTITY;";
    assert_eq!(table(bolt, two), [""; 0]);
    assert_eq!(table(two, bolt), [""; 0]);

    let old = "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); x : REAL; END_ENTITY;";
    let new = "ENTITY a; x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); y : REAL; END_ENTITY;";
    assert_eq!(table(old, new), [""; 0]);
}
