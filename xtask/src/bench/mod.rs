//! `cargo xtask bench`: us and the peers side by side, as a Markdown table of medians and ratios.

mod against;
mod fresh_clone;
mod geometry;
pub(crate) mod inputs;
mod measure;
mod models;
mod modules;
mod nearest;
mod schemas;
mod shapes;
mod splines;
mod step;

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::programs::{self, cargo};

#[derive(clap::Args)]
pub struct BenchOptions {
    /// The folder with schemas/, models/ and tools/
    shared: PathBuf,
    /// Run only these groups
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "models,xml,scaling,shapes,splines,geometry,schemas,step,build"
    )]
    only: Vec<Group>,
    /// Time `expressc` beside that of an earlier commit, in place of the peers
    #[arg(long, value_name = "COMMIT", conflicts_with_all = ["only", "ifcopenshell", "opencascade"])]
    against: Option<String>,
    /// Also run IfcOpenShell, which is installed with pip; validating the large model takes it minutes
    #[arg(long)]
    ifcopenshell: bool,
    /// Also read the STEP models and find nearest points with OpenCASCADE, which is installed with pip
    #[arg(long)]
    opencascade: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Group {
    Models,
    Xml,
    Scaling,
    Shapes,
    Splines,
    Geometry,
    Schemas,
    Step,
    Build,
    /// Not run by default: it builds everything twice
    FreshClone,
}

const HOUSE: &str = "exports/SampleHouse4.ifc";
const RUNS: usize = 7;
/// Work that takes a tenth of a second needs more runs for a steady median.
const SHORT_RUNS: usize = 31;

struct Bench {
    shared: PathBuf,
    expressc: PathBuf,
}

fn command(program: &Path, arguments: &[&dyn AsRef<OsStr>]) -> Result<Command> {
    let mut command = Command::new(program);
    command.args(arguments.iter().map(|argument| argument.as_ref()));
    Ok(command)
}

fn bench_cargo(arguments: &str) -> Command {
    let mut command = cargo(&crate::root().join("bench"), arguments);
    command
        .env("CARGO_TARGET_DIR", inputs::folder().join("build"))
        .env("CARGO_INCREMENTAL", "0");
    command
}

/// The program that runs the peers, and our libraries beside them.
fn worker() -> Result<PathBuf> {
    eprintln!("building the peers");
    programs::build(
        &mut bench_cargo("build --release --features peers"),
        "express-bench",
    )
}

fn worker_without_peers() -> Result<PathBuf> {
    programs::build(&mut bench_cargo("build --release"), "express-bench")
}

fn row(work: &str, ours: impl Display, other: impl Display, ratio: impl Display) {
    println!("| {work} | {ours} | {other} | {ratio} |");
}

fn faster(ours: f64, theirs: f64) -> String {
    format!("{:.1} times as fast", theirs / ours)
}

pub fn run(options: &BenchOptions) -> Result<bool> {
    std::fs::create_dir_all(inputs::folder())?;
    let shared = options
        .shared
        .canonicalize()
        .context(options.shared.display().to_string())?;
    let expressc = programs::expressc()?;
    let bench = Bench { shared, expressc };
    println!("| work | we take | beside | ratio |\n|---|---|---|---|");
    if let Some(commit) = &options.against {
        bench.against(commit)?;
        return Ok(true);
    }
    for group in &options.only {
        match group {
            Group::Models => bench.models(options.ifcopenshell),
            Group::Xml => bench.xml(),
            Group::Scaling => bench.scaling(),
            Group::Shapes => bench.shapes(),
            Group::Splines => bench
                .splines()
                .and_then(|()| bench.nearest(options.opencascade)),
            Group::Geometry => bench.geometry(options.ifcopenshell),
            Group::Schemas => bench.schemas().and_then(|()| bench.modules()),
            Group::Step => bench.step(options.opencascade),
            Group::Build => schemas::debug_builds(),
            Group::FreshClone => fresh_clone::run(),
        }?;
    }
    Ok(true)
}

impl Bench {
    fn validate(&self, model: &Path) -> Result<Command> {
        command(&self.expressc, &[&"validate", &"--format=json", &model])
    }
}
