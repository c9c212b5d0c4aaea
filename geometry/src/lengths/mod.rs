//! Lengths along a curve, and the parameter at a length.

use crate::curve::Shape;
use crate::differential::{along, derivative};
use crate::series::{Series, Vector, vector};
use crate::side::Side;
use crate::spline::SplineError;
use crate::spline::vector::{distance, length};
use crate::{Budget, Cause, Curve, GeometryError, ParameterRange, quadrature};

/// A panel is halved while that changes its length by more than this share of its interval's. The
/// share doubles with each halving, so that rounding noise and cusps come to an end.
const TOLERANCE: f64 = 1e-13;
/// The points that measuring a panel's two halves takes.
const SAMPLES_PER_PANEL: usize = 10;
/// Bisection alone reaches an `f64`'s precision in fewer rounds.
const MAX_ROUNDS: usize = 64;
/// An endless curve is measured this much further than it would have to be if it were straight.
const MARGIN: f64 = 1.01;

/// The length at each of some rising parameters. Between two, one Gauss rule is enough.
#[derive(Debug)]
pub(crate) struct Lengths {
    parameters: Vec<f64>,
    lengths: Vec<f64>,
}

impl Lengths {
    /// From 0 at the start of the window.
    fn over(
        curve: &Curve,
        window: ParameterRange,
        budget: &mut Budget,
    ) -> Result<Self, GeometryError> {
        let stations = curve.stations_within(window, budget)?;
        let mut table = Self {
            parameters: vec![window.start],
            lengths: vec![0.0],
        };
        for pair in stations.windows(2) {
            let rough = curve.panel_length(pair[0], pair[1])?;
            let mut pending = vec![(pair[0], pair[1], rough, TOLERANCE * rough)];
            while let Some((from, to, whole, allowed)) = pending.pop() {
                let spent = budget.spend_part(SAMPLES_PER_PANEL, table.parameters.len());
                spent.map_err(|cause| curve.0.subject.fault(cause))?;
                let middle = from.midpoint(to);
                let first = curve.panel_length(from, middle)?;
                let second = curve.panel_length(middle, to)?;
                if (first + second - whole).abs() > allowed {
                    pending.push((middle, to, second, 2.0 * allowed));
                    pending.push((from, middle, first, 2.0 * allowed));
                } else {
                    table.push(middle, first);
                    table.push(to, second);
                }
            }
        }
        curve.0.subject.finite([table.range().end; 3])?;
        Ok(table)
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

        for _ in 0..MAX_ROUNDS {
            let to = far_end(width);
            let mut table = Self::over(
                curve,
                ParameterRange::between(from.min(to), from.max(to)),
                budget,
            )?;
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
        let window = ParameterRange::between(from.min(to), from.max(to));
        let total = Self::over(curve, window, budget)?.range().end;
        Ok(total.copysign(to - from))
    }

    fn push(&mut self, parameter: f64, added: f64) {
        self.parameters.push(parameter);
        self.lengths.push(self.range().end + added);
    }

    /// The lengths that it has parameters for.
    pub fn range(&self) -> ParameterRange {
        ParameterRange::between(self.lengths[0], self.lengths[self.lengths.len() - 1])
    }

    /// Lengths between which the curve is smooth and turns little.
    pub fn stations(&self, window: ParameterRange) -> &[f64] {
        let first = self
            .lengths
            .partition_point(|&length| length < window.start);
        let last = self.lengths.partition_point(|&length| length <= window.end);
        &self.lengths[first..last.max(first)]
    }

    pub fn at(&self, curve: &Curve, parameter: f64) -> Result<f64, GeometryError> {
        let passed = self.parameters.partition_point(|&start| start <= parameter);
        let panel = passed.saturating_sub(1);
        Ok(self.lengths[panel] + curve.panel_length(self.parameters[panel], parameter)?)
    }

    /// Newton's method, kept inside the panel by bisection.
    pub fn parameter(&self, curve: &Curve, wanted: f64) -> Result<f64, GeometryError> {
        let passed = self.lengths.partition_point(|&length| length <= wanted);
        if passed == 0 || passed == self.lengths.len() {
            return Ok(self.parameters[passed.saturating_sub(1)]);
        }
        let start = self.parameters[passed - 1];
        let whole = self.lengths[passed] - self.lengths[passed - 1];
        let wanted = wanted - self.lengths[passed - 1];

        let mut bracket = ParameterRange::between(start, self.parameters[passed]);
        let mut parameter = bracket.at(wanted / whole);
        for _ in 0..MAX_ROUNDS {
            let excess = curve.panel_length(start, parameter)? - wanted;
            if excess.abs() <= TOLERANCE * whole {
                break;
            }
            if excess > 0.0 {
                bracket.end = parameter;
            } else {
                bracket.start = parameter;
            }
            let next = parameter - excess / length(curve.motion(parameter)?[1]);
            if next == parameter {
                break;
            }
            let is_inside = bracket.start < next && next < bracket.end;
            parameter = if is_inside { next } else { bracket.at(0.5) };
        }
        Ok(parameter)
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
                .at(self, parameter.rem_euclid(range.end))
        } else if range.is_bounded() {
            self.lengths(budget)?.at(self, parameter)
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

    fn panel_length(&self, from: f64, to: f64) -> Result<f64, GeometryError> {
        let mut sum = 0.0;
        for (parameter, weight) in quadrature::nodes(from, to) {
            sum += weight * length(self.motion(parameter)?[1]);
        }
        Ok(sum)
    }

    /// The point as a function of the length, given its parameter.
    pub(crate) fn by_length<const N: usize>(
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
            return Ok(std::array::from_fn(|axis| {
                (length * tangent[axis]).with_value(point[axis].value())
            }));
        }
        let travelled = vector::dot(velocity, velocity)
            .powf(0.5)
            .integral(length.value());
        Ok(along(point, travelled.inverse(parameter, length)))
    }
}
