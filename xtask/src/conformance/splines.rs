//! Our nearest points, lengths and boxes against OpenCASCADE's, on the splines of the STEP models.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::bench::inputs;
use crate::programs::{self, Tally};

pub fn check(shared: &Path, tally: &mut Tally) -> Result<()> {
    let status = opencascade("compare", &write_cases(shared)?)?.status()?;
    tally.check(status.success(), || {
        "a difference from OpenCASCADE has no trace".to_owned()
    });
    Ok(())
}

/// A file with each spline and our answers on it.
pub fn write_cases(shared: &Path) -> Result<PathBuf> {
    let mut print = Command::new(programs::probe()?);
    print.arg("splines").arg(shared);
    print.args(crate::interpreter::step_models(shared)?);
    let path = inputs::folder().join("splines.jsonl");
    std::fs::create_dir_all(inputs::folder())?;
    std::fs::write(&path, programs::output(&mut print)?)?;
    Ok(path)
}

/// `work` is `compare` or `time`.
pub fn opencascade(work: &str, cases: &Path) -> Result<Command> {
    let mut command = Command::new(inputs::python_with(&[
        "cadquery-ocp-novtk==8.0.1.1.0",
        "numpy",
    ])?);
    command
        .arg(crate::root().join("xtask/opencascade/splines.py"))
        .arg(work)
        .arg(cases);
    Ok(command)
}
