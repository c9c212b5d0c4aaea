//! Migration between small schemas: what a comparison knows, and what a table adds.

use express_runtime::migrate::Migration;

use super::{assert_migrates, data, losses, try_migrate};
use crate::support::{file, text};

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
    let error = Migration::to(express_test_support::schema(""))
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
