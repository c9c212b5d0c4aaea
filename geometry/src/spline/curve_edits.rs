//! Exact edits of a curve. Each gives a new one.

use super::control::Control;
use super::refinement::Refinement;
use super::vector::resize;
use super::{Curve, Knots, SplineError, knots};

impl<const D: usize> Curve<D> {
    /// The same curve with a knot added that many times. Its knots are clamped.
    ///
    /// # Errors
    /// If the knot is outside the domain, or would be there more often than the degree.
    pub fn insert_knot(&self, knot: f64, times: usize) -> Result<Self, SplineError> {
        self.refined(&Refinement::with_knot(self.knots(), knot, times)?)
    }

    /// The parts before and after a parameter. Both keep their parameters.
    ///
    /// # Errors
    /// If the parameter is outside the domain, or at one of its ends.
    pub fn split(&self, parameter: f64) -> Result<(Self, Self), SplineError> {
        let [before, after] = Refinement::split(self.knots(), parameter)?;
        Ok((self.refined(&before)?, self.refined(&after)?))
    }

    /// The curve backwards, on the same domain: its point at `t` is this one's at `start + end - t`.
    ///
    /// # Errors
    /// If knots are so close that they fall together at the other end.
    pub fn reversed(&self) -> Result<Self, SplineError> {
        self.refined(&Refinement::reversed(self.knots())?)
    }

    /// The curve with each control point mapped. That maps each of its points if `map` is affine: a move,
    /// a turn, a scale, a mirror, or a change of dimension such as `|[x, y, _]| [x, y]`.
    ///
    /// # Errors
    /// If a mapped point is not finite.
    pub fn transformed<const E: usize>(
        &self,
        map: impl Fn([f64; D]) -> [f64; E],
    ) -> Result<Curve<E>, SplineError> {
        let points = Vec::from_iter(self.control_points().map(map));
        Curve::new(self.knots().clone(), &points, Some(self.weights()))
    }

    /// The same curve, of at least this degree.
    ///
    /// # Errors
    /// If the degree is not from 1 to 255.
    pub fn elevate_degree(&self, degree: usize) -> Result<Self, SplineError> {
        knots::check_degree(degree)?;
        let mut curve = self.clone();
        while curve.knots().degree() < degree {
            curve = curve.refined(&Refinement::elevated(curve.knots())?)?;
        }
        Ok(curve)
    }

    /// A Bézier curve for each span. Each keeps its parameters.
    ///
    /// # Errors
    /// If a weight is too near the least that an `f64` can hold.
    pub fn bezier_segments(&self) -> Result<Vec<Self>, SplineError> {
        let spans = Refinement::spans(self.knots())?;
        spans.iter().map(|span| self.refined(span)).collect()
    }

    fn refined(&self, refinement: &Refinement) -> Result<Self, SplineError> {
        let mut control = Control::default();
        for mix in &refinement.mixes {
            control.push_mix(&self.control, mix.terms(|at| at));
        }
        Self::from_control(&refinement.knots, &control)
    }

    pub(super) fn from_control(knots: &Knots, control: &Control) -> Result<Self, SplineError> {
        let points = Vec::from_iter(control.points.iter().map(|point| resize(point)));
        Self::new(knots.clone(), &points, Some(&control.weights))
    }
}
