//! Ranges of parameters, and trimming them.

use crate::Cause;
use crate::series::Series;
use crate::side::Side;

/// How far past its end, for its size, a parameter may lie by rounding.
const ROUNDING: f64 = 1e-10;
/// The same for a parameter that a file states, perhaps with few digits.
const STATED: f64 = 1e-5;
/// The shares of a turn that count as a full one. Exporters round 2π up, as in 6.2833, so a span just
/// over one turn is a full turn. A span just under it may be a real arc, so that side is tighter.
const WHOLE_TURN: std::ops::Range<f64> = 0.99999..1.001;
const DEGREES_IN_TURN: f64 = 360.0;
/// Files round the degree, even to 0.01745. A unit is the degree if its turn is this close to 360.
const DEGREES_SLACK: f64 = 0.2;

/// The parameters of a curve, or of one direction of a surface. Both ends are included.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ParameterRange {
    /// The least parameter; infinite for a line or a plane.
    pub start: f64,
    /// The greatest.
    pub end: f64,
    /// Whether it is one turn of an angle, so that every finite parameter has a point.
    pub is_periodic: bool,
}

impl ParameterRange {
    pub(crate) const UNBOUNDED: Self = Self::between(f64::NEG_INFINITY, f64::INFINITY);

    pub(crate) const fn between(start: f64, end: f64) -> Self {
        Self {
            start,
            end,
            is_periodic: false,
        }
    }

    /// Between two parameters in either order.
    pub(crate) fn spanning([a, b]: [f64; 2]) -> Self {
        Self::between(a.min(b), a.max(b))
    }

    /// One turn, for a unit of that many radians.
    pub(crate) fn turn(unit: f64) -> Self {
        let turn = std::f64::consts::TAU / unit;
        let is_degree = (turn - DEGREES_IN_TURN).abs() < DEGREES_SLACK;
        Self {
            start: 0.0,
            end: if is_degree { DEGREES_IN_TURN } else { turn },
            is_periodic: true,
        }
    }

    /// Whether both ends are finite.
    pub fn is_bounded(self) -> bool {
        self.length().is_finite()
    }

    /// The end less the start.
    pub fn length(self) -> f64 {
        self.end - self.start
    }

    /// The parameter at a share of the way, from 0 to 1.
    pub fn at(self, share: f64) -> f64 {
        self.start * (1.0 - share) + self.end * share
    }

    /// Whether a parameter has a point.
    pub fn contains(self, parameter: f64) -> bool {
        self.admit(parameter).is_ok()
    }

    /// The range, but unbounded for an angle.
    pub(crate) fn limits(self) -> Self {
        if self.is_periodic {
            Self::UNBOUNDED
        } else {
            self
        }
    }

    pub(crate) fn admit(self, parameter: f64) -> Result<f64, Cause> {
        self.admit_within(parameter, ROUNDING)
    }

    /// [`Self::admit`] for a parameter that comes from the file.
    #[doc(hidden)]
    pub fn admit_stated(self, parameter: f64) -> Result<f64, Cause> {
        self.admit_within(parameter, STATED)
    }

    fn admit_within(self, parameter: f64, slack: f64) -> Result<f64, Cause> {
        let inside = if self.is_periodic {
            parameter
        } else {
            parameter.max(self.start).min(self.end)
        };
        if parameter.is_finite() && (parameter - inside).abs() <= slack * self.length() {
            return Ok(inside);
        }
        Err(Cause::OutOfRange {
            parameter,
            range: self,
        })
    }
}

/// A part of a range, run through from 0 in either sense.
#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct Trim {
    basis: ParameterRange,
    from: f64,
    sign: f64,
    length: f64,
    /// Whether it is all of a closed basis only because its two ends are the same.
    has_equal_ends: bool,
}

impl Trim {
    /// The part from `from` to `to`. It crosses the seam of an angle, or of a basis that `is_closed`;
    /// on any other basis, the sense says at which of the two it starts.
    pub fn new(
        basis: ParameterRange,
        from: f64,
        to: f64,
        sense: bool,
        is_closed: impl FnOnce() -> bool,
    ) -> Result<Self, Cause> {
        let mut from = basis.admit_stated(from)?;
        let to = basis.admit_stated(to)?;
        let period = basis.length();
        let sign = if sense { 1.0 } else { -1.0 };
        let mut length = (to - from) * sign;
        let mut has_equal_ends = false;
        if basis.is_periodic || (length <= 0.0 && is_closed()) {
            // A whole turn, however it is rounded, and no turn at all both mean the whole curve.
            let is_whole = WHOLE_TURN.contains(&(length.abs() / period));
            has_equal_ends = length.abs() <= ROUNDING * period;
            let wrapped = length.rem_euclid(period);
            length = if is_whole {
                length.abs()
            } else if wrapped <= ROUNDING * period {
                period
            } else {
                wrapped
            };
        }
        if length < 0.0 {
            from = to;
            length = -length;
        }
        if length.is_finite() {
            Ok(Self {
                basis,
                from,
                sign,
                length,
                has_equal_ends,
            })
        } else {
            Err(Cause::Unbounded)
        }
    }

    /// The same trim with no length, if its two ends are the same.
    pub fn collapsed(self) -> Option<Self> {
        self.has_equal_ends.then_some(Self {
            length: 0.0,
            ..self
        })
    }

    pub fn range(self) -> ParameterRange {
        ParameterRange::between(0.0, self.length)
    }

    /// [`Self::to_basis`] with derivatives, and with the side to approach it from.
    #[inline(always)]
    pub(crate) fn carry<const N: usize>(
        self,
        parameter: Series<N>,
        side: Side,
    ) -> (Series<N>, Side) {
        let side = side.times(self.sign);
        let mut own = self.to_basis(parameter.value());
        if self.crosses_seam() && side.inside(self.basis, own) != side {
            own = match side {
                Side::Before => self.basis.end,
                Side::After => self.basis.start,
            };
        }
        ((parameter * self.sign).with_value(own), side)
    }

    /// An angle has no seam.
    #[inline(always)]
    fn crosses_seam(self) -> bool {
        !self.basis.contains(self.from + self.sign * self.length)
    }

    pub fn to_basis(self, parameter: f64) -> f64 {
        let basis = self.basis;
        let along = self.from + self.sign * parameter;
        let beyond_seam = along - self.sign * basis.length();
        basis
            .admit(along)
            .unwrap_or(beyond_seam.clamp(basis.start, basis.end))
    }

    /// The ends of a window in its own parameters and in the basis's. There are two parts if it crosses the seam.
    pub(crate) fn parts(self, window: ParameterRange) -> Vec<[[f64; 2]; 2]> {
        let limits = self.basis.limits();
        let part = |own: [f64; 2], turned: f64| {
            let along = |end: f64| self.from + self.sign * (end - turned);
            [
                own,
                own.map(|end| along(end).clamp(limits.start, limits.end)),
            ]
        };
        if !self.crosses_seam() {
            return vec![part([window.start, window.end], 0.0)];
        }
        let seam = if self.sign > 0.0 {
            limits.end
        } else {
            limits.start
        };
        let to_seam = (seam - self.from) * self.sign;
        let mut parts = Vec::new();
        if window.start < to_seam {
            parts.push(part([window.start, window.end.min(to_seam)], 0.0));
        }
        if window.end > to_seam || parts.is_empty() {
            parts.push(part(
                [window.start.max(to_seam), window.end],
                self.basis.length(),
            ));
        }
        parts
    }
}
