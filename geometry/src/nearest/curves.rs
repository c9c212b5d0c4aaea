//! The nearest point of a curve.

use super::Chords;
use super::descent::Descent;
use crate::curve::Shape;
use crate::spline::vector::{distance, dot, length, sub};
use crate::{Budget, Cause, Curve, GeometryError, Point, Trim};

/// How many chords lie between two stations.
const PARTS: usize = 4;
/// Each round keeps two thirds of an interval, so this many narrow it to an `f64`'s precision.
const SEARCH_ROUNDS: usize = 100;
/// An endless curve is searched as far as this many times the distance from its start to the target.
const MAX_REACH: f64 = 64.0;
/// The search begins this many doublings short of that.
const DOUBLINGS: i32 = 16;

impl Curve {
    /// The curve's point that is nearest to another, and its parameter. In two dimensions, give z = 0.
    ///
    /// # Errors
    /// If a coordinate is not finite, the curve cannot be evaluated somewhere, or it has millions of parts.
    pub fn nearest_point(&self, target: [f64; 3]) -> Result<(f64, Point), GeometryError> {
        self.0.subject.finite(target)?;
        let budget = &mut Budget::for_one_curve();
        let rough = match self.0.shape {
            Shape::Ellipse { radii: [a, b], .. } if a != b => self.search(target, budget)?,
            _ => self.parameter_of(target, budget)?,
        };
        let descent = Descent {
            target,
            ranges: [self.range(); 2],
            point: &|[t, _]| self.xyz(t),
            expanded: &|[t, _]| self.expanded(t, crate::side::Side::After, 2),
        };
        let ([parameter, _], _) = descent.from([rough; 2])?;
        Ok((parameter, self.point_at(parameter)?))
    }

    /// The parameter of a point that is on the curve, or close to it.
    #[doc(hidden)]
    pub fn parameter_of(
        &self,
        target: [f64; 3],
        budget: &mut Budget,
    ) -> Result<f64, GeometryError> {
        match &self.0.shape {
            Shape::Line { origin, step } => {
                Ok(dot(sub(target, *origin), *step) / dot(*step, *step))
            }
            Shape::Ellipse { frame, radii, unit } => {
                let [x, y, _] = frame.to_local(target);
                let angle = (y / radii[1]).atan2(x / radii[0]);
                Ok(angle.rem_euclid(std::f64::consts::TAU) / unit)
            }
            _ if self.range().is_bounded() => self.search(target, budget),
            _ => self.search_endless(target, budget),
        }
    }

    fn search_endless(&self, target: [f64; 3], budget: &mut Budget) -> Result<f64, GeometryError> {
        let [from, to] = [self.reach(target, -1.0)?, self.reach(target, 1.0)?];
        let subject = &self.0.subject;
        let trim = Trim::new(self.range(), from, to, true, || false)
            .map_err(|cause| subject.fault(cause))?;
        let part = Self::new(
            subject.clone(),
            self.dim(),
            Shape::Trimmed(self.clone(), trim),
        );
        Ok(from + part.search(target, budget)?)
    }

    /// How far to search on one side of the parameter 0: until the curve has left the target behind.
    fn reach(&self, target: [f64; 3], side: f64) -> Result<f64, GeometryError> {
        let [start, velocity] = self.motion(0.0)?;
        let gap = distance(start, target);
        let speed = Some(length(velocity)).filter(|speed| speed.is_normal());
        let farthest = side * MAX_REACH * gap / speed.unwrap_or(1.0);

        let mut reached = 0.0;
        for doubling in -DOUBLINGS..=0 {
            let mut next = farthest * 2.0_f64.powi(doubling);
            let Ok(point) = self.xyz(next) else {
                // It leaves its surface, or its numbers overflow. The search goes as far as it can.
                for _ in 0..SEARCH_ROUNDS {
                    let middle = f64::midpoint(reached, next);
                    match self.xyz(middle) {
                        Ok(point) if distance(point, target) > 2.0 * gap => return Ok(middle),
                        Ok(_) => reached = middle,
                        Err(_) => next = middle,
                    }
                }
                break;
            };
            reached = next;
            if distance(point, target) > 2.0 * gap {
                break;
            }
        }
        Ok(reached)
    }

    /// Sampled once, however many trims share the curve.
    fn indexed_chords(&self, budget: &mut Budget) -> Result<&Chords, GeometryError> {
        let sample = || {
            let parameters = self.samples(PARTS, budget)?;
            let points = self.points_at(&parameters)?;
            Ok(Chords::new(parameters, points))
        };
        self.0
            .chords
            .get_or_init(sample)
            .as_ref()
            .map_err(GeometryError::clone)
    }

    fn search(&self, target: [f64; 3], budget: &mut Budget) -> Result<f64, GeometryError> {
        let chords = self.indexed_chords(budget)?;
        let mut steps = budget.available();
        let nearest = chords.nearest(target, &mut steps);
        budget.charge(budget.available() - steps);

        let gap = |parameter| self.xyz(parameter).map(|point| distance(point, target));
        let mut best = self.range().start;
        let mut best_gap = gap(best)?;
        let nearest = nearest.ok_or_else(|| self.0.subject.fault(Cause::TooLong))?;
        for [start, end] in nearest {
            let between = least_between([start, end], gap)?;
            for candidate in [start, end, between] {
                let candidate_gap = gap(candidate)?;
                if candidate_gap.total_cmp(&best_gap).is_lt() {
                    best = candidate;
                    best_gap = candidate_gap;
                }
            }
        }
        Ok(best)
    }
}

/// Where a function with one valley is least.
pub(crate) fn least_between(
    [mut low, mut high]: [f64; 2],
    height: impl Fn(f64) -> Result<f64, GeometryError>,
) -> Result<f64, GeometryError> {
    for _ in 0..SEARCH_ROUNDS {
        let third = (high - low) / 3.0;
        if height(low + third)? < height(high - third)? {
            high -= third
        } else {
            low += third
        }
    }
    Ok(low)
}
