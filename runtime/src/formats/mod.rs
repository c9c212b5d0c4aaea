//! The formats of files. Each reader fills the store's builder.

#[cfg(feature = "zip")]
mod archive;
pub(crate) mod choice;
mod encodings;
mod names;
mod part21;
mod reader;
mod save;
#[cfg(feature = "xml")]
mod xml;

pub use reader::Reader;
