//! Takes the loops of a face from space to its surface's (u, v).
//!
//! Files seldom give those, and where they do the seams differ. So each point is projected, and each loop is then
//! unwound across seams and poles.

use express_geometry::curve::Shape;
use express_geometry::face::Face;
use express_geometry::spline::Direction;
use express_geometry::spline::vector::distance;
use express_geometry::surface::Region;
use express_geometry::{Budget, Subject};
use express_runtime::geometry::reading::Built;
use express_runtime::geometry::{Curve, Surface};

use super::iso_lines::{Windows, between, placed};
use super::items::Line;
use crate::extent::{diagonal, extents};

/// A point is a pole if a change of one parameter moves it by less than this share of its loop's size.
const POLE: f64 = 1e-3;
/// A loop may start this share of a turn before the one that the others are lined up with.
const ALIGNMENT_SLACK: f64 = 1e-3;

/// The bounds of a face. Each loop has the face on its left, as seen against the surface's normal.
#[derive(Default)]
pub struct Bounds {
    pub loops: Vec<Line>,
    /// The loops that are a single point, such as the apex of a cone.
    pub vertices: Vec<[f64; 3]>,
    /// Whether a loop only runs along seams and back, and so stands for the whole surface.
    pub has_loop_of_seams: bool,
}

/// A loop in (u, v). If it goes round the surface, its end is whole turns from its start.
type Outline = Vec<[f64; 2]>;
type Periods = [Option<f64>; 2];

/// The face, and the parameters that it lies within.
pub fn face_of(surface: &Surface, bounds: &Bounds) -> Built<(Face, Windows)> {
    let ranges = surface.ranges();
    let [in_u, in_v] = Direction::BOTH.map(|direction| {
        let is_closed = surface.is_closed(direction)?;
        Built::Ok(is_closed.then_some(ranges[direction.index()].length()))
    });
    let periods = [in_u?, in_v?];
    let mut outlines = Vec::new();
    for points in &bounds.loops {
        outlines.push(unwound(surface, points, periods)?);
    }
    outlines.retain(|outline| outline.len() > 2);
    line_up(&mut outlines, periods);

    let is_whole = ranges[0].is_periodic && ranges[1].is_bounded();
    let has_only_holes = is_whole && outlines.iter().all(|outline| is_hole(outline, periods));
    let curves = Vec::from_iter(outlines.iter().map(polyline));
    let region = Region {
        boundaries: Vec::new(),
        has_implicit_outer: bounds.has_loop_of_seams || has_only_holes || curves.is_empty(),
        outlines: Ok(curves),
    };
    let face = Face::new(
        surface.clone(),
        &region,
        periods,
        &mut Budget::for_one_curve(),
    )?;

    let mut places = outlines.concat();
    for &vertex in &bounds.vertices {
        places.push(surface.nearest_point(vertex)?.0);
    }
    let reached = extents(places);
    let windows = [0, 1].map(|way| match face.windows[way] {
        window if window.is_bounded() => window,
        endless => between(endless, [reached[way].low, reached[way].high]),
    });
    Ok((face, windows))
}

fn polyline(outline: &Outline) -> Curve {
    let points = outline.iter().map(|&[u, v]| [u, v, 0.0]);
    Curve::new(Subject::default(), 2, Shape::Polyline(points.collect()))
}

/// The direction whose parameter says nothing at this place, if there is one.
fn pole_at(surface: &Surface, place: [f64; 2], size: f64) -> Option<usize> {
    let point = |[u, v]: [f64; 2]| surface.point_at(u, v).map(|point| point.xyz()).ok();
    (0..2).find(|&way| {
        let range = surface.ranges()[way];
        let stays = |share: f64| {
            let moved = point(placed(way, range.at(share), place[1 - way]));
            moved
                .zip(point(place))
                .is_some_and(|(a, b)| distance(a, b) < POLE * size)
        };
        range.is_bounded() && stays(0.2) && stays(0.7)
    })
}

fn unwound(surface: &Surface, points: &Line, periods: Periods) -> Built<Outline> {
    let size = diagonal(points.iter().copied());
    let mut places = Vec::new();
    for &point in points {
        let (place, _) = surface.nearest_point(point)?;
        places.push((place, pole_at(surface, place, size)));
    }
    let Some(first) = places.iter().position(|(_, pole)| pole.is_none()) else {
        return Ok(Vec::new());
    };
    places.rotate_left(first);
    places.push(places[0]);

    let mut outline = vec![places[0].0];
    let mut pole_before = None;
    for &(mut place, pole) in &places[1..] {
        let last = outline[outline.len() - 1];
        for way in 0..2 {
            if pole == Some(way) {
                place[way] = last[way];
            } else if let Some(period) = periods[way] {
                place[way] -= ((place[way] - last[way]) / period).round() * period;
            }
        }
        // It leaves a pole along another line than it came by.
        if let (Some(way), None) = (pole_before, pole) {
            outline.push(placed(way, place[way], last[1 - way]));
        }
        outline.push(place);
        pole_before = pole;
    }
    Ok(outline)
}

/// How often an outline goes round in a direction; negative if backwards.
fn turns(outline: &Outline, periods: Periods, way: usize) -> f64 {
    let change = outline[outline.len() - 1][way] - outline[0][way];
    periods[way].map_or(0.0, |period| (change / period).round())
}

/// Whether it runs clockwise round a part of the surface.
fn is_hole(outline: &Outline, periods: Periods) -> bool {
    let area = outline
        .windows(2)
        .map(|ends| (ends[0][0] - ends[1][0]) * (ends[0][1] + ends[1][1]));
    (0..2).all(|way| turns(outline, periods, way) == 0.0) && area.sum::<f64>() < 0.0
}

/// Moves the outlines by whole turns, so that all lie within the turn that starts at the face's lower border.
fn line_up(outlines: &mut [Outline], periods: Periods) {
    for way in 0..2 {
        let extent = |outline: &Outline| extents(outline.iter().copied())[way];
        let leftwards = if way == 1 { 1.0 } else { -1.0 };
        let lower_border = outlines
            .iter()
            .find(|outline| leftwards * turns(outline, periods, 1 - way) > 0.0);
        let widest = outlines
            .iter()
            .max_by(|a, b| extent(a).length().total_cmp(&extent(b).length()));
        let (Some(period), Some(border)) = (periods[way], lower_border.or(widest)) else {
            continue;
        };
        let start = extent(border).low - ALIGNMENT_SLACK * period;
        for outline in outlines.iter_mut() {
            let shift = ((extent(outline).low - start) / period).floor() * period;
            outline.iter_mut().for_each(|place| place[way] -= shift);
        }
    }
}
