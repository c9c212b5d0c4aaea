//! Newton's method on a net that is measured from the target.
//!
//! With N for the weighted point and w for its weight, the net comes nearer than a distance d where its *excess*
//! |N|² - d²·w² is negative. Unlike the distance, that is a polynomial.

use super::quadratic::Quadratic;
use crate::spline::vector::dot;
use crate::spline::{Net, Weighted};

/// It converges in a handful, or else the net is halved.
const MAX_ROUNDS: usize = 16;
/// How often a step that leads no nearer is shortened.
const MAX_RETREATS: usize = 4;

/// A place on a net.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub shares: [f64; 2],
    pub distance: f64,
    derivatives: [[Weighted; 3]; 3],
}

impl Spot {
    fn new(net: &Net, shares: [f64; 2]) -> Self {
        let derivatives = net.derivatives(shares);
        let [x, y, z, weight] = derivatives[0][0];
        Self {
            shares,
            distance: dot([x, y, z], [x, y, z]).sqrt() / weight,
            derivatives,
        }
    }

    /// The bottom of the valley that `start` is in. `rounding` is a distance that the net cannot tell from none.
    pub fn descend(net: &Net, start: [f64; 2], rounding: f64) -> Self {
        let mut spot = Self::new(net, start);
        for _ in 0..MAX_ROUNDS {
            let (step, change) = spot.excess(spot.distance).least(spot.room(net));
            let stepped = |share: f64| {
                [0, 1].map(|way| (spot.shares[way] + share * step[way]).clamp(0.0, 1.0))
            };
            if change.is_nan() || change >= 0.0 || stepped(1.0) == spot.shares {
                break;
            }
            // Near the bottom, rounding hides the gain. So the last step is taken on trust.
            let is_last = -change <= 2.0 * rounding * spot.distance * spot.weight().powi(2);
            let limit = spot.distance + if is_last { rounding } else { 0.0 };
            let tries = if is_last { 1 } else { MAX_RETREATS };
            let mut candidates =
                (0..tries).map(|retreats| Self::new(net, stepped(0.25_f64.powi(retreats as i32))));
            match candidates.find(|next| next.distance < limit) {
                Some(next) => spot = next,
                None => break,
            }
            if is_last {
                break;
            }
        }
        spot
    }

    fn weight(&self) -> f64 {
        self.derivatives[0][0][3]
    }

    /// The steps that stay on the net.
    pub fn room(&self, net: &Net) -> [[f64; 2]; 2] {
        let around = |share: f64| [-share, 1.0 - share];
        [
            around(self.shares[0]),
            if net.columns == 1 {
                [0.0; 2]
            } else {
                around(self.shares[1])
            },
        ]
    }

    /// The excess over a distance.
    pub fn excess_here(&self, distance: f64) -> f64 {
        (self.distance - distance) * (self.distance + distance) * self.weight().powi(2)
    }

    /// How that changes, up to its second derivatives.
    #[inline(always)]
    pub fn excess(&self, distance: f64) -> Quadratic {
        let product = |a: Weighted, b: Weighted| {
            2.0 * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] - distance * distance * a[3] * b[3])
        };
        let [[point, by_v, by_vv], [by_u, by_uv, _], [by_uu, ..]] = self.derivatives;
        Quadratic {
            slopes: [product(point, by_u), product(point, by_v)],
            bends: [
                product(by_u, by_u) + product(point, by_uu),
                product(by_v, by_v) + product(point, by_vv),
            ],
            twist: product(by_u, by_v) + product(point, by_uv),
        }
    }
}
