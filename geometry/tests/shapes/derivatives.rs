//! Tangents, curvature and normals.

use std::f64::consts::FRAC_PI_2;

use express_geometry::Cause;
use express_geometry::spline::vector::{cross, distance, length, sub, unit};

use crate::samples::*;

#[test]
fn tangents_and_curvature_agree_with_finite_differences() {
    for (name, curve) in curves() {
        let point = |t: f64| curve.point_at(t).unwrap().xyz();
        for t in inside(curve.range()) {
            let step = 1e-4 * curve.range().length().min(10.0);
            let [before, here, after] = [t - step, t, t + step].map(point);
            let chord = unit(sub(after, before)).unwrap();
            assert_near(&curve.tangent(t).unwrap(), &chord, 1e-5, name);

            // That of the circle through the three points.
            let twice_the_area = length(cross(sub(here, before), sub(after, here)));
            let sides = distance(before, here) * distance(here, after) * distance(before, after);
            let curvature = curve.curvature(t).unwrap();
            assert_near(&[curvature], &[2.0 * twice_the_area / sides], 1e-5, name);
        }
    }
}

#[test]
fn curvature_has_its_closed_forms() {
    assert_near(
        &[ellipse([3.0, 2.0]).curvature(0.0).unwrap()],
        &[0.75],
        1e-15,
        "ellipse",
    );
    assert_near(
        &[helix().curvature(7.0).unwrap()],
        &[2.0 / 4.25],
        1e-15,
        "helix",
    );
}

#[test]
fn a_curve_that_stands_still_has_an_error_for_a_tangent() {
    let still = polyline(&[[1.0, 1.0, 0.0]; 2]);
    assert!(still.tangent(0.5).is_err());
    assert!(still.curvature(0.5).is_err());
}

#[test]
fn normals_agree_with_finite_differences() {
    for (name, surface) in surfaces() {
        let point = |u: f64, v: f64| surface.point_at(u, v).unwrap().xyz();
        let [u_range, v_range] = surface.ranges();
        for (u, v) in inside(u_range)
            .into_iter()
            .zip(inside(v_range).into_iter().rev())
        {
            let by_u = sub(point(u + 1e-5, v), point(u - 1e-5, v));
            let by_v = sub(point(u, v + 1e-5), point(u, v - 1e-5));
            let expected = unit(cross(by_u, by_v)).unwrap();
            assert_near(&surface.normal(u, v).unwrap(), &expected, 1e-7, name);
        }
    }
}

#[test]
fn a_sphere_has_normals_at_its_poles() {
    for sign in [1.0, -1.0] {
        let normal = sphere(3.0).normal(1.0, sign * FRAC_PI_2).unwrap();
        assert_near(&normal, &[0.0, 0.0, sign], 1e-15, "pole");
    }
}

#[test]
fn offsets_of_a_circle_are_circles_until_there_are_too_many() {
    let mut curve = ellipse([10.0; 2]);
    for count in 1..=40 {
        curve = offset(curve, 1.0);
        let radius = f64::from(10 - count);
        match curve.curvature(1.0) {
            Ok(curvature) => assert_near(&[curvature], &[1.0 / radius], 1e-12, "offset"),
            Err(error) => assert!(count > 4 && error.cause == Cause::TooManyOffsets, "{error}"),
        }
        assert_eq!(curve.point_at(0.0).is_ok(), count <= 6, "{count} offsets");
    }
}
