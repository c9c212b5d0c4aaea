//! The curves of roads and railways. Their parameter is the distance along the horizontal curve.

mod cant;
mod gradient;
mod offsets;
mod spiral;
mod stretch;

pub use cant::{Cant, Rail};
pub use gradient::Gradient;
pub use offsets::Offsets;
pub use spiral::{Law, Spiral, Wave};
pub use stretch::{Measure, Stretch};

use crate::curve::Shape;
use crate::frame::Frame;
use crate::series::{Full, Series, Vector, vector};
use crate::side::Side;
use crate::spline::SplineError;
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange, Subject};

/// What moves a base curve's points.
#[derive(Debug)]
pub enum Course {
    Gradient(Gradient),
    Cant(Cant),
    Offsets(Offsets),
}

impl Course {
    /// The distances at which it changes.
    pub(crate) fn joints(&self) -> &[f64] {
        match self {
            Self::Gradient(gradient) => &gradient.joints,
            Self::Cant(cant) => &cant.joints,
            Self::Offsets(offsets) => &offsets.distances,
        }
    }

    /// Where both it and its base are defined. The start may be after the end.
    pub(crate) fn range(&self, base: &Curve) -> ParameterRange {
        let base = base.range();
        match (self, self.joints()) {
            (Self::Gradient(_) | Self::Cant(_), &[start, .., end]) => {
                ParameterRange::between(start.max(base.start), end.min(base.end))
            }
            _ => base,
        }
    }

    pub(crate) fn at<const N: usize>(
        &self,
        base: &Curve,
        distance: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let [x, y, z] = base.at(distance, side)?;
        Ok(match self {
            Self::Gradient(gradient) => [x, y, z + gradient.height(distance, side)?],
            Self::Cant(cant) => [x, y, z + cant.height_and_roll(distance, side).0],
            Self::Offsets(offsets) => offsets.moved([x, y, z], base, distance, side)?,
        })
    }
}

fn require_rising(subject: &Subject, joints: &[f64]) -> Result<(), GeometryError> {
    if joints.iter().all(|joint| joint.is_finite()) && joints.is_sorted() {
        Ok(())
    } else {
        Err(subject.fault("its parts are not in the order of their distances along"))
    }
}

impl Curve {
    /// A base curve that is moved along a course.
    #[doc(hidden)]
    pub fn aligned(subject: Subject, base: Self, course: Course) -> Result<Self, GeometryError> {
        let range = course.range(&base);
        if range.start > range.end {
            return Err(subject.fault("its segments and its base curve have no distance in common"));
        }
        Ok(Self::new(subject, 3, Shape::Aligned(base, course)))
    }

    /// The same curve with the distance along for its parameter.
    #[doc(hidden)]
    pub fn by_distance(&self, budget: &mut Budget) -> Result<Self, GeometryError> {
        if self.0.is_by_distance {
            return Ok(self.clone());
        }
        let range = if self.range().is_bounded() {
            self.lengths(budget)?.range()
        } else {
            ParameterRange::UNBOUNDED
        };
        let shape = Shape::ByLength(self.clone(), range);
        Ok(Self::new(self.0.subject.clone(), self.dim(), shape))
    }

    /// A measure on this curve as a parameter of [`Self::by_distance`].
    #[doc(hidden)]
    pub fn distance_of(&self, measure: Measure, budget: &mut Budget) -> Result<f64, GeometryError> {
        match measure {
            Measure::Parameter(stated) if !self.0.is_by_distance => {
                let admitted = self.range().admit_stated(stated);
                self.length_to(
                    admitted.map_err(|cause| self.0.subject.fault(cause))?,
                    budget,
                )
            }
            Measure::Parameter(distance) | Measure::Length(distance) => Ok(distance),
        }
    }

    /// A distance that a file states, brought into the range.
    #[doc(hidden)]
    pub fn admit_distance(&self, distance: f64) -> Result<f64, Cause> {
        let range = self.range();
        range
            .admit_stated(distance)
            .map_err(|_| Cause::PastEnd { distance, range })
    }

    /// At the point, with x along the tangent and y to the left, and rolled by the cant.
    #[doc(hidden)]
    pub fn frame_at(&self, distance: f64) -> Result<Frame, GeometryError> {
        Ok(Frame {
            origin: self.xyz(distance)?,
            axes: self.axes(distance, Side::After, 0)?.map(vector::value),
        })
    }

    /// The frame's axes, with their derivatives up to an order.
    fn axes(
        &self,
        distance: f64,
        side: Side,
        order: usize,
    ) -> Result<[[Full; 3]; 3], GeometryError> {
        let side = side.inside(self.range(), distance);
        let subject = &self.0.subject;
        // An offset keeps the directions of its basis.
        if let Shape::Aligned(base, Course::Offsets(_)) = &self.0.shape {
            return base.axes(distance, side, order);
        }
        let ahead = vector::unit(self.heading(distance, side, order)?);
        let ahead = ahead.ok_or_else(|| subject.fault(SplineError::Singular))?;
        let zero = ahead[0].constant(0.0);
        let left = vector::unit([-ahead[1], ahead[0], zero]);
        let left =
            left.ok_or_else(|| subject.fault("it is vertical there, so it has no left side"))?;

        let mut top = vector::cross(ahead, left);
        if let Shape::Aligned(_, Course::Cant(cant)) = &self.0.shape {
            let (_, roll) = cant.height_and_roll(Full::variable(0, distance, order), side);
            let (sin, cos) = roll.sin_cos();
            top = vector::step(top.map(|part| part * cos), sin, left);
        }
        Ok([ahead, vector::cross(top, ahead), top])
    }
}
