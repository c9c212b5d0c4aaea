//! The units of the old model's project.

use crate::geometry::units::{self, Quantity};
use crate::migration::Old;

/// The project's unit of a type, such as `LENGTHUNIT`. `any` is any instance of the model.
pub(super) fn project_unit<'s>(any: Old<'s>, unit_type: &str) -> Option<Old<'s>> {
    let projects = any.all("IfcProject");
    let assignments = projects.filter_map(|project| project.instance("UnitsInContext"));
    assignments
        .filter_map(|assignment| assignment.instances("Units"))
        .flatten()
        .find(|unit| unit.item("UnitType") == Some(unit_type))
}

/// 1 if the project has no such unit; `None` if it has one whose size cannot be worked out.
fn size(any: Old<'_>, unit_type: &str, quantity: Quantity) -> Option<f64> {
    match project_unit(any, unit_type) {
        Some(unit) => units::size(unit.stored(), quantity).ok(),
        None => Some(1.0),
    }
}

pub(super) fn radians_per_unit(any: Old<'_>) -> Option<f64> {
    size(any, "PLANEANGLEUNIT", units::ANGLE)
}

pub(super) fn seconds_per_unit(any: Old<'_>) -> Option<f64> {
    size(any, "TIMEUNIT", units::TIME)
}
