//! The functions that a family's bindings name.

/// Defines them for a family, where its `curve` and `surface` are in scope.
macro_rules! natives {
    ($family:ident) => {
        #[doc(hidden)]
        pub mod natives {
            use $crate::geometry::reading::Built;
            use $crate::geometry::{ParameterRange, Point, propositions};
            use $crate::store::{AnyModel, Instance};
            use $crate::validate::Remarks;

            use super::{curve, surface, $family};

            pub fn curve_point_at(instance: &Instance<'_>, parameter: f64) -> Built<Point> {
                curve(instance)?.point_at(parameter)
            }

            pub fn curve_range(instance: &Instance<'_>) -> Built<ParameterRange> {
                Ok(curve(instance)?.range())
            }

            pub fn surface_point_at(instance: &Instance<'_>, u: f64, v: f64) -> Built<Point> {
                surface(instance)?.point_at(u, v)
            }

            pub fn surface_ranges(instance: &Instance<'_>) -> Built<[ParameterRange; 2]> {
                Ok(surface(instance)?.ranges())
            }

            pub fn points_off_curve(model: &AnyModel) -> Remarks<'_> {
                propositions::points_off_curve(&$family, model)
            }

            pub fn points_off_surface(model: &AnyModel) -> Remarks<'_> {
                propositions::points_off_surface(&$family, model)
            }

            pub fn pcurves_off_surface(model: &AnyModel) -> Remarks<'_> {
                propositions::pcurves_off_surface(&$family, model)
            }
        }
    };
}

pub(crate) use natives;
