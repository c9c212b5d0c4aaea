//! A file's findings, as text for a person or as a line of JSON.

pub(crate) mod json;
mod text;

use std::fmt;

use crate::error::Error;
use crate::finding::{Finding, Kind, Severity};
use crate::store::AnyModel;
pub use crate::words::Printable;

/// How many errors of a group the text shows, unless all are asked for.
const SHOWN_PER_GROUP: usize = 3;

/// The findings of one file.
///
/// ```
/// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
/// let findings = model.validate();
/// let report = express_runtime::report::Report::new("pavilion.ifc", &model, &findings);
/// assert!(report.to_string().starts_with("error[where]: IfcWall.CorrectPredefinedType"));
/// # Ok::<(), ifc4x3::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Report<'a> {
    file: &'a str,
    model: &'a AnyModel,
    findings: &'a [Finding],
    schema_file: Option<&'a str>,
    shown_per_group: usize,
    colour: bool,
}

impl<'a> Report<'a> {
    /// A report that displays as text: grouped by rule, the first three of each group, and a summary.
    pub fn new(file: &'a str, model: &'a AnyModel, findings: &'a [Finding]) -> Self {
        Self {
            file,
            model,
            findings,
            schema_file: None,
            shown_per_group: SHOWN_PER_GROUP,
            colour: false,
        }
    }

    /// Whether the text shows every finding.
    #[must_use]
    pub fn show_all(self, all: bool) -> Self {
        Self {
            shown_per_group: if all { usize::MAX } else { SHOWN_PER_GROUP },
            ..self
        }
    }

    /// Names the file that the schema was loaded from, if it is not a compiled one.
    #[doc(hidden)]
    #[must_use]
    pub fn schema_file(self, schema_file: Option<&'a str>) -> Self {
        Self {
            schema_file,
            ..self
        }
    }

    /// Whether the text has ANSI colours.
    #[must_use]
    pub fn colour(self, colour: bool) -> Self {
        Self { colour, ..self }
    }

    /// The report as one line of JSON, with every finding.
    pub fn json(self) -> impl fmt::Display + 'a {
        let schema = Some(self.model.schema.name());
        let subject = json::Subject {
            file: self.file,
            schema,
            schema_file: self.schema_file,
            instances: self.model.len(),
        };
        fmt::from_fn(move |f| json::write(f, &subject, self.findings))
    }

    /// The line of JSON for a file that could not be read: no schema, and one error with the cause.
    #[doc(hidden)]
    pub fn json_of_unread(file: &'a str, error: &Error) -> impl fmt::Display + use<'a> {
        let finding = match error {
            Error::UnknownSchema { .. } => Finding::new(Kind::Header, error.to_string()),
            Error::Io { source, .. } => Finding::new(Kind::Syntax, source.to_string()),
            _ => Finding::new(Kind::Syntax, error.to_string()),
        };
        let subject = json::Subject {
            file,
            schema: None,
            schema_file: None,
            instances: 0,
        };
        fmt::from_fn(move |f| json::write(f, &subject, std::slice::from_ref(&finding)))
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings
            .iter()
            .any(|finding| finding.severity == Severity::Error)
    }
}
