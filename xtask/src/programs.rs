//! Builds and runs the programs that the checks drive, and reads what they print.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

/// One line of `validate --format json`.
#[derive(Deserialize)]
pub struct Report {
    pub file: String,
    pub schema: Option<String>,
    pub instances: usize,
    pub findings: Vec<Finding>,
}

#[derive(Deserialize, Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub severity: String,
    pub kind: String,
    pub rule: Option<String>,
    pub instance: Option<u64>,
    pub attribute: Option<String>,
    pub message: String,
    pub reason: Option<String>,
    pub related: Vec<u64>,
}

impl Finding {
    /// Without what tracing adds, which may differ where passes or natives are turned off.
    pub fn untraced(&self) -> Self {
        Self {
            reason: None,
            related: Vec::new(),
            ..self.clone()
        }
    }
}

/// Checks that nearly every finding of a WHERE rule or a global rule has a reason.
pub fn check_reasons(reports: &[Report], tally: &mut Tally) {
    const LEAST_SHARE: f64 = 0.95;
    let findings = reports.iter().flat_map(|report| &report.findings);
    let of_rules = findings.filter(|finding| finding.kind == "where" || finding.kind == "global");
    let total = of_rules.clone().count();
    let explained = of_rules.filter(|finding| finding.reason.is_some()).count();
    println!("reasons: {explained} of {total} findings of rules have one");
    tally.check(explained as f64 >= LEAST_SHARE * total as f64, || {
        "too few findings have a reason".to_owned()
    });
}

/// Counts the checks that fail, and prints each.
#[derive(Default)]
pub struct Tally {
    failures: usize,
}

impl Tally {
    pub fn check(&mut self, holds: bool, failure: impl FnOnce() -> String) {
        if !holds {
            println!("FAILED: {}", failure());
            self.failures += 1;
        }
    }

    pub fn passed(&self) -> bool {
        self.failures == 0
    }
}

pub fn cargo(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(folder).args(arguments.split(' '));
    command
}

/// The standard output of a command that has to succeed.
pub fn output(command: &mut Command) -> Result<String> {
    output_within(command, 0)
}

/// The standard output of a command whose exit status is at most `highest`.
pub fn output_within(command: &mut Command, highest: i32) -> Result<String> {
    let done = command
        .output()
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let [out, err] =
        [&done.stdout, &done.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    if done.status.code().is_none_or(|code| code > highest) {
        let program = command.get_program().display();
        bail!(
            "{program} {:?} ended with {}:\n{}{err}",
            command.get_args().take(8).collect::<Vec<_>>(),
            done.status,
            &out[..out.floor_char_boundary(4000)]
        );
    }
    Ok(out)
}

/// Runs a `cargo build`, and gives the path of the program called `name`.
pub fn build(command: &mut Command, name: &str) -> Result<PathBuf> {
    let messages = output(command.arg("--message-format=json-render-diagnostics"))?;
    let artifacts = messages
        .lines()
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let mut programs = artifacts
        .filter(|it| it["target"]["name"] == name)
        .filter_map(|it| it["executable"].as_str().map(PathBuf::from));
    programs
        .next_back()
        .with_context(|| format!("cargo built no program called {name}"))
}

pub fn expressc() -> Result<PathBuf> {
    eprintln!("building expressc");
    released("expressc")
}

/// The program in `xtask/probe`.
pub fn probe() -> Result<PathBuf> {
    released("express-probe")
}

/// Both are always built together, so that they share their dependencies' features.
fn released(name: &str) -> Result<PathBuf> {
    let arguments = "build --release --locked -p expressc -p express-probe";
    build(&mut cargo(&crate::root(), arguments), name)
}

/// The reports of a command that takes `--format json` and files.
pub fn reports(mut validate: Command, files: &[impl AsRef<Path>]) -> Result<Vec<Report>> {
    let text = output_within(
        validate
            .args(["--format", "json"])
            .args(files.iter().map(AsRef::as_ref)),
        1,
    )?;
    let reports: Vec<Report> = text
        .lines()
        .map(serde_json::from_str)
        .collect::<Result<_, _>>()?;
    ensure!(
        reports.len() == files.len(),
        "expected {} reports, found {}",
        files.len(),
        reports.len()
    );
    Ok(reports)
}

/// The files below a folder, sorted.
pub fn all_files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(all_files_below(&path)?);
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// The files below a folder that have one of the extensions, sorted.
pub fn files_below(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let mut files = all_files_below(folder)?;
    files.retain(|path| {
        extensions
            .iter()
            .any(|wanted| path.extension() == Some(wanted.as_ref()))
    });
    Ok(files)
}

/// The rows of a tab-separated file with `N` columns.
pub fn table<const N: usize>(path: &Path) -> Result<Vec<[String; N]>> {
    let text = std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let row = |line: &str| {
        line.split('\t')
            .map(str::to_owned)
            .collect::<Vec<_>>()
            .try_into()
            .ok()
    };
    let rows: Option<Vec<_>> = text.lines().map(row).collect();
    rows.filter(|rows| !rows.is_empty())
        .with_context(|| format!("{}: expected rows of {N} columns", path.display()))
}
