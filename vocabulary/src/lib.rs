//! The words that the compiler and the runtime must agree on.
//!
//! They share this crate, because neither may depend on the other. It is no part of their stable interface.
#![doc(hidden)]

mod builtins;
pub mod listing;
mod operators;
pub mod xml;

pub use builtins::Builtin;
pub use operators::BinaryOp;
