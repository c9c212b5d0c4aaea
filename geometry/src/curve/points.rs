//! The formula of each kind of curve.

use std::array::from_fn;

use super::{Curve, Segment, Shape};
use crate::differential::along;
use crate::series::{Series, Vector, vector};
use crate::side::Side;
use crate::{GeometryError, Surface, limits};

impl Curve {
    /// The point, with as many derivatives as the parameter has.
    pub(crate) fn at<const N: usize>(
        &self,
        parameter: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let subject = &self.0.subject;
        let admitted = self.range().admit(parameter.value());
        let t = parameter.with_value(admitted.map_err(|cause| subject.fault(cause))?);
        let point = self.formula(t, side.inside(self.range(), t.value()))?;
        subject.finite(vector::value(point))?;
        Ok(point)
    }

    #[inline(always)]
    fn formula<const N: usize>(
        &self,
        t: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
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
                let at = side.unit_part(self.range(), t.value());
                let share = t - at as f64;
                // Exactly the two points at the ends.
                from_fn(|i| (-share + 1.0) * points[at][i] + share * points[at + 1][i])
            }
            Shape::Spline(spline) => {
                let point = match t.order() {
                    0 if !spline.knots().has_gaps => spline
                        .point(t.value())
                        .map(|xyz| xyz.map(|part| t.constant(part))),
                    order => spline
                        .expanded(t.value(), side, order)
                        .map(|point| along(point, t)),
                };
                point.map_err(|error| subject.fault(error))?
            }
            Shape::Trimmed(basis, trim) => {
                let (own, side) = trim.carry(t, side);
                basis.at(own, side)?
            }
            Shape::Composite(segments) => {
                let has_passed =
                    |segment: &Segment| side.has_passed(segment.span.end, t.value(), self.range());
                segments[segments.partition_point(has_passed).min(segments.len() - 1)]
                    .at(t, side)?
            }
            Shape::OnSurface(surface, curve) => {
                let [u, v, _] = curve.at(t, side)?;
                let admitted = surface.admit_stated(u.value(), v.value());
                let [on_u, on_v] = admitted.map_err(|cause| subject.fault(cause))?;
                let sides = curve.sides_on(surface, t, side);
                surface.at(u.with_value(on_u), v.with_value(on_v), sides)?
            }
            Shape::Offset {
                basis,
                distance,
                up,
            } => {
                let heading = along(basis.heading(t.value(), side, t.order())?, t);
                let left = vector::unit(vector::cross(up.map(|part| zero + part), heading));
                let left = left
                    .ok_or_else(|| subject.fault("its basis runs along its reference direction"))?;
                limits::offset(basis.at(t, side)?, *distance, left)
            }
            Shape::Replica(basis, frame) => frame.place(basis.at(t, side)?),
            Shape::Spiral(spiral, frame) => {
                let [x, y] = spiral.at(t).map_err(|cause| subject.fault(cause))?;
                frame.place([x, y, zero])
            }
            Shape::Stretch(stretch) => stretch.at(subject, t, side)?,
            Shape::ByLength(basis, _) => basis.by_length(t, side)?,
            Shape::Aligned(base, course) => course.at(base, t, side)?,
        })
    }

    /// From which sides a curve of (u, v) comes to a point of its surface.
    fn sides_on<const N: usize>(&self, surface: &Surface, t: Series<N>, side: Side) -> [Side; 2] {
        if t.order() == 0 && !surface.0.may_jump {
            return [Side::After; 2];
        }
        let side = side.inside(self.range(), t.value());
        // One that stands still may come from any.
        let [u, v, _] = self.tangent_from(t.value(), side).unwrap_or_default();
        [side.times(u), side.times(v)]
    }
}

impl Segment {
    fn at<const N: usize>(&self, t: Series<N>, side: Side) -> Result<Vector<N>, GeometryError> {
        let pace = if self.span.length() > 0.0 {
            self.curve.range().length() / self.span.length()
        } else {
            1.0
        };
        let pace = if self.same_sense { pace } else { -pace };
        self.curve.at(
            (t * pace).with_value(self.to_own(t.value())),
            side.times(pace),
        )
    }
}
