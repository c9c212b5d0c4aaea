//! ifcXML, and the same layout for any schema (ISO 10303-28).
//!
//! `forms` says how each attribute is laid out, from the schema's tables and its bindings. `scan` turns
//! a document into elements, and `read` those into a model, in both of IFC's layouts. `write` gives IFC4's.

mod forms;
mod header;
mod ids;
mod instructions;
mod notes;
mod read;
mod scan;
mod write;

pub(super) use read::read;
pub(super) use scan::is_xml;

/// On a reference under an inverse, `path="member-2"` says where the instance stands in the omitted list.
const MEMBER_PATH: &str = "member-";
