//! The working tree beside an earlier commit: both do the same work, and take turns.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::fresh_clone::clone;
use super::measure::side_by_side;
use super::{Bench, HOUSE, inputs, row, shapes};
use crate::programs::{self, cargo, output};

/// The two sides are expected to be close, which takes many runs to show.
const RUNS: usize = 15;

struct Comparison<'b> {
    ours: &'b Path,
    earlier: PathBuf,
    commit: &'b str,
    step_schemas: PathBuf,
}

impl Comparison<'_> {
    /// Runs `expressc` with these words, and then these files.
    fn row(&self, work: &str, words: &[&str], files: &[&Path]) -> Result<()> {
        let mut arguments = Vec::from_iter(words.iter().map(OsString::from));
        arguments.extend(files.iter().map(OsString::from));
        let run = |program: &Path| {
            let mut command = Command::new(program);
            command
                .args(&arguments)
                .env("EXPRESS_SCHEMA_DIR", &self.step_schemas);
            Ok(command)
        };
        let [ours, earlier] = side_by_side(RUNS, [&|| run(self.ours), &|| run(&self.earlier)])?;
        row(
            work,
            ours,
            format_args!("{}: {earlier}", self.commit),
            format_args!("{:.2} times the time", ours.seconds / earlier.seconds),
        );
        Ok(())
    }
}

/// Its clone is kept, so that a second run builds nothing.
fn expressc_of(commit: &str) -> Result<PathBuf> {
    let mut find = Command::new("git");
    find.current_dir(crate::root())
        .args(["rev-parse", "--verify", "--end-of-options"])
        .arg(format!("{commit}^{{commit}}"));
    let hash = output(&mut find)?.trim().to_owned();
    let folder = inputs::folder().join(&hash);
    if !folder.exists() {
        clone(&inputs::folder(), &hash)?;
    }
    eprintln!("building expressc of {commit}");
    let mut build = cargo(&folder, "build --release --locked -p expressc");
    programs::build(build.env_remove("CARGO_TARGET_DIR"), "expressc")
}

impl Bench {
    pub(super) fn against(&self, commit: &str) -> Result<()> {
        let both = Comparison {
            ours: &self.expressc,
            earlier: expressc_of(commit)?,
            commit,
            step_schemas: self.shared.join("schemas/step"),
        };
        let scratch = tempfile::tempdir_in(inputs::folder())?;
        self.compare_on_ifc(&both, scratch.path())?;
        self.compare_on_step(&both, scratch.path())?;
        for shape in shapes::SHAPES {
            let work = format!("{} {}", shape.size, shape.name);
            both.row(&work, shape.command, &[&shape.write(shape.size)?])?;
        }
        Ok(())
    }

    fn compare_on_ifc(&self, both: &Comparison<'_>, scratch: &Path) -> Result<()> {
        let large = &inputs::scaled(&self.shared, HOUSE, 40)?;
        let ten = &inputs::scaled(&self.shared, HOUSE, 10)?;
        let faulty = &inputs::scaled(&self.shared, "random/IFC4X3_ADD2-1.ifc", 40)?;
        let xml = &scratch.join("ten.ifcxml");
        let migrated = &scratch.join("migrated.ifc");
        let validate = &["validate", "--format=json"];
        let migrate = &["migrate", "--to=IFC4X3_ADD2", "--allow-loss"];

        both.row("validate the large model", validate, &[large])?;
        both.row("validate 40 random models in one", validate, &[faulty])?;
        both.row("migrate ten houses", migrate, &[ten, migrated])?;
        both.row("write them as ifcXML", &["convert"], &[ten, xml])?;
        both.row("read that", &["validate", "--only=syntax"], &[xml])?;
        both.row("plot them", &["plot", "--out=-"], &[ten])
    }

    fn compare_on_step(&self, both: &Comparison<'_>, scratch: &Path) -> Result<()> {
        let schema = |name: &str| both.step_schemas.join(format!("{name}.exp"));
        both.row("check AP242 edition 4", &["check"], &[&schema("AP242E4")])?;
        both.row(
            "generate AP203",
            &["generate", "--out"],
            &[&scratch.join("ap203"), &schema("AP203")],
        )?;
        for model in self.large_step_models()? {
            let name = model.file_name().unwrap_or_default().display();
            both.row(
                &format!("every rule on {name}, at run time"),
                &["validate", "--format=json"],
                &[&model],
            )?;
        }
        Ok(())
    }
}
