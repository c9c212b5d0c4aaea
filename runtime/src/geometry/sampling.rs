//! Polylines along any curve.

use super::curve::Shape;
use super::{Cause, Curve, GeometryError, Point};
use crate::spline::vector::distance_to_segment;
use crate::spline::{MAX_POINTS, SplineError};

impl Curve {
    /// Rising parameters, from the start to the end, between which the curve is smooth and turns little.
    pub(crate) fn stations(&self) -> Result<Vec<f64>, GeometryError> {
        if !self.range().is_bounded() {
            return Err(self.0.subject.fault(Cause::Unbounded));
        }
        let mut budget = MAX_POINTS;
        self.stations_within(&mut budget).ok_or_else(|| self.0.subject.fault(SplineError::Resolution))
    }

    /// Segments may share their curves, so a small file can describe more stations than fit in memory.
    fn stations_within(&self, budget: &mut usize) -> Option<Vec<f64>> {
        let range = self.range();
        let mut stations =
            match &self.0.shape {
                Shape::Line { .. } => return Some(Vec::new()),
                Shape::Ellipse { .. } => (1..8).map(|eighth| range.at(f64::from(eighth) / 8.0)).collect(),
                Shape::Polyline(points) => (0..points.len()).map(|at| at as f64).collect(),
                Shape::Spline(spline) => divided(spline.knots().breaks(), spline.knots().degree()).collect(),
                Shape::Trimmed(basis, trim) => {
                    basis.stations_within(budget)?.into_iter().filter_map(|it| trim.locate(it)).collect()
                }
                Shape::OnSurface(_, curve) => divided(&curve.stations_within(budget)?, 8).collect(),
                Shape::Composite(segments) => {
                    let mut all = Vec::new();
                    for segment in segments.iter().filter(|segment| segment.curve.range().length() > 0.0) {
                        let own = segment.curve.range();
                        let shares = segment
                            .curve
                            .stations_within(budget)?
                            .into_iter()
                            .map(|it| (it - own.start) / own.length());
                        all.extend(shares.map(|share| {
                            segment.span.at(if segment.same_sense { share } else { 1.0 - share })
                        }));
                    }
                    all
                }
            };
        stations.extend([range.start, range.end].into_iter().filter(|end| end.is_finite()));
        stations.sort_by(f64::total_cmp);
        stations.dedup();
        *budget = budget.checked_sub(stations.len())?;
        Some(stations)
    }

    /// Points of the curve whose chords stay within `tolerance` of it. For a spline that is proven;
    /// for the other kinds it is checked at three points of each chord.
    ///
    /// # Errors
    /// If the curve is unbounded, the tolerance is not positive or too fine, or a pcurve leaves its surface.
    pub fn polyline(&self, tolerance: f64) -> Result<Vec<Point>, GeometryError> {
        let points = match self.as_spline() {
            Some(spline) => spline.polyline(tolerance).map_err(|error| self.0.subject.fault(error))?,
            None => self.chords(tolerance)?,
        };
        Ok(points.into_iter().map(|xyz| Point { xyz, dim: self.dim() }).collect())
    }

    fn chords(&self, tolerance: f64) -> Result<Vec<[f64; 3]>, GeometryError> {
        let mut pending = self.stations()?;
        pending.reverse();
        let mut from = self.range().start;
        let mut points = vec![self.xyz(from)?];
        while let Some(&to) = pending.last() {
            if tolerance.is_nan() || tolerance <= 0.0 || points.len() > MAX_POINTS {
                return Err(self.0.subject.fault(SplineError::Resolution));
            }
            let (start, end) = (points[points.len() - 1], self.xyz(to)?);
            let mut deviation: f64 = 0.0;
            // At even shares, a helix of whole turns would seem straight.
            for share in [0.236_068, 0.5, 0.732_051] {
                deviation =
                    deviation.max(distance_to_segment(self.xyz(from + (to - from) * share)?, start, end));
            }
            // A gap between segments never closes, however often it is halved.
            if deviation > 0.8 * tolerance
                && to - from > 1e-12 * self.range().length()
                && from < from.midpoint(to)
                && from.midpoint(to) < to
            {
                pending.push(from.midpoint(to));
            } else {
                points.extend((to > from).then_some(end));
                from = to;
                pending.pop();
            }
        }
        Ok(points)
    }
}

/// Each interval cut into equal parts; the last end is left out.
pub(super) fn divided(ends: &[f64], parts: usize) -> impl Iterator<Item = f64> {
    ends.windows(2).flat_map(move |pair| {
        (0..parts).map(move |part| pair[0] + (pair[1] - pair[0]) * part as f64 / parts as f64)
    })
}
