//! Whether a curve or a surface is closed.

use express_geometry::spline::{self, Direction, Knots};
use express_geometry::{Surface, surface};

use crate::samples::*;

#[test]
fn a_curve_is_closed_if_its_ends_meet() {
    let [a, b, c] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    for (name, curve, is_closed) in [
        ("ellipse", ellipse([3.0, 2.0]), true),
        ("triangle", polyline(&[a, b, c, a]), true),
        (
            "back at its start twice",
            polyline(&[a, b, a, c, b, a]),
            true,
        ),
        ("with a gap", polyline(&[a, b, c, [0.0, 1e-4, 0.0]]), false),
        ("point", polyline(&[a, a]), false),
        ("line", line(a, b), false),
        ("spline", rational(), false),
    ] {
        assert_eq!(curve.is_closed(), Ok(is_closed), "{name}");
    }
}

fn closure(surface: &Surface) -> [bool; 2] {
    Direction::BOTH.map(|direction| surface.is_closed(direction).unwrap())
}

#[test]
fn a_surface_is_closed_if_two_edges_meet() {
    assert_eq!(closure(&cylinder(1.0)), [true, false]);
    assert_eq!(closure(&patch()), [false, false]);
    assert_eq!(
        closure(&sphere(2.0).to_spline(1e-9).unwrap().into()),
        [true, false]
    );
    let triangle = polyline(&[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]]);
    let tube = surface_of(surface::Shape::Extrusion(triangle, [0.0, 0.0, 1.0]));
    assert_eq!(closure(&tube), [true, false]);
}

#[test]
fn a_narrow_slit_opens_a_tube() {
    let around = Knots::new(1, &[0.0, 0.0, 1.0, 2.0, 3.0, 3.0]).unwrap();
    let along = Knots::new(1, &[0.0, 0.0, 0.3, 0.301, 0.302, 1.0, 1.0]).unwrap();
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]];
    let row = |[x, y]: [f64; 2]| [0.0, 0.3, 0.301, 0.302, 1.0].map(|z| [x, y, z]);
    let mut points = corners.map(row).concat();
    let tube = |points: &[[f64; 3]]| {
        spline::Surface::new(around.clone(), along.clone(), points, None).unwrap()
    };
    assert_eq!(closure(&tube(&points).into()), [true, false]);
    points[17][1] = 0.1;
    assert_eq!(closure(&tube(&points).into()), [false, false]);
}
