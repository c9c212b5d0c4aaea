//! From a point back to its parameter, for trimming by points.

use super::curve::Shape;
use super::sampling::divided;
use super::{Curve, GeometryError, ParameterRange};
use crate::spline::vector::{distance, distance_to_segment, dot, sub};

/// How many of the nearest chords are searched; a curve may pass close by itself.
const CANDIDATES: usize = 4;

impl Curve {
    /// The parameter of the curve's point that is nearest to `target`.
    pub(crate) fn parameter_of(&self, target: [f64; 3]) -> Result<f64, GeometryError> {
        match &self.0.shape {
            Shape::Line { origin, step } => Ok(dot(sub(target, *origin), *step) / dot(*step, *step)),
            Shape::Ellipse { frame, radii, unit } => {
                let [x, y, _] = frame.to_local(target);
                Ok((y / radii[1]).atan2(x / radii[0]).rem_euclid(std::f64::consts::TAU) / unit)
            }
            _ => self.search(target),
        }
    }

    fn search(&self, target: [f64; 3]) -> Result<f64, GeometryError> {
        let stations: Vec<f64> = divided(&self.stations()?, 4).chain([self.range().end]).collect();
        let points = stations.iter().map(|&station| self.xyz(station)).collect::<Result<Vec<_>, _>>()?;
        let mut chords: Vec<_> =
            points.windows(2).map(|ends| distance_to_segment(target, ends[0], ends[1])).zip(0..).collect();
        chords.sort_by(|a, b| a.0.total_cmp(&b.0));
        let gap = |parameter| self.xyz(parameter).map(|point| distance(point, target));
        let mut best = (gap(stations[0])?, stations[0]);
        for &(_, at) in chords.iter().take(CANDIDATES) {
            let ends = [stations[at], stations[at + 1]];
            for parameter in ends.into_iter().chain([least_between(ends, gap)?]) {
                best = std::cmp::min_by(best, (gap(parameter)?, parameter), |a, b| a.0.total_cmp(&b.0));
            }
        }
        Ok(best.1)
    }

    pub(crate) fn is_closed(&self) -> bool {
        ends_meet(self.range(), |parameter| self.xyz(parameter))
    }
}

/// Whether a path ends where it starts, for its size.
pub(super) fn ends_meet(
    range: ParameterRange,
    point: impl Fn(f64) -> Result<[f64; 3], GeometryError>,
) -> bool {
    let [start, inner, end] = [0.0, 0.4, 1.0].map(|share| point(range.at(share)));
    matches!((start, inner, end), (Ok(start), Ok(inner), Ok(end)) if distance(start, end) < 1e-6 * distance(start, inner))
}

/// Where a function with one valley is least.
pub(super) fn least_between(
    [mut low, mut high]: [f64; 2],
    height: impl Fn(f64) -> Result<f64, GeometryError>,
) -> Result<f64, GeometryError> {
    for _ in 0..100 {
        let third = (high - low) / 3.0;
        if height(low + third)? < height(high - third)? { high -= third } else { low += third }
    }
    Ok(low)
}
