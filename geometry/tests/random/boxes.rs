//! No sample is outside an item's box.

use express_geometry::BoundingBox;

use crate::for_seeds;
use crate::hard;

#[track_caller]
fn assert_inside(point: [f64; 3], found: BoundingBox, size: f64) {
    let beyond = |axis: usize| (found.min[axis] - point[axis]).max(point[axis] - found.max[axis]);
    assert!(
        (0..3).all(|axis| beyond(axis) <= 1e-12 * size),
        "{point:?} is outside {found:?}"
    );
}

#[test]
fn a_curve_is_inside_its_box() {
    for_seeds(100, |random| {
        let hard = hard::sampled_curve(random);
        let found = hard.curve.bounding_box().unwrap();
        for parameter in hard.parameters {
            assert_inside(
                hard.curve.point_at(parameter).unwrap().xyz(),
                found,
                hard.size,
            );
        }
    });
}

#[test]
fn a_surface_is_inside_its_box() {
    for_seeds(30, |random| {
        let spline = hard::surface(random, 6.0);
        let found = hard::prepared(spline.clone()).bounding_box().unwrap();
        let size = hard::size(spline.control_points());
        for _ in 0..200 {
            let [u, v] = [0, 1].map(|way| hard::parameter(random, &spline.knots()[way]));
            assert_inside(spline.point(u, v).unwrap(), found, size);
        }
    });
}
