//! How far a patch can be from the two triangles of its corners.

use crate::spline::Net;
use crate::spline::vector::{cross, distance, distance_to_segment, dot, length, mix, sub};

/// Corners meet if they differ by this share of their coordinates. A mesh has no triangle with two such.
const MEETING: f64 = 3e-14;
/// A line has some width if it is this many times as wide as that.
const SOME_WIDTH: f64 = 1e3;

type Corner = [f64; 3];

/// `None` if the patch is proved to stay within the tolerance, and its edges near the triangles' edges.
pub(super) fn way_to_halve(patch: &Net, tolerance: f64) -> Option<usize> {
    // The patch lies in the hull of its control points, so it is as near as they are to the corners' tetrahedron.
    let [first, left, right, last] = patch.corners().map(|at| patch.offset(at));
    let to_triangles = |point| {
        let [a, b] = [left, right].map(|side| distance_to_triangle(point, [first, side, last]));
        a.min(b)
    };
    let bulge = patch.offsets().map(to_triangles).fold(0.0, f64::max);
    let error = bulge + thickness([first, last], [left, right]);
    let [in_u, in_v] = [0, 1].map(|way| Lines::of(patch, way));
    let error = error.max(in_u.sag_of_edges).max(in_v.sag_of_edges);
    if error <= tolerance {
        return way_to_open(patch, [&in_u, &in_v]);
    }

    // A twist shrinks with either direction.
    let is_twisted = 4.0 * in_u.sag.max(in_v.sag) < error;
    Some(usize::from(if is_twisted {
        in_v.length > in_u.length
    } else {
        in_v.sag > in_u.sag
    }))
}

/// A thin tube or lens is near its triangles, but they are empty and would be dropped.
fn way_to_open(patch: &Net, lines: [&Lines; 2]) -> Option<usize> {
    let [first, left, right, last] = patch.corners().map(|at| patch.offset(at));
    let rounding = MEETING * (length(patch.origin) + patch.reach());
    let meet = |a, b| distance(a, b) <= rounding;
    let is_empty = |side| meet(first, last) || meet(first, side) || meet(side, last);
    let has_width = |lines: &Lines| lines.sag.max(lines.length) > SOME_WIDTH * rounding;
    if !(is_empty(left) && is_empty(right) && lines.into_iter().all(has_width)) {
        return None;
    }

    let chords = [[right, left], [left, right]].map(|[after_first, before_last]| {
        distance(first, after_first).max(distance(before_last, last))
    });
    let is_loop =
        |&way: &usize| chords[way] <= rounding && lines[way].sag_of_edges > SOME_WIDTH * rounding;
    (0..2)
        .find(is_loop)
        .or(Some(usize::from(chords[1] > chords[0])))
}

/// The most of each measure, over the lines of control points that run in one direction.
#[derive(Default)]
struct Lines {
    /// The distance from a line's chord.
    sag: f64,
    sag_of_edges: f64,
    length: f64,
}

impl Lines {
    fn of(patch: &Net, way: usize) -> Self {
        let [count, lines] = [way, 1 - way].map(|way| patch.counts()[way]);
        let mut most = Self::default();
        for line in 0..lines {
            let point = |along| patch.offset(patch.index(way, line, along));
            let sags = (1..count - 1)
                .map(|along| distance_to_segment(point(along), point(0), point(count - 1)));
            let sag = sags.fold(0.0, f64::max);
            most.sag = most.sag.max(sag);
            if line == 0 || line == lines - 1 {
                most.sag_of_edges = most.sag_of_edges.max(sag);
            }
            most.length = most.length.max(distance(point(0), point(count - 1)));
        }
        most
    }
}

/// A bound on how far a tetrahedron is from the two faces that share its edge `diagonal`.
/// Any point of the opposite edge gives one, and the nearest gives the best.
fn thickness(diagonal: [Corner; 2], [from, to]: [Corner; 2]) -> f64 {
    let along = sub(diagonal[1], diagonal[0]);
    let normal = cross(along, sub(to, from));
    let share = dot(cross(along, sub(diagonal[0], from)), normal) / dot(normal, normal);
    let shares = [0.0, 1.0, share.clamp(0.0, 1.0)];
    let gaps =
        shares.map(|share| distance_to_segment(mix(from, to, share), diagonal[0], diagonal[1]));
    gaps.into_iter().fold(f64::INFINITY, f64::min)
}

fn distance_to_triangle(point: Corner, [a, b, c]: [Corner; 3]) -> f64 {
    let sides = [[a, b], [b, c], [c, a]];
    let normal = cross(sub(b, a), sub(c, a));
    // The normal of a sliver is mere rounding.
    let has_area = length(normal) > 1e-9 * distance(a, b) * distance(a, c);
    let is_within =
        |&[from, to]: &[Corner; 2]| dot(cross(sub(to, from), sub(point, from)), normal) > 0.0;
    if has_area && sides.iter().all(is_within) {
        return dot(sub(point, a), normal).abs() / length(normal);
    }
    let gaps = sides.map(|[from, to]| distance_to_segment(point, from, to));
    gaps.into_iter().fold(f64::INFINITY, f64::min)
}
