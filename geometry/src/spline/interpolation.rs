//! The curve through some points.

use super::taylor::Basis;
use super::vector::{add, distance, is_finite, scale, step, sub};
use super::{Curve, Knots, SplineError, knots};

/// How far the curve may miss a point, for the size of them all and of their coordinates.
const MISS: f64 = 1e-10;
const MISS_BY_ROUNDING: f64 = 1e-14;

impl<const D: usize> Curve<D> {
    /// The smooth curve through some points, of this degree or, for fewer points, of one less than their
    /// number. It meets each at the parameter that is the sum of the distances between the points up to there.
    ///
    /// # Errors
    /// If there are fewer than two points, or one repeats the one before it, or they are so unevenly
    /// spaced that the curve would swing too wide to be computed.
    pub fn interpolate(points: &[[f64; D]], degree: usize) -> Result<Self, SplineError> {
        knots::check_degree(degree)?;
        SplineError::unless_equal("points or more", points.len().max(2), points.len())?;
        let parameters = chord_lengths(points)?;
        let knots = averaged(&parameters, degree.min(points.len() - 1))?;

        let mut equations = Vec::new();
        for &parameter in &parameters {
            equations.push(knots.basis_in(knots.span(parameter)?, parameter, 0));
        }
        // Measured from the first point, the coordinates lose no digits to their distance from the origin.
        let offsets = points.iter().map(|&point| sub(point, points[0])).collect();
        let solved = solve(equations, offsets).ok_or(SplineError::NoInterpolation)?;
        let mut control = Vec::from_iter(solved.into_iter().map(|offset| add(offset, points[0])));
        control[points.len() - 1] = points[points.len() - 1];
        let curve = Self::new(knots, &control, None).map_err(|_| SplineError::NoInterpolation)?;

        let allowed =
            MISS * parameters[points.len() - 1] + MISS_BY_ROUNDING * distance(points[0], [0.0; D]);
        for (&parameter, &point) in parameters.iter().zip(points) {
            if distance(curve.point(parameter)?, point) > allowed {
                return Err(SplineError::NoInterpolation);
            }
        }
        Ok(curve)
    }
}

/// For each control point of a Bézier curve, the shares in it of the curve's points at some rising nodes from 0 to 1.
pub(crate) fn bezier_through<const N: usize>(nodes: [f64; N]) -> Option<Vec<[f64; N]>> {
    let knots = Knots::with_multiplicities(N - 1, &[0.0, 1.0], &[N, N]).ok()?;
    let equations = nodes.map(|node| knots.basis_in(0, node, 0));
    let alone = |node: usize| std::array::from_fn(|at| f64::from(at == node));
    solve(equations.into(), (0..N).map(alone).collect())
}

fn chord_lengths<const D: usize>(points: &[[f64; D]]) -> Result<Vec<f64>, SplineError> {
    let mut lengths = vec![0.0];
    for (before, pair) in points.windows(2).enumerate() {
        let length = lengths[before] + distance(pair[0], pair[1]);
        if !length.is_finite() {
            return Err(SplineError::NotFinite);
        }
        if length == lengths[before] {
            return Err(SplineError::RepeatedPoint(before + 1));
        }
        lengths.push(length);
    }
    Ok(lengths)
}

/// Each inner knot is the mean of `degree` parameters. That puts each parameter under its own basis function.
fn averaged(parameters: &[f64], degree: usize) -> Result<Knots, SplineError> {
    let last = parameters.len() - 1;
    let mut values = vec![0.0; degree + 1];
    for run in parameters[1..last].windows(degree) {
        values.push(run.iter().sum::<f64>() / degree as f64);
    }
    values.extend(std::iter::repeat_n(parameters[last], degree + 1));
    Knots::new(degree, &values)
}

/// Gauss's elimination. The matrix is banded and totally positive, so no rows need to change places.
fn solve<const D: usize>(
    mut equations: Vec<Basis>,
    mut values: Vec<[f64; D]>,
) -> Option<Vec<[f64; D]>> {
    for pivot in 0..equations.len() {
        let (done, below) = equations.split_at_mut(pivot + 1);
        let own = &done[pivot];
        let terms = own.rows[0].get(pivot.checked_sub(own.first)?..)?;
        let diagonal = *terms.first()?;
        for (row, other) in (pivot + 1..).zip(below) {
            let Some(column) = pivot.checked_sub(other.first) else {
                break;
            };
            let factor = other.rows[0].get(column)? / diagonal;
            for (term, own_term) in other.rows[0][column..].iter_mut().zip(terms) {
                *term -= factor * own_term;
            }
            values[row] = step(values[row], -factor, values[pivot]);
        }
    }
    for (pivot, equation) in equations.iter().enumerate().rev() {
        let terms = &equation.rows[0][pivot - equation.first..];
        let mut rest = values[pivot];
        for (&term, &known) in terms.iter().zip(&values[pivot..]).skip(1) {
            rest = step(rest, -term, known);
        }
        values[pivot] = scale(rest, terms[0].recip());
    }
    values
        .iter()
        .all(|&value| is_finite(value))
        .then_some(values)
}
