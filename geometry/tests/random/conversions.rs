//! A curve as a spline has the curve's own points: exactly if it is a part of one, else within the tolerance.

use express_geometry::spline::vector::distance;

use crate::for_seeds;
use crate::hard::{self, Hard};

/// The last digits of a parameter.
const ROUNDING: f64 = 2e-14;

#[test]
fn a_part_of_a_spline_becomes_that_spline() {
    for_seeds(100, |random| {
        let Hard {
            curve,
            size,
            parameters,
            ..
        } = hard::sampled_curve(random);
        let spline = curve.to_spline(1e-3 * size + f64::MIN_POSITIVE).unwrap();
        let (start, end) = spline.knots().domain().into_inner();
        for parameter in parameters {
            let point = |shift: f64| spline.point((parameter + shift).clamp(start, end)).unwrap();
            // A trim rounds its parameter, and beside a heavy weight that moves a point far.
            let rounding =
                distance(point(-ROUNDING), point(0.0)) + distance(point(0.0), point(ROUNDING));
            let gap = distance(point(0.0), curve.point_at(parameter).unwrap().xyz());
            assert!(
                gap <= 1e-12 * size + rounding,
                "{:e} sizes at {parameter}",
                gap / size
            );
        }
    });
}

#[test]
fn a_pcurve_stays_near_its_spline() {
    for_seeds(30, |random| {
        let Hard {
            curve,
            size,
            parameters,
            ..
        } = hard::pcurve(random);
        let tolerance = size * 10_f64.powf(hard::between(random, -7.0, -2.0));
        let spline = curve.to_spline(tolerance).unwrap();
        for parameter in parameters {
            let gap = distance(
                spline.point(parameter).unwrap(),
                curve.point_at(parameter).unwrap().xyz(),
            );
            assert!(
                gap <= tolerance,
                "{} tolerances at {parameter}",
                gap / tolerance
            );
        }
    });
}
