//! A listing is the lowered form as text. The compiler writes it, and the runtime's machine reads it.
//!
//! Each line is one routine, and its words are separated by spaces:
//!
//! ```text
//! KEY  recursive or plain  parameters,SLOT,..  variables,NAME,..  TOKEN ..
//! ```
//!
//! The tokens are in postfix order. Each is `WORD,OPERANDS,ARGUMENT,..`, where OPERANDS says how many of
//! the things before it are its own; a bare word has none.

pub mod escapes;
pub mod keys;
mod words;

pub use words::{ControlWord, OperationWord, PartWord, RecursionWord, StatementWord, Word};
