//! Migration between small schemas: what a comparison knows, and what a table adds.

use express_runtime::migrate::Migration;

use super::{data, losses, try_migrate};
use crate::support::{file, text};

#[track_caller]
fn assert_migrates([old, new]: [&str; 2], table: &str, [before, after]: [&str; 2], lost: &[&str]) {
    let (model, report) = try_migrate(old, new, table, before).unwrap();
    assert_eq!(data(&model), after);
    assert_eq!(losses(&report), lost);
}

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
        "LIST OF LIST OF r",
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
        "c",
        "d",
        ".BLUE.",
        ".GREEN.",
        &["dropped: .BLUE.", "made up: .GREEN."],
    );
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
    assert_value("LIST [2:?] OF n", "LIST [2:?] OF r", "(1)", "(1.)", &[]);
}

#[test]
fn attributes_are_matched_by_name_and_the_header_stays() {
    let old = "ENTITY e; a : INTEGER; b : STRING; gone : OPTIONAL REAL; END_ENTITY;";
    let new = "ENTITY p; b : STRING; END_ENTITY; ENTITY e SUBTYPE OF (p); c : OPTIONAL REAL; a : INTEGER; END_ENTITY;";
    let (model, report) = try_migrate(old, new, "", "#70=E(1,'x',$); #5=E(2,'y',3.);").unwrap();
    assert_eq!(text(&model), file("S", "#70=E('x',$,1);\n#5=E('y',$,2);"));
    assert_eq!(losses(&report), ["value dropped: e.gone 3. [5]"]);
    let json: serde_json::Value = serde_json::from_str(&report.json().to_string()).unwrap();
    assert_eq!(json["losses"], 1);
    assert_eq!(
        json["changes"][4]["values"],
        serde_json::json!([{"value": "3.", "instances": [5]}])
    );
}

#[test]
fn no_reference_is_left_dangling() {
    let users = "ENTITY needs; it : base; END_ENTITY; ENTITY lists; all : LIST [1:?] OF needs; one : OPTIONAL needs; END_ENTITY;
        ENTITY base ABSTRACT; END_ENTITY; ENTITY stays SUBTYPE OF (base); END_ENTITY;";
    assert_migrates(
        [
            &format!("{users} ENTITY goes SUBTYPE OF (base); END_ENTITY;"),
            users,
        ],
        "",
        [
            "#1=LISTS((#3),$); #2=LISTS((#3,#4),#3); #3=NEEDS(#5); #4=NEEDS(#6); #5=GOES(); #6=STAYS();",
            "#2=LISTS((#4),$) #4=NEEDS(#6) #6=STAYS()",
        ],
        &[
            "value dropped: lists.all #3 [2]",
            "value dropped: lists.one #3 [2]",
            "instance dropped: goes, as it has no successor GOES() [5]",
            "instance dropped: lists, as it needs its all LISTS((#3),$) [1]",
            "instance dropped: needs, as it needs its it NEEDS(#5) [3]",
        ],
    );
}

#[test]
fn a_long_chain_of_dropped_instances_needs_no_stack() {
    let link =
        "ENTITY base ABSTRACT; END_ENTITY; ENTITY link SUBTYPE OF (base); next : base; END_ENTITY;";
    let chain: String = (1..50_000)
        .map(|number| format!("#{number}=LINK(#{});", number + 1))
        .collect();
    let old = format!("{link} ENTITY last SUBTYPE OF (base); END_ENTITY;");
    let (model, report) = try_migrate(&old, link, "", &(chain + "#50000=LAST();")).unwrap();
    assert_eq!((model.len(), report.losses()), (0, 50_000));
}

#[test]
fn complex_instances_and_derived_attributes() {
    let with = |a: &str, b: &str| {
        format!(
            "ENTITY p; n : INTEGER; END_ENTITY; ENTITY a SUBTYPE OF (p); {a} END_ENTITY; ENTITY b SUBTYPE OF (p); {b} END_ENTITY;"
        )
    };
    let derives = "DERIVE SELF\\p.n : INTEGER := 7;";
    assert_migrates(
        [
            &with("x : REAL;", derives),
            &with("y : OPTIONAL REAL; x : REAL;", ""),
        ],
        "",
        ["#1=(A(1.)B()P(*));", "#1=(A($,1.)B()P(7))"],
        &[],
    );
    assert_migrates(
        [&with("", ""), &with("", derives)],
        "",
        ["#1=B(3);", "#1=B(*)"],
        &["value dropped: b.n 3 [1]"],
    );
}

const OLD_SHOP: &str = "TYPE colour = ENUMERATION OF (gray, red); END_TYPE;
    ENTITY box; inner : LIST OF thing; END_ENTITY;
    ENTITY thing; lo, hi : INTEGER; colour : colour; END_ENTITY;
    ENTITY shelf; boxes : LIST OF box; END_ENTITY;";
const NEW_SHOP: &str = "TYPE colour = ENUMERATION OF (grey, red); END_TYPE;
    ENTITY maker; name : STRING; END_ENTITY;
    ENTITY item; lo, hi : INTEGER; colour : colour; made_by : maker; END_ENTITY;
    ENTITY shelf; items : LIST OF item; END_ENTITY;";
const SHOP_TABLE: &str = r#"
    items = [{ name = "colour", renamed = { gray = "grey" } }]
    [[entities]]
    name = "box"
    unwrap = "inner"
    [[entities]]
    name = "shelf"
    renamed = { boxes = "items" }
    [[entities]]
    name = "thing"
    renamed_to = "item"
    renamed = { lo = "hi", hi = "lo" }
    values = { made_by = { entity = "maker", name = "us" } }
"#;
const SHOP: [&str; 2] = [
    "#1=THING(1,2,.GRAY.); #2=THING(3,4,.RED.); #3=BOX((#1,#2)); #4=SHELF((#3));",
    "#1=ITEM(2,1,.GREY.,#5) #2=ITEM(4,3,.RED.,#5) #4=SHELF((#1,#2)) #5=MAKER('us')",
];

#[test]
fn a_table_renames_unwraps_and_gives_values() {
    assert_migrates(
        [OLD_SHOP, NEW_SHOP],
        SHOP_TABLE,
        SHOP,
        &["value made up: thing.made_by a new maker [1, 2]"],
    );
    assert_migrates(
        [OLD_SHOP, NEW_SHOP],
        &format!("{SHOP_TABLE}exact = ['made_by']"),
        SHOP,
        &[],
    );
}

#[test]
fn a_wrong_table_is_refused() {
    for (from, to, expected) in [
        ("name = \"box\"", "name = \"bocks\"", "has no entity bocks"),
        ("boxes =", "box =", "has no attribute shelf.box"),
        ("= \"item\"", "= \"itme\"", "has no entity itme"),
        ("unwrap", "unwarp", "unknown field `unwarp`"),
        (
            "name = \"us\"",
            "name = 1",
            "its value for made_by does not fit",
        ),
        (
            "items = [",
            "from = 'a'\nto = 'b'\nitems = [",
            "it leads from A to B",
        ),
    ] {
        let error =
            try_migrate(OLD_SHOP, NEW_SHOP, &SHOP_TABLE.replace(from, to), SHOP[0]).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
    let error = Migration::to(&ifc4::SCHEMA)
        .table("format = 2")
        .unwrap_err();
    assert!(error.to_string().contains("this version reads format 1"));
}

#[test]
fn instances_that_unwrap_in_a_circle() {
    let user = "ENTITY user; it : OPTIONAL link; END_ENTITY; ENTITY link; next : link; END_ENTITY;";
    let table = "entities = [{ name = 'link', unwrap = 'next' }]";
    let new = "ENTITY user; it : OPTIONAL user; END_ENTITY;";
    let (model, report) =
        try_migrate(user, new, table, "#1=USER(#2); #2=LINK(#3); #3=LINK(#2);").unwrap();
    assert_eq!(
        (data(&model), report.losses()),
        ("#1=USER($)".to_owned(), 3)
    );
}
