//! What is special to STEP (ISO 10303). Generated crates reach it through [`BINDINGS`]; of the
//! runtime's other modules, only `families` and `migrate` depend on it.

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
    pub use crate::step::geometry::natives::{
        curve_point_at, curve_range, surface_point_at, surface_ranges,
    };

    crate::natives::native_table! {
        family step
        functions {
            using: using_items(item, checked_items),
            using: using_representations(item),
        }
        global_rules {
            dimensions: compatible_dimension,
        }
        informal_checks {
            geometry::natives: points_off_curve,
            geometry::natives: points_off_surface,
            geometry::natives: pcurves_off_surface,
        }
    }
}

/// What a plot needs to read. It is no part of the stable interface.
#[doc(hidden)]
pub mod reading {
    pub use crate::step::geometry::FAMILY;
    pub use crate::step::units::metres;
}
