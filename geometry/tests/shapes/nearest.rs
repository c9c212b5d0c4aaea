//! Nearest points.

use express_geometry::spline::vector::{distance, step};
use express_geometry::{ParameterRange, surface};

use crate::samples::*;

fn targets() -> impl Iterator<Item = [f64; 3]> {
    let mut random = fastrand::Rng::with_seed(5);
    (0..25).map(move |_| [(); 3].map(|()| random.f64() * 16.0 - 8.0))
}

/// Equal steps over a range, or over the part of an endless one that the targets are near.
fn steps(range: ParameterRange, count: u32) -> impl Iterator<Item = f64> {
    (0..=count).map(move |at| {
        let share = f64::from(at) / f64::from(count);
        if range.is_bounded() {
            range.at(share)
        } else {
            40.0 * share - 20.0
        }
    })
}

#[test]
fn no_sample_of_a_curve_is_nearer() {
    for (name, curve) in curves() {
        let samples: Vec<[f64; 3]> = steps(curve.range(), 4000)
            .filter_map(|t| Some(curve.point_at(t).ok()?.xyz()))
            .collect();
        for target in targets() {
            let (parameter, point) = curve.nearest_point(target).unwrap();
            assert_eq!(curve.point_at(parameter).unwrap(), point);
            let gap = distance(point.xyz(), target);
            let is_beaten = samples
                .iter()
                .any(|&sample| distance(sample, target) < gap - 1e-9);
            assert!(!is_beaten, "{name}, from {target:?}");
        }
    }
}

#[test]
fn no_sample_of_a_surface_is_nearer() {
    for (name, surface) in surfaces() {
        let [u_range, v_range] = surface.ranges();
        let samples: Vec<[f64; 3]> = steps(u_range, 120)
            .flat_map(|u| steps(v_range, 120).map(move |v| (u, v)))
            .map(|(u, v)| surface.point_at(u, v).unwrap().xyz())
            .collect();
        for target in targets() {
            let gap = distance(surface.nearest_point(target).unwrap().1.xyz(), target);
            let is_beaten = samples
                .iter()
                .any(|&sample| distance(sample, target) < gap - 1e-9);
            assert!(!is_beaten, "{name}, from {target:?}");
        }
    }
}

#[test]
fn a_point_above_a_surface_leads_back_to_its_parameters() {
    for (name, surface) in surfaces() {
        let [u_range, v_range] = surface.ranges();
        for (u, v) in inside(u_range).into_iter().zip(inside(v_range)) {
            let point = surface.point_at(u, v).unwrap().xyz();
            let above = step(point, 0.05, surface.normal(u, v).unwrap());
            assert_near(
                &surface.nearest_point(above).unwrap().0,
                &[u, v],
                1e-10,
                name,
            );
        }
    }
}

#[test]
fn nearest_points_have_their_closed_forms() {
    let (parameter, _) = parabola().nearest_point([1.0, 4.25, 0.0]).unwrap();
    assert_near(&[parameter], &[2.0], 1e-13, "parabola");
    let (_, point) = sphere(3.0).nearest_point([0.0, -0.003, 4.0]).unwrap();
    assert_near(
        &point,
        &[0.0, -0.003, 4.0].map(|part| part * 3.0 / 4.0_f64.hypot(0.003)),
        1e-12,
        "sphere",
    );
    assert!(parabola().nearest_point([f64::NAN; 3]).is_err());
}

#[test]
fn the_nearest_point_of_a_bounded_plane_is_inside_its_boundaries() {
    let outlines = vec![ellipse([5.0; 2]), ellipse([1.0; 2])];
    let region = surface::Region {
        boundaries: outlines.clone(),
        outlines: Ok(outlines),
        has_implicit_outer: false,
    };
    let ring = surface_of(surface::Shape::Bounded(
        surface_of(surface::Shape::Plane),
        region,
    ));
    for (target, expected) in [
        ([3.0, 0.5, 7.0], [3.0, 0.5]),
        ([0.0, 0.25, 7.0], [0.0, 1.0]),
        ([-6.0, 8.0, 1.0], [-3.0, 4.0]),
    ] {
        assert_near(
            &ring.nearest_point(target).unwrap().0,
            &expected,
            1e-12,
            "ring",
        );
    }
}

#[test]
fn grid_axes_cross_where_their_offsets_do() {
    let ray = polyline(&[[0.0; 3], [3.0, 4.0, 0.0]]);
    let arc = trimmed(ellipse([10.0; 2]), 0.0, 1.5, true);
    // The arc's left is its inside, and the ray goes on beyond its end.
    let [point, tangent] = arc.crossing(&ray, [2.5, 0.0]).unwrap().unwrap();
    assert_near(&point, &[4.5, 6.0, 0.0], 1e-11, "crossing");
    assert_near(&tangent, &[-0.8, 0.6, 0.0], 1e-11, "tangent");
    assert_eq!(ray.crossing(&ray, [0.0, 1.0]).unwrap(), None);
}
