//! `cargo xtask bench`: us and the peers side by side, as a Markdown table of medians and ratios.

mod fresh_clone;
mod geometry;
pub(crate) mod inputs;
mod measure;
mod modules;
mod shapes;
mod step;

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use measure::{median, side_by_side};

use crate::programs::{self, cargo, output, output_within};

#[derive(clap::Args)]
pub struct Options {
    /// The folder with schemas/, models/ and tools/
    shared: PathBuf,
    /// Run only these groups
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "models,xml,scaling,shapes,splines,geometry,schemas,step,build"
    )]
    only: Vec<Group>,
    /// Also run IfcOpenShell, which is installed with pip; validating the large model takes it minutes
    #[arg(long)]
    ifcopenshell: bool,
    /// Also read the STEP models with OpenCASCADE, which is installed with pip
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

fn row(work: &str, ours: impl Display, other: impl Display, ratio: impl Display) {
    println!("| {work} | {ours} | {other} | {ratio} |");
}

fn faster(ours: f64, theirs: f64) -> String {
    format!("{:.1} times as fast", theirs / ours)
}

pub fn run(options: &Options) -> Result<bool> {
    std::fs::create_dir_all(inputs::folder())?;
    let shared = options
        .shared
        .canonicalize()
        .context(options.shared.display().to_string())?;
    let expressc = programs::expressc()?;
    let bench = Bench { shared, expressc };
    println!("| work | we take | beside | ratio |\n|---|---|---|---|");
    for group in &options.only {
        match group {
            Group::Models => bench.models(options.ifcopenshell),
            Group::Xml => bench.xml(),
            Group::Scaling => bench.scaling(),
            Group::Shapes => bench.shapes(),
            Group::Splines => bench.splines(),
            Group::Geometry => bench.geometry(options.ifcopenshell),
            Group::Schemas => bench.schemas().and_then(|()| bench.modules()),
            Group::Step => bench.step(options.opencascade),
            Group::Build => debug_builds(),
            Group::FreshClone => fresh_clone::run(),
        }?;
    }
    Ok(true)
}

impl Bench {
    fn validate(&self, model: &Path) -> Result<Command> {
        command(&self.expressc, &[&"validate", &"--format=json", &model])
    }

    fn models(&self, with_ifcopenshell: bool) -> Result<()> {
        let worker = worker()?;
        let large = &inputs::scaled(&self.shared, HOUSE, 40)?;
        let (open, decode) = (
            || command(&worker, &[&"open", large]),
            || command(&worker, &[&"ifc-lite-core", large]),
        );
        ensure!(
            output(&mut open()?)? == output(&mut decode()?)?,
            "the two sides count different instances"
        );
        let [open, validate, peer] =
            side_by_side(RUNS, [&open, &|| self.validate(large), &decode])?;
        row(
            "open the large model",
            open,
            format_args!("ifc-lite-core decodes it: {peer}"),
            faster(open.seconds, peer.seconds),
        );
        row(
            "validate it",
            validate,
            "the same decoding",
            faster(validate.seconds, peer.seconds),
        );
        let size = large.metadata()?.len() as f64 / f64::from(1 << 20);
        row(
            "memory of that",
            "",
            format_args!("the file: {size:.0} MiB"),
            format_args!("{:.2} times the file", validate.mebibytes / size),
        );
        if with_ifcopenshell {
            let python = inputs::python_with(&["ifcopenshell==0.9.0", "pytest"])?;
            let [peer] = side_by_side(
                1,
                [&|| {
                    command(
                        &python,
                        &[
                            &"-m",
                            &"ifcopenshell.validate",
                            &"--rules",
                            &"--json",
                            large,
                        ],
                    )
                }],
            )?;
            row(
                "validate it",
                "",
                format_args!("IfcOpenShell: {peer}"),
                faster(validate.seconds, peer.seconds),
            );
        }
        self.migration(large)?;
        let [small] = side_by_side(
            51,
            [&|| self.validate(&self.shared.join("models/exports/SmallModelIfc4.ifc"))],
        )?;
        row("validate a 4 KB file", small, "", "");
        Ok(())
    }

    fn migration(&self, large: &Path) -> Result<()> {
        let out = large.with_file_name("written.ifc");
        let convert = || command(&self.expressc, &[&"convert", &large, &out]);
        let migrate = || {
            command(
                &self.expressc,
                &[
                    &"migrate",
                    &large,
                    &out,
                    &"--to=IFC4X3_ADD2",
                    &"--allow-loss",
                ],
            )
        };
        let [converted, migrated] = side_by_side(3, [&convert, &migrate])?;
        let (time, memory) = (
            migrated.seconds / converted.seconds,
            migrated.mebibytes / converted.mebibytes,
        );
        row(
            "migrate it to IFC4X3",
            migrated,
            format_args!("convert it: {converted}"),
            format_args!("{time:.1} times the time, {memory:.1} times the memory"),
        );
        Ok(std::fs::remove_file(out)?)
    }

    fn xml(&self) -> Result<()> {
        let worker = worker()?;
        let as_xml = |copies| {
            let model = inputs::scaled(&self.shared, HOUSE, copies)?;
            let xml = model.with_extension("ifcxml");
            output(&mut command(&self.expressc, &[&"convert", &model, &xml])?)?;
            Ok::<_, anyhow::Error>(xml)
        };
        let (small, large) = (&as_xml(2)?, &as_xml(20)?);
        let work = |what: &str, file: &Path| command(&worker, &[&what, &file]);
        let [ours, parser, tenth] = side_by_side(
            RUNS,
            [
                &|| work("open", large),
                &|| work("quick-xml", large),
                &|| work("open", small),
            ],
        )?;
        let speed = format_args!("{:.2} times its speed", parser.seconds / ours.seconds);
        row(
            "open twenty houses in ifcXML",
            ours,
            format_args!("quick-xml alone: {parser}"),
            speed,
        );
        let (time, memory) = (
            ours.seconds / tenth.seconds,
            ours.mebibytes / tenth.mebibytes,
        );
        row(
            "the same",
            "",
            format_args!("two houses: {tenth}"),
            format_args!("{time:.1} times the time, {memory:.1} times the memory"),
        );
        Ok(())
    }

    fn scaling(&self) -> Result<()> {
        let (large, huge) = (
            &inputs::scaled(&self.shared, HOUSE, 40)?,
            &inputs::scaled(&self.shared, HOUSE, 400)?,
        );
        let [small, big] = side_by_side(3, [&|| self.validate(large), &|| self.validate(huge)])?;
        let ratios = format!(
            "{:.1} times the time, {:.1} times the memory",
            big.seconds / small.seconds,
            big.mebibytes / small.mebibytes
        );
        row(
            "validate ten times the large model",
            big,
            format_args!("the large model: {small}"),
            ratios,
        );
        let faulty = &inputs::scaled(&self.shared, "random/IFC4X3_ADD2-1.ifc", 40)?;
        for (model, name) in [
            (large, "the large model"),
            (faulty, "40 random models in one"),
        ] {
            let on = |threads: &str| {
                let mut command = self.validate(model)?;
                command.env("RAYON_NUM_THREADS", threads);
                Ok::<_, anyhow::Error>(command)
            };
            let report = output_within(&mut on("1")?, 1)?;
            ensure!(
                report == output_within(&mut on("2")?, 1)?
                    && report == output_within(&mut on("7")?, 1)?,
                "findings depend on threads"
            );
            let [two, one] = side_by_side(3, [&|| on("2"), &|| on("1")])?;
            let work = format!(
                "two threads on {name} ({} findings)",
                report.matches("{\"severity\"").count()
            );
            row(
                &work,
                two,
                format_args!("one thread: {one}"),
                faster(two.seconds, one.seconds),
            );
        }
        Ok(())
    }

    fn shapes(&self) -> Result<()> {
        for shape in shapes::SHAPES {
            let large = shape.write(shape.size)?;
            let small = shape.write(shape.size / 10)?;
            let run = |model: &Path| {
                let mut command = Command::new(&self.expressc);
                command.args(shape.command).arg(model);
                Ok(command)
            };
            let [large, small] = side_by_side(RUNS, [&|| run(&large), &|| run(&small)])?;
            let ratio = format!("{:.1} times the time", large.seconds / small.seconds);
            row(
                &format!("{} {}", shape.size, shape.name),
                large,
                format_args!("a tenth: {small}"),
                ratio,
            );
        }
        Ok(())
    }

    fn splines(&self) -> Result<()> {
        let worker = worker()?;
        let mut samples: [Vec<Vec<f64>>; 2] = Default::default();
        for (side, name) in [(0, "spline"), (1, "curvo")].repeat(RUNS) {
            let printed = output(&mut command(&worker, &[&name])?)?;
            samples[side].push(
                printed
                    .split_whitespace()
                    .map(str::parse)
                    .collect::<Result<_, _>>()?,
            );
        }
        let medians = |column: usize| {
            samples
                .each_ref()
                .map(|runs| median(runs.iter().map(|run| run[column]).collect()))
        };
        ensure!(
            medians(2)[0] == medians(2)[1],
            "the two sides compute different points"
        );
        for (column, work) in ["one point of a rational cubic", "each point of a batch"]
            .into_iter()
            .enumerate()
        {
            let [ours, peer] = medians(column);
            row(
                work,
                format_args!("{ours:.1} ns"),
                format_args!("curvo: {peer:.1} ns"),
                faster(ours, peer),
            );
        }
        Ok(())
    }

    fn schemas(&self) -> Result<()> {
        let worker = worker()?;
        let [ap203, ap242] =
            &["AP203", "AP242E4"].map(|name| self.shared.join(format!("schemas/step/{name}.exp")));
        let (outputs, count) = (
            tempfile::tempdir_in(inputs::folder())?,
            std::cell::Cell::new(0),
        );
        let generate = || {
            command(
                &self.expressc,
                &[
                    &"generate",
                    ap203,
                    &"--out",
                    &outputs
                        .path()
                        .join(count.replace(count.get() + 1).to_string()),
                ],
            )
        };
        let [ours, peer] = side_by_side(
            SHORT_RUNS,
            [&generate, &|| command(&worker, &[&"espr", ap203])],
        )?;
        let ratio = format!("{:.1} times the time", ours.seconds / peer.seconds);
        row(
            "generate AP203, with rules, formatted",
            ours,
            format_args!("espr's tokens, no rules: {peer}"),
            ratio,
        );
        let check = |schema| command(&self.expressc, &[&"check", schema]);
        let [large, small] = side_by_side(RUNS, [&|| check(ap242), &|| check(ap203)])?;
        let ratio = large.seconds / small.seconds * ap203.metadata()?.len() as f64
            / ap242.metadata()?.len() as f64;
        row(
            "check AP242 edition 4",
            large,
            format_args!("AP203: {small}"),
            format_args!("{ratio:.2} times the time for each byte"),
        );
        Ok(())
    }
}

fn debug_builds() -> Result<()> {
    output(&mut bench_cargo("build --features ifc4x3,ruststep"))?;
    let rebuild = |name: &str| {
        output(&mut bench_cargo(&format!("clean -p {name}")))?;
        Ok(bench_cargo(&format!(
            "build --features ifc4x3,ruststep -p express-bench -p {name} --lib"
        )))
    };
    let [ours, peer] = side_by_side(3, [&|| rebuild("ifc4x3"), &|| rebuild("ruststep")])?;
    let ratios = format!(
        "{}, in {:.2} times the memory",
        faster(ours.seconds, peer.seconds),
        ours.mebibytes / peer.mebibytes
    );
    row(
        "debug build of the IFC4X3 crate",
        ours,
        format_args!("ruststep's AP203: {peer}"),
        ratios,
    );
    Ok(())
}
