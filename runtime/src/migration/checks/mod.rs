//! Holds the result of each migration against its source.

pub(super) mod baseline;
mod distances;
pub(super) mod findings;
mod integrity;
mod items;
mod products;

use rustc_hash::FxHashSet;

use super::old::OldModel;
use crate::geometry::reading::{Builder, Built, Family, Frame};
use crate::schema::def::Ty;
use crate::store::Instance;

/// What a family of schemas says of shapes and places.
pub(crate) struct Geometry {
    pub family: &'static Family,
    /// The entities that shapes are made of.
    pub parts: &'static [&'static str],
    /// Those of their attributes that a shape can do without.
    pub details: &'static [&'static str],
    pub products: Option<Products>,
}

/// The things that have a place in the world, and that people know by name.
pub(crate) struct Products {
    pub entity: &'static str,
    /// The attributes that hold a product's placement and its shape.
    pub placement: &'static str,
    pub shape: &'static str,
    pub world_frame: for<'m> fn(&mut Builder<'m>, Instance<'m>) -> Built<Frame>,
}

/// What a migration did to one instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Touch {
    Untouched,
    Changed,
    /// It has a loss, and not only of a detail.
    Damaged,
}

impl Geometry {
    /// The parts of shapes that are touched at least so, and those that are built on them.
    fn parts_reached(&self, source: &OldModel, touches: &[Touch], least: Touch) -> FxHashSet<u32> {
        let model = &source.model;
        let named = self
            .parts
            .iter()
            .map(|name| model.schema.entity_named(name));
        let parts: Vec<Ty> = named.flatten().collect();
        let is_part = |index: u32| parts.iter().any(|&part| model.layout(index).is(part));

        let indices = model.instances().filter_map(Instance::index);
        let mut waiting = Vec::from_iter(
            indices.filter(|&index| touches[index as usize] >= least && is_part(index)),
        );
        let mut reached = FxHashSet::from_iter(waiting.iter().copied());
        while let Some(index) = waiting.pop() {
            waiting.extend(
                source
                    .users(index)
                    .filter(|&user| is_part(user) && reached.insert(user)),
            );
        }
        reached
    }
}
