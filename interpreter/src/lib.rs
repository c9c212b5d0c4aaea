//! Runs an EXPRESS schema with no build. The result serves wherever a generated crate's `SCHEMA` does.
//!
//! ```
//! use express_interpreter::{Interpreter, Source};
//! use express_runtime::Reader;
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let text = "SCHEMA shop; ENTITY item; price : REAL; WHERE positive : price > 0; END_ENTITY; END_SCHEMA;";
//! let schema = Interpreter::new().load(&[Source::new("shop.exp", text)])?.schema;
//!
//! let model = Reader::assuming(schema).parse(
//!     "ISO-10303-21; HEADER; FILE_SCHEMA(('SHOP')); ENDSEC; DATA; #1=ITEM(-1.); ENDSEC; END-ISO-10303-21;",
//! )?;
//! assert!(model.validate().iter().any(|finding| finding.rule.as_deref() == Some("item.positive")));
//! # Ok(())
//! # }
//! ```
//!
//! It hands the compiler's lowered form to the runtime's machine, which calls the operators that generated
//! code does. So it gives the same findings, within the same budgets.
#![warn(missing_docs)]

mod error;
mod families;
mod natives;
mod numbering;
mod tables;

use std::borrow::Cow;

use express_ir::bindings::Entries;
pub use express_parser::{Diagnostic, Source};

pub use error::Error;

/// Loads schemas. IFC's or STEP's bindings and errata apply by themselves where they fit.
#[derive(Debug, Clone, Default)]
pub struct Interpreter {
    bindings: Entries,
    main_schema: Option<String>,
    skips_passes: bool,
    skips_natives: bool,
}

/// A schema that is ready to read models with.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// It stays in memory until the process ends, so load each schema once.
    pub schema: &'static express_runtime::Schema,
    /// The bindings given to [`Interpreter::bindings`] that were not used, and why.
    pub warnings: Vec<String>,
}

impl Interpreter {
    /// An interpreter with no bindings of the user's.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the labels and errata of a bindings file. Native code runs only if it is the runtime's own.
    ///
    /// # Errors
    /// If the text is no bindings file of a known format.
    pub fn bindings(mut self, toml: &str) -> Result<Self, Error> {
        self.bindings
            .extend(Entries::parse(toml).map_err(Error::Invalid)?);
        Ok(self)
    }

    /// Of several schemas, the one that models are of. Where two declare the same name, a model means this one's.
    /// By default it is the first that no other uses.
    #[must_use]
    pub fn main_schema(self, name: &str) -> Self {
        Self {
            main_schema: Some(name.to_owned()),
            ..self
        }
    }

    /// Runs the schema as it is lowered. That is the oracle of the passes.
    #[doc(hidden)]
    #[must_use]
    pub fn without_passes(self) -> Self {
        Self {
            skips_passes: true,
            ..self
        }
    }

    /// Runs each function as the schema has it. That is the oracle of the native ones.
    #[doc(hidden)]
    #[must_use]
    pub fn without_natives(self) -> Self {
        Self {
            skips_natives: true,
            ..self
        }
    }

    /// Checks the files as one set of schemas, and prepares them to run.
    ///
    /// # Errors
    /// If the schema or the condition of an erratum has errors, or the schema passes a limit.
    pub fn load(&self, sources: &[Source]) -> Result<Loaded, Error> {
        let checked = express_parser::check(sources);
        let Some(mut schema) = checked.schema else {
            return Err(Error::Schema(checked.diagnostics));
        };
        if let Some(name) = &self.main_schema {
            schema.prefer(name);
        }
        express_parser::with_deep_stack(|| self.prepare(schema))
    }

    fn prepare(&self, schema: express_parser::Schema) -> Result<Loaded, Error> {
        let mut bindings = self.bindings.clone();
        bindings.extend(families::bindings_for(&schema));
        let mut warnings = natives::drop_unknown(&mut bindings, &schema);
        if self.skips_natives {
            bindings.functions.clear();
        }

        let mut program = express_ir::lower(Cow::Owned(schema), &bindings)?;
        if !self.skips_passes {
            express_ir::passes::run_all(&mut program);
        }
        warnings.append(&mut program.warnings);
        Ok(Loaded {
            schema: tables::schema(&program, &bindings),
            warnings,
        })
    }
}
