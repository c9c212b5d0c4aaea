//! Tells whose geometry a model has: IFC's, or else ISO 10303-42's. It is no part of the stable interface.

use crate::geometry::reading::{Builder, Family};
use crate::ifc;
use crate::step;
use crate::store::{AnyModel, Instance};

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
pub enum GeometrySort {
    Curve,
    Surface,
    Point,
}

pub fn sort_of(instance: Instance<'_>) -> Option<GeometrySort> {
    let family = of(instance.model());
    if family.curves.has(instance) {
        Some(GeometrySort::Curve)
    } else if family.surfaces.has(instance) {
        Some(GeometrySort::Surface)
    } else {
        family.points.has(instance).then_some(GeometrySort::Point)
    }
}
