//! The JSON report. It is written by hand because a JSON library would slow every user's build.

use std::fmt::{self, Display, Formatter};

use crate::finding::Finding;
use crate::words::is_unsafe;

enum Item<'a> {
    Text(Option<&'a str>),
    Number(Option<u64>),
    Numbers(&'a [u64]),
}

/// The description, after the column if there is one: the report has no key for that.
fn message(finding: &Finding) -> String {
    match finding.column {
        Some(column) => format!("column {column}: {}", finding.description()),
        None => finding.description(),
    }
}

fn entries<'a>(finding: &'a Finding, message: &'a str) -> Vec<(&'static str, Item<'a>)> {
    let mut entries = vec![
        ("severity", Item::Text(Some(finding.severity.name()))),
        ("kind", Item::Text(Some(finding.kind.name()))),
        ("rule", Item::Text(finding.rule.as_deref())),
        ("instance", Item::Number(finding.instance)),
        ("entity", Item::Text(finding.entity.as_deref())),
        ("attribute", Item::Text(finding.attribute)),
        ("line", Item::Number(finding.line.map(|line| line as u64))),
        ("message", Item::Text(Some(message))),
        ("reason", Item::Text(finding.reason.as_deref())),
        ("related", Item::Numbers(&finding.related)),
        (
            "related_count",
            Item::Number(Some(finding.related_count as u64)),
        ),
    ];
    entries.extend(
        finding
            .declared_in
            .map(|schema| ("declared_in", Item::Text(Some(schema)))),
    );
    entries
}

pub(crate) fn string(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("\"")?;
        let mut written = 0;
        for (at, character) in text.char_indices() {
            let needs_escape = matches!(character, '"' | '\\') || is_unsafe(character);
            if !needs_escape {
                continue;
            }
            f.write_str(&text[written..at])?;
            if is_unsafe(character) {
                write!(f, "\\u{:04x}", u32::from(character))?;
            } else {
                write!(f, "\\{character}")?;
            }
            written = at + character.len_utf8();
        }
        write!(f, "{}\"", &text[written..])
    })
}

/// What a line says of its file. One that could not be read has no schema.
pub(super) struct Subject<'a> {
    pub file: &'a str,
    pub schema: Option<&'a str>,
    pub schema_file: Option<&'a str>,
    pub instances: usize,
}

impl Display for Item<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(Some(text)) => string(text).fmt(f),
            Self::Number(Some(number)) => number.fmt(f),
            Self::Numbers(numbers) => {
                f.write_str("[")?;
                for (position, number) in numbers.iter().enumerate() {
                    f.write_str(if position == 0 { "" } else { "," })?;
                    number.fmt(f)?;
                }
                f.write_str("]")
            }
            _ => f.write_str("null"),
        }
    }
}

pub(super) fn write(
    f: &mut Formatter<'_>,
    subject: &Subject<'_>,
    findings: &[Finding],
) -> fmt::Result {
    let file = string(subject.file);
    let schema = Item::Text(subject.schema);
    let instances = subject.instances;
    write!(f, r#"{{"file":{file},"schema":{schema},"#)?;
    if let Some(path) = subject.schema_file {
        write!(f, r#""schema_file":{},"#, string(path))?;
    }
    write!(f, r#""instances":{instances},"findings":["#)?;
    for (position, finding) in findings.iter().enumerate() {
        if position > 0 {
            f.write_str(",")?;
        }
        write_finding(f, finding)?;
    }
    f.write_str("]}")
}

fn write_finding(f: &mut Formatter<'_>, finding: &Finding) -> fmt::Result {
    for (position, (key, value)) in entries(finding, &message(finding)).iter().enumerate() {
        f.write_str(if position == 0 { "{\"" } else { ",\"" })?;
        f.write_str(key)?;
        f.write_str("\":")?;
        value.fmt(f)?;
    }
    f.write_str("}")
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
                Item::Text(text) => object.serialize_field(key, &text)?,
                Item::Number(number) => object.serialize_field(key, &number)?,
                Item::Numbers(numbers) => object.serialize_field(key, numbers)?,
            }
        }
        object.end()
    }
}
