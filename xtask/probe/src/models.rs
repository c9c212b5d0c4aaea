//! Opens the shared models, each with its own schema.

use std::path::Path;

use anyhow::Result;
use express_interpreter::{Interpreter, Source};
use express_runtime::geometry::reading::Family;
use express_runtime::{AnyModel, Reader, Schema, ifc, step};

/// From the oldest release to the newest.
pub static BUILT_IN: [&Schema; 3] = [&ifc2x3::SCHEMA, &ifc4::SCHEMA, &ifc4x3::SCHEMA];

pub const STEP_SCHEMAS: [&str; 4] = [
    "schemas/step/AP203.exp",
    "step/schemas/AP203E2.exp",
    "schemas/step/AP214E3.exp",
    "schemas/step/AP242E4.exp",
];
const IFC_REVISIONS: [&str; 2] = [
    "schemas/ifc-revisions/IFC4x1.exp",
    "schemas/ifc-revisions/IFC4x3_RC1.exp",
];

pub fn built_in() -> Reader {
    Reader::new(&BUILT_IN)
}

pub fn load(shared: &Path, file: &str) -> Result<&'static Schema> {
    let source = Source::from_bytes(file, &std::fs::read(shared.join(file))?);
    Ok(Interpreter::new().load(&[source])?.schema)
}

pub fn reader(shared: &Path) -> Result<Reader> {
    let mut schemas = Vec::new();
    for file in STEP_SCHEMAS.into_iter().chain(IFC_REVISIONS) {
        schemas.push(load(shared, file)?);
    }
    schemas.extend(BUILT_IN);
    Ok(Reader::new(&schemas))
}

pub fn family(model: &AnyModel) -> &'static Family {
    if ifc::reading::FAMILY.is_of(model.schema()) {
        &ifc::reading::FAMILY
    } else {
        &step::reading::FAMILY
    }
}
