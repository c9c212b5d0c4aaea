//! An exact edit keeps the points, to 1e-12 of the spline's size.

use express_geometry::spline::vector::{distance, distance_to_segment};
use express_geometry::spline::{Curve, Direction, Knots, Surface};
use fastrand::Rng;

use crate::{for_seeds, hard};

const TOLERANCE: f64 = 1e-12;

fn sheared([x, y, z]: [f64; 3]) -> [f64; 3] {
    [0.6 * x - 0.8 * z, 0.1 * x - y, 0.8 * x + 0.6 * z]
}

fn mirrored(knots: &Knots, parameter: f64) -> f64 {
    let (start, end) = knots.domain().into_inner();
    (start + (end - parameter)).clamp(start, end)
}

/// A mirrored parameter and mirrored knots are rounded, and a steep spline moves within that.
fn assert_mirrors(
    found: [f64; 3],
    knots: &Knots,
    at: f64,
    point: impl Fn(f64) -> [f64; 3],
    size: f64,
) {
    let (start, end) = knots.domain().into_inner();
    let rounding = 8.0
        * f64::EPSILON
        * knots
            .values()
            .iter()
            .fold(0.0, |most, it| it.abs().max(most));
    let [before, after] = [at - rounding, at + rounding].map(|near| point(near.clamp(start, end)));
    let moved = distance(before, point(at)) + distance(point(at), after);
    let gap = distance_to_segment(found, before, after);
    assert!(
        gap <= TOLERANCE * size + moved,
        "reversed: {gap:e} of {size:e}"
    );
}

fn new_knot(random: &mut Rng, knots: &Knots) -> (f64, usize) {
    let knot = hard::parameter(random, knots);
    let present = knots
        .values()
        .iter()
        .filter(|&&value| value == knot)
        .count();
    (
        knot,
        random.usize(..=knots.degree().saturating_sub(present)),
    )
}

fn is_inner(knots: &Knots, parameter: f64) -> bool {
    *knots.domain().start() < parameter && parameter < *knots.domain().end()
}

#[test]
fn of_curves() {
    for_seeds(500, |random| {
        let curve = hard::curve(random);
        let knots = curve.knots();
        let size = hard::size(curve.control_points());
        let point = |at| curve.point(at).unwrap();

        let degree = knots.degree() + random.usize(1..4);
        let mut edits = vec![("elevated", curve.elevate_degree(degree).unwrap())];
        assert_eq!(edits[0].1.knots().degree(), degree);
        let (knot, times) = new_knot(random, knots);
        if is_inner(knots, knot) {
            let (before, after) = curve.split(knot).unwrap();
            assert_eq!(
                [
                    before.knots().domain().end(),
                    after.knots().domain().start()
                ],
                [&knot; 2]
            );
            edits.extend([("before", before), ("after", after)]);
            edits.push(("inserted", curve.insert_knot(knot, times).unwrap()));
        }
        let segments: Vec<Curve<3>> = curve.bezier_segments().unwrap();
        assert_eq!(segments.len(), knots.breaks().len() - 1);
        edits.extend(segments.into_iter().map(|segment| ("segment", segment)));

        let reversed = curve.reversed().unwrap();
        let transformed = curve.transformed(sheared).unwrap();
        for _ in 0..10 {
            for (name, edited) in &edits {
                assert!(curve.is_rational() || !edited.is_rational(), "{name}");
                let at = hard::parameter(random, edited.knots());
                let gap = distance(edited.point(at).unwrap(), point(at));
                assert!(gap <= TOLERANCE * size, "{name}: {gap:e} of {size:e}");
            }
            let at = hard::parameter(random, knots);
            assert!(
                distance(transformed.point(at).unwrap(), sheared(point(at))) <= TOLERANCE * size
            );
            assert_mirrors(
                reversed.point(mirrored(knots, at)).unwrap(),
                knots,
                at,
                point,
                size,
            );
        }
    });
}

#[test]
fn of_surfaces() {
    for_seeds(200, |random| {
        let surface = hard::surface(random, 12.0);
        let size = hard::size(surface.control_points());
        let direction = Direction::BOTH[random.usize(..2)];
        let way = direction.index();
        let knots = &surface.knots()[way];

        let mut edits = vec![("elevated", surface.elevate_degree(direction, 6).unwrap())];
        assert_eq!(edits[0].1.knots()[way].degree(), 6);
        let (knot, times) = new_knot(random, knots);
        if is_inner(knots, knot) {
            let (before, after) = surface.split(direction, knot).unwrap();
            edits.extend([("before", before), ("after", after)]);
            edits.push((
                "inserted",
                surface.insert_knot(direction, knot, times).unwrap(),
            ));
        }
        let patches = surface.bezier_patches().unwrap();
        edits.extend(patches.into_iter().map(|patch| ("patch", patch)));

        let point = |of: &Surface, [u, v]: [f64; 2]| of.point(u, v).unwrap();
        let reversed = surface.reversed(direction).unwrap();
        let transformed = surface.transformed(sheared).unwrap();
        for _ in 0..5 {
            for (name, edited) in &edits {
                let at = edited
                    .knots()
                    .each_ref()
                    .map(|knots| hard::parameter(random, knots));
                let gap = distance(point(edited, at), point(&surface, at));
                assert!(gap <= TOLERANCE * size, "{name}: {gap:e} of {size:e}");
            }
            let at = surface
                .knots()
                .each_ref()
                .map(|knots| hard::parameter(random, knots));
            let expected = point(&surface, at);
            assert!(distance(point(&transformed, at), sheared(expected)) <= TOLERANCE * size);
            let iso = surface.iso_curve(direction, at[way]).unwrap();
            assert!(
                distance(iso.point(at[1 - way]).unwrap(), expected) <= TOLERANCE * size,
                "iso"
            );

            let along = |of: &Surface, parameter: f64| {
                let mut moved = at;
                moved[way] = parameter;
                point(of, moved)
            };
            let found = along(&reversed, mirrored(knots, at[way]));
            assert_mirrors(
                found,
                knots,
                at[way],
                |parameter| along(&surface, parameter),
                size,
            );
        }
    });
}

#[test]
fn an_interpolation_meets_its_points() {
    for_seeds(300, |random| {
        let mut points = Vec::from_iter(hard::curve(random).control_points());
        points.dedup();
        if points.len() < 2 {
            return;
        }
        let curve = Curve::interpolate(&points, random.usize(1..=7)).unwrap();
        let size = hard::size(curve.control_points());
        let mut parameter = 0.0;
        for pair in points.windows(2) {
            parameter += distance(pair[0], pair[1]);
            assert!(distance(curve.point(parameter).unwrap(), pair[1]) <= 1e-12 * size);
        }
    });
}
