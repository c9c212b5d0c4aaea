//! A log has only real changes. Each respelling has a real change beside it that looks like it.

use express_codegen::{Breaks, ChangeLog, Snapshot, Source};

fn snapshot(text: &str) -> Snapshot {
    Snapshot::from_source(&Source::new("s", text)).unwrap()
}

/// The schemas with `old` and with `new` in the place of `@`.
fn revisions(template: &str, old: &str, new: &str) -> [Snapshot; 2] {
    [old, new].map(|filling| {
        snapshot(&format!(
            "SCHEMA s; {} END_SCHEMA;",
            template.replace('@', filling)
        ))
    })
}

fn log(template: &str, old: &str, new: &str) -> ChangeLog {
    let [old, new] = revisions(template, old, new);
    ChangeLog::between(&old, &new)
}

/// From a schema and from its stored snapshot, `respelt` is no change and `changed` breaks data.
#[track_caller]
fn assert_only_real(template: &str, old: &str, respelt: &str, changed: &str) {
    for (filling, is_real) in [(respelt, false), (changed, true)] {
        let [old, new] = revisions(template, old, filling);
        for old in [snapshot(&old.to_string()), old] {
            let log = ChangeLog::between(&old, &new);
            assert_eq!(log.changes.len(), usize::from(is_real), "{filling}:\n{log}");
            assert_eq!(log.breaks(Breaks::Data), is_real, "{filling}:\n{log}");
        }
    }
}

#[test]
fn open_bounds() {
    for template in [
        "ENTITY e; a : BAG @ OF REAL; END_ENTITY;",
        "TYPE t = LIST @ OF REAL; END_TYPE;",
        "ENTITY e; a : e; INVERSE i : SET @ OF e FOR a; END_ENTITY;",
        "FUNCTION f(a : SET @ OF REAL) : REAL; RETURN (1); END_FUNCTION;",
        "FUNCTION f : REAL; LOCAL a : SET @ OF REAL; END_LOCAL; RETURN (1); END_FUNCTION;",
    ] {
        assert_only_real(template, "", "[0:?]", "[1:?]");
    }
}

#[test]
fn self_and_groups() {
    let rule = "ENTITY p; x : REAL; l : LIST OF REAL; END_ENTITY; ENTITY e SUBTYPE OF (p); y : REAL; WHERE r : @; END_ENTITY;";
    assert_only_real(rule, "x > y", "SELF\\p.x > SELF.y", "SELF.y > SELF.x");
    assert_only_real(
        rule,
        "SIZEOF(QUERY(x <* l | SELF.x > 0)) = 0",
        "SIZEOF(QUERY(z <* l | x > 0)) = 0",
        "SIZEOF(QUERY(x <* l | x > 0)) = 0",
    );

    let function = "ENTITY p; x : REAL; END_ENTITY; ENTITY e SUBTYPE OF (p); END_ENTITY;
        FUNCTION f(a : p) : REAL; RETURN (@); END_FUNCTION;";
    assert_only_real(function, "a.x", "a\\p.x", "a\\e.x");
}

#[test]
fn brackets() {
    for template in [
        "ENTITY e; a, b, c : BOOLEAN; n : INTEGER; r : REAL; l : LIST OF INTEGER; WHERE w : @; END_ENTITY;",
        "FUNCTION f(a, b, c : BOOLEAN; n : INTEGER; r : REAL; l : LIST OF INTEGER) : LOGICAL; RETURN (@); END_FUNCTION;",
    ] {
        assert_only_real(template, "a OR b OR c", "a OR (b OR c)", "a OR (b AND c)");
        assert_only_real(
            template,
            "n + 1 + 2 > 0",
            "n + (1 + 2) > 0",
            "n - (1 + 2) > 0",
        );
        assert_only_real(
            template,
            "n - 1 - 2 > 0",
            "(n - 1) - 2 > 0",
            "n - (1 - 2) > 0",
        );
        assert_only_real(
            template,
            "r + r + 1 > 0",
            "(r + r) + 1 > 0",
            "r + (r + 1) > 0",
        );
        assert_only_real(
            template,
            "l + 1 + 2 = l",
            "(l + 1) + 2 = l",
            "l + (1 + 2) = l",
        );
    }
}

#[test]
fn variables() {
    assert_only_real(
        "FUNCTION f@ END_FUNCTION;",
        "(a, b : REAL) : REAL; LOCAL s : REAL; END_LOCAL; REPEAT i := 1 TO a; s := i - b; END_REPEAT; RETURN (s);",
        "(b, a : REAL) : REAL; LOCAL t : REAL; END_LOCAL; REPEAT k := 1 TO b; t := k - a; END_REPEAT; RETURN (t);",
        "(b, a : REAL) : REAL; LOCAL s : REAL; END_LOCAL; REPEAT i := 1 TO a; s := i - b; END_REPEAT; RETURN (s);",
    );
    assert_only_real(
        "ENTITY e; END_ENTITY; RULE r FOR (e); LOCAL @; END_RULE;",
        "a : REAL := 1; b : REAL := 2; END_LOCAL; WHERE w : a < b",
        "x : REAL := 1; y : REAL := 2; END_LOCAL; WHERE w : x < y",
        "b : REAL := 1; a : REAL := 2; END_LOCAL; WHERE w : a < b",
    );
}

#[test]
fn a_function_that_follows_a_rename() {
    let followed = "ENTITY a; @ : a; WHERE w : EXISTS(f(@)); END_ENTITY; ENTITY other; x, y : REAL; END_ENTITY;
        FUNCTION f(p : a) : a; IF USEDIN(p, 'S.A.@') = [] THEN RETURN (p.@); END_IF; RETURN (p); END_FUNCTION;";
    let [old, new] = revisions(followed, "x", "y").map(|revision| snapshot(&revision.to_string()));
    assert_eq!(
        ChangeLog::between(&old, &new).to_string(),
        "a\n  renamed attribute: x -> y  [breaks api]\n\n1 change; 0 break data, 1 break the api"
    );

    let namesake = format!("{followed} FUNCTION g(p : other) : REAL; RETURN (p.@); END_FUNCTION;");
    assert_eq!(log(&namesake, "x", "y").changes[1].declaration, "g");
}

#[test]
fn against_a_snapshot_without_shapes_a_respelt_function_has_changed() {
    let [old, new] = revisions(
        "FUNCTION f(@ : REAL) : REAL; RETURN (@); END_FUNCTION;",
        "a",
        "b",
    );
    let stored = old.to_string();
    let stored: Vec<&str> = stored
        .lines()
        .filter(|line| !line.contains(" shape "))
        .collect();
    assert!(ChangeLog::between(&snapshot(&stored.join("\n")), &new).breaks(Breaks::Data));
}

#[test]
fn a_reordered_enumeration_is_one_line() {
    let log = log(
        "TYPE t = ENUMERATION OF (@); END_TYPE;",
        "a, b, c, d",
        "d, c, b, a",
    );
    assert!(
        log.to_string()
            .starts_with("t\n  modified order of its list: a, b, c, d -> d, c, b, a\n\n1 change;"),
        "{log}"
    );
}

#[test]
fn a_long_expression_shows_only_what_changed() {
    let others =
        |from: u32| Vec::from_iter((from..from + 12).map(|n| format!("(n = {n})"))).join(" OR ");
    let condition = format!("{} OR (n @) OR {}", others(0), others(20));
    let rule = format!("ENTITY e; n : INTEGER; WHERE w : {condition}; END_ENTITY;");
    let function =
        format!("FUNCTION f(n : INTEGER) : LOGICAL; RETURN ({condition}); END_FUNCTION;");
    for template in [rule, function] {
        let log = log(&template, "> 99", "< 77");
        for text in [log.to_string(), log.markdown()] {
            assert!(
                text.contains("... 11) OR (n [-> 99-]) OR (n = ..."),
                "{text}"
            );
            assert!(
                text.contains("{+< 77+}") && !text.contains("n = 5"),
                "{text}"
            );
        }
    }
}

#[test]
fn a_rust_name_that_changes_through_a_collision() {
    for (template, added, line) in [
        (
            "ENTITY big_box; END_ENTITY; @",
            "ENTITY BigBox; END_ENTITY;",
            "Rust name: BigBox -> BigBox2",
        ),
        (
            "ENTITY cam; END_ENTITY; @",
            "TYPE cam_view = REAL; END_TYPE;",
            "Rust name of the view: CamView -> CamView2",
        ),
        (
            "TYPE t = EXTENSIBLE ENUMERATION OF (@ a_b); END_TYPE;",
            "a__b,",
            "Rust name of a_b: AB -> AB2",
        ),
        (
            "ENTITY e; DERIVE @ my_x : REAL := 1; END_ENTITY;",
            "myX : REAL := 2;",
            "Rust name of my_x: my_x -> my_x_2",
        ),
        (
            "FUNCTION my_f : REAL; RETURN (1); END_FUNCTION; @",
            "FUNCTION myF : REAL; RETURN (2); END_FUNCTION;",
            "Rust name: my_f -> my_f_2",
        ),
    ] {
        let log = log(template, "", added);
        assert!(
            log.to_string().contains(&format!(
                "modified {line}  [breaks api; through a collision]"
            )),
            "{log}"
        );
    }
    assert!(
        !log(
            "ENTITY BigBox; END_ENTITY; @",
            "",
            "ENTITY big_box; END_ENTITY;"
        )
        .breaks(Breaks::Api)
    );
}

#[test]
fn a_new_level_in_the_hierarchy_changes_no_oneof() {
    let template =
        "ENTITY a SUBTYPE OF (p); END_ENTITY; ENTITY p SUPERTYPE OF (ONEOF (a, @); END_ENTITY;";
    let log = log(
        template,
        "b)); END_ENTITY; ENTITY b SUBTYPE OF (p",
        "m)); END_ENTITY; ENTITY m SUBTYPE OF (p); END_ENTITY; ENTITY b SUBTYPE OF (m",
    );
    assert!(
        log.changes.iter().all(|change| change.declaration != "p"),
        "{log}"
    );
    assert!(
        log.to_string().contains("added entity  [a subtype of p]"),
        "{log}"
    );
}
