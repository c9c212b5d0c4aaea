//! Tangents at corners and where a curve stands still, and normals at poles.

use express_geometry::frame::Frame;
use express_geometry::spline::{self, Knots};
use express_geometry::{Curve, Trim, curve, surface};

use crate::alignments::{budget, stretch};
use crate::samples::*;

const EAST: [f64; 3] = [1.0, 0.0, 0.0];
const NORTH: [f64; 3] = [0.0, 1.0, 0.0];
const WEST: [f64; 3] = [-1.0, 0.0, 0.0];
const SOUTH: [f64; 3] = [0.0, -1.0, 0.0];
const CORNER: [[f64; 3]; 3] = [[0.0; 3], [10.0, 0.0, 0.0], [10.0, 10.0, 0.0]];

fn spline_of(degree: usize, knots: &[f64], points: &[[f64; 3]], weights: Option<&[f64]>) -> Curve {
    let spline = spline::Curve::new(Knots::new(degree, knots).unwrap(), points, weights);
    curve_of(2, curve::Shape::Spline(spline.unwrap()))
}

fn joined(parts: &[(&Curve, bool)]) -> Curve {
    let parts = parts
        .iter()
        .map(|&(part, sense)| (part.clone(), sense, None));
    Curve::composite(subject("composite"), parts.collect()).unwrap()
}

#[track_caller]
fn assert_tangent(curve: &Curve, parameter: f64, expected: [f64; 3]) {
    assert_near(
        &curve.tangent(parameter).unwrap(),
        &expected,
        1e-12,
        "tangent",
    );
}

#[test]
fn the_tangent_at_the_end_of_a_piece_comes_from_inside_it() {
    let as_spline = spline_of(1, &[0.0, 0.0, 1.0, 2.0, 2.0], &CORNER, None);
    let legs = joined(&[
        (&polyline(&CORNER[..2]), true),
        (&polyline(&CORNER[1..]), true),
    ]);
    let on_plane = curve::Shape::OnSurface(surface_of(surface::Shape::Plane), polyline(&CORNER));
    for corner in [polyline(&CORNER), as_spline, legs, curve_of(3, on_plane)] {
        assert_tangent(&corner, 1.0, NORTH);
        // From 0.1, the trim's end is not exactly at the corner.
        for start in [0.0, 0.1, 0.7] {
            let first_leg = trimmed(corner.clone(), start, 1.0, true);
            let end = first_leg.range().end;
            assert_tangent(&first_leg, end, EAST);
            let beside = offset(first_leg, 1.0).point_at(end).unwrap();
            assert_near(&beside.xyz(), &[10.0, 1.0, 0.0], 1e-12, "offset");
        }
        assert_tangent(&trimmed(corner.clone(), 2.0, 0.0, false), 1.0, WEST);
        assert_tangent(&trimmed(corner.clone(), 2.0, 1.0, false), 1.0, SOUTH);
        assert_tangent(&joined(&[(&corner, false)]), 1.0, WEST);
        assert_tangent(&stretch(&corner, [0.0, 10.0], Frame::WORLD), 10.0, EAST);
        assert_tangent(&stretch(&corner, [10.0, -10.0], Frame::WORLD), 0.0, EAST);
    }
}

#[test]
fn a_trim_across_a_seam_leaves_it_on_the_far_side() {
    let triangle = polyline(&[CORNER[0], CORNER[1], [0.0, 10.0, 0.0], CORNER[0]]);
    for ([from, to], sense, expected) in [([2.5, 0.5], true, EAST), ([0.5, 2.5], false, NORTH)] {
        let trim = Trim::new(triangle.range(), from, to, sense, || true).unwrap();
        assert_tangent(
            &curve_of(2, curve::Shape::Trimmed(triangle.clone(), trim)),
            0.5,
            expected,
        );
    }
}

#[test]
fn where_a_curve_stands_still_the_tangent_is_the_limit() {
    let start = [1000.1, 2000.3, 0.0];
    for repeats in 2..=4 {
        let mut points = vec![start; repeats];
        points.extend([[1010.0, 2000.3, 0.0], [1010.0, 2010.0, 0.0]]);
        let knots = [vec![0.0; points.len()], vec![1.0; points.len()]].concat();
        let weights = &[1.0, 0.7, 0.9, 1.0, 1.3, 0.8][..points.len()];
        let still = spline_of(points.len() - 1, &knots, &points, Some(weights));
        let plain = still.as_spline().unwrap();
        assert_near(&plain.tangent(0.0).unwrap(), &EAST, 1e-12, "spline");
        assert_near(
            &plain.reversed().unwrap().tangent(1.0).unwrap(),
            &WEST,
            1e-12,
            "reversed",
        );

        assert_tangent(&trimmed(still.clone(), 1.0, 0.0, false), 1.0, WEST);
        let by_length = still.by_distance(&mut budget()).unwrap();
        for curve in [
            trimmed(still.clone(), 0.0, 1.0, true),
            joined(&[(&still, true)]),
            by_length,
            still,
        ] {
            assert_tangent(&curve, 0.0, EAST);
            let beside = offset(curve, 1.0).point_at(0.0).unwrap();
            assert_near(&beside.xyz(), &[1000.1, 2001.3, 0.0], 1e-12, "offset");
        }
    }
}

#[test]
fn the_normal_at_a_pole_is_the_limit() {
    // The profile reaches the axis at a tripled control point, so that the twist vanishes too.
    let apex = [0.0, 0.0, 1.0];
    let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0];
    let cone = surface_of(surface::Shape::Revolution {
        curve: spline_of(3, &knots, &[EAST, apex, apex, apex], None),
        axis: Frame::WORLD,
        unit: 1.0,
    });
    let slant = 0.5_f64.sqrt();
    assert_near(
        &cone.normal(0.0, 1.0).unwrap(),
        &[slant, 0.0, slant],
        1e-12,
        "cone",
    );

    let shell = surface_of(surface::Shape::Offset(sphere(3.0), 0.5));
    for end in [shell.ranges()[1].start, shell.ranges()[1].end] {
        let outwards = [0.0, 0.0, end.signum()];
        assert_near(&shell.normal(1.0, end).unwrap(), &outwards, 1e-12, "shell");
    }
}
