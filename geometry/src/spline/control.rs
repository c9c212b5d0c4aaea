//! Control points and weights, exactly as they were given.

use super::vector::resize;

#[derive(Debug, Clone, PartialEq, Default)]
pub(super) struct Control {
    pub points: Vec<[f64; 3]>,
    /// All 1 if none were given.
    pub weights: Vec<f64>,
}

impl Control {
    pub fn new<const D: usize>(points: &[[f64; D]], weights: Option<&[f64]>) -> Self {
        Self {
            points: points.iter().map(|point| resize(point)).collect(),
            weights: weights.map_or_else(|| vec![1.0; points.len()], <[f64]>::to_vec),
        }
    }

    pub fn is_rational(&self) -> bool {
        self.weights.iter().any(|&weight| weight != self.weights[0])
    }
}
