//! The formula of each kind of surface.

use std::array::from_fn;

use super::{Patch, Shape, Surface};
use crate::differential::derivative;
use crate::series::{Series, Vector, vector};
use crate::spline::SplineError;
use crate::{GeometryError, ParameterRange};

impl Surface {
    /// The point, with as many derivatives as the parameters have.
    pub(crate) fn at<const N: usize>(
        &self,
        u: Series<N>,
        v: Series<N>,
    ) -> Result<Vector<N>, GeometryError> {
        let subject = &self.0.subject;
        let admitted = self.admit([u.value(), v.value()], ParameterRange::admit);
        let [on_u, on_v] = admitted.map_err(|cause| subject.fault(cause))?;
        let local = self.formula(u.with_value(on_u), v.with_value(on_v))?;
        let point = self.0.frame.place(local);
        subject.finite(vector::value(point))?;
        Ok(point)
    }

    #[inline(always)]
    fn formula<const N: usize>(
        &self,
        u: Series<N>,
        v: Series<N>,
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
                    0 => spline
                        .point(u.value(), v.value())
                        .map(|xyz| xyz.map(|part| zero + part)),
                    order => spline
                        .expanded(u.value(), v.value(), order)
                        .map(|point| point.map(|part| part.at(u, v))),
                };
                point.map_err(|error| self.0.subject.fault(error))?
            }
            Shape::Trimmed(basis, [in_u, in_v]) => basis.at(in_u.carry(u), in_v.carry(v))?,
            Shape::Extrusion(curve, along) => {
                let swept = curve.at(u)?;
                from_fn(|i| swept[i] + v * along[i])
            }
            Shape::Revolution { curve, axis, unit } => {
                axis.place(turned(axis.unplace(curve.at(v)?), u * *unit))
            }
            Shape::Offset(basis, distance) => {
                vector::step(basis.at(u, v)?, zero + *distance, basis.normal_at(u, v)?)
            }
            Shape::Replica(basis) | Shape::Bounded(basis, _) => basis.at(u, v)?,
            Shape::Patches(rows) => {
                let row = (u.value() as usize).min(rows.len() - 1);
                let column = (v.value() as usize).min(rows[row].len() - 1);
                rows[row][column].at([u - row as f64, v - column as f64])?
            }
        })
    }

    fn normal_at<const N: usize>(
        &self,
        u: Series<N>,
        v: Series<N>,
    ) -> Result<Vector<N>, GeometryError> {
        if u.order() == 0 {
            return Ok(self
                .normal(u.value(), v.value())?
                .map(|part| u.constant(part)));
        }
        let point = self.expanded([u.value(), v.value()], u.order() + 1)?;
        let normal = vector::unit(vector::cross(derivative(point, 0), derivative(point, 1)));
        let normal = normal.ok_or_else(|| self.0.subject.fault(SplineError::Singular))?;
        Ok(normal.map(|part| part.at(u, v)))
    }
}

impl Patch {
    /// The point at shares of its two ranges.
    fn at<const N: usize>(&self, shares: [Series<N>; 2]) -> Result<Vector<N>, GeometryError> {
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
        self.surface.at(u, v)
    }
}

/// A point turned about the z axis.
fn turned<const N: usize>([x, y, z]: Vector<N>, angle: Series<N>) -> Vector<N> {
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos, z]
}

/// A point of a circle in the xz plane whose centre is on the x axis.
fn meridian<const N: usize>(centre: f64, radius: f64, angle: Series<N>) -> Vector<N> {
    let (sin, cos) = angle.sin_cos();
    [cos * radius + centre, angle.constant(0.0), sin * radius]
}
