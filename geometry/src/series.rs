//! Numbers that carry their derivatives: Taylor series in two variables, cut off after some order.
//!
//! Each shape has one formula, written with these. A [`Plain`] number makes it give a point, and a
//! longer series makes it give exact derivatives too.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

/// The highest order of derivative. Each offset needs one more from its basis.
pub(crate) const MAX_ORDER: usize = 6;

/// A number alone. The compiler reduces its arithmetic to that of an `f64`.
pub(crate) type Plain = Series<1>;
/// A number with its first derivatives.
pub(crate) type Linear = Series<3>;
/// A number with derivatives up to any order that is allowed.
pub(crate) type Full = Series<{ position(0, MAX_ORDER) + 1 }>;

pub(crate) type Vector<const N: usize> = [Series<N>; 3];

/// Where the coefficient of uⁱ·vʲ is kept.
const fn position(i: usize, j: usize) -> usize {
    (i + j) * (i + j + 1) / 2 + j
}

/// The powers (i, j) of all terms up to an order.
#[inline(always)]
pub(crate) fn powers(order: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..order + 1).flat_map(|degree| (0..degree + 1).map(move |j| (degree - j, j)))
}

pub(crate) fn factorial(count: usize) -> f64 {
    (1..=count).product::<usize>() as f64
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Series<const N: usize> {
    terms: [f64; N],
    /// Only a [`Full`] series may have a lower order than it has room for.
    order: usize,
}

impl From<f64> for Plain {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self {
            terms: [value],
            order: 0,
        }
    }
}

impl<const N: usize> Series<N> {
    /// The series with these coefficients of uⁱ·vʲ.
    #[inline(always)]
    pub fn with_terms(order: usize, term: impl Fn(usize, usize) -> f64) -> Self {
        let mut series = Self {
            terms: [0.0; N],
            order,
        };
        for (i, j) in powers(series.order()) {
            series.terms[position(i, j)] = term(i, j);
        }
        series
    }

    /// The variable u (0) or v (1) at a value.
    #[inline(always)]
    pub fn variable(which: usize, value: f64, order: usize) -> Self {
        let mut terms = [0.0; N];
        terms[0] = value;
        if let Some(slope) = terms.get_mut(1 + which) {
            *slope = 1.0;
        }
        Self { terms, order }
    }

    /// A constant to compute with beside this number.
    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        let mut terms = [0.0; N];
        terms[0] = value;
        Self { terms, ..self }
    }

    /// The same derivatives with another value.
    #[inline(always)]
    pub fn with_value(mut self, value: f64) -> Self {
        self.terms[0] = value;
        self
    }

    #[inline(always)]
    pub fn order(self) -> usize {
        match N {
            1 => 0,
            3 => 1,
            _ => self.order,
        }
    }

    #[inline(always)]
    pub fn value(self) -> f64 {
        self.terms[0]
    }

    /// The coefficient of uⁱ·vʲ.
    #[inline(always)]
    pub fn term(self, i: usize, j: usize) -> f64 {
        self.terms[position(i, j)]
    }

    /// The derivative `i` times by u and `j` times by v.
    #[inline(always)]
    pub fn partial(self, i: usize, j: usize) -> f64 {
        self.terms[position(i, j)] * factorial(i) * factorial(j)
    }

    /// A function of this number, given the function's Taylor coefficients at its value.
    #[inline(always)]
    pub fn apply(self, coefficient: impl Fn(usize) -> f64) -> Self {
        let change = self.with_value(0.0);
        let mut sum = self.constant(coefficient(self.order()));
        for power in (0..self.order()).rev() {
            sum = sum * change + coefficient(power);
        }
        sum
    }

    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = self.value().sin_cos();
        let cycle = [sin, cos, -sin, -cos];
        let from = |first: usize| self.apply(|power| cycle[(first + power) % 4] / factorial(power));
        (from(0), from(1))
    }

    pub fn sinh_cosh(self) -> (Self, Self) {
        let cycle = [self.value().sinh(), self.value().cosh()];
        let from = |first: usize| self.apply(|power| cycle[(first + power) % 2] / factorial(power));
        (from(0), from(1))
    }

    pub fn powf(self, exponent: f64) -> Self {
        let raised = self.value().powf(exponent);
        self.apply(|power| {
            (0..power).fold(raised, |term, at| {
                term * (exponent - at as f64) / ((at + 1) as f64 * self.value())
            })
        })
    }

    /// Σ cᵢ·selfⁱ.
    #[inline(always)]
    pub fn polynomial(self, coefficients: &[f64]) -> Self {
        let highest_first = coefficients.iter().rev();
        highest_first.fold(self.constant(0.0), |sum, &term| sum * self + term)
    }
}

impl Full {
    /// The derivative by u (0) or v (1), which is of one order less.
    pub fn derivative(self, by: usize) -> Self {
        Self::with_terms(self.order - 1, |i, j| match by {
            0 => self.terms[position(i + 1, j)] * (i + 1) as f64,
            _ => self.terms[position(i, j + 1)] * (j + 1) as f64,
        })
    }

    /// The series of u alone that has this derivative and that value.
    pub fn integral(self, value: f64) -> Self {
        Self::with_terms(MAX_ORDER.min(self.order + 1), |i, j| match (i, j) {
            (0, 0) => value,
            (_, 0) => self.terms[position(i - 1, 0)] / i as f64,
            _ => 0.0,
        })
    }

    /// The chain rule. This has to be the series about the values of `u` and `v`.
    pub fn at<const N: usize>(self, u: Series<N>, v: Series<N>) -> Series<N> {
        let order = u.order();
        let mut sum = u.constant(0.0);
        for j in (0..=order).rev() {
            let in_u = u.apply(|i| {
                let is_kept = i + j <= order;
                if is_kept {
                    self.terms[position(i, j)]
                } else {
                    0.0
                }
            });
            sum = sum * v.with_value(0.0) + in_u;
        }
        sum
    }

    /// The u at which a series of u alone equals `target`. It has to be the series about that u, `root`.
    pub fn inverse<const N: usize>(self, root: f64, target: Series<N>) -> Series<N> {
        // Each round gets one more order right.
        let mut u = target.constant(root);
        for _ in 0..target.order() {
            let excess = (self.along(u) - target).with_value(0.0);
            u = u - excess * self.partial(1, 0).recip();
        }
        u
    }

    /// [`Self::at`] for a series of u alone.
    pub fn along<const N: usize>(self, u: Series<N>) -> Series<N> {
        u.apply(|i| self.terms[position(i, 0)])
    }
}

impl<const N: usize> Add for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            terms: from_fn(|at| self.terms[at] + other.terms[at]),
            order: self.order.min(other.order),
        }
    }
}

impl<const N: usize> Add<f64> for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: f64) -> Self {
        self.with_value(self.value() + other)
    }
}

impl<const N: usize> Neg for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const N: usize> Sub for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            terms: from_fn(|at| self.terms[at] - other.terms[at]),
            order: self.order.min(other.order),
        }
    }
}

impl<const N: usize> Sub<f64> for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: f64) -> Self {
        self.with_value(self.value() - other)
    }
}

impl<const N: usize> Mul<f64> for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self {
            terms: from_fn(|at| self.terms[at] * factor),
            ..self
        }
    }
}

impl<const N: usize> Mul for Series<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut product = other * self.value();
        product.order = self.order.min(other.order);
        let order = product.order();
        for degree in 1..order + 1 {
            for j in 0..degree + 1 {
                let factor = self.terms[position(degree - j, j)];
                // A curve has no terms in v, so most factors are zero.
                if factor == 0.0 {
                    continue;
                }
                for (k, l) in powers(order - degree) {
                    product.terms[position(degree - j + k, j + l)] +=
                        factor * other.terms[position(k, l)];
                }
            }
        }
        product
    }
}

/// Vectors of series, as [`crate::spline::vector`] has them of numbers.
pub(crate) mod vector {
    use std::array::from_fn;

    use super::{Series, Vector};

    #[inline(always)]
    pub fn value<const N: usize>(a: Vector<N>) -> [f64; 3] {
        [a[0].value(), a[1].value(), a[2].value()]
    }

    pub fn term<const N: usize>(a: Vector<N>, i: usize, j: usize) -> [f64; 3] {
        a.map(|part| part.term(i, j))
    }

    pub fn partial<const N: usize>(a: Vector<N>, i: usize, j: usize) -> [f64; 3] {
        a.map(|part| part.partial(i, j))
    }

    /// `a + factor * b`.
    pub fn step<const N: usize>(a: Vector<N>, factor: Series<N>, b: Vector<N>) -> Vector<N> {
        from_fn(|i| a[i] + factor * b[i])
    }

    pub fn dot<const N: usize>(a: Vector<N>, b: Vector<N>) -> Series<N> {
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    pub fn cross<const N: usize>(a: Vector<N>, b: Vector<N>) -> Vector<N> {
        from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
    }

    /// `None` for a vector with no direction.
    pub fn unit<const N: usize>(a: Vector<N>) -> Option<Vector<N>> {
        // Scaling first keeps the square from overflowing or vanishing.
        let largest = value(a).iter().fold(0.0, |most, part| part.abs().max(most));
        let a = a.map(|part| part * f64::recip(largest));
        let square = dot(a, a);
        let factor = square.powf(-0.5);
        square
            .value()
            .is_normal()
            .then(|| a.map(|part| part * factor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_near(found: f64, expected: f64) {
        assert!((found - expected).abs() < 1e-11, "{found} for {expected}");
    }

    #[test]
    fn products_and_functions_have_their_derivatives() {
        let u = Full::variable(0, 0.7, MAX_ORDER);
        let v = Full::variable(1, 2.0, MAX_ORDER);
        // sin(2u) · v³
        let product = (u * 2.0).sin_cos().0 * v.powf(3.0);
        assert_near(product.partial(3, 2), -8.0 * 1.4_f64.cos() * 12.0);
        assert_near(product.partial(0, 4), 0.0);
        assert_near(
            product.derivative(1).partial(1, 0),
            2.0 * 1.4_f64.cos() * 12.0,
        );
        assert_near(u.sinh_cosh().1.integral(5.0).partial(4, 0), 0.7_f64.sinh());
    }

    #[test]
    fn the_chain_rule_gives_what_the_formula_does() {
        let formula = |u: Full, v: Full| u.sin_cos().1 * v * v + u;
        let t = Full::variable(0, 0.5, 4);
        let [u, v] = [t * t, t.powf(-1.0)];
        let about = formula(
            Full::variable(0, u.value(), 4),
            Full::variable(1, v.value(), 4),
        );
        for order in 0..=4 {
            assert_near(
                about.at(u, v).partial(order, 0),
                formula(u, v).partial(order, 0),
            );
        }
    }
}
