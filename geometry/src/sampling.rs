//! Polylines along any curve.

use crate::pieces::Cutter;
use crate::series::{Plain, vector};
use crate::side::Side;
use crate::spline::SplineError;
use crate::spline::vector::distance;
use crate::{Budget, Curve, GeometryError, Point};

/// The share of the tolerance that a piece's end may be moved by, to meet the curve's own point or the piece before.
const JOINT_SHARE: f64 = 0.02;

impl Curve {
    /// Points of the curve such that no point of it is further than `tolerance` from their chords.
    /// A chord bridges each gap between segments.
    ///
    /// # Errors
    /// If the curve is unbounded, the tolerance is not positive or too fine, or a pcurve leaves its surface.
    pub fn polyline(&self, tolerance: f64) -> Result<Vec<Point>, GeometryError> {
        let points = match self.as_spline() {
            Some(spline) => spline
                .polyline(tolerance)
                .map_err(|error| self.0.subject.fault(error))?,
            None => self.chords(tolerance)?,
        };
        let dim = self.dim();
        Ok(points.into_iter().map(|xyz| Point { xyz, dim }).collect())
    }

    fn chords(&self, tolerance: f64) -> Result<Vec<[f64; 3]>, GeometryError> {
        let subject = &self.0.subject;
        let slack = JOINT_SHARE * tolerance;
        let mut points: Vec<[f64; 3]> = Vec::new();
        for piece in Cutter::new(&mut Budget::for_one_curve()).curve(self, self.range())? {
            let left = tolerance - 2.0 * slack - piece.error.unwrap_or(0.0);
            if !(left > 0.0 || tolerance == f64::INFINITY) {
                return Err(subject.fault(SplineError::Resolution));
            }
            // The formula gives a polyline's corners to the last digit, as the net does not.
            let own = |parameter: f64, side, of_net| {
                let point = vector::value(self.at(Plain::from(parameter), side)?);
                Ok::<_, GeometryError>(if distance(point, of_net) <= slack {
                    point
                } else {
                    of_net
                })
            };
            let [start, end] = piece.net.ends();
            let span = &piece.spans[0];
            if points
                .last()
                .is_none_or(|&last| distance(last, start) > 2.0 * slack)
            {
                points.push(own(span.from, Side::After, start)?);
            }
            let flattened = piece.net.flatten(left.min(f64::MAX), &mut points);
            flattened.map_err(|error| subject.fault(error))?;
            points.pop();
            points.push(own(span.to, Side::Before, end)?);
        }
        Ok(points)
    }
}
