//! Tangents, curvature and normals.

use crate::series::{Full, Linear, MAX_ORDER, Series, Vector, vector};
use crate::side::Side;
use crate::spline::SplineError;
use crate::spline::vector::{cross, dot, is_finite, length, unit};
use crate::{Cause, Curve, GeometryError, Subject, Surface, limits};

/// Two derivatives span no plane if the sine of their angle is no more than this.
const PARALLEL: f64 = 1e-10;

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
        side: Side,
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        self.at(variable(&self.0.subject, 0, parameter, order)?, side)
    }

    /// The point and the first derivative.
    pub(crate) fn motion(&self, parameter: f64) -> Result<[[f64; 3]; 2], GeometryError> {
        self.motion_from(parameter, Side::After)
    }

    pub(crate) fn motion_from(
        &self,
        parameter: f64,
        side: Side,
    ) -> Result<[[f64; 3]; 2], GeometryError> {
        let point = self.at(Linear::variable(0, parameter, 1), side)?;
        let velocity = self.0.subject.finite(vector::partial(point, 1, 0))?;
        Ok([vector::value(point), velocity])
    }

    /// The unit tangent, with z = 0 in two dimensions. At a corner it is that of the part after it.
    /// Where the curve stands still, it is the direction in which it leaves or, at its end, arrives.
    ///
    /// # Errors
    /// If the parameter has no point, or the curve has no direction there.
    pub fn tangent(&self, parameter: f64) -> Result<[f64; 3], GeometryError> {
        self.tangent_from(parameter, Side::After)
    }

    pub(crate) fn tangent_from(
        &self,
        parameter: f64,
        side: Side,
    ) -> Result<[f64; 3], GeometryError> {
        let velocity = vector::term(self.at(Linear::variable(0, parameter, 1), side)?, 1, 0);
        if let Some(tangent) = unit(velocity) {
            return Ok(tangent);
        }
        let heading = vector::value(self.heading(parameter, side, 0)?);
        unit(heading).ok_or_else(|| self.0.subject.fault(SplineError::Singular))
    }

    /// A vector along the tangent, of any length but 0, with its derivatives up to an order.
    pub(crate) fn heading(
        &self,
        parameter: f64,
        side: Side,
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        let side = side.inside(self.range(), parameter);
        let heading = limits::heading(order, side, |order| self.expanded(parameter, side, order))?;
        heading.ok_or_else(|| self.0.subject.fault(SplineError::Singular))
    }

    /// One over the radius, so 0 where the curve is straight. It is never negative.
    ///
    /// # Errors
    /// If the parameter has no point, or the curve stands still there.
    pub fn curvature(&self, parameter: f64) -> Result<f64, GeometryError> {
        let point = self.expanded(parameter, Side::After, 2)?;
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
        sides: [Side; 2],
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        let subject = &self.0.subject;
        self.at(
            variable(subject, 0, u, order)?,
            variable(subject, 1, v, order)?,
            sides,
        )
    }

    /// The point, and its derivatives by u and by v.
    pub(crate) fn motion(&self, [u, v]: [f64; 2]) -> Result<[[f64; 3]; 3], GeometryError> {
        let point = self.at(
            Linear::variable(0, u, 1),
            Linear::variable(1, v, 1),
            [Side::After; 2],
        )?;
        Ok([[0, 0], [1, 0], [0, 1]].map(|[i, j]| vector::term(point, i, j)))
    }

    /// The unit normal, along the derivative by u crossed with that by v. At a pole, where an edge has
    /// shrunk to a point, it is the limit from inside.
    ///
    /// # Errors
    /// If a parameter is outside its range, or the surface has no normal there.
    pub fn normal(&self, u: f64, v: f64) -> Result<[f64; 3], GeometryError> {
        self.normal_from([u, v], [Side::After; 2], 0)
            .map(vector::value)
    }

    /// The least and the greatest curvature of the surface's normal sections. Each is positive where the surface
    /// bends towards its normal. Their product is the Gaussian curvature.
    ///
    /// # Errors
    /// If a parameter is outside its range, or the two derivatives span no plane there, as at a pole.
    pub fn principal_curvatures(&self, u: f64, v: f64) -> Result<[f64; 2], GeometryError> {
        let singular = || self.0.subject.fault(SplineError::Singular);
        let point = self.expanded([u, v], [Side::After; 2], 2)?;
        let [by_u, by_v] = [vector::partial(point, 1, 0), vector::partial(point, 0, 1)];
        let across = cross(by_u, by_v);
        let normal =
            unit(across).filter(|_| length(across) > PARALLEL * length(by_u) * length(by_v));
        let normal = normal.ok_or_else(singular)?;
        let [uu, uv, vv] =
            [[2, 0], [1, 1], [0, 2]].map(|[i, j]| dot(normal, vector::partial(point, i, j)));

        // In unit vectors along u and across it, the two values stay exact where they are almost equal.
        let speed = length(by_u);
        let width = length(across) / speed;
        let skew = dot(by_u, by_v) / (speed * speed);
        let along_u = uu / (speed * speed);
        let twist = (uv - skew * uu) / (speed * width);
        let across_u = (vv - 2.0 * skew * uv + skew * skew * uu) / (width * width);
        let mean = along_u.midpoint(across_u);
        let spread = ((along_u - across_u) / 2.0).hypot(twist);
        Some([mean - spread, mean + spread])
            .filter(|&both| is_finite(both))
            .ok_or_else(singular)
    }

    /// The unit normal, with its derivatives up to an order.
    pub(crate) fn normal_from(
        &self,
        at: [f64; 2],
        sides: [Side; 2],
        order: usize,
    ) -> Result<[Full; 3], GeometryError> {
        let sides = self.inside(at, sides);
        let normal = limits::normal(order, sides, |order| self.expanded(at, sides, order))?;
        normal
            .and_then(vector::unit)
            .ok_or_else(|| self.0.subject.fault(SplineError::Singular))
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
