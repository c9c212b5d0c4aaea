//! Why a model could not be opened, read from, changed or saved.

use std::path::PathBuf;
use std::{fmt, io};

/// A message names this many referrers, and counts the rest.
const MAX_REFERRERS_NAMED: usize = 10;

/// Why a model could not be opened, read from, changed or saved. Faults inside a file that could be
/// read are no errors: they are [`Finding`](crate::Finding)s.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[non_exhaustive]
    Io {
        /// The file, unless it was a stream.
        path: Option<PathBuf>,
        /// The cause.
        source: io::Error,
    },
    /// The input is no Part 21 file; the text says what it is.
    NotPart21(String),
    /// The input passes a stated limit; the text says which.
    TooLarge(String),
    /// FILE_SCHEMA, or an XML file's namespace, names none of the schemas on offer.
    #[non_exhaustive]
    UnknownSchema {
        /// What the file names, if anything.
        found: Option<String>,
        /// The schemas on offer.
        known: Vec<&'static str>,
        /// For XML, the root element's namespace. It is empty if that has none.
        #[doc(hidden)]
        namespace: Option<String>,
    },
    /// No encoding has this label.
    UnknownEncoding(String),
    /// The model has no instance of that number, or it is of another entity.
    #[non_exhaustive]
    NoSuchInstance {
        /// The number asked for.
        instance: u64,
        /// The entity asked for, if any.
        entity: Option<&'static str>,
    },
    /// An attribute does not exist, or its value does not fit.
    #[non_exhaustive]
    Attribute {
        /// The instance's number.
        instance: u64,
        /// The attribute's name.
        attribute: String,
        /// What is wrong with it.
        problem: String,
    },
    /// An instance has too few or too many values for its struct.
    #[non_exhaustive]
    ValueCount {
        /// The instance's number.
        instance: u64,
        /// Its entity.
        entity: String,
        /// How many attributes that has.
        expected: usize,
        /// How many values the instance has.
        found: usize,
    },
    /// A derived attribute could not be evaluated.
    #[non_exhaustive]
    Evaluation {
        /// The instance's number.
        instance: u64,
        /// The attribute's name.
        attribute: &'static str,
        /// The cause.
        source: EvalError,
    },
    /// The instance cannot be removed while others refer to it.
    #[non_exhaustive]
    InUse {
        /// The instance's number.
        instance: u64,
        /// The numbers of those that refer to it.
        referrers: Vec<u64>,
    },
    /// The schema has no instances of the entities asked for, or none for this spline; the text says why.
    Entities(String),
    /// A migration table cannot be read, or does not fit the schemas; the text says why.
    Table(String),
    /// A migration's result failed a check that no input can excuse. That is a bug of ours; the text says what was found.
    Migration(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io {
                path: Some(path),
                source,
            } => write!(f, "{}: {source}", path.display()),
            Self::Io { path: None, source } => source.fmt(f),
            Self::NotPart21(what) | Self::TooLarge(what) | Self::Entities(what) => {
                f.write_str(what)
            }
            Self::Table(problem) => write!(f, "the migration table is wrong: {problem}"),
            Self::Migration(problem) => write!(
                f,
                "the migration went wrong: {problem}. This is a bug in express-runtime; please report it"
            ),
            Self::UnknownSchema {
                found,
                known,
                namespace,
            } => {
                match (found, namespace.as_deref()) {
                    (Some(found), _) => {
                        write!(f, "the file's schema is '{}'", found.escape_debug())?
                    }
                    (None, None) => {
                        f.write_str("the file has no readable FILE_SCHEMA in its header")?
                    }
                    (None, Some("")) => {
                        f.write_str("the root element has no namespace (xmlns) to name its schema")?
                    }
                    (None, Some(namespace)) => write!(
                        f,
                        "the namespace '{}' names no schema",
                        namespace.escape_debug()
                    )?,
                }
                write!(f, "; known here: {}", known.join(", "))
            }
            Self::UnknownEncoding(label) => write!(
                f,
                "'{}' is no encoding's label; some are utf-8, windows-1251, iso-8859-2, gbk and shift_jis",
                label.escape_debug()
            ),
            Self::NoSuchInstance { instance, entity } => {
                write!(
                    f,
                    "the model has no {} #{instance}",
                    entity.unwrap_or("instance")
                )
            }
            Self::Attribute {
                instance,
                attribute,
                problem,
            } => {
                write!(f, "#{instance}: {attribute} {problem}")
            }
            Self::ValueCount {
                instance,
                entity,
                expected,
                found,
            } => {
                write!(
                    f,
                    "#{instance}: {}",
                    crate::words::miscounted(entity, *expected, *found)
                )
            }
            Self::Evaluation {
                instance,
                attribute,
                source,
            } => {
                write!(f, "#{instance}: {attribute} cannot be evaluated: {source}")
            }
            Self::InUse {
                instance,
                referrers,
            } => {
                let named: Vec<String> = referrers
                    .iter()
                    .take(MAX_REFERRERS_NAMED)
                    .map(|number| format!("#{number}"))
                    .collect();
                write!(f, "#{instance} is still used by {}", named.join(", "))?;
                match referrers.len() - named.len() {
                    0 => Ok(()),
                    more => write!(f, " and {more} more"),
                }
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        Self::Io { path: None, source }
    }
}

impl Error {
    /// Names the file in an I/O error that has none.
    pub(crate) fn in_file(self, file: &std::path::Path) -> Self {
        match self {
            Self::Io { path: None, source } => Self::Io {
                path: Some(file.to_owned()),
                source,
            },
            other => other,
        }
    }
}

/// The deepest nesting of derived attributes, recursive calls and comparisons.
pub(crate) const MAX_DEPTH: u32 = 1024;

/// Why a rule, a derived attribute or a function could not be evaluated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EvalError {
    /// It recursed more than 1,024 levels deep, as it does on cyclic data.
    TooDeep,
    /// It spent its budget of steps.
    TooLong,
    /// A function was given an instance of another model.
    OtherModel,
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooDeep => {
                write!(
                    f,
                    "it recurses more than {MAX_DEPTH} levels deep; the data may refer to itself"
                )
            }
            Self::TooLong => f.write_str("it takes more steps than its budget allows"),
            Self::OtherModel => f.write_str("an argument belongs to another model"),
        }
    }
}

impl std::error::Error for EvalError {}
