//! A curve's stations: rising parameters between which it is smooth and turns little.

use crate::curve::{Segment, Shape};
use crate::spline::{Knots, MAX_POINTS, SplineError};
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange, Surface};

/// A conic has a station at each eighth of its turn.
const CONIC_PARTS: usize = 8;
/// A part of a hyperbola or a polynomial is cut into this many.
const ENDLESS_PARTS: usize = 8;
/// A surface may bend what is straight in its parameters, so each part of a pcurve is cut again.
const PARTS_ON_SURFACE: usize = 8;

impl Curve {
    /// The stations from the start to the end.
    pub(crate) fn stations(&self) -> Result<Vec<f64>, GeometryError> {
        if !self.range().is_bounded() {
            return Err(self.0.subject.fault(Cause::Unbounded));
        }
        let mut room = MAX_POINTS;
        let stations = self.stations_in(self.range(), &mut room);
        stations.ok_or_else(|| self.0.subject.fault(SplineError::Resolution))
    }

    /// The ends of a part of the range, and the stations inside it.
    pub(crate) fn stations_within(
        &self,
        window: ParameterRange,
        budget: &mut Budget,
    ) -> Result<Vec<f64>, GeometryError> {
        if !window.is_bounded() {
            return Err(self.0.subject.fault(Cause::Unbounded));
        }
        let available = budget.available().min(MAX_POINTS);
        let mut room = available;
        let stations = self.stations_in(window, &mut room);
        budget.charge(available - room);
        stations.ok_or_else(|| self.0.subject.fault(Cause::TooLong))
    }

    /// The stations, with each interval between them cut into equal parts.
    pub(super) fn samples(
        &self,
        parts: usize,
        budget: &mut Budget,
    ) -> Result<Vec<f64>, GeometryError> {
        let stations = self.stations_within(self.range(), budget)?;
        budget
            .spend(stations.len() * parts)
            .map_err(|cause| self.0.subject.fault(cause))?;
        Ok(divided(&stations, parts)
            .chain([self.range().end])
            .collect())
    }

    /// Only the window is visited.
    /// `None` if the stations of all levels together do not fit into `room`.
    fn stations_in(&self, window: ParameterRange, room: &mut usize) -> Option<Vec<f64>> {
        let mut stations: Vec<f64> = match &self.0.shape {
            Shape::Line { .. } => Vec::new(),
            Shape::Hyperbola { .. } | Shape::Polynomial { .. } => {
                divided(&[window.start, window.end], ENDLESS_PARTS).collect()
            }
            Shape::Offset { basis, .. } | Shape::Replica(basis, _) => {
                basis.stations_in(window, room)?
            }
            Shape::Ellipse { .. } => {
                divided(&[self.range().start, self.range().end], CONIC_PARTS).collect()
            }
            Shape::Polyline(_) => (window.start as usize..=window.end as usize)
                .map(|at| at as f64)
                .collect(),
            Shape::Spline(spline) => stations_of_spline(spline.knots(), window),
            Shape::Trimmed(basis, trim) => {
                let mut all = Vec::new();
                for part in trim.parts_of_basis(window) {
                    let own = basis.stations_in(part, room)?;
                    all.extend(own.into_iter().filter_map(|station| trim.locate(station)));
                }
                all
            }
            Shape::OnSurface(surface, curve) => {
                let mut all = Vec::new();
                for pair in curve.stations_in(window, room)?.windows(2) {
                    let turns = turns_on(surface, curve, pair).ceil().max(1.0);
                    let parts = PARTS_ON_SURFACE.saturating_mul(turns as usize);
                    if all.len().saturating_add(parts) > *room {
                        *room = 0;
                        return None;
                    }
                    all.extend(divided(pair, parts));
                }
                all
            }
            Shape::Spiral(spiral, _) => {
                divided(&[window.start, window.end], spiral.parts(window)).collect()
            }
            Shape::Stretch(stretch) => stretch.stations(),
            Shape::ByLength(..) => {
                divided(&[window.start, window.end], CONIC_PARTS * ENDLESS_PARTS).collect()
            }
            Shape::Aligned(base, course) => {
                let joints = course.joints();
                let first = joints.partition_point(|&joint| joint <= window.start);
                let inside = joints[first..]
                    .iter()
                    .take_while(|&&joint| joint < window.end);
                let mut all = base.stations_in(window, room)?;
                all.extend(inside);
                all
            }
            Shape::Composite(segments) => {
                let first = segments.partition_point(|segment| segment.span.end <= window.start);
                let mut all = Vec::new();
                for segment in segments[first..]
                    .iter()
                    .take_while(|segment| segment.span.start < window.end)
                {
                    all.extend(segment.stations_in(window, room)?);
                }
                all
            }
        };
        stations.retain(|&station| window.start < station && station < window.end);
        stations.extend([window.start, window.end]);
        stations.sort_by(f64::total_cmp);
        stations.dedup();
        take(room, stations.len())?;
        Some(stations)
    }
}

impl Segment {
    /// The segment's stations in a window, all in the composite's parameters.
    fn stations_in(&self, window: ParameterRange, room: &mut usize) -> Option<Vec<f64>> {
        let own = self.curve.range();
        if own.length() == 0.0 {
            take(room, 1)?;
            return Some(Vec::new());
        }
        let from = self.to_own(window.start.max(self.span.start));
        let to = self.to_own(window.end.min(self.span.end));
        let stations = self
            .curve
            .stations_in(ParameterRange::between(from.min(to), from.max(to)), room)?;
        let to_composite = |station: f64| {
            let share = (station - own.start) / own.length();
            self.span
                .at(if self.same_sense { share } else { 1.0 - share })
        };
        Some(stations.into_iter().map(to_composite).collect())
    }
}

/// How often a curve of (u, v) goes around a surface between two parameters; 0 if it has no points there.
fn turns_on(surface: &Surface, curve: &Curve, ends: &[f64]) -> f64 {
    let mut turns: f64 = 0.0;
    for (direction, range) in surface.ranges().into_iter().enumerate() {
        if range.is_periodic
            && let (Ok(from), Ok(to)) = (curve.xyz(ends[0]), curve.xyz(ends[1]))
        {
            turns = turns.max((to[direction] - from[direction]).abs() / range.length());
        }
    }
    turns
}

/// Each span that the window touches, cut into as many parts as the degree.
pub(crate) fn stations_of_spline(knots: &Knots, window: ParameterRange) -> Vec<f64> {
    let breaks = knots.breaks();
    let first = breaks
        .partition_point(|&knot| knot <= window.start)
        .saturating_sub(1);
    let last = breaks
        .partition_point(|&knot| knot < window.end)
        .clamp(first, breaks.len() - 1);
    divided(&breaks[first..=last], knots.degree()).collect()
}

/// Takes places from `room`, or all that is left if there are too few.
fn take(room: &mut usize, count: usize) -> Option<()> {
    if count > *room {
        *room = 0;
        return None;
    }
    *room -= count;
    Some(())
}

/// Each interval cut into equal parts; the last end is left out.
pub(crate) fn divided(ends: &[f64], parts: usize) -> impl Iterator<Item = f64> {
    ends.windows(2).flat_map(move |pair| {
        (0..parts).map(move |part| pair[0] + (pair[1] - pair[0]) * part as f64 / parts as f64)
    })
}
