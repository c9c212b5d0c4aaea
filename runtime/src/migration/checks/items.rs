//! Holds each converted curve, point and placement against what it was.

use express_geometry::Curve;

use super::{Geometry, Touch, distances};
use crate::geometry::reading::{Builder, Built, Frame};
use crate::migration::old::OldModel;
use crate::migration::report::{ChangeKind, Item, Log, Scope};
use crate::store::{AnyModel, Field, Instance};

/// A curve is compared at this many points, and at more for each member of its longest list.
const LEAST_SAMPLES: usize = 17;
const SAMPLES_PER_MEMBER: usize = 3;

enum Figure {
    /// With the number of points to compare.
    Curve(Curve, usize),
    Point([f64; 3]),
    Placement(Frame),
}

/// The source's items that the migration touches, themselves or in a part. They outlive the source.
#[derive(Default)]
pub(super) struct OldItems {
    figures: Vec<(u32, Figure)>,
    /// How many more there are that cannot be evaluated.
    pub unevaluated: usize,
}

impl OldItems {
    pub fn of(geometry: &Geometry, source: &OldModel, touches: &[Touch]) -> Self {
        let mut indices = Vec::from_iter(geometry.parts_reached(source, touches, Touch::Changed));
        // One that is gone has been reported.
        indices.retain(|&index| source.plan(index).fate.layout().is_some());
        indices.sort_unstable();

        let mut builder = Builder::new(geometry.family, &source.model);
        let mut items = Self::default();
        for index in indices {
            match figure(&mut builder, Instance::stored(&source.model, index)) {
                Some(Ok(figure)) => items.figures.push((index, figure)),
                Some(Err(_)) => items.unevaluated += 1,
                None => {}
            }
        }
        items
    }

    pub fn compare(
        &self,
        geometry: &Geometry,
        source: &OldModel,
        result: &AnyModel,
        log: &mut Log,
    ) {
        let mut builder = Builder::new(geometry.family, result);
        for (index, figure) in &self.figures {
            let instance = Instance::stored(result, *index);
            let difference = match figure.difference(&mut builder, instance) {
                Ok(None) => continue,
                Ok(Some(difference)) => difference,
                Err(error) => format!("it can no longer be evaluated: {error}"),
            };
            let plan = source.plan(*index);
            let item = Item {
                kind: ChangeKind::GeometryChanged,
                is_loss: true,
                subject: plan.name.clone(),
                value: difference,
                instance: Some(instance.number()),
            };
            log.list(item, || Scope::new(plan.layouts(), []));
        }
    }
}

/// `None` for what is no curve, point or placement.
fn figure<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Option<Built<Figure>> {
    let family = builder.family;
    if family.curves.has(instance) {
        let samples = LEAST_SAMPLES + SAMPLES_PER_MEMBER * longest_list(instance, 1);
        Some(
            builder
                .curve(instance)
                .map(|curve| Figure::Curve(curve, samples)),
        )
    } else if family.points.has(instance) {
        Some(
            builder
                .point(instance)
                .map(|point| Figure::Point(point.xyz)),
        )
    } else if family.placements.has(instance) {
        Some(
            builder
                .placement(instance)
                .map(|(frame, _)| Figure::Placement(frame)),
        )
    } else {
        None
    }
}

/// In an instance, or in those that it leads to in `depth` steps.
fn longest_list(instance: Instance<'_>, depth: usize) -> usize {
    let lengths = instance.fields().map(|field| match field {
        Field::List(list) => list.len(),
        Field::Instance(part) if depth > 0 => longest_list(part, depth - 1),
        _ => 0,
    });
    lengths.max().unwrap_or(0)
}

impl Figure {
    /// How the new instance differs, in words, if it does.
    fn difference<'m>(
        &self,
        builder: &mut Builder<'m>,
        new: Instance<'m>,
    ) -> Built<Option<String>> {
        let frame_at = |origin| Frame {
            origin,
            ..Frame::WORLD
        };
        match self {
            Self::Curve(before, samples) => {
                distances::of_curves(before, &builder.curve(new)?, *samples)
            }
            Self::Point(before) => Ok(distances::of_frames(
                &frame_at(*before),
                &frame_at(builder.point(new)?.xyz),
            )),
            Self::Placement(before) => Ok(distances::of_frames(before, &builder.placement(new)?.0)),
        }
    }
}
