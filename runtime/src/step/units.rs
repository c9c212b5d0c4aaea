//! Units belong to the context of a representation, and hold for all that its items refer to.

use rustc_hash::FxHashMap;

use crate::geometry::reading::{Attributes, Built};
use crate::geometry::units::{ANGLE, LENGTH, Quantity, size};
use crate::store::computed::Keeper;
use crate::store::{AnyModel, Instance};

const CONTEXT: &str = "global_unit_assigned_context";

/// The units of angles in a model.
struct AngleUnits {
    /// The radians in each distinct one, or why that is not known.
    sizes: Vec<Built<f64>>,
    /// For each instance, its unit's position in `sizes`. It is empty unless there are several.
    of_instances: Vec<Option<u32>>,
}

/// The radians in one unit of an instance's angles: 1 if no context names a unit.
pub(super) fn radians(instance: Instance<'_>) -> Built<f64> {
    let model = instance.model();
    let units = model
        .computed
        .table(Keeper::Units, || AngleUnits::of(model));
    match &units.sizes[..] {
        [] => Ok(1.0),
        [only] => only.clone(),
        sizes => match instance
            .index()
            .and_then(|index| units.of_instances[index as usize])
        {
            Some(position) => sizes[position as usize].clone(),
            None => Err(instance
                .fault("it is in no representation, and the model has several units of angles")),
        },
    }
}

/// The metres in one unit of a representation's lengths, if its context names one.
pub fn metres(representation: Instance<'_>) -> Built<Option<f64>> {
    unit_of(
        representation.value("context_of_items")?,
        "length_unit",
        LENGTH,
    )
}

fn unit_of(context: Instance<'_>, entity: &str, quantity: Quantity) -> Built<Option<f64>> {
    if !context.is_a(CONTEXT) {
        return Ok(None);
    }
    let units: Vec<Instance<'_>> = context.value("units")?;
    let unit = units.into_iter().find(|unit| unit.is_a(entity));
    unit.map(|unit| size(unit, quantity)).transpose()
}

impl AngleUnits {
    fn of(model: &AnyModel) -> Self {
        let mut sizes = Vec::new();
        let mut known = FxHashMap::default();
        let mut of_contexts = FxHashMap::default();
        for context in model.instances_of(CONTEXT) {
            let Some(size) = unit_of(context, "plane_angle_unit", ANGLE).transpose() else {
                continue;
            };
            let key = size
                .as_ref()
                .map(|size| size.to_bits())
                .map_err(|error| error.instance);
            let position = *known.entry(key).or_insert_with(|| {
                sizes.push(size);
                sizes.len() as u32 - 1
            });
            of_contexts.insert(context, position);
        }

        let mut of_instances = Vec::new();
        if sizes.len() > 1 {
            let owners = model
                .instances_of("representation")
                .filter_map(|representation| {
                    let context = representation.value("context_of_items").ok()?;
                    Some((representation.index()?, *of_contexts.get(&context)?))
                });
            of_instances = handed_down(model, &owners.collect::<Vec<_>>());
        }
        Self {
            sizes,
            of_instances,
        }
    }
}

/// Gives each representation's unit to all that it reaches before another one with a unit. What several
/// share gets the unit of the first.
fn handed_down(model: &AnyModel, owners: &[(u32, u32)]) -> Vec<Option<u32>> {
    let mut units = vec![None; model.records.len()];
    for &(representation, unit) in owners {
        units[representation as usize] = Some(unit);
    }
    for &(representation, unit) in owners {
        let mut waiting = vec![representation];
        while let Some(index) = waiting.pop() {
            model.each_reference(index, |target, _| {
                if units[target as usize].is_none() {
                    units[target as usize] = Some(unit);
                    waiting.push(target);
                }
            });
        }
    }
    units
}
