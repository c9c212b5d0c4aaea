//! Each derivative is the slope of the one before.

use express_geometry::spline::Knots;
use express_geometry::spline::vector::{distance, length, scale, sub};
use fastrand::Rng;

use crate::{for_seeds, hard};

/// A parameter well inside a span, and the span's width.
fn inner(random: &mut Rng, knots: &Knots) -> (f64, f64) {
    let span = random.usize(1..knots.breaks().len());
    let [start, end] = [knots.breaks()[span - 1], knots.breaks()[span]];
    let width = end - start;
    (start + width * hard::between(random, 0.3, 0.7), width)
}

/// `size` is how large the lower derivative may be.
#[track_caller]
fn assert_slope(
    lower: impl Fn(f64) -> [f64; 3],
    higher: [f64; 3],
    (at, width): (f64, f64),
    size: f64,
) {
    let [before, after] = [at - 1e-5 * width, at + 1e-5 * width];
    let slope = scale(sub(lower(after), lower(before)), 1.0 / (after - before));
    let allowed = 1e-5 * (length(higher) + (length(lower(at)) + size) / width);
    assert!(
        distance(slope, higher) <= allowed,
        "{higher:?}, not {slope:?}"
    );
}

#[test]
fn of_curves() {
    for_seeds(500, |random| {
        let curve = hard::curve(random);
        let (at, width) = inner(random, curve.knots());
        let order = random.usize(..5);
        let size = hard::size(curve.control_points()) * (10.0 / width).powi(order as i32);
        let higher = curve.derivative(at, order + 1).unwrap();
        assert_slope(
            |at| curve.derivative(at, order).unwrap(),
            higher,
            (at, width),
            1e-2 * size,
        );
    });
}

#[test]
fn of_surfaces() {
    for_seeds(500, |random| {
        let surface = hard::surface(random, 6.0);
        let [(u, u_width), (v, v_width)] = [0, 1].map(|way| inner(random, &surface.knots()[way]));
        let [i, j] = [random.usize(..3), random.usize(..3)];
        let size =
            hard::size(surface.control_points()) / u_width.powi(i as i32) / v_width.powi(j as i32);
        let at = |u, v, orders| surface.derivative(u, v, orders).unwrap();
        assert_slope(
            |u| at(u, v, [i, j]),
            at(u, v, [i + 1, j]),
            (u, u_width),
            size,
        );
        assert_slope(
            |v| at(u, v, [i, j]),
            at(u, v, [i, j + 1]),
            (v, v_width),
            size,
        );
    });
}
