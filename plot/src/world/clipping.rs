//! The edges of an extrusion from which half-spaces are cut.
//!
//! No solid is built. An edge can lie only where two planes meet, so each such line is divided at the other planes.
//! Points beside each part then tell whether what is left has an edge there.

use std::f64::consts::TAU;

use express_geometry::spline::vector::{
    add, cross, distance, dot, length, mix, scale, step, sub, unit,
};
use express_runtime::geometry::reading::Frame;

use super::items::Line;
use crate::extent::diagonal;

/// How far beside a line those points are, for the solid's size. Faces that are nearer count as one.
const BESIDE: f64 = 2e-4;
/// The points around an edge that the extrusion had before.
const POINTS_AROUND: u32 = 16;
/// Two planes are parallel if the sine of their angle is less than this.
const PARALLEL: f64 = 1e-3;

type Point = [f64; 3];

#[derive(Clone, Copy)]
pub struct Plane {
    pub origin: Point,
    /// A unit vector.
    pub normal: Point,
}

impl Plane {
    fn height(self, point: Point) -> f64 {
        dot(sub(point, self.origin), self.normal)
    }

    /// The share of a segment at which it passes through.
    fn crossing(self, [from, to]: [Point; 2]) -> Option<f64> {
        let [start, end] = [self.height(from), self.height(to)];
        ((start < 0.0) != (end < 0.0)).then(|| start / (start - end))
    }

    /// The line that two planes have in common, as far as it is within a ball.
    fn meeting(self, other: Self, centre: Point, radius: f64) -> Option<[Point; 2]> {
        let along =
            Some(cross(self.normal, other.normal)).filter(|&along| length(along) > PARALLEL)?;
        let towards = add(
            scale(cross(along, other.normal), self.height(centre)),
            scale(cross(self.normal, along), other.height(centre)),
        );
        let foot = step(centre, dot(along, along).recip(), towards);
        (distance(foot, centre) < radius)
            .then(|| [-radius, radius].map(|by| step(foot, by / length(along), along)))
    }
}

/// All that closed outlines in one plane sweep along a direction, without end.
pub struct Column {
    /// Its xy plane has the outlines.
    base: Frame,
    outlines: Vec<Line>,
    along: Point,
}

impl Column {
    /// `None` if the outlines enclose nothing, or the direction lies in their plane.
    pub fn new(outlines: Vec<Line>, along: Point) -> Option<Self> {
        let first = outlines.first()?;
        let area = first
            .windows(2)
            .map(|ends| cross(sub(ends[0], first[0]), sub(ends[1], first[0])));
        let base = Frame::new(first[0], unit(area.fold([0.0; 3], add))?, None)?;
        (dot(base.axes[2], along) != 0.0).then_some(Self {
            base,
            outlines,
            along,
        })
    }

    fn chords(&self) -> impl Iterator<Item = [Point; 2]> {
        let ends = self
            .outlines
            .iter()
            .flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
        ends.map(|(&from, &to)| [from, to])
    }

    fn side(&self, [from, to]: [Point; 2]) -> Option<Plane> {
        Some(Plane {
            origin: from,
            normal: unit(cross(sub(to, from), self.along))?,
        })
    }

    fn sides(&self) -> impl Iterator<Item = Plane> {
        self.chords().filter_map(|chord| self.side(chord))
    }

    /// How many times its direction a point is from the base.
    fn progress(&self, point: Point) -> f64 {
        self.base.to_local(point)[2] / dot(self.base.axes[2], self.along)
    }

    fn contains(&self, point: Point) -> bool {
        let [x, y, _] = self
            .base
            .to_local(step(point, -self.progress(point), self.along));
        let is_crossed = |chord: &[Point; 2]| {
            let [from, to] = chord.map(|end| self.base.to_local(end));
            (from[1] < y) != (to[1] < y) && x < mix(from, to, (y - from[1]) / (to[1] - from[1]))[0]
        };
        self.chords().filter(is_crossed).count() % 2 == 1
    }
}

/// All above a plane, or only what is in a column too.
pub struct HalfSpace {
    pub plane: Plane,
    pub bound: Option<Column>,
}

/// One length of a column, less some half-spaces.
pub struct Clipped {
    pub column: Column,
    pub cutters: Vec<HalfSpace>,
}

impl Clipped {
    fn is_cut_away(&self, point: Point) -> bool {
        let is_within = |bound: &Column| bound.contains(point);
        self.cutters.iter().any(|cutter| {
            cutter.plane.height(point) > 0.0 && cutter.bound.as_ref().is_none_or(is_within)
        })
    }

    fn contains(&self, point: Point) -> bool {
        (0.0..1.0).contains(&self.column.progress(point))
            && !self.is_cut_away(point)
            && self.column.contains(point)
    }

    fn cutting_planes(&self) -> Vec<Plane> {
        let sides = self
            .cutters
            .iter()
            .filter_map(|cutter| cutter.bound.as_ref())
            .flat_map(Column::sides);
        self.cutters
            .iter()
            .map(|cutter| cutter.plane)
            .chain(sides)
            .collect()
    }

    /// About how many times [`Self::edges`] holds a point against a plane, at most.
    pub fn cost(&self) -> usize {
        let cutting = self.cutting_planes().len();
        let all = cutting + self.column.chords().count();
        cutting
            .saturating_pow(2)
            .saturating_mul(all.saturating_pow(2))
    }

    /// What is left of the extrusion's own `lines`, and the edges that the cuts make.
    pub fn edges(&self, lines: &[Line]) -> Vec<Line> {
        let Column { base, along, .. } = self.column;
        let size = diagonal(lines.iter().flatten().copied());
        let beside = BESIDE * size;
        let cutting = self.cutting_planes();
        let mut edges = Vec::new();
        for ends in lines.iter().flat_map(|line| line.windows(2)) {
            let segment = [ends[0], ends[1]];
            keep_parts(segment, &cutting, beside, &mut edges, |middle| {
                self.survives(middle, segment, beside)
            });
        }

        let mut add_creases = |segment, planes: [Plane; 2], dividers: &[Plane]| {
            keep_parts(segment, dividers, beside, &mut edges, |middle| {
                self.is_crease(middle, planes, beside)
            });
        };
        for [from, to] in self.column.chords() {
            let corners = [from, to, add(to, along), add(from, along)];
            for &plane in &cutting {
                if let Some((segment, side)) =
                    section(corners, plane).zip(self.column.side([from, to]))
                {
                    add_creases(segment, [side, plane], &cutting);
                }
            }
        }
        let caps = [base.origin, add(base.origin, along)].map(|origin| Plane {
            origin,
            normal: base.axes[2],
        });
        let all = Vec::from_iter(
            self.column
                .sides()
                .chain(caps)
                .chain(cutting.iter().copied()),
        );
        for (at, &plane) in cutting.iter().enumerate() {
            for &other in caps.iter().chain(&cutting[..at]) {
                if let Some(segment) = plane.meeting(other, base.origin, size) {
                    add_creases(segment, [plane, other], &all);
                }
            }
        }
        edges
    }

    /// Whether any of the solid is left at a point of one of its old edges.
    fn survives(&self, point: Point, [from, to]: [Point; 2], beside: f64) -> bool {
        let Some(frame) = unit(sub(to, from)).and_then(|z| Frame::new(point, z, None)) else {
            return false;
        };
        let mut around = (0..POINTS_AROUND).map(|at| {
            let (sin, cos) = (TAU * (f64::from(at) + 0.5) / f64::from(POINTS_AROUND)).sin_cos();
            frame.to_world([beside * cos, beside * sin, 0.0])
        });
        !around.clone().any(|near| self.is_cut_away(near)) || around.any(|near| self.contains(near))
    }

    /// Whether the solid's surface bends at a point where two planes meet.
    fn is_crease(&self, point: Point, [first, second]: [Plane; 2], beside: f64) -> bool {
        let along = cross(first.normal, second.normal);
        let [Some(x), Some(y)] = [first, second].map(|plane| unit(cross(along, plane.normal)))
        else {
            return false;
        };
        let quadrants = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
        let [a, b, c, d] =
            quadrants.map(|[i, j]| self.contains(step(step(point, i * beside, x), j * beside, y)));
        !(a == b && c == d || a == d && b == c)
    }
}

/// Where a plane passes through a convex face.
fn section(corners: [Point; 4], plane: Plane) -> Option<[Point; 2]> {
    let sides = (0..4).map(|at| [corners[at], corners[(at + 1) % 4]]);
    let mut points = sides.filter_map(|side| Some(mix(side[0], side[1], plane.crossing(side)?)));
    Some([points.next()?, points.next()?])
}

/// Divides a segment at some planes, and adds each part whose middle passes a test. Neighbours are joined.
fn keep_parts(
    segment: [Point; 2],
    planes: &[Plane],
    least_length: f64,
    edges: &mut Vec<Line>,
    is_kept: impl Fn(Point) -> bool,
) {
    let mut shares = Vec::from_iter(planes.iter().filter_map(|plane| plane.crossing(segment)));
    shares.sort_by(f64::total_cmp);
    let mut start = segment[0];
    let mut is_joined = false;
    for end in shares
        .into_iter()
        .map(|share| mix(segment[0], segment[1], share))
        .chain([segment[1]])
    {
        if distance(start, end) < least_length {
            continue;
        }
        let keeps = is_kept(mix(start, end, 0.5));
        match edges.last_mut() {
            Some(edge) if keeps && is_joined => edge[1] = end,
            _ if keeps => edges.push(vec![start, end]),
            _ => {}
        }
        (start, is_joined) = (end, keeps);
    }
}
