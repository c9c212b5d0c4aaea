//! `expressc xsd`.

use std::path::PathBuf;

use anyhow::Result;

use crate::{Outcome, generate, schemas, terminal};

#[derive(clap::Args)]
pub struct XsdOptions {
    /// The schema's files
    #[arg(value_name = "SCHEMA.exp", required = true)]
    schemas: Vec<PathBuf>,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The namespace, and what departs from the conventions: a TOML file, or `ifc` for IFC's layout; may be repeated
    #[arg(long, value_name = "FILE|ifc")]
    bindings: Vec<PathBuf>,
}

pub fn run(options: &XsdOptions) -> Result<Outcome> {
    let bindings = generate::bindings(&options.bindings)?;
    let Some(schema) = schemas::accept(schemas::check(&options.schemas)?) else {
        return Ok(Outcome::InputHasErrors);
    };
    terminal::write_file(&options.out, &express_codegen::xsd(&schema, &bindings)?)?;
    Ok(Outcome::Clean)
}
