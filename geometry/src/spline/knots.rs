//! A knot vector and its basis functions.

use std::ops::RangeInclusive;

use super::taylor::Basis;
use super::{MAX_DEGREE, MAX_MAGNITUDE, SplineError};
use crate::ParameterRange;
use crate::side::Side;

/// Room for the basis functions of the usual, low degrees.
const SHORT_ROW: usize = 8;

/// A degree and a checked knot vector, clamped or not.
#[derive(Debug, Clone, PartialEq)]
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
    /// The distinct knots of the domain: the ends of its spans.
    pub(super) breaks: Vec<f64>,
    /// For each span, the first control point that shapes it.
    pub(super) first_points: Vec<usize>,
    /// Whether a knot inside the domain is repeated so often that the spline may jump there.
    pub(crate) has_gaps: bool,
}

impl Knots {
    /// From the knots with their repetitions written out.
    ///
    /// # Errors
    /// If the degree is not from 1 to 255, or the knots decrease, repeat too often or leave no domain.
    pub fn new(degree: usize, values: &[f64]) -> Result<Self, SplineError> {
        check_degree(degree)?;
        check_order(values)?;
        if let Some(at) = values
            .windows(degree + 2)
            .position(|run| run[0] == run[degree + 1])
        {
            return Err(SplineError::Multiplicity(at));
        }
        let points = values.len().saturating_sub(degree + 1);
        let spans = (degree..points).filter(|&span| values[span] < values[span + 1]);
        let first_points: Vec<usize> = spans.map(|span| span - degree).collect();
        if first_points.is_empty() {
            return Err(SplineError::EmptyDomain);
        }
        let breaks = first_points
            .iter()
            .map(|first| values[first + degree])
            .chain([values[points]])
            .collect();
        Ok(Self {
            degree,
            values: values.to_vec(),
            breaks,
            has_gaps: first_points
                .windows(2)
                .any(|pair| pair[1] - pair[0] > degree),
            first_points,
        })
    }

    /// From distinct knots and how often each is repeated, as IFC and STEP store them.
    ///
    /// # Errors
    /// As [`Self::new`], and if the two lists differ in length.
    pub fn with_multiplicities(
        degree: usize,
        values: &[f64],
        multiplicities: &[usize],
    ) -> Result<Self, SplineError> {
        check_degree(degree)?;
        SplineError::unless_equal(
            "multiplicities, one for each knot",
            values.len(),
            multiplicities.len(),
        )?;
        check_order(values)?;
        if let Some(at) = multiplicities
            .iter()
            .position(|times| !(1..=degree + 1).contains(times))
        {
            return Err(SplineError::Multiplicity(at));
        }
        let repeated = values
            .iter()
            .zip(multiplicities)
            .flat_map(|(&value, &times)| std::iter::repeat_n(value, times));
        Self::new(degree, &repeated.collect::<Vec<_>>())
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The knots, with their repetitions written out.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Each distinct knot with how often it is repeated, as IFC and STEP store them.
    pub fn multiplicities(&self) -> impl Iterator<Item = (f64, usize)> {
        let runs = self.values.chunk_by(|a, b| a == b);
        runs.map(|run| (run[0], run.len()))
    }

    /// How many control points go with these knots.
    pub fn point_count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The range of parameters, both ends included.
    pub fn domain(&self) -> RangeInclusive<f64> {
        self.breaks[0]..=self.breaks[self.breaks.len() - 1]
    }

    #[doc(hidden)]
    pub fn breaks(&self) -> &[f64] {
        &self.breaks
    }

    /// The span that a parameter lies in; the domain's end belongs to the last one.
    #[inline]
    pub(super) fn span(&self, parameter: f64) -> Result<usize, SplineError> {
        let (start, end) = self.domain().into_inner();
        if !(start <= parameter && parameter <= end) {
            return Err(SplineError::OutOfRange {
                parameter,
                start,
                end,
            });
        }
        Ok(self.breaks[1..self.breaks.len() - 1].partition_point(|&knot| knot <= parameter))
    }

    /// The span on one side of a parameter, and the parameter brought into it.
    pub(super) fn span_from(&self, parameter: f64, side: Side) -> (usize, f64) {
        let span = side.part(&self.breaks, parameter);
        (
            span,
            parameter.clamp(self.breaks[span], self.breaks[span + 1]),
        )
    }

    /// Each span that a window overlaps, with the ends of the overlap.
    pub(crate) fn spans_in(
        &self,
        window: ParameterRange,
    ) -> impl Iterator<Item = (usize, [f64; 2])> {
        let first = self.breaks[1..].partition_point(|&end| end <= window.start);
        let overlaps = self.breaks.windows(2).enumerate().skip(first);
        overlaps
            .map(move |(span, ends)| (span, [ends[0].max(window.start), ends[1].min(window.end)]))
            .take_while(|(_, [start, end])| start < end)
    }

    /// The width of the span that a parameter lies in.
    pub(super) fn width_at(&self, parameter: f64) -> Result<f64, SplineError> {
        let span = self.span(parameter)?;
        Ok(self.breaks[span + 1] - self.breaks[span])
    }

    /// The 2·degree knots around a span.
    pub(super) fn around(&self, span: usize) -> &[f64] {
        &self.values[self.first_points[span] + 1..][..2 * self.degree]
    }

    /// Gives `work` the first control point at a parameter, and the values there of the basis
    /// functions' derivatives of each order below `ORDERS`.
    pub(super) fn with_basis<const ORDERS: usize, R>(
        &self,
        parameter: f64,
        work: impl FnOnce(usize, [&[f64]; ORDERS]) -> R,
    ) -> Result<R, SplineError> {
        let span = self.span(parameter)?;
        let fill = |rows: [&mut [f64]; ORDERS]| {
            let mut order = 0;
            let rows = rows.map(|row| {
                let values = self.basis(span, parameter, order, row);
                order += 1;
                &*values
            });
            work(self.first_points[span], rows)
        };
        // Both live on the stack; the small one spares the usual degrees clearing the large.
        Ok(if self.degree < SHORT_ROW {
            fill(
                [[0.0; SHORT_ROW]; ORDERS]
                    .each_mut()
                    .map(|row| &mut row[..]),
            )
        } else {
            fill(
                [[0.0; MAX_DEGREE + 1]; ORDERS]
                    .each_mut()
                    .map(|row| &mut row[..]),
            )
        })
    }

    /// The basis functions of a span at a parameter, with their derivatives up to an order.
    pub(super) fn basis_in(&self, span: usize, parameter: f64, order: usize) -> Basis {
        let row = |order| {
            let mut row = vec![0.0; self.degree + 1];
            self.basis(span, parameter, order, &mut row);
            row
        };
        Basis {
            first: self.first_points[span],
            rows: (0..=order).map(row).collect(),
        }
    }

    /// Raises the degree by the Cox-de Boor recurrence, the last `order` times by its derivative.
    fn basis<'r>(
        &self,
        span: usize,
        parameter: f64,
        order: usize,
        row: &'r mut [f64],
    ) -> &'r mut [f64] {
        let degree = self.degree;
        let knots = self.around(span);
        row[0] = if order > degree { 0.0 } else { 1.0 };
        for level in 1..=degree {
            let mut carried = 0.0;
            for at in 0..level {
                let low = knots[degree + at - level];
                let high = knots[degree + at];
                let width = high - low;
                let (falling, rising) = if level + order > degree {
                    (-(level as f64) / width, level as f64 / width)
                } else {
                    ((high - parameter) / width, (parameter - low) / width)
                };
                let lower_degree = row[at];
                row[at] = carried + falling * lower_degree;
                carried = rising * lower_degree;
            }
            row[level] = carried;
        }
        &mut row[..=degree]
    }
}

pub(super) fn check_degree(degree: usize) -> Result<(), SplineError> {
    if (1..=MAX_DEGREE).contains(&degree) {
        Ok(())
    } else {
        Err(SplineError::Degree(degree.try_into().unwrap_or(i64::MAX)))
    }
}

fn check_order(values: &[f64]) -> Result<(), SplineError> {
    if !values.iter().all(|value| value.abs() <= MAX_MAGNITUDE) {
        return Err(SplineError::NotFinite);
    }
    match values.windows(2).position(|pair| pair[1] < pair[0]) {
        Some(at) => Err(SplineError::DecreasingKnot(at + 1)),
        None => Ok(()),
    }
}
