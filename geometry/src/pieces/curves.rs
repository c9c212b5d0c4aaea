//! The pieces of each kind of curve.

use std::f64::consts::FRAC_PI_2;

use super::{Cutter, Pace, Piece, Span, carry, place, within};
use crate::alignment::Stretch;
use crate::curve::{Segment, Shape};
use crate::lengths::Lengths;
use crate::spline::vector::{add, scale, step, sub};
use crate::spline::{MAX_DEGREE, Net, SplineError, weighted};
use crate::{Cause, Curve, GeometryError, ParameterRange, Surface, surface};

type Pieces = Result<Vec<Piece>, GeometryError>;

impl Cutter<'_> {
    /// The pieces of a part of the range, in order. Only that part is visited.
    pub fn curve(&mut self, curve: &Curve, window: ParameterRange) -> Pieces {
        let subject = &curve.0.subject;
        if !window.is_bounded() {
            return Err(subject.fault(Cause::Unbounded));
        }
        let whole = Span::even([window.start, window.end]);
        let mut pieces = Vec::new();
        if window.length() > 0.0 {
            pieces = self.by_kind(curve, window)?;
        }
        let is_skipped = || self.skips_off_surface && curve.xyz(window.start).is_err();
        if pieces.is_empty() && !is_skipped() {
            let point = Net::segment(curve.xyz(window.start)?, [0.0; 3]);
            self.keep(subject, Piece::of_curve(whole, point), &mut pieces)?;
        }
        Ok(pieces)
    }

    fn by_kind(&mut self, curve: &Curve, window: ParameterRange) -> Pieces {
        let subject = &curve.0.subject;
        let mut pieces = Vec::new();
        match &curve.0.shape {
            Shape::Line { .. } => return self.conic(curve, window, 0.0),
            Shape::Ellipse { unit, .. } => return self.conic(curve, window, *unit),
            Shape::Hyperbola { .. } => return self.conic(curve, window, 1.0),
            Shape::Polynomial {
                frame,
                coefficients,
            } => {
                // On one side of 0, the powers of the parameter do not cancel.
                for ends in within(window, vec![0.0]).windows(2) {
                    let ends = [ends[0], ends[1]];
                    let net =
                        polynomial(coefficients, ends).map_err(|error| subject.fault(error))?;
                    self.keep(subject, Piece::of_curve(Span::even(ends), net), &mut pieces)?;
                }
                place(&mut pieces, *frame);
            }
            Shape::Polyline(points) => {
                for at in window.start as usize..(window.end.ceil() as usize).min(points.len() - 1)
                {
                    let ends = [window.start.max(at as f64), window.end.min(at as f64 + 1.0)];
                    let side = sub(points[at + 1], points[at]);
                    let corners = ends.map(|end| weighted(scale(side, end - at as f64), 1.0));
                    let net = Net::curve(points[at], corners.into());
                    self.keep(subject, Piece::of_curve(Span::even(ends), net), &mut pieces)?;
                }
            }
            Shape::Spline(spline) => {
                for (span, ends) in spline.knots().spans_in(window) {
                    let piece = Piece::of_curve(Span::even(ends), spline.net(span, ends));
                    self.keep(subject, piece, &mut pieces)?;
                }
            }
            Shape::Trimmed(basis, trim) => {
                for [own, of_basis] in trim.parts(window) {
                    pieces.extend(self.carried(basis, of_basis, own)?);
                }
            }
            Shape::Composite(segments) => return self.composite(segments, window),
            Shape::OnSurface(surface, flat) => {
                return self.on_surface(curve, surface, flat, window);
            }
            Shape::Replica(basis, frame) => {
                return self.placed(*frame, |cutter| cutter.curve(basis, window));
            }
            Shape::Offset { basis, .. } => {
                for piece in self.curve(basis, window)? {
                    pieces
                        .extend(self.fit_curve(curve, &[piece.spans[0].from, piece.spans[0].to])?);
                }
            }
            Shape::Spiral(spiral, _) => {
                let joints = self.divided(
                    subject,
                    window,
                    window.length() / spiral.parts(window) as f64,
                )?;
                return self.fit_curve(curve, &joints);
            }
            Shape::Stretch(stretch) => return self.stretch(curve, stretch, window),
            Shape::ByLength(basis, _) => return self.by_length(basis, window),
            Shape::Aligned(base, course) => {
                let own = course.joints();
                let first = own.partition_point(|&joint| joint <= window.start);
                let mut joints = self.joints(base, window)?;
                joints.extend(own[first..].iter().take_while(|&&joint| joint < window.end));
                return self.fit_curve(curve, &within(window, joints));
            }
        }
        Ok(pieces)
    }

    /// Rising parameters between which a curve is smooth.
    pub(super) fn joints(
        &mut self,
        curve: &Curve,
        window: ParameterRange,
    ) -> Result<Vec<f64>, GeometryError> {
        let pieces = self.curve(curve, window)?;
        Ok(within(
            window,
            pieces.iter().map(|piece| piece.spans[0].to).collect(),
        ))
    }

    /// The pieces between two parameters in either order, with the parameters `own`.
    fn carried(&mut self, basis: &Curve, ends: [f64; 2], own: [f64; 2]) -> Pieces {
        let mut pieces = self.curve(basis, ParameterRange::spanning(ends))?;
        carry(&mut pieces, 0, ends, own);
        Ok(pieces)
    }

    /// `rate` is the angle in one unit of the parameter, and 0 for a line.
    fn conic(&mut self, curve: &Curve, window: ParameterRange, rate: f64) -> Pieces {
        let subject = &curve.0.subject;
        let mut pieces = Vec::new();
        for ends in self
            .divided(subject, window, FRAC_PI_2 / rate.abs())?
            .windows(2)
        {
            let mut span = Span::even([ends[0], ends[1]]);
            let [start, first_velocity] = curve.motion(span.from)?;
            let half = rate.abs() * (span.to - span.from) / 2.0;
            let net = if half < f64::EPSILON {
                Net::segment(start, scale(first_velocity, span.to - span.from))
            } else {
                let (pace, weight, leg) = match curve.0.shape {
                    Shape::Hyperbola { .. } => (Pace::Hyperbolic(half), half.cosh(), half.tanh()),
                    _ => (Pace::Circular(half), half.cos(), half.tan()),
                };
                span.pace = pace;
                // Velocities keep their digits however far from the origin it lies.
                let corner = scale(first_velocity, leg / rate.abs());
                let end = step(corner, leg / rate.abs(), curve.motion(span.to)?[1]);
                Net::curve(
                    start,
                    vec![
                        weighted([0.0; 3], 1.0),
                        weighted(corner, weight),
                        weighted(end, 1.0),
                    ],
                )
            };
            self.keep(subject, Piece::of_curve(span, net), &mut pieces)?;
        }
        Ok(pieces)
    }

    fn composite(&mut self, segments: &[Segment], window: ParameterRange) -> Pieces {
        let first = segments.partition_point(|segment| segment.span.end <= window.start);
        let mut pieces = Vec::new();
        for segment in segments[first..]
            .iter()
            .take_while(|segment| segment.span.start < window.end)
        {
            self.pay(&segment.curve.0.subject, 1)?;
            let own = [
                segment.span.start.max(window.start),
                segment.span.end.min(window.end),
            ];
            if own[0] < own[1] {
                pieces.extend(self.carried(
                    &segment.curve,
                    own.map(|end| segment.to_own(end)),
                    own,
                )?);
            }
        }
        Ok(pieces)
    }

    fn on_surface(
        &mut self,
        pcurve: &Curve,
        surface: &Surface,
        flat: &Curve,
        window: ParameterRange,
    ) -> Pieces {
        if let surface::Shape::Plane = surface.0.shape {
            return self.placed(surface.0.frame, |cutter| cutter.curve(flat, window));
        }
        let joints = self.crossings(surface, flat, window)?;
        if !self.skips_off_surface || flat.range().is_bounded() {
            return self.fit_curve(pcurve, &joints);
        }
        let mut pieces = Vec::new();
        for ends in joints.windows(2) {
            let [u, v, _] = flat.xyz(ends[0].midpoint(ends[1]))?;
            if surface.admit_stated(u, v).is_ok() {
                pieces.extend(self.fit_curve(pcurve, ends)?);
            }
        }
        Ok(pieces)
    }

    fn stretch(&mut self, curve: &Curve, stretch: &Stretch, window: ParameterRange) -> Pieces {
        if let Some(curvature) = stretch.constant_curvature() {
            return self.conic(curve, window, curvature);
        }
        match stretch.along_parent(window, self)? {
            Some(pieces) => Ok(pieces),
            None => self.fit_curve(curve, &within(window, stretch.stations())),
        }
    }

    fn by_length(&mut self, basis: &Curve, window: ParameterRange) -> Pieces {
        if basis.range().is_bounded() {
            return basis.lengths(self.budget)?.pieces(basis, window, self);
        }
        let start = basis.parameter_within(window.start, self.budget)?;
        let lengths = Lengths::reaching(basis, start, window.length(), self.budget)?;
        let ends = [0.0, window.length()];
        let mut pieces = lengths.pieces(basis, ParameterRange::spanning(ends), self)?;
        carry(&mut pieces, 0, ends, [window.start, window.end]);
        Ok(pieces)
    }
}

/// Horner's rule, on Bézier points.
fn polynomial(coefficients: &[Vec<f64>; 3], [from, to]: [f64; 2]) -> Result<Net, SplineError> {
    let degree = coefficients.iter().map(Vec::len).fold(2, usize::max) - 1;
    if degree > MAX_DEGREE {
        return Err(SplineError::Degree(degree as i64));
    }
    let term = |power: usize| {
        coefficients
            .each_ref()
            .map(|own| own.get(power).copied().unwrap_or(0.0))
    };
    let mut points = vec![term(degree)];
    for power in (0..degree).rev() {
        let mut product = vec![[0.0; 3]; points.len() + 1];
        for (at, &point) in points.iter().enumerate() {
            let count = points.len() as f64;
            product[at] = step(product[at], from * (count - at as f64) / count, point);
            product[at + 1] = step(product[at + 1], to * (at as f64 + 1.0) / count, point);
        }
        points = product
            .into_iter()
            .map(|point| add(point, term(power)))
            .collect();
    }
    Ok(Net::curve(
        [0.0; 3],
        points
            .into_iter()
            .map(|point| weighted(point, 1.0))
            .collect(),
    ))
}
