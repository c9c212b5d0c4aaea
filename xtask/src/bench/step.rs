//! Every rule of STEP's protocols: beside OpenCASCADE, on ten copies, and with the schema given at run time.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::measure::{Cost, median, once, side_by_side};
use super::{Bench, command, inputs, row};
use crate::interpreter::{STEP, of_schema};
use crate::{programs, schemas};

/// Smaller models time little but the start of the process.
const MIN_BYTES: u64 = 500_000;
const RUNS: usize = 3;

impl Bench {
    pub(super) fn step(&self, with_opencascade: bool) -> Result<()> {
        let python = with_opencascade
            .then(|| inputs::python_with(&["cadquery-ocp-novtk"]))
            .transpose()?;
        let models = self.large_step_models()?;
        let mut by_folder = command(&self.expressc, &[&"validate", &"--only=syntax"])?;
        by_folder.env("EXPRESS_SCHEMA_DIR", &self.shared);
        let read = programs::reports(by_folder, &models)?;

        for (start, file) in STEP {
            let models = of_schema(&read, |schema| schema.to_lowercase().starts_with(start));
            if models.is_empty() {
                continue;
            }
            let validator = schemas::validator(&self.shared, file, "release")?;
            for model in models {
                self.step_model(
                    &validator,
                    &self.shared.join(file),
                    &model,
                    python.as_deref(),
                )?;
            }
        }
        self.start_with_a_schema_file()
    }

    pub(super) fn large_step_models(&self) -> Result<Vec<PathBuf>> {
        let mut models = programs::all_files_below(&self.shared.join("step/models"))?;
        models.retain(|model| model.metadata().is_ok_and(|file| file.len() > MIN_BYTES));
        Ok(models)
    }

    fn step_model(
        &self,
        validator: &Path,
        schema: &Path,
        model: &Path,
        python: Option<&Path>,
    ) -> Result<()> {
        let name = model.file_name().unwrap_or_default().display();
        let copies = inputs::scaled(&self.shared, &model.to_string_lossy(), 10)?;
        let compiled = |model: &Path| command(validator, &[&"--format", &"json", &model]);
        let interpreted = || {
            command(
                &self.expressc,
                &[&"validate", &"--format=json", &"--schema", &schema, &copies],
            )
        };
        let [one, ten, at_run_time] = side_by_side(
            RUNS,
            [&|| compiled(model), &|| compiled(&copies), &interpreted],
        )?;

        match python {
            Some(python) => {
                let (ours, seconds) =
                    self.beside_opencascade(&|| compiled(model), python, model)?;
                let peer = format!("OpenCASCADE reads it: {:.0} ms", seconds * 1e3);
                row(
                    &format!("every rule on {name}"),
                    ours,
                    peer,
                    format_args!("{:.2} times the time", ours.seconds / seconds),
                );
            }
            None => row(&format!("every rule on {name}"), one, "", ""),
        }
        let growth = format!(
            "{}, {:.1} times the memory",
            times(ten, one),
            ten.mebibytes / one.mebibytes
        );
        row("ten copies of it", ten, "one copy", growth);
        row(
            "those with the schema given at run time",
            at_run_time,
            "compiled",
            times(at_run_time, ten),
        );
        Ok(())
    }

    /// Our cost, and the seconds that the tool prints, which leave out the start of Python.
    fn beside_opencascade(
        &self,
        ours: &dyn Fn() -> Result<Command>,
        python: &Path,
        model: &Path,
    ) -> Result<(Cost, f64)> {
        let mut costs = Vec::new();
        let mut samples = Vec::new();
        for _ in 0..RUNS {
            costs.push(once(&ours()?)?);
            let mut read = Command::new(python);
            read.arg(self.shared.join("tools/time_step_read.py"))
                .arg(model);
            let printed = programs::output(&mut read)?;
            samples.push(printed.lines().last().unwrap_or_default().trim().parse()?);
        }
        Ok((Cost::median_of(&costs), median(samples)))
    }

    fn start_with_a_schema_file(&self) -> Result<()> {
        let schema = self.shared.join("schemas/step/AP242E4.exp");
        let model = self.shared.join("faults/models/schema-dot.stp");
        let validate = || command(&self.expressc, &[&"validate", &"--schema", &schema, &model]);
        let check = || command(&self.expressc, &[&"check", &schema]);
        let [validate, check] = side_by_side(super::RUNS, [&validate, &check])?;
        row(
            "a small model with AP242's file",
            validate,
            format_args!("`check` of that file: {check}"),
            times(validate, check),
        );
        Ok(())
    }
}

fn times(ours: Cost, other: Cost) -> String {
    format!("{:.1} times the time", ours.seconds / other.seconds)
}
