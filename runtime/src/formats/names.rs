//! What a file's name says of its content.

use std::path::Path;

/// In lower case, and empty if there is none.
pub(super) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// Whether the name is that of a model that is not packed.
pub(super) fn is_model_name(name: &str) -> bool {
    let name = name.to_lowercase();
    [".ifc", ".stp", ".step", ".p21", ".ifcxml"]
        .iter()
        .any(|end| name.ends_with(end))
}

pub(super) fn is_xml_name(path: &Path) -> bool {
    matches!(&*extension(path), "ifcxml" | "xml")
}
