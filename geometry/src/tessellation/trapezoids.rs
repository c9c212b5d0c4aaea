//! Cuts the cells of a mesh along the outlines of a face.
//!
//! A cut of constant u passes through every corner of the outlines. Between two cuts, the lines of constant v and
//! the outlines' sides do not cross. So they bound trapezoids, and each is wholly inside the face or outside.

use std::collections::HashMap;

use crate::GeometryError;
use crate::face::{Chord, Face};
use crate::pieces::Cutter;
use crate::spline::vector::distance;
use crate::spline::{MAX_POINTS, Mesh, SplineError};

/// The surface may be this much faster inside a cell than along its sides.
const SPEED_MARGIN: f64 = 2.0;

/// `lines` are the rising parameters of each direction, and `points` is where they cross.
pub(super) fn mesh(
    face: &Face,
    lines: &[Vec<f64>; 2],
    points: &[[f64; 3]],
    tolerance: f64,
    cutter: &mut Cutter<'_>,
) -> Result<Mesh, GeometryError> {
    let subject = &face.whole.0.subject;
    let straight = face.straightened(speeds(lines, points), tolerance / SPEED_MARGIN);
    let face = &straight.map_err(|error| subject.fault(error))?;
    let chords = face.chords();
    cutter.pay(subject, chords.len() * lines[1].len())?;

    let mut corners = Corners::default();
    let mut triangles = Vec::new();
    for slab in cuts(lines, &chords).windows(2) {
        let slab = [slab[0], slab[1]];
        let bounds = bounds_in(slab, &lines[1], &chords);
        cutter.pay(subject, face.cost() * bounds.len())?;
        for pair in bounds.windows(2) {
            let [low, high] = [pair[0], pair[1]];
            let centre = [
                slab[0].midpoint(slab[1]),
                middle(low).midpoint(middle(high)),
            ];
            if face.contains(centre) {
                let places = [
                    [slab[0], low[0]],
                    [slab[1], low[1]],
                    [slab[1], high[1]],
                    [slab[0], high[0]],
                ];
                let [a, b, c, d] = places.map(|place| corners.number(place));
                triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
        if corners.places.len() > MAX_POINTS {
            return Err(subject.fault(SplineError::Resolution));
        }
    }
    let points = corners.places.iter().map(|&[u, v]| face.whole.xyz(u, v));
    Ok(Mesh {
        points: points.collect::<Result<_, _>>()?,
        triangles,
    })
}

/// The distinct (u, v) of the mesh's points.
#[derive(Default)]
struct Corners {
    places: Vec<[f64; 2]>,
    numbers: HashMap<[u64; 2], u32>,
}

impl Corners {
    fn number(&mut self, place: [f64; 2]) -> u32 {
        *self
            .numbers
            .entry(place.map(f64::to_bits))
            .or_insert_with(|| {
                self.places.push(place);
                self.places.len() as u32 - 1
            })
    }
}

/// The most length that the side of a cell has for one unit of u, and of v.
fn speeds(lines: &[Vec<f64>; 2], points: &[[f64; 3]]) -> [f64; 2] {
    let columns = lines[1].len();
    [0, 1].map(|way| {
        let speed = |at: usize| {
            let line = [at / columns, at % columns][way];
            let width = lines[way].get(line + 1)? - lines[way][line];
            Some(distance(points[at], points[at + [columns, 1][way]]) / width)
                .filter(|it| it.is_finite())
        };
        (0..points.len())
            .filter_map(speed)
            .fold(f64::MIN_POSITIVE, f64::max)
    })
}

/// The rising u of the mesh's own lines, of the chords' ends, and of where a chord crosses a line of v.
fn cuts(lines: &[Vec<f64>; 2], chords: &[Chord]) -> Vec<f64> {
    let mut cuts = lines[0].clone();
    for chord in chords {
        cuts.extend(chord.0.map(|[u, _]| u));
        cuts.extend(lines[1].iter().filter_map(|&v| chord.crossing(1, v)));
    }
    let window = lines[0][0]..=lines[0][lines[0].len() - 1];
    cuts.retain(|u| window.contains(u));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    cuts
}

/// All that runs through a slab, from the lowest up. Each is given by its v at the slab's two sides.
fn bounds_in(slab: [f64; 2], levels: &[f64], chords: &[Chord]) -> Vec<[f64; 2]> {
    let [least, most] = [levels[0], levels[levels.len() - 1]];
    let mut bounds = Vec::from_iter(levels.iter().map(|&v| [v; 2]));
    for chord in chords {
        if let [Some(left), Some(right)] = slab.map(|u| chord.crossing(0, u)) {
            bounds.push([left, right].map(|v| v.clamp(least, most)));
        }
    }
    bounds.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
    bounds.dedup();
    bounds
}

fn middle([left, right]: [f64; 2]) -> f64 {
    left.midpoint(right)
}
