//! ifcXML, and the same layout for any schema (ISO 10303-28).
//!
//! `forms` says how each attribute is laid out, from the schema's tables and its bindings. `scan` turns
//! a document into elements, and `read` those into a model, in both of IFC's layouts. `write` gives IFC4's.
//!
//! What the layout has no form for is written as Part 21 text in a processing instruction. Other tools
//! pass over that, and the file stays valid by its XSD.

mod forms;
mod header;
mod notes;
mod read;
mod scan;
mod write;

pub(super) use read::read;
pub(super) use scan::is_xml;

/// The instruction `<?express Attribute VALUE?>` gives an attribute of the instance around it.
const EXACT_VALUE: &str = "express";
/// The instruction `<?express-header ENTRIES?>` gives the whole header.
const EXACT_HEADER: &str = "express-header";
/// On a reference under an inverse, `path="member-2"` says where the instance stands in the omitted list.
const MEMBER_PATH: &str = "member-";
