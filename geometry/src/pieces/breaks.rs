//! The lines along which a surface is not smooth, and where a pcurve crosses them.

use super::{Cutter, carried, within};
use crate::spline::Net;
use crate::surface::{Patch, Shape};
use crate::{Curve, GeometryError, ParameterRange, Surface};

/// A curve that passes a line by this share of its coordinates, or less, only touches it.
const TOUCH: f64 = 1e-14;
/// Shares run out of digits after this many halvings.
const MAX_HALVINGS: usize = 60;
/// What finding one crossing costs, in the budget's samples.
const CROSSING_COST: usize = 16;

type Parameters = Result<Vec<f64>, GeometryError>;

impl Cutter<'_> {
    /// Rising parameters of one direction, between which a surface is smooth and turns by a quarter at most.
    pub fn breaks(&mut self, surface: &Surface, way: usize, window: ParameterRange) -> Parameters {
        let subject = &surface.0.subject;
        let mut breaks = Vec::new();
        match (&surface.0.shape, way) {
            (Shape::Spline(spline), _) => {
                breaks.extend(
                    spline.knots()[way]
                        .spans_in(window)
                        .map(|(_, [_, end])| end),
                );
            }
            (Shape::Extrusion(curve, _), 0) | (Shape::Revolution { curve, .. }, 1) => {
                breaks = self.joints(curve, window)?;
            }
            (Shape::Trimmed(basis, trims), _) => {
                for [own, of_basis] in trims[way].parts(window) {
                    breaks.extend(self.carried_breaks(basis, way, of_basis, own)?);
                }
            }
            (Shape::Offset(basis, _) | Shape::Replica(basis) | Shape::Bounded(basis, _), _) => {
                return self.breaks(basis, way, window);
            }
            (Shape::Patches(rows), _) => breaks = self.breaks_of_patches(rows, way)?,
            _ if surface.ranges()[way].is_periodic => {
                return self.divided(subject, window, surface.ranges()[way].end / 4.0);
            }
            _ => {}
        }
        self.pay(subject, 1 + breaks.len())?;
        Ok(within(window, breaks))
    }

    fn carried_breaks(
        &mut self,
        basis: &Surface,
        way: usize,
        ends: [f64; 2],
        own: [f64; 2],
    ) -> Parameters {
        let breaks = self.breaks(basis, way, ParameterRange::spanning(ends))?;
        Ok(breaks
            .into_iter()
            .map(|it| carried(it, ends, own))
            .collect())
    }

    fn breaks_of_patches(&mut self, rows: &[Vec<Patch>], way: usize) -> Parameters {
        let mut breaks = Vec::new();
        for (row, patches) in rows.iter().enumerate() {
            for (column, patch) in patches.iter().enumerate() {
                let ParameterRange { start, end, .. } = patch.surface.ranges()[way];
                let ends = if patch.senses[way] {
                    [start, end]
                } else {
                    [end, start]
                };
                let first = [row, column][way] as f64;
                breaks.extend(self.carried_breaks(
                    &patch.surface,
                    way,
                    ends,
                    [first, first + 1.0],
                )?);
            }
        }
        Ok(breaks)
    }

    /// Rising parameters of a curve of (u, v), between which both it and the surface under it are smooth.
    pub(super) fn crossings(
        &mut self,
        surface: &Surface,
        flat: &Curve,
        window: ParameterRange,
    ) -> Parameters {
        let mut joints = Vec::new();
        // A tolerance in space says nothing of (u, v).
        let tolerance = self.tolerance.take();
        let pieces = self.curve(flat, window);
        self.tolerance = tolerance;
        for piece in pieces? {
            joints.push(piece.spans[0].to);
            for way in 0..2 {
                let limits = surface.ranges()[way].limits();
                let ends = hull(&piece.net, way).map(|end| end.clamp(limits.start, limits.end));
                let lines = self.breaks(surface, way, ParameterRange::spanning(ends))?;
                let mut shares = Vec::new();
                cross(piece.net.clone(), way, &lines, [0.0, 1.0], &mut shares);
                self.pay(&flat.0.subject, CROSSING_COST * shares.len())?;
                joints.extend(
                    shares
                        .into_iter()
                        .map(|share| piece.spans[0].parameter(share)),
                );
            }
        }
        Ok(within(window, joints))
    }
}

/// The least and the greatest of one coordinate of the control points.
fn hull(net: &Net, axis: usize) -> [f64; 2] {
    let coordinates = net.offsets().map(|offset| net.origin[axis] + offset[axis]);
    coordinates.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| {
        [low.min(it), high.max(it)]
    })
}

/// Adds the shares at which one coordinate passes any of some rising levels. The net lies between `shares`.
fn cross(net: Net, axis: usize, levels: &[f64], shares: [f64; 2], found: &mut Vec<f64>) {
    let [low, high] = hull(&net, axis);
    let touch = TOUCH * low.abs().max(high.abs());
    let levels = &levels[levels.partition_point(|&level| level <= low + touch)..];
    let levels = &levels[..levels.partition_point(|&level| level < high - touch)];
    if levels.is_empty() {
        return;
    }

    let coordinates = || net.offsets().map(|offset| offset[axis]);
    let is_rising = coordinates().is_sorted();
    if is_rising || coordinates().is_sorted_by(|a, b| a >= b) {
        for level in levels {
            let is_before =
                |share| (net.offset_at([share, 0.0])[axis] < level - net.origin[axis]) == is_rising;
            found.push(carried(bisect(is_before), [0.0, 1.0], shares));
        }
        return;
    }

    let middle = shares[0].midpoint(shares[1]);
    // A crossing just at the cut would be inside neither half.
    found.push(middle);
    if shares[1] - shares[0] > f64::EPSILON {
        let [first, second] = net.halves(0);
        cross(first, axis, levels, [shares[0], middle], found);
        cross(second, axis, levels, [middle, shares[1]], found);
    }
}

/// The share at which something stops being true.
fn bisect(holds: impl Fn(f64) -> bool) -> f64 {
    let [mut low, mut high] = [0.0_f64, 1.0];
    for _ in 0..MAX_HALVINGS {
        let middle = low.midpoint(high);
        if holds(middle) {
            low = middle
        } else {
            high = middle
        }
    }
    high
}
