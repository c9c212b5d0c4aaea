//! Whether a curve or a surface is closed. A trim may then cross its seam.

use crate::pieces::Cutter;
use crate::spline::Direction;
use crate::spline::vector::distance;
use crate::{BoundingBox, Budget, Curve, GeometryError, ParameterRange, Surface};

/// How far apart the ends of a closed path may be, for its size.
const CLOSING_GAP: f64 = 1e-6;
/// The shares of a range at which points are taken, for a size that the shape has at least.
const INNER_SHARES: [f64; 2] = [0.4, 0.77];
/// Two edges are compared at this many points between two breaks, or more.
const LEAST_PROBES: usize = 16;

impl Curve {
    /// Whether it ends where it starts, to a millionth of its size. A single point is not closed.
    ///
    /// # Errors
    /// If the curve cannot be evaluated somewhere, or has millions of parts.
    pub fn is_closed(&self) -> Result<bool, GeometryError> {
        self.is_closed_within(&mut Budget::for_one_curve())
    }

    /// [`Self::is_closed`] within a budget.
    #[doc(hidden)]
    pub fn is_closed_within(&self, budget: &mut Budget) -> Result<bool, GeometryError> {
        let range = self.range();
        if range.is_periodic || !range.is_bounded() {
            return Ok(range.is_periodic);
        }
        let start = self.xyz(range.start)?;
        let gap = distance(start, self.xyz(range.end)?);
        // One point inside is cheaper than the box, and mostly enough.
        let least_size = distance(start, self.xyz(range.at(INNER_SHARES[0]))?);
        Ok(gap < CLOSING_GAP * least_size
            || gap < CLOSING_GAP * self.extent(budget)?.reached.diagonal())
    }
}

impl Surface {
    /// Whether the edges at both ends of a direction are the same, to a millionth of its size.
    ///
    /// # Errors
    /// If the surface cannot be evaluated somewhere, or has millions of parts.
    pub fn is_closed(&self, direction: Direction) -> Result<bool, GeometryError> {
        self.is_closed_within(direction, &mut Budget::for_one_curve())
    }

    /// [`Self::is_closed`] within a budget.
    #[doc(hidden)]
    pub fn is_closed_within(
        &self,
        direction: Direction,
        budget: &mut Budget,
    ) -> Result<bool, GeometryError> {
        let way = direction.index();
        let along = self.ranges()[way];
        if along.is_periodic || !along.is_bounded() {
            return Ok(along.is_periodic);
        }
        let mut gap: f64 = 0.0;
        let mut size: f64 = 0.0;
        for level in self.probes(1 - way, budget)? {
            let point = |share: f64| {
                let mut parameters = [level; 2];
                parameters[way] = along.at(share);
                self.xyz(parameters[0], parameters[1])
            };
            let start = point(0.0)?;
            gap = gap.max(distance(start, point(1.0)?));
            let [first, second] = INNER_SHARES.map(point);
            size = size.max(BoundingBox::around([start, first?, second?]).diagonal());
        }
        Ok(gap < CLOSING_GAP * size)
    }

    /// So many parameters of one direction that two edges of a spline which agree at all of them are the same.
    fn probes(&self, way: usize, budget: &mut Budget) -> Result<Vec<f64>, GeometryError> {
        // What is endless is straight, so any part of it will do.
        let range = Some(self.ranges()[way]).filter(|range| range.is_bounded());
        let window = range.unwrap_or(ParameterRange::between(0.0, 1.0));
        let degree = self
            .as_spline()
            .map_or(0, |spline| spline.knots()[way].degree());
        let count = LEAST_PROBES.max(2 * degree);

        let mut cutter = Cutter::new(budget);
        let breaks = cutter.breaks(self, way, window)?;
        cutter.pay(&self.0.subject, count * breaks.len())?;
        let mut probes = vec![window.end];
        for ends in breaks.windows(2) {
            let part = ParameterRange::between(ends[0], ends[1]);
            probes.extend((0..count).map(|at| part.at(at as f64 / count as f64)));
        }
        Ok(probes)
    }
}
