//! The entry point for Rust output.

use std::fmt;

use express_parser::Schema;

use crate::package::Package;
use crate::rust;
use crate::{Bindings, Error, Generated, Runtime};

/// Turns a checked schema into Rust.
///
/// ```
/// use express_codegen::{Generator, Runtime, Source};
///
/// let checked = express_codegen::check(&[Source::read("../schema/orchard.exp")?]);
/// let schema = checked.schema.ok_or("the schema has errors")?;
/// let generated = Generator::new(&schema).package(None, &Runtime::Registry)?;
/// assert_eq!(generated.summary().entities, 6);
///
/// let folder = tempfile::tempdir()?;
/// generated.plan(folder.path())?.apply()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Generator<'s> {
    pub(crate) schema: &'s Schema,
    pub(crate) bindings: Bindings,
    pub(crate) also_reads: Vec<String>,
    pub(crate) credit: Option<String>,
    pub(crate) is_workspace_member: bool,
}

/// What went into the generated code. It displays as the counts.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of entities.
    pub entities: usize,
    /// The number of defined types, enumerations and selects.
    pub types: usize,
    /// The number of WHERE rules: of entities, of types and of global rules.
    pub rules: usize,
    /// The number of functions and procedures.
    pub functions: usize,
    /// The functions that are bound to hand-written ones.
    pub natives: Vec<String>,
    /// The bindings that were not used, and why.
    pub warnings: Vec<String>,
}

impl<'s> Generator<'s> {
    /// A generator with no bindings.
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            bindings: Bindings::default(),
            also_reads: Vec::new(),
            credit: None,
            is_workspace_member: false,
        }
    }

    /// Uses these bindings.
    #[must_use]
    pub fn bindings(self, bindings: Bindings) -> Self {
        Self { bindings, ..self }
    }

    /// Also reads files whose FILE_SCHEMA is one of these, with a warning.
    #[must_use]
    pub fn also_reads(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            also_reads: names.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// Credits the schema's owner in the crate's docs and README.
    #[must_use]
    pub fn credit(self, text: impl Into<String>) -> Self {
        Self {
            credit: Some(text.into()),
            ..self
        }
    }

    /// Makes a crate of this repository: it inherits the workspace's metadata and has no example.
    #[doc(hidden)]
    #[must_use]
    pub fn workspace_member(self) -> Self {
        Self {
            is_workspace_member: true,
            ..self
        }
    }

    /// A whole crate, with `examples/validate.rs`. Its name defaults to the schema's in lower case.
    ///
    /// # Errors
    /// If the name is not one that a crate can have, a binding is malformed, or the schema passes a limit.
    pub fn package(&self, name: Option<&str>, runtime: &Runtime) -> Result<Generated, Error> {
        let package = Package::new(self, name, runtime)?;
        let (modules, summary) = rust::emit(self, Some(&package.library()))?;
        Ok(Generated::new(
            package.files()?.into_iter().chain(modules),
            summary,
        ))
    }

    /// The same code as one text, for `include!` inside a module.
    ///
    /// # Errors
    /// If a binding is malformed, or the schema passes a limit.
    pub fn module(&self) -> Result<(String, Summary), Error> {
        let (modules, summary) = rust::emit(self, None)?;
        Ok((modules.into_iter().map(|(_, text)| text).collect(), summary))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            entities,
            types,
            rules,
            functions,
            natives,
            ..
        } = self;
        write!(
            f,
            "{entities} entities, {types} types, {rules} rules, {functions} functions"
        )?;
        if natives.is_empty() {
            Ok(())
        } else {
            write!(f, " (native: {})", natives.join(", "))
        }
    }
}
