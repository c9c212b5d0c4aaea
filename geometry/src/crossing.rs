//! Where two axes of a grid cross.

use crate::curve::Shape;
use crate::spline::vector::{cross, distance, length, step, sub};
use crate::{Curve, GeometryError};

/// Newton's method needs a handful.
const MAX_ROUNDS: usize = 50;
/// Two axes are parallel if the sine of their angle is no more than this.
const PARALLEL: f64 = 1e-12;
/// How near two rounds have to be, for their distance from the origin and from where the search began.
const TOLERANCE: f64 = 1e-12;
/// The steps along a curved axis at which to look for the other.
const STEPS: u32 = 16;

impl Curve {
    /// Where two curves in the xy plane cross, once each is moved to its left, and this one's tangent there.
    /// Beyond its ends a curve goes straight on. `None` if they do not cross.
    #[doc(hidden)]
    pub fn crossing(
        &self,
        other: &Self,
        offsets: [f64; 2],
    ) -> Result<Option<[[f64; 3]; 2]>, GeometryError> {
        let start = match (self.is_straight(), other.is_straight()) {
            (true, true) => [0.0; 3],
            (false, _) if self.range().is_bounded() => self.closest_to(other)?,
            _ if other.range().is_bounded() => other.closest_to(self)?,
            _ => self.xyz(0.0)?,
        };
        let mut guess = start;
        for _ in 0..MAX_ROUNDS {
            let [first_point, first_way] = self.tangent_line(guess, offsets[0])?;
            let [second_point, second_way] = other.tangent_line(guess, offsets[1])?;
            let sine = cross(first_way, second_way)[2];
            if sine.abs() <= PARALLEL {
                return Ok(None);
            }
            let along = cross(sub(second_point, first_point), second_way)[2] / sine;
            let crossing = self.0.subject.finite(step(first_point, along, first_way))?;
            if distance(crossing, guess)
                <= TOLERANCE * (length(crossing) + distance(crossing, start))
            {
                return Ok(Some([crossing, first_way]));
            }
            guess = crossing;
        }
        Ok(None)
    }

    fn is_straight(&self) -> bool {
        match &self.0.shape {
            Shape::Line { .. } => true,
            Shape::Polyline(points) => points.len() == 2,
            Shape::Trimmed(basis, _) => basis.is_straight(),
            _ => false,
        }
    }

    /// Of a few of its points, the one that is nearest to another curve.
    fn closest_to(&self, other: &Self) -> Result<[f64; 3], GeometryError> {
        let mut best = ([0.0; 3], f64::INFINITY);
        for at in 0..=STEPS {
            let point = self.xyz(self.range().at(f64::from(at) / f64::from(STEPS)))?;
            let gap = distance(point, other.nearest_point(point)?.1.xyz);
            if gap < best.1 {
                best = (point, gap);
            }
        }
        Ok(best.0)
    }

    /// A point and the direction of the tangent that is nearest to a place, moved to the left.
    fn tangent_line(&self, near: [f64; 3], offset: f64) -> Result<[[f64; 3]; 2], GeometryError> {
        let parameter = if self.is_straight() {
            0.0
        } else {
            self.nearest_point(near)?.0
        };
        let [x, y, z] = self.tangent(parameter)?;
        Ok([step(self.xyz(parameter)?, offset, [-y, x, 0.0]), [x, y, z]])
    }
}
