//! `expressc migrate`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use anyhow::{Context, Result};
use express_runtime::Severity;
use express_runtime::migrate::{Migration, Report};

use crate::catalogue::Catalogue;
use crate::terminal::{self, Format};
use crate::{Outcome, convert, models};

#[derive(clap::Args)]
pub struct MigrateOptions {
    #[command(flatten)]
    model: models::Input,
    /// The file to write; its name says in which format, as for `convert`
    #[arg(value_name = "OUT")]
    out: PathBuf,
    /// The new schema: IFC2X3, IFC4, IFC4X3_ADD2, one in $EXPRESS_SCHEMA_DIR, or a schema file
    #[arg(long, value_name = "NAME|SCHEMA.exp")]
    to: PathBuf,
    /// A table of renamings and values, in TOML; IFC's are built in. May be repeated
    #[arg(long, value_name = "FILE")]
    table: Vec<PathBuf>,
    /// Write the model even if values are dropped or made up
    #[arg(long)]
    allow_loss: bool,
    /// Accept the losses of one entity or attribute, such as IfcDoorStyle.Sizeable. May be repeated
    #[arg(long, value_name = "PATTERN")]
    accept: Vec<String>,
    /// Write nothing if a rule fails that held in the source
    #[arg(long)]
    strict: bool,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn run(options: &MigrateOptions) -> Result<Outcome> {
    let mut migration = Migration::to(Catalogue::new().named(&options.to)?);
    for path in &options.table {
        let cannot_read = || format!("cannot read {}", path.display());
        let text = std::fs::read_to_string(path).with_context(cannot_read)?;
        migration = migration.table(&text).with_context(cannot_read)?;
    }
    for pattern in &options.accept {
        migration = migration.accept(pattern);
    }
    let old = ManuallyDrop::into_inner(options.model.open()?);
    let outcome = models::outcome(&old);
    let (new, report) = migration.run(old)?;
    let new = ManuallyDrop::new(new);

    let refusal = refusal(options, &report);
    if refusal.is_none() {
        convert::write(&new, &options.out)?;
    }
    let text = match options.format {
        Format::Text => report.to_string(),
        Format::Json => report.json().to_string(),
    };
    if terminal::is_dash(&options.out) {
        terminal::say(text);
    } else {
        terminal::print(text)?;
    }
    if let Some(refusal) = refusal {
        terminal::complain("error", &format_args!("nothing was written; {refusal}"));
        return Ok(Outcome::InputHasErrors);
    }
    Ok(outcome)
}

/// Why the result is not to be written.
fn refusal(options: &MigrateOptions, report: &Report) -> Option<&'static str> {
    if report.unaccepted_losses() > 0 && !options.allow_loss {
        return Some(
            "pass --allow-loss to accept these losses, or --accept PATTERN for those of one entity or attribute",
        );
    }
    let mut findings = report.new_findings.iter();
    let has_new_errors = findings.any(|finding| finding.severity == Severity::Error);
    (options.strict && has_new_errors)
        .then_some("the result has new errors, and --strict allows none")
}
