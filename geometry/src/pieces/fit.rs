//! Polynomial pieces for what is not rational: spirals, offsets, pcurves and alignments.
//!
//! Between its breaks such a shape is analytic. So an interpolation at Chebyshev's nodes converges fast,
//! and its error shows halfway between the nodes.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use super::{Cutter, Piece, Span};
use crate::curve::Shape;
use crate::series::{Plain, vector};
use crate::side::Side;
use crate::spline::vector::{distance, length, step, sub};
use crate::spline::{Net, bezier_through, weighted};
use crate::{Curve, GeometryError, ParameterRange, Subject, Surface};

const NODES: usize = 8;
/// The nodes of the other direction along which a patch is checked.
const CHECKED_LINES: [usize; 4] = [0, 2, 5, NODES - 1];
/// The error that is allowed a curve, for its size between two breaks.
const CURVE_ERROR: f64 = 1e-11;
/// The same for a surface, which needs the square of a curve's pieces.
const SURFACE_ERROR: f64 = 1e-8;
/// How far rounding moves a coordinate or a parameter, for its size.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// An error that halving has not brought below this share is the formula's own noise, if it is small.
const PROGRESS: f64 = 0.25;
const SMALL_NOISE: f64 = 100.0;
/// A part this narrow, for the size of its parameters, is not halved.
const NARROWEST: f64 = 1e-13;
/// Points jump if each is within this share of their spread from the first or the last.
const JUMP: f64 = 1e-3;
/// What a point costs, in the budget's samples, for each direction.
const POINT_COST: usize = 4;

/// For each control point, the shares in it of the points at the nodes.
static CONTROL_SHARES: LazyLock<Vec<[f64; NODES]>> = LazyLock::new(|| {
    bezier_through(from_fn(|at| node(at as f64))).expect("the nodes are distinct")
});

fn node(number: f64) -> f64 {
    (1.0 - (PI * number / (NODES - 1) as f64).cos()) / 2.0
}

/// The ends of the parameters in both directions.
type Cell = [[f64; 2]; 2];

/// What is fitted.
struct Formula<'a> {
    subject: &'a Subject,
    /// 1 for a curve and 2 for a surface.
    ways: usize,
    /// The error that is allowed, for the size between two breaks.
    error: f64,
    point: &'a dyn Fn([f64; 2], [Side; 2]) -> Result<[f64; 3], GeometryError>,
    /// The coordinates that a point is worked out from, as lengths. Their rounding is not the fit's error.
    inputs: &'a dyn Fn([f64; 2]) -> f64,
}

struct Attempt {
    net: Net,
    /// In each direction.
    errors: [f64; 2],
    /// How far the points lie from the first.
    size: f64,
    jumps: bool,
}

impl Formula<'_> {
    fn at(&self, cell: Cell, shares: [f64; 2]) -> Result<[f64; 3], GeometryError> {
        let parameters = from_fn(|way| Span::even(cell[way]).parameter(shares[way]));
        (self.point)(
            parameters,
            shares.map(|share| Side::After.times(0.5 - share)),
        )
    }

    fn attempt(&self, cell: Cell) -> Result<Attempt, GeometryError> {
        let columns = NODES.pow(self.ways as u32 - 1);
        let origin = self.at(cell, [0.0; 2])?;
        let mut samples = Net {
            origin,
            columns,
            points: Vec::new(),
        };
        for at in 0..NODES * columns {
            let shares = [at / columns, at % columns].map(|number| node(number as f64));
            samples
                .points
                .push(weighted(sub(self.at(cell, shares)?, origin), 1.0));
        }
        let size = samples.reach();
        let last = samples.offset(samples.points.len() - 1);
        let jumps = samples
            .offsets()
            .all(|it| length(it).min(distance(it, last)) < JUMP * size);

        let net = (0..self.ways).fold(samples, |net, way| net.with_lines(way, interpolate));
        let mut errors = [0.0_f64; 2];
        for way in 0..self.ways {
            for &line in CHECKED_LINES.iter().take(columns) {
                for before in 0..NODES - 1 {
                    let mut shares = [node(line as f64); 2];
                    shares[way] = node(before as f64 + 0.5);
                    let error =
                        distance(sub(self.at(cell, shares)?, origin), net.offset_at(shares));
                    errors[way] = errors[way].max(error);
                }
            }
        }
        Ok(Attempt {
            net,
            errors,
            size,
            jumps,
        })
    }
}

/// Between crowded knots, the last digit of u or v moves a point far.
fn inputs_of_pcurve(curve: &Curve, parameter: f64) -> Option<f64> {
    let Shape::OnSurface(surface, flat) = &curve.0.shape else {
        return None;
    };
    let [u, v, _] = flat.xyz(parameter).ok()?;
    let [_, by_u, by_v] = surface.motion([u, v]).ok()?;
    Some(u.abs() * length(by_u) + v.abs() * length(by_v))
}

/// Turns the points at the nodes into control points.
fn interpolate(line: &mut Vec<[f64; 4]>) {
    let control = |shares: &[f64; NODES]| {
        let [x, y, z, _] = (0..NODES).fold([0.0; 4], |sum, at| step(sum, shares[at], line[at]));
        [x, y, z, 1.0]
    };
    *line = CONTROL_SHARES.iter().map(control).collect();
}

impl Cutter<'_> {
    /// `joints` are the rising parameters between which the curve is smooth.
    pub(super) fn fit_curve(
        &mut self,
        curve: &Curve,
        joints: &[f64],
    ) -> Result<Vec<Piece>, GeometryError> {
        let formula = Formula {
            subject: &curve.0.subject,
            ways: 1,
            error: CURVE_ERROR,
            point: &|[t, _], [side, _]| curve.at(Plain::from(t), side).map(vector::value),
            inputs: &|[t, _]| inputs_of_pcurve(curve, t).unwrap_or(0.0),
        };
        let mut pieces = Vec::new();
        for ends in joints.windows(2) {
            self.fit(&formula, [[ends[0], ends[1]], [0.0; 2]], &mut pieces)?;
        }
        Ok(pieces)
    }

    pub(super) fn fit_surface(
        &mut self,
        surface: &Surface,
        windows: [ParameterRange; 2],
    ) -> Result<Vec<Piece>, GeometryError> {
        let breaks = [
            self.breaks(surface, 0, windows[0])?,
            self.breaks(surface, 1, windows[1])?,
        ];
        self.fit_between(surface, &breaks)
    }

    /// `breaks` are the rising parameters of each direction. The surface is smooth between them.
    pub(super) fn fit_between(
        &mut self,
        surface: &Surface,
        breaks: &[Vec<f64>; 2],
    ) -> Result<Vec<Piece>, GeometryError> {
        let formula = Formula {
            subject: &surface.0.subject,
            ways: 2,
            error: SURFACE_ERROR,
            point: &|[u, v], sides| {
                surface
                    .at(Plain::from(u), Plain::from(v), sides)
                    .map(vector::value)
            },
            inputs: &|_| 0.0,
        };
        let mut pieces = Vec::new();
        for in_u in breaks[0].windows(2) {
            for in_v in breaks[1].windows(2) {
                self.fit(
                    &formula,
                    [[in_u[0], in_u[1]], [in_v[0], in_v[1]]],
                    &mut pieces,
                )?;
            }
        }
        Ok(pieces)
    }

    /// Halves a cell until each part fits.
    fn fit(
        &mut self,
        formula: &Formula<'_>,
        whole: Cell,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), GeometryError> {
        let mut size: f64 = 0.0;
        let mut pending = vec![(whole, [f64::INFINITY; 2])];
        while let Some((cell, errors_before)) = pending.pop() {
            let points = 2 * NODES.pow(formula.ways as u32);
            self.pay(formula.subject, POINT_COST * formula.ways * points)?;
            let Attempt {
                mut net,
                errors,
                size: own_size,
                jumps,
            } = formula.attempt(cell)?;
            size = size.max(own_size);

            let way = usize::from(errors[1] > errors[0]);
            let [from, to] = cell[way];
            let fineness = (to - from) / whole[way][0].abs().max(whole[way][1].abs());
            let inputs = (formula.inputs)(cell.map(|[from, to]| from.midpoint(to)));
            let least = formula.error * size + ROUNDING * (length(net.origin) + inputs);
            // Twice, since the greatest error is only near the middle between two nodes.
            let mut error = 2.0 * (errors[0] + errors[1]);
            let is_noise = errors[way] > PROGRESS * errors_before[way]
                && error <= SMALL_NOISE * least + ROUNDING * size / fineness;
            let fits = error <= self.tolerance.unwrap_or(least) || (is_noise && !jumps);

            if !fits && fineness > NARROWEST {
                let mut halves = [cell; 2];
                halves[0][way][0] = from.midpoint(to);
                halves[1][way][1] = from.midpoint(to);
                let mut errors_now = errors_before;
                errors_now[way] = errors[way];
                pending.extend(halves.map(|half| (half, errors_now)));
                continue;
            }
            if !fits && jumps {
                // An offset jumps where its basis has a cusp. Nothing lies in between.
                net = net.with_lines(way, |line| *line = vec![line[0]; 2]);
                error = 0.0;
            }
            let piece = Piece {
                spans: cell.map(Span::even),
                net,
                error: Some(error),
            };
            self.keep(formula.subject, piece, pieces)?;
        }
        Ok(())
    }
}
