//! `expressc diff`: lists the changes between two revisions of a schema.
//!
//! `cargo xtask diff` is the same command, and cannot depend on `expressc`, which needs `generated/`.
//! This crate is no part of the stable interface.
#![doc(hidden)]

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use express_codegen::{Breaks, ChangeLog, Snapshot, Source};

#[derive(clap::Args)]
pub struct DiffOptions {
    /// The earlier revision: an .exp file or a snapshot
    old: PathBuf,
    /// The later revision
    new: PathBuf,
    /// Only this entity's changes, the inherited ones included
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// How to print the changes
    #[arg(long, default_value = "text")]
    format: Format,
    /// Exit with 1 if there is any change, or one that breaks data or the API
    #[arg(long)]
    fail_on: Option<FailOn>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
    /// A first table for `migrate`, with the renamings
    Table,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FailOn {
    Any,
    Data,
    Api,
}

fn read(path: &Path) -> Result<Snapshot> {
    let source = Source::from_argument(path)?;
    Ok(Snapshot::from_source(&source)?)
}

/// The change log, and whether `--fail-on` matches it.
pub fn compare(options: &DiffOptions) -> Result<(String, bool)> {
    let old = read(&options.old)?;
    let new = read(&options.new)?;
    let log = match &options.entity {
        Some(entity) => ChangeLog::of_entity(&old, &new, entity)?,
        None => ChangeLog::between(&old, &new),
    };

    let text = match options.format {
        Format::Text => log.to_string(),
        Format::Json => serde_json::to_string(&log)?,
        Format::Markdown => log.markdown().trim_end().to_owned(),
        Format::Table if options.entity.is_some() => {
            bail!("a table is for the whole schema; leave out --entity")
        }
        Format::Table => ChangeLog::first_table(&old, &new).trim_end().to_owned(),
    };
    let fails = match options.fail_on {
        None => false,
        Some(FailOn::Any) => !log.changes.is_empty(),
        Some(FailOn::Data) => log.breaks(Breaks::Data),
        Some(FailOn::Api) => log.breaks(Breaks::Api),
    };
    Ok((text, fails))
}
