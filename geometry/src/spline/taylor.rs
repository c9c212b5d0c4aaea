//! Derivatives of any order. One that only rounding keeps from zero is zero, so that nobody takes it for a direction.

use super::SplineError;
use super::control::Control;
use super::homogeneous::Weighted;
use super::vector::{add, is_finite, length, scale, step, sub};
use crate::series::{Full, factorial};

/// The share of its terms' sizes that a sum may be off by.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A control point is itself rounded. This share of its size counts among the terms'.
const STORED: f64 = 0.25;
/// Beyond this order, the factorials in a rational spline's derivatives overflow.
const MAX_RATIONAL_ORDER: usize = 170;

/// The basis functions of one direction that are not zero at a parameter.
pub(super) struct Basis {
    /// The control point of the first.
    pub first: usize,
    /// Their values, and then their derivatives of each order that is wanted.
    pub rows: Vec<Vec<f64>>,
}

impl Basis {
    /// For the second direction of a curve.
    pub fn constant() -> Self {
        Self {
            first: 0,
            rows: vec![vec![1.0]],
        }
    }

    /// A function's derivative, and the size of the terms that it was the sum of.
    fn term(&self, order: usize, function: usize) -> (f64, f64) {
        let row = &self.rows[order];
        let value = row[function];
        if order == 0 || value == 0.0 {
            return (value, value);
        }
        (value, row.iter().fold(0.0, |most, it| it.abs().max(most)))
    }
}

/// One derivative of the weighted point and of the weight, each with the size of its terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    point: [f64; 3],
    point_terms: f64,
    weight: f64,
    weight_terms: f64,
}

/// Whether derivatives of this order need working out; if not, they are zero.
pub(super) fn is_needed(
    control: &Control,
    degree: usize,
    order: usize,
) -> Result<bool, SplineError> {
    if order <= degree {
        Ok(true)
    } else if !control.is_rational() {
        Ok(false)
    } else if order <= MAX_RATIONAL_ORDER {
        Ok(true)
    } else {
        Err(SplineError::NotFinite)
    }
}

/// The derivative `[i][j]`, for each row `i` of the first basis and `j` of the second with `i + j <= order`.
/// `weighted` has `columns` points in each row.
pub(super) fn derivatives(
    control: &Control,
    weighted: &[Weighted],
    columns: usize,
    [u, v]: [&Basis; 2],
    order: usize,
) -> Result<Vec<Vec<[f64; 3]>>, SplineError> {
    let index = |(row, column): (usize, usize)| (u.first + row) * columns + v.first + column;
    let places = || {
        (0..u.rows[0].len()).flat_map(|row| (0..v.rows[0].len()).map(move |column| (row, column)))
    };
    let pull =
        |place: (usize, usize)| u.rows[0][place.0] * v.rows[0][place.1] * weighted[index(place)][3];
    // Measured from the point that pulls hardest, points that coincide with it cancel exactly.
    let heaviest = places().max_by(|&a, &b| pull(a).total_cmp(&pull(b)));
    let anchor = control.points[index(heaviest.unwrap_or_default())];

    let mut sums: Vec<Vec<Sum>> = (0..u.rows.len())
        .map(|i| vec![Sum::default(); v.rows.len().min(order + 1 - i)])
        .collect();
    for place in places() {
        let weight = weighted[index(place)][3];
        let offset = sub(control.points[index(place)], anchor);
        let size = if offset == [0.0; 3] {
            0.0
        } else {
            length(offset) + STORED * length(anchor)
        };
        for (i, row) in sums.iter_mut().enumerate() {
            let (in_u, terms_in_u) = u.term(i, place.0);
            for (j, sum) in row.iter_mut().enumerate() {
                let (in_v, terms_in_v) = v.term(j, place.1);
                sum.point = step(sum.point, in_u * in_v * weight, offset);
                sum.point_terms += terms_in_u * terms_in_v * weight * size;
                sum.weight += in_u * in_v * weight;
                sum.weight_terms += terms_in_u * terms_in_v * weight;
            }
        }
    }

    let mut all = projected(&sums)?;
    all[0][0] = add(all[0][0], anchor);
    Ok(all)
}

/// The series that has these derivatives. Those that are missing are zero.
pub(super) fn series(derivatives: &[Vec<[f64; 3]>], order: usize) -> [Full; 3] {
    std::array::from_fn(|axis| {
        Full::with_terms(order, |i, j| {
            let derivative = derivatives[i].get(j).map_or(0.0, |it| it[axis]);
            derivative / (factorial(i) * factorial(j))
        })
    })
}

/// Divides by the weight, by Leibniz's rule.
fn projected(sums: &[Vec<Sum>]) -> Result<Vec<Vec<[f64; 3]>>, SplineError> {
    let per_weight = sums[0][0].weight.recip();
    let mut all = Vec::from_iter(sums.iter().map(|row| vec![[0.0; 3]; row.len()]));
    let mut all_terms = Vec::from_iter(sums.iter().map(|row| vec![0.0; row.len()]));
    for (i, row) in sums.iter().enumerate() {
        for (j, sum) in row.iter().enumerate() {
            let mut value = sum.point;
            let mut terms = sum.point_terms;
            for (k, ways_in_u) in binomials(i).enumerate() {
                for (l, ways_in_v) in binomials(j).enumerate().skip(usize::from(k == 0)) {
                    let ways = ways_in_u * ways_in_v;
                    value = step(value, -ways * sums[k][l].weight, all[i - k][j - l]);
                    terms += ways * sums[k][l].weight_terms * length(all[i - k][j - l]);
                    terms += ways * sums[k][l].weight.abs() * all_terms[i - k][j - l];
                }
            }
            let is_noise = i + j > 0 && terms.is_finite() && length(value) <= ROUNDING * terms;
            all[i][j] = scale(value, if is_noise { 0.0 } else { per_weight });
            all_terms[i][j] = terms * per_weight;
            if !is_finite(all[i][j]) {
                return Err(SplineError::NotFinite);
            }
        }
    }
    Ok(all)
}

/// A row of Pascal's triangle.
pub(crate) fn binomials(count: usize) -> impl Iterator<Item = f64> {
    (0..=count).scan(1.0, move |next, chosen| {
        let ways = *next;
        *next = ways * (count - chosen) as f64 / (chosen + 1) as f64;
        Some(ways)
    })
}
