//! Each kind of curve and surface as a spline.

use express_geometry::spline::vector::distance;
use express_geometry::{Curve, Surface, surface};

use crate::samples::*;

const TOLERANCE: f64 = 1e-4;

/// How near a kind has to come: to rounding, if it is rational.
fn allowed(name: &str) -> f64 {
    let is_fitted = [
        "offset", "pcurve", "gradient", "cant", "helix", "clothoid", "patches",
    ];
    if is_fitted.iter().any(|word| name.contains(word)) {
        TOLERANCE
    } else {
        1e-11
    }
}

#[test]
fn a_curve_and_its_spline_have_the_same_points() {
    for (name, curve) in curves() {
        let curve = match curve.range().is_bounded() {
            true => curve,
            false => {
                assert!(curve.to_spline(TOLERANCE).is_err(), "{name}");
                trimmed(curve, -0.7, 1.3, true)
            }
        };
        let spline = match curve.to_spline(TOLERANCE) {
            Ok(spline) => spline,
            Err(error) => {
                assert!(
                    name == "composite" && error.to_string().contains("a gap of"),
                    "{name}: {error}"
                );
                continue;
            }
        };
        for &knot in spline.knots().breaks() {
            let own = curve.point_at(knot).unwrap().xyz();
            assert_near(&spline.point(knot).unwrap(), &own, allowed(name), name);
        }
        let spline = Curve::from(spline);
        assert_eq!(spline.range().end, curve.range().end, "{name}");
        for (from, to) in [(&curve, &spline), (&spline, &curve)] {
            for step in 0..=50 {
                let point = from
                    .point_at(from.range().at(f64::from(step) / 50.0))
                    .unwrap()
                    .xyz();
                let gap = distance(to.nearest_point(point).unwrap().1.xyz(), point);
                assert!(gap <= allowed(name), "{name}: {gap:e}");
            }
        }
    }
}

#[test]
fn a_line_and_an_arc_join_into_one_exact_spline() {
    let arc = trimmed(ellipse([2.0; 2]), 0.0, 3.0, true);
    let lead = polyline(&[[2.0, 0.0, 0.0], [2.0, -5.0, 0.0]]);
    let both = Curve::composite(
        subject("both"),
        vec![(lead, false, None), (arc, true, None)],
    )
    .unwrap();
    let spline = both.to_spline(1e-9).unwrap();
    assert_eq!(
        spline.knots().values(),
        [0.0, 0.0, 0.0, 1.0, 1.0, 2.5, 2.5, 4.0, 4.0, 4.0]
    );
    assert_near(
        &[Curve::from(spline).length().unwrap()],
        &[11.0],
        1e-12,
        "length",
    );
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert!(both.to_spline(tolerance).is_err());
    }
}

#[test]
fn a_surface_and_its_spline_have_the_same_points() {
    for (name, surface) in surfaces() {
        let surface = with_ends(surface);
        let spline = Surface::from(surface.to_spline(TOLERANCE).unwrap());
        for (from, to) in [(&surface, &spline), (&spline, &surface)] {
            let [in_u, in_v] = from.ranges().map(inside);
            for (u, v) in in_u.into_iter().flat_map(|u| in_v.map(|v| (u, v))) {
                let point = from.point_at(u, v).unwrap().xyz();
                let gap = distance(to.nearest_point(point).unwrap().1.xyz(), point);
                assert!(gap <= allowed(name), "{name}: {gap:e}");
            }
        }
    }
    assert!(
        surface_of(surface::Shape::Plane)
            .to_spline(TOLERANCE)
            .is_err()
    );
}
