//! Runs the checks that are in `xtask/probe`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::programs::{self, Tally};

const EXTENSIONS: [&str; 5] = ["ifc", "ifczip", "stp", "step", "STEP"];

const AP203_PART: &str = "step/models/SAM_AP203.STEP";

/// `models` is the folder of that name among the shared files.
pub fn check(models: &Path, tally: &mut Tally) -> Result<()> {
    let shared = models
        .parent()
        .context("the folder of models has no parent")?;
    let probe = programs::probe()?;
    let mut run = |name: &str, command: &mut Command| -> Result<()> {
        tally.check(command.status()?.success(), || {
            format!("the check `{name}` of the probe")
        });
        Ok(())
    };

    let exports = programs::files_below(&models.join("exports"), &["ifc"])?;
    run("gaps", Command::new(&probe).arg("gaps").args(&exports))?;
    run("tables", Command::new(&probe).arg("tables").arg(shared))?;

    run(
        "written-splines",
        Command::new(&probe).arg("written-splines").arg(shared),
    )?;

    let mut explained = programs::files_below(&models.join("random"), &["ifc"])?;
    explained.extend(crate::interpreter::step_models(shared)?);
    run(
        "reasons",
        Command::new(&probe)
            .arg("reasons")
            .arg(shared)
            .args(explained),
    )?;

    run(
        "new-findings --stay-valid",
        Command::new(&probe)
            .args(["new-findings", "--stay-valid"])
            .args(&exports),
    )?;
    let mut others = programs::files_below(shared, &["ifc", "ifczip", "ifcxml"])?;
    others.retain(|file| !exports.contains(file));
    run(
        "new-findings",
        Command::new(&probe).arg("new-findings").args(others),
    )?;

    let mut older = [
        exports,
        programs::files_below(&shared.join("releases"), &["ifc"])?,
    ]
    .concat();
    older.push(shared.join(AP203_PART));
    older.push(crate::root().join("xtask/probe/early-alignments.ifc"));
    run(
        "migrations",
        Command::new(&probe)
            .arg("migrations")
            .arg(shared)
            .args(older),
    )?;

    // Random instances of every entity say nothing of what files have.
    let mut files = programs::files_below(shared, &EXTENSIONS)?;
    files.retain(|file| !file.starts_with(models.join("random")));
    run(
        "census",
        Command::new(&probe).arg("census").arg(shared).args(files),
    )
}
