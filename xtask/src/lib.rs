//! This repository's own commands. None depends on `generated/`: those that need it run `expressc`.

mod download;
mod manifest;
pub mod regen;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

/// This repository's own commands. Run them from its root.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Compile each schema of schema/manifest.toml into generated/, and update its snapshot
    Regen(regen::Options),
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the repository").to_owned()
}

/// Exits with 0 on success, 1 if a check failed, and 2 if the command could not run.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Regen(options) => {
            let schema_dir =
                std::env::var_os("EXPRESS_SCHEMA_DIR").filter(|it| !it.is_empty()).map(PathBuf::from);
            regen::run(&root(), schema_dir.as_deref(), &options, &mut std::io::stdout())
        }
    };
    match outcome {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
