//! `cargo xtask interpreter`: a schema given at run time finds what its crate finds, on every model.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::programs::{self, Finding, Report, Tally};
use crate::schemas;

#[derive(clap::Args)]
pub struct InterpreterOptions {
    /// The folder with schemas/, models/, step/ and releases/
    shared: PathBuf,
}

/// Each built-in release, and its file.
const IFC: [(&str, &str); 3] = [
    ("IFC2X3", "schemas/ifc/IFC2X3_TC1.exp"),
    ("IFC4", "schemas/ifc/IFC4_ADD2_TC1.exp"),
    ("IFC4X3_ADD2", "schemas/ifc/IFC4X3_ADD2.exp"),
];

/// How the name of each protocol's schema starts, and the edition that is compiled for it.
pub const STEP: [(&str, &str); 4] = [
    ("config_control", "schemas/step/AP203.exp"),
    ("ap203", "step/schemas/AP203E2.exp"),
    ("automotive", "schemas/step/AP214E3.exp"),
    ("ap242", "schemas/step/AP242E4.exp"),
];

/// Without natives, a larger STEP model takes minutes or gets no verdict.
pub const MAX_BYTES_WITHOUT_NATIVES: u64 = 500_000;

struct Check {
    shared: PathBuf,
    expressc: PathBuf,
    tally: Tally,
}

pub fn run(options: &InterpreterOptions) -> Result<bool> {
    let mut check = Check {
        shared: options.shared.clone(),
        expressc: programs::expressc()?,
        tally: Tally::default(),
    };
    check.ifc()?;
    check.step()?;
    check.random_program()?;
    Ok(check.tally.passed())
}

/// The shared STEP models.
pub fn step_models(shared: &Path) -> Result<Vec<PathBuf>> {
    let mut models = programs::all_files_below(&shared.join("step/models"))?;
    models.extend(programs::all_files_below(&shared.join("models/step"))?);
    Ok(models)
}

/// The models whose schema's name starts so.
pub fn of_schema(reports: &[Report], is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let wanted = reports
        .iter()
        .filter(|report| report.schema.as_deref().is_some_and(&is_wanted));
    wanted.map(|report| PathBuf::from(&report.file)).collect()
}

impl Check {
    fn validate(&self) -> Command {
        let mut command = Command::new(&self.expressc);
        command.arg("validate").env_remove("EXPRESS_SCHEMA_DIR");
        command
    }

    fn ifc(&mut self) -> Result<()> {
        let all = programs::files_below(&self.shared, &["ifc", "ifczip"])?;
        // Some cannot be read, on purpose.
        let text = programs::output_within(
            self.validate()
                .args(["--format=json", "--only=syntax"])
                .args(&all),
            2,
        )?;
        let read: Vec<Report> = text
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<_, _>>()?;
        for (release, file) in IFC {
            let models = of_schema(&read, |schema| schema == release);
            let mut built_in = self.validate();
            built_in.args(["--schema", release]);
            let compiled = programs::reports(built_in, &models)?;
            for without in ["", "passes,natives"] {
                self.compare(file, without, &compiled)?;
            }
        }
        Ok(())
    }

    fn step(&mut self) -> Result<()> {
        let mut by_folder = self.validate();
        by_folder.env("EXPRESS_SCHEMA_DIR", &self.shared);
        let mut models = step_models(&self.shared)?;
        let count = models.len();
        models.extend(programs::all_files_below(&self.shared.join("releases"))?);
        let found = programs::reports(by_folder, &models)?;
        self.require_verdicts(&found);

        let mut compared = 0;
        for (start, file) in STEP {
            let models = of_schema(&found, |schema| schema.to_lowercase().starts_with(start));
            let validator = schemas::validator(&self.shared, file, "dev")?;
            let mut compiled = programs::reports(Command::new(validator), &models)?;
            compared += compiled.len();
            self.require_verdicts(&compiled);
            self.compare(file, "", &compiled)?;
            self.compare(file, "passes", &compiled)?;
            compiled.retain(|report| {
                std::fs::metadata(&report.file)
                    .is_ok_and(|file| file.len() <= MAX_BYTES_WITHOUT_NATIVES)
            });
            self.compare(file, "natives", &compiled)?;
        }
        ensure!(
            compared == count,
            "only {compared} of {count} STEP models are of a known protocol"
        );
        Ok(())
    }

    /// The tests run random programs with and without passes. Here one of many parts is compiled too.
    fn random_program(&mut self) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let arguments = "test --workspace --locked --test random a_program_of_many_parts";
        programs::output(
            programs::cargo(&crate::root(), arguments).env("EXPRESS_PROGRAM", folder.path()),
        )?;
        let schema = folder
            .path()
            .join("random.exp")
            .to_string_lossy()
            .into_owned();
        let validator = schemas::validator(&self.shared, &schema, "dev")?;
        let compiled =
            programs::reports(Command::new(validator), &[folder.path().join("random.p21")])?;
        ensure!(
            !compiled[0].findings.is_empty(),
            "the random program shows no values"
        );
        self.compare(&schema, "", &compiled)?;
        self.compare(&schema, "passes", &compiled)
    }

    fn require_verdicts(&mut self, reports: &[Report]) {
        for report in reports {
            let is_failure =
                |finding: &&Finding| finding.kind == "evaluation" && finding.severity == "error";
            let failure = report.findings.iter().find(is_failure);
            self.tally.check(failure.is_none(), || {
                format!("{}: {failure:?}", report.file)
            });
        }
    }

    fn compare(&mut self, schema: &str, without: &str, compiled: &[Report]) -> Result<()> {
        ensure!(!compiled.is_empty(), "no model is of {schema}");
        let mut command = self.validate();
        command
            .arg("--schema")
            .arg(self.shared.join(schema))
            .env("EXPRESS_WITHOUT", without);
        let models: Vec<&str> = compiled.iter().map(|report| &*report.file).collect();
        let start = std::time::Instant::now();
        let interpreted = programs::reports(command, &models)?;

        let mut out_of_steps = 0;
        for (ours, theirs) in interpreted.iter().zip(compiled) {
            // The passes and the natives are there to save steps, so without them a rule may not end.
            let is_unended = |finding: &&Finding| {
                !without.is_empty() && finding.message.contains("more steps than")
            };
            let unended: BTreeSet<_> = ours
                .findings
                .iter()
                .filter(is_unended)
                .map(subject)
                .collect();
            out_of_steps += unended.len();
            let [ours, theirs] = [ours, theirs].map(|report| {
                let ended = report
                    .findings
                    .iter()
                    .filter(|finding| !unended.contains(&subject(finding)));
                let compared = |finding: &Finding| {
                    if without.is_empty() {
                        finding.clone()
                    } else {
                        finding.untraced()
                    }
                };
                (&report.file, Vec::from_iter(ended.map(compared)))
            });
            self.tally.check(ours == theirs, || {
                let difference = ours.1.iter().zip(&theirs.1).find(|(a, b)| a != b);
                format!(
                    "{} without [{without}]: {} findings against {}; {difference:?}",
                    ours.0,
                    ours.1.len(),
                    theirs.1.len()
                )
            });
        }
        let findings: usize = compiled.iter().map(|report| report.findings.len()).sum();
        println!(
            "{schema} without [{without}]: {} models, {findings} findings, {out_of_steps} out of steps, {:.0?}",
            models.len(),
            start.elapsed()
        );
        Ok(())
    }
}

/// The instance and the rule that a finding is about.
fn subject(finding: &Finding) -> (Option<u64>, Option<&str>) {
    (finding.instance, finding.rule.as_deref())
}
