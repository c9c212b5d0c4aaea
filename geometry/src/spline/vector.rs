//! Arithmetic on small arrays. The compiler turns these into vector instructions.

use std::array::from_fn;

#[inline(always)]
pub fn add<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|i| a[i] + b[i])
}

#[inline(always)]
pub fn sub<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|i| a[i] - b[i])
}

#[inline(always)]
pub fn scale<const N: usize>(a: [f64; N], factor: f64) -> [f64; N] {
    from_fn(|i| a[i] * factor)
}

/// `a + factor * b`.
#[inline(always)]
pub fn step<const N: usize>(a: [f64; N], factor: f64, b: [f64; N]) -> [f64; N] {
    from_fn(|i| a[i] + factor * b[i])
}

/// Exactly `a` at 0 and `b` at 1.
#[inline(always)]
pub fn mix<const N: usize>(a: [f64; N], b: [f64; N], share: f64) -> [f64; N] {
    step(scale(a, 1.0 - share), share, b)
}

pub fn dot<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    (0..N).map(|i| a[i] * b[i]).sum()
}

pub fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

pub fn length<const N: usize>(a: [f64; N]) -> f64 {
    dot(a, a).sqrt()
}

pub fn distance<const N: usize>(a: [f64; N], b: [f64; N]) -> f64 {
    length(sub(a, b))
}

/// `None` for a vector with no direction.
pub fn unit<const N: usize>(a: [f64; N]) -> Option<[f64; N]> {
    // Dividing by the largest part first keeps the squares from overflowing or vanishing.
    let largest = a
        .iter()
        .fold(0.0, |largest: f64, part| largest.max(part.abs()));
    let a = a.map(|part| part / largest);
    Some(a.map(|part| part / dot(a, a).sqrt())).filter(|unit| is_finite(*unit))
}

pub fn is_finite<const N: usize>(a: [f64; N]) -> bool {
    a.iter().all(|part| part.is_finite())
}

pub fn distance_to_segment<const N: usize>(point: [f64; N], start: [f64; N], end: [f64; N]) -> f64 {
    let along = sub(end, start);
    let share = dot(sub(point, start), along) / dot(along, along);
    distance(
        point,
        if share > 0.0 {
            mix(start, end, share.min(1.0))
        } else {
            start
        },
    )
}

/// The first `N` parts, with zeros for those that are missing.
#[inline(always)]
pub fn resize<const N: usize>(a: &[f64]) -> [f64; N] {
    from_fn(|i| a.get(i).copied().unwrap_or(0.0))
}
