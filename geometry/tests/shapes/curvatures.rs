//! Principal curvatures.

use express_geometry::spline::vector::{dot, scale, sub};
use express_geometry::surface;

use crate::samples::*;

#[test]
fn elementary_surfaces_have_their_radii() {
    let torus = surface_of(surface::Shape::Torus {
        major: 5.0,
        minor: 2.0,
        unit: 1.0,
    });
    for (name, surface, v, expected) in [
        ("cylinder", cylinder(2.0), 7.0, [-0.5, 0.0]),
        ("sphere", sphere(4.0), 1.2, [-0.25, -0.25]),
        ("outside of a torus", torus.clone(), 0.0, [-0.5, -1.0 / 7.0]),
        (
            "inside of a torus",
            torus,
            std::f64::consts::PI,
            [-0.5, 1.0 / 3.0],
        ),
    ] {
        assert_near(
            &surface.principal_curvatures(0.7, v).unwrap(),
            &expected,
            1e-15,
            name,
        );
    }
    assert!(
        sphere(4.0)
            .principal_curvatures(0.7, std::f64::consts::FRAC_PI_2)
            .is_err()
    );
}

/// Along any line of (u, v), the normal turns by a curvature between the two, and each is reached.
#[test]
fn they_bound_how_fast_the_normal_turns() {
    const STEP: f64 = 1e-5;
    for (name, surface) in surfaces() {
        let [u, v] = surface.ranges().map(|range| inside(range)[1]);
        let curvature = |turn: u32| {
            let (sin, cos) = (f64::from(turn) * std::f64::consts::PI / 3000.0).sin_cos();
            let [from, to] = [-STEP, STEP].map(|step| [u + step * cos, v + step * sin]);
            let [start, end] = [from, to].map(|[u, v]| surface.point_at(u, v).unwrap().xyz());
            let [before, after] = [from, to].map(|[u, v]| surface.normal(u, v).unwrap());
            let way = sub(end, start);
            dot(sub(before, after), scale(way, dot(way, way).recip()))
        };
        let all = Vec::from_iter((0..3000).map(curvature));
        let least = all.iter().copied().fold(f64::INFINITY, f64::min);
        let greatest = all.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        assert_near(
            &surface.principal_curvatures(u, v).unwrap(),
            &[least, greatest],
            1e-4,
            name,
        );
    }
}
