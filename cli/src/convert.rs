//! `expressc convert`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use express_runtime::{AnyModel, Error};

use crate::{Outcome, models, terminal};

#[derive(clap::Args)]
pub struct ConvertOptions {
    #[command(flatten)]
    model: models::Input,
    /// The file to write: ifcXML for .ifcxml, zipped for .ifczip or .ifcxmlzip; it may be the model itself
    #[arg(value_name = "OUT")]
    out: PathBuf,
}

pub fn run(options: &ConvertOptions) -> Result<Outcome> {
    let model = options.model.open()?;
    write(&model, &options.out)?;
    Ok(models::outcome(&model))
}

/// Saves a model, or writes it to standard output for `-`.
pub fn write(model: &AnyModel, out: &Path) -> Result<()> {
    let written = if terminal::is_dash(out) {
        model.write(std::io::stdout().lock())
    } else {
        model
            .save_with_warnings(out)
            .map(|warnings| warnings.iter().for_each(terminal::say))
    };
    match written {
        Err(Error::Io { source, .. }) => {
            terminal::unless_closed(Err(source)).map_err(anyhow::Error::from)
        }
        other => other.map_err(anyhow::Error::from),
    }
    .with_context(|| format!("cannot write {}", out.display()))
}
