//! What is special to IFC. Generated crates reach it through [`BINDINGS`]; of the runtime's
//! other modules, only `families` and `migrate` depend on it.

mod arrays;
mod curve_dim;
mod geometry;
mod global_id;
mod indices;
#[cfg(feature = "migrate")]
pub(crate) mod migration;
mod placement_cycles;
mod transitions;

pub use geometry::world::world_placement;
pub use geometry::{curve, location, surface};
pub use global_id::new_global_id;

/// The bindings of IFC's native functions, geometry methods and informal checks, in TOML, for
/// `express-codegen`. With them, an extension of IFC keeps all three.
pub const BINDINGS: &str = include_str!("bindings.toml");

/// The functions that [`BINDINGS`] names. They are no part of the stable interface.
#[doc(hidden)]
pub mod native {
    pub use crate::ifc::geometry::natives::{
        curve_point_at, curve_range, surface_point_at, surface_ranges,
    };

    crate::natives::native_table! {
        family ifc
        functions {
            arrays: list_to_array(list, low, high),
            arrays: make_array_of_array(list, low_1, high_1, low_2, high_2),
            curve_dim: curve_dim_2x3(curve),
            curve_dim: curve_dim_4(curve),
            curve_dim: curve_dim_4x3(curve),
        }
        global_rules {}
        informal_checks {
            geometry::natives: points_off_curve,
            geometry::natives: points_off_surface,
            geometry::natives: pcurves_off_surface,
            global_id: malformed_global_ids,
            indices: colour_indices,
            indices: curve_indices,
            indices: face_indices,
            indices: texture_indices,
            placement_cycles: placement_cycles,
        }
    }
}

/// What a plot needs to read. It is no part of the stable interface.
#[doc(hidden)]
pub mod reading {
    pub use crate::ifc::geometry::FAMILY;
    pub use crate::ifc::geometry::profiles::{profile, profile_frame};
    pub use crate::ifc::geometry::world::{mapping, world_frame};
}
