//! Reads the tests' models by a small schema that stands in for IFC.

use std::sync::LazyLock;

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Error, Reader, Schema};
pub use express_test_support::{bytes, contains, fault_path, file, findings, text};

fn stand_in(name: &str) -> &'static Schema {
    let text = include_str!("stand_in.exp").replace("SCHEMA stand_in", &format!("SCHEMA {name}"));
    let loaded = Interpreter::new().load(&[Source::new("stand_in.exp", &text)]);
    loaded.unwrap().schema
}

pub static IFC2X3: LazyLock<&Schema> = LazyLock::new(|| stand_in("IFC2X3"));
pub static IFC4: LazyLock<&Schema> = LazyLock::new(|| stand_in("IFC4"));
pub static IFC4X3: LazyLock<&Schema> = LazyLock::new(|| stand_in("IFC4X3_ADD2"));

pub fn ifc_reader() -> Reader {
    Reader::new(&[*IFC2X3, *IFC4, *IFC4X3])
}

pub fn parse(bytes: impl AsRef<[u8]>) -> Result<AnyModel, Error> {
    ifc_reader().parse(bytes)
}

pub fn open_fault(name: &str) -> AnyModel {
    ifc_reader().open(fault_path(name)).unwrap()
}

/// A model from the text of its instances.
pub fn lenient(data: &str) -> AnyModel {
    parse(file("IFC4X3_ADD2", data)).unwrap()
}

/// The same, for a text that has no faults.
pub fn model(data: &str) -> AnyModel {
    let model = lenient(data);
    assert_eq!(model.read_findings(), []);
    model
}
