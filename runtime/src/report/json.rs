//! The JSON report. It is written by hand so that generated crates need no serialiser.

use std::fmt::{self, Display, Formatter};

use super::Report;
use crate::Finding;
use crate::words::is_unsafe;

enum Scalar<'a> {
    Text(Option<&'a str>),
    Number(Option<u64>),
}

/// The description, after the column if there is one: the report has no key for that.
fn message(finding: &Finding) -> String {
    match finding.column {
        Some(column) => format!("column {column}: {}", finding.description()),
        None => finding.description(),
    }
}

fn entries<'a>(finding: &'a Finding, message: &'a str) -> [(&'static str, Scalar<'a>); 8] {
    [
        ("severity", Scalar::Text(Some(finding.severity.name()))),
        ("kind", Scalar::Text(Some(finding.kind.name()))),
        ("rule", Scalar::Text(finding.rule.as_deref())),
        ("instance", Scalar::Number(finding.instance)),
        ("entity", Scalar::Text(finding.entity.as_deref())),
        ("attribute", Scalar::Text(finding.attribute)),
        ("line", Scalar::Number(finding.line.map(|line| line as u64))),
        ("message", Scalar::Text(Some(message))),
    ]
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

pub(super) fn write(f: &mut Formatter<'_>, report: &Report<'_>) -> fmt::Result {
    let (file, schema) = (string(report.file), string(report.model.schema.name()));
    write!(f, r#"{{"file":{file},"schema":{schema},"instances":{},"findings":["#, report.model.len())?;
    for (position, finding) in report.findings.iter().enumerate() {
        let mut separator = if position > 0 { ",{\"" } else { "{\"" };
        for (key, value) in entries(finding, &message(finding)) {
            [std::mem::replace(&mut separator, ",\""), key, "\":"]
                .iter()
                .try_for_each(|part| f.write_str(part))?;
            match value {
                Scalar::Text(Some(text)) => string(text).fmt(f),
                Scalar::Number(Some(number)) => write!(f, "{number}"),
                _ => f.write_str("null"),
            }?;
        }
        f.write_str("}")?;
    }
    f.write_str("]}")
}

/// The same object as in a JSON report.
#[cfg(feature = "serde")]
impl serde::Serialize for Finding {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let message = message(self);
        let entries = entries(self, &message);
        let mut object = serializer.serialize_struct("Finding", entries.len())?;
        for (key, value) in entries {
            match value {
                Scalar::Text(text) => object.serialize_field(key, &text),
                Scalar::Number(number) => object.serialize_field(key, &number),
            }?;
        }
        object.end()
    }
}
