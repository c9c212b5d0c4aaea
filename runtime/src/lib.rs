//! What crates generated from EXPRESS schemas run on.
//!
//! Depend on a generated crate, such as `ifc4x3`. It re-exports this one as `runtime`, and its `Model` is a
//! [`Model`] of its schema.
//!
//! ```
//! let mut model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
//! for wall in model.all::<ifc4x3::IfcWall>() {
//!     println!("{:?}", wall.name());
//! }
//! for finding in model.validate() {
//!     println!("{finding}");
//! }
//! model.set(9, "ObjectType", "Screen")?;
//! model.save(std::env::temp_dir().join("mended-pavilion.ifc"))?;
//! # Ok::<(), ifc4x3::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | open, read and edit a model of one schema | [`Model`] |
//! | handle several schemas, or read by names | [`Reader`], [`AnyModel`], [`Instance`] |
//! | choose checks, and print findings | [`Validation`], [`Finding`], [`report`] |
//! | call a function of the schema | [`Argument`] |
//! | evaluate curves and surfaces | [`geometry`], [`spline`] |
//! | move a model to another schema | `migrate`, with the feature of that name |
//!
//! The features `parallel` and `zip` are on by default. `xml`, `migrate` and `serde` are off.
#![warn(missing_docs)]

// The layers, from the top. Each imports only those above it.
mod error;
mod finding;
mod logical;
mod parallel;
mod words;

mod schema;

mod store;

#[doc(hidden)]
mod eval;

#[doc(hidden)]
mod machine;

mod reasons;

pub mod report;
mod validate;

mod formats;

mod typed;

pub mod geometry;
#[cfg(feature = "migrate")]
mod migration;
#[doc(hidden)]
mod natives;

pub mod ifc;
pub mod step;

#[doc(hidden)]
pub mod families;
#[cfg(feature = "migrate")]
pub mod migrate;
mod spline_edits;

pub use error::{Error, EvalError};
pub use finding::{Finding, Kind, Severity};
pub use formats::Reader;
pub use logical::{Logical, Verdict};
pub use schema::Schema;
pub use store::{
    AnyModel, AttributeKind, Binary, Data, Field, FromField, Header, Instance, InstanceNumber,
    List, Members, TypedValue,
};
pub use typed::{Argument, Entity, Identifier, Model, Record, SchemaType, Within};
pub use validate::Validation;

#[doc(inline)]
pub use express_geometry::spline;

/// What the command line needs to pick a schema. It is no part of the stable interface.
#[doc(hidden)]
pub mod choice {
    pub use crate::formats::choice::{Choice, Wanted};
    pub use crate::schema::{is_variant_of, plain_name};
}

/// What only generated code needs. It is no part of the stable interface.
#[doc(hidden)]
pub mod generated {
    /// In a module of their own, these names cannot clash with those of a schema.
    pub mod def {
        pub use crate::eval::{Condition, Derivation, GlobalBody, Native};
        pub use crate::schema::def::*;
        pub use crate::validate::{InformalCheck, remarks};
    }

    /// For what users hand over: arguments, keys, and views to serialize.
    pub mod call {
        pub use crate::eval::{Passed, Signature};
        pub use crate::typed::{Like, Pass};
        #[cfg(feature = "serde")]
        pub use serde::{Serialize, Serializer};
    }

    /// For the interpreter, which has its schema run from a listing.
    pub mod machine {
        pub use crate::machine::{Entry, Program};
        pub use crate::natives::NativeCode;
    }

    pub use crate::eval::{
        AT_MOST, Edge, FALSE, GlobalRule, INDETERMINATE, LESS, Shared, TRUE, UNKNOWN, Value,
        aggregate, at, at_or_next, attr, binary, combine, construct, enter, evaluate, forever,
        interval, lazily, list_of, no_such_type, repeat, repeated, set_of, val,
    };
    pub use crate::schema::def::Attr;
    pub use crate::typed::{Fields, select_entity, select_member};
    pub use crate::{
        Binary, Data, Field, Instance, List, Logical, Verdict, entity, enumeration, id_type,
        record, select, supertype, type_numbers,
    };
}
