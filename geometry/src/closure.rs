//! Whether a curve or a surface is closed, so that a trim may cross its seam.

use crate::spline::vector::distance;
use crate::{Curve, GeometryError, ParameterRange, Surface};

/// How far apart the ends of a closed path may be, for its size.
const CLOSING_GAP: f64 = 1e-6;
/// A path's size is the distance from its start to the point at this share of its range.
const INNER_SHARE: f64 = 0.4;
/// The shares along two opposite edges at which they are compared, to tell whether they coincide.
const SEAM_PROBES: [f64; 3] = [0.2, 0.5, 0.9];

impl Curve {
    #[doc(hidden)]
    pub fn is_closed(&self) -> bool {
        ends_meet(self.range(), |parameter| self.xyz(parameter))
    }
}

impl Surface {
    /// Whether its two edges in one direction (0 for u) coincide, as far as three samples tell.
    #[doc(hidden)]
    pub fn is_closed(&self, direction: usize) -> bool {
        let along = self.0.ranges[direction];
        let across = self.0.ranges[1 - direction];
        SEAM_PROBES.into_iter().all(|level| {
            let level = if across.is_bounded() {
                across.at(level)
            } else {
                level
            };
            let point = |at: f64| {
                if direction == 0 {
                    self.xyz(at, level)
                } else {
                    self.xyz(level, at)
                }
            };
            ends_meet(along, point)
        })
    }
}

/// Whether a path ends where it starts, for its size.
fn ends_meet(
    range: ParameterRange,
    point: impl Fn(f64) -> Result<[f64; 3], GeometryError>,
) -> bool {
    let points = [0.0, INNER_SHARE, 1.0].map(|share| point(range.at(share)));
    let [Ok(start), Ok(inner), Ok(end)] = points else {
        return false;
    };
    distance(start, end) < CLOSING_GAP * distance(start, inner)
}
