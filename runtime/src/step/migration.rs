//! What a migration needs to know of STEP.

use crate::migration::Geometry;

pub(crate) const TABLE: &str = include_str!("ap203-to-ap214.toml");

/// A component's place follows from placements, which are compared as items.
pub(crate) static GEOMETRY: Geometry = Geometry {
    family: &super::geometry::FAMILY,
    parts: &["representation_item", "founded_item", "representation"],
    details: &["name"],
    products: None,
};
