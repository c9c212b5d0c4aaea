//! A B-spline or rational surface.

use super::control::Control;
use super::homogeneous::{Weighted, blend, project, quotient, weigh};
use super::vector::{cross, length, step, unit};
use super::{CLEAR, Knots, Mesh, Net, SplineError, taylor};
use crate::series::{Full, vector};
use crate::side::Side;
use crate::{ParameterRange, limits};

/// A B-spline or rational surface, prepared for many evaluations.
#[derive(Debug, Clone, PartialEq)]
pub struct Surface {
    knots: [Knots; 2],
    pub(super) control: Control,
    points: Vec<Weighted>,
}

/// One of a surface's two parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The first.
    U,
    /// The second.
    V,
}

impl Direction {
    #[doc(hidden)]
    pub const BOTH: [Self; 2] = [Self::U, Self::V];

    #[doc(hidden)]
    pub fn index(self) -> usize {
        self as usize
    }
}

/// A point of a surface and the partial derivatives there.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SurfaceDerivatives {
    /// The point.
    pub point: [f64; 3],
    /// By u.
    pub u: [f64; 3],
    /// By v.
    pub v: [f64; 3],
    /// Twice by u.
    pub uu: [f64; 3],
    /// By u and v.
    pub uv: [f64; 3],
    /// Twice by v.
    pub vv: [f64; 3],
}

impl Surface {
    /// A surface from its net, one row of v after another as u grows, and its weights in the same order.
    ///
    /// # Errors
    /// If the counts do not agree, a weight is not positive, or a coordinate is not finite.
    pub fn new(
        u: Knots,
        v: Knots,
        points: &[[f64; 3]],
        weights: Option<&[f64]>,
    ) -> Result<Self, SplineError> {
        let expected = u.point_count().saturating_mul(v.point_count());
        SplineError::unless_equal(
            "control points for these knots and degrees",
            expected,
            points.len(),
        )?;
        Ok(Self {
            knots: [u, v],
            points: weigh(points, weights)?,
            control: Control::new(points, weights),
        })
    }

    /// A part of a pair of spans, given for each direction by the span and the part's ends.
    pub(crate) fn net(&self, parts: [(usize, [f64; 2]); 2]) -> Net {
        let parts = [0, 1].map(|way| (&self.knots[way], parts[way].0, parts[way].1));
        Net::of_span(&self.control, &self.points, &parts)
    }

    /// The degree, the knots and the domain in u and in v.
    pub fn knots(&self) -> &[Knots; 2] {
        &self.knots
    }

    /// The net, in the order of [`Self::new`].
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = [f64; 3]> {
        self.control.points.iter().copied()
    }

    /// The weight of each control point; all 1 if none were given.
    pub fn weights(&self) -> &[f64] {
        &self.control.weights
    }

    /// Whether the weights differ.
    pub fn is_rational(&self) -> bool {
        self.control.is_rational()
    }

    /// The derivative of order `[i][j]` in u and v, before projection, for `i + j < ORDERS`.
    fn weighted<const ORDERS: usize>(
        &self,
        u: f64,
        v: f64,
    ) -> Result<[[Weighted; ORDERS]; ORDERS], SplineError> {
        let columns = self.knots[1].point_count();
        self.knots[0].with_basis(u, |first_row, in_u: [&[f64]; ORDERS]| {
            self.knots[1].with_basis(v, |first_column, in_v: [&[f64]; ORDERS]| {
                let mut sums = [[[0.0; 4]; ORDERS]; ORDERS];
                let rows = self.points.chunks(columns).skip(first_row);
                for (row, points) in rows.take(in_u[0].len()).enumerate() {
                    for (j, shares) in in_v.iter().enumerate() {
                        let along = blend(shares, &points[first_column..]);
                        for i in 0..ORDERS - j {
                            sums[i][j] = step(sums[i][j], in_u[i][row], along);
                        }
                    }
                }
                sums
            })
        })?
    }

    /// The point at (u, v).
    ///
    /// # Errors
    /// If a parameter is outside its domain.
    pub fn point(&self, u: f64, v: f64) -> Result<[f64; 3], SplineError> {
        self.weighted(u, v).map(|[[point]]| project(point))
    }

    /// The point at each `[u, v]`, into `out`.
    ///
    /// # Errors
    /// If a parameter is outside its domain, or the slices differ in length.
    pub fn points(&self, parameters: &[[f64; 2]], out: &mut [[f64; 3]]) -> Result<(), SplineError> {
        SplineError::unless_equal(
            "places for points, one for each pair",
            parameters.len(),
            out.len(),
        )?;
        for (&[u, v], out) in parameters.iter().zip(out) {
            *out = self.point(u, v)?;
        }
        Ok(())
    }

    /// The point with its derivatives up to an order.
    pub(crate) fn expanded(
        &self,
        at: [f64; 2],
        sides: [Side; 2],
        order: usize,
    ) -> Result<[Full; 3], SplineError> {
        let [(in_u, u), (in_v, v)] =
            [0, 1].map(|way| self.knots[way].span_from(at[way], sides[way]));
        let derivatives = self.derivatives_in([in_u, in_v], [u, v], [order; 2], order)?;
        Ok(taylor::series(&derivatives, order))
    }

    /// The point and its partial derivatives up to the second.
    ///
    /// # Errors
    /// If a parameter is outside its domain, or a derivative overflows.
    pub fn derivatives(&self, u: f64, v: f64) -> Result<SurfaceDerivatives, SplineError> {
        let [[value, by_v, by_vv], [by_u, by_uv, _], [by_uu, ..]] = self.weighted(u, v)?;
        let point = project(value);
        let weight = value[3];
        let u = quotient(by_u, weight, &[(by_u[3], point)])?;
        let v = quotient(by_v, weight, &[(by_v[3], point)])?;
        Ok(SurfaceDerivatives {
            uu: quotient(by_uu, weight, &[(2.0 * by_u[3], u), (by_uu[3], point)])?,
            uv: quotient(
                by_uv,
                weight,
                &[(by_u[3], v), (by_v[3], u), (by_uv[3], point)],
            )?,
            vv: quotient(by_vv, weight, &[(2.0 * by_v[3], v), (by_vv[3], point)])?,
            point,
            u,
            v,
        })
    }

    /// The partial derivative of any order in u and in v. At a knot it is that of the span after it.
    ///
    /// # Errors
    /// If a parameter is outside its domain, or the derivative overflows.
    pub fn derivative(&self, u: f64, v: f64, orders: [usize; 2]) -> Result<[f64; 3], SplineError> {
        let spans = [self.knots[0].span(u)?, self.knots[1].span(v)?];
        for (knots, order) in self.knots.iter().zip(orders) {
            if !taylor::is_needed(&self.control, knots.degree(), order)? {
                return Ok([0.0; 3]);
            }
        }
        let [i, j] = orders;
        Ok(self.derivatives_in(spans, [u, v], orders, i + j)?[i][j])
    }

    /// Those up to `orders` in each direction, and up to `order` in both together.
    fn derivatives_in(
        &self,
        spans: [usize; 2],
        at: [f64; 2],
        orders: [usize; 2],
        order: usize,
    ) -> Result<Vec<Vec<[f64; 3]>>, SplineError> {
        let bases = [0, 1].map(|way| self.knots[way].basis_in(spans[way], at[way], orders[way]));
        let columns = self.knots[1].point_count();
        taylor::derivatives(
            &self.control,
            &self.points,
            columns,
            bases.each_ref(),
            order,
        )
    }

    /// The unit normal, along the derivative by u crossed with that by v. At a pole, where an edge
    /// has shrunk to a point, it is the limit from inside.
    ///
    /// # Errors
    /// If a parameter is outside its domain, or the surface has no normal there.
    pub fn normal(&self, u: f64, v: f64) -> Result<[f64; 3], SplineError> {
        let [[value, by_v], [by_u, _]] = self.weighted(u, v)?;
        let point = project(value);
        let along_u = quotient(by_u, value[3], &[(by_u[3], point)])?;
        let along_v = quotient(by_v, value[3], &[(by_v[3], point)])?;
        let pace_in_u = self.knots[0].width_at(u)?.recip() + (by_u[3] / value[3]).abs();
        let pace_in_v = self.knots[1].width_at(v)?.recip() + (by_v[3] / value[3]).abs();
        let terms = pace_in_u * length(along_v) + pace_in_v * length(along_u);
        let normal = cross(along_u, along_v);
        if length(normal) > CLEAR * terms * (length(point) + self.control.size) {
            return unit(normal).ok_or(SplineError::Singular);
        }

        let at = [u, v];
        let sides =
            [0, 1].map(|way| Side::After.inside(ParameterRange::from(&self.knots[way]), at[way]));
        let normal = limits::normal(0, sides, |order| self.expanded(at, sides, order))?;
        normal
            .map(vector::value)
            .and_then(unit)
            .ok_or(SplineError::Singular)
    }

    /// A grid of triangles, with that many equal steps over each domain.
    ///
    /// # Errors
    /// If a number of steps is 0, or the grid has more than four million points.
    pub fn mesh(&self, u_steps: usize, v_steps: usize) -> Result<Mesh, SplineError> {
        Mesh::over(
            self.knots.each_ref().map(Knots::domain),
            [u_steps, v_steps],
            |error| error,
            |u, v| self.point(u, v),
        )
    }
}
