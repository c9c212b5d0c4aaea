//! Bounding boxes.

use express_geometry::{BoundingBox, ParameterRange, surface};

use crate::samples::*;

fn steps(range: ParameterRange, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |at| range.at(f64::from(at) / f64::from(count)))
}

#[track_caller]
fn assert_tight(found: BoundingBox, points: &[[f64; 3]], slack: f64, name: &str) {
    for axis in 0..3 {
        let coordinates = || points.iter().map(|point| point[axis]);
        let below = coordinates().fold(f64::INFINITY, f64::min) - found.min[axis];
        let above = found.max[axis] - coordinates().fold(f64::NEG_INFINITY, f64::max);
        for margin in [below, above] {
            assert!(
                (-1e-13..slack).contains(&margin),
                "{name}, axis {axis}: {margin}"
            );
        }
    }
}

#[test]
fn a_box_holds_its_curve_and_no_more() {
    for (name, curve) in curves() {
        if !curve.range().is_bounded() {
            assert!(curve.bounding_box().is_err(), "{name}");
            continue;
        }
        let points = steps(curve.range(), 6000).map(|t| curve.point_at(t).unwrap().xyz());
        assert_tight(
            curve.bounding_box().unwrap(),
            &Vec::from_iter(points),
            3e-3,
            name,
        );
    }
}

#[test]
fn a_box_holds_its_surface_and_no_more() {
    for (name, surface) in surfaces() {
        let [in_u, in_v] = surface.ranges();
        if !(in_u.is_bounded() && in_v.is_bounded()) {
            assert!(surface.bounding_box().is_err(), "{name}");
            continue;
        }
        let grid = steps(in_u, 120).flat_map(|u| steps(in_v, 120).map(move |v| (u, v)));
        let points = grid.map(|(u, v)| surface.point_at(u, v).unwrap().xyz());
        assert_tight(
            surface.bounding_box().unwrap(),
            &Vec::from_iter(points),
            5e-3,
            name,
        );
    }
}

#[test]
fn a_tilted_torus_has_the_box_of_its_formula() {
    let shape = surface::Shape::Torus {
        major: 5.0,
        minor: 1.5,
        unit: 1.0,
    };
    let found = express_geometry::Surface::new(subject("torus"), tilted(), shape)
        .bounding_box()
        .unwrap();
    assert_near(
        &found.max,
        &[1.0 + 6.5, -2.0 + 5.5, 3.0 + 4.5],
        1e-8,
        "greatest",
    );
    assert_near(
        &found.min,
        &[1.0 - 6.5, -2.0 - 5.5, 3.0 - 4.5],
        1e-8,
        "least",
    );
}

#[test]
fn a_bounded_plane_has_the_box_of_its_boundary() {
    let plane = express_geometry::Surface::new(subject("plane"), tilted(), surface::Shape::Plane);
    let found = bounded(plane, vec![ellipse([5.0; 2])])
        .bounding_box()
        .unwrap();
    assert_near(&found.max, &[6.0, 2.0, 6.0], 1e-11, "disc");
}
