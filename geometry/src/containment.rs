//! Whether a curve of (u, v) stays inside the ranges of a surface.

use crate::curve::Shape;
use crate::nearest::least_between;
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange, Surface};

/// How many samples are taken between two stations.
const PARTS: usize = 16;
/// How far rounding alone moves a coordinate, for its size.
const ROUNDING: f64 = 1e-12;

/// The least and the greatest of a curve's first two coordinates.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Extent {
    low: [f64; 2],
    high: [f64; 2],
}

impl Extent {
    const EMPTY: Self = Self {
        low: [f64::INFINITY; 2],
        high: [f64::NEG_INFINITY; 2],
    };

    fn with(self, [u, v]: [f64; 2]) -> Self {
        Self {
            low: [self.low[0].min(u), self.low[1].min(v)],
            high: [self.high[0].max(u), self.high[1].max(v)],
        }
    }
}

impl Surface {
    /// How a curve of (u, v) leaves the surface, if it does. A line stands only for its part on the
    /// surface, and has to have one.
    #[doc(hidden)]
    pub fn escape_of(
        &self,
        curve: &Curve,
        budget: &mut Budget,
    ) -> Result<Option<Cause>, GeometryError> {
        if let Shape::Line { origin, step } = curve.0.shape {
            return Ok(self.escape_of_line(origin, step));
        }
        if !self.ranges().into_iter().any(has_edges) {
            return Ok(None);
        }
        let Extent { low, high } = curve.extent(budget)?;
        Ok([low, high]
            .into_iter()
            .find_map(|[u, v]| self.admit_stated(u, v).err()))
    }

    fn escape_of_line(&self, origin: [f64; 3], step: [f64; 3]) -> Option<Cause> {
        let fault_at = |parameter: f64| {
            let [u, v] = [0, 1].map(|axis| origin[axis] + parameter * step[axis]);
            self.admit_stated(u, v).err()
        };
        for (axis, range) in self.ranges().into_iter().enumerate() {
            if !has_edges(range) {
                continue;
            }
            for edge in [range.start, range.end] {
                // A line that is on the surface where it crosses an edge has a part there.
                fault_at((edge - origin[axis]) / step[axis])?;
            }
        }
        fault_at(0.0)
    }
}

fn has_edges(range: ParameterRange) -> bool {
    range.is_bounded() && !range.is_periodic
}

impl Curve {
    /// Worked out once, however many pcurves and composites share the curve.
    fn extent(&self, budget: &mut Budget) -> Result<Extent, GeometryError> {
        self.0.extent.get_or_init(|| self.measure(budget)).clone()
    }

    fn measure(&self, budget: &mut Budget) -> Result<Extent, GeometryError> {
        let mut extent = Extent::EMPTY;
        match &self.0.shape {
            Shape::Polyline(points) => {
                budget
                    .spend(points.len())
                    .map_err(|cause| self.0.subject.fault(cause))?;
                for &[u, v, _] in points.iter() {
                    extent = extent.with([u, v]);
                }
            }
            Shape::Composite(segments) => {
                for segment in segments {
                    let part = segment.curve.extent(budget)?;
                    extent = extent.with(part.low).with(part.high);
                }
            }
            _ => {
                let parameters = self.samples(PARTS, budget)?;
                let points = self.points_at(&parameters)?;
                for axis in 0..2 {
                    let least =
                        |sign: f64| self.least(&parameters, &points, |point| sign * point[axis]);
                    extent.low[axis] = least(1.0)?;
                    extent.high[axis] = -least(-1.0)?;
                }
            }
        }
        Ok(extent)
    }

    /// The least height of the curve, at its samples or between them.
    fn least(
        &self,
        parameters: &[f64],
        points: &[[f64; 3]],
        height: impl Fn([f64; 3]) -> f64,
    ) -> Result<f64, GeometryError> {
        let height_at = |parameter| self.xyz(parameter).map(&height);
        let mut least = points
            .iter()
            .copied()
            .map(&height)
            .fold(f64::INFINITY, f64::min);
        for (at, &point) in points.iter().enumerate() {
            let neighbours = [at.saturating_sub(1), (at + 1).min(points.len() - 1)];
            let [rise_before, rise_after] =
                neighbours.map(|other| height(points[other]) - height(point));
            let is_valley = rise_before.min(rise_after) >= 0.0;
            // Between samples a smooth curve goes beyond them by less than they differ.
            let lowest_possible = height(point) - rise_before.max(rise_after);
            // A coordinate that only rounding moves has a valley at every other sample.
            let rounding = ROUNDING * least.abs();
            if is_valley && lowest_possible < least - rounding {
                let lowest = least_between(neighbours.map(|other| parameters[other]), height_at)?;
                least = least.min(height_at(lowest)?);
            }
        }
        Ok(least)
    }
}
