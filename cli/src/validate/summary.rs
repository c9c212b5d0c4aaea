//! What `validate` prints after several files: a table, and a last line.

use express_runtime::report::Printable;
use express_runtime::{AnyModel, Finding, Severity};

use crate::Outcome;

const HEADINGS: [&str; 5] = ["file", "schema", "instances", "errors", "warnings"];
/// The columns before this one are text, and the rest are numbers.
const FIRST_NUMBER: usize = 2;

pub struct Row {
    cells: [String; 5],
    pub outcome: Outcome,
}

impl Row {
    pub fn new(file: &str, model: &AnyModel, findings: &[Finding], outcome: Outcome) -> Self {
        let errors = findings
            .iter()
            .filter(|finding| finding.severity == Severity::Error)
            .count();
        let cells = [
            Printable(file).to_string(),
            model.schema().name().to_owned(),
            model.len().to_string(),
            errors.to_string(),
            (findings.len() - errors).to_string(),
        ];
        Self { cells, outcome }
    }

    pub fn unread(file: &str) -> Self {
        Self {
            cells: [&Printable(file).to_string(), "not read", "-", "-", "-"].map(str::to_owned),
            outcome: Outcome::PartlyFailed,
        }
    }
}

pub fn table(rows: &[Row]) -> String {
    let headings = HEADINGS.map(str::to_owned);
    let lines = || {
        [&headings]
            .into_iter()
            .chain(rows.iter().map(|row| &row.cells))
    };
    let widths: [usize; 5] = std::array::from_fn(|column| {
        lines()
            .map(|cells| cells[column].chars().count())
            .max()
            .unwrap_or(0)
    });

    let mut text = String::new();
    for cells in lines() {
        let padded = cells
            .iter()
            .zip(widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.chars().count());
                if column < FIRST_NUMBER {
                    format!("{cell}{padding}")
                } else {
                    padding + cell
                }
            });
        text += &padded.collect::<Vec<_>>().join("  ");
        text.push('\n');
    }
    text
}

pub fn last_line(rows: &[Row], is_strict: bool) -> String {
    let count = |wanted| rows.iter().filter(|row| row.outcome == wanted).count();
    let clean = count(Outcome::Clean);
    let faulty = count(Outcome::InputHasErrors);
    let unread = count(Outcome::PartlyFailed);
    let faults = if is_strict { "findings" } else { "errors" };
    format!(
        "{} files: {clean} without {faults}, {faulty} with {faults}, {unread} not read",
        rows.len()
    )
}
