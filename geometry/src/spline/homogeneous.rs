//! Weighted control points. Every spline is held as a rational one in three dimensions.

use super::vector::{is_finite, resize, scale, step};
use super::{MAX_MAGNITUDE, SplineError};

/// x·w, y·w, z·w and w.
pub(crate) type Weighted = [f64; 4];

pub(super) fn weigh<const D: usize>(
    points: &[[f64; D]],
    weights: Option<&[f64]>,
) -> Result<Vec<Weighted>, SplineError> {
    const { assert!(D <= 3, "a spline has at most three dimensions") };
    if !points
        .iter()
        .flatten()
        .all(|coordinate| coordinate.abs() <= MAX_MAGNITUDE)
    {
        return Err(SplineError::NotFinite);
    }
    let lifted = points
        .iter()
        .map(|point| resize::<3>(point))
        .map(|[x, y, z]| [x, y, z, 1.0]);
    let Some(weights) = weights else {
        return Ok(lifted.collect());
    };
    SplineError::unless_equal(
        "weights, one for each control point",
        points.len(),
        weights.len(),
    )?;
    let largest = weights
        .iter()
        .copied()
        .filter(|weight| weight.is_finite())
        .fold(0.0, f64::max);
    if let Some(at) = weights
        .iter()
        .position(|weight| !(weight.is_normal() && *weight > largest / MAX_MAGNITUDE))
    {
        return Err(SplineError::Weight(at));
    }
    // A power of two brings the weights near 1 without changing a bit of the result.
    let unit = largest.log2().floor().min(1023.0).exp2();
    Ok(lifted
        .zip(weights)
        .map(|(point, weight)| scale(point, weight / unit))
        .collect())
}

#[inline(always)]
pub(super) fn project<const D: usize>(point: Weighted) -> [f64; D] {
    std::array::from_fn(|i| point[i] / point[3])
}

/// A derivative of the projected point, by Leibniz's rule: `weighted` is that derivative before
/// projection, and each term is a lower derivative with its coefficient.
pub(super) fn quotient<const D: usize>(
    weighted: Weighted,
    weight: f64,
    terms: &[(f64, [f64; D])],
) -> Result<[f64; D], SplineError> {
    let numerator = terms
        .iter()
        .fold(resize(&weighted[..3]), |sum, &(factor, lower)| {
            step(sum, -factor, lower)
        });
    Some(numerator.map(|part| part / weight))
        .filter(|derivative| is_finite(*derivative))
        .ok_or(SplineError::NotFinite)
}

/// The sum of the points, each scaled by its share.
#[inline]
pub(super) fn blend(shares: &[f64], points: &[Weighted]) -> Weighted {
    let mut sum = [0.0; 4];
    for (&share, &point) in shares.iter().zip(points) {
        sum = step(sum, share, point);
    }
    sum
}
