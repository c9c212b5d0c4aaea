//! `cargo xtask step`: what fires on real STEP models, and the crate of AP214 on small edits to them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::conformance::round_trip;
use crate::programs::{self, Finding, Report, Tally};
use crate::{interpreter, schemas};

const AP214: &str = "schemas/step/AP214E3.exp";

#[derive(clap::Args)]
pub struct StepOptions {
    /// The folder with schemas/, step/ and models/step/
    shared: PathBuf,
}

/// `xtask/step.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expectations {
    /// Each rule that fires on the models as they are, and why.
    fired: BTreeMap<String, String>,
    edits: Vec<Edit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    rule: String,
    model: String,
    from: String,
    to: String,
    /// What the finding has to say, where that is held too.
    reason: Option<String>,
    #[serde(default)]
    related: Vec<u64>,
}

const CONVERT: &str = "fn main() -> Result<(), ap214e3::Error> {
    let paths: Vec<_> = std::env::args_os().collect();
    ap214e3::Model::open(&paths[1])?.save(&paths[2])
}";

fn rules(report: &Report) -> BTreeSet<&str> {
    report
        .findings
        .iter()
        .filter(|finding| finding.kind != "evaluation")
        .filter_map(|finding| finding.rule.as_deref())
        .collect()
}

pub fn run(options: &StepOptions) -> Result<bool> {
    let expectations = fs::read_to_string(crate::root().join("xtask/step.toml"))?;
    let expectations: Expectations = toml::from_str(&expectations)?;
    let expressc = programs::expressc()?;
    let mut tally = Tally::default();

    let mut by_folder = Command::new(&expressc);
    by_folder
        .arg("validate")
        .env("EXPRESS_SCHEMA_DIR", &options.shared);
    let models = interpreter::step_models(&options.shared)?;
    let reports = programs::reports(by_folder, &models)?;
    check_traces(&reports, &expectations.fired, &mut tally);
    programs::check_reasons(&reports, &mut tally);

    #[cfg(unix)]
    check_manual(&options.shared, &expressc, &mut tally)?;

    let schema = options.shared.join(AP214);
    let validate = schemas::validator(&options.shared, AP214, "release")?;
    for edit in &expectations.edits {
        let model = models.iter().find(|model| model.ends_with(&edit.model));
        let mut translated = Command::new(&expressc);
        translated
            .args(["validate", "--schema"])
            .arg(&schema)
            .env("EXPRESS_WITHOUT", "natives");
        check_edit(
            edit,
            model.context(edit.model.clone())?,
            &validate,
            translated,
            &mut tally,
        )?;
    }
    println!("edits: {} tried", expectations.edits.len());

    let small = programs::all_files_below(&options.shared.join("models/step"))?;
    let reports = programs::reports(Command::new(&validate), &small)?;
    let convert = converter(&schema)?;
    round_trip::check(
        &reports,
        &|| Command::new(&convert),
        &|| Command::new(&validate),
        &mut tally,
    )?;
    Ok(tally.passed())
}

/// Runs the manual's commands that need files from outside the repository.
#[cfg(unix)]
fn check_manual(shared: &Path, expressc: &Path, tally: &mut Tally) -> Result<()> {
    let files = [
        ("AP214E3.exp", AP214),
        ("part.stp", "models/step/sg1-c5-214.stp"),
        ("schema/IFC4X3_ADD2.exp", "schemas/ifc/IFC4X3_ADD2.exp"),
    ];
    let files = files.map(|(name, path)| (name, shared.join(path)));
    let workshop = tempfile::tempdir()?;
    let faults = crate::manual::follow(expressc, workshop.path(), &files)?;
    println!("the manual: {} faults", faults.len());
    for fault in faults {
        tally.check(false, || fault);
    }
    Ok(())
}

/// A program that opens a model with the schema's crate and saves it.
fn converter(schema: &Path) -> Result<PathBuf> {
    let (folder, ..) = schemas::generate("AP214E3", &[schema.to_owned()])?;
    fs::write(folder.join("examples/convert.rs"), CONVERT)?;
    programs::build(
        &mut schemas::cargo_in(&folder, "build --release --example convert"),
        "convert",
    )
}

fn check_traces(reports: &[Report], traces: &BTreeMap<String, String>, tally: &mut Tally) {
    let mut has_erratum: BTreeMap<String, bool> = BTreeMap::new();
    for finding in reports.iter().flat_map(|report| &report.findings) {
        if let Some(rule) = &finding.rule {
            *has_erratum.entry(rule.to_lowercase()).or_default() |=
                finding.message.contains("erratum");
        }
    }
    for rule in traces
        .keys()
        .filter(|&rule| !has_erratum.contains_key(rule))
    {
        tally.check(false, || format!("{rule} is traced, but does not fire"));
    }
    for (rule, &is_explained) in &has_erratum {
        let blames_schema = traces.get(rule).map(|trace| trace.starts_with("Schema"));
        tally.check(blames_schema == Some(is_explained), || {
            format!("{rule} fires; has an erratum: {is_explained}; its trace blames the schema: {blames_schema:?}")
        });
    }
    println!(
        "{} models validated; {} rules fire",
        reports.len(),
        has_erratum.len()
    );
}

/// The edit makes its rule fire. On a small model, the schema's own functions find just what the natives do.
fn check_edit(
    edit: &Edit,
    model: &Path,
    validate: &Path,
    translated: Command,
    tally: &mut Tally,
) -> Result<()> {
    let text = fs::read_to_string(model)?;
    ensure!(
        text.contains(&edit.from),
        "{} lacks `{}`",
        edit.model,
        edit.from
    );
    let edited = tempfile::NamedTempFile::new()?;
    fs::write(&edited, text.replacen(&edit.from, &edit.to, 1))?;

    let reports = programs::reports(Command::new(validate), &[model, edited.path()])?;
    let new_rules = &rules(&reports[1]) - &rules(&reports[0]);
    tally.check(new_rules.contains(&*edit.rule), || {
        format!(
            "`{}` does not make {} fire, but {new_rules:?}",
            edit.to, edit.rule
        )
    });
    if edit.reason.is_some() {
        let finding = reports[1]
            .findings
            .iter()
            .find(|finding| finding.rule.as_ref() == Some(&edit.rule));
        let holds = finding.is_some_and(|finding| {
            finding.reason == edit.reason && finding.related == edit.related
        });
        tally.check(holds, || {
            format!("after `{}`, the finding is {finding:?}", edit.to)
        });
    }
    if text.len() as u64 <= interpreter::MAX_BYTES_WITHOUT_NATIVES {
        let expected = programs::reports(translated, &[edited.path()])?.remove(0);
        let untraced =
            |report: &Report| Vec::from_iter(report.findings.iter().map(Finding::untraced));
        tally.check(untraced(&expected) == untraced(&reports[1]), || {
            format!(
                "after `{}`, the natives find other things than their translations",
                edit.to
            )
        });
    }
    Ok(())
}
