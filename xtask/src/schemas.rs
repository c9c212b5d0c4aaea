//! `cargo xtask schemas`: every schema checks, and its crate builds without a warning.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use express_codegen::{Bindings, Generator, Runtime, Source, Summary};

use crate::programs::{Tally, cargo, files_below, output};

#[derive(clap::Args)]
pub struct SchemasOptions {
    /// The folder of schemas; the files of a subfolder called `resources` are taken together
    dir: PathBuf,
    /// Build only the crates of these files, named without .exp; all are still checked and generated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    build: Vec<String>,
}

/// Where the generated crates go, and share their build.
fn workshop() -> PathBuf {
    crate::root().join("target/schemas")
}

/// `cargo` in a crate that [`generate`] made.
pub fn cargo_in(folder: &Path, arguments: &str) -> std::process::Command {
    let mut command = cargo(folder, arguments);
    command
        .env("CARGO_TARGET_DIR", workshop().join("build"))
        .env("CARGO_INCREMENTAL", "0");
    command
}

/// The `validate` example of the crate of a schema in `shared`. Its runtime is always optimised.
pub fn validator(shared: &Path, schema: &str, profile: &str) -> Result<PathBuf> {
    let file = shared.join(schema);
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let (folder, ..) = generate(&name, std::slice::from_ref(&file))?;
    eprintln!("building the {name} crate");
    let mut build = cargo_in(
        &folder,
        &format!("build --profile {profile} --example validate"),
    );
    build.args([
        "--config",
        "profile.dev.debug=false",
        "--config",
        "profile.dev.package.express-runtime.opt-level=2",
    ]);
    // Every crate's example has the same name, and the next build would replace it.
    let kept = workshop().join(format!("validate-{name}-{profile}"));
    std::fs::copy(crate::programs::build(&mut build, "validate")?, &kept)?;
    Ok(kept)
}

/// Compiles the files into a crate, with STEP's bindings if it is of STEP; gives its folder, what is in it, and the number of warnings.
pub fn generate(name: &str, files: &[PathBuf]) -> Result<(PathBuf, Summary, usize)> {
    let sources = files
        .iter()
        .map(|file| Source::read(file).with_context(|| file.display().to_string()));
    let checked = express_parser::check(&sources.collect::<Result<Vec<_>>>()?);
    let warnings = checked.diagnostics.len();
    let schema = checked
        .schema
        .ok_or(express_codegen::Error::Schema(checked.diagnostics))?;
    let is_step = schema.find("representation_item").is_some();
    let bindings = if is_step {
        Bindings::read(crate::root().join("runtime/src/step/bindings.toml"))?
    } else {
        Bindings::default()
    };
    let generated = Generator::new(&schema).bindings(bindings).package(
        Some(&name.to_lowercase()),
        &Runtime::Path(crate::root().join("runtime")),
    )?;
    let folder = workshop().join(name);
    generated.plan(&folder)?.apply()?;
    std::fs::copy(crate::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok((folder, generated.summary().clone(), warnings))
}

pub fn run(options: &SchemasOptions) -> Result<bool> {
    let is_resource = |file: &PathBuf| {
        file.parent()
            .is_some_and(|folder| folder.ends_with("resources"))
    };
    let (resources, singles): (Vec<_>, Vec<_>) = files_below(&options.dir, &["exp"])?
        .into_iter()
        .partition(is_resource);
    let named = |file: PathBuf| {
        (
            file.file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned(),
            vec![file],
        )
    };
    let mut sets: Vec<(String, Vec<PathBuf>)> = singles.into_iter().map(named).collect();
    sets.extend((!resources.is_empty()).then(|| ("resources".to_owned(), resources)));
    ensure!(!sets.is_empty(), "{} has no schemas", options.dir.display());
    let mut tally = Tally::default();
    for wanted in &options.build {
        tally.check(sets.iter().any(|(name, _)| name == wanted), || {
            format!("there is no schema {wanted}")
        });
    }
    for (name, files) in &sets {
        let outcome = generate(name, files).and_then(|(folder, summary, warnings)| {
            println!("{name}: {summary}; {warnings} warnings");
            if options.build.is_empty() || options.build.contains(name) {
                let start = Instant::now();
                output(&mut cargo_in(
                    &folder,
                    "clippy --lib --examples -- -D warnings",
                ))?;
                println!("  clippy passes, in {:.0?}", start.elapsed());
            }
            Ok(())
        });
        tally.check(outcome.is_ok(), || {
            format!("{name}: {:#}", outcome.as_ref().expect_err("it failed"))
        });
    }
    Ok(tally.passed())
}
