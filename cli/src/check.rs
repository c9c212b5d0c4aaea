//! `expressc check`: prints the errors and warnings of a schema.

use std::path::PathBuf;

use anyhow::Result;
use express_parser::words::counted;
use express_parser::{Diagnostic, Severity};

use crate::terminal::{self, Format};
use crate::{Outcome, schemas};

#[derive(clap::Args)]
pub struct CheckOptions {
    /// The schema's files, checked together so that they may use one another
    #[arg(value_name = "SCHEMA.exp", required = true)]
    schemas: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    diagnostics: &'a [Diagnostic],
}

pub fn run(options: &CheckOptions) -> Result<Outcome> {
    let diagnostics = &schemas::check(&options.schemas)?.diagnostics;
    let errors = diagnostics
        .iter()
        .filter(|found| found.severity == Severity::Error)
        .count();

    let text = if options.format == Format::Json {
        serde_json::to_string(&Json { diagnostics })?
    } else {
        report(diagnostics, errors)
    };
    terminal::print(text)?;
    Ok(Outcome::of(errors > 0))
}

/// Each diagnostic in full, and then how many there are.
fn report(diagnostics: &[Diagnostic], errors: usize) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        text += &diagnostic.render(terminal::has_colour());
        text += "\n\n";
    }

    let warnings = counted(diagnostics.len() - errors, "warning");
    let errors = counted(errors, "error");
    format!("{text}{errors}, {warnings}")
}
