//! What stands where the new schema wants a value, or another shape of one, that the old model did not give.

use super::{assert_migrates, assert_revision, data, migrate_revision, new_findings, try_migrate};

/// The value of a required attribute afterwards, and the number of losses.
fn migrated(old_type: &str, new_type: &str, table: &str, value: &str) -> (String, usize) {
    let with = |ty: &str| {
        format!(
            "TYPE c = ENUMERATION OF (red, blue); END_TYPE; TYPE d = ENUMERATION OF (green, unsaid); END_TYPE;
             TYPE positive = REAL; WHERE above : SELF > 0; END_TYPE; ENTITY e; a : {ty}; END_ENTITY;"
        )
    };
    let (model, report) = try_migrate(
        &with(old_type),
        &with(new_type),
        table,
        &format!("#1=E({value});"),
    )
    .unwrap();
    let line = data(&model);
    (
        line["#1=E(".len()..line.len() - 1].to_owned(),
        report.losses(),
    )
}

#[test]
fn a_made_up_value_states_nothing_false() {
    let default = "default_item = 'unsaid'";
    assert_eq!(migrated("c", "d", "", ".BLUE."), ("$".to_owned(), 2));
    assert_eq!(
        migrated("c", "d", default, ".BLUE."),
        (".UNSAID.".to_owned(), 1)
    );
    assert_eq!(migrated("OPTIONAL c", "c", "", "$"), ("$".to_owned(), 1));
    assert_eq!(
        migrated("STRING", "REAL", "", "'five'"),
        ("$".to_owned(), 2)
    );
    assert_eq!(
        migrated("LOGICAL", "BOOLEAN", "", ".U."),
        ("$".to_owned(), 2)
    );
    assert_eq!(
        migrated("OPTIONAL REAL", "positive", "", "$"),
        ("$".to_owned(), 1)
    );
}

#[test]
fn a_derived_or_inverse_attribute_gives_its_value_to_an_explicit_one() {
    assert_revision("derived-to-explicit", "#1=E(2.,3.,6.)", &[]);
    assert_migrates(
        [
            "ENTITY part; INVERSE owners : SET OF whole FOR it; END_ENTITY; ENTITY whole; it : part; END_ENTITY;",
            "ENTITY part; owner : OPTIONAL whole; END_ENTITY; ENTITY whole; it : part; END_ENTITY;",
        ],
        "entities = [{ name = 'part', renamed = { owners = 'owner' } }]",
        [
            "#1=PART(); #2=WHOLE(#1); #3=PART();",
            "#1=PART(#2) #2=WHOLE(#1) #3=PART($)",
        ],
        &[],
    );
}

#[test]
fn exact_covers_only_what_the_table_gives() {
    assert_revision(
        "table-exact-values",
        "#1=E('n/a') #2=E('abc')",
        &["value dropped: e.a 'abcdef' [2]"],
    );
}

#[test]
fn the_members_of_an_array_keep_their_indices() {
    assert_revision("array-grow", "#1=E((4,5,$))", &[]);
    assert_revision("array-opt", "#1=E((4,0,6))", &["value made up: e.l 0 [1]"]);
    let sparse = |bounds: &str, member: &str| format!("ARRAY [{bounds}] OF OPTIONAL {member}");
    for (old, new, before, after, losses) in [
        (
            sparse("1:2", "REAL"),
            sparse("0:2", "REAL"),
            "(1.,2.)",
            "($,1.,2.)",
            0,
        ),
        (
            sparse("0:2", "REAL"),
            sparse("1:2", "REAL"),
            "(1.,2.,3.)",
            "(2.,3.)",
            1,
        ),
        (
            sparse("1:3", "REAL"),
            sparse("1:2", "REAL"),
            "(1.,2.,$)",
            "(1.,2.)",
            0,
        ),
        (
            sparse("1:2", "LOGICAL"),
            sparse("1:2", "BOOLEAN"),
            "(.U.,.T.)",
            "($,.T.)",
            1,
        ),
        (
            sparse("1:3", "REAL"),
            "LIST OF REAL".to_owned(),
            "(1.,$,3.)",
            "(1.,3.)",
            1,
        ),
    ] {
        assert_eq!(
            migrated(&old, &new, "", before),
            (after.to_owned(), losses),
            "{old} to {new}"
        );
    }
}

#[test]
fn a_value_is_fitted_to_a_redeclaration() {
    assert_revision(
        "redeclare-ref",
        "#1=A() #2=E($,1.5)",
        &["value dropped: e.r #1 [2]"],
    );
    assert_revision(
        "redeclare-list",
        "#2=E((1,2))",
        &["value dropped: e.l 3 [2]"],
    );
    assert_eq!(new_findings(&migrate_revision("redeclare-ref").1), [""; 0]);

    let with = |redeclaration: &str| {
        format!(
            "TYPE n = INTEGER; END_TYPE; TYPE t = STRING; END_TYPE; TYPE v = SELECT (n, t); END_TYPE;
             ENTITY p; a : LIST OF v; END_ENTITY; ENTITY e SUBTYPE OF (p); {redeclaration} END_ENTITY;"
        )
    };
    let narrow = with("SELF\\p.a : LIST OF t;");
    let faulty = "#1=E((N(1),T('x')))";
    assert_migrates(
        [&with(""), &narrow],
        "",
        [&format!("{faulty};"), "#1=E((T('x')))"],
        &["value dropped: e.a N(1) [1]"],
    );
    assert_migrates([&narrow, &narrow], "", [&format!("{faulty};"), faulty], &[]);
}

#[test]
fn a_complex_instance_gets_the_parts_of_the_new_schema() {
    assert_revision("move-up-complex", "#1=(E()F(2)M(1)S())", &[]);
    assert_revision("super-gained-complex", "#1=(A()E(1)F(2)S())", &[]);
}

#[test]
fn a_complex_instance_of_one_entity_and_its_supertypes_becomes_simple() {
    let old = "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); x : INTEGER; END_ENTITY;
        ENTITY c SUBTYPE OF (a); y : INTEGER; END_ENTITY;";
    let new = old.replace("c SUBTYPE OF (a)", "c SUBTYPE OF (b)");
    assert_migrates([old, &new], "", ["#1=(A()B(1)C(2));", "#1=C(1,2)"], &[]);
}

#[test]
fn a_complex_instance_that_is_dropped_whole_loses_no_part() {
    let old = "ENTITY p; END_ENTITY; ENTITY a SUBTYPE OF (p); END_ENTITY; ENTITY b SUBTYPE OF (p); END_ENTITY;";
    let new = "ENTITY other; END_ENTITY;";
    let table = "[[entities]]\nname = 'b'\ndrop = true\nexact = true";
    assert_migrates([old, new], table, ["#1=(A()B()P());", ""], &[]);
}
