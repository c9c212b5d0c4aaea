//! Builds each curve, surface and point once, and stops at cycles and at definitions that are too deep.

use std::sync::Arc;

use express_geometry::frame::Frame;
use express_geometry::{Budget, Cause, Curve, GeometryError, Point, Surface};
use rustc_hash::FxHashMap;

use super::attributes::Attributes;
use super::family::{Family, Kinds, Read};
use crate::store::{AnyModel, Instance};

/// The most curves, surfaces and points that one may be defined through.
pub const MAX_DEPTH: usize = 64;

#[doc(hidden)]
pub type Built<T> = Result<T, GeometryError>;

/// The coordinates of some points, and their one dimension.
pub type Points = (Arc<[[f64; 3]]>, usize);

/// Results by the index of their instance, each with the number of levels that it is defined through.
type Shelf<T> = FxHashMap<u32, (Built<T>, usize)>;

/// What a builder has made. It borrows nothing, so a model can keep it.
#[derive(Default)]
pub(crate) struct Memory {
    curves: Shelf<Curve>,
    surfaces: Shelf<Surface>,
    points: Shelf<Point>,
    pub(crate) point_lists: FxHashMap<u32, Built<Points>>,
    /// For a family that has one unit of angles for a whole model.
    pub(crate) angle_unit: Option<Built<f64>>,
    pub(crate) world_frames: FxHashMap<u32, Built<Frame>>,
}

/// Prepares the curves, surfaces and points of one model. Each instance is built once, however many
/// others share it.
#[doc(hidden)]
pub struct Builder<'m> {
    pub family: &'static Family,
    pub(crate) memory: Memory,
    pub(crate) budget: Budget,
    /// What is being built, outermost first, with the most levels found below each so far.
    open: Vec<(Instance<'m>, usize)>,
}

#[doc(hidden)]
impl<'m> Builder<'m> {
    /// A builder that has built nothing yet.
    pub fn new(family: &'static Family, model: &'m AnyModel) -> Self {
        Self {
            family,
            memory: Memory::default(),
            budget: Budget::for_values(model.pool.cells.len()),
            open: Vec::new(),
        }
    }

    pub fn curve(&mut self, instance: Instance<'m>) -> Built<Curve> {
        self.curve_by(instance, reader(&self.family.curves, instance)?)
    }

    /// A curve from an instance that is none itself, such as a profile.
    pub(crate) fn curve_by(&mut self, instance: Instance<'m>, read: Read<Curve>) -> Built<Curve> {
        self.once(instance, read, |memory| &mut memory.curves)
    }

    pub fn surface(&mut self, instance: Instance<'m>) -> Built<Surface> {
        let read = reader(&self.family.surfaces, instance)?;
        self.once(instance, read, |memory| &mut memory.surfaces)
    }

    pub fn point(&mut self, instance: Instance<'m>) -> Built<Point> {
        if instance.is_a(self.family.cartesian_point) {
            return instance.coordinates("coordinates");
        }
        let read = reader(&self.family.points, instance)?;
        self.once(instance, read, |memory| &mut memory.points)
    }

    /// The frame and the dimension of a placement by axes.
    pub fn placement(&mut self, instance: Instance<'m>) -> Built<(Frame, usize)> {
        reader(&self.family.placements, instance)?(self, instance)
    }

    /// The radians in one unit of the instance's angles.
    pub fn angle_unit(&mut self, instance: Instance<'m>) -> Built<f64> {
        (self.family.angle_unit)(self, instance)
    }

    fn once<T: Clone>(
        &mut self,
        instance: Instance<'m>,
        read: Read<T>,
        shelf: fn(&mut Memory) -> &mut Shelf<T>,
    ) -> Built<T> {
        if self.open.iter().any(|(open, _)| *open == instance) {
            return Err(instance.fault(Cause::Cycle));
        }
        let outermost = self.open.first().map_or(instance, |(first, _)| *first);
        let known = instance
            .index()
            .and_then(|index| shelf(&mut self.memory).get(&index).cloned());
        let (item, levels) = match known {
            Some(known) => known,
            None if self.open.len() == MAX_DEPTH => return Err(outermost.fault(Cause::TooDeep)),
            None => {
                let (item, levels) = self.build(instance, read);
                // That the outermost is too deep says nothing of those inside it.
                let is_too_deep = matches!(&item, Err(error) if error.cause == Cause::TooDeep);
                if let Some(index) = instance.index()
                    && (instance == outermost || !is_too_deep)
                {
                    shelf(&mut self.memory).insert(index, (item.clone(), levels));
                }
                (item, levels)
            }
        };
        if self.open.len() + levels > MAX_DEPTH {
            return Err(outermost.fault(Cause::TooDeep));
        }
        if let Some((_, below)) = self.open.last_mut() {
            *below = levels.max(*below);
        }
        item
    }

    /// The item, with the number of levels that it is defined through.
    fn build<T>(&mut self, instance: Instance<'m>, read: Read<T>) -> (Built<T>, usize) {
        self.open.push((instance, 0));
        let item = read(self, instance);
        let levels_below = self.open.pop().map_or(0, |(_, below)| below);
        (item, levels_below + 1)
    }
}

pub(crate) fn reader<T>(kinds: &Kinds<T>, instance: Instance<'_>) -> Built<Read<T>> {
    if let Some(read) = kinds.reader(instance) {
        return Ok(read);
    }
    instance.require(kinds.entity)?;
    Err(instance.fault(Cause::NotSupported))
}
