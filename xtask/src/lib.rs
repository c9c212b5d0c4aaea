//! This repository's own commands. None depends on `generated/`: those that need it run `expressc`.

mod bench;
mod compat;
mod conformance;
mod download;
mod interpreter;
mod manifest;
#[cfg(unix)]
pub mod manual;
mod outside;
mod programs;
pub mod regen;
mod schemas;
mod step;
mod xml;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// This repository's own commands. Run them from its root.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Compile each schema of schema/manifest.toml into generated/, and update its snapshot
    Regen(regen::RegenOptions),
    /// List the changes between two revisions of a schema, as `expressc diff` does
    Diff(expressc_diff::DiffOptions),
    /// Compare our findings and points with the reference answers in a folder of models
    Conformance(conformance::ConformanceOptions),
    /// Run what users wrote for earlier releases, and open what they stored with them
    Compat(compat::CompatOptions),
    /// Check every schema in a folder, and build the crates generated from them
    Schemas(schemas::SchemasOptions),
    /// Run the crate generated from AP214 on STEP models, and on small edits to them
    Step(step::StepOptions),
    /// Hold the findings of schemas given at run time against those of their crates
    Interpreter(interpreter::InterpreterOptions),
    /// Read and write ifcXML, and hold our XSDs against the official one and against validators
    Xml(xml::XmlOptions),
    /// Measure us and the peers side by side
    Bench(bench::BenchOptions),
    /// Install, depend on and package the committed tree, from a clean Cargo home
    Outside,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies in the repository")
        .to_owned()
}

/// Whether every check passed.
fn run(command: Command) -> Result<bool> {
    match command {
        Command::Regen(options) => {
            let schema_dir = std::env::var_os("EXPRESS_SCHEMA_DIR")
                .filter(|it| !it.is_empty())
                .map(PathBuf::from);
            regen::run(
                &root(),
                schema_dir.as_deref(),
                &options,
                &mut std::io::stdout(),
            )
        }
        Command::Diff(options) => {
            let (log, fails) = expressc_diff::compare(&options)?;
            println!("{log}");
            Ok(!fails)
        }
        Command::Conformance(options) => conformance::run(&options),
        Command::Compat(options) => compat::run(&options),
        Command::Schemas(options) => schemas::run(&options),
        Command::Step(options) => step::run(&options),
        Command::Interpreter(options) => interpreter::run(&options),
        Command::Xml(options) => xml::run(&options),
        Command::Bench(options) => bench::run(&options),
        Command::Outside => outside::run(),
    }
}

/// Exits with 0 on success, 1 if a check failed, and 2 if the command could not run.
pub fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
