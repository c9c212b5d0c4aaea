//! `expressc diagram`: draws entities in EXPRESS-G.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use express_codegen::Diagram;

use crate::{Outcome, schemas, terminal};

#[derive(clap::Args)]
pub struct DiagramOptions {
    /// The schema
    #[arg(value_name = "SCHEMA.exp")]
    schema: PathBuf,
    /// The entities to draw, with their supertypes and their attributes' types
    #[arg(value_name = "ENTITY", required = true)]
    entities: Vec<String>,
    /// The picture to write
    #[arg(long, value_name = "FILE.svg|FILE.dot")]
    out: PathBuf,
    /// A further file of the schema; may be repeated
    #[arg(long, value_name = "SCHEMA.exp")]
    with: Vec<PathBuf>,
}

enum Format {
    Dot,
    Svg,
}

impl Format {
    /// The format that a file's name asks for. Standard output gets SVG.
    fn of(out: &Path) -> Result<Self> {
        let extension = out.extension().unwrap_or_default();
        match extension.to_string_lossy().to_lowercase().as_str() {
            "dot" | "gv" => Ok(Self::Dot),
            "svg" => Ok(Self::Svg),
            _ if terminal::is_dash(out) => Ok(Self::Svg),
            _ => bail!(
                "cannot write {}: the name should end in .svg or .dot",
                out.display()
            ),
        }
    }
}

pub fn run(options: &DiagramOptions) -> Result<Outcome> {
    let format = Format::of(&options.out)?;

    let mut files = vec![options.schema.clone()];
    files.extend_from_slice(&options.with);
    let Some(schema) = schemas::accept(schemas::check(&files)?) else {
        return Ok(Outcome::InputHasErrors);
    };

    let diagram = Diagram::new(&schema, &options.entities)?;
    let text = match format {
        Format::Dot => diagram.dot(),
        Format::Svg => diagram.svg(),
    };
    terminal::write_file(&options.out, &text)?;
    Ok(Outcome::Clean)
}
