//! `expressc generate`.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use express_codegen::{Bindings, Generator, Runtime};

use crate::{Outcome, schemas, terminal};

#[derive(clap::Args)]
pub struct GenerateOptions {
    /// The schema's files, compiled together into one crate
    #[arg(value_name = "SCHEMA.exp", required = true)]
    schemas: Vec<PathBuf>,
    /// The crate's folder; files there that were not generated are never touched
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The crate's name [default: the schema's, in lower case]
    #[arg(long, value_name = "CRATE")]
    name: Option<String>,
    /// Where the crate finds express-runtime [default: the sources that this program was built from]
    #[arg(long, value_name = "PATH|GIT-URL")]
    runtime: Option<String>,
    /// Native functions, methods and errata: a TOML file, `ifc` for an extension of IFC, or `step`; may be repeated
    #[arg(long, value_name = "FILE|ifc|step")]
    bindings: Vec<PathBuf>,
}

pub fn run(options: &GenerateOptions) -> Result<Outcome> {
    let runtime = runtime(options.runtime.as_deref())?;
    let bindings = bindings(&options.bindings)?;
    let checked = schemas::check(&options.schemas)?;
    if checked.schema.is_some() {
        checked.diagnostics.iter().for_each(terminal::say);
    }
    let Some(schema) = schemas::accept(checked) else {
        return Ok(Outcome::InputHasErrors);
    };
    // The process ends soon, which frees it faster.
    let schema = ManuallyDrop::new(schema);
    let generated = Generator::new(&schema)
        .bindings(bindings)
        .package(options.name.as_deref(), &runtime)?;
    generated
        .summary()
        .warnings
        .iter()
        .for_each(|warning| terminal::complain("warning", warning));
    let plan = generated.plan(&options.out)?;
    plan.apply()?;
    let (writes, removals) = (plan.writes().len(), plan.removals().len());
    terminal::print(format_args!(
        "{}: {}: wrote {writes} files, removed {removals}",
        options.out.display(),
        generated.summary()
    ))?;
    Ok(Outcome::Clean)
}

/// The bindings that the `--bindings` flags name.
pub fn bindings(arguments: &[PathBuf]) -> Result<Bindings> {
    let mut bindings = Bindings::default();
    for path in arguments {
        let more = match path.to_str() {
            Some("ifc") => Bindings::parse(express_runtime::ifc::BINDINGS),
            Some("step") => Bindings::parse(express_runtime::step::BINDINGS),
            _ => Bindings::read(path),
        };
        bindings = bindings.merge(more?);
    }
    Ok(bindings)
}

fn runtime(given: Option<&str>) -> Result<Runtime> {
    if let Some(url) = given.filter(|given| given.contains("://")) {
        return Ok(Runtime::Git(url.to_owned()));
    }
    // Beside our own sources: in a checkout, or unpacked from a package.
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let places = match given {
        Some(path) => [PathBuf::from(path), Path::new(path).join("runtime")],
        None => [
            beside.join("runtime"),
            beside.join(concat!("express-runtime-", env!("CARGO_PKG_VERSION"))),
        ],
    };
    let is_runtime = |folder: &&PathBuf| {
        std::fs::read_to_string(folder.join("Cargo.toml"))
            .is_ok_and(|text| text.contains("name = \"express-runtime\""))
    };
    let advice = "pass --runtime with the `runtime` folder of a checkout of this project, or with its git URL (scheme://...)";
    match (places.iter().find(is_runtime), given) {
        (Some(folder), _) => Ok(Runtime::Path(folder.canonicalize()?)),
        (None, Some(path)) => bail!("{path} does not hold express-runtime: {advice}"),
        (None, None) => bail!("the sources that this program was built from are gone: {advice}"),
    }
}
