//! Products in the world's coordinates: their points and curves, the edges of their faces, lines on the curved
//! ones, and the outlines of their solids.
//!
//! Each shape is sketched once in its own coordinates, and then copied to wherever it is used.

mod assemblies;
mod booleans;
mod clipping;
mod curved_faces;
mod faces;
mod iso_lines;
mod items;
mod kinds;
mod loops;
mod primitives;
mod profiles;
mod sweeps;
mod types;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use express_runtime::families;
use express_runtime::geometry::reading::{Attributes, Builder, Built, Frame, MAX_DEPTH};
use express_runtime::geometry::{Cause, GeometryError};
use express_runtime::{AnyModel, Instance, ifc};

use super::figures::{Drawing, Figure, LeftOut, Stroke};
use assemblies::Assemblies;
use kinds::Kinds;

/// Shapes may use one another over and over, so a small file can describe more than any machine could
/// draw. A plot has at most this many points, and so many more for each instance.
const BASE_POINTS: usize = 1 << 23;
const POINTS_PER_INSTANCE: usize = 64;
/// What one use of a shape counts as, beside its points.
const POINTS_PER_USE: usize = 16;

/// A representation in its own coordinates.
#[derive(Default)]
struct Sketch<'m> {
    strokes: Vec<Stroke>,
    /// The representations that it uses, each with its place.
    uses: Vec<(Instance<'m>, Frame)>,
}

struct World<'m> {
    builder: Builder<'m>,
    kinds: Kinds<'m>,
    assemblies: Assemblies<'m>,
    sketches: HashMap<Instance<'m>, Rc<Sketch<'m>>>,
    /// The representations that are being placed, outermost first.
    open: Vec<Instance<'m>>,
    points_left: usize,
    failed: HashSet<Instance<'m>>,
    drawing: Drawing,
}

/// The IFC products and types that are named or, if none is, all that the model has.
pub fn draw<'m>(model: &'m AnyModel, named: &[Instance<'m>]) -> Drawing {
    let mut world = World {
        builder: families::builder(model),
        kinds: Kinds::new(model),
        assemblies: Assemblies::default(),
        sketches: HashMap::new(),
        open: Vec::new(),
        points_left: BASE_POINTS + POINTS_PER_INSTANCE * model.len(),
        failed: HashSet::new(),
        drawing: Drawing::default(),
    };
    let products = match named {
        [] => model.instances_of("IfcProduct").collect(),
        _ => named.to_vec(),
    };
    for product in products {
        world.attempt(product, |world| world.ifc_product(product));
    }
    if named.is_empty() {
        world.unused_types(model);
    }
    for (root, frame) in world.read_assemblies(model) {
        world.figure(root, &[(root, frame)]);
    }
    world.drawing
}

impl<'m> World<'m> {
    /// Does some work on an instance, and counts the instance if that fails.
    fn attempt(&mut self, instance: Instance<'m>, work: impl FnOnce(&mut Self) -> Built<()>) {
        if let Err(error) = work(self) {
            self.fail(instance, error);
        }
    }

    fn fail(&mut self, instance: Instance<'m>, error: GeometryError) {
        if self.failed.insert(instance) {
            let number = instance.number();
            self.drawing.left_out.push(LeftOut { number, error });
        }
    }

    fn spend(&mut self, instance: Instance<'m>, points: usize) -> Built<()> {
        let left = self.points_left.checked_sub(points);
        self.points_left = left.unwrap_or(0);
        left.map(drop).ok_or_else(|| instance.fault(Cause::TooLong))
    }

    fn ifc_product(&mut self, product: Instance<'m>) -> Built<()> {
        if product.is_a("IfcTypeProduct") {
            return self.ifc_type(product);
        }
        // A vertical or a cant segment is a graph over the distance along, and is nowhere in the world.
        if let Some(design) = product.if_declared::<Instance<'m>>("DesignParameters")?
            && !design.is_a("IfcAlignmentHorizontalSegment")
        {
            return Ok(());
        }
        let mut shapes: Vec<Instance<'m>> =
            match product.optional::<Instance<'m>>("Representation")? {
                Some(shape) => shape.value("Representations")?,
                None => Vec::new(),
            };
        // A box only stands in for a shape.
        let is_box =
            |shape: &Instance<'m>| shape.optional("RepresentationType") == Ok(Some("BoundingBox"));
        if !shapes.iter().all(is_box) {
            shapes.retain(|shape| !is_box(shape));
        }
        // Before IFC4X3, an alignment has its curve in an attribute.
        if product.is_a("IfcLinearPositioningElement") {
            shapes.extend(product.if_declared::<Instance<'m>>("Axis")?);
        }
        if !shapes.is_empty() {
            let frame = ifc::reading::world_frame(&mut self.builder, product)?;
            self.figure(
                product,
                &Vec::from_iter(shapes.into_iter().map(|shape| (shape, frame))),
            );
        }
        Ok(())
    }

    fn figure(&mut self, owner: Instance<'m>, shapes: &[(Instance<'m>, Frame)]) {
        let mut strokes = Vec::new();
        for &(shape, frame) in shapes {
            self.attempt(shape, |world| world.place(shape, frame, &mut strokes));
        }
        if !strokes.is_empty() {
            let title = format!("#{} {}", owner.number(), owner.entity_name());
            self.drawing.figures.push(Figure { title, strokes });
        }
    }

    fn place(&mut self, shape: Instance<'m>, frame: Frame, strokes: &mut Vec<Stroke>) -> Built<()> {
        self.spend(shape, POINTS_PER_USE)?;
        if self.open.contains(&shape) {
            return Err(shape.fault(Cause::Cycle));
        }
        if self.open.len() == MAX_DEPTH {
            return Err(shape.fault("it is mapped or assembled more than 64 levels deep"));
        }
        let sketch = self.sketch(shape);
        for stroke in &sketch.strokes {
            self.spend(shape, stroke.points.len())?;
            let placed = stroke.points.iter().map(|&point| frame.to_world(point));
            let points: Vec<[f64; 3]> = placed.collect();
            if !points.as_flattened().iter().all(|part| part.is_finite()) {
                return Err(shape.fault("its numbers are too large"));
            }
            strokes.push(Stroke {
                pen: stroke.pen,
                points,
            });
        }

        self.open.push(shape);
        for &(used, place) in &sketch.uses {
            self.attempt(used, |world| world.place(used, frame * place, strokes));
        }
        self.open.pop();
        Ok(())
    }

    fn sketch(&mut self, shape: Instance<'m>) -> Rc<Sketch<'m>> {
        if let Some(known) = self.sketches.get(&shape) {
            return known.clone();
        }
        let mut sketch = self.sketch_items(shape);
        sketch.uses.extend(self.assemblies.parts_of(shape));
        let sketch = Rc::new(sketch);
        self.sketches.insert(shape, sketch.clone());
        sketch
    }
}
