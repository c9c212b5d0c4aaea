//! What tells IFC's geometry from STEP's.
//!
//! IFC took its geometry from ISO 10303-42, so one reader serves both. Their attributes differ only in
//! case and underscores, which the reader ignores. Their entities are in a table for each.

use express_geometry::frame::Frame;
use express_geometry::{Curve, Point, Surface};

use super::builder::{Builder, Built};
use crate::schema::Schema;
use crate::store::Instance;

/// Makes something of an instance.
pub(crate) type Read<T> = for<'m> fn(&mut Builder<'m>, Instance<'m>) -> Built<T>;

/// The kinds of one sort of thing.
pub struct Kinds<T: 'static> {
    /// The supertype of them all.
    pub entity: &'static str,
    /// Each kind's entity and reader. The first that fits an instance is taken.
    pub(crate) readers: &'static [(&'static str, Read<T>)],
}

impl<T> Kinds<T> {
    /// Whether an instance is of this sort, be its kind supported or not.
    pub fn has(&self, instance: Instance<'_>) -> bool {
        instance.is_a(self.entity) || self.reader(instance).is_some()
    }

    pub(crate) fn reader(&self, instance: Instance<'_>) -> Option<Read<T>> {
        let mut readers = self.readers.iter();
        readers
            .find(|(entity, _)| instance.is_a(entity))
            .map(|&(_, read)| read)
    }
}

/// The entities that a spline is written as. Each pair has the one with knots, and what a rational one is too.
pub(crate) struct SplineEntities {
    pub curve: [&'static str; 2],
    pub surface: [&'static str; 2],
    /// For a schema that has no curve with knots.
    pub bezier_curve: [&'static str; 2],
}

/// The entities of IFC, or of STEP.
#[doc(hidden)]
pub struct Family {
    pub curves: Kinds<Curve>,
    pub surfaces: Kinds<Surface>,
    pub points: Kinds<Point>,
    /// Each gives a frame, and its dimension.
    pub placements: Kinds<(Frame, usize)>,
    pub(crate) cartesian_point: &'static str,
    pub point_on_curve: &'static str,
    pub point_on_surface: &'static str,
    pub(crate) pcurve: &'static str,
    pub(crate) splines: SplineEntities,
    /// A pcurve's curve of (u, v).
    pub(crate) reference_curve: for<'m> fn(Instance<'m>) -> Built<Instance<'m>>,
    /// The radians in one unit of an instance's angles.
    pub(crate) angle_unit: Read<f64>,
}

#[doc(hidden)]
impl Family {
    /// Whether a schema has this family's geometry.
    pub fn is_of(&self, schema: &Schema) -> bool {
        schema.entity_named(self.cartesian_point).is_some()
    }
}
