//! Tells whose geometry a model has: IFC's, or else ISO 10303-42's.

use express_runtime::geometry::reading::{Builder, Family};
use express_runtime::{AnyModel, Instance, ifc, step};

pub fn is_ifc(model: &AnyModel) -> bool {
    ifc::reading::FAMILY.is_of(model.schema())
}

pub fn of(model: &AnyModel) -> &'static Family {
    if is_ifc(model) {
        &ifc::reading::FAMILY
    } else {
        &step::reading::FAMILY
    }
}

pub fn builder(model: &AnyModel) -> Builder<'_> {
    Builder::new(of(model), model)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Curve,
    Surface,
    Point,
}

pub fn sort_of(instance: Instance<'_>) -> Option<Sort> {
    let family = of(instance.model());
    if family.curves.has(instance) {
        Some(Sort::Curve)
    } else if family.surfaces.has(instance) {
        Some(Sort::Surface)
    } else {
        family.points.has(instance).then_some(Sort::Point)
    }
}
