//! The project's unit of plane angles.

use super::{Attributes, Builder, Built};
use crate::geometry::Cause;
use crate::{Field, Instance, List};

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

impl<'m> Builder<'m> {
    /// The radians in one unit: 1 if the model of `any` names no unit.
    pub(super) fn angle_unit(&mut self, any: Instance<'m>) -> Built<f64> {
        if let Some(unit) = self.angle_unit {
            return Ok(unit);
        }
        let model = any.model();
        let contexts = model.instances_of("IfcProject").chain(model.instances_of("IfcContext"));
        let assignments =
            contexts.filter_map(|context| context.attribute("UnitsInContext").ok()?.to::<Instance<'m>>());
        let units =
            assignments.filter_map(|it| it.attribute("Units").ok()?.to::<List<'m, Field<'m>>>()).flatten();
        let is_angle = |unit: &Instance<'m>| {
            unit.attribute("UnitType").is_ok_and(|it| it.item() == Some("PLANEANGLEUNIT"))
        };
        let unit = units.filter_map(Field::to).find(is_angle).map_or(Ok(1.0), radians)?;
        Ok(*self.angle_unit.insert(unit))
    }
}

fn radians(first: Instance<'_>) -> Built<f64> {
    let (mut unit, mut factor) = (first, 1.0);
    for _ in 0..super::MAX_DEPTH {
        if unit.is_a("IfcSIUnit") {
            let prefix = unit.optional::<Field<'_>>("Prefix")?.and_then(Field::item);
            factor *= PREFIXES
                .iter()
                .find(|(name, _)| Some(*name) == prefix)
                .map_or(1.0, |(_, power)| 10f64.powi(*power));
            return if factor.is_normal() {
                Ok(factor)
            } else {
                Err(first.fault("its size in radians is out of range"))
            };
        }
        unit.require("IfcConversionBasedUnit")?;
        let measure: Instance<'_> = unit.value("ConversionFactor")?;
        (factor, unit) = (factor * measure.positive("ValueComponent")?, measure.value("UnitComponent")?);
    }
    Err(first.fault(Cause::Cycle))
}
