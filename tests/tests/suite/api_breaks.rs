//! Holds the change log's `api` verdicts against the compiler: a user's program is checked against
//! the crate generated from each revision.

use std::path::Path;
use std::process::Command;

use express_codegen::{Breaks, ChangeLog, Generator, Runtime, Snapshot, Source};

const SCHEMA: &str =
    "SCHEMA shop; TYPE amount = INTEGER; END_TYPE; TYPE size = ENUMERATION OF (small, large); END_TYPE;
    ENTITY item; count : INTEGER; size : size; UNIQUE one : count; WHERE some : count > 0; END_ENTITY;
    FUNCTION half(n : REAL) : REAL; RETURN (n / 2); END_FUNCTION; END_SCHEMA;";

const PROGRAM: &str = "fn main() {
    let mut model = shop::Model::new();
    let id = model.insert(shop::Item { count: 1, size: shop::Size::Small });
    let item = model.get(id).unwrap();
    let _: (Option<i64>, shop::Verdict) = (item.count(), item.some());
    let _ = (shop::Item::by_count(&model, 1), shop::functions::half(&model, 1.0));
    match item.size() { Some(shop::Size::Small | shop::Size::Large) | None => {} }
}";

/// Whether the program compiles; the generated crate and its own example always must.
fn compiles(schema: &str) -> bool {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("shop");
    let schema = express_codegen::check(&[Source::new("shop.exp", schema)])
        .schema
        .unwrap();
    let generated = Generator::new(&schema)
        .package(None, &Runtime::Path(root.join("runtime")))
        .unwrap();
    generated.plan(&folder).unwrap().apply().unwrap();
    std::fs::write(folder.join("examples/user.rs"), PROGRAM).unwrap();
    std::fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    // Its own workspace, wherever the target folder is.
    let manifest = folder.join("Cargo.toml");
    std::fs::write(
        &manifest,
        std::fs::read_to_string(&manifest).unwrap() + "[workspace]\n",
    )
    .unwrap();
    let check = |example| {
        let arguments = [
            "check",
            "--offline",
            "--no-default-features",
            "--target-dir",
            "target",
            "--example",
            example,
        ];
        Command::new(env!("CARGO"))
            .current_dir(&folder)
            .args(arguments)
            .output()
            .unwrap()
    };
    let own = check("validate");
    assert!(
        own.status.success(),
        "{}",
        String::from_utf8_lossy(&own.stderr)
    );
    check("user").status.success()
}

#[test]
fn a_program_stops_compiling_just_when_the_log_says_so() {
    assert!(compiles(SCHEMA));
    for (from, to, breaks) in [
        ("count : INTEGER", "count : amount", false),
        ("count > 0", "count > 1", false),
        ("ENTITY item", "ENTITY ITEM", false),
        ("count : INTEGER", "count : REAL", true),
        ("count : INTEGER", "count : OPTIONAL INTEGER", true),
        ("small, large", "small, large, huge", true),
        ("WHERE some", "WHERE any", true),
        ("UNIQUE one", "UNIQUE other", false),
        ("one : count", "one : size", true),
        ("(n : REAL)", "(n : NUMBER)", false),
        ("(n : REAL)", "(n : INTEGER)", true),
    ] {
        let revised = SCHEMA.replace(from, to);
        let [old, new] = [SCHEMA, &revised]
            .map(|text| Snapshot::from_source(&Source::new("shop.exp", text)).unwrap());
        assert_eq!(
            (
                ChangeLog::between(&old, &new).breaks(Breaks::Api),
                !compiles(&revised)
            ),
            (breaks, breaks),
            "{to}"
        );
    }
}
