//! Opens the nearest box or part of a piece, until none is left that could hold a nearer point.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::squares::Squares;
use super::tree::{Branch, Tree};
use super::valley::Spot;
use crate::face::Face;
use crate::pieces::Cutter;
use crate::spline::Net;
use crate::spline::vector::{add, distance, dot, length, scale};
use crate::{BoundingBox, GeometryError, ParameterRange, Subject};

/// Two distances are the same if they differ by this share of a piece's size.
const TOLERANCE: f64 = 1e-12;
/// How far rounding moves a coordinate or a parameter, for its size.
const ROUNDING: f64 = 4.0 * f64::EPSILON;
/// A parameter is nudged by at most this share of its range's ends. That leads away from any joint.
const WIDEST_NUDGE: f64 = 1e-13;
const NUDGE_HALVINGS: i32 = 64;
/// What opening a part costs, in the budget's samples: this, and one for so many pairs of its control points.
const PART_COST: usize = 8;
const PAIRS_PER_SAMPLE: usize = 16;

/// What is searched. A curve has no use for its second parameter.
pub(super) struct Goal<'a> {
    pub subject: &'a Subject,
    pub target: [f64; 3],
    pub ranges: [ParameterRange; 2],
    pub point: &'a dyn Fn([f64; 2]) -> Result<[f64; 3], GeometryError>,
    /// If only this part counts, the search has to start from the nearest point of its edges.
    pub face: Option<&'a Face>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Found {
    pub parameters: [f64; 2],
    pub distance: f64,
    /// Whether it comes from a fitted piece or a very large one, so that the shape's own formula can improve it.
    pub is_rough: bool,
}

impl Found {
    pub const NOTHING: Self = Self {
        parameters: [0.0; 2],
        distance: f64::INFINITY,
        is_rough: false,
    };
}

impl Goal<'_> {
    pub fn at(&self, parameters: [f64; 2]) -> Result<Found, GeometryError> {
        let distance = distance((self.point)(parameters)?, self.target);
        self.subject.finite([distance; 3])?;
        Ok(Found {
            parameters,
            distance,
            is_rough: false,
        })
    }

    /// The nearest point of the tree's pieces, or `best` if none is nearer.
    pub fn search(
        &self,
        tree: &Tree,
        best: Found,
        cutter: &mut Cutter<'_>,
    ) -> Result<Found, GeometryError> {
        let mut search = Search {
            goal: self,
            tree,
            best,
            slack: ROUNDING * length(self.target),
            unpolished: None,
            pending: BinaryHeap::with_capacity(16),
            squares: Squares::default(),
        };
        if let Some(root) = tree.root() {
            search.add_branch(root);
        }
        while let Some(next) = search
            .pending
            .pop()
            .filter(|next| search.may_gain(next.bound))
        {
            match (next.part, next.branch.halves()) {
                (Some(part), _) => search.open(next.branch, part, cutter)?,
                (None, Some(halves)) => {
                    cutter.pay(self.subject, 1)?;
                    halves.into_iter().for_each(|half| search.add_branch(half));
                }
                (None, None) => search.add_part(
                    next.branch,
                    search.whole(next.branch),
                    [[0.0, 1.0]; 2],
                    None,
                ),
            }
        }
        search.polish(cutter)?;
        Ok(search.best)
    }

    /// The best of the parameters that differ in their last digits. Those decide beside a gap or a heavy weight.
    fn nudged(&self, start: Found) -> Found {
        let mut best = start;
        // The first round stays at the start, since a wide step may lead past a joint and never back.
        for follows_best in [false, true] {
            for halvings in 0..NUDGE_HALVINGS {
                for (way, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                    let from = if follows_best { best } else { start }.parameters;
                    let share = sign * WIDEST_NUDGE * 0.5_f64.powi(halvings);
                    let parameters = self.shifted(from, way, share);
                    if parameters != from
                        && let Ok(other) = self.at(parameters)
                        && other.distance < best.distance
                    {
                        best = other;
                    }
                }
            }
        }
        best
    }

    /// With one parameter moved by a share of its range's ends.
    fn shifted(&self, mut parameters: [f64; 2], way: usize, share: f64) -> [f64; 2] {
        let range = self.ranges[way];
        let size = if range.is_bounded() {
            range.start.abs().max(range.end.abs())
        } else {
            parameters[way].abs()
        };
        parameters[way] = (parameters[way] + share * size).clamp(range.start, range.end);
        parameters
    }
}

/// A part of a piece.
struct Part {
    /// Measured from the target.
    net: Net,
    /// Its ends in each direction, as shares of the piece.
    shares: [[f64; 2]; 2],
    /// Where the valley of the part that it came from had its bottom.
    start: Option<[f64; 2]>,
    /// Around the control points.
    hull: BoundingBox,
}

struct Pending {
    /// Nothing in it is nearer than this.
    bound: f64,
    /// How much of its piece it is. Of those that have the target inside, the large come first,
    /// or else the search would crawl along a shallow valley.
    share: f64,
    /// How far its middle is, which orders the rest.
    guess: f64,
    branch: Branch,
    part: Option<Part>,
}

/// The most promising is the greatest.
impl Ord for Pending {
    fn cmp(&self, other: &Self) -> Ordering {
        other
            .bound
            .total_cmp(&self.bound)
            .then_with(|| self.share.total_cmp(&other.share))
            .then_with(|| other.guess.total_cmp(&self.guess))
    }
}

impl PartialOrd for Pending {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pending {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pending {}

struct Search<'a> {
    goal: &'a Goal<'a>,
    tree: &'a Tree,
    best: Found,
    /// How much nearer than the best a point has to be, to be worth finding.
    slack: f64,
    /// The piece and the shares of the best, if only a cut through the piece may have stopped it there.
    unpolished: Option<(Branch, [f64; 2])>,
    pending: BinaryHeap<Pending>,
    squares: Squares,
}

impl Search<'_> {
    fn may_gain(&self, bound: f64) -> bool {
        bound < self.best.distance - self.slack
    }

    fn whole(&self, leaf: Branch) -> Net {
        self.tree.piece(leaf).net.seen_from(self.goal.target)
    }

    /// How well the distances of a piece are known.
    fn tolerance(&self, leaf: Branch) -> f64 {
        let piece = self.tree.piece(leaf);
        let rounding = ROUNDING * (length(piece.net.origin) + length(self.goal.target));
        TOLERANCE * self.tree.bounds(leaf).diagonal() + rounding + piece.error.unwrap_or(0.0)
    }

    fn add_branch(&mut self, branch: Branch) {
        let bounds = self.tree.bounds(branch);
        let bound = bounds.distance_to(self.goal.target);
        if self.may_gain(bound) {
            let guess = distance(bounds.centre(), self.goal.target);
            self.pending.push(Pending {
                bound,
                share: 1.0,
                guess,
                branch,
                part: None,
            });
        }
    }

    fn add_part(&mut self, leaf: Branch, net: Net, shares: [[f64; 2]; 2], start: Option<[f64; 2]>) {
        // The control points lie beyond a plane that faces the target.
        let corners = net.corners().map(|at| net.offset(at));
        let middle = scale(corners.into_iter().fold([0.0; 3], add), 0.25);
        let guess = length(middle);
        let mut beyond = f64::INFINITY;
        let hull = BoundingBox::around(
            net.offsets()
                .inspect(|&offset| beyond = beyond.min(dot(offset, middle))),
        );
        let bound = hull.distance_to([0.0; 3]).max(beyond / guess);
        if self.may_gain(bound) {
            let part = Some(Part {
                net,
                shares,
                start,
                hull,
            });
            self.pending.push(Pending {
                bound,
                share: shares.map(|[from, to]| to - from).iter().product(),
                guess,
                branch: leaf,
                part,
            });
        }
    }

    /// Proves that a part holds nothing nearer than the best, which it may supply itself; or else halves it.
    fn open(
        &mut self,
        leaf: Branch,
        part: Part,
        cutter: &mut Cutter<'_>,
    ) -> Result<(), GeometryError> {
        let Part {
            net,
            shares,
            start,
            hull,
        } = part;
        cutter.pay(
            self.goal.subject,
            PART_COST + net.points.len().saturating_pow(2) / PAIRS_PER_SAMPLE,
        )?;
        let tolerance = self.tolerance(leaf);
        let reach = length(hull.centre()) + hull.diagonal() / 2.0;
        self.goal.subject.finite([reach * reach; 3])?;
        self.squares.set(&net, reach);
        let mut level = self.best.distance - tolerance;
        if level <= 0.0 || self.squares.stay_beyond(level) {
            return Ok(());
        }

        let spot = Spot::descend(
            &net,
            start.unwrap_or_else(|| self.squares.lowest()),
            ROUNDING * reach,
        );
        let uneven_way = net.uneven_way();
        if spot.distance < self.best.distance {
            let in_piece = [0, 1]
                .map(|way| shares[way][0] + spot.shares[way] * (shares[way][1] - shares[way][0]));
            let before = self.best.distance;
            if self.offer(leaf, in_piece, spot.distance, before, cutter)? {
                // Beside a heavy weight, no parameter may reach the spot. The rest of the part may still do better.
                let reached = match uneven_way {
                    Some(_) => self.best.distance,
                    None => spot.distance,
                };
                level = reached - tolerance;
                if self.best.distance < before {
                    self.slack = tolerance;
                    self.unpolished = (shares != [[0.0, 1.0]; 2]).then_some((leaf, in_piece));
                }
            } else if spot.distance < level
                && uneven_way.is_none()
                && self.squares.is_connected_within(level)
            {
                // The edges are no nearer than the best, so all that is nearer is outside as well.
                return Ok(());
            }
        }
        let is_settled = uneven_way.is_none() && self.squares.rise_around(&net, &spot, level);
        if level <= 0.0 || is_settled || hull.diagonal() <= tolerance {
            return Ok(());
        }

        let way = uneven_way.unwrap_or_else(|| self.squares.most_bent_way(level));
        for (side, half) in net.halves(way).into_iter().enumerate() {
            let mut own = shares;
            own[way][1 - side] = shares[way][0].midpoint(shares[way][1]);
            let mut start = spot.shares;
            start[way] = (2.0 * start[way] - side as f64).clamp(0.0, 1.0);
            self.add_part(leaf, half, own, Some(start));
        }
        Ok(())
    }

    /// Takes a point of a piece for the best, if the shape itself is nearer there than `limit`.
    /// Gives whether the point counts at all.
    fn offer(
        &mut self,
        leaf: Branch,
        shares: [f64; 2],
        expected: f64,
        limit: f64,
        cutter: &mut Cutter<'_>,
    ) -> Result<bool, GeometryError> {
        let piece = self.tree.piece(leaf);
        let parameters = [0, 1].map(|way| piece.spans[way].parameter(shares[way]));
        if let Some(face) = self.goal.face {
            cutter.pay(self.goal.subject, face.cost())?;
            if !face.contains(parameters) {
                return Ok(false);
            }
        }
        let mut found = self.goal.at(parameters)?;
        if found.distance > expected + self.tolerance(leaf) {
            cutter.pay(self.goal.subject, NUDGE_HALVINGS as usize)?;
            found = self.goal.nudged(found);
        }
        if found.distance < limit {
            self.best = Found {
                is_rough: piece.error.is_some(),
                ..found
            };
        }
        Ok(true)
    }

    /// A distance within the tolerance leaves its parameters only half their digits. This gives them the rest.
    fn polish(&mut self, cutter: &mut Cutter<'_>) -> Result<(), GeometryError> {
        let Some((leaf, shares)) = self.unpolished else {
            return Ok(());
        };
        let net = self.whole(leaf);
        let rounding = ROUNDING * (self.best.distance + self.tree.bounds(leaf).diagonal());
        let spot = Spot::descend(&net, shares, rounding);
        if spot.shares != shares {
            let limit = self.best.distance + rounding + ROUNDING * length(self.goal.target);
            self.offer(leaf, spot.shares, spot.distance, limit, cutter)?;
        }
        Ok(())
    }
}
