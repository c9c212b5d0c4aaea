//! The size of a unit, which may be converted from another.

use express_geometry::Cause;

use super::reading::{Attributes, Built, MAX_DEPTH};
use crate::store::{Field, Instance};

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

/// What a unit measures.
#[derive(Clone, Copy)]
pub struct Quantity {
    plural: &'static str,
    si_unit: &'static str,
}

/// In radians.
pub(crate) const ANGLE: Quantity = Quantity {
    plural: "angles",
    si_unit: "RADIAN",
};
/// In seconds.
#[cfg(feature = "migrate")]
pub(crate) const TIME: Quantity = Quantity {
    plural: "times",
    si_unit: "SECOND",
};
/// In metres.
pub const LENGTH: Quantity = Quantity {
    plural: "lengths",
    si_unit: "METRE",
};

/// How many of SI's unit there are in one of this.
pub fn size(first: Instance<'_>, quantity: Quantity) -> Built<f64> {
    let mut unit = first;
    let mut factor = 1.0;
    for _ in 0..MAX_DEPTH {
        if unit.has("prefix") {
            factor *= size_of_si_unit(unit, quantity)?;
            if !factor.is_normal() {
                return Err(first.fault("its size is out of range"));
            }
            return Ok(factor);
        }
        if !unit.has("conversion_factor") {
            return Err(unit.fault("it is neither an SI unit nor converted from one"));
        }
        let measure: Instance<'_> = unit.value("conversion_factor")?;
        factor *= measure.positive("value_component")?;
        unit = measure.value("unit_component")?;
    }
    Err(first.fault(Cause::Cycle))
}

fn size_of_si_unit(unit: Instance<'_>, Quantity { plural, si_unit }: Quantity) -> Built<f64> {
    let name: Field<'_> = unit.value("name")?;
    if name.item() != Some(si_unit) {
        let attribute = unit.spelling("name").unwrap_or_default();
        let problem = format!(
            "it is the unit of {plural}, but its {attribute} is {}; the SI unit is .{si_unit}.",
            name.brief()
        );
        return Err(unit.fault(&*problem));
    }
    let Some(prefix) = unit.optional::<Field<'_>>("prefix")? else {
        return Ok(1.0);
    };
    match PREFIXES
        .iter()
        .find(|(known, _)| Some(*known) == prefix.item())
    {
        Some((_, power)) => Ok(10f64.powi(*power)),
        None => Err(unit.fault_of(
            "prefix",
            &format!("is {}, which is none of SI's", prefix.brief()),
        )),
    }
}
