//! The direction of a vector where it vanishes: a tangent where a curve stands still, a normal at a pole.
//!
//! Near such a place the vector is uᵃ·vᵇ times one that does not vanish, and that one has the direction.

use crate::differential::derivative;
use crate::series::{Full, MAX_ORDER, Series, Vector, powers, vector};
use crate::side::Side;
use crate::spline::vector::{length, step};

/// A sum this small, beside its terms, may come from rounding alone.
const ROUNDING: f64 = 1e-13;

/// A vector along a curve's tangent, with derivatives up to an order. `expanded` gives the point up to any.
pub(crate) fn heading<E>(
    order: usize,
    side: Side,
    expanded: impl Fn(usize) -> Result<[Full; 3], E>,
) -> Result<Option<[Full; 3]>, E> {
    leading(order, [side; 2], |order| {
        Ok(derivative(expanded(order + 1)?, 0))
    })
}

/// The same for a surface's normal.
pub(crate) fn normal<E>(
    order: usize,
    sides: [Side; 2],
    expanded: impl Fn(usize) -> Result<[Full; 3], E>,
) -> Result<Option<[Full; 3]>, E> {
    leading(order, sides, |order| {
        let point = expanded(order + 1)?;
        let [by_u, by_v] = [derivative(point, 0), derivative(point, 1)];
        let terms = sizes(by_u) * sizes(by_v);
        Ok(without_noise(vector::cross(by_u, by_v), |i, j| {
            terms.term(i, j)
        }))
    })
}

/// A point moved along a unit vector.
pub(crate) fn offset<const N: usize>(
    point: Vector<N>,
    distance: f64,
    along: Vector<N>,
) -> Vector<N> {
    let moved = vector::step(point, point[0].constant(distance), along);
    if N == 1 {
        return moved;
    }
    let [own, turning] = [sizes(point), sizes(along)];
    without_noise(moved, |i, j| {
        let degree = i + j;
        if degree == 0 {
            return 0.0;
        }
        let fastest = (0..=degree).fold(0.0, |most, j| turning.term(degree - j, j).max(most));
        own.term(i, j) + distance.abs() * fastest
    })
}

/// The length of each term.
fn sizes<const N: usize>(vector: Vector<N>) -> Series<N> {
    Series::with_terms(vector[0].order(), |i, j| length(vector::term(vector, i, j)))
}

/// With zero for each term that is mere rounding, beside the size of what it was summed from.
fn without_noise<const N: usize>(sum: Vector<N>, size: impl Fn(usize, usize) -> f64) -> Vector<N> {
    let own = sizes(sum);
    let is_noise = |i, j| size(i, j).is_finite() && own.term(i, j) < ROUNDING * size(i, j);
    sum.map(|part| {
        Series::with_terms(part.order(), |i, j| {
            if is_noise(i, j) { 0.0 } else { part.term(i, j) }
        })
    })
}

/// `None` if it vanishes as far as derivatives are kept, or if its direction has no derivatives.
fn leading<E>(
    order: usize,
    sides: [Side; 2],
    expanded: impl Fn(usize) -> Result<[Full; 3], E>,
) -> Result<Option<[Full; 3]>, E> {
    let plain = expanded(order)?;
    if vector::value(plain) != [0.0; 3] {
        return Ok(Some(plain));
    }
    let sign =
        |(i, j): (usize, usize)| sides[0].sign().powi(i as i32) * sides[1].sign().powi(j as i32);
    for degree in 1..MAX_ORDER - order {
        let Ok(longer) = expanded(order + degree) else {
            break;
        };
        let term = |(i, j): (usize, usize)| vector::term(longer, i, j);
        let present = || powers(order + degree).filter(|&power| term(power) != [0.0; 3]);
        let Some((a, b)) = present().next().filter(|&(a, b)| a + b <= degree) else {
            continue;
        };
        if order == 0 {
            // Along the diagonal, which is inside the surface even at a corner.
            let sum = present().fold([0.0; 3], |sum, power| step(sum, sign(power), term(power)));
            return Ok(Some(sum.map(|part| plain[0].constant(part))));
        }
        let divided =
            |part: Full| Full::with_terms(order, |i, j| part.term(i + a, j + b) * sign((a, b)));
        let is_factor = a + b == degree && present().all(|(i, j)| i >= a && j >= b);
        return Ok(is_factor.then(|| longer.map(divided)));
    }
    Ok(None)
}
