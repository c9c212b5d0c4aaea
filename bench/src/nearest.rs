//! Nearest points on the splines that `express-probe splines` has printed.

use std::hint::black_box;
use std::time::{Duration, Instant};

use express_runtime::geometry;
use express_runtime::spline::vector::distance;
use express_runtime::spline::{Curve, Knots, Surface};
use serde::Deserialize;

/// A point misses if it is further than the nearest by this share of its spline's size.
const MISS: f64 = 1e-4;

type Point = [f64; 3];

#[derive(Deserialize)]
struct Case {
    /// One for a curve, and two for a surface.
    directions: Vec<Direction>,
    points: Vec<Point>,
    weights: Vec<f64>,
    size: f64,
    nearest: Vec<Answer>,
}

#[derive(Deserialize)]
struct Direction {
    degree: usize,
    knots: Vec<f64>,
    multiplicities: Vec<usize>,
}

#[derive(Deserialize)]
struct Answer {
    target: Point,
    distance: f64,
}

#[derive(Default)]
struct Total {
    time: Duration,
    count: usize,
    misses: usize,
}

impl Total {
    /// The time includes all that a spline works out at its first question.
    fn add(&mut self, case: &Case, nearest: impl Fn(Point) -> Option<Point>) {
        let start = Instant::now();
        let found = Vec::from_iter(
            case.nearest
                .iter()
                .map(|answer| nearest(black_box(answer.target))),
        );
        self.time += start.elapsed();
        for (point, answer) in found.into_iter().zip(&case.nearest) {
            let is_near =
                |point| distance(point, answer.target) <= answer.distance + MISS * case.size;
            self.count += 1;
            self.misses += usize::from(!point.is_some_and(is_near));
        }
    }
}

/// Prints the microseconds for each point and the share of misses: for curves, and then for surfaces.
pub fn report<C, S>(
    file: &str,
    curve: impl Fn(&Curve<3>) -> C,
    on_curve: impl Fn(&C, Point) -> Option<Point>,
    surface: impl Fn(&Surface) -> S,
    on_surface: impl Fn(&S, Point) -> Option<Point>,
) {
    let [mut curves, mut surfaces] = [Total::default(), Total::default()];
    for line in std::fs::read_to_string(file).expect("a file").lines() {
        let case: Case = serde_json::from_str(line).expect("a case");
        let knots = |it: &Direction| {
            Knots::with_multiplicities(it.degree, &it.knots, &it.multiplicities).expect("knots")
        };
        let weights = Some(&*case.weights);
        if let [u, v] = &case.directions[..] {
            let own = surface(
                &Surface::new(knots(u), knots(v), &case.points, weights).expect("a surface"),
            );
            surfaces.add(&case, |target| on_surface(&own, target));
        } else {
            let own = curve(
                &Curve::new(knots(&case.directions[0]), &case.points, weights).expect("a curve"),
            );
            curves.add(&case, |target| on_curve(&own, target));
        }
    }
    for Total {
        time,
        count,
        misses,
    } in [curves, surfaces]
    {
        let count = count as f64;
        println!(
            "{} {}",
            time.as_secs_f64() * 1e6 / count,
            misses as f64 / count
        );
    }
}

pub fn ours(file: &str) {
    report(
        file,
        |spline| geometry::Curve::from(spline.clone()),
        |curve, target| Some(curve.nearest_point(target).ok()?.1.xyz()),
        |spline| geometry::Surface::from(spline.clone()),
        |surface, target| Some(surface.nearest_point(target).ok()?.1.xyz()),
    );
}
