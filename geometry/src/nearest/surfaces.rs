//! The nearest point of a surface.

use std::f64::consts::TAU;

use super::Tree;
use super::descent::Descent;
use super::search::{Found, Goal};
use crate::face::Face;
use crate::pieces::Cutter;
use crate::side::Side;
use crate::surface::Shape;
use crate::{Budget, GeometryError, Point, Surface};

impl Surface {
    /// The surface's point that is nearest to another, and its (u, v). Where curves bound the surface,
    /// it is inside them. Of several that are equally near, it is any one.
    ///
    /// # Errors
    /// If a coordinate is not finite, the surface cannot be evaluated somewhere, or it has millions of parts.
    pub fn nearest_point(&self, target: [f64; 3]) -> Result<([f64; 2], Point), GeometryError> {
        self.0.subject.finite(target)?;
        let [u, v] = match self.by_formula(target) {
            Some(parameters) => parameters,
            None => {
                self.search(target, &mut Budget::for_one_curve())?
                    .parameters
            }
        };
        Ok(([u, v], self.point_at(u, v)?))
    }

    fn by_formula(&self, target: [f64; 3]) -> Option<[f64; 2]> {
        let local = || self.0.frame.to_local(target);
        let angle = |y: f64, x: f64| y.atan2(x).rem_euclid(TAU);
        Some(match self.0.shape {
            Shape::Plane => {
                let [x, y, _] = local();
                [x, y]
            }
            Shape::Cylinder { radius, unit } if radius > 0.0 => {
                let [x, y, z] = local();
                [angle(y, x) / unit, z]
            }
            Shape::Cone {
                radius,
                slope,
                unit,
            } => {
                // The plane through the axis and the target cuts it in two lines, one on each side.
                let [x, y, z] = local();
                let away = x.hypot(y);
                let side = 1.0_f64.copysign(radius + slope * z);
                let height = (z + slope * (side * away - radius)) / (1.0 + slope * slope);
                [angle(side * y, side * x) / unit, height]
            }
            Shape::Sphere { radius, unit } if radius > 0.0 => {
                let [x, y, z] = local();
                let pole = self.ranges()[1].end;
                [
                    angle(y, x) / unit,
                    (z.atan2(x.hypot(y)) / unit).min(pole).max(-pole),
                ]
            }
            Shape::Torus { major, minor, unit } if major >= minor && minor > 0.0 => {
                let [x, y, z] = local();
                [angle(y, x) / unit, angle(z, x.hypot(y) - major) / unit]
            }
            _ => return None,
        })
    }

    fn search(&self, target: [f64; 3], budget: &mut Budget) -> Result<Found, GeometryError> {
        let face = self.face(budget)?;
        let goal = Goal {
            subject: &self.0.subject,
            target,
            ranges: self.ranges(),
            point: &|[u, v]| self.xyz(u, v),
            face,
        };
        let on_edges = face.map_or(Ok(Found::NOTHING), |face| {
            nearest_of_edges(&goal, face, budget)
        })?;
        let windows = face.map_or(self.ranges(), |face| face.windows);
        let cutter = &mut Cutter::new(budget);
        let found = if windows.iter().all(|window| window.is_bounded()) {
            let tree = self
                .0
                .tree
                .get_or_init(|| cutter.surface(self, windows).map(Tree::new));
            goal.search(
                tree.as_ref().map_err(GeometryError::clone)?,
                on_edges,
                cutter,
            )?
        } else {
            goal.search_endless(
                on_edges,
                cutter,
                |zone, cutter| zone.of_surface(self, cutter),
                |windows, cutter| cutter.surface(self, windows),
            )?
        };
        let descent = Descent {
            goal: &goal,
            expanded: &|at| self.expanded(at, [Side::After; 2], 2),
        };
        Ok(descent.finish(found))
    }
}

fn nearest_of_edges(
    goal: &Goal<'_>,
    face: &Face,
    budget: &mut Budget,
) -> Result<Found, GeometryError> {
    let mut best = Found::NOTHING;
    for (edge, outline) in face.edges.iter().zip(&face.outlines) {
        let [u, v, _] = outline.xyz(edge.parameter_of(goal.target, budget)?)?;
        let admitted = face.whole.admit_stated(u, v);
        let found = goal.at(admitted.map_err(|cause| goal.subject.fault(cause))?)?;
        if found.distance < best.distance {
            best = found;
        }
    }
    Ok(best)
}
