//! Random schemas, edits and models, and the properties that hold for all of them.

mod dice;
mod edits;
mod migration;
mod models;
mod outline;
mod programs;
mod reasons;
mod revisions;
mod routes;
mod rules;
mod schemas;
mod xml;

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Reader, Schema};

/// `None` if the schema has a mistake, as one that was edited at random often has.
fn load(text: &str) -> Option<&'static Schema> {
    let loaded = Interpreter::new().load(&[Source::new("s.exp", text)]);
    Some(loaded.ok()?.schema)
}

fn file(instances: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2020-01-01T00:00:00',(''),(''),'','','');\n\
         FILE_SCHEMA(('S'));\nENDSEC;\nDATA;\n{instances}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read(schema: &'static Schema, instances: &str) -> AnyModel {
    Reader::assuming(schema).parse(file(instances)).unwrap()
}

/// The model as a file of Part 21.
fn text(model: &AnyModel) -> String {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}
