//! Reads the schemas that a command is given.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use express_parser::{Checked, Schema, Severity, Source};

use crate::terminal;

fn read(path: &Path) -> Result<Source> {
    let source =
        if terminal::is_dash(path) { Source::from_reader("-", std::io::stdin()) } else { Source::read(path) };
    source.with_context(|| format!("cannot read {}", path.display()))
}

pub fn check(paths: &[PathBuf]) -> Result<Checked> {
    Ok(express_parser::check(&paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?))
}

/// The schema; or `None`, once its errors have gone to standard error.
pub fn accept(checked: Checked) -> Option<Schema> {
    for error in checked.diagnostics.iter().filter(|found| found.severity == Severity::Error) {
        terminal::say(error.render(terminal::errors_have_colour()) + "\n");
    }
    checked.schema
}
