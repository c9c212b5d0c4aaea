//! The Bézier coefficients of a net's excess over a distance. They bound the excess, and their differences
//! bound its derivatives.

use super::quadratic::Quadratic;
use super::valley::Spot;
use crate::spline::vector::scale;
use crate::spline::{Layout, Net, Weighted};

/// How far rounding moves a sum of products, for the size of its terms.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// It keeps its room from one net to the next.
#[derive(Debug, Default)]
pub(super) struct Squares {
    layout: Layout,
    /// Those of |N|² and of w².
    terms: Vec<[f64; 2]>,
    /// The square of the farthest control point's distance.
    reach: f64,
    scaled: Vec<(usize, Weighted)>,
}

/// A row of Pascal's triangle.
fn binomials(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).scan(1.0, move |next: &mut f64, at| {
        let own = *next;
        *next *= (count - 1 - at) as f64 / (at + 1) as f64;
        Some(own)
    })
}

impl Squares {
    /// `reach` is the distance of the net's farthest control point.
    pub fn set(&mut self, net: &Net, reach: f64) {
        let [rows, columns] = net.counts();
        let counts = [2 * rows - 1, 2 * columns - 1];
        self.layout = Layout { counts };
        self.reach = reach * reach;

        // With the binomials multiplied in, a product of polynomials is a convolution.
        self.scaled.clear();
        self.scaled.reserve(net.points.len());
        for (row, of_row) in binomials(rows).enumerate() {
            for (column, of_column) in binomials(columns).enumerate() {
                let point = scale(net.points[row * columns + column], of_row * of_column);
                self.scaled.push((row * counts[1] + column, point));
            }
        }
        self.terms.clear();
        self.terms.resize(counts[0] * counts[1], [0.0; 2]);
        for (at, &(place, a)) in self.scaled.iter().enumerate() {
            let mut add = |other_place: usize, a: Weighted, b: Weighted| {
                let term = &mut self.terms[place + other_place];
                term[0] += a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
                term[1] += a[3] * b[3];
            };
            add(place, a, a);
            let twice = scale(a, 2.0);
            for &(other_place, b) in &self.scaled[..at] {
                add(other_place, twice, b);
            }
        }
        for (row, of_row) in self.terms.chunks_mut(counts[1]).zip(binomials(counts[0])) {
            for (term, of_column) in row.iter_mut().zip(binomials(counts[1])) {
                *term = scale(*term, (of_row * of_column).recip());
            }
        }
    }

    #[inline(always)]
    fn excess(&self, distance: f64) -> impl Fn(usize) -> f64 + Copy {
        move |at| self.terms[at][0] - distance * distance * self.terms[at][1]
    }

    /// Whether the coefficients alone prove that the net comes no nearer than a distance.
    pub fn stay_beyond(&self, distance: f64) -> bool {
        let square = distance * distance + ROUNDING * self.reach;
        self.terms
            .iter()
            .all(|&[own, weight]| own >= square * weight)
    }

    /// The shares at which the coefficients suggest the nearest point.
    pub fn lowest(&self) -> [f64; 2] {
        let is_lower = |a: [f64; 2], b: [f64; 2]| a[0] / a[1] < b[0] / b[1];
        let at = (0..self.terms.len()).fold(0, |lowest, at| {
            if is_lower(self.terms[at], self.terms[lowest]) {
                at
            } else {
                lowest
            }
        });
        let [rows, columns] = self.layout.counts;
        [(at / columns, rows), (at % columns, columns)]
            .map(|(at, count)| at as f64 / (count - 1).max(1) as f64)
    }

    /// The least bends anywhere, and the least and the greatest twist.
    fn second_derivatives(&self, distance: f64) -> ([f64; 2], [f64; 2]) {
        let excess = self.excess(distance);
        let degrees = self.layout.counts.map(|count| (count - 1) as f64);
        let bends = [0, 1].map(|way| {
            degrees[way] * (degrees[way] - 1.0) * self.layout.second_differences(way, excess)[0]
        });
        (
            bends,
            scale(self.layout.twists(excess), degrees[0] * degrees[1]),
        )
    }

    /// Whether Taylor's theorem about a spot proves that the net comes no nearer than a distance.
    pub fn rise_around(&self, net: &Net, spot: &Spot, distance: f64) -> bool {
        let slopes = spot.excess(distance).slopes;
        let (bends, twists) = self.second_derivatives(distance);
        twists.into_iter().all(|twist| {
            let (_, change) = Quadratic {
                slopes,
                bends,
                twist,
            }
            .least(spot.room(net));
            spot.excess_here(distance) + change >= 0.0
        })
    }

    /// The direction in which halving tightens the bounds most.
    pub fn most_bent_way(&self, distance: f64) -> usize {
        let [in_u, in_v] = [0, 1].map(|way| {
            let [low, high] = self.layout.second_differences(way, self.excess(distance));
            high.max(-low)
        });
        usize::from(in_v > in_u)
    }

    /// Whether the part of the net that is nearer than a distance is proved to hang together.
    pub fn is_connected_within(&self, distance: f64) -> bool {
        let excess = self.excess(distance);
        let (bends, twists) = self.second_derivatives(distance);
        let is_convex = bends[0].min(bends[1]) > 0.0
            && twists
                .iter()
                .all(|twist| bends[0] * bends[1] > twist * twist);
        // If all of it slopes down to one edge, that edge decides. It changes sign no more often than its coefficients.
        let hangs_on_an_edge = |way: usize| {
            let [least, most] = self.layout.of_neighbours(way, |a, b| excess(b) - excess(a));
            let edge = if least >= 0.0 {
                0
            } else {
                self.layout.counts[way] - 1
            };
            let is_inside = |at| {
                excess(edge * self.layout.stride(way) + at * self.layout.stride(1 - way)) < 0.0
            };
            let entries = (0..self.layout.counts[1 - way])
                .filter(|&at| is_inside(at) && (at == 0 || !is_inside(at - 1)));
            (least >= 0.0 || most <= 0.0) && entries.count() <= 1
        };
        is_convex || self.layout.range([0, 0], excess)[1] < 0.0 || (0..2).any(hangs_on_an_edge)
    }
}
