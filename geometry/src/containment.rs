//! Whether a curve of (u, v) stays inside the ranges of a surface.

use crate::curve::Shape;
use crate::{BoundingBox, Budget, Cause, Curve, GeometryError, ParameterRange, Surface};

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
        let BoundingBox { min, max } = curve.extent(budget)?.reached;
        Ok([min, max]
            .into_iter()
            .find_map(|[u, v, _]| self.admit_stated(u, v).err()))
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
