//! Checks the three entries that every header must have.

use super::{Finding, Kind, Severity};
use crate::model::Statement;
use crate::words::miscounted;
use crate::{AnyModel, Field};

/// Each entry's attributes, and whether each is a list of strings rather than a string.
const ENTRIES: [(&str, &[(&str, bool)]); 3] = [
    ("FILE_DESCRIPTION", &[("description", true), ("implementation_level", false)]),
    (
        "FILE_NAME",
        &[
            ("name", false),
            ("time_stamp", false),
            ("author", true),
            ("organization", true),
            ("preprocessor_version", false),
            ("originating_system", false),
            ("authorization", false),
        ],
    ),
    ("FILE_SCHEMA", &[("schema_identifiers", true)]),
];

pub(super) fn check(model: &AnyModel) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut report = |severity, line, attribute, message: String| {
        findings.push(Finding { severity, line, attribute, ..Finding::new(Kind::Header, message) });
    };
    for (entry, attributes) in ENTRIES {
        let Some((line, values)) = model.header_entry(entry) else {
            // Reading has reported an entry that it skipped.
            let is_skipped =
                |it: &Statement| matches!(it, Statement::Unread(text) if text.starts_with(entry.as_bytes()));
            if !model.surroundings.header.iter().any(is_skipped) {
                report(Severity::Error, None, None, format!("the header lacks {entry}"));
            }
            continue;
        };
        if values.len() != attributes.len() {
            report(Severity::Error, line, None, miscounted(entry, attributes.len(), values.len()));
            continue;
        }
        for (&(name, is_list), value) in attributes.iter().zip(values) {
            let is_text = |value| matches!(value, Field::Text(_));
            let fits = match value {
                Field::List(list) => is_list && !list.is_empty() && list.iter().all(is_text),
                single => !is_list && is_text(single),
            };
            if !fits {
                // Widely used writers leave the author out in this way, and nothing is lost by it.
                let is_blank = is_list
                    && entry != "FILE_SCHEMA"
                    && matches!(value, Field::List(list) if list.is_empty());
                let severity = if is_blank { Severity::Warning } else { Severity::Error };
                let wanted = if is_list { "a list of one string or more" } else { "a string" };
                report(
                    severity,
                    line,
                    Some(name),
                    format!("{entry}'s {name} should be {wanted}, but is {}", value.brief()),
                );
            }
        }
    }
    let required = model.surroundings.header.iter().filter_map(|statement| match statement {
        Statement::Keyword { keyword, line, .. } => {
            Some((ENTRIES.iter().position(|(entry, _)| entry == keyword)?, *line))
        }
        Statement::Unread(_) => None,
    });
    if let Some(pair) = required.collect::<Vec<_>>().windows(2).find(|pair| pair[0].0 >= pair[1].0) {
        let message =
            "the header should have FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA once each, in that order";
        report(Severity::Error, pair[1].1, None, message.to_owned());
    }
    findings.extend(other_schema(model));
    findings
}

fn other_schema(model: &AnyModel) -> Option<Finding> {
    let named = model.header().schemas;
    let first = named.first().filter(|_| !named.iter().any(|name| model.schema.is_called(name)))?;
    let message = format!(
        "FILE_SCHEMA names {}; the file was read as {}",
        Field::Text(first).brief(),
        model.schema.name()
    );
    let line = model.header_entry("FILE_SCHEMA")?.0;
    Some(Finding { severity: Severity::Warning, line, ..Finding::new(Kind::Header, message) })
}
