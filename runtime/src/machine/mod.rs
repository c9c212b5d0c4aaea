//! Runs a schema's code from its listing, the text that `express_vocabulary::listing` describes.
//!
//! Every operator is one that generated code calls too, so the machine only says in which order.

mod decode;
mod expressions;
mod frame;
mod keys;
mod operators;
mod program;
mod statements;
pub(crate) mod tree;

pub use frame::Entry;
pub(crate) use frame::Frame;
pub(crate) use keys::{key_of_derivation, key_of_global, key_of_rule};
pub use program::Program;
pub(crate) use statements::Watcher;
