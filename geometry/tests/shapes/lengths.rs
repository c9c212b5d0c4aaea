//! Lengths, and the parameter at a length.

use std::f64::consts::TAU;

use express_geometry::spline::vector::distance;
use express_geometry::{Cause, Curve};

use crate::samples::*;

/// The length of very many chords. One across a gap is left out.
fn chord_length(curve: &Curve, from: f64, to: f64) -> f64 {
    const CHORDS: u32 = 10_000;
    let point = |at: u32| {
        let parameter = from + (to - from) * f64::from(at) / f64::from(CHORDS);
        curve.point_at(parameter).unwrap().xyz()
    };
    let chords = (0..CHORDS).map(|at| distance(point(at), point(at + 1)));
    chords.filter(|&chord| chord < 0.5).sum()
}

#[test]
fn lengths_agree_with_sums_of_chords() {
    for (name, curve) in curves() {
        let range = curve.range();
        let start = if range.is_bounded() { range.start } else { 0.0 };
        // A chord that cuts a corner, or is left out, is this far off.
        let has_corners = ["composite", "polyline", "offsets by distance"].contains(&name);
        let tolerance = if has_corners { 2e-3 } else { 1e-6 };
        if range.is_bounded() {
            let expected = chord_length(&curve, start, range.end);
            assert_near(&[curve.length().unwrap()], &[expected], tolerance, name);
        } else {
            assert_eq!(curve.length().unwrap_err().cause, Cause::Unbounded);
        }
        for t in inside(range) {
            let length = chord_length(&curve, start, t).copysign(t - start);
            assert_near(
                &[curve.parameter_at_length(length).unwrap()],
                &[t],
                tolerance,
                name,
            );
        }
    }
}

#[test]
fn lengths_have_their_closed_forms() {
    let parabola_to = |x: f64| x * (1.0 + 4.0 * x * x).sqrt() / 2.0 + (2.0 * x).asinh() / 4.0;
    for (name, curve, expected) in [
        ("circle", ellipse([3.0; 2]), 3.0 * TAU),
        ("ellipse", ellipse([2.0, 1.0]), 9.688_448_220_547_675),
        (
            "helix",
            trimmed(helix(), 0.0, 100.0, true),
            100.0 * 4.25_f64.sqrt(),
        ),
        (
            "parabola",
            trimmed(parabola(), 0.0, 30.0, true),
            parabola_to(30.0),
        ),
        ("point", polyline(&[[1.0; 3]; 2]), 0.0),
    ] {
        assert_near(&[curve.length().unwrap()], &[expected], 1e-11, name);
    }
    let far = parabola()
        .parameter_at_length(-parabola_to(1000.0))
        .unwrap();
    assert_near(&[far], &[-1000.0], 1e-9, "far back on a parabola");
}

#[test]
fn a_length_outside_the_curve_is_an_error() {
    let curve = polyline(&[[0.0; 3], [3.0, 4.0, 0.0]]);
    assert_near(
        &[curve.parameter_at_length(5.0).unwrap()],
        &[1.0],
        1e-15,
        "end",
    );
    for length in [-0.1, 5.1, f64::NAN] {
        let error = curve.parameter_at_length(length).unwrap_err();
        assert!(matches!(error.cause, Cause::PastEnd { .. }), "{error}");
    }
    assert!(parabola().parameter_at_length(f64::INFINITY).is_err());
}
