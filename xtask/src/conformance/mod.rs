//! `cargo xtask conformance`: our answers against the reference's, on a folder of models.

mod named_files;
mod points;
mod probed;
pub mod round_trip;
pub mod splines;
mod verdicts;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::programs::{self, Report, Tally};

#[derive(clap::Args)]
pub struct ConformanceOptions {
    /// The folder of models, with verdicts.tsv, points.tsv or both
    dir: PathBuf,
    /// For newly made models: each difference must have a listed cause, but may occur any number of times
    #[arg(long)]
    fresh: bool,
}

/// `xtask/conformance.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expectations {
    causes: Vec<verdicts::Cause>,
    named: Vec<named_files::Named>,
}

/// No rule may fail to evaluate on the models in these.
const SOUND_FOLDERS: [&str; 3] = ["exports", "ifc4x3-examples", "geometry"];

pub fn run(options: &ConformanceOptions) -> Result<bool> {
    let expectations = read_expectations()?;
    let shown = options.dir.display().to_string();
    let dir = options.dir.canonicalize().context(shown)?;
    let expressc = programs::expressc()?;
    let command = |name: &str| {
        let mut command = Command::new(&expressc);
        command.current_dir(&dir).arg(name);
        command
    };
    let reports = validate_all(&dir, command("validate"))?;
    let mut tally = Tally::default();

    // A folder of fresh models may lack one of the two tables.
    let verdicts_path = dir.join("verdicts.tsv");
    let points_path = dir.join("points.tsv");
    let has_verdicts = !options.fresh || verdicts_path.exists();
    let has_points = !options.fresh || points_path.exists();
    tally.check(has_verdicts || has_points, || {
        "the folder has no reference answers".to_owned()
    });
    if has_verdicts {
        let rows = programs::table(&verdicts_path)?;
        let causes = &expectations.causes;
        verdicts::compare(&rows, &reports, causes, options.fresh, &mut tally)?;
    }
    if has_points {
        let rows = programs::table(&points_path)?;
        points::compare(&rows, &command, &mut tally)?;
    }

    if !options.fresh {
        named_files::check(&reports, &expectations.named, &mut tally);
        probed::check(&dir, &mut tally)?;
        splines::check(
            dir.parent().context("the folder of models has no parent")?,
            &mut tally,
        )?;
    }
    check_evaluation(&reports, &mut tally);
    programs::check_reasons(&reports, &mut tally);

    let convert = || command("convert");
    let validate = || command("validate");
    round_trip::check(&reports, &convert, &validate, &mut tally)?;
    Ok(tally.passed())
}

fn read_expectations() -> Result<Expectations> {
    let name = "xtask/conformance.toml";
    let text = std::fs::read_to_string(crate::root().join(name))?;
    toml::from_str(&text).context(name)
}

/// A report on each model below `dir`. It names its file relative to `dir`, as the tables do.
fn validate_all(dir: &Path, validate: Command) -> Result<Vec<Report>> {
    let files = programs::files_below(dir, &["ifc", "ifczip"])?;
    let relative: Vec<&Path> = files
        .iter()
        .filter_map(|file| file.strip_prefix(dir).ok())
        .collect();
    programs::reports(validate, &relative)
}

/// Checks that every rule can be evaluated on the sound models.
fn check_evaluation(reports: &[Report], tally: &mut Tally) {
    for report in reports {
        let path = Path::new(&report.file);
        if !SOUND_FOLDERS.iter().any(|folder| path.starts_with(folder)) {
            continue;
        }
        let failed = report
            .findings
            .iter()
            .find(|finding| finding.kind == "evaluation" && finding.severity == "error");
        tally.check(failed.is_none(), || format!("{}: {failed:?}", report.file));
    }
}
