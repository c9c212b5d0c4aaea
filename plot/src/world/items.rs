//! Sketches the items of a representation.

use std::collections::HashSet;

use express_runtime::families;
use express_runtime::geometry::reading::{Attributes, Built, edge};
use express_runtime::geometry::{Cause, Curve, Point};
use express_runtime::{Field, Instance, List, ifc};

use super::faces::Faces;
use super::kinds::ItemKind;
use super::{Sketch, World};
use crate::extent::diagonal;
use crate::figures::{Pen, Stroke, is_extrusion, steps};

/// A chord may stray from its curve by the curve's size over this. An edge is a small part of a picture,
/// but a curve by itself may be a whole road.
pub const EDGE_FINENESS: f64 = 300.0;
const CURVE_FINENESS: f64 = 3000.0;
/// The steps at which a curve's size is taken, and the chords of a surface's border.
const STEPS: u32 = 24;

pub type Line = Vec<[f64; 3]>;

/// The points of a bounded curve.
pub fn sampled(curve: &Curve, fineness: f64) -> Built<Line> {
    let rough = steps(curve.range(), STEPS, 0.0).map(|parameter| curve.xyz(parameter));
    let rough: Line = rough.collect::<Built<_>>()?;
    let size = diagonal(rough);
    let tolerance = if size > 0.0 { size / fineness } else { 1.0 };
    Ok(curve
        .polyline(tolerance)?
        .into_iter()
        .map(Point::xyz)
        .collect())
}

impl<'m> World<'m> {
    /// All that a representation holds. The list of what waits takes the place of a deep recursion.
    pub(super) fn sketch_items(&mut self, shape: Instance<'m>) -> Sketch<'m> {
        let mut sketch = Sketch::default();
        let mut faces = Faces::default();
        let mut seen = HashSet::new();
        let mut waiting = vec![shape];
        while let Some(item) = waiting.pop() {
            if !seen.insert(item) {
                continue;
            }
            self.attempt(item, |world| {
                world.spend(item, 1)?;
                let kind = world.kinds.of(item);
                let lines = match kind {
                    ItemKind::Holder(names) => return held(item, names, &mut waiting),
                    ItemKind::Polygon => return world.polygon(item, &mut faces),
                    ItemKind::Mesh => return world.mesh(item, &mut faces),
                    ItemKind::Mapped => return world.mapped(item, shape, &mut sketch),
                    _ => world.lines(item, kind)?,
                };
                world.spend(item, lines.iter().map(Vec::len).sum())?;
                let pen = if kind == ItemKind::Curve {
                    Pen::Curve
                } else {
                    Pen::Edge
                };
                sketch
                    .strokes
                    .extend(lines.into_iter().map(|points| Stroke { pen, points }));
                Ok(())
            });
        }
        let edges = faces.edges().into_iter();
        sketch.strokes.extend(edges.map(|points| Stroke {
            pen: Pen::Edge,
            points,
        }));
        sketch
    }

    fn lines(&mut self, item: Instance<'m>, kind: ItemKind) -> Built<Vec<Line>> {
        match kind {
            ItemKind::Unseen => Ok(Vec::new()),
            ItemKind::Curve => Ok(vec![sampled(&self.builder.curve(item)?, CURVE_FINENESS)?]),
            ItemKind::Edge => Ok(vec![sampled(
                &edge(&mut self.builder, item)?,
                EDGE_FINENESS,
            )?]),
            ItemKind::Surface => self.borders(item),
            ItemKind::Extrusion => self.extrusion(item),
            ItemKind::Revolution => self.revolution(item),
            ItemKind::Box(sides) => self.cuboid(item, sides),
            _ => Err(item.fault("this kind of item is not drawn")),
        }
    }

    pub(super) fn borders(&mut self, item: Instance<'m>) -> Built<Vec<Line>> {
        let surface = self.builder.surface(item)?;
        if !surface.boundaries().is_empty() {
            return surface
                .boundaries()
                .iter()
                .map(|boundary| sampled(boundary, EDGE_FINENESS))
                .collect();
        }
        let [u_range, mut v_range] = surface.ranges();
        if is_extrusion(item) {
            v_range.start = 0.0;
            v_range.end = 1.0;
        }
        if !u_range.is_bounded() || !v_range.is_bounded() {
            return Err(item.fault(Cause::Unbounded));
        }

        let point = |u: f64, v: f64| surface.point_at(u, v).map(Point::xyz);
        let mut lines = Vec::new();
        for end in [0.0, 1.0] {
            lines.push(
                steps(u_range, STEPS, 0.0)
                    .map(|u| point(u, v_range.at(end)))
                    .collect::<Built<_>>()?,
            );
            lines.push(
                steps(v_range, STEPS, 0.0)
                    .map(|v| point(u_range.at(end), v))
                    .collect::<Built<_>>()?,
            );
        }
        Ok(lines)
    }

    fn polygon(&mut self, polygon: Instance<'m>, faces: &mut Faces) -> Built<()> {
        let points: List<'m, Instance<'m>> = polygon.value("polygon")?;
        let corners = points
            .iter()
            .map(|point| self.builder.point(point).map(Point::xyz));
        faces.add(&corners.collect::<Built<Line>>()?);
        self.spend(polygon, points.len())
    }

    fn mapped(
        &mut self,
        item: Instance<'m>,
        holder: Instance<'m>,
        sketch: &mut Sketch<'m>,
    ) -> Built<()> {
        let source: Instance<'m> = item.value("mapping_source")?;
        let shape = source.value("mapped_representation")?;
        let frame = if families::is_ifc(item.model()) {
            ifc::reading::mapping(&mut self.builder, item)?
        } else {
            let from = (shape, source.value("mapping_origin")?);
            self.matched(from, (holder, item.value("mapping_target")?))?
        };
        sketch.uses.push((shape, frame));
        Ok(())
    }
}

/// Adds what the attributes hold to the list, so that it comes off in the file's order.
fn held<'m>(holder: Instance<'m>, names: &[&str], waiting: &mut Vec<Instance<'m>>) -> Built<()> {
    for name in names.iter().rev() {
        match holder.if_declared::<Field<'m>>(name)? {
            Some(Field::List(_)) => {
                waiting.extend(holder.value::<List<'m, Instance<'m>>>(name)?.iter().rev())
            }
            Some(_) => waiting.push(holder.value(name)?),
            None => {}
        }
    }
    Ok(())
}
