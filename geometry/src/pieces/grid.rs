//! The pieces of a shape in rows and columns, joined into one net of control points.

use super::{Cutter, Piece, Span};
use crate::spline::vector::{add, distance, length};
use crate::spline::{Knots, Net, SplineError};
use crate::{Cause, Curve, GeometryError, ParameterRange, Surface};

/// How far rounding moves a control point or a weight, for its size.
const ROUNDING: f64 = 1e-13;

/// A curve has one column.
pub(crate) struct Grid {
    /// Those of the rows, and those of the columns.
    pub spans: [Vec<Span>; 2],
    /// Row by row. All have the same degrees.
    pub nets: Vec<Net>,
    /// Neighbours share the points of their edge.
    pub points: Vec<[f64; 3]>,
    pub weights: Vec<f64>,
}

/// Why pieces make no grid.
enum Misfit {
    /// Some piece has several neighbours on one side, or two weigh their edge differently.
    Uneven,
    Fault(Cause),
}

impl Grid {
    /// Half of the tolerance is for fitting, and half for closing gaps.
    pub fn of_curve(
        curve: &Curve,
        tolerance: f64,
        cutter: &mut Cutter<'_>,
    ) -> Result<Self, GeometryError> {
        let subject = &curve.0.subject;
        cutter.tolerance = Some(half_of(tolerance).map_err(|error| subject.fault(error))?);
        let mut pieces = cutter.curve(curve, curve.range())?;
        widen_slivers(&mut pieces, curve.range());
        Self::joined(&mut pieces, tolerance / 2.0).map_err(|misfit| subject.fault(misfit.cause()))
    }

    /// The same for a part of a surface.
    pub fn of_surface(
        surface: &Surface,
        windows: [ParameterRange; 2],
        tolerance: f64,
        cutter: &mut Cutter<'_>,
    ) -> Result<Self, GeometryError> {
        let subject = &surface.0.subject;
        cutter.tolerance = Some(half_of(tolerance).map_err(|error| subject.fault(error))?);
        let mut pieces = cutter.surface(surface, windows)?;
        // Each round is paid for, so the budget ends them if nothing else does.
        loop {
            drop_slivers(&mut pieces, tolerance / 2.0).map_err(|error| subject.fault(error))?;
            match Self::joined(&mut pieces, tolerance / 2.0) {
                Ok(grid) => return Ok(grid),
                Err(Misfit::Fault(cause)) => return Err(subject.fault(cause)),
                Err(Misfit::Uneven) => {}
            }
            let breaks = [0, 1].map(|way| breaks(&spans(&pieces, way)));
            pieces = cutter.fit_between(surface, &breaks)?;
        }
    }

    fn joined(pieces: &mut [Piece], tolerance: f64) -> Result<Self, Misfit> {
        if pieces.is_empty() {
            return Err(Misfit::Fault(SplineError::EmptyDomain.into()));
        }
        if pieces.iter().any(|piece| piece.error > Some(tolerance)) {
            return Err(Misfit::Fault(SplineError::Resolution.into()));
        }
        let spans = [0, 1].map(|way| spans(pieces, way));
        if spans[0].len() * spans[1].len() != pieces.len() {
            return Err(Misfit::Uneven);
        }
        pieces.sort_by(|a, b| {
            let order = |way: usize| a.spans[way].from.total_cmp(&b.spans[way].from);
            order(0).then(order(1))
        });
        let counts = [0, 1].map(|way| {
            pieces
                .iter()
                .fold(1, |most, piece| piece.net.counts()[way].max(most))
        });
        let mut grid = Self {
            spans,
            nets: pieces
                .iter()
                .map(|piece| piece.net.elevated(counts))
                .collect(),
            points: Vec::new(),
            weights: Vec::new(),
        };
        grid.share_edges(tolerance)?;
        Ok(grid)
    }

    /// Fills `points` and `weights`. Each net's weights are scaled to agree with those before it.
    fn share_edges(&mut self, tolerance: f64) -> Result<(), Misfit> {
        let degrees = self.degrees();
        let [rows, columns] = [0, 1].map(|way| self.spans[way].len() * degrees[way] + 1);
        let mut shared: Vec<Option<([f64; 3], f64)>> = vec![None; rows * columns];
        for (cell, net) in self.nets.iter().enumerate() {
            let [row, column] = [cell / self.spans[1].len(), cell % self.spans[1].len()];
            let corner = row * degrees[0] * columns + column * degrees[1];
            let factor = shared[corner].map_or(1.0, |(_, weight)| weight) / net.points[0][3];
            let slack = tolerance + ROUNDING * (length(net.origin) + net.reach());
            for (at, offset) in net.offsets().enumerate() {
                let own = (add(net.origin, offset), factor * net.points[at][3]);
                let place = corner + at / net.columns * columns + at % net.columns;
                let (point, weight) = *shared[place].get_or_insert(own);
                if (weight - own.1).abs() > ROUNDING * weight {
                    return Err(Misfit::Uneven);
                }
                if distance(point, own.0) > slack {
                    let gap = distance(point, own.0);
                    let problem =
                        format!("it has a gap of {gap:.1e}, which is over half the tolerance");
                    return Err(Misfit::Fault(Cause::Invalid(problem)));
                }
            }
        }
        (self.points, self.weights) = shared.into_iter().flatten().unzip();
        Ok(())
    }

    fn degrees(&self) -> [usize; 2] {
        self.nets[0].counts().map(|count| count - 1)
    }

    pub fn knots(&self, way: usize) -> Result<Knots, SplineError> {
        let degree = self.degrees()[way];
        let breaks = breaks(&self.spans[way]);
        let mut multiplicities = vec![degree; breaks.len()];
        multiplicities[0] += 1;
        multiplicities[breaks.len() - 1] += 1;
        Knots::with_multiplicities(degree, &breaks, &multiplicities)
    }
}

impl Misfit {
    fn cause(self) -> Cause {
        match self {
            Self::Uneven => "its parts overlap".into(),
            Self::Fault(cause) => cause,
        }
    }
}

/// A trim may round away all parameters of a piece. Beside a heavy weight, the curve still moves there.
fn widen_slivers(pieces: &mut Vec<Piece>, range: ParameterRange) {
    pieces.retain(|piece| piece.spans[0].from < piece.spans[0].to || piece.net.reach() > 0.0);
    let least_width = 2.0 * f64::EPSILON * range.start.abs().max(range.end.abs());
    let mut end = range.end;
    for span in pieces.iter_mut().rev().map(|piece| &mut piece.spans[0]) {
        span.to = end;
        if span.from >= end {
            span.from = end - least_width;
        }
        end = span.from;
    }
}

/// The same for a surface, whose pieces have no order to be widened in.
fn drop_slivers(pieces: &mut Vec<Piece>, tolerance: f64) -> Result<(), SplineError> {
    let is_sliver = |piece: &Piece, way: usize| piece.spans[way].from >= piece.spans[way].to;
    for (piece, way) in pieces.iter().flat_map(|piece| [(piece, 0), (piece, 1)]) {
        let step = |a, b| distance(piece.net.offset(a), piece.net.offset(b));
        if is_sliver(piece, way) && piece.net.layout().of_neighbours(way, step)[1] > tolerance {
            return Err(SplineError::Resolution);
        }
    }
    pieces.retain(|piece| !is_sliver(piece, 0) && !is_sliver(piece, 1));
    Ok(())
}

fn half_of(tolerance: f64) -> Result<f64, SplineError> {
    (tolerance > 0.0)
        .then_some(tolerance / 2.0)
        .ok_or(SplineError::Resolution)
}

/// One span for each parameter at which a piece starts, rising.
fn spans(pieces: &[Piece], way: usize) -> Vec<Span> {
    let mut spans = Vec::from_iter(pieces.iter().map(|piece| piece.spans[way].clone()));
    spans.sort_by(|a, b| a.from.total_cmp(&b.from));
    spans.dedup_by_key(|span| span.from);
    spans
}

fn breaks(spans: &[Span]) -> Vec<f64> {
    let starts = spans.iter().map(|span| span.from);
    starts.chain(spans.last().map(|last| last.to)).collect()
}
