//! Schemas and bindings that only the interpreter is given.

use std::fmt::Write;

use express_interpreter::{Error, Interpreter, Source};
use express_runtime::{AnyModel, Reader, Validation};
use express_test_support::{brief, file, findings};

fn read(interpreter: &Interpreter, declarations: &str, data: &str) -> AnyModel {
    let text = format!("SCHEMA s; {declarations} END_SCHEMA;");
    let loaded = interpreter.load(&[Source::new("s.exp", &text)]).unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    Reader::assuming(loaded.schema)
        .parse(file("S", data))
        .unwrap()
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
