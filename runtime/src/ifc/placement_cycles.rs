//! Placements that are relative to themselves, which no rule of the schema catches.

use rustc_hash::FxHashSet;

use crate::{AnyModel, Instance};

/// Each placement on a cycle of PlacementRelTo.
pub fn placement_cycles(model: &AnyModel) -> Vec<(Instance<'_>, String)> {
    let parent = |placement: Instance<'_>| {
        let attr = placement.layout().attribute_named("PlacementRelTo")?;
        placement.field(attr).ok()?.to::<Instance<'_>>()?.index()
    };
    // Each placement is walked once; a walk that ends on its own trail has found a cycle.
    let mut reached = FxHashSet::default();
    let mut found = Vec::new();
    for start in model.instances_of("IfcObjectPlacement") {
        let (mut trail, mut next) = (Vec::new(), start.index());
        while let Some(index) = next.filter(|&index| reached.insert(index)) {
            trail.push(Instance::stored(model, index));
            next = parent(Instance::stored(model, index));
        }
        let Some(first) = trail.iter().position(|placement| placement.index() == next) else { continue };
        let cycle = &trail[first..];
        for (placement, parent) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            let message = format!(
                "the placement is relative to itself: PlacementRelTo leads by #{} back to it",
                parent.number()
            );
            found.push((*placement, message));
        }
    }
    found
}
