//! The layout of a model in XML (ISO 10303-28), as IFC4 has it. The reader, the writer and the XSD all follow this.

pub mod forms;
pub mod names;
