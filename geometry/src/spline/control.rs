//! Control points and weights, exactly as they were given.

use super::vector::{distance, resize, step, sub};

#[derive(Debug, Clone, PartialEq, Default)]
pub(super) struct Control {
    pub points: Vec<[f64; 3]>,
    /// All 1 if none were given.
    pub weights: Vec<f64>,
    /// How far the points given to [`Self::new`] lie from the first.
    pub size: f64,
}

impl Control {
    pub fn new<const D: usize>(points: &[[f64; D]], weights: Option<&[f64]>) -> Self {
        Self {
            points: points.iter().map(|point| resize(point)).collect(),
            weights: weights.map_or_else(|| vec![1.0; points.len()], <[f64]>::to_vec),
            size: points
                .iter()
                .fold(0.0, |most, &point| distance(point, points[0]).max(most)),
        }
    }

    /// Adds the mix of some points of another, each given by its position and its share.
    pub fn push_mix(&mut self, from: &Self, shares: impl Iterator<Item = (usize, f64)> + Clone) {
        let pulls = shares.map(|(at, share)| (at, share * from.weights[at]));
        let weight: f64 = pulls.clone().map(|(_, pull)| pull).sum();
        // Measured from the point that pulls hardest, points that coincide give just that point.
        let heaviest = pulls.clone().max_by(|a, b| a.1.total_cmp(&b.1));
        let (anchor, _) = heaviest.unwrap_or_default();
        let mut offset = [0.0; 3];
        let mut is_even = true;
        for (at, pull) in pulls {
            offset = step(
                offset,
                pull / weight,
                sub(from.points[at], from.points[anchor]),
            );
            is_even &= from.weights[at] == from.weights[anchor];
        }
        self.points.push(step(from.points[anchor], 1.0, offset));
        self.weights.push(if is_even {
            from.weights[anchor]
        } else {
            weight
        });
    }

    pub fn is_rational(&self) -> bool {
        self.weights.iter().any(|&weight| weight != self.weights[0])
    }
}
