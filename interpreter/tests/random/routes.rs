//! A program means the same with the passes and without them, and keeps its laws.

use express_interpreter::{Interpreter, Source};
use express_runtime::Finding;

use crate::dice::{self, Dice, Outcome};
use crate::programs::Program;

/// The parts of the program that `cargo xtask interpreter` compiles.
const COMPILED_PARTS: usize = 60;

fn findings(interpreter: Interpreter, program: &Program) -> Vec<Finding> {
    let loaded = interpreter
        .main_schema("s")
        .load(&[Source::new("s.exp", &program.schemas())]);
    let schema = loaded
        .unwrap_or_else(|error| panic!("{error}\n{}", program.schemas()))
        .schema;
    crate::read(schema, &program.instances).validate()
}

fn verdict(program: &Program) -> Outcome {
    let [with, without] =
        [Interpreter::new(), Interpreter::new().without_passes()].map(|interpreter| {
            Vec::from_iter(
                findings(interpreter, program)
                    .iter()
                    .map(Finding::description),
            )
        });
    let broken = with
        .iter()
        .chain(&without)
        .find(|finding| !finding.contains(".shows_"));
    match broken {
        Some(law) => Outcome::Fails(format!("{law}\n{}{}", program.schemas(), program.instances)),
        None if with != without => Outcome::Fails(format!(
            "{with:#?}\n{without:#?}\n{}{}",
            program.schemas(),
            program.instances
        )),
        None if with.is_empty() => Outcome::Passed,
        None => Outcome::Holds,
    }
}

#[test]
fn no_pass_changes_what_a_program_means() {
    dice::check(0..150, 1, |dice| verdict(&Program::random(dice, 1)));
}

/// With `EXPRESS_PROGRAM` set to a folder, it leaves the program there.
#[test]
fn a_program_of_many_parts_holds_too() {
    dice::check(0..1, 1, |dice: &mut Dice| {
        let program = Program::random(dice, COMPILED_PARTS);
        if let Some(folder) = std::env::var_os("EXPRESS_PROGRAM").map(std::path::PathBuf::from) {
            std::fs::write(folder.join("random.exp"), program.schemas()).unwrap();
            std::fs::write(folder.join("random.p21"), crate::file(&program.instances)).unwrap();
        }
        verdict(&program)
    });
}
