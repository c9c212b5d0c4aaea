//! Offsets to the left and up, given at some distances along.

use super::require_rising;
use crate::differential::along;
use crate::series::{Series, Vector, vector};
use crate::side::Side;
use crate::{Curve, GeometryError, ParameterRange, Subject};

/// Linear between the distances, and constant beyond them.
#[derive(Debug)]
pub struct Offsets {
    pub(super) distances: Vec<f64>,
    offsets: Vec<[f64; 2]>,
}

impl Offsets {
    /// From each distance, with the offsets to the left and up.
    pub fn new(subject: &Subject, given: Vec<(f64, [f64; 2])>) -> Result<Self, GeometryError> {
        if given.is_empty() {
            return Err(subject.fault("it has no offsets"));
        }
        let (distances, offsets): (Vec<f64>, _) = given.into_iter().unzip();
        require_rising(subject, &distances)?;
        Ok(Self { distances, offsets })
    }

    /// The farthest that it moves a point.
    pub(crate) fn widest(&self) -> f64 {
        self.offsets
            .iter()
            .map(|[left, up]| left.hypot(*up))
            .fold(0.0, f64::max)
    }

    fn at<const N: usize>(&self, distance: Series<N>, side: Side) -> [Series<N>; 2] {
        let last = self.distances.len() - 1;
        let range = ParameterRange::between(self.distances[0], self.distances[last]);
        if !side.has_passed(range.start, distance.value(), range) {
            return self.offsets[0].map(|offset| distance.constant(offset));
        }
        if side.has_passed(range.end, distance.value(), range) {
            return self.offsets[last].map(|offset| distance.constant(offset));
        }
        let at = side.part(&self.distances, distance.value());
        let share =
            (distance - self.distances[at]) * (self.distances[at + 1] - self.distances[at]).recip();
        let [from, to] = [self.offsets[at], self.offsets[at + 1]];
        [0, 1].map(|way| share * (to[way] - from[way]) + from[way])
    }

    /// The base's point at a distance, moved.
    pub(super) fn moved<const N: usize>(
        &self,
        point: Vector<N>,
        base: &Curve,
        distance: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let [_, left, top] = base.axes(distance.value(), side, distance.order())?;
        let [to_left, up] = self.at(distance, side);
        let point = vector::step(point, to_left, along(left, distance));
        Ok(vector::step(point, up, along(top, distance)))
    }
}
