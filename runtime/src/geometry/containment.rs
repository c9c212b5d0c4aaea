//! Whether a curve of (u, v) stays inside the ranges of a surface.

use super::curve::Shape;
use super::inversion::least_between;
use super::sampling::divided;
use super::{Cause, Curve, GeometryError, ParameterRange, Surface};

impl Surface {
    /// How a curve of (u, v) leaves the surface, if it does. A line stands only for its part on the
    /// surface, and has to have one.
    pub(crate) fn escape_of(&self, curve: &Curve) -> Result<Option<Cause>, GeometryError> {
        let has_edges = |(_, range): &(usize, ParameterRange)| range.is_bounded() && !range.is_periodic;
        let limited: Vec<_> = self.ranges().into_iter().enumerate().filter(has_edges).collect();
        let fault_at = |parameter| curve.xyz(parameter).map(|[u, v, _]| self.admit_stated(u, v).err());
        if let Shape::Line { origin, step } = curve.0.shape {
            let crossings = limited.iter().flat_map(|&(axis, range)| {
                [range.start, range.end].map(|edge| (edge - origin[axis]) / step[axis])
            });
            let touches = crossings.into_iter().any(|parameter| fault_at(parameter) == Ok(None));
            return if touches { Ok(None) } else { fault_at(0.0) };
        }
        for (axis, range) in limited {
            for parameter in curve.extremes(axis, range)? {
                if let Some(cause) = fault_at(parameter)? {
                    return Ok(Some(cause));
                }
            }
        }
        Ok(None)
    }
}

impl Curve {
    /// Parameters among which are those where one coordinate is least and greatest, if that may be outside `range`.
    fn extremes(&self, axis: usize, range: ParameterRange) -> Result<Vec<f64>, GeometryError> {
        let samples: Vec<f64> = divided(&self.stations()?, 16).chain([self.range().end]).collect();
        let values =
            samples.iter().map(|&it| Ok(self.xyz(it)?[axis])).collect::<Result<Vec<_>, GeometryError>>()?;
        let mut extremes = Vec::new();
        for (at, sign) in (0..samples.len()).flat_map(|at| [(at, 1.0), (at, -1.0)]) {
            let neighbours = [at.saturating_sub(1), (at + 1).min(samples.len() - 1)];
            let [before, after] = neighbours.map(|other| sign * (values[other] - values[at]));
            // Between samples a smooth curve goes beyond them by less than they differ.
            if before.min(after) >= 0.0 && range.admit_stated(values[at] - sign * before.max(after)).is_err()
            {
                let between =
                    least_between(neighbours.map(|it| samples[it]), |it| Ok(sign * self.xyz(it)?[axis]))?;
                extremes.extend([samples[at], between]);
                if range.admit_stated(values[at]).is_err() {
                    break;
                }
            }
        }
        Ok(extremes)
    }
}
