//! Lengths along a curve, and the parameter at a length.

mod panel;

use std::array::from_fn;
use std::sync::Arc;

use crate::curve::Shape;
use crate::differential::{along, derivative};
use crate::pieces::{Cutter, Pace, Piece, Span};
use crate::series::{Series, Vector, vector};
use crate::side::Side;
use crate::spline::SplineError;
use crate::spline::vector::{add, distance, length};
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange};
use panel::Panel;

/// How often the part of an endless curve that is measured may be doubled.
const MAX_DOUBLINGS: usize = 64;
/// An endless curve is measured this much further than it would have to be if it were straight.
const MARGIN: f64 = 1.01;

#[derive(Debug)]
pub(crate) struct Lengths {
    panels: Vec<Panel>,
    /// The length at the start of each panel, and at the last one's end.
    lengths: Vec<f64>,
}

impl Lengths {
    /// From 0 at the start of the window.
    fn over(
        curve: &Curve,
        window: ParameterRange,
        budget: &mut Budget,
    ) -> Result<Self, GeometryError> {
        let mut cutter = Cutter::new(budget);
        let mut panels = Vec::new();
        for piece in cutter.curve(curve, window)? {
            Panel::cut(curve, piece, &mut cutter, &mut panels)?;
        }
        let mut lengths = vec![0.0];
        for (at, panel) in panels.iter().enumerate() {
            lengths.push(lengths[at] + panel.length);
        }
        curve.0.subject.finite([lengths[panels.len()]; 3])?;
        Ok(Self { panels, lengths })
    }

    /// From 0 at a parameter, as far as a length that is negative backwards, or else to the curve's end.
    pub fn reaching(
        curve: &Curve,
        from: f64,
        wanted: f64,
        budget: &mut Budget,
    ) -> Result<Self, GeometryError> {
        let [start, velocity] = curve.motion(from)?;
        let limits = curve.range().limits();
        let far_end = |width: f64| (from + width).clamp(limits.start, limits.end);
        let mut width = MARGIN * wanted / length(velocity);
        if !width.is_finite() {
            width = wanted;
        }
        // A hyperbola speeds up so much that the first guess may not even have a point.
        let is_near = |width: f64| {
            let point = curve.xyz(far_end(width));
            point.is_ok_and(|point| distance(point, start) <= 2.0 * wanted.abs())
        };
        while !is_near(width) && width.is_normal() {
            width /= 2.0;
        }

        for _ in 0..MAX_DOUBLINGS {
            let to = far_end(width);
            let mut table = Self::over(curve, ParameterRange::spanning([from, to]), budget)?;
            let total = table.range().end;
            if total >= wanted.abs() || to != from + width {
                if wanted < 0.0 {
                    for length in &mut table.lengths {
                        *length -= total;
                    }
                }
                return Ok(table);
            }
            width *= 2.0;
        }
        Err(curve
            .0
            .subject
            .fault("it never gets as long as the length that is asked for"))
    }

    /// The length from one parameter to another; negative if that is less.
    pub fn between(
        curve: &Curve,
        from: f64,
        to: f64,
        budget: &mut Budget,
    ) -> Result<f64, GeometryError> {
        let window = ParameterRange::spanning([from, to]);
        let total = Self::over(curve, window, budget)?.range().end;
        Ok(total.copysign(to - from))
    }

    /// The lengths that it has parameters for.
    pub fn range(&self) -> ParameterRange {
        ParameterRange::between(self.lengths[0], self.lengths[self.lengths.len() - 1])
    }

    fn at(&self, curve: &Curve, parameter: f64, budget: &mut Budget) -> Result<f64, GeometryError> {
        // The first panel of the piece that the parameter is in.
        let passed = self
            .panels
            .partition_point(|panel| panel.span.to <= parameter);
        let rest = match self.panels.get(passed) {
            Some(panel) => Self::between(curve, panel.span.from, parameter, budget)?,
            None => 0.0,
        };
        Ok(self.lengths[passed] + rest)
    }

    /// The panel on one side of a length, and its share there.
    fn locate(
        &self,
        curve: &Curve,
        wanted: f64,
        side: Side,
    ) -> Result<(&Panel, f64), GeometryError> {
        let at = side.part(&self.lengths, wanted);
        let panel = &self.panels[at];
        if wanted >= self.lengths[at + 1] {
            return Ok((panel, 1.0));
        }
        Ok((panel, panel.share_at(curve, wanted - self.lengths[at])?))
    }

    fn parameter(&self, curve: &Curve, wanted: f64) -> Result<f64, GeometryError> {
        let (panel, share) = self.locate(curve, wanted, Side::After)?;
        Ok(panel.parameter(share))
    }

    /// The point as a function of the length.
    pub fn point<const N: usize>(
        &self,
        curve: &Curve,
        length: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        let side = side.inside(self.range(), length.value());
        let (panel, share) = self.locate(curve, length.value(), side)?;
        let point = curve.by_length_at(panel.parameter(share), length, side)?;
        if panel.error.is_some() || panel.is_even_line() || share == 0.0 || share == 1.0 {
            return Ok(point);
        }
        // Beside a heavy weight, the parameter has too few digits to say where the point is.
        let exact = add(panel.net.origin, panel.net.offset_at([share, 0.0]));
        Ok(from_fn(|axis| point[axis].with_value(exact[axis])))
    }

    /// The pieces between two lengths, with the length for their parameter.
    pub fn pieces(
        &self,
        curve: &Curve,
        window: ParameterRange,
        cutter: &mut Cutter<'_>,
    ) -> Result<Vec<Piece>, GeometryError> {
        let first = self.lengths[1..].partition_point(|&end| end <= window.start);
        let mut pieces = Vec::new();
        for (panel, ends) in self.panels[first..]
            .iter()
            .zip(self.lengths[first..].windows(2))
        {
            if ends[0] >= window.end {
                break;
            }
            let mut span = Span::even([ends[0].max(window.start), ends[1].min(window.end)]);
            let [from, to] = [span.from, span.to].map(|end| panel.share_at(curve, end - ends[0]));
            let shares = [from?, to?];
            if shares[0] < shares[1] {
                let net = panel.net.part(0, shares);
                if !panel.is_even_line() {
                    span.pace = Pace::ByLength(Arc::new(net.clone()));
                }
                let piece = Piece {
                    error: panel.error,
                    ..Piece::of_curve(span, net)
                };
                cutter.keep(&curve.0.subject, piece, &mut pieces)?;
            }
        }
        Ok(pieces)
    }
}

impl Curve {
    /// The length from its start to its end. Gaps between segments do not count.
    ///
    /// # Errors
    /// If the curve is unbounded, cannot be evaluated somewhere, or has millions of parts.
    pub fn length(&self) -> Result<f64, GeometryError> {
        Ok(self.lengths(&mut Budget::for_one_curve())?.range().end)
    }

    /// The length between two parameters; negative if `to` is less than `from`. An angle may go round many times.
    ///
    /// # Errors
    /// If a parameter is outside the range, or as [`Self::length`].
    pub fn length_between(&self, from: f64, to: f64) -> Result<f64, GeometryError> {
        let admit = |end| {
            self.range()
                .admit(end)
                .map_err(|cause| self.0.subject.fault(cause))
        };
        Lengths::between(self, admit(from)?, admit(to)?, &mut Budget::for_one_curve())
    }

    /// The parameter at a length from the start. An unbounded curve is measured from its parameter 0,
    /// and a negative length goes backwards on it.
    ///
    /// # Errors
    /// If the length is outside the curve, or as [`Self::length`].
    pub fn parameter_at_length(&self, wanted: f64) -> Result<f64, GeometryError> {
        self.parameter_within(wanted, &mut Budget::for_one_curve())
    }

    /// [`Self::parameter_at_length`] within a budget.
    pub(crate) fn parameter_within(
        &self,
        wanted: f64,
        budget: &mut Budget,
    ) -> Result<f64, GeometryError> {
        let admitted = |range: ParameterRange| {
            range.admit(wanted).map_err(|_| {
                self.0.subject.fault(Cause::PastEnd {
                    distance: wanted,
                    range,
                })
            })
        };
        if self.range().is_bounded() {
            let table = self.lengths(budget)?;
            return table.parameter(self, admitted(table.range())?);
        }
        let wanted = admitted(ParameterRange::UNBOUNDED)?;
        match &self.0.shape {
            Shape::Line { step, .. } => Ok(wanted / length(*step)),
            Shape::Spiral(spiral, _) => Ok(wanted / spiral.unit),
            _ => Lengths::reaching(self, 0.0, wanted, budget)?.parameter(self, wanted),
        }
    }

    /// The inverse of [`Self::parameter_at_length`].
    pub(crate) fn length_to(
        &self,
        parameter: f64,
        budget: &mut Budget,
    ) -> Result<f64, GeometryError> {
        let range = self.range();
        if range.is_periodic {
            self.lengths(budget)?
                .at(self, parameter.rem_euclid(range.end), budget)
        } else if range.is_bounded() {
            self.lengths(budget)?.at(self, parameter, budget)
        } else {
            Lengths::between(self, 0.0, parameter, budget)
        }
    }

    /// Measured once, however many share the curve.
    pub(crate) fn lengths(&self, budget: &mut Budget) -> Result<&Lengths, GeometryError> {
        let measure = || Lengths::over(self, self.range(), budget);
        let table = self.0.lengths.get_or_init(measure);
        table.as_ref().map_err(GeometryError::clone)
    }

    /// The point as a function of the length.
    pub(crate) fn by_length<const N: usize>(
        &self,
        length: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        if self.range().is_bounded() {
            return self
                .lengths(&mut Budget::for_one_curve())?
                .point(self, length, side);
        }
        self.by_length_at(self.parameter_at_length(length.value())?, length, side)
    }

    /// The same, given the parameter.
    fn by_length_at<const N: usize>(
        &self,
        parameter: f64,
        length: Series<N>,
        side: Side,
    ) -> Result<Vector<N>, GeometryError> {
        if length.order() == 0 {
            return self.at(length.constant(parameter), side);
        }
        let point = self.expanded(parameter, side, length.order())?;
        let velocity = derivative(point, 0);
        if vector::value(velocity) == [0.0; 3] {
            // Where it stands still it has a tangent, but may bend without bound.
            if length.order() > 1 {
                return Err(self.0.subject.fault(SplineError::Singular));
            }
            let tangent = self.tangent_from(parameter, side)?;
            return Ok(from_fn(|axis| {
                (length * tangent[axis]).with_value(point[axis].value())
            }));
        }
        let travelled = vector::dot(velocity, velocity)
            .powf(0.5)
            .integral(length.value());
        Ok(along(point, travelled.inverse(parameter, length)))
    }
}
