//! Sketches the items of a representation.

use std::collections::HashSet;

use express_runtime::families;
use express_runtime::geometry::reading::{Attributes, Built, edge, point_list};
use express_runtime::geometry::{BoundingBox, Cause, Curve, Point};
use express_runtime::{Field, Instance, List, ifc};

use super::faces::Faces;
use super::kinds::ItemKind;
use super::{Sketch, World, iso_lines};
use crate::extent::diagonal;
use crate::figures::{Pen, Stroke, drawn_ranges, steps};

/// A chord may stray from its curve by the curve's size over this. A profile is a small part of a picture,
/// an edge may be the rim of a whole basin, and a curve by itself may be a whole road.
pub const PROFILE_FINENESS: f64 = 300.0;
pub const EDGE_FINENESS: f64 = 1000.0;
const CURVE_FINENESS: f64 = 3000.0;
/// The chords of a surface's border.
const STEPS: u32 = 24;

pub type Line = Vec<[f64; 3]>;

/// The points of a bounded curve.
pub fn sampled(curve: &Curve, fineness: f64) -> Built<Line> {
    let BoundingBox { min, max, .. } = curve.bounding_box()?;
    let size = diagonal([min, max]);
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
                let strokes = match kind {
                    ItemKind::Holder(names) => return held(item, names, &mut waiting),
                    ItemKind::Polygon => return world.polygon(item, &mut faces),
                    ItemKind::Mesh => return world.mesh(item, &mut faces),
                    ItemKind::Mapped => return world.mapped(item, shape, &mut sketch),
                    ItemKind::Boolean => Pen::Edge.strokes(world.boolean(item, &mut waiting)?),
                    ItemKind::Face => {
                        held(item, &["bounds"], &mut waiting)?;
                        Pen::Surface.strokes(world.lines_on_face(item)?)
                    }
                    _ => world.strokes(item, kind)?,
                };
                world.spend(item, strokes.iter().map(|stroke| stroke.points.len()).sum())?;
                sketch.strokes.extend(strokes);
                Ok(())
            });
        }
        sketch.strokes.extend(Pen::Edge.strokes(faces.edges()));
        // The lines on faces lie beneath the edges.
        sketch
            .strokes
            .sort_by_key(|stroke| stroke.pen != Pen::Surface);
        sketch
    }

    fn strokes(&mut self, item: Instance<'m>, kind: ItemKind) -> Built<Vec<Stroke>> {
        let (pen, lines) = match kind {
            ItemKind::Unseen => return Ok(Vec::new()),
            ItemKind::Surface => {
                let surface = self.builder.surface(item)?;
                let borders = Pen::Edge.strokes(self.borders(item)?);
                let mut strokes = Pen::Surface.strokes(iso_lines::on_surface(
                    &surface,
                    drawn_ranges(item, &surface),
                )?);
                strokes.extend(borders);
                return Ok(strokes);
            }
            ItemKind::Point => (Pen::Mark, vec![vec![self.builder.point(item)?.xyz()]]),
            ItemKind::PointList => (
                Pen::Mark,
                vec![point_list(&mut self.builder, item)?.0.to_vec()],
            ),
            ItemKind::Curve => (
                Pen::Curve,
                vec![sampled(&self.builder.curve(item)?, CURVE_FINENESS)?],
            ),
            ItemKind::Sweep => (
                Pen::Curve,
                vec![sampled(&self.directrix(item)?, CURVE_FINENESS)?],
            ),
            ItemKind::Edge => (
                Pen::Edge,
                vec![sampled(&edge(&mut self.builder, item)?, EDGE_FINENESS)?],
            ),
            ItemKind::Extrusion => (Pen::Edge, self.extrusion(item)?),
            ItemKind::Revolution => (Pen::Edge, self.revolution(item)?),
            ItemKind::Primitive(primitive) => (Pen::Edge, self.primitive(item, primitive)?),
            _ => return Err(item.fault("this kind of item is not drawn")),
        };
        Ok(pen.strokes(lines))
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
        let [u_range, v_range] = drawn_ranges(item, &surface);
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
