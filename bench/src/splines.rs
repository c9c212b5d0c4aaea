//! A rational cubic of 32 control points, evaluated a million times.

use std::hint::black_box;
use std::time::Instant;

use express_runtime::spline::{Curve, Knots};

const COUNT: usize = 1 << 20;

fn knots() -> Vec<f64> {
    (-3..33)
        .map(|knot| f64::from(knot.clamp(0, 29)) / 29.0)
        .collect()
}

fn weighted_points() -> impl Iterator<Item = ([f64; 3], f64)> {
    (0..32)
        .map(f64::from)
        .map(|at| ([at, at.sin(), (0.3 * at).cos()], 1.5 + (2.0 * at).sin()))
}

/// Prints the nanoseconds for each point, with parameters that jump about and that rise, and a sum
/// by which the sides can be seen to agree.
pub fn report(single: impl Fn(f64) -> [f64; 3], batch: impl Fn(&[f64], &mut [[f64; 3]])) {
    let rising: Vec<f64> = (0..COUNT).map(|at| at as f64 / COUNT as f64).collect();
    let scattered: Vec<f64> = (0..COUNT)
        .map(|at| (at as f64 * 0.618_033_988_749_895).fract())
        .collect();
    let mut out = vec![[1.0; 3]; COUNT];
    let start = Instant::now();
    let sum: f64 = scattered
        .iter()
        .map(|&at| black_box(single(black_box(at)))[1])
        .sum();
    let middle = Instant::now();
    batch(black_box(&rising), &mut out);
    let [single, batch] =
        [middle - start, middle.elapsed()].map(|time| time.as_nanos() as f64 / COUNT as f64);
    println!(
        "{single} {batch} {:.4}",
        sum + out.iter().flatten().sum::<f64>() / 1000.0
    );
}

pub fn cubic() -> Curve<3> {
    let (points, weights): (Vec<_>, Vec<_>) = weighted_points().unzip();
    Curve::new(
        Knots::new(3, &knots()).expect("knots"),
        &points,
        Some(&weights),
    )
    .expect("a curve")
}

pub fn ours() {
    let curve = cubic();
    report(
        |at| curve.point(at).expect("a point"),
        |all, out| curve.points(all, out).expect("points"),
    );
}
