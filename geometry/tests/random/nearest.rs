//! A point on an item comes back at distance 0, and no sample is nearer to any point than the one found.

use express_geometry::spline::vector::{distance, step};
use fastrand::Rng;

use crate::for_seeds;
use crate::hard::{self, Hard};

/// For the item's size.
const TOLERANCE: f64 = 1e-9;
const TARGETS: usize = 4;
const SURFACE_SAMPLES: usize = 400;

/// `samples` are points of the item, and `nearest` gives its point that is nearest to another.
fn check(
    random: &mut Rng,
    samples: &[[f64; 3]],
    size: f64,
    nearest: impl Fn([f64; 3]) -> [f64; 3],
) {
    for _ in 0..TARGETS {
        let on_item = samples[random.usize(..samples.len())];
        let gap = distance(nearest(on_item), on_item);
        assert!(
            gap <= TOLERANCE * size,
            "a point on it is {:e} sizes away",
            gap / size
        );

        let away = size * 10_f64.powf(hard::between(random, -6.0, 1.0));
        let direction = [(); 3].map(|()| hard::between(random, -1.0, 1.0));
        let target = step(on_item, away, direction);
        let gap = distance(nearest(target), target);
        let gaps = samples.iter().map(|&sample| distance(sample, target));
        let gain = gap - gaps.fold(f64::INFINITY, f64::min);
        assert!(
            gain <= TOLERANCE * size,
            "a sample is {:e} sizes nearer",
            gain / size
        );
    }
}

fn check_curve(random: &mut Rng, hard: Hard) {
    let point = |&parameter: &f64| hard.curve.point_at(parameter).unwrap().xyz();
    let samples = Vec::from_iter(hard.parameters.iter().map(point));
    check(random, &samples, hard.size, |target| {
        hard.curve.nearest_point(target).unwrap().1.xyz()
    });
}

#[test]
fn no_sample_of_a_spline_is_nearer() {
    for_seeds(200, |random| {
        let curve = hard::sampled_curve(random);
        check_curve(random, curve);
    });
}

#[test]
fn no_sample_of_a_pcurve_is_nearer() {
    for_seeds(30, |random| {
        let curve = hard::pcurve(random);
        check_curve(random, curve);
    });
}

#[test]
fn no_sample_of_a_surface_is_nearer() {
    for_seeds(100, |random| {
        let spline = hard::surface(random, 6.0);
        let size = hard::size(spline.control_points());
        let sample = |_| {
            let [u, v] = [0, 1].map(|way| hard::parameter(random, &spline.knots()[way]));
            spline.point(u, v).unwrap()
        };
        let samples = Vec::from_iter((0..SURFACE_SAMPLES).map(sample));
        let surface = hard::prepared(spline);
        check(random, &samples, size, |target| {
            surface.nearest_point(target).unwrap().1.xyz()
        });
    });
}
