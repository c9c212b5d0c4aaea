//! The JSON report. It is written by hand so that generated crates need no serialiser.

use std::fmt::{self, Display, Formatter};

use super::{Report, is_unsafe};
use crate::Finding;

/// The description, after the column if there is one: the report has no key for that.
pub(crate) fn message(finding: &Finding) -> String {
    match finding.column {
        Some(column) => format!("column {column}: {}", finding.description()),
        None => finding.description(),
    }
}

fn string(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("\"")?;
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| c == '"' || c == '\\' || is_unsafe(c)) {
            f.write_str(&text[written..at])?;
            if is_unsafe(c) { write!(f, "\\u{:04x}", u32::from(c)) } else { write!(f, "\\{c}") }?;
            written = at + c.len_utf8();
        }
        write!(f, "{}\"", &text[written..])
    })
}

fn nullable(value: Option<impl Display>) -> impl Display {
    fmt::from_fn(move |f| match &value {
        Some(value) => value.fmt(f),
        None => f.write_str("null"),
    })
}

pub(super) fn write(f: &mut Formatter<'_>, report: &Report<'_>) -> fmt::Result {
    let (file, schema) = (string(report.file), string(report.model.schema.name()));
    write!(f, r#"{{"file":{file},"schema":{schema},"instances":{},"findings":["#, report.model.len())?;
    for (position, finding) in report.findings.iter().enumerate() {
        write!(
            f,
            r#"{}{{"severity":"{}","kind":"{}","rule":{},"instance":{},"entity":{},"attribute":{},"line":{},"message":{}}}"#,
            if position > 0 { "," } else { "" },
            finding.severity,
            finding.kind,
            nullable(finding.rule.as_deref().map(string)),
            nullable(finding.instance),
            nullable(finding.entity.as_deref().map(string)),
            nullable(finding.attribute.map(string)),
            nullable(finding.line),
            string(&message(finding)),
        )?;
    }
    f.write_str("]}")
}
