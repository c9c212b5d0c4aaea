//! The values and operators of EXPRESS, as generated rules and functions call them.
//!
//! Nothing here fails or panics: what EXPRESS leaves undefined is `?`, and an evaluation that runs
//! too deep or too long is abandoned through [`budget`].

mod aggregates;
mod arithmetic;
mod budget;
mod calls;
pub(crate) mod code;
mod comparison;
mod contents;
mod entities;
mod format;
mod freeze;
mod hashing;
mod identity;
mod instance;
mod keys;
mod load;
mod members;
mod patterns;
mod reflection;
mod statements;
mod strings;
mod value;

pub(crate) use aggregates::set_of_distinct;
pub use aggregates::{aggregate, aggregate_of, list_of, repeated, set_of};
pub use budget::{enter, evaluate, has_stack};
pub(crate) use budget::{evaluate_within, schema, spend};
pub use calls::{Passed, Signature};
pub use code::{Condition, Derivation, GlobalBody, Native};
pub use comparison::{AT_MOST, Edge, LESS, interval};
pub use entities::{combine, combine_from, construct, construct_from};
pub(crate) use hashing::{Hashing, hash_of_tuple};
pub(crate) use members::Index;
pub use reflection::no_such_type;
pub(crate) use statements::population;
pub use statements::{GlobalRule, Shared, at, at_or_next, attr, forever, lazily, repeat};
pub use value::{FALSE, INDETERMINATE, TRUE, UNKNOWN, Value, binary, val};
