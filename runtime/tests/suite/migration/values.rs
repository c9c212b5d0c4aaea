//! What becomes of one value when its type changes.

use super::{assert_migrates, assert_revision, losses, migrate_revision};

/// One attribute changes its type.
#[track_caller]
fn assert_value(old_type: &str, new_type: &str, before: &str, after: &str, lost: &[&str]) {
    let with = |ty: &str| {
        format!(
            "TYPE n = INTEGER; END_TYPE; TYPE r = REAL; END_TYPE; TYPE t = STRING; END_TYPE; TYPE q = REAL; END_TYPE;
             TYPE c = ENUMERATION OF (red, blue); END_TYPE; TYPE d = ENUMERATION OF (green, red); END_TYPE;
             TYPE rt = SELECT (r, t); END_TYPE; TYPE rq = SELECT (r, q); END_TYPE; TYPE tc = SELECT (t, c); END_TYPE;
             ENTITY e; a : {ty}; END_ENTITY;"
        )
    };
    let lost = Vec::from_iter(
        lost.iter()
            .map(|loss| format!("value {} [1]", loss.replace(": ", ": e.a "))),
    );
    let lost = Vec::from_iter(lost.iter().map(String::as_str));
    assert_migrates(
        [&with(old_type), &with(new_type)],
        "",
        [&format!("#1=E({before});"), &format!("#1=E({after})")],
        &lost,
    );
}

#[test]
fn values_that_change_their_form_and_keep_their_meaning() {
    assert_value("INTEGER", "REAL", "3", "3.", &[]);
    assert_value(
        "LIST OF LIST OF n",
        "LIST OF LIST OF REAL",
        "((1,2),(3))",
        "((1.,2.),(3.))",
        &[],
    );
    assert_value("NUMBER", "INTEGER", "3.", "3", &[]);
    assert_value("r", "rt", "1.5", "R(1.5)", &[]);
    assert_value("STRING", "rt", "'x'", "T('x')", &[]);
    assert_value("rt", "r", "R(1.5)", "1.5", &[]);
    assert_value("rt", "tc", "T('x')", "T('x')", &[]);
    assert_value("c", "d", ".RED.", ".RED.", &[]);
    assert_value("c", "STRING", ".RED.", "'RED'", &[]);
    assert_value("REAL", "LIST [1:?] OF REAL", "1.", "(1.)", &[]);
    assert_value("LIST OF REAL", "REAL", "(1.)", "1.", &[]);
    assert_value(
        "LIST OF REAL",
        "OPTIONAL LIST [1:?] OF REAL",
        "()",
        "$",
        &[],
    );
}

#[test]
fn values_that_are_dropped_or_made_up() {
    assert_value("c", "OPTIONAL d", ".BLUE.", "$", &["dropped: .BLUE."]);
    assert_value(
        "REAL",
        "INTEGER",
        "1.6",
        "2",
        &["dropped: 1.6", "made up: 2"],
    );
    assert_value("STRING", "STRING(2)", "'abc'", "'ab'", &["dropped: 'abc'"]);
    assert_value("LOGICAL", "OPTIONAL BOOLEAN", ".U.", "$", &["dropped: .U."]);
    assert_value("OPTIONAL REAL", "REAL", "$", "0.", &["made up: 0."]);
    assert_value("REAL", "rq", "1.", "R(1.)", &["made up: R(1.)"]);
    assert_value(
        "LIST OF t",
        "SET OF t",
        "('a','b','a')",
        "('a','b')",
        &["dropped: 'a'"],
    );
    assert_value(
        "LIST OF n",
        "LIST [1:2] OF n",
        "(1,2,3)",
        "(1,2)",
        &["dropped: 3"],
    );
    assert_value(
        "LIST OF rt",
        "LIST OF r",
        "(R(1.),T('x'))",
        "(1.)",
        &["dropped: 'x'"],
    );
}

#[test]
fn a_faulty_value_is_passed_on() {
    assert_value("REAL", "OPTIONAL r", "T('x')", "T('x')", &[]);
    assert_value("REAL", "r", "$", "$", &[]);
    assert_value("LIST [2:?] OF n", "LIST [2:?] OF REAL", "(1)", "(1.)", &[]);
}

#[test]
fn numbers_and_texts_get_the_nearest_form() {
    assert_revision("int-to-string", "#1=E('42')", &[]);
    assert_revision("string-fixed", "#1=E('abc  ')", &[]);
    assert_revision(
        "big-int-real",
        "#1=E(9.007199254740992E+15)",
        &[
            "value dropped: e.id 9007199254740993 [1]",
            "value made up: e.id 9.007199254740992E+15 [1]",
        ],
    );
    assert_value(
        "INTEGER",
        "REAL",
        "9007199254740992",
        "9.007199254740992E+15",
        &[],
    );
    assert_value("REAL", "STRING", "1.5", "'1.5'", &[]);
    assert_value(
        "INTEGER",
        "OPTIONAL STRING(2)",
        "123",
        "$",
        &["dropped: 123"],
    );
    assert_value(
        "STRING",
        "STRING(2) FIXED",
        "'abc'",
        "'ab'",
        &["dropped: 'abc'"],
    );
}

#[test]
fn a_value_does_not_pass_to_an_unrelated_type() {
    for (name, lost) in [
        ("select-to-plain", "e.x 1.5 [1]"),
        ("unit-type-changed", "e.x 2. [1]"),
    ] {
        let lines = losses(&migrate_revision(name).1);
        assert_eq!(lines[0], format!("value dropped: {lost}"));
    }
    assert_value("q", "OPTIONAL rt", "1.", "$", &["dropped: 1."]);
    assert_value("rq", "OPTIONAL rt", "Q(1.)", "$", &["dropped: Q(1.)"]);
    assert_value("LIST OF q", "LIST OF r", "(1.)", "()", &["dropped: 1."]);
}

#[test]
fn a_value_passes_to_a_type_that_is_built_on_its_own_or_that_a_table_allows() {
    let with = |base: &str, ty: &str| {
        format!(
            "TYPE length = REAL; END_TYPE; TYPE inches = length; END_TYPE; TYPE mm = length; END_TYPE;
             TYPE size = {base}; END_TYPE; TYPE any = SELECT (mm, e); END_TYPE; ENTITY e; x : OPTIONAL {ty}; END_ENTITY;"
        )
    };
    let check = |old: [&str; 2], new: [&str; 2], table: &str, after: &str| {
        let lost: &[&str] = if after == "$" {
            &["value dropped: e.x 2. [1]"]
        } else {
            &[]
        };
        let schemas = [with(old[0], old[1]), with(new[0], new[1])];
        assert_migrates(
            [&schemas[0], &schemas[1]],
            table,
            ["#1=E(2.);", &format!("#1=E({after})")],
            lost,
        );
    };
    check(["mm", "inches"], ["mm", "length"], "", "2.");
    check(["mm", "length"], ["mm", "size"], "", "2.");
    check(["mm", "length"], ["mm", "any"], "", "MM(2.)");
    check(["mm", "inches"], ["mm", "mm"], "", "$");
    check(
        ["mm", "inches"],
        ["mm", "mm"],
        "types = { inches = 'mm' }",
        "2.",
    );
    // The type keeps its name, and gets another base.
    check(["inches", "size"], ["mm", "size"], "", "$");
}

#[test]
fn a_table_renames_an_item_that_still_exists() {
    assert_revision("table-item-swap", "#1=E(.TOP.)", &[]);
    let schema = "TYPE c = ENUMERATION OF (low, high); END_TYPE; TYPE v = SELECT (c); END_TYPE;
        ENTITY e; x : LIST OF c; y : v; END_ENTITY;";
    assert_migrates(
        [schema, schema],
        "items = [{ name = 'c', renamed = { low = 'high', high = 'low' } }]",
        [
            "#1=E((.LOW.,.HIGH.),C(.LOW.));",
            "#1=E((.HIGH.,.LOW.),C(.HIGH.))",
        ],
        &[],
    );
}
