//! The nearest point of a curve.

use std::f64::consts::TAU;

use super::Tree;
use super::descent::Descent;
use super::search::{Found, Goal};
use crate::curve::Shape;
use crate::pieces::Cutter;
use crate::side::Side;
use crate::spline::vector::{dot, sub};
use crate::{Budget, Curve, GeometryError, ParameterRange, Point};

impl Curve {
    /// The curve's point that is nearest to another, and its parameter. In two dimensions, give z = 0.
    /// Of several that are equally near, it is any one.
    ///
    /// # Errors
    /// If a coordinate is not finite, the curve cannot be evaluated somewhere, or it has millions of parts.
    pub fn nearest_point(&self, target: [f64; 3]) -> Result<(f64, Point), GeometryError> {
        let parameter = self.parameter_of(target, &mut Budget::for_one_curve())?;
        Ok((parameter, self.point_at(parameter)?))
    }

    /// The parameter of [`Self::nearest_point`], within a budget.
    #[doc(hidden)]
    pub fn parameter_of(
        &self,
        target: [f64; 3],
        budget: &mut Budget,
    ) -> Result<f64, GeometryError> {
        self.0.subject.finite(target)?;
        match self.0.shape {
            Shape::Line { origin, step } => Ok(dot(sub(target, origin), step) / dot(step, step)),
            Shape::Ellipse {
                frame,
                radii: [a, b],
                unit,
            } if a == b => {
                let [x, y, _] = frame.to_local(target);
                Ok((y / b).atan2(x / a).rem_euclid(TAU) / unit)
            }
            _ => Ok(self.search(target, &mut Cutter::new(budget))?.parameters[0]),
        }
    }

    fn search(&self, target: [f64; 3], cutter: &mut Cutter<'_>) -> Result<Found, GeometryError> {
        let no_second = ParameterRange::between(0.0, 0.0);
        let goal = Goal {
            subject: &self.0.subject,
            target,
            ranges: [self.range(), no_second],
            point: &|[t, _]| self.xyz(t),
            face: None,
        };
        let found = if self.range().is_bounded() {
            // The start wins a tie, as it has with the end of a closed curve.
            let start = goal.at([self.range().start, 0.0])?;
            goal.search(self.tree(cutter)?, start, cutter)?
        } else {
            cutter.skips_off_surface = true;
            goal.search_endless(
                Found::NOTHING,
                cutter,
                |zone, cutter| Ok([zone.of_curve(self, cutter)?, no_second]),
                |[window, _], cutter| cutter.curve(self, window),
            )?
        };
        let descent = Descent {
            goal: &goal,
            expanded: &|[t, _]| self.expanded(t, Side::After, 2),
        };
        Ok(descent.finish(found))
    }

    /// Made once, however many trims share the curve.
    fn tree(&self, cutter: &mut Cutter<'_>) -> Result<&Tree, GeometryError> {
        let tree = self
            .0
            .tree
            .get_or_init(|| cutter.curve(self, self.range()).map(Tree::new));
        tree.as_ref().map_err(GeometryError::clone)
    }
}
