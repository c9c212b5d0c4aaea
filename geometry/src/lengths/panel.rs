//! A part of a piece that one Gauss rule measures.
//!
//! The rule is blind between its nodes. So a panel's control points have to show that nothing hides there:
//! no cusp, and no rush that a heavy weight causes.

use crate::pieces::{Cutter, Piece, Span};
use crate::side::Side;
use crate::spline::Net;
use crate::spline::vector::{dot, length, sub};
use crate::{Curve, GeometryError, quadrature};

/// A panel is halved while that changes its length by more than this share. The halves are a thousand times nearer.
const TOLERANCE: f64 = 1e-12;
/// How far rounding moves a coordinate or a parameter, for its size.
const ROUNDING: f64 = 32.0 * f64::EPSILON;
/// The greatest ratio of a panel's weights.
const TAME_WEIGHTS: f64 = 2.0;
/// The least cosine between a panel's chord and a leg of its control polygon.
const AHEAD: f64 = 0.7;
/// Enough for the most uneven weights that a spline may have.
const MAX_HALVINGS: usize = 400;
/// What a halving costs, in the budget's samples.
const HALVING_COST: usize = 10;
/// How near a length is met, for that of its panel.
const MET: f64 = 1e-15;
/// Bisection alone reaches an `f64`'s precision in fewer rounds.
const MAX_ROUNDS: usize = 64;

#[derive(Debug)]
pub(super) struct Panel {
    /// That of the whole piece, and the shares of it between which the panel lies.
    pub span: Span,
    shares: [f64; 2],
    pub net: Net,
    pub error: Option<f64>,
    pub length: f64,
}

impl Panel {
    /// Adds the panels of a piece, in order.
    pub fn cut(
        curve: &Curve,
        piece: Piece,
        cutter: &mut Cutter<'_>,
        panels: &mut Vec<Self>,
    ) -> Result<(), GeometryError> {
        let Piece {
            spans: [span, _],
            net,
            error,
        } = piece;
        let measured = |shares, net| {
            let mut panel = Self {
                span: span.clone(),
                shares,
                net,
                error,
                length: 0.0,
            };
            panel.length = panel.length_to(curve, 1.0)?;
            Ok::<_, GeometryError>(panel)
        };
        let whole = measured([0.0, 1.0], net)?;
        if whole.is_even_line() {
            panels.push(whole);
            return Ok(());
        }

        // The piece is at least as long as this.
        let mut longest_chord: f64 = 0.0;
        let mut pending = vec![(whole, 0)];
        while let Some((panel, depth)) = pending.pop() {
            cutter.pay(&curve.0.subject, HALVING_COST)?;
            longest_chord = longest_chord.max(length(panel.net.chord()));
            let noise = panel.noise() + f64::EPSILON * longest_chord;
            let is_plain = panel.is_plain(noise);
            let [from, to] = panel.shares;
            let [first, second] = panel.net.halves(0);
            let first = measured([from, from.midpoint(to)], first)?;
            let second = measured([from.midpoint(to), to], second)?;
            let sum = curve.0.subject.finite([first.length + second.length; 3])?[0];
            if is_plain && (sum - panel.length).abs() <= TOLERANCE * sum + noise
                || depth == MAX_HALVINGS
            {
                panels.extend([first, second]);
            } else {
                pending.extend([(second, depth + 1), (first, depth + 1)]);
            }
        }
        Ok(())
    }

    /// Whether it is straight, and run through at one speed.
    pub fn is_even_line(&self) -> bool {
        let points = &self.net.points;
        points.len() == 2
            && self.error.is_none()
            && (points[0][3] - points[1][3]).abs() <= ROUNDING * points[0][3]
    }

    /// A length that its numbers cannot tell from none.
    fn noise(&self) -> f64 {
        let of_net = ROUNDING * self.net.reach();
        let Some(error) = self.error else {
            return of_net;
        };
        let [from, to] = [0.0, 1.0].map(|share| self.parameter(share));
        let blur = ROUNDING * from.abs().max(to.abs()) / (to - from);
        of_net + error / 16.0 + self.length * blur.min(1.0)
    }

    /// Whether it moves ahead all the time, and at a speed that its weights change little.
    fn is_plain(&self, noise: f64) -> bool {
        let net = &self.net;
        let weights = net.points.iter().map(|point| point[3]);
        let is_tame = weights.clone().fold(0.0, f64::max)
            <= TAME_WEIGHTS * weights.fold(f64::INFINITY, f64::min);
        let chord = net.chord();
        let legs = (1..net.points.len()).map(|at| sub(net.offset(at), net.offset(at - 1)));
        let mut real_legs = legs.filter(|&leg| length(leg) > noise).peekable();
        real_legs.peek().is_none()
            || is_tame && real_legs.all(|leg| dot(leg, chord) > AHEAD * length(leg) * length(chord))
    }

    pub fn parameter(&self, share: f64) -> f64 {
        let [from, to] = self.shares;
        self.span.parameter(if share < 1.0 {
            from + share * (to - from)
        } else {
            to
        })
    }

    /// A fitted net only says where to cut. The length is that of the curve itself.
    fn length_to(&self, curve: &Curve, share: f64) -> Result<f64, GeometryError> {
        if self.is_even_line() {
            return Ok(share * length(self.net.chord()));
        }
        if self.error.is_none() {
            return Ok(quadrature::integral(share, 1, |share| {
                self.net.speed(share)
            }));
        }
        let middle = self.span.from.midpoint(self.span.to);
        let mut sum = 0.0;
        for (parameter, weight) in quadrature::nodes(self.parameter(0.0), self.parameter(share)) {
            // A node very near the piece's end must not take the speed of the next piece.
            let side = Side::After.times(middle - parameter);
            sum += weight * length(curve.motion_from(parameter, side)?[1]);
        }
        Ok(sum)
    }

    /// The share at a length from its start, by Newton's method, which bisection keeps inside.
    pub fn share_at(&self, curve: &Curve, wanted: f64) -> Result<f64, GeometryError> {
        if wanted <= 0.0 || wanted >= self.length {
            return Ok(f64::from(wanted > 0.0));
        }
        let [mut low, mut high] = [0.0_f64, 1.0];
        let mut share = wanted / self.length;
        for _ in 0..MAX_ROUNDS {
            let excess = self.length_to(curve, share)? - wanted;
            let next = share - excess / self.net.speed(share);
            if excess.abs() <= MET * self.length || next == share {
                break;
            }
            if excess > 0.0 {
                high = share
            } else {
                low = share
            }
            share = if low < next && next < high {
                next
            } else {
                low.midpoint(high)
            };
            if self.error.is_some() && self.parameter(low) == self.parameter(high) {
                break;
            }
        }
        Ok(share)
    }
}
