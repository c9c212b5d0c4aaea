//! The interpreter against generated code.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Reader, Schema};

use crate::support::{file, findings};

/// A schema of `tests/schemas`.
struct Interpreted {
    with_passes: &'static Schema,
    without_passes: &'static Schema,
}

static INTERPRETED: LazyLock<Vec<Interpreted>> = LazyLock::new(|| {
    let mut schemas = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas")).unwrap() {
        let sources = [Source::read(entry.unwrap().path()).unwrap()];
        let load = |interpreter: Interpreter| interpreter.load(&sources).unwrap().schema;
        schemas.push(Interpreted {
            with_passes: load(Interpreter::new()),
            without_passes: load(Interpreter::new().without_passes()),
        });
    }
    schemas
});

fn interpreted(compiled: &Schema) -> Option<&'static Interpreted> {
    let mut all = INTERPRETED.iter();
    all.find(|schema| schema.with_passes.name() == compiled.name())
}

/// All that the schema's code says of a model: findings, derived values and verdicts.
fn account(model: &AnyModel) -> Vec<String> {
    let mut lines: Vec<String> = model.validate().iter().map(ToString::to_string).collect();
    for instance in model.instances() {
        for (name, _, value) in instance.attributes() {
            lines.push(format!(
                "{name} = {:?}",
                value.map(|value| value.to_string())
            ));
        }
        lines.extend(instance.verdicts().map(|verdict| format!("{verdict:?}")));
    }
    lines
}

/// Holds a model of a compiled schema of `tests/schemas` against the same text, interpreted.
pub fn assert_agrees(compiled: &AnyModel, text: &str) {
    let Some(schema) = interpreted(compiled.schema()) else {
        return;
    };
    let read = |schema| Reader::assuming(schema).parse(text).unwrap();
    let with_passes = read(schema.with_passes);
    assert_eq!(account(&with_passes), account(compiled), "{text}");
    // A reason follows the rule as the passes have left it.
    assert_eq!(with_passes.validate(), compiled.validate(), "{text}");
    assert_eq!(
        account(&read(schema.without_passes)),
        account(compiled),
        "{text}"
    );
}

#[test]
fn every_test_schema_is_interpreted_too() {
    for compiled in [
        &express_tests::algorithms::SCHEMA,
        &express_tests::interfaces::SCHEMA,
    ] {
        assert!(interpreted(compiled).is_some());
    }
}

#[test]
fn a_compiled_schema_reads_variants_of_its_name_too() {
    let reader = Reader::new(&[&express_tests::types::SCHEMA]);
    for name in ["TYPES_CC2 { 1 2 }", "types. {1 0}"] {
        let found = findings(&reader.parse(file(name, "")).unwrap());
        assert!(
            found[0].ends_with("the file was read as types"),
            "{found:?}"
        );
    }
    assert!(reader.parse(file("TYPESET", "")).is_err());
}
