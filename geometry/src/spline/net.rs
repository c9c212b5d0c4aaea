//! A rational Bézier curve or patch. It lies in the hull of its points, so bounds on those are proofs.

use std::array::from_fn;

use super::control::Control;
use super::homogeneous::{Weighted, project};
use super::vector::{add, length, mix, scale, step, sub};
use super::{Knots, Layout, SplineError, bezier};
use crate::frame::Frame;

/// Weights that differ by more than this factor are uneven.
const EVEN_WEIGHTS: f64 = 16.0;
/// Room for the Bernstein polynomials of the usual, low degrees.
const SHORT_ROW: usize = 8;

/// Each of its two directions has a share from 0 to 1 for a parameter. A curve has one column.
#[derive(Debug, Clone)]
pub(crate) struct Net {
    /// The points are measured from here, so that a small net far away keeps its digits.
    pub origin: [f64; 3],
    pub columns: usize,
    pub points: Vec<Weighted>,
}

pub(crate) fn weighted([x, y, z]: [f64; 3], weight: f64) -> Weighted {
    scale([x, y, z, 1.0], weight)
}

impl Net {
    pub fn curve(origin: [f64; 3], points: Vec<Weighted>) -> Self {
        Self {
            origin,
            columns: 1,
            points,
        }
    }

    pub fn segment(start: [f64; 3], change: [f64; 3]) -> Self {
        Self::curve(start, vec![weighted([0.0; 3], 1.0), weighted(change, 1.0)])
    }

    /// A part of one span of a spline, given for each direction by its knots, the span and the part's ends.
    pub(super) fn of_span(
        control: &Control,
        points: &[Weighted],
        parts: &[(&Knots, usize, [f64; 2])],
    ) -> Self {
        let shaping = |&(knots, span, _): &(&Knots, usize, _)| {
            knots.first_points[span]..knots.first_points[span] + knots.degree() + 1
        };
        let columns = parts.get(1).map_or(0..1, shaping);
        let row_length = parts.get(1).map_or(1, |part| part.0.point_count());
        let places =
            shaping(&parts[0]).flat_map(|row| columns.clone().map(move |at| row * row_length + at));
        // The spline stays near its heaviest point.
        let heaviest = places
            .clone()
            .max_by(|&a, &b| points[a][3].total_cmp(&points[b][3]));
        let origin = control.points[heaviest.unwrap_or_default()];
        let mut net = Self {
            origin,
            points: places
                .map(|at| weighted(sub(control.points[at], origin), points[at][3]))
                .collect(),
            columns: columns.len(),
        };
        for (way, &(knots, span, ends)) in parts.iter().enumerate() {
            net = net.with_lines(way, |line| bezier::convert(line, knots.around(span), ends));
        }
        net
    }

    /// The number of points in each direction.
    pub fn counts(&self) -> [usize; 2] {
        [self.points.len() / self.columns, self.columns]
    }

    pub fn layout(&self) -> Layout {
        Layout {
            counts: self.counts(),
        }
    }

    /// Where the four points are kept that it passes through.
    pub fn corners(&self) -> [usize; 4] {
        let count = self.points.len();
        [0, self.columns - 1, count - self.columns, count - 1]
    }

    /// The direction in which its weights change most, if they are uneven. Then differences of its points say little.
    pub fn uneven_way(&self) -> Option<usize> {
        let weight = |at: usize| self.points[at][3];
        let [least, most] = self.layout().range([0, 0], weight);
        if most <= EVEN_WEIGHTS * least {
            return None;
        }
        let [in_u, in_v] = [0, 1].map(|way| {
            let ratio = |a, b| (weight(a) / weight(b)).max(weight(b) / weight(a));
            self.layout().of_neighbours(way, ratio)[1]
        });
        Some(usize::from(in_v > in_u))
    }

    /// The same net, measured from another origin.
    pub fn seen_from(&self, origin: [f64; 3]) -> Self {
        let [x, y, z] = sub(self.origin, origin);
        let moved = |&point: &Weighted| step(point, point[3], [x, y, z, 0.0]);
        Self {
            origin,
            columns: self.columns,
            points: self.points.iter().map(moved).collect(),
        }
    }

    /// The control points, from the origin.
    pub fn offsets(&self) -> impl ExactSizeIterator<Item = [f64; 3]> + Clone {
        self.points.iter().map(|&point| project(point))
    }

    pub fn offset(&self, at: usize) -> [f64; 3] {
        project(self.points[at])
    }

    /// How far its control points lie from its origin.
    pub fn reach(&self) -> f64 {
        self.offsets().map(length).fold(0.0, f64::max)
    }

    /// The first and the last control point, which it passes through.
    pub fn ends(&self) -> [[f64; 3]; 2] {
        [0, self.points.len() - 1].map(|at| add(self.origin, self.offset(at)))
    }

    /// From the first control point to the last.
    pub fn chord(&self) -> [f64; 3] {
        sub(self.offset(self.points.len() - 1), self.offset(0))
    }

    /// Where a point is kept, given its line of one direction and its place along that.
    #[inline(always)]
    pub fn index(&self, way: usize, line: usize, along: usize) -> usize {
        if way == 0 {
            along * self.columns + line
        } else {
            line * self.columns + along
        }
    }

    /// With each line of points of one direction changed. Their number may change too.
    pub fn with_lines(&self, way: usize, change: impl Fn(&mut Vec<Weighted>)) -> Self {
        let counts = self.counts();
        let mut changed = Self::curve(self.origin, Vec::new());
        let mut points = Vec::new();
        for line in 0..counts[1 - way] {
            points.clear();
            points.extend((0..counts[way]).map(|along| self.points[self.index(way, line, along)]));
            change(&mut points);
            changed.columns = if way == 0 { self.columns } else { points.len() };
            changed
                .points
                .resize(points.len() * counts[1 - way], [0.0; 4]);
            for (along, &point) in points.iter().enumerate() {
                let at = changed.index(way, line, along);
                changed.points[at] = point;
            }
        }
        changed
    }

    /// De Casteljau's algorithm.
    pub fn halves(mut self, way: usize) -> [Self; 2] {
        let counts = self.counts();
        let mut first = self.clone();
        for line in 0..counts[1 - way] {
            for round in 1..counts[way] {
                for along in 0..counts[way] - round {
                    let [here, next] = [along, along + 1].map(|along| self.index(way, line, along));
                    self.points[here] = mix(self.points[here], self.points[next], 0.5);
                }
                first.points[self.index(way, line, round)] = self.points[self.index(way, line, 0)];
            }
        }
        [first, self]
    }

    /// The part between two rising shares.
    pub fn part(&self, way: usize, shares: [f64; 2]) -> Self {
        let degree = self.counts()[way] - 1;
        let knots = [vec![0.0; degree], vec![1.0; degree]].concat();
        self.with_lines(way, |line| bezier::convert(line, &knots, shares))
    }

    /// The same net with that many points in each direction, which are no fewer than it has.
    pub fn elevated(&self, counts: [usize; 2]) -> Self {
        let ways = (0..2).filter(|&way| self.counts()[way] < counts[way]);
        ways.fold(self.clone(), |net, way| {
            net.with_lines(way, |line| {
                while line.len() < counts[way] {
                    bezier::elevate(line);
                }
            })
        })
    }

    pub fn reversed(&self, way: usize) -> Self {
        self.with_lines(way, |line| line.reverse())
    }

    pub fn place(&mut self, frame: Frame) {
        self.origin = frame.to_world(self.origin);
        let turn = Frame {
            origin: [0.0; 3],
            ..frame
        };
        for point in &mut self.points {
            let [x, y, z] = turn.to_world([point[0], point[1], point[2]]);
            *point = [x, y, z, point[3]];
        }
    }

    /// The derivative of order `[i][j]` before projection, for `i + j <= 2`.
    pub fn derivatives(&self, shares: [f64; 2]) -> [[Weighted; 3]; 3] {
        let [rows, columns] = self.counts();
        let mut short = [[0.0; 3]; 2 * SHORT_ROW];
        let mut long = Vec::new();
        let room = short.get_mut(..rows + columns).unwrap_or_else(|| {
            long.resize(rows + columns, [0.0; 3]);
            &mut long
        });
        let (in_u, in_v) = room.split_at_mut(rows);
        bernstein(in_u, shares[0]);
        if columns == 1 {
            return blend(in_u, &self.points).map(|sum| [sum, [0.0; 4], [0.0; 4]]);
        }
        bernstein(in_v, shares[1]);
        let mut sums = [[[0.0; 4]; 3]; 3];
        for (row, factors) in self.points.chunks(columns).zip(in_u) {
            for (j, along) in blend(in_v, row).into_iter().enumerate() {
                for i in 0..3 - j {
                    sums[i][j] = step(sums[i][j], factors[i], along);
                }
            }
        }
        sums
    }

    /// The point, from the origin.
    pub fn offset_at(&self, shares: [f64; 2]) -> [f64; 3] {
        project(self.derivatives(shares)[0][0])
    }

    /// Of a curve.
    pub fn speed(&self, share: f64) -> f64 {
        let [[value, ..], [slope, ..], _] = self.derivatives([share, 0.0]);
        let [x, y, z, _] = step(slope, -slope[3] / value[3], value);
        length([x, y, z]) / value[3]
    }

    /// Adds the ends of chords that stay within a tolerance of a curve.
    pub fn flatten(&self, tolerance: f64, out: &mut Vec<[f64; 3]>) -> Result<(), SplineError> {
        let first = out.len();
        bezier::flatten(self.points.clone(), tolerance, out)?;
        for point in &mut out[first..] {
            *point = add(self.origin, *point);
        }
        Ok(())
    }
}

/// Replaces zeros with each Bernstein polynomial at a share, and its first two derivatives.
fn bernstein(all: &mut [[f64; 3]], share: f64) {
    all[0][0] = 1.0;
    for degree in 1..all.len() {
        let mut before = [0.0; 3];
        for own in &mut all[..=degree] {
            let rise = sub(before, *own);
            let raised = add(mix(*own, before, share), [0.0, rise[0], 2.0 * rise[1]]);
            before = std::mem::replace(own, raised);
        }
    }
}

#[inline(always)]
fn blend(factors: &[[f64; 3]], points: &[Weighted]) -> [Weighted; 3] {
    let mut sums = [[0.0; 4]; 3];
    for (factor, &point) in factors.iter().zip(points) {
        sums = from_fn(|order| step(sums[order], factor[order], point));
    }
    sums
}
