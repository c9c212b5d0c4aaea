//! What is special to STEP (ISO 10303). Generated crates reach it through [`BINDINGS`]; of the
//! runtime's other modules, only `migrate` depends on it.

mod dimensions;
mod founding;
mod geometry;
#[cfg(feature = "migrate")]
pub(crate) mod migration;
mod units;
mod using;

pub use geometry::{curve, location, surface};

/// The native functions, geometry methods, informal checks and errata of STEP's protocols, in TOML, for `express-codegen`. Each
/// applies to the schemas that it fits.
pub const BINDINGS: &str = include_str!("bindings.toml");

/// The functions that [`BINDINGS`] names. They are no part of the stable interface.
#[doc(hidden)]
pub mod native {
    pub use crate::step::dimensions::compatible_dimension;
    pub use crate::step::geometry::natives::*;
    pub use crate::step::using::{using_items, using_representations};
}

/// What a plot needs to read. It is no part of the stable interface.
#[doc(hidden)]
pub mod reading {
    pub use crate::step::geometry::FAMILY;
    pub use crate::step::units::metres;
}
