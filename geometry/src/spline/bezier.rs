//! One span of a curve in Bézier form: quick to evaluate, and inside the hull of its points.

use super::homogeneous::{Weighted, project};
use super::vector::{distance, distance_to_segment, mix, scale, step};
use super::{MAX_POINTS, SplineError};

/// A span that is not flat after this many halvings has a tolerance too fine to meet.
const MAX_HALVINGS: usize = 400;

/// Turns a span's control points into the Bézier points of a part of it, by inserting that part's ends as knots.
pub(super) fn convert(points: &mut [Weighted], knots: &[f64], [start, end]: [f64; 2]) {
    let degree = points.len() - 1;
    for round in 1..=degree {
        for at in 0..=degree - round {
            let low = knots[at + round - 1];
            points[at] = between(
                [points[at], points[at + 1]],
                [low, knots[at + degree]],
                start,
            );
        }
    }
    for round in 1..=degree {
        for at in (round..=degree).rev() {
            let high = knots[degree + at - round];
            points[at] = between([points[at - 1], points[at]], [start, high], end);
        }
    }
}

/// Raises the degree by one.
pub(super) fn elevate(points: &mut Vec<Weighted>) {
    let degree = points.len();
    points.push(points[degree - 1]);
    for at in (1..degree).rev() {
        points[at] = mix(points[at], points[at - 1], at as f64 / degree as f64);
    }
}

/// The shares of the two ends. Neither is taken as 1 less the other, since a heavy weight would magnify that rounding.
#[inline(always)]
pub(super) fn shares([low, high]: [f64; 2], at: f64) -> [f64; 2] {
    [high - at, at - low].map(|part| part / (high - low))
}

fn between(points: [Weighted; 2], ends: [f64; 2], at: f64) -> Weighted {
    let [rest, share] = shares(ends, at);
    step(scale(points[0], rest), share, points[1])
}

/// The point at some [`shares`]; `N` is known so that the loop unrolls.
#[inline(always)]
pub(super) fn point<const N: usize>(points: &[Weighted; N], [rest, share]: [f64; 2]) -> Weighted {
    let mut sum = points[0];
    let mut power = 1.0;
    let mut binomial = 1.0;
    for (at, &point) in points.iter().enumerate().skip(1) {
        power *= share;
        binomial = binomial * (N - at) as f64 / at as f64;
        sum = step(scale(sum, rest), binomial * power, point);
    }
    sum
}

/// Whether the curve stays near its chord, and does not go back along it.
fn is_flat(points: &[Weighted], tolerance: f64) -> bool {
    let start: [f64; 3] = project(points[0]);
    let end = project(points[points.len() - 1]);
    let mut farthest: f64 = 0.0;
    points.iter().map(|&point| project(point)).all(|point| {
        let ahead = distance(point, start);
        farthest = farthest.max(ahead);
        distance_to_segment(point, start, end) <= tolerance && farthest - ahead <= tolerance
    })
}

/// Adds the ends of chords to `out`, halving until each part's hull is within `tolerance` of its chord.
pub(super) fn flatten<const D: usize>(
    points: Vec<Weighted>,
    tolerance: f64,
    out: &mut Vec<[f64; D]>,
) -> Result<(), SplineError> {
    let mut pending = vec![(points, 0)];
    while let Some((mut points, depth)) = pending.pop() {
        if is_flat(&points, tolerance) {
            out.push(project(points[points.len() - 1]));
        } else {
            // De Casteljau's algorithm, which leaves the second half in `points`.
            let mut first_half = Vec::with_capacity(points.len());
            for round in (0..points.len()).rev() {
                first_half.push(points[0]);
                for at in 0..round {
                    points[at] = mix(points[at], points[at + 1], 0.5);
                }
            }
            pending.extend([(points, depth + 1), (first_half, depth + 1)]);
        }
        if depth > MAX_HALVINGS || out.len() > MAX_POINTS {
            return Err(SplineError::Resolution);
        }
    }
    Ok(())
}
