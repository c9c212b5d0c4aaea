//! One direction of a spline on other knots. Every exact edit is one of these, for curves and surfaces alike.

use super::{Knots, SplineError};

/// A new control point: the shares of the old ones, from the `first` on.
pub(super) struct Mix {
    first: usize,
    shares: Vec<f64>,
}

impl Mix {
    /// The mix that is the spline's own point at a parameter.
    pub fn at(knots: &Knots, parameter: f64) -> Result<Self, SplineError> {
        let mut basis = knots.basis_in(knots.span(parameter)?, parameter, 0);
        Ok(Self {
            first: basis.first,
            shares: basis.rows.swap_remove(0),
        })
    }

    /// Each old point with its share. `position` tells where a point of this direction is kept.
    pub fn terms(
        &self,
        position: impl Fn(usize) -> usize + Clone,
    ) -> impl Iterator<Item = (usize, f64)> + Clone {
        let numbered = self.shares.iter().enumerate();
        numbered.map(move |(at, &share)| (position(self.first + at), share))
    }
}

pub(super) struct Refinement {
    pub knots: Knots,
    /// One for each new control point.
    pub mixes: Vec<Mix>,
}

impl Refinement {
    pub fn with_knot(old: &Knots, knot: f64, times: usize) -> Result<Self, SplineError> {
        old.span(knot)?;
        let (start, end) = old.domain().into_inner();
        let mut values = clamped(old, start, end);
        let position = values.partition_point(|&value| value < knot);
        let present = values[position..].partition_point(|&value| value == knot);
        if times > old.degree().saturating_sub(present) {
            let distinct = old.multiplicities().filter(|&(value, _)| value < knot);
            return Err(SplineError::Multiplicity(distinct.count()));
        }
        values.splice(position..position, std::iter::repeat_n(knot, times));
        Self::onto(old, &values)
    }

    pub fn between(old: &Knots, start: f64, end: f64) -> Result<Self, SplineError> {
        old.span(start)?;
        old.span(end)?;
        if start >= end {
            return Err(SplineError::EmptyDomain);
        }
        Self::onto(old, &clamped(old, start, end))
    }

    pub fn split(old: &Knots, parameter: f64) -> Result<[Self; 2], SplineError> {
        let (start, end) = old.domain().into_inner();
        Ok([
            Self::between(old, start, parameter)?,
            Self::between(old, parameter, end)?,
        ])
    }

    /// One for each span.
    pub fn spans(old: &Knots) -> Result<Vec<Self>, SplineError> {
        let ends = old.breaks().windows(2);
        ends.map(|span| Self::between(old, span[0], span[1]))
            .collect()
    }

    /// The same domain, run through backwards.
    pub fn reversed(old: &Knots) -> Result<Self, SplineError> {
        let (start, end) = old.domain().into_inner();
        // Each half is measured from its own end, so that the domain's ends change places exactly.
        let mirrored = |&knot: &f64| {
            if knot - start < end - knot {
                end - (knot - start)
            } else {
                start + (end - knot)
            }
        };
        let mut values = Vec::from_iter(old.values().iter().map(mirrored));
        values.sort_by(f64::total_cmp);
        let only = |first| Mix {
            first,
            shares: vec![1.0],
        };
        Ok(Self {
            knots: Knots::new(old.degree(), &values)?,
            mixes: (0..old.point_count()).rev().map(only).collect(),
        })
    }

    /// One degree higher. A new point is the mean of the blossoms that leave out one of its knots.
    pub fn elevated(old: &Knots) -> Result<Self, SplineError> {
        let (start, end) = old.domain().into_inner();
        let mut values = Vec::new();
        for run in clamped(old, start, end).chunk_by(|a, b| a == b) {
            values.extend(std::iter::repeat_n(run[0], run.len() + 1));
        }
        let degree = old.degree() + 1;
        let knots = Knots::new(degree, &values)?;

        let mut mixes = Vec::new();
        for own in values.windows(degree + 1).take(knots.point_count()) {
            let span = old.span(own[0])?;
            let mut shares = vec![0.0; degree];
            for left_out in 1..=degree {
                let arguments = [&own[1..left_out], &own[left_out + 1..]].concat();
                for (sum, share) in shares.iter_mut().zip(blossom(old, span, &arguments)) {
                    *sum += share / degree as f64;
                }
            }
            let first = old.first_points[span];
            mixes.push(Mix { first, shares });
        }
        Ok(Self { knots, mixes })
    }

    /// The Oslo algorithm. The new knots are clamped, and include the old ones between their ends.
    fn onto(old: &Knots, values: &[f64]) -> Result<Self, SplineError> {
        let knots = Knots::new(old.degree(), values)?;
        let mut mixes = Vec::new();
        for own in values.windows(old.degree() + 1).take(knots.point_count()) {
            let span = old.span(own[0])?;
            mixes.push(Mix {
                first: old.first_points[span],
                shares: blossom(old, span, &own[1..]),
            });
        }
        Ok(Self { knots, mixes })
    }
}

/// The knots between two parameters, with those two as clamped ends.
fn clamped(knots: &Knots, start: f64, end: f64) -> Vec<f64> {
    let values = knots.values();
    let first = values.partition_point(|&knot| knot <= start);
    let last = values.partition_point(|&knot| knot < end);
    let repeated = |knot| vec![knot; knots.degree() + 1];
    [&repeated(start), &values[first..last], &repeated(end)].concat()
}

/// The recurrence of the basis functions, with an argument of its own at each level.
fn blossom(knots: &Knots, span: usize, arguments: &[f64]) -> Vec<f64> {
    let degree = knots.degree();
    let around = knots.around(span);
    let mut shares = vec![1.0];
    for (level, &argument) in (1..).zip(arguments) {
        let mut carried = 0.0;
        for (at, share) in shares.iter_mut().enumerate() {
            let low = around[degree + at - level];
            let high = around[degree + at];
            let rising = (argument - low) / (high - low) * *share;
            *share = carried + (high - argument) / (high - low) * *share;
            carried = rising;
        }
        shares.push(carried);
    }
    shares
}
