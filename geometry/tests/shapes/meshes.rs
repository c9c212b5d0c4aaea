//! Meshes to a tolerance.

use std::f64::consts::PI;

use express_geometry::spline::Mesh;
use express_geometry::spline::vector::{add, cross, distance, dot, length, scale, sub};
use express_geometry::surface;

use crate::samples::*;

fn triangles(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    mesh.triangles
        .iter()
        .map(|triangle| triangle.map(|at| mesh.points[at as usize]))
}

/// Its length is the area.
fn normal([a, b, c]: [[f64; 3]; 3]) -> [f64; 3] {
    scale(cross(sub(b, a), sub(c, a)), 0.5)
}

fn area(mesh: &Mesh) -> f64 {
    triangles(mesh).map(normal).map(length).sum()
}

#[test]
fn each_triangle_is_near_its_surface_and_faces_the_same_way() {
    const TOLERANCE: f64 = 0.05;
    for (name, surface) in surfaces() {
        let surface = with_ends(surface);
        let mesh = surface.tessellate(TOLERANCE).unwrap();
        for triangle in triangles(&mesh).step_by(1 + mesh.triangles.len() / 60) {
            let centre = scale(triangle.into_iter().fold([0.0; 3], add), 1.0 / 3.0);
            let ([u, v], nearest) = surface.nearest_point(centre).unwrap();
            assert!(distance(nearest.xyz(), centre) <= TOLERANCE, "{name}");
            assert!(
                dot(surface.normal(u, v).unwrap(), normal(triangle)) > 0.0,
                "{name}"
            );
        }
    }
}

#[test]
fn a_straight_direction_is_not_divided() {
    let plane = with_ends(surface_of(surface::Shape::Plane));
    assert_eq!(plane.tessellate(1e-9).unwrap().triangles.len(), 2);
    let tube = with_ends(cylinder(1.0)).tessellate(1e-3).unwrap();
    assert!(
        tube.points
            .iter()
            .all(|&[_, _, z]| (z + 1.0).abs() < 1e-12 || (z - 2.0).abs() < 1e-12)
    );
    assert_near(&[area(&tube)], &[6.0 * PI], 0.01, "tube");
}

#[test]
fn a_mesh_keeps_inside_the_curves_that_bound_its_surface() {
    let ring = bounded(
        surface_of(surface::Shape::Plane),
        vec![ellipse([5.0; 2]), ellipse([1.0, 2.0])],
    );
    assert_near(
        &[area(&ring.tessellate(1e-3).unwrap())],
        &[23.0 * PI],
        0.02,
        "ring",
    );

    // A diamond across the cylinder's seam.
    let corners = [
        [-1.0, 0.0, 0.0],
        [0.0, -3.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 3.0, 0.0],
        [-1.0, 0.0, 0.0],
    ];
    let diamond = bounded(cylinder(2.0), vec![polyline(&corners)]);
    assert_near(
        &[area(&diamond.tessellate(1e-3).unwrap())],
        &[12.0],
        0.01,
        "diamond",
    );
}

#[test]
fn a_tolerance_that_cannot_be_met_is_an_error() {
    for tolerance in [0.0, -1.0, f64::NAN, 1e-30] {
        assert!(with_ends(cylinder(1.0)).tessellate(tolerance).is_err());
    }
    assert!(cylinder(1.0).tessellate(0.1).is_err());
}
