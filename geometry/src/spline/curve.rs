//! A B-spline or rational curve.

use super::control::Control;
use super::homogeneous::{Weighted, blend, project, quotient, weigh};
use super::taylor::{self, Basis};
use super::vector::{length, resize, unit};
use super::{CLEAR, Knots, Net, SplineError, bezier};
use crate::series::{Full, vector};
use crate::side::Side;
use crate::{ParameterRange, limits};

/// Up to this degree each span is also kept in Bézier form.
const MAX_PREPARED_DEGREE: usize = 5;

/// A B-spline or rational curve in `D` dimensions (at most 3), prepared for many evaluations.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve<const D: usize> {
    knots: Knots,
    pub(super) control: Control,
    points: Vec<Weighted>,
    /// degree + 1 points for each span, or none.
    bezier: Vec<Weighted>,
}

/// A point of a curve and the derivatives there.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CurveDerivatives<const D: usize> {
    /// The point.
    pub point: [f64; D],
    /// The first derivative.
    pub first: [f64; D],
    /// The second derivative.
    pub second: [f64; D],
}

impl<const D: usize> Curve<D> {
    /// A curve from its control points and, if it is rational, their weights.
    ///
    /// # Errors
    /// If the counts do not agree, a weight is not positive, or a coordinate is not finite.
    pub fn new(
        knots: Knots,
        points: &[[f64; D]],
        weights: Option<&[f64]>,
    ) -> Result<Self, SplineError> {
        SplineError::unless_equal(
            "control points for these knots and this degree",
            knots.point_count(),
            points.len(),
        )?;
        let mut curve = Self {
            points: weigh(points, weights)?,
            control: Control::new(points, weights),
            knots,
            bezier: Vec::new(),
        };
        if curve.knots.degree() <= MAX_PREPARED_DEGREE {
            curve.bezier = (0..curve.knots.first_points.len())
                .flat_map(|span| curve.bezier_span(span))
                .collect();
        }
        Ok(curve)
    }

    /// The control points of the same curve as a chain of Bézier pieces, each with its weight. Neighbours share one.
    #[doc(hidden)]
    pub fn bezier_chain(&self) -> Vec<([f64; D], f64)> {
        let mut chain = Vec::new();
        for span in 0..self.knots.first_points.len() {
            let points = self
                .bezier_span(span)
                .into_iter()
                .skip(usize::from(span > 0));
            chain.extend(points.map(|point| (project(point), point[3])));
        }
        chain
    }

    /// It is held in three dimensions anyway.
    pub(crate) fn in_space(self) -> Curve<3> {
        let Self {
            knots,
            control,
            points,
            bezier,
        } = self;
        Curve {
            knots,
            control,
            points,
            bezier,
        }
    }

    fn bezier_span(&self, span: usize) -> Vec<Weighted> {
        let mut points =
            self.points[self.knots.first_points[span]..][..=self.knots.degree()].to_vec();
        let ends = [self.knots.breaks[span], self.knots.breaks[span + 1]];
        bezier::convert(&mut points, self.knots.around(span), ends);
        points
    }

    /// A part of a span.
    pub(crate) fn net(&self, span: usize, ends: [f64; 2]) -> Net {
        Net::of_span(&self.control, &self.points, &[(&self.knots, span, ends)])
    }

    /// The degree, the knots and the domain.
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// The control polygon.
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = [f64; D]> {
        self.control.points.iter().map(|point| resize(point))
    }

    /// The weight of each control point; all 1 if none were given.
    pub fn weights(&self) -> &[f64] {
        &self.control.weights
    }

    /// Whether the weights differ.
    pub fn is_rational(&self) -> bool {
        self.control.is_rational()
    }

    /// The point at a parameter.
    ///
    /// # Errors
    /// If the parameter is outside the domain.
    #[inline]
    pub fn point(&self, parameter: f64) -> Result<[f64; D], SplineError> {
        let mut point = [[0.0; D]];
        self.fill(&[parameter], &mut point)?;
        Ok(point[0])
    }

    /// The point at each parameter, into `out`: the same values as [`Self::point`] gives, and
    /// quickest when neighbours lie close together.
    ///
    /// # Errors
    /// If a parameter is outside the domain, or the slices differ in length.
    pub fn points(&self, parameters: &[f64], out: &mut [[f64; D]]) -> Result<(), SplineError> {
        SplineError::unless_equal(
            "places for points, one for each parameter",
            parameters.len(),
            out.len(),
        )?;
        self.fill(parameters, out)
    }

    #[inline(always)]
    fn fill(&self, parameters: &[f64], out: &mut [[f64; D]]) -> Result<(), SplineError> {
        match self.knots.degree() {
            1 => self.fill_prepared::<2>(parameters, out),
            2 => self.fill_prepared::<3>(parameters, out),
            3 => self.fill_prepared::<4>(parameters, out),
            4 => self.fill_prepared::<5>(parameters, out),
            MAX_PREPARED_DEGREE => self.fill_prepared::<6>(parameters, out),
            _ => self.fill_from_basis(parameters, out),
        }
    }

    fn fill_from_basis(&self, parameters: &[f64], out: &mut [[f64; D]]) -> Result<(), SplineError> {
        for (&parameter, out) in parameters.iter().zip(out) {
            let [point] = self.weighted(parameter)?;
            *out = project(point);
        }
        Ok(())
    }

    #[inline(always)]
    fn fill_prepared<const N: usize>(
        &self,
        parameters: &[f64],
        out: &mut [[f64; D]],
    ) -> Result<(), SplineError> {
        let spans = self.bezier.as_chunks::<N>().0;
        // The last span is kept for the next parameter. It starts empty, so the first is looked up.
        let mut points = &spans[0];
        let mut start = f64::INFINITY;
        let mut end = f64::NEG_INFINITY;
        for (&parameter, out) in parameters.iter().zip(out) {
            if !(start <= parameter && parameter < end) {
                let span = self.knots.span(parameter)?;
                points = &spans[span];
                start = self.knots.breaks[span];
                end = self.knots.breaks[span + 1];
            }
            *out = project(bezier::point(
                points,
                bezier::shares([start, end], parameter),
            ));
        }
        Ok(())
    }

    /// The derivatives of each order below `ORDERS`, before projection.
    fn weighted<const ORDERS: usize>(
        &self,
        parameter: f64,
    ) -> Result<[Weighted; ORDERS], SplineError> {
        self.knots
            .with_basis(parameter, |first, rows: [&[f64]; ORDERS]| {
                rows.map(|shares| blend(shares, &self.points[first..]))
            })
    }

    /// The point with its derivatives up to an order.
    pub(crate) fn expanded(
        &self,
        parameter: f64,
        side: Side,
        order: usize,
    ) -> Result<[Full; 3], SplineError> {
        let (span, parameter) = self.knots.span_from(parameter, side);
        Ok(taylor::series(
            &self.derivatives_in(span, parameter, order)?,
            order,
        ))
    }

    /// The point and its first two derivatives. At a knot they are those of the span after it.
    ///
    /// # Errors
    /// If the parameter is outside the domain, or a derivative overflows.
    pub fn derivatives(&self, parameter: f64) -> Result<CurveDerivatives<D>, SplineError> {
        let [value, slope, bend] = self.weighted(parameter)?;
        let point = project(value);
        let first = quotient(slope, value[3], &[(slope[3], point)])?;
        let second = quotient(bend, value[3], &[(2.0 * slope[3], first), (bend[3], point)])?;
        Ok(CurveDerivatives {
            point,
            first,
            second,
        })
    }

    /// The derivative of any order; that of order 0 is the point. At a knot it is that of the span after it.
    ///
    /// # Errors
    /// If the parameter is outside the domain, or the derivative overflows.
    pub fn derivative(&self, parameter: f64, order: usize) -> Result<[f64; D], SplineError> {
        let span = self.knots.span(parameter)?;
        if !taylor::is_needed(&self.control, self.knots.degree(), order)? {
            return Ok([0.0; D]);
        }
        Ok(resize(
            &self.derivatives_in(span, parameter, order)?[order][0],
        ))
    }

    fn derivatives_in(
        &self,
        span: usize,
        parameter: f64,
        order: usize,
    ) -> Result<Vec<Vec<[f64; 3]>>, SplineError> {
        let bases = [
            &self.knots.basis_in(span, parameter, order),
            &Basis::constant(),
        ];
        taylor::derivatives(&self.control, &self.points, 1, bases, order)
    }

    /// The unit tangent; where the curve stands still, the direction in which it leaves or, at its
    /// end, arrives.
    ///
    /// # Errors
    /// If the parameter is outside the domain, or the curve is a single point.
    pub fn tangent(&self, parameter: f64) -> Result<[f64; D], SplineError> {
        let [value, slope] = self.weighted(parameter)?;
        let point: [f64; D] = project(value);
        let first = quotient(slope, value[3], &[(slope[3], point)])?;
        let pace = self.knots.width_at(parameter)?.recip() + (slope[3] / value[3]).abs();
        if length(first) > CLEAR * pace * (length(point) + self.control.size) {
            return unit(first).ok_or(SplineError::Singular);
        }

        let side = Side::After.inside(ParameterRange::from(&self.knots), parameter);
        let heading = limits::heading(0, side, |order| self.expanded(parameter, side, order))?;
        let heading = heading.map(|heading| resize(&vector::value(heading)));
        heading.and_then(unit).ok_or(SplineError::Singular)
    }

    /// Points of the curve such that no point of it is further than `tolerance` from their chords.
    ///
    /// # Errors
    /// If the tolerance is not positive, or needs more than four million points.
    pub fn polyline(&self, tolerance: f64) -> Result<Vec<[f64; D]>, SplineError> {
        if tolerance.is_nan() || tolerance <= 0.0 {
            return Err(SplineError::Resolution);
        }
        let mut out: Vec<[f64; D]> = Vec::new();
        for span in 0..self.knots.first_points.len() {
            let points = self.bezier_span(span);
            let jumps = span == 0
                || self.knots.first_points[span] - self.knots.first_points[span - 1]
                    > self.knots.degree();
            if jumps {
                out.push(project(points[0]));
            }
            bezier::flatten(points, tolerance, &mut out)?;
        }
        Ok(out)
    }
}
