//! The lowered form of a checked schema, in which nothing is implicit.
//!
//! [`lower`] settles what each construct of the language means: which attribute a name is, which
//! conversions an assignment makes, where an ALIAS points. The [`passes`] then make the result
//! quicker and plainer, and change no verdict. A back end only prints it or runs it.
//!
//! The back ends of one release share this crate. It is no part of the stable interface.
#![doc(hidden)]

pub mod bindings;
mod body;
mod expression;
pub mod fingerprint;
pub mod listing;
mod lower;
pub mod passes;
mod print;
mod program;
mod type_names;
pub mod xml;

pub use body::{Block, Body, Counter, Loop, Role, Statement, Step, Var, Variable, diverges};
pub use expression::{Expr, Form, Op, Search, TypeName};
pub use lower::{Error, constant_bound, lower};
pub use program::{
    AggregateType, Alias, Attribute, AttributeSource, BodyId, Bound, DataType, DefinedType, Entity,
    Erratum, Function, Global, Program, Rule, Schemas, Subtypes, Underlying, Width,
};
