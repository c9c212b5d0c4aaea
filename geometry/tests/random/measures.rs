//! No fine sampling of a curve is longer than its length, or leaves its polyline's tolerance.

use express_geometry::spline::vector::{distance, distance_to_segment};
use fastrand::Rng;

use crate::for_seeds;
use crate::hard::{self, Hard};

fn check_length(
    random: &mut Rng,
    Hard {
        curve,
        size,
        parameters,
        blur,
    }: Hard,
) {
    let length = curve.length().unwrap();
    let point = |parameter: f64| curve.point_at(parameter).unwrap().xyz();
    let chords = parameters
        .windows(2)
        .map(|ends| distance(point(ends[0]), point(ends[1])));
    let sampled: f64 = chords.sum();
    assert!(
        sampled <= length * (1.0 + 1e-9) + 1e-10 * size + blur * parameters.len() as f64,
        "{sampled} > {length}"
    );

    let cut = parameters[random.usize(..parameters.len())];
    let range = curve.range();
    let parts = curve.length_between(range.start, cut).unwrap()
        - curve.length_between(range.end, cut).unwrap();
    assert!(
        (parts - length).abs() <= 1e-9 * length + 1e-13 * size + blur,
        "{parts} for {length}"
    );

    // Nor is it too long: the chords of a fine polyline fall short by a few tolerances for each turn.
    let corners = curve.polyline(1e-6 * size + f64::MIN_POSITIVE).unwrap();
    let inscribed: f64 = corners
        .windows(2)
        .map(|ends| distance(ends[0].xyz(), ends[1].xyz()))
        .sum();
    assert!(
        inscribed <= length * (1.0 + 1e-9) + 1e-12 * size,
        "{inscribed} > {length}"
    );
    assert!(
        length <= inscribed + 2e-6 * size * corners.len() as f64,
        "{length} for {inscribed}"
    );
}

fn check_polyline(
    random: &mut Rng,
    Hard {
        curve,
        size,
        parameters,
        ..
    }: Hard,
) {
    let tolerance = size * 10_f64.powf(hard::between(random, -4.0, -1.0)) + f64::MIN_POSITIVE;
    let corners = curve.polyline(tolerance).unwrap();
    // The chord that was near the last sample is the first to be tried for the next.
    let mut chord = 0;
    for parameter in parameters {
        let point = curve.point_at(parameter).unwrap().xyz();
        let is_near = |&at: &usize| {
            distance_to_segment(point, corners[at].xyz(), corners[at + 1].xyz()) <= tolerance
        };
        let near = (chord..corners.len() - 1).chain(0..chord).find(is_near);
        chord = near.unwrap_or_else(|| panic!("it leaves the tolerance at {parameter}"));
    }
}

#[test]
fn no_sampling_of_a_spline_is_longer() {
    for_seeds(100, |random| {
        let curve = hard::sampled_curve(random);
        check_length(random, curve);
    });
}

#[test]
fn no_sampling_of_a_pcurve_is_longer() {
    for_seeds(15, |random| {
        let curve = hard::pcurve(random);
        check_length(random, curve);
    });
}

#[test]
fn a_spline_stays_near_its_polyline() {
    for_seeds(100, |random| {
        let curve = hard::sampled_curve(random);
        check_polyline(random, curve);
    });
}

#[test]
fn a_pcurve_stays_near_its_polyline() {
    for_seeds(30, |random| {
        let curve = hard::pcurve(random);
        check_polyline(random, curve);
    });
}
