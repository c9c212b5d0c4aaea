//! Tangents, curvature and normals.

use crate::series::{Full, Linear, MAX_ORDER, Series, Vector, vector};
use crate::spline::SplineError;
use crate::spline::vector::{cross, length, scale, unit};
use crate::{Cause, Curve, GeometryError, Subject, Surface};

/// A derivative this small, beside the other one, may come from rounding alone.
const ROUNDING: f64 = 1e-13;

/// A variable with derivatives up to an order.
fn variable(
    subject: &Subject,
    which: usize,
    value: f64,
    order: usize,
) -> Result<Full, GeometryError> {
    if order > MAX_ORDER {
        return Err(subject.fault(Cause::TooManyOffsets));
    }
    Ok(Full::variable(which, value, order))
}

impl Curve {
    /// The point with its derivatives up to an order.
    pub(crate) fn expanded(
        &self,
        parameter: f64,
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        self.at(variable(&self.0.subject, 0, parameter, order)?)
    }

    /// The point and the first derivative.
    pub(crate) fn motion(&self, parameter: f64) -> Result<[[f64; 3]; 2], GeometryError> {
        let point = self.at(Linear::variable(0, parameter, 1))?;
        let velocity = self.0.subject.finite(vector::partial(point, 1, 0))?;
        Ok([vector::value(point), velocity])
    }

    /// The unit tangent, with z = 0 in two dimensions. At a corner it is that of the part after it.
    /// Where the curve stands still, it is the direction in which it leaves or, at its end, arrives.
    ///
    /// # Errors
    /// If the parameter has no point, or the curve has no direction there.
    pub fn tangent(&self, parameter: f64) -> Result<[f64; 3], GeometryError> {
        let subject = &self.0.subject;
        let range = self.range();
        if let Some(spline) = self.as_spline() {
            let parameter = range
                .admit(parameter)
                .map_err(|cause| subject.fault(cause))?;
            return spline
                .tangent(parameter)
                .map_err(|error| subject.fault(error));
        }
        if let Some(tangent) = unit(self.motion(parameter)?[1]) {
            return Ok(tangent);
        }
        let second = vector::partial(self.expanded(parameter, 2)?, 2, 0);
        let sign = if parameter >= range.end { -1.0 } else { 1.0 };
        unit(scale(second, sign)).ok_or_else(|| subject.fault(SplineError::Singular))
    }

    /// One over the radius, so 0 where the curve is straight. It is never negative.
    ///
    /// # Errors
    /// If the parameter has no point, or the curve stands still there.
    pub fn curvature(&self, parameter: f64) -> Result<f64, GeometryError> {
        let point = self.expanded(parameter, 2)?;
        let first = vector::partial(point, 1, 0);
        let second = vector::partial(point, 2, 0);
        let curvature = length(cross(first, second)) / length(first).powi(3);
        if curvature.is_finite() {
            Ok(curvature)
        } else {
            Err(self.0.subject.fault(SplineError::Singular))
        }
    }
}

impl Surface {
    /// The point with its derivatives up to an order.
    pub(crate) fn expanded(
        &self,
        [u, v]: [f64; 2],
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        let subject = &self.0.subject;
        self.at(
            variable(subject, 0, u, order)?,
            variable(subject, 1, v, order)?,
        )
    }

    /// The unit normal, along the derivative by u crossed with that by v. At a pole, where an edge has
    /// shrunk to a point, it is the limit from inside.
    ///
    /// # Errors
    /// If a parameter is outside its range, or the surface has no normal there.
    pub fn normal(&self, u: f64, v: f64) -> Result<[f64; 3], GeometryError> {
        let subject = &self.0.subject;
        let [u_range, v_range] = self.ranges();
        let point = self.at(Linear::variable(0, u, 1), Linear::variable(1, v, 1))?;
        if let Some(spline) = self.as_spline() {
            let u = u.clamp(u_range.start, u_range.end);
            let v = v.clamp(v_range.start, v_range.end);
            return spline.normal(u, v).map_err(|error| subject.fault(error));
        }

        let by_u = vector::partial(point, 1, 0);
        let by_v = vector::partial(point, 0, 1);
        let direction = |derivative: [f64; 3], other: [f64; 3], is_at_end: bool| {
            if length(derivative) > ROUNDING * length(other) {
                return Ok(unit(derivative));
            }
            let twist = vector::partial(self.expanded([u, v], 2)?, 1, 1);
            Ok(unit(scale(twist, if is_at_end { -1.0 } else { 1.0 })))
        };
        let along_u = direction(by_u, by_v, v >= v_range.end)?;
        let along_v = direction(by_v, by_u, u >= u_range.end)?;
        along_u
            .zip(along_v)
            .map(|(along_u, along_v)| cross(along_u, along_v))
            .filter(|&normal| length(normal) > ROUNDING)
            .and_then(unit)
            .ok_or_else(|| subject.fault(SplineError::Singular))
    }
}

/// The derivative of each coordinate by u (0) or v (1).
pub(crate) fn derivative(point: [Full; 3], by: usize) -> [Full; 3] {
    point.map(|part| part.derivative(by))
}

/// A series about the value of `parameter`, as a function of what that depends on.
pub(crate) fn along<const N: usize>(point: [Full; 3], parameter: Series<N>) -> Vector<N> {
    point.map(|part| part.along(parameter))
}
