//! The formula of each kind of surface.

use std::array::from_fn;

use super::{Patch, Shape, Surface};
use crate::series::{Series, Vector, vector};
use crate::side::Side;
use crate::spline::vector::length;
use crate::{GeometryError, ParameterRange, limits};

/// A point this near an axis, for the size of its coordinates, is on it.
const ON_AXIS: f64 = 1e-14;

impl Surface {
    /// The point, with as many derivatives as the parameters have.
    pub(crate) fn at<const N: usize>(
        &self,
        u: Series<N>,
        v: Series<N>,
        sides: [Side; 2],
    ) -> Result<Vector<N>, GeometryError> {
        let subject = &self.0.subject;
        let admitted = self.admit([u.value(), v.value()], ParameterRange::admit);
        let [on_u, on_v] = admitted.map_err(|cause| subject.fault(cause))?;
        let sides = self.inside([on_u, on_v], sides);
        let local = self.formula(u.with_value(on_u), v.with_value(on_v), sides)?;
        let point = self.0.frame.place(local);
        subject.finite(vector::value(point))?;
        Ok(point)
    }

    /// At an edge there is only one side.
    #[inline(always)]
    pub(crate) fn inside(&self, at: [f64; 2], sides: [Side; 2]) -> [Side; 2] {
        [0, 1].map(|way| sides[way].inside(self.0.ranges[way], at[way]))
    }

    #[inline(always)]
    fn formula<const N: usize>(
        &self,
        u: Series<N>,
        v: Series<N>,
        sides: [Side; 2],
    ) -> Result<Vector<N>, GeometryError> {
        let zero = u.constant(0.0);
        Ok(match &self.0.shape {
            Shape::Plane => [u, v, zero],
            &Shape::Cylinder { radius, unit } => turned([zero + radius, zero, v], u * unit),
            &Shape::Cone {
                radius,
                slope,
                unit,
            } => turned([v * slope + radius, zero, v], u * unit),
            &Shape::Sphere { radius, unit } => turned(meridian(0.0, radius, v * unit), u * unit),
            &Shape::Torus { major, minor, unit }
            | &Shape::DegenerateTorus {
                major, minor, unit, ..
            } => turned(meridian(major, minor, v * unit), u * unit),
            Shape::Spline(spline) => {
                let point = match u.order() {
                    0 if !self.0.may_jump => spline
                        .point(u.value(), v.value())
                        .map(|xyz| xyz.map(|part| zero + part)),
                    order => spline
                        .expanded([u.value(), v.value()], sides, order)
                        .map(|point| point.map(|part| part.at(u, v))),
                };
                point.map_err(|error| self.0.subject.fault(error))?
            }
            Shape::Trimmed(basis, [in_u, in_v]) => {
                let (u, side_in_u) = in_u.carry(u, sides[0]);
                let (v, side_in_v) = in_v.carry(v, sides[1]);
                basis.at(u, v, [side_in_u, side_in_v])?
            }
            Shape::Extrusion(curve, along) => {
                let swept = curve.at(u, sides[0])?;
                from_fn(|i| swept[i] + v * along[i])
            }
            Shape::Revolution { curve, axis, unit } => {
                let swept = axis.unplace(curve.at(v, sides[1])?);
                axis.place(turned(onto_axis(swept, length(axis.origin)), u * *unit))
            }
            Shape::Offset(basis, distance) => {
                let normal = basis.normal_from([u.value(), v.value()], sides, u.order())?;
                limits::offset(
                    basis.at(u, v, sides)?,
                    *distance,
                    normal.map(|part| part.at(u, v)),
                )
            }
            Shape::Replica(basis) | Shape::Bounded(basis, _) => basis.at(u, v, sides)?,
            Shape::Patches(rows) => {
                let row = sides[0].unit_part(self.0.ranges[0], u.value());
                let column = sides[1].unit_part(self.0.ranges[1], v.value());
                rows[row][column].at([u - row as f64, v - column as f64], sides)?
            }
        })
    }
}

impl Patch {
    /// The point at shares of its two ranges.
    fn at<const N: usize>(
        &self,
        shares: [Series<N>; 2],
        sides: [Side; 2],
    ) -> Result<Vector<N>, GeometryError> {
        let [u, v] = from_fn(|direction| {
            let range = self.surface.ranges()[direction];
            let share = shares[direction];
            let share = if self.senses[direction] {
                share
            } else {
                -share + 1.0
            };
            share * range.length() + range.start
        });
        let sides = [0, 1].map(|way| sides[way].times(if self.senses[way] { 1.0 } else { -1.0 }));
        self.surface.at(u, v, sides)
    }
}

/// A point turned about the z axis.
fn turned<const N: usize>(point: Vector<N>, angle: Series<N>) -> Vector<N> {
    let [x, y, z] = onto_axis(point, 0.0);
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos, z]
}

/// For derivatives, a point that only rounding keeps off the z axis is put on it, so that a pole is known for one.
#[inline(always)]
fn onto_axis<const N: usize>(point: Vector<N>, origin_distance: f64) -> Vector<N> {
    let [x, y, z] = point;
    if x.order() == 0 {
        return point;
    }
    let pace = length(vector::term(point, 1, 0)) + length(vector::term(point, 0, 1));
    if x.value().hypot(y.value()) > ON_AXIS * (origin_distance + z.value().abs() + pace) {
        return point;
    }
    [x.with_value(0.0), y.with_value(0.0), z]
}

/// A point of a circle in the xz plane whose centre is on the x axis.
fn meridian<const N: usize>(centre: f64, radius: f64, angle: Series<N>) -> Vector<N> {
    let (sin, cos) = angle.sin_cos();
    [cos * radius + centre, angle.constant(0.0), sin * radius]
}
