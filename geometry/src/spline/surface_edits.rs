//! Exact edits of a surface. Each gives a new one.

use super::control::Control;
use super::refinement::{Mix, Refinement};
use super::{Curve, Direction, SplineError, Surface, knots};

impl Surface {
    /// The same surface with a knot added that many times. Its knots in that direction are clamped.
    ///
    /// # Errors
    /// If the knot is outside the domain, or would be there more often than the degree.
    pub fn insert_knot(
        &self,
        direction: Direction,
        knot: f64,
        times: usize,
    ) -> Result<Self, SplineError> {
        let knots = &self.knots()[direction.index()];
        self.refined(direction, &Refinement::with_knot(knots, knot, times)?)
    }

    /// The parts before and after a parameter. Both keep their parameters.
    ///
    /// # Errors
    /// If the parameter is outside the domain, or at one of its ends.
    pub fn split(&self, direction: Direction, parameter: f64) -> Result<(Self, Self), SplineError> {
        let [before, after] = Refinement::split(&self.knots()[direction.index()], parameter)?;
        Ok((
            self.refined(direction, &before)?,
            self.refined(direction, &after)?,
        ))
    }

    /// The surface with one direction backwards, on the same domain. Its normal points the other way.
    ///
    /// # Errors
    /// If knots are so close that they fall together at the other end.
    pub fn reversed(&self, direction: Direction) -> Result<Self, SplineError> {
        self.refined(
            direction,
            &Refinement::reversed(&self.knots()[direction.index()])?,
        )
    }

    /// The surface with each control point mapped. That maps each of its points if `map` is affine: a move,
    /// a turn, a scale or a mirror.
    ///
    /// # Errors
    /// If a mapped point is not finite.
    pub fn transformed(&self, map: impl Fn([f64; 3]) -> [f64; 3]) -> Result<Self, SplineError> {
        let [u, v] = self.knots().clone();
        let points = Vec::from_iter(self.control_points().map(map));
        Self::new(u, v, &points, Some(self.weights()))
    }

    /// The same surface, of at least this degree in one direction.
    ///
    /// # Errors
    /// If the degree is not from 1 to 255.
    pub fn elevate_degree(&self, direction: Direction, degree: usize) -> Result<Self, SplineError> {
        knots::check_degree(degree)?;
        let mut surface = self.clone();
        for _ in self.knots()[direction.index()].degree()..degree {
            let higher = Refinement::elevated(&surface.knots()[direction.index()])?;
            surface = surface.refined(direction, &higher)?;
        }
        Ok(surface)
    }

    /// A Bézier surface for each pair of spans, one row of v after another as u grows. Each keeps its parameters.
    ///
    /// # Errors
    /// If a weight is too near the least that an `f64` can hold.
    pub fn bezier_patches(&self) -> Result<Vec<Self>, SplineError> {
        let in_v = Refinement::spans(&self.knots()[1])?;
        let mut patches = Vec::new();
        for in_u in Refinement::spans(&self.knots()[0])? {
            let strip = self.refined(Direction::U, &in_u)?;
            for span in &in_v {
                patches.push(strip.refined(Direction::V, span)?);
            }
        }
        Ok(patches)
    }

    /// The curve on which the `fixed` direction has this parameter. It has the other direction's knots.
    ///
    /// # Errors
    /// If the parameter is outside the domain.
    pub fn iso_curve(&self, fixed: Direction, parameter: f64) -> Result<Curve<3>, SplineError> {
        let mix = Mix::at(&self.knots()[fixed.index()], parameter)?;
        Curve::from_control(&self.knots()[1 - fixed.index()], &self.mixed(fixed, &[mix]))
    }

    fn refined(&self, direction: Direction, refinement: &Refinement) -> Result<Self, SplineError> {
        let Control {
            points, weights, ..
        } = self.mixed(direction, &refinement.mixes);
        let [u, v] = self.knots();
        let [u, v] = match direction {
            Direction::U => [&refinement.knots, v],
            Direction::V => [u, &refinement.knots],
        };
        Self::new(u.clone(), v.clone(), &points, Some(&weights))
    }

    /// The net, with the mixes in place of the points of one direction.
    fn mixed(&self, direction: Direction, mixes: &[Mix]) -> Control {
        let [rows, columns] = self.knots().each_ref().map(|knots| knots.point_count());
        let mut net = Control::default();
        match direction {
            Direction::U => {
                for mix in mixes {
                    for column in 0..columns {
                        net.push_mix(&self.control, mix.terms(|row| row * columns + column));
                    }
                }
            }
            Direction::V => {
                for row in 0..rows {
                    for mix in mixes {
                        net.push_mix(&self.control, mix.terms(|column| row * columns + column));
                    }
                }
            }
        }
        net
    }
}
