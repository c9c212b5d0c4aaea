//! Any bounded curve or surface as one spline.

use crate::pieces::{Cutter, Grid};
use crate::{Budget, Curve, GeometryError, Surface, spline};

impl Curve {
    /// The curve as one NURBS, on the same range. In two dimensions its z is 0.
    ///
    /// It is exact for lines, conics, polylines and splines, and for their trims, replicas and composites. Any other
    /// curve is fitted, to within `tolerance`. At its knots it has the curve's own parameters. In between it has them
    /// too, unless they are an angle or a length along a bend.
    ///
    /// # Errors
    /// If the curve is unbounded or has no range, or the tolerance is not positive, is too fine, or is less than twice
    /// a gap between segments.
    #[doc(alias = "to_nurbs", alias = "CurveToBSplineCurve")]
    pub fn to_spline(&self, tolerance: f64) -> Result<spline::Curve<3>, GeometryError> {
        if let Some(spline) = self.as_spline() {
            return Ok(spline.clone());
        }
        let grid = Grid::of_curve(
            self,
            tolerance,
            &mut Cutter::new(&mut Budget::for_one_curve()),
        )?;
        let spline = grid
            .knots(0)
            .and_then(|knots| spline::Curve::new(knots, &grid.points, Some(&grid.weights)));
        spline.map_err(|error| self.0.subject.fault(error))
    }
}

impl Surface {
    /// The surface as one NURBS, on the same ranges. Where curves bound it, the result has all between their least
    /// and greatest u and v.
    ///
    /// It is exact for elementary surfaces and splines, for sweeps of exact curves, and for their trims and replicas.
    /// Any other surface is fitted, to within `tolerance`. Its parameters are as in [`Curve::to_spline`].
    ///
    /// # Errors
    /// As [`Curve::to_spline`].
    #[doc(alias = "to_nurbs", alias = "SurfaceToBSplineSurface")]
    pub fn to_spline(&self, tolerance: f64) -> Result<spline::Surface, GeometryError> {
        if let Some(spline) = self.as_spline() {
            return Ok(spline.clone());
        }
        let budget = &mut Budget::for_one_curve();
        let windows = self
            .face(budget)?
            .map_or(self.ranges(), |face| face.windows);
        let grid = Grid::of_surface(self, windows, tolerance, &mut Cutter::new(budget))?;
        let spline = || {
            spline::Surface::new(
                grid.knots(0)?,
                grid.knots(1)?,
                &grid.points,
                Some(&grid.weights),
            )
        };
        spline().map_err(|error| self.0.subject.fault(error))
    }
}
