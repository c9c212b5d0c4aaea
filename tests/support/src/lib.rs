//! Small models from the text of their instances, and short forms of what they give.

pub mod facts;
pub mod migration;
pub mod saving;

use std::path::{Path, PathBuf};

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Finding, Schema};

/// The schema `s`, with these declarations.
pub fn schema(declarations: &str) -> &'static Schema {
    let source = Source::new("s.exp", &format!("SCHEMA s; {declarations} END_SCHEMA;"));
    Interpreter::new().load(&[source]).unwrap().schema
}

/// The first instance is on line 8.
pub fn file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// `#1 where Entity.Rule`, or `#1 attribute: message` for a finding that has no rule.
pub fn brief(finding: &Finding) -> String {
    let instance = finding
        .instance
        .map(|number| format!("#{number} "))
        .unwrap_or_default();
    match &finding.rule {
        Some(rule) => format!("{instance}{} {rule}", finding.kind),
        None => format!("{instance}{}: {}", finding.kind, finding.message),
    }
}

pub fn findings(model: &AnyModel) -> Vec<String> {
    model.validate().iter().map(brief).collect()
}

pub fn bytes(model: &AnyModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    bytes
}

pub fn text(model: &AnyModel) -> String {
    String::from_utf8(bytes(model)).unwrap()
}

pub fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

/// A file of `tests/faults`.
pub fn fault_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../faults")
        .join(name)
}

/// The instances, on one line.
pub fn data(model: &AnyModel) -> String {
    Vec::from_iter(model.instances().map(|instance| instance.to_string())).join(" ")
}
