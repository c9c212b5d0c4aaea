//! Small models from the text of their instances.

use express_runtime::{AnyModel, Identifier, Model, Reader, SchemaType};
pub use express_test_support::{brief, bytes, data, fault_path, file, findings, text};

/// The first instance is on line 8.
pub fn lenient<S: SchemaType>(data: &str) -> Model<S> {
    let text = file(S::schema().name(), data);
    let model = Model::parse(&text).unwrap();
    crate::interpreter_agreement::assert_agrees(&model, &text);
    model
}

/// A model whose text has no faults.
pub fn model<S: SchemaType>(data: &str) -> Model<S> {
    let model = lenient(data);
    assert_eq!(model.read_findings(), []);
    model
}

pub fn view<E: express_runtime::Entity>(model: &Model<E::Schema>, number: u64) -> E::View<'_> {
    model.get(E::Id::from_number(number)).unwrap()
}

#[track_caller]
pub fn assert_findings<S: SchemaType>(data: &str, expected: &[&str]) {
    assert_eq!(findings(&model::<S>(data)), expected, "for {data}");
}

pub fn ifc_reader() -> Reader {
    Reader::new(&[&ifc2x3::SCHEMA, &ifc4::SCHEMA, &ifc4x3::SCHEMA])
}

pub fn open_fault(name: &str) -> AnyModel {
    ifc_reader().open(fault_path(name)).unwrap()
}
