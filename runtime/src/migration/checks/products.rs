//! Says what a migration means for each product: whether it keeps its place, its shape and its kind.

use std::collections::BTreeMap;

use super::{Geometry, Products, Touch, distances};
use crate::geometry::reading::{Builder, Frame};
use crate::migration::old::OldModel;
use crate::migration::report::{ChangeKind, Consequence, Harm, Item, Log, Product, Scope};
use crate::store::{AnyModel, Field, Instance};

struct OldProduct {
    index: u32,
    name: Product,
    /// `None` if it could not be placed.
    frame: Option<Frame>,
    has_shape: bool,
    is_shape_damaged: bool,
}

/// What the source said of its products. It outlives the source.
pub(super) struct OldProducts {
    geometry: &'static Geometry,
    products: &'static Products,
    all: Vec<OldProduct>,
}

impl Products {
    fn shape_of(&self, product: Instance<'_>) -> Option<u32> {
        product
            .attribute(self.shape)
            .ok()?
            .to::<Instance<'_>>()?
            .index()
    }
}

impl OldProducts {
    /// `None` if the family has no products. Only a model that is read by its own schema `can_be_placed`.
    pub fn of(
        geometry: &'static Geometry,
        source: &OldModel,
        touches: &[Touch],
        can_be_placed: bool,
    ) -> Option<Self> {
        let products = geometry.products.as_ref()?;
        let damaged = geometry.parts_reached(source, touches, Touch::Damaged);
        let mut builder = Builder::new(geometry.family, &source.model);
        let mut all = Vec::new();
        for instance in source.model.instances_of(products.entity) {
            let shape = products.shape_of(instance);
            let frame = can_be_placed.then(|| (products.world_frame)(&mut builder, instance));
            all.push(OldProduct {
                index: instance.index()?,
                name: name_of(instance),
                frame: frame.and_then(Result::ok),
                has_shape: shape.is_some(),
                is_shape_damaged: shape.is_some_and(|shape| damaged.contains(&shape)),
            });
        }
        Some(Self {
            geometry,
            products,
            all,
        })
    }

    pub fn unplaced(&self) -> usize {
        self.all
            .iter()
            .filter(|product| product.frame.is_none())
            .count()
    }

    /// A product that moves is a loss, and goes into the log too.
    pub fn compare(self, source: &OldModel, result: &AnyModel, log: &mut Log) -> Vec<Consequence> {
        let mut builder = Builder::new(self.geometry.family, result);
        let mut harmed: BTreeMap<Harm, Vec<Product>> = BTreeMap::new();
        for old in &self.all {
            let mut report = |harm| harmed.entry(harm).or_default().push(old.name.clone());
            let plan = source.plan(old.index);
            if plan.fate.layout().is_none() {
                report(Harm::Dropped);
                continue;
            }
            let new = Instance::stored(result, old.index);
            if let Some(difference) = self.difference_in_place(&mut builder, old, new) {
                report(Harm::LosesPlace);
                let item = Item {
                    kind: ChangeKind::GeometryChanged,
                    is_loss: true,
                    subject: format!("{}.{}", plan.name, self.products.placement),
                    value: difference,
                    instance: Some(new.number()),
                };
                log.list(item, || {
                    Scope::new(plan.layouts(), [self.products.placement])
                });
            }
            if old.has_shape && self.products.shape_of(new).is_none() {
                report(Harm::LosesShape);
            } else if old.is_shape_damaged {
                report(Harm::LosesPartOfShape);
            }
            if plan.loses_entity() {
                report(Harm::LosesKind);
            }
        }
        let consequences = harmed.into_iter();
        consequences
            .map(|(harm, products)| Consequence { harm, products })
            .collect()
    }

    fn difference_in_place<'m>(
        &self,
        builder: &mut Builder<'m>,
        old: &OldProduct,
        new: Instance<'m>,
    ) -> Option<String> {
        let before = old.frame.as_ref()?;
        match (self.products.world_frame)(builder, new) {
            Ok(after) => distances::of_frames(before, &after),
            Err(error) => Some(format!("it can no longer be placed: {error}")),
        }
    }
}

fn name_of(instance: Instance<'_>) -> Product {
    let label = |&name: &&'static str| match instance.attribute(name) {
        Ok(Field::Text(text)) if !text.is_empty() => Some((name, text.to_owned())),
        _ => None,
    };
    Product {
        number: instance.number(),
        entity: instance.entity_name().to_owned(),
        labels: instance
            .model()
            .schema
            .labels
            .iter()
            .filter_map(label)
            .collect(),
    }
}
