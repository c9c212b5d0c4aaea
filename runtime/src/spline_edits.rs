//! The calls that add a spline to a model, in the entities of whichever family it is of.

use express_geometry::spline;

use crate::error::Error;
use crate::families;
use crate::geometry::writing;
use crate::store::AnyModel;
use crate::typed::{Model, SchemaType};

impl AnyModel {
    /// Adds a curve of two or three dimensions and its control points, as IFC's or STEP's instances.
    /// It gives the curve's number.
    ///
    /// IFC2X3 has no knots, so there it becomes a Bézier curve, with one unit of parameter for each span.
    /// In STEP, an item is valid only once a representation uses it.
    ///
    /// # Errors
    /// If the schema has no such curves, or a knot is repeated so often that the curve may jump.
    /// The model is then as it was.
    pub fn insert_spline_curve<const D: usize>(
        &mut self,
        curve: &spline::Curve<D>,
    ) -> Result<u64, Error> {
        const { assert!(D >= 2, "a model's curves have two or three dimensions") };
        writing::curve(families::of(self), self, curve)
    }

    /// The same for a surface.
    ///
    /// # Errors
    /// As [`Self::insert_spline_curve`]. IFC2X3 has no such surfaces.
    pub fn insert_spline_surface(&mut self, surface: &spline::Surface) -> Result<u64, Error> {
        writing::surface(families::of(self), self, surface)
    }
}

impl<S: SchemaType> Model<S> {
    /// Adds a curve of two or three dimensions and its control points, and gives its number.
    ///
    /// ```
    /// use ifc4x3::runtime::spline::Curve;
    ///
    /// let mut model = ifc4x3::Model::new();
    /// let arch = Curve::interpolate(&[[0.0, 0.0], [1.0, 1.0], [2.0, 0.0]], 2)?;
    /// let number = model.insert_spline_curve(&arch)?;
    /// assert!(model.instance(number).unwrap().is_a("IfcBSplineCurveWithKnots"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`AnyModel::insert_spline_curve`].
    pub fn insert_spline_curve<const D: usize>(
        &mut self,
        curve: &spline::Curve<D>,
    ) -> Result<u64, Error> {
        self.untyped.insert_spline_curve(curve)
    }

    /// The same for a surface.
    ///
    /// # Errors
    /// As [`AnyModel::insert_spline_surface`].
    pub fn insert_spline_surface(&mut self, surface: &spline::Surface) -> Result<u64, Error> {
        self.untyped.insert_spline_surface(surface)
    }
}
