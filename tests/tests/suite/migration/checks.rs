//! What a migration finds when it holds its result against its source.

use express_runtime::Reader;
use express_runtime::migrate::Migration;

use super::{fault_text, losses, migrate_revision, new_findings, read_ifc, try_migrate};
use crate::support::file;
use express_test_support::schema;

#[test]
fn a_rule_that_newly_fails_is_named_and_is_no_loss() {
    let with = |least: i32| format!("ENTITY e; n : INTEGER; WHERE big : n > {least}; END_ENTITY;");
    let (_, report) = try_migrate(&with(0), &with(5), "", "#1=E(0); #2=E(3); #3=E(9);").unwrap();
    assert_eq!(new_findings(&report), ["where e.big [2]"]);
    assert_eq!(report.losses(), 0);
    assert!(
        report.to_string().contains("error[where] e.big (1): #2"),
        "{report}"
    );
    let json: serde_json::Value = serde_json::from_str(&report.json().to_string()).unwrap();
    let first = &json["new_findings"][0];
    assert_eq!(
        serde_json::json!([first["kind"], first["rule"], first["count"]]),
        serde_json::json!(["where", "e.big", 1])
    );
}

#[test]
fn a_new_fault_of_structure_is_a_loss() {
    let (_, report) = migrate_revision("bounds-expr");
    assert_eq!(
        losses(&report),
        ["left invalid: e.l l should have at most 2 members, but has 3 [1]"]
    );
    assert_eq!(new_findings(&report), ["attribute - [1]"]);
}

#[test]
fn an_old_fault_is_not_new_under_another_name() {
    let with = |name: &str| format!("ENTITY e; {name} : INTEGER; END_ENTITY;");
    let table = "entities = [{ name = 'e', renamed = { a = 'b' } }]";
    let (_, report) = try_migrate(&with("a"), &with("b"), table, "#1=E('x');").unwrap();
    assert_eq!((report.losses(), report.new_findings), (0, vec![]));
}

#[test]
fn a_statement_that_was_not_read_is_a_loss() {
    let model = read_ifc(&fault_text("syntax"));
    let (_, report) = Migration::to(&ifc4::SCHEMA).run(model.clone()).unwrap();
    assert_eq!(
        losses(&report),
        ["not migrated: a statement that could not be read #2=IFCMATERIAL('Ash',,); []"]
    );
    let (_, report) = Migration::to(&ifc2x3::SCHEMA).run(model).unwrap();
    assert_eq!(report.changes, []);
}

#[test]
fn without_the_old_schema_all_findings_are_listed() {
    let model = read_ifc(&file(
        "IFC4X1",
        "#1=IFCDIRECTION((0.,0.)); #2=IFCCARTESIANPOINT((0.,0.)); #3=IFCLINESEGMENT2D(#2,0.,1.);",
    ));
    let (_, report) = Migration::to(&ifc4::SCHEMA).run(model).unwrap();
    assert_eq!(
        new_findings(&report),
        ["where IfcDirection.MagnitudeGreaterZero [1]"]
    );
    assert!(losses(&report)[0].starts_with("instance dropped: IFCLINESEGMENT2D"));
    assert!(
        report
            .to_string()
            .contains("the schema IFC4X1 is not at hand")
    );
}

#[test]
fn a_pattern_accepts_the_losses_of_an_entity_or_an_attribute() {
    let old = schema(
        "ENTITY p; a : INTEGER; END_ENTITY; ENTITY e SUBTYPE OF (p); b : INTEGER; END_ENTITY; ENTITY gone; END_ENTITY;",
    );
    let new = schema("ENTITY p; END_ENTITY; ENTITY e SUBTYPE OF (p); END_ENTITY;");
    let open_losses = |pattern: &str| {
        let model = Reader::assuming(old).parse(file("S", "#1=P(1); #2=E(2,3); #3=GONE();"));
        let (_, report) = Migration::to(new).accept(pattern).run(model.unwrap())?;
        assert_eq!(report.losses(), 4);
        Ok::<_, express_runtime::Error>(report.unaccepted_losses())
    };
    for (pattern, expected) in [
        ("E.b", 3),
        ("e", 2),
        ("p.a", 2),
        ("a", 2),
        ("p", 1),
        ("gone", 3),
    ] {
        assert_eq!(open_losses(pattern).unwrap(), expected, "{pattern}");
    }
    for misspelt in ["e.c", "gone.a", "f", ""] {
        assert!(open_losses(misspelt).is_err(), "{misspelt}");
    }
}
