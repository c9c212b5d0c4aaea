//! Compiles an EXPRESS schema to Rust. It also makes snapshots, change logs, diagrams and XSD.
//!
//! In a `build.rs`, [`build`] is all it takes:
//!
//! ```no_run
//! # fn main() -> Result<(), express_codegen::Error> {
//! express_codegen::build(&["orchard.exp"], &express_codegen::Bindings::default(), "orchard.rs")
//! # }
//! ```
//!
//! Then, in a crate that depends on `express-runtime`:
//! `mod orchard { include!(concat!(env!("OUT_DIR"), "/orchard.rs")); }`.
//!
//! [`Generator`] makes a whole crate, and [`ChangeLog`] compares two revisions.
#![warn(missing_docs)]

mod bindings;
mod build_script;
mod diagram;
mod diff;
mod error;
mod generator;
mod markdown;
mod output;
mod package;
mod rust;
mod snapshot;
mod xsd;

pub use bindings::Bindings;
pub use build_script::build;
pub use diagram::Diagram;
pub use diff::{Breaks, Change, ChangeKind, ChangeLog};
pub use error::Error;
pub use express_parser::{Checked, Diagnostic, Schema, Severity, Source, check};
pub use generator::{Generator, Summary};
pub use output::{Generated, Plan};
pub use package::Runtime;
pub use snapshot::Snapshot;
pub use xsd::xsd;
