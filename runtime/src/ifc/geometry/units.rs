//! The project's unit of plane angles.

use crate::geometry::reading::{Attributes, Builder, Built};
use crate::geometry::units::{ANGLE, size};
use crate::store::{AnyModel, Field, Instance, List};

/// The radians in one unit: 1 if the model names no unit.
pub(super) fn angle_unit<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<f64> {
    let unit = &mut builder.memory.angle_unit;
    unit.get_or_insert_with(|| angle_unit_of(instance.model()))
        .clone()
}

/// A list of units that cannot be read may hide the one for angles, so it is an error.
fn angle_unit_of(model: &AnyModel) -> Built<f64> {
    let mut first_fault = None;
    for context in model
        .instances_of("IfcProject")
        .chain(model.instances_of("IfcContext"))
    {
        match named_angle_unit(context) {
            Ok(Some(unit)) => return size(unit, ANGLE),
            Ok(None) => {}
            Err(error) => first_fault = first_fault.or(Some(error)),
        }
    }
    first_fault.map_or(Ok(1.0), Err)
}

fn named_angle_unit(context: Instance<'_>) -> Built<Option<Instance<'_>>> {
    let assignment = match context.attribute("UnitsInContext") {
        Ok(Field::Instance(assignment)) => assignment,
        Ok(Field::Unset) => return Ok(None),
        _ => {
            return Err(context
                .fault("its UnitsInContext cannot be read, so the unit of angles is not known"));
        }
    };
    let units: List<'_, Field<'_>> = assignment.value("Units")?;
    let is_for_angles = |unit: &Instance<'_>| {
        unit.attribute("UnitType")
            .is_ok_and(|unit_type| unit_type.item() == Some("PLANEANGLEUNIT"))
    };
    let found = units.iter().filter_map(Field::to).find(is_for_angles);
    if found.is_none() && !units.iter().all(|unit| matches!(unit, Field::Instance(_))) {
        return Err(assignment
            .fault("one of its Units refers to nothing, so the unit of angles is not known"));
    }
    Ok(found)
}
