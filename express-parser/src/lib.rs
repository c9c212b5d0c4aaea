//! Reads EXPRESS (ISO 10303-11:2004): text in, a checked [`Schema`] and [`Diagnostic`]s out.
//!
//! ```
//! use express_parser::Source;
//!
//! let text = "SCHEMA shop; ENTITY item; price : REAL; WHERE positive : prize > 0; END_ENTITY; END_SCHEMA;";
//! let checked = express_parser::check(&[Source::new("shop.exp", text)]);
//! assert!(checked.schema.is_none());
//! assert_eq!(checked.diagnostics[0].help.as_deref(), Some("did you mean `price`?"));
//! ```
#![warn(missing_docs)]

#[doc(hidden)]
pub mod ast;
mod check;
mod diagnostic;
mod interfacing;
mod lexemes;
#[doc(hidden)]
pub mod outline;
mod parse;
#[doc(hidden)]
pub mod print;
mod schema;
mod source;
mod typing;
#[doc(hidden)]
pub mod words;

use diagnostic::Problem;

pub use diagnostic::{Diagnostic, Severity};
pub use schema::Schema;
pub use source::Source;

/// What [`check`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The schema, unless there were errors.
    pub schema: Option<Schema>,
    /// Errors and warnings, by file and place.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and checks the files as one set of schemas, which may use one another.
pub fn check(sources: &[Source]) -> Checked {
    with_deep_stack(|| {
        let mut schema = Schema::empty(sources);
        let mut problems = parse::parse_all(&mut schema);
        if !problems.iter().any(Problem::is_error) {
            problems.extend(check::check(&mut schema));
        }

        let has_errors = problems.iter().any(Problem::is_error);
        Checked {
            schema: if has_errors { None } else { Some(schema) },
            diagnostics: diagnostic::locate(problems, sources),
        }
    })
}

/// A stack that holds a walk over the deepest tree the parser accepts, in a debug build too.
#[doc(hidden)]
pub const DEEP_STACK: usize = 128 << 20;

/// Runs `work` on a thread with a [`DEEP_STACK`].
#[doc(hidden)]
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(DEEP_STACK)
            .spawn_scoped(scope, work);
        let outcome = thread.expect("the system can start a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
