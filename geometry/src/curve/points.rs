//! The formula of each kind of curve.

use std::array::from_fn;

use super::{Curve, Segment, Shape};
use crate::GeometryError;
use crate::differential::{along, derivative};
use crate::series::{Series, Vector, vector};

impl Curve {
    /// The point, with as many derivatives as the parameter has.
    pub(crate) fn at<const N: usize>(
        &self,
        parameter: Series<N>,
    ) -> Result<Vector<N>, GeometryError> {
        let subject = &self.0.subject;
        let admitted = self.range().admit(parameter.value());
        let t = parameter.with_value(admitted.map_err(|cause| subject.fault(cause))?);
        let point = self.formula(t)?;
        subject.finite(vector::value(point))?;
        Ok(point)
    }

    #[inline(always)]
    fn formula<const N: usize>(&self, t: Series<N>) -> Result<Vector<N>, GeometryError> {
        let subject = &self.0.subject;
        let zero = t.constant(0.0);
        Ok(match &self.0.shape {
            Shape::Line { origin, step } => from_fn(|i| t * step[i] + origin[i]),
            Shape::Ellipse { frame, radii, unit } => {
                let (sin, cos) = (t * *unit).sin_cos();
                frame.place([cos * radii[0], sin * radii[1], zero])
            }
            Shape::Hyperbola { frame, semi_axes } => {
                let (sinh, cosh) = t.sinh_cosh();
                frame.place([cosh * semi_axes[0], sinh * semi_axes[1], zero])
            }
            Shape::Polynomial {
                frame,
                coefficients,
            } => frame.place(from_fn(|i| t.polynomial(&coefficients[i]))),
            Shape::Polyline(points) => {
                let at = (t.value() as usize).min(points.len() - 2);
                let share = t - at as f64;
                // Exactly the two points at the ends.
                from_fn(|i| (-share + 1.0) * points[at][i] + share * points[at + 1][i])
            }
            Shape::Spline(spline) => {
                let point = match t.order() {
                    0 => spline
                        .point(t.value())
                        .map(|xyz| xyz.map(|part| t.constant(part))),
                    order => spline
                        .expanded(t.value(), order)
                        .map(|point| along(point, t)),
                };
                point.map_err(|error| subject.fault(error))?
            }
            Shape::Trimmed(basis, trim) => basis.at(trim.carry(t))?,
            Shape::Composite(segments) => {
                let passed = segments.partition_point(|segment| segment.span.end <= t.value());
                segments[passed.min(segments.len() - 1)].at(t)?
            }
            Shape::OnSurface(surface, curve) => {
                let [u, v, _] = curve.at(t)?;
                let admitted = surface.admit_stated(u.value(), v.value());
                let [on_u, on_v] = admitted.map_err(|cause| subject.fault(cause))?;
                surface.at(u.with_value(on_u), v.with_value(on_v))?
            }
            Shape::Offset {
                basis,
                distance,
                up,
            } => {
                let heading = basis.heading(t)?;
                let left = vector::unit(vector::cross(up.map(|part| zero + part), heading));
                let left = left
                    .ok_or_else(|| subject.fault("its basis runs along its reference direction"))?;
                vector::step(basis.at(t)?, zero + *distance, left)
            }
            Shape::Replica(basis, frame) => frame.place(basis.at(t)?),
            Shape::Spiral(spiral, frame) => {
                let [x, y] = spiral.at(t).map_err(|cause| subject.fault(cause))?;
                frame.place([x, y, zero])
            }
            Shape::Stretch(stretch) => stretch.at(subject, t)?,
            Shape::ByLength(basis, _) => {
                basis.at(basis.by_length(basis.parameter_at_length(t.value())?, t)?)?
            }
            Shape::Aligned(base, course) => course.at(base, t)?,
        })
    }

    /// A vector along the tangent, of any length.
    fn heading<const N: usize>(&self, t: Series<N>) -> Result<Vector<N>, GeometryError> {
        Ok(match t.order() {
            0 => self.tangent(t.value())?.map(|part| t.constant(part)),
            order => along(derivative(self.expanded(t.value(), order + 1)?, 0), t),
        })
    }
}

impl Segment {
    fn at<const N: usize>(&self, t: Series<N>) -> Result<Vector<N>, GeometryError> {
        let pace = if self.span.length() > 0.0 {
            self.curve.range().length() / self.span.length()
        } else {
            1.0
        };
        let pace = if self.same_sense { pace } else { -pace };
        self.curve.at((t * pace).with_value(self.to_own(t.value())))
    }
}
