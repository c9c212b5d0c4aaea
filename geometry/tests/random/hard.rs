//! Random splines with cusps, doubled points, folds, poles, crowded knots and extreme weights.

use express_geometry::spline::vector::{add, distance, length, scale};
use express_geometry::spline::{Curve, Knots, Surface};
use express_geometry::{Subject, Trim, curve::Shape};
use fastrand::Rng;

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    (low + (high - low) * random.f64()).clamp(low, high)
}

fn one_in(random: &mut Rng, count: u32) -> bool {
    random.u32(..count) == 0
}

pub fn knots(random: &mut Rng, most_degree: usize, most_spans: usize) -> Knots {
    let degree = random.usize(1..=most_degree);
    let is_clamped = !one_in(random, 4);
    let is_crowded = one_in(random, 4);
    let spans = random.usize(1..=most_spans);
    let outside = if is_clamped { 0 } else { degree };

    let mut knot = if random.bool() {
        0.0
    } else {
        between(random, -5.0, 5.0)
    };
    let mut values = Vec::new();
    for at in 0..=spans + 2 * outside {
        let is_inner = outside < at && at < outside + spans;
        let times = match (is_inner, is_clamped) {
            (true, _) if one_in(random, 3) => random.usize(1..=degree),
            (false, true) => degree + 1,
            _ => 1,
        };
        values.extend(std::iter::repeat_n(knot, times));
        knot += 10_f64.powf(between(random, if is_crowded { -4.0 } else { -0.5 }, 0.5));
    }
    Knots::new(degree, &values).unwrap()
}

/// The least and the greatest differ by up to ten to the `power`.
fn weights(random: &mut Rng, count: usize, power: f64) -> Option<Vec<f64>> {
    let power = [0.0, 1.0, power][random.usize(..3)];
    (power > 0.0).then(|| {
        (0..count)
            .map(|_| 10_f64.powf(between(random, 0.0, power)))
            .collect()
    })
}

/// Within a unit of the origin. They may lie on a line, in a plane or on a coarse grid, and may repeat.
fn points(random: &mut Rng, count: usize) -> Vec<[f64; 3]> {
    let dim = [1, 2, 2, 3, 3, 3][random.usize(..6)];
    let is_on_grid = one_in(random, 4);
    let has_repeats = one_in(random, 3);
    let mut points: Vec<[f64; 3]> = Vec::new();
    for _ in 0..count {
        let mut point = [0.0; 3];
        for part in &mut point[..dim] {
            *part = between(random, -1.0, 1.0);
            if is_on_grid {
                *part = (*part * 2.0).round() / 2.0;
            }
        }
        let repeated = points
            .last()
            .copied()
            .filter(|_| has_repeats && random.bool());
        points.push(repeated.unwrap_or(point));
    }
    points
}

/// At any scale, and perhaps far from the origin.
fn scatter(random: &mut Rng, points: &mut [[f64; 3]]) {
    let size = 10_f64.powi(random.i32(-3..=4));
    let offset = if one_in(random, 4) {
        [100.1, -70.3, 30.0]
    } else {
        [0.0; 3]
    };
    for point in points {
        *point = scale(add(*point, offset), size);
    }
}

pub fn curve(random: &mut Rng) -> Curve<3> {
    let knots = knots(random, 7, 8);
    let mut points = points(random, knots.point_count());
    if one_in(random, 5) {
        points[knots.point_count() - 1] = points[0];
    }
    scatter(random, &mut points);
    let weights = weights(random, points.len(), 12.0);
    Curve::new(knots, &points, weights.as_deref()).unwrap()
}

/// A sheet with bumps and folds. It may have a pole and a seam.
pub fn surface(random: &mut Rng, weight_power: f64) -> Surface {
    let [u, v] = [knots(random, 4, 3), knots(random, 4, 3)];
    let [rows, columns] = [u.point_count(), v.point_count()];
    let wildness = [0.05, 0.3, 2.0][random.usize(..3)];
    let mut points = points(random, rows * columns);
    for (at, point) in points.iter_mut().enumerate() {
        let [x, y] = [
            (at / columns) as f64 / rows as f64,
            (at % columns) as f64 / columns as f64,
        ];
        *point = add([x, y, 0.0], scale([point[1], point[2], point[0]], wildness));
    }
    if one_in(random, 4) {
        let pole = points[0];
        points[..columns].fill(pole);
    }
    if columns > 3 && one_in(random, 4) {
        for row in points.chunks_mut(columns) {
            row[columns - 1] = row[0];
        }
    }
    scatter(random, &mut points);
    let weights = weights(random, points.len(), weight_power);
    Surface::new(u, v, &points, weights.as_deref()).unwrap()
}

/// The widest extent of the points, and a little for the rounding of their coordinates.
pub fn size(points: impl Iterator<Item = [f64; 3]>) -> f64 {
    let points = Vec::from_iter(points);
    let widest = points.iter().map(|&point| distance(point, points[0]));
    2.0 * widest.fold(0.0, f64::max) + 1e-2 * length(points[0])
}

/// Anywhere, or at a knot, or very near one.
pub fn parameter(random: &mut Rng, knots: &Knots) -> f64 {
    let breaks = knots.breaks();
    let span = random.usize(1..breaks.len());
    let [start, end] = [breaks[span - 1], breaks[span]];
    let nearness = (end - start) * 10_f64.powf(between(random, -12.0, -1.0));
    match random.u8(..8) {
        0 => start,
        1 => end,
        2 => start + nearness,
        3 => end - nearness,
        _ => between(random, start, end),
    }
}

/// A curve with the size of its control points, and many rising parameters.
pub struct Hard {
    pub curve: express_geometry::Curve,
    pub size: f64,
    pub parameters: Vec<f64>,
    /// For a pcurve, how far the last digit of u or v moves a point.
    pub blur: f64,
}

const SAMPLES: usize = 400;

fn subject() -> Subject {
    Subject {
        instance: 1,
        entity: "hard".to_owned(),
    }
}

fn curve_of(dim: usize, shape: Shape) -> express_geometry::Curve {
    express_geometry::Curve::new(subject(), dim, shape)
}

fn rising(random: &mut Rng, knots: &Knots) -> Vec<f64> {
    let mut parameters = Vec::from_iter((0..SAMPLES).map(|_| parameter(random, knots)));
    parameters.sort_by(f64::total_cmp);
    parameters
}

/// A spline, or a part of one in either sense.
pub fn sampled_curve(random: &mut Rng) -> Hard {
    let spline = curve(random);
    let size = size(spline.control_points());
    let mut parameters = rising(random, spline.knots());
    let mut curve = curve_of(3, Shape::Spline(spline));
    if one_in(random, 3) {
        parameters.drain(..random.usize(..SAMPLES / 3));
        parameters.truncate(random.usize(SAMPLES / 2..SAMPLES));
        if random.bool() {
            parameters.reverse();
        }
        let [from, to] = [parameters[0], parameters[parameters.len() - 1]];
        let trim = Trim::new(curve.range(), from, to, from < to, || false).unwrap();
        curve = curve_of(3, Shape::Trimmed(curve, trim));
        parameters = parameters.iter().map(|it| (it - from).abs()).collect();
    }
    Hard {
        curve,
        size,
        parameters,
        blur: 0.0,
    }
}

pub fn prepared(surface: Surface) -> express_geometry::Surface {
    let shape = express_geometry::surface::Shape::Spline(surface);
    express_geometry::Surface::new(subject(), express_geometry::frame::Frame::WORLD, shape)
}

/// A spline of (u, v) on a hard surface. It may run along knot lines and edges.
pub fn pcurve(random: &mut Rng) -> Hard {
    let surface = surface(random, 3.0);
    let own = knots(random, 3, 2);
    let [in_u, in_v] = surface.knots();
    let place = |_| [parameter(random, in_u), parameter(random, in_v), 0.0];
    let places = Vec::from_iter((0..own.point_count()).map(place));
    let weights = weights(random, places.len(), 2.0);
    let parameters = rising(random, &own);
    let flat = Curve::new(own, &places, weights.as_deref()).unwrap();
    let blur_at = |&parameter: &f64| {
        let [u, v, _] = flat.point(parameter).unwrap();
        let moved = surface.point(u.next_up(), v.next_up()).ok()?;
        Some(distance(surface.point(u, v).ok()?, moved))
    };
    let blur = parameters.iter().filter_map(blur_at).fold(0.0, f64::max);
    let flat = Shape::Spline(flat);
    Hard {
        blur,
        size: size(surface.control_points()),
        curve: curve_of(3, Shape::OnSurface(prepared(surface), curve_of(2, flat))),
        parameters,
    }
}
