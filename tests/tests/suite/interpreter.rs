//! The interpreter against generated code, and on schemas that only it is given.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use express_interpreter::{Error, Interpreter, Source};
use express_runtime::{AnyModel, Reader, Schema, Validation};

use crate::support::{brief, file, findings};

/// Each schema of `tests/schemas`, with the passes and without.
static INTERPRETED: LazyLock<Vec<&'static Schema>> = LazyLock::new(|| {
    let mut schemas = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas")).unwrap() {
        let sources = [Source::read(entry.unwrap().path()).unwrap()];
        for interpreter in [Interpreter::new(), Interpreter::new().without_passes()] {
            schemas.push(interpreter.load(&sources).unwrap().schema);
        }
    }
    schemas
});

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
    // This rule is there to show that it needs a pass to stay within its budget.
    lines.retain(|line| !line.contains("t_loops_derive_once"));
    lines
}

/// Holds a model of a compiled schema of `tests/schemas` against the same text, interpreted.
pub fn assert_agrees(compiled: &AnyModel, text: &str) {
    for &schema in INTERPRETED.iter() {
        if schema.name() == compiled.schema().name() {
            let interpreted = Reader::assuming(schema).parse(text).unwrap();
            assert_eq!(account(&interpreted), account(compiled), "{text}");
        }
    }
    // A reason follows the rule as the passes have left it. The schemas with them come first.
    if let Some(&schema) = INTERPRETED
        .iter()
        .find(|schema| schema.name() == compiled.schema().name())
    {
        let interpreted = Reader::assuming(schema).parse(text).unwrap();
        assert_eq!(interpreted.validate(), compiled.validate(), "{text}");
    }
}

fn read(interpreter: &Interpreter, declarations: &str, data: &str) -> AnyModel {
    let text = format!("SCHEMA s; {declarations} END_SCHEMA;");
    let loaded = interpreter.load(&[Source::new("s.exp", &text)]).unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    Reader::assuming(loaded.schema)
        .parse(file("S", data))
        .unwrap()
}

#[test]
fn every_test_schema_is_interpreted_too() {
    for compiled in [
        &express_tests::algorithms::SCHEMA,
        &express_tests::interfaces::SCHEMA,
    ] {
        let same_name = INTERPRETED
            .iter()
            .filter(|schema| schema.name() == compiled.name());
        assert_eq!(same_name.count(), 2);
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

#[test]
fn endless_rules_cannot_be_evaluated() {
    let brackets = 90;
    let nested = format!(
        "{}down(n + 1){}",
        "(1 + ".repeat(brackets),
        ")".repeat(brackets)
    );
    let declarations = format!(
        "ENTITY e; DERIVE d : INTEGER := d + 1; WHERE deep : down(0) > 0; long : spin; own : d > 0; END_ENTITY;
         FUNCTION down (n : INTEGER) : INTEGER; RETURN ({nested}); END_FUNCTION;
         FUNCTION spin : LOGICAL; REPEAT WHILE TRUE; ; END_REPEAT; END_FUNCTION;"
    );
    let model = read(&Interpreter::new(), &declarations, "#1=E();");
    assert_eq!(
        findings(&model),
        [
            "#1 evaluation e.deep",
            "#1 evaluation e.long",
            "#1 evaluation e.own"
        ]
    );
}

#[test]
fn a_long_chain_of_calls_fits_on_a_small_stack() {
    let mut declarations = "ENTITY e; WHERE short : f0 < 5000; END_ENTITY;".to_owned();
    for number in 0..5000 {
        let next = number + 1;
        write!(
            declarations,
            "FUNCTION f{number} : INTEGER; RETURN (f{next} + 1); END_FUNCTION;"
        )
        .unwrap();
    }
    declarations += "FUNCTION f5000 : INTEGER; RETURN (0); END_FUNCTION;";
    let model = read(&Interpreter::new(), &declarations, "#1=E();");
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let found = thread
        .spawn(move || findings(&model))
        .unwrap()
        .join()
        .unwrap();
    assert_eq!(found, ["#1 where e.short"]);
}

#[test]
fn a_schema_with_errors_gives_its_diagnostics() {
    let source = Source::new("s.exp", "SCHEMA s; TYPE t = nothing; END_TYPE; END_SCHEMA;");
    let Err(Error::Schema(diagnostics)) = Interpreter::new().load(&[source]) else {
        panic!("the schema has an error")
    };
    assert_eq!(diagnostics[0].code, "unknown-name");
}

#[test]
fn errata_explain_some_findings_which_can_be_skipped() {
    let bindings = r#"format = 1
        errata = [
            { rule = "e.small", when = "n = 10", note = "it means to allow 10" },
            { rule = "few.wr1", when = "SIZEOF(e) = limit", note = "it means at most" },
            { rule = "few.wr2", note = "another text", fingerprints = ["0"], optional = true },
        ]"#;
    let declarations = "ENTITY e; n : INTEGER; WHERE small : n < 10; END_ENTITY;
        RULE few FOR (e); LOCAL limit : INTEGER := 2; END_LOCAL;
        WHERE wr1 : SIZEOF(e) < limit; wr2 : SIZEOF(e) = 0; END_RULE;";
    let interpreter = Interpreter::new().bindings(bindings).unwrap();
    let found = |validation: Validation<'_>, data| {
        let findings = validation.run(&read(&interpreter, declarations, data));
        findings.iter().map(brief).collect::<Vec<_>>()
    };

    let two = "#1=E(10); #2=E(11);";
    assert_eq!(
        found(Validation::new().skip("errata"), two),
        ["#2 where e.small", "global few.wr2"]
    );
    assert_eq!(
        found(Validation::new().only("errata"), two),
        ["#1 where e.small", "global few.wr1"]
    );
    let three = "#1=E(1); #2=E(2); #3=E(3);";
    assert_eq!(
        found(Validation::new().skip("errata"), three),
        ["global few.wr1", "global few.wr2"]
    );
}

#[test]
fn native_code_of_a_user_is_not_passed_over_in_silence() {
    let bindings = r#"format = 1
        informal = [{ name = "e.Tidy", native = "crate::tidy" }]"#;
    let interpreter = Interpreter::new().bindings(bindings).unwrap();
    let loaded = interpreter
        .load(&[Source::new("s.exp", "SCHEMA s; END_SCHEMA;")])
        .unwrap();
    assert_eq!(
        loaded.warnings,
        ["crate::tidy cannot run without a build, so e.Tidy is not checked"]
    );
}
