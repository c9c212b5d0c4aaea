//! `expressc validate`.

mod files;
mod queue;
mod summary;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use express_runtime::report::Report;
use express_runtime::{Kind, Validation};

use crate::Outcome;
use crate::models::{Opener, ReadOptions};
use crate::terminal::{self, Format, Progress};
use queue::Ticket;
use summary::Row;

#[derive(clap::Args)]
pub struct ValidateOptions {
    /// The models (.ifc, .ifcxml, .ifczip, .stp or any other Part 21 files), or folders of them
    #[arg(value_name = "MODEL", required = true)]
    models: Vec<PathBuf>,
    /// How to print the findings; JSON is one line a file, and always has them all
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: ReadOptions,
    /// Show every finding, not only the first three of each rule
    #[arg(long)]
    all: bool,
    /// Fail on a warning too
    #[arg(long)]
    strict: bool,
    /// Run only this kind (where), rule (IfcWall.CorrectPredefinedType) or declarer of rules (IfcWall)
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out this kind, rule or declarer; `errata` leaves out what a defect of the schema causes
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    skip: Vec<String>,
}

/// A misspelt pattern would hide every finding, or none, in silence.
fn check_patterns(options: &ValidateOptions, opener: &Opener) -> Result<()> {
    let schemas = opener.catalogue.schemas();
    for pattern in options.only.iter().chain(&options.skip) {
        if !schemas
            .iter()
            .any(|schema| Validation::is_known_pattern(schema, pattern))
        {
            let kinds: Vec<&str> = Kind::ALL.iter().map(|kind| kind.name()).collect();
            bail!(
                "invalid value '{}': it is no rule, no entity or type that declares one, and none of the kinds {}, errata",
                pattern.escape_debug(),
                kinds.join(", ")
            );
        }
    }
    Ok(())
}

pub fn run(options: &ValidateOptions) -> Result<Outcome> {
    let opener = Opener::new(&options.reading)?;
    if opener.knows_all_schemas() {
        check_patterns(options, &opener)?;
    }

    let files = files::named_by(&options.models)?;
    let sizes = files.iter().map(|path| files::size_of_text(path)).collect();
    let rows = queue::run(sizes, |position, ticket| {
        let path = &files[position];
        validate(options, &opener, path, files.len() > 1, ticket).unwrap_or_else(|error| {
            terminal::complain("error", &error);
            Row::unread(&path.to_string_lossy())
        })
    });
    if rows.len() > 1 && options.format == Format::Text {
        terminal::print(summary::table(&rows))?;
        terminal::print(summary::last_line(&rows, options.strict))?;
    }
    check_patterns(options, &opener)?;
    Ok(rows
        .iter()
        .map(|row| row.outcome)
        .max()
        .unwrap_or(Outcome::Clean))
}

/// Whatever the outcome, it is the file's turn to print when this returns.
fn validate(
    options: &ValidateOptions,
    opener: &Opener,
    path: &Path,
    is_one_of_many: bool,
    ticket: &Ticket<'_>,
) -> Result<Row> {
    let name = path.to_string_lossy();
    let progress = Progress::new(&name);
    let model = match opener.open(path) {
        Ok(model) => model,
        Err(unread) => {
            ticket.wait_for_turn();
            if options.format == Format::Json {
                terminal::print(Report::json_of_unread(&name, &unread.error))?;
            }
            return Err(unread.explained);
        }
    };
    let validation = options
        .only
        .iter()
        .fold(Validation::new().with_checked_patterns(), Validation::only);
    let validation = options.skip.iter().fold(validation, Validation::skip);
    let show_progress = |done, total| {
        if ticket.has_turn() {
            progress.update(done, total);
        }
    };
    let findings = validation.on_progress(&show_progress).run(&model);
    drop(progress);

    ticket.wait_for_turn();
    let schema_file = opener.catalogue.file_of(model.schema());
    let report = Report::new(&name, &model, &findings)
        .schema_file(schema_file.as_deref())
        .show_all(options.all)
        .colour(terminal::has_colour());
    match options.format {
        Format::Json => terminal::print(report.json())?,
        Format::Text if is_one_of_many => terminal::print(format_args!("{report}\n"))?,
        Format::Text => terminal::print(report)?,
    }
    let outcome = Outcome::of(report.has_errors() || options.strict && !findings.is_empty());
    Ok(Row::new(&name, &model, &findings, outcome))
}
