//! Lines of constant u and v on a curved face, which show how it bends.

use express_geometry::Budget;
use express_geometry::face::Face;
use express_geometry::spline::vector::{cross, dot, length};
use express_runtime::geometry::reading::Built;
use express_runtime::geometry::{ParameterRange, Point, Surface};

use super::items::Line;
use crate::figures::steps;

/// In radians: how far the normal may turn between two lines, and how little counts as flat.
const TURN_PER_STRIP: f64 = 0.27;
const FLAT: f64 = 0.02;
const LEAST_STRIPS: u32 = 3;
const MOST_STRIPS: u32 = 16;
/// The turning is taken in so many steps, along the lines at these shares of the other direction.
const TURNING_STEPS: u32 = 16;
const TURNING_LINES: [f64; 3] = [0.15, 0.5, 0.85];
/// The chords of a line, for each strip that it crosses.
const CHORDS_PER_STRIP: u32 = 4;
/// How far a chord may stray from an outline, for the size of the face in (u, v).
const OUTLINE_TOLERANCE: f64 = 1e-3;

pub type Windows = [ParameterRange; 2];

/// The lines on a part of a surface, within any curves that bound it.
pub fn on_surface(surface: &Surface, windows: Windows) -> Built<Vec<Line>> {
    if surface.is_plane() {
        return Ok(Vec::new());
    }
    let Some(face) = surface.face(&mut Budget::for_one_curve())? else {
        return on_face(surface, windows, None);
    };
    let scales = face.windows.map(|window| window.length().recip());
    match face.straightened(scales, OUTLINE_TOLERANCE) {
        Ok(face) if scales.iter().all(|scale| scale.is_normal()) => {
            on_face(surface, face.windows, Some(&face))
        }
        // It is endless or has no width, so its boundaries show all that can be shown.
        _ => Ok(Vec::new()),
    }
}

/// The face's strokes have to be straight.
pub fn on_face(surface: &Surface, windows: Windows, face: Option<&Face>) -> Built<Vec<Line>> {
    let strips = [0, 1].map(|way| strips(surface, windows, way));
    let chords = face.map(Face::chords).unwrap_or_default();
    let mut lines = Vec::new();
    for way in 0..2 {
        let along = windows[1 - way];
        // In the middle of each strip, a line keeps clear of the edges and the seam.
        for strip in 0..strips[way] {
            let level = windows[way].at((f64::from(strip) + 0.5) / f64::from(strips[way]));
            let place = |parameter| placed(way, level, parameter);
            let mut cuts =
                Vec::from_iter(chords.iter().filter_map(|chord| chord.crossing(way, level)));
            cuts.retain(|&cut| along.start < cut && cut < along.end);
            cuts.extend([along.start, along.end]);
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            for ends in cuts.windows(2) {
                if face.is_none_or(|face| face.contains(place(ends[0].midpoint(ends[1])))) {
                    let count = CHORDS_PER_STRIP * strips[1 - way].max(1);
                    let parameters = steps(between(along, [ends[0], ends[1]]), count, 0.0);
                    let points = parameters
                        .map(place)
                        .map(|[u, v]| surface.point_at(u, v).map(Point::xyz));
                    lines.push(points.collect::<Built<_>>()?);
                }
            }
        }
    }
    Ok(lines)
}

/// A range like another, with these ends.
pub fn between(mut range: ParameterRange, ends: [f64; 2]) -> ParameterRange {
    [range.start, range.end] = ends;
    range
}

/// The (u, v) that has `own` in one direction.
pub fn placed(way: usize, own: f64, other: f64) -> [f64; 2] {
    if way == 0 { [own, other] } else { [other, own] }
}

/// The more the normal turns along a direction, the more strips. None if it does not.
fn strips(surface: &Surface, windows: Windows, way: usize) -> u32 {
    let turning = |share: f64| {
        let places = steps(windows[way], TURNING_STEPS, 0.0)
            .map(|own| placed(way, own, windows[1 - way].at(share)));
        let normals = Vec::from_iter(places.filter_map(|[u, v]| surface.normal(u, v).ok()));
        let angles = normals
            .windows(2)
            .map(|pair| length(cross(pair[0], pair[1])).atan2(dot(pair[0], pair[1])));
        angles.sum::<f64>()
    };
    let most = TURNING_LINES.map(turning).into_iter().fold(0.0, f64::max);
    if most < FLAT {
        return 0;
    }
    ((most / TURN_PER_STRIP).ceil() as u32).clamp(LEAST_STRIPS, MOST_STRIPS)
}
