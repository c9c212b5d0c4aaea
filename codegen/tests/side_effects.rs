//! A harmless change breaks data if a rule reads what changed, and only then.

use express_codegen::{Breaks, ChangeLog, Snapshot, Source};

fn snapshot(text: &str) -> Snapshot {
    Snapshot::from_source(&Source::new("s.exp", text)).unwrap()
}

/// Two snapshot files, which lack the text of functions, give the same verdict.
#[track_caller]
fn log(old: &str, new: &str) -> ChangeLog {
    let [old, new] = [old, new].map(snapshot);
    let log = ChangeLog::between(&old, &new);
    let [old, new] = [old, new].map(|side| snapshot(&side.to_string()));
    assert_eq!(
        ChangeLog::between(&old, &new).breaks(Breaks::Data),
        log.breaks(Breaks::Data),
        "{log}"
    );
    log
}

fn log_of_fault(name: &str) -> ChangeLog {
    let folder = format!(
        "{}/../tests/faults/revisions/{name}",
        env!("CARGO_MANIFEST_DIR")
    );
    let [old, new] =
        ["old", "new"].map(|side| std::fs::read_to_string(format!("{folder}/{side}.exp")).unwrap());
    log(&old, &new)
}

#[test]
fn the_log_names_the_rule_or_the_cause() {
    for (name, note) in [
        ("super-gained-global-rule", "[breaks data; read by one.w]"),
        (
            "super-gained-complex",
            "[breaks data; a complex instance lists its supertypes]",
        ),
        (
            "select-member-added-typeof",
            "[breaks data, api; read by u.w]",
        ),
        ("bounds-wide-hibound", "[breaks data; read by e.w]"),
        ("derived-shadows-constant", "[breaks data; read by e.w]"),
        ("unit-type-changed", "inches -> mm  [breaks data]"),
    ] {
        let log = log_of_fault(name);
        assert!(log.to_string().contains(note), "{name}: {log}");
    }
}

const BASE: &str = "SCHEMA s; CONSTANT most : INTEGER := 9; END_CONSTANT;
    TYPE length = REAL; END_TYPE; TYPE inches = length; END_TYPE; TYPE row = LIST [1:5] OF REAL; END_TYPE;
    TYPE v = SELECT (a); END_TYPE; TYPE outer = SELECT (v, e); END_TYPE;
    ENTITY a; size : INTEGER; END_ENTITY; ENTITY b; END_ENTITY; ENTITY c; END_ENTITY;
    ENTITY e; l : LIST [1:3] OF INTEGER; m : SET [1:2] OF INTEGER; r : outer; x : inches; cells : row;
    DERIVE top : INTEGER := upper(l); INVERSE users : SET OF u FOR first; WHERE w : CONDITION; END_ENTITY;
    ENTITY u; first : e; second : e; END_ENTITY;
    FUNCTION upper(any : AGGREGATE OF GENERIC) : INTEGER; RETURN (HIBOUND(any)); END_FUNCTION; END_SCHEMA;";

/// The conditions that read an edit, and some that do not.
#[track_caller]
fn assert_readers([from, to]: [&str; 2], reading: &[&str], quiet: &[&str]) {
    assert_eq!(BASE.matches(from).count(), 1, "{from}");
    for condition in reading.iter().chain(quiet) {
        let [old, new] = [BASE.to_owned(), BASE.replace(from, to)]
            .map(|text| text.replace("CONDITION", condition));
        let log = log(&old, &new);
        assert!(!log.changes.is_empty());
        assert_eq!(
            log.breaks(Breaks::Data),
            reading.contains(condition),
            "{condition}: {log}"
        );
    }
}

#[test]
fn bounds_and_kinds_of_aggregates() {
    assert_readers(
        ["[1:3]", "[0:4]"],
        &["LOBOUND(SELF.l) = 1", "upper(l) = 3", "top = 3"],
        &[
            "SIZEOF(l) = HIINDEX(l)",
            "HIBOUND(m) = l[1]",
            "upper(m) = 2",
        ],
    );
    assert_readers(
        ["[1:5]", "[1:6]"],
        &["HIBOUND(cells) = 5"],
        &["HIBOUND(l) = SIZEOF(cells)"],
    );
    assert_readers(
        ["SET [1:2]", "LIST [1:2]"],
        &["'SET' IN TYPEOF(m)", "m = [2, 1]"],
        &["1 IN m", "'SET' IN TYPEOF(l)"],
    );
}

#[test]
fn the_names_of_types() {
    assert_readers(
        ["SELECT (a)", "SELECT (a, b)"],
        &["'S.OUTER' IN TYPEOF(r)", "SIZEOF(TYPEOF(r)) = 3"],
        &["'S.A' IN TYPEOF(r)", "TYPEOF(r) = TYPEOF(SELF)"],
    );
    assert_readers(
        [
            "SELECT (a); END_TYPE;",
            "SELECT (a, z); END_TYPE; ENTITY z; END_ENTITY;",
        ],
        &[],
        &["'S.V' IN TYPEOF(r)"],
    );
    assert_readers(
        ["x : inches", "x : length"],
        &["'S.INCHES' IN TYPEOF(x)"],
        &["x > 0", "'S.LENGTH' IN TYPEOF(x)"],
    );
    assert_readers(
        ["ENTITY a;", "ENTITY a SUBTYPE OF (c);"],
        &["'S.C' IN TYPEOF(r)"],
        &["'S.B' IN TYPEOF(r)"],
    );
}

#[test]
fn names_that_come_to_mean_something_else() {
    let deriving = |entity: &str, name: &str| format!("{entity} DERIVE {name} : INTEGER := 1;");
    assert_readers(
        ["DERIVE top", "DERIVE size : INTEGER := 1; top"],
        &["r.size > 1"],
        &["most > 1"],
    );
    assert_readers(
        ["ENTITY b;", &deriving("ENTITY b;", "size")],
        &[],
        &["r.size > 1"],
    );
    assert_readers(
        ["ENTITY b;", &deriving("ENTITY b;", "most")],
        &[],
        &["most > 1"],
    );
    assert_readers(
        ["FOR first", "FOR second"],
        &["SIZEOF(users) > 0"],
        &["top > 0"],
    );
    assert_readers(
        ["second : e", "third : e"],
        &["'S.U.SECOND' IN ROLESOF(SELF)"],
        &["SIZEOF(USEDIN(SELF, '')) > 0"],
    );
}

#[test]
fn a_renamed_type_breaks_no_data() {
    assert!(
        !log(
            &BASE.replace("CONDITION", "x > 0"),
            &BASE.replace("CONDITION", "x > 0").replace("inches", "zoll")
        )
        .breaks(Breaks::Data)
    );
}

#[test]
fn a_type_that_is_built_on_an_entity_shows_in_typeof() {
    assert_readers(
        ["ENTITY b;", "TYPE z = a; END_TYPE; ENTITY b;"],
        &["SIZEOF(TYPEOF(r)) = 3"],
        &["'S.A' IN TYPEOF(r)"],
    );
}

#[test]
fn a_subtype_that_becomes_direct_too_meets_the_oneof() {
    let old = "SCHEMA s; ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
        ENTITY c SUBTYPE OF (b); END_ENTITY; END_SCHEMA;";
    let new = old.replace("(b)", "(b, a)");
    assert!(!log(old, &new).breaks(Breaks::Data));
    let new = new.replace("ENTITY a;", "ENTITY a SUPERTYPE OF (ONEOF (b, c));");
    assert!(log(old, &new).breaks(Breaks::Data));
}
