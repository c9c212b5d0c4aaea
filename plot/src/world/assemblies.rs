//! STEP's assemblies: which representations make up each product, and where its parts are.

use std::collections::{HashMap, HashSet};

use express_runtime::geometry::reading::{Attributes, Built, Frame, operator};
use express_runtime::{AnyModel, Instance, step};

use super::World;

/// A representation, and the placement or operator in it that is matched with another's.
type Anchor<'m> = (Instance<'m>, Instance<'m>);

#[derive(Default)]
pub struct Assemblies<'m> {
    /// The product definition whose shape each representation is.
    products: HashMap<Instance<'m>, Instance<'m>>,
    /// For a representation that is only a part of a product's shape, the one that stands for the whole.
    wholes: HashMap<Instance<'m>, Instance<'m>>,
    parts: HashMap<Instance<'m>, Vec<(Instance<'m>, Frame)>>,
    /// The representations that are placed in another.
    used: HashSet<Instance<'m>>,
}

impl<'m> Assemblies<'m> {
    pub fn parts_of(&mut self, shape: Instance<'m>) -> Vec<(Instance<'m>, Frame)> {
        self.parts.remove(&shape).unwrap_or_default()
    }

    fn whole(&self, shape: Instance<'m>) -> Instance<'m> {
        self.wholes.get(&shape).copied().unwrap_or(shape)
    }

    fn add_part(&mut self, parent: Instance<'m>, child: Instance<'m>, frame: Frame) {
        self.parts.entry(parent).or_default().push((child, frame));
        self.used.insert(child);
    }
}

fn related(relationship: Instance<'_>) -> Built<[Instance<'_>; 2]> {
    Ok([relationship.value("rep_1")?, relationship.value("rep_2")?])
}

/// From one representation's unit of length to another's.
fn conversion(from: Instance<'_>, to: Instance<'_>) -> Built<Frame> {
    let units = step::reading::metres(from)?.zip(step::reading::metres(to)?);
    let factor = units.map_or(1.0, |(from, to)| from / to);
    Ok(Frame {
        origin: [0.0; 3],
        axes: Frame::WORLD.axes.map(|axis| axis.map(|part| part * factor)),
    })
}

/// What a property is of, such as the product definition of a shape.
fn definition_of<'m>(link: Instance<'m>, name: &str) -> Option<Instance<'m>> {
    link.value::<Instance<'m>>(name)
        .ok()?
        .value("definition")
        .ok()
}

impl<'m> World<'m> {
    /// The shapes of the products that are part of no other, each with the frame that gives them one unit.
    pub(super) fn read_assemblies(&mut self, model: &'m AnyModel) -> Vec<(Instance<'m>, Frame)> {
        let mut shapes = Vec::new();
        for link in model.instances_of("shape_definition_representation") {
            if let Some(product) = definition_of(link, "definition")
                && product.is_a("product_definition")
                && let Ok(shape) = link.value("used_representation")
                && self.assemblies.products.insert(shape, product).is_none()
            {
                shapes.push(shape);
            }
        }

        let (moved, plain): (Vec<_>, Vec<_>) = model
            .instances_of("shape_representation_relationship")
            .partition(|relationship| relationship.has("transformation_operator"));
        self.join_shapes(&shapes, plain);
        let occurrences: HashMap<Instance<'m>, Instance<'m>> = model
            .instances_of("context_dependent_shape_representation")
            .filter_map(|link| {
                link.value("representation_relation")
                    .ok()
                    .zip(definition_of(link, "represented_product_relation"))
            })
            .collect();
        for relationship in moved {
            self.attempt(relationship, |world| {
                world.place_part(relationship, occurrences.get(&relationship).copied())
            });
        }
        for map in model.instances_of("representation_map") {
            if let Ok(shape) = map.value("mapped_representation") {
                self.assemblies.used.insert(self.assemblies.whole(shape));
            }
        }

        // If every product is a part, they form a cycle, and drawing the first says so.
        let mut roots = shapes.clone();
        roots.retain(|shape| !self.assemblies.used.contains(shape));
        if roots.is_empty() {
            roots.extend(shapes.first());
        }
        let in_one_unit =
            |&root: &Instance<'m>| (root, conversion(root, roots[0]).unwrap_or(Frame::WORLD));
        roots.iter().map(in_one_unit).collect()
    }

    /// Follows relationships that move nothing, in either direction, from each product's own representation.
    fn join_shapes(&mut self, shapes: &[Instance<'m>], relationships: Vec<Instance<'m>>) {
        let mut neighbours: HashMap<Instance<'m>, Vec<Instance<'m>>> = HashMap::new();
        for relationship in relationships {
            self.attempt(relationship, |world| {
                let [first, second] = related(relationship)?;
                neighbours.entry(first).or_default().push(second);
                neighbours.entry(second).or_default().push(first);
                world.spend(relationship, 1)
            });
        }
        for &whole in shapes {
            let mut waiting = vec![whole];
            while let Some(shape) = waiting.pop() {
                for next in neighbours.remove(&shape).unwrap_or_default() {
                    if self.assemblies.products.contains_key(&next)
                        || self.assemblies.wholes.get(&next) == Some(&whole)
                    {
                        continue;
                    }
                    self.assemblies.wholes.insert(next, whole);
                    waiting.push(next);
                    self.attempt(next, |world| {
                        world
                            .assemblies
                            .add_part(whole, next, conversion(next, whole)?);
                        Ok(())
                    });
                }
            }
        }
    }

    /// The first representation is the part, unless the occurrence says that an exporter has swapped them.
    fn place_part(
        &mut self,
        relationship: Instance<'m>,
        occurrence: Option<Instance<'m>>,
    ) -> Built<()> {
        let [first, second] = related(relationship)?;
        let assembly =
            occurrence.and_then(|occurrence| occurrence.value("relating_product_definition").ok());
        let is_assembly = |shape| {
            assembly.is_some()
                && self.assemblies.products.get(&self.assemblies.whole(shape)) == assembly.as_ref()
        };
        let is_swapped = is_assembly(first) && !is_assembly(second);
        let [part, parent] = if is_swapped {
            [second, first]
        } else {
            [first, second]
        };

        let transformation: Instance<'m> = relationship.value("transformation_operator")?;
        let frame = if transformation.has("transform_item_1") {
            let mut items: [Instance<'m>; 2] = [
                transformation.value("transform_item_1")?,
                transformation.value("transform_item_2")?,
            ];
            if is_swapped {
                items.reverse();
            }
            self.matched((part, items[0]), (parent, items[1]))?
        } else {
            let (frame, _) = operator(&mut self.builder, transformation)?;
            (if is_swapped { frame.inverse() } else { frame }) * conversion(part, parent)?
        };

        let whole = self.assemblies.whole(part);
        self.assemblies
            .add_part(parent, whole, frame * conversion(whole, part)?);
        Ok(())
    }

    /// The move that takes a placement in one representation to a placement or an operator in another.
    pub(super) fn matched(
        &mut self,
        (from, origin): Anchor<'m>,
        (to, target): Anchor<'m>,
    ) -> Built<Frame> {
        let (origin, _) = self.builder.placement(origin)?;
        let (target, _) = if target.has("local_origin") {
            operator(&mut self.builder, target)?
        } else {
            self.builder.placement(target)?
        };
        Ok(target * conversion(from, to)? * origin.inverse())
    }
}
