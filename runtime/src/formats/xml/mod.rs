//! ifcXML, and the same layout for any schema (ISO 10303-28).
//!
//! `forms` says how each attribute is laid out, from the schema's tables and its bindings. `read` takes
//! both of IFC's layouts, and `write` gives IFC4's.
//!
//! What the layout has no form for is written as Part 21 text in a processing instruction. Other tools
//! pass over that, and the file stays valid by its XSD.

mod forms;
mod header;
mod read;
mod write;

pub(super) use read::{is_xml, read};

/// The instruction `<?express Attribute VALUE?>` gives an attribute of the instance around it.
const EXACT_VALUE: &str = "express";
/// The instruction `<?express-header ENTRIES?>` gives the whole header.
const EXACT_HEADER: &str = "express-header";
/// On a reference under an inverse, `path="member-2"` says where the instance stands in the omitted list.
const MEMBER_PATH: &str = "member-";
