//! Snapshots and change logs. `catalogue.rs` has a case for each documented kind of change.

use express_codegen::{Breaks, ChangeLog, Snapshot, Source};

const BASE: &str = include_str!("revisions/base.exp");

fn snapshot(text: &str) -> Snapshot {
    Snapshot::from_source(&Source::new("base", text)).unwrap()
}

/// Each change, from a schema with `old` in the place of `@` to one with `new`.
fn log(template: &str, old: &str, new: &str) -> ChangeLog {
    let revision = |filling: &str| {
        let declarations = template.replace('@', filling);
        snapshot(&format!("SCHEMA acme; {declarations} END_SCHEMA;"))
    };
    ChangeLog::between(&revision(old), &revision(new))
}

#[track_caller]
fn assert_breaks(what: Breaks, template: &str, old: &str, new: &str) {
    let log = log(template, old, new);
    assert!(
        log.breaks(what),
        "`{old}` to `{new}` should break {what:?}:\n{log}"
    );
}

#[track_caller]
fn assert_one_change_that_breaks_data(template: &str, old: &str, new: &str) {
    let log = log(template, old, new);
    assert!(
        log.changes.len() == 1 && log.breaks(Breaks::Data),
        "`{old}` to `{new}` should be one change that breaks data:\n{log}"
    );
}

#[test]
fn layout_case_and_order_change_no_byte_of_a_snapshot() {
    let mut other = BASE.replace("ENTITY spare; END_ENTITY;", "").replace(
        "END_RULE;",
        "END_RULE; (* moved *) ENTITY spare; END_ENTITY;",
    );
    for word in ["END_", "ENTITY", "SIZEOF", "INTEGER"] {
        other = other.replace(word, &word.to_lowercase());
    }
    let other = other
        .replace(' ', " \t\r\n")
        .replace("double(count)", "(DOUBLE((Count)))")
        .replace("WORKSHOP.NUT", "Workshop.Nut");
    assert_eq!(snapshot(&other).to_string(), snapshot(BASE).to_string());
}

/// `revisions/format-1.snap` stands for what users have stored, and must never be rewritten.
#[test]
fn a_stored_snapshot_of_format_1_opens_whole() {
    let text = include_str!("revisions/format-1.snap").replace("\r\n", "\n");
    let stored = snapshot(&text);
    let current = snapshot(BASE);
    assert_eq!(ChangeLog::between(&stored, &current).changes, []);
    let current = current.to_string();
    let is_later_fact = |line: &str| matches!(line.split(' ').nth(1), Some("shape" | "reads"));
    let earlier_facts = current.lines().filter(|line| !is_later_fact(line));
    assert!(stored.to_string().lines().eq(earlier_facts));

    for (from, to, expected) in [
        (
            "format 1",
            "format 2",
            "base:5: expected `express-snapshot format 1`",
        ),
        ("attribute 002", "attribute 7", "the next attribute"),
    ] {
        let damaged = Source::new("base", &text.replace(from, to));
        let error = Snapshot::from_source(&damaged).expect_err(to).to_string();
        assert!(
            error.contains(expected),
            "with `{to}`, expected `{expected}` in: {error}"
        );
    }
}

#[test]
fn a_change_is_reported_once_and_inherited_on_request() {
    let old = snapshot(BASE);
    let new = snapshot(&BASE.replace("count : INTEGER", "count : whole"));

    let log = ChangeLog::of_entity(&old, &new, "NUT").unwrap();
    assert_eq!(log.changes.len(), 1, "{log}");
    assert_eq!(log.changes[0].declaration, "part");
    assert_eq!(log.changes[0].subtypes, 3);

    let unrelated = ChangeLog::of_entity(&old, &new, "kit").unwrap();
    assert_eq!(unrelated.changes, []);

    let error = ChangeLog::of_entity(&old, &new, "nutt")
        .unwrap_err()
        .to_string();
    assert!(
        error.ends_with("did you mean `nut`?"),
        "expected a hint at `nut` in: {error}"
    );
}

#[test]
fn an_attribute_that_moves_up_keeps_its_place() {
    let moved = BASE
        .replace("inner : REAL; outer", "outer")
        .replace("ENTITY checked;", "ENTITY checked; inner : REAL;");
    let log = ChangeLog::between(&snapshot(BASE), &snapshot(&moved));

    let [added, removed] = &log.changes[..] else {
        panic!("expected two changes:\n{log}");
    };
    assert_eq!(added.declaration, "checked");
    assert_eq!(added.breaks, [Breaks::Data, Breaks::Api]);
    assert_eq!(removed.declaration, "washer");
    assert_eq!(removed.breaks, []);
}

#[test]
fn text_and_markdown() {
    let edited = BASE
        .replace("2 * n", "n + n")
        .replace(
            "some : count > 0",
            "some : (count > 0) OR (remark = '`<b>` | x')",
        )
        .replace("kits :", "sets :");
    let log = ChangeLog::between(&snapshot(BASE), &snapshot(&edited));
    insta::assert_snapshot!(format!("{log}\n\n{}", log.markdown()));
}

#[test]
fn changes_that_keep_every_word_or_every_type() {
    let subtypes = "ENTITY e SUPERTYPE OF (@); END_ENTITY;
        ENTITY a SUBTYPE OF (e); END_ENTITY;
        ENTITY b SUBTYPE OF (e); END_ENTITY;
        ENTITY c SUBTYPE OF (e); END_ENTITY;";
    assert_one_change_that_breaks_data(subtypes, "ONEOF(a, b) ANDOR c", "ONEOF(a, b ANDOR c)");
    assert_one_change_that_breaks_data(subtypes, "(a ANDOR b) AND c", "a ANDOR (b AND c)");

    let supertypes = "ENTITY a; n : REAL; END_ENTITY;
        ENTITY b; n : REAL; END_ENTITY;
        ENTITY c SUBTYPE OF (@); END_ENTITY;";
    assert_one_change_that_breaks_data(supertypes, "a, b", "b, a");

    let ordered = "TYPE t = ENUMERATION OF (@); END_TYPE;
        FUNCTION f(a, b : t) : LOGICAL; RETURN (a < b); END_FUNCTION;";
    assert_one_change_that_breaks_data(ordered, "x, y", "y, x");

    let homonyms = "USE FROM x (p AS xp); USE FROM y (p AS yp);
        ENTITY e; at : @; END_ENTITY; END_SCHEMA;
        SCHEMA x; ENTITY p; END_ENTITY; END_SCHEMA;
        SCHEMA y; ENTITY p; END_ENTITY;";
    assert_one_change_that_breaks_data(homonyms, "xp", "yp");

    let first_index = "ENTITY e; DERIVE d : ARRAY [@] OF REAL := [1.0, 2.0]; END_ENTITY;";
    assert_one_change_that_breaks_data(first_index, "0:1", "1:2");

    let string = "ENTITY e; site : STRING; WHERE site <> '@'; END_ENTITY;";
    assert_one_change_that_breaks_data(string, "acme.com", "ACME.com");
}

#[test]
fn other_words_for_the_same_break_no_data() {
    let mentions = "ENTITY e; @ : INTEGER; m : LIST [1:@] OF e;
        DERIVE d : INTEGER := @ + 1;
        UNIQUE @, m;
        WHERE @ > 0; END_ENTITY;";
    let renamed = log(mentions, "a", "z");
    let broken: Vec<Breaks> = renamed
        .changes
        .iter()
        .flat_map(|change| change.breaks.clone())
        .collect();
    assert_eq!(broken, [Breaks::Api], "{renamed}");

    let unique = "ENTITY e; a, b : REAL; UNIQUE @; END_ENTITY;";
    assert_eq!(log(unique, "a, b", "b, a").changes, []);

    let type_name = "ENTITY e; WHERE @ IN TYPEOF(SELF); END_ENTITY;";
    assert_eq!(log(type_name, "'ACME.E'", "'ACME' + '.E'").changes, []);
}

#[test]
fn breaks_that_reach_beyond_the_edited_text() {
    let namesake = "ENTITY a; @ : REAL; END_ENTITY;
        ENTITY b; lo, hi : REAL; WHERE @ > 0; END_ENTITY;";
    assert_breaks(Breaks::Data, namesake, "lo", "hi");

    let stale_role = "ENTITY a; @ : a; WHERE SIZEOF(USEDIN(SELF, 'ACME.A.X')) > 0; END_ENTITY;";
    assert_breaks(Breaks::Data, stale_role, "x", "y");

    let inverse = "ENTITY a; x : a; INVERSE i : @ OF a FOR x; END_ENTITY;";
    assert_breaks(Breaks::Data, inverse, "SET", "BAG");

    let named_aggregate = "TYPE l = LIST OF REAL; END_TYPE;
        TYPE s = SET OF REAL; END_TYPE;
        ENTITY a; DERIVE d : @ := []; END_ENTITY;";
    assert_breaks(Breaks::Data, named_aggregate, "l", "s");

    let ordered_base = "TYPE c = EXTENSIBLE ENUMERATION; END_TYPE;
        TYPE d = ENUMERATION BASED_ON c WITH (@); END_TYPE;
        ENTITY a; u, v : c; WHERE u < v; END_ENTITY;";
    assert_breaks(Breaks::Data, ordered_base, "x, y", "y, x");

    let partners = "ENTITY a SUBTYPE OF (p); END_ENTITY;
        ENTITY b SUBTYPE OF (p); END_ENTITY;
        ENTITY p SUPERTYPE OF (a AND b @; END_ENTITY;";
    let new_partner = "AND c); END_ENTITY; ENTITY c SUBTYPE OF (p)";
    assert_breaks(Breaks::Data, partners, ")", new_partner);

    let select = "TYPE l = REAL; END_TYPE; TYPE m = @ SELECT (l); END_TYPE;";
    assert_breaks(Breaks::Api, select, "EXTENSIBLE", "");

    let displaced_rule = "ENTITY p; DERIVE w : REAL := 1; END_ENTITY;
        ENTITY c @; WHERE w : TRUE; END_ENTITY;";
    assert_breaks(Breaks::Api, displaced_rule, "", "SUBTYPE OF (p)");
}

#[test]
fn a_renaming_that_every_mention_follows_breaks_no_data() {
    let followed = "ENTITY a; @ : a; WHERE SIZEOF(USEDIN(SELF, 'ACME.A.@')) > 0; END_ENTITY;
        ENTITY b SUBTYPE OF (a); SELF\\a.@ : b; END_ENTITY;
        ENTITY other; x : REAL; END_ENTITY;";
    let log = log(followed, "x", "y");
    assert!(!log.breaks(Breaks::Data), "no data should break:\n{log}");
}

#[test]
fn the_snapshot_of_a_thousand_attributes_can_be_read_back() {
    let attributes: String = (0..1001)
        .map(|number| format!("a{number} : REAL; "))
        .collect();
    let text = snapshot(&format!(
        "SCHEMA s; ENTITY e; {attributes} END_ENTITY; END_SCHEMA;"
    ))
    .to_string();
    assert_eq!(snapshot(&text).to_string(), text);
}
