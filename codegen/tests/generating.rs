//! Writing crates, bindings, and diagrams.

use std::fs;

use express_codegen::{Bindings, Diagram, Error, Generated, Generator, Runtime, Schema, Source};

const SCHEMA: &str =
    "SCHEMA shop; ENTITY item; n : INTEGER; WHERE some : twice(n) > 0; END_ENTITY; ENTITY spare; END_ENTITY;
    FUNCTION twice(n : INTEGER) : INTEGER; RETURN (2 * n); END_FUNCTION; END_SCHEMA;";

fn schema(text: &str) -> Schema {
    let checked = express_codegen::check(&[Source::new("shop.exp", text)]);
    checked.schema.unwrap()
}

fn generate(text: &str, bindings: &str) -> Result<Generated, Error> {
    Generator::new(&schema(text))
        .bindings(Bindings::parse(&format!("format = 1\n{bindings}"))?)
        .package(None, &Runtime::Registry)
}

#[track_caller]
fn assert_contains(text: &str, expected: &str) {
    assert!(text.contains(expected), "expected `{expected}` in:\n{text}");
}

#[track_caller]
fn assert_starts_with(text: &str, expected: &str) {
    assert!(
        text.starts_with(expected),
        "expected `{expected}` at the start of:\n{text}"
    );
}

#[test]
fn only_generated_files_are_replaced_or_removed() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);

    let first = generate(SCHEMA, "").unwrap();
    first.plan(&folder).unwrap().apply().unwrap();
    assert_eq!(first.plan(&folder).unwrap().writes().len(), 0);

    // The user adds a file, and copies a generated one. The schema loses an entity.
    fs::write(path("src/entities/mine.rs"), "// mine").unwrap();
    fs::copy(path("examples/validate.rs"), path("examples/copy.rs")).unwrap();
    let second = generate(&SCHEMA.replace("ENTITY spare; END_ENTITY;", ""), "").unwrap();

    let plan = second.plan(&folder).unwrap();
    let removals: Vec<_> = plan.removals().collect();
    assert_eq!(removals, [path("src/entities/spare.rs")]);
    let rewrites_item = plan.writes().any(|written| written.ends_with("item.rs"));
    assert!(!rewrites_item, "an unchanged entity should not be written");

    plan.apply().unwrap();
    assert!(!path("src/entities/spare.rs").exists());
    assert!(path("src/entities/mine.rs").exists());
    assert!(path("examples/copy.rs").exists());

    // The user replaces a generated file.
    fs::write(path("Cargo.toml"), "[package]").unwrap();
    match first.plan(&folder) {
        Err(Error::ForeignFiles(files)) => assert_eq!(files, [path("Cargo.toml")]),
        other => panic!("expected Cargo.toml to be in the way, but got {other:?}"),
    }
}

#[test]
fn a_binding_holds_only_for_its_body() {
    const FINGERPRINT_LENGTH: usize = 16;
    let binding = |fingerprint: &str| {
        format!(
            "[[functions]]\nname = 'TWICE'\nfingerprint = '{fingerprint}'\nnative = 'mine::twice'"
        )
    };
    let calls_native = |generated: &Generated| {
        generated
            .files()
            .any(|(_, text)| text.contains("mine::twice(n)"))
    };

    let stale = generate(SCHEMA, &binding("0")).unwrap();
    assert!(!calls_native(&stale));
    let warning = &stale.summary().warnings[0];
    assert_starts_with(warning, "shop.exp:2: the native binding of TWICE is stale");

    // The warning gives the right fingerprint.
    let (_, rest) = warning.split_once("fingerprint ").unwrap();
    let current = binding(&rest[..FINGERPRINT_LENGTH]);

    let respelt = SCHEMA.replace("RETURN (2 * n)", "return(2*N) (* same *)");
    assert!(calls_native(&generate(&respelt, &current).unwrap()));

    let changed = SCHEMA.replace("2 * n", "3 * n");
    assert!(!calls_native(&generate(&changed, &current).unwrap()));
}

#[test]
fn faulty_bindings_and_names_are_refused() {
    for (bindings, expected) in [
        ("[[function]]", "unknown field `function`"),
        (
            "[[informal]]\nname = 'a'\nnative = 'not a path'",
            "the binding `not a path` is not valid Rust",
        ),
        (
            "[[errata]]\nrule = 'item.some'\nnote = ''\nwhen = 'm > 0'",
            "the erratum of item.some:1:1",
        ),
    ] {
        let error = generate(SCHEMA, bindings).expect_err(bindings);
        assert_contains(&error.to_string(), expected);
    }

    let error = Bindings::parse("format = 2").unwrap_err();
    assert_contains(&error.to_string(), "this version reads format 1");

    let schema = schema(SCHEMA);
    for name in ["a\"b", "1st", "", "std", "fn"] {
        let package = Generator::new(&schema).package(Some(name), &Runtime::Registry);
        assert!(package.is_err(), "the name `{name}` should be refused");
    }
}

#[test]
fn the_longest_expressions_are_translated() {
    const DEPTH: usize = 90;
    const TERMS: usize = 900;
    let nest = format!("{}n{}", "(-".repeat(DEPTH), ")".repeat(DEPTH));
    let sum = format!("0{}", " + n".repeat(TERMS));
    let text = SCHEMA.replace("twice(n) > 0", &format!("{nest} > {sum}"));

    let generated = generate(&text, "").unwrap();
    let has_every_term = generated
        .files()
        .any(|(_, text)| text.matches("+ this").count() == TERMS);
    assert!(has_every_term, "expected a file with {TERMS} additions");
}

#[test]
fn a_bound_that_depends_on_itself_is_refused() {
    let text = SCHEMA.replace(
        "RETURN (2 * n);",
        "LOCAL a : LIST [0:HIBOUND(a)] OF REAL; END_LOCAL; RETURN (HIBOUND(a));",
    );
    let error = generate(&text, "").unwrap_err().to_string();
    assert_starts_with(&error, "shop.exp:2: this bound depends on itself");
}

#[test]
fn diagrams() {
    let text = "SCHEMA s;
        TYPE e = ENUMERATION OF (x); END_TYPE;
        TYPE t = SELECT (a); END_TYPE;
        TYPE d = REAL; END_TYPE;
        ENTITY a ABSTRACT SUPERTYPE OF (ONEOF (c));
            kind : OPTIONAL e;
            names : LIST [1:LENGTH('<&\"')] OF STRING;
        END_ENTITY;
        ENTITY b; DERIVE size : d := 1.0; INVERSE users : SET OF other FOR used; END_ENTITY;
        ENTITY c SUBTYPE OF (a, b); either : t; WHERE TRUE; END_ENTITY;
        ENTITY other; used : b; END_ENTITY;
        END_SCHEMA;";
    let diagram = Diagram::new(&schema(text), &["C"]).unwrap();
    insta::assert_snapshot!(diagram.dot() + &diagram.svg());

    let error = Diagram::new(&schema(text), &["othre"]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "s has no entity `othre`; did you mean `other`?"
    );
}

#[test]
fn a_diagram_tells_apart_what_two_schemas_call_by_one_name() {
    let text = "SCHEMA a; USE FROM b (point AS spot);
        ENTITY point; near : spot; UNIQUE near; END_ENTITY;
        ENTITY pin SUBTYPE OF (point); SELF\\point.near RENAMED target : spot; END_ENTITY;
        END_SCHEMA;
        SCHEMA b; ENTITY point; END_ENTITY; END_SCHEMA;";
    let dot = Diagram::new(&schema(text), &["pin"]).unwrap().dot();
    assert_contains(&dot, r#""point" -> "b.point" [label="*near"]"#);
    assert_contains(&dot, "(RT) near > target");
}
