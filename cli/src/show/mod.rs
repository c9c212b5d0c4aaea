//! `expressc show`.

mod json;
mod text;

use anyhow::Result;
use express_runtime::Validation;

use crate::terminal::{self, Format};
use crate::{Outcome, models};

#[derive(clap::Args)]
pub struct ShowOptions {
    #[command(flatten)]
    model: models::Input,
    /// The instance's number, with or without #, or its GlobalId or other UNIQUE key
    #[arg(value_name = "ID")]
    id: String,
    /// How to print it
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(options: &ShowOptions) -> Result<Outcome> {
    let model = options.model.open()?;
    let instance = models::instance(&model, &options.id)?;

    // An instance's verdicts are those of its entities. Its types' rules, UNIQUE and the rest show as findings.
    let mut findings = Validation::new().skip("global").run(&model);
    findings.retain(|finding| finding.instance == Some(instance.number()));
    terminal::print(match options.format {
        Format::Text => text::of(instance, &findings),
        Format::Json => json::of(instance, &findings)?,
    })?;
    Ok(models::outcome(&model))
}
