//! The formats of files. Each reader fills the store's builder.

#[cfg(feature = "zip")]
mod archive;
pub(crate) mod choice;
mod part21;
mod reader;
mod save;
#[cfg(feature = "xml")]
mod xml;

pub use reader::Reader;

/// Whether a file in an archive is named like a model.
fn is_model_name(name: &str) -> bool {
    let name = name.to_lowercase();
    [".ifc", ".stp", ".step", ".p21", ".ifcxml"]
        .iter()
        .any(|end| name.ends_with(end))
}
