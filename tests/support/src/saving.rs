//! Reading what was saved gives the same values.

use express_runtime::{AnyModel, Reader, Severity};

use crate::bytes;

fn values(model: &AnyModel) -> Vec<String> {
    model
        .instances()
        .map(|instance| instance.to_string())
        .collect()
}

/// Whether every statement was read, and stood in its place. A token that means nothing spoils none.
pub fn is_read_whole(model: &AnyModel) -> bool {
    let is_about_token = |message: &str| {
        ["which means nothing", "out of range"]
            .iter()
            .any(|end| message.ends_with(end))
    };
    let findings = model.read_findings();
    findings
        .iter()
        .all(|finding| finding.severity == Severity::Warning || is_about_token(&finding.message))
}

pub fn assert_saving_keeps_values(model: &AnyModel, reader: &Reader) {
    let first = bytes(model);
    let shown = String::from_utf8_lossy(&first);
    let again = reader
        .parse(&first)
        .unwrap_or_else(|error| panic!("{error}:\n{shown}"));
    assert_eq!(values(&again), values(model), "{shown}");
    assert_eq!(again.header(), model.header(), "{shown}");
}

/// Saving twice gives the same bytes, those that could not be decoded included.
pub fn assert_saving_is_stable(model: &AnyModel, reader: &Reader) {
    let first = bytes(model);
    let second = bytes(&reader.parse(&first).unwrap());
    assert_eq!(
        second.escape_ascii().to_string(),
        first.escape_ascii().to_string()
    );
}
