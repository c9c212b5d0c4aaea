//! Where products, their placements and mapped items are in the world.

use std::sync::{Mutex, PoisonError};

use express_geometry::spline::vector::{scale, sub, unit};
use express_geometry::{Cause, GeometryError, Transform};
use rustc_hash::FxHashSet;

use super::FAMILY;
use crate::geometry::builder::Memory;
use crate::geometry::reading::{Attributes, Builder, Built, Frame, operator};
use crate::store::Instance;
use crate::store::computed::Keeper;

/// From the coordinates of an IfcProduct, an IfcObjectPlacement or an IfcMappedItem's source to the world's.
///
/// Placements are kept until the model is edited, so asking for all of a model's takes linear time.
/// Neither the context's WorldCoordinateSystem nor a map conversion is applied.
///
/// # Errors
/// If it is none of those, placements form a cycle, an axis is zero, a distance is past the end of its curve,
/// or a mapped item is in several places.
pub fn world_placement(instance: &Instance<'_>) -> Result<Transform, GeometryError> {
    let model = instance.model();
    let kept: &Mutex<Memory> = model.computed.table(Keeper::Placements, Mutex::default);
    let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
    let mut builder = Builder::new(&FAMILY, model);
    builder.memory = std::mem::take(&mut kept);
    let frame = world_frame(&mut builder, *instance);
    *kept = builder.memory;
    frame.map(Transform)
}

/// It goes up to a known frame and then down again, since a chain may be longer than any stack.
pub fn world_frame<'m>(builder: &mut Builder<'m>, start: Instance<'m>) -> Built<Frame> {
    let mut chain = Vec::new();
    let mut seen = FxHashSet::default();
    let mut next = Ok(Some(start));
    let mut world = loop {
        let instance = match next {
            Ok(Some(instance)) => instance,
            Ok(None) => break Ok(Frame::WORLD),
            Err(error) => break Err(error),
        };
        if let Some(known) = instance
            .index()
            .and_then(|index| builder.memory.world_frames.get(&index))
        {
            break known.clone();
        }
        if !seen.insert(instance) {
            break Err(instance.fault(Cause::Cycle));
        }
        chain.push(instance);
        next = parent(instance);
    };

    for instance in chain.into_iter().rev() {
        world = world.and_then(|outer| {
            let frame = outer * own_frame(builder, instance)?;
            if frame.is_finite() {
                Ok(frame)
            } else {
                Err(instance.fault("its numbers are too large"))
            }
        });
        if let Some(index) = instance.index() {
            builder.memory.world_frames.insert(index, world.clone());
        }
    }
    world
}

/// What an instance is relative to.
fn parent(instance: Instance<'_>) -> Built<Option<Instance<'_>>> {
    if instance.is_a("IfcProduct") {
        return instance.optional("ObjectPlacement");
    }
    if instance.is_a("IfcMappedItem") {
        return only_user(instance);
    }
    if !instance.is_a("IfcObjectPlacement") {
        return Err(instance.fault("it is no product, object placement or mapped item"));
    }
    // Before IFC4X3 a linear placement names its curve itself.
    if instance.has("Distance") {
        return Err(instance.fault(Cause::NotSupported));
    }
    let parent: Option<Instance<'_>> = instance.if_declared("PlacementRelTo")?;
    if parent.is_some() || !instance.is_a("IfcGridPlacement") {
        return Ok(parent);
    }

    let [axis, _] = axes(instance.value("PlacementLocation")?)?;
    for name in ["PartOfU", "PartOfV", "PartOfW"] {
        if let Some(&grid) = axis.value::<Vec<Instance<'_>>>(name)?.first() {
            return Ok(Some(grid));
        }
    }
    Err(axis.fault("it is part of no grid"))
}

/// The product or the mapped item whose shape has this item, if there is one.
fn only_user(item: Instance<'_>) -> Built<Option<Instance<'_>>> {
    let users_of = |instances: Vec<_>, entities: &[&str]| -> Vec<Instance<'_>> {
        let users = instances.into_iter().flat_map(Instance::referrers);
        users
            .filter(|user| entities.iter().any(|entity| user.is_a(entity)))
            .collect()
    };
    let representations = users_of(vec![item], &["IfcRepresentation"]);
    let holders = users_of(
        representations,
        &["IfcProductRepresentation", "IfcRepresentationMap"],
    );
    let mut users = users_of(holders, &["IfcProduct", "IfcMappedItem"]);
    users.dedup();
    match users[..] {
        [] | [_] => Ok(users.pop()),
        _ => Err(item.fault(&*format!(
            "it is in {} places, so it has no one placement",
            users.len()
        ))),
    }
}

/// Relative to the parent.
fn own_frame<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<Frame> {
    if instance.is_a("IfcProduct") {
        Ok(Frame::WORLD)
    } else if instance.is_a("IfcMappedItem") {
        mapping(builder, instance)
    } else if instance.is_a("IfcGridPlacement") {
        on_grid(builder, instance)
    } else {
        Ok(builder.placement(instance.value("RelativePlacement")?)?.0)
    }
}

/// From the coordinates of a mapped item's source to its own.
pub fn mapping<'m>(builder: &mut Builder<'m>, item: Instance<'m>) -> Built<Frame> {
    let source: Instance<'m> = item.value("MappingSource")?;
    let (origin, _) = builder.placement(source.value("MappingOrigin")?)?;
    let (target, _) = operator(builder, item.value("MappingTarget")?)?;
    Ok(target * origin)
}

fn on_grid<'m>(builder: &mut Builder<'m>, placement: Instance<'m>) -> Built<Frame> {
    let [origin, tangent] = crossing(builder, placement.value("PlacementLocation")?)?;
    let [x, y, _] = match placement.optional::<Instance<'m>>("PlacementRefDirection")? {
        None => tangent,
        Some(direction) if direction.is_a("IfcDirection") => {
            direction.coordinates("DirectionRatios")?.xyz
        }
        Some(second) => sub(crossing(builder, second)?[0], origin),
    };
    let x = unit([x, y, 0.0]).ok_or_else(|| {
        placement.fault_of(
            "PlacementRefDirection",
            "gives no direction in the grid's plane",
        )
    })?;
    Ok(Frame::with_x(origin, x))
}

fn axes(intersection: Instance<'_>) -> Built<[Instance<'_>; 2]> {
    let axes: Vec<Instance<'_>> = intersection.value("IntersectingAxes")?;
    axes.try_into()
        .map_err(|_| intersection.fault_of("IntersectingAxes", "are not two"))
}

/// The point of an IfcVirtualGridIntersection, and the direction of its first axis there.
fn crossing<'m>(builder: &mut Builder<'m>, intersection: Instance<'m>) -> Built<[[f64; 3]; 2]> {
    let offsets = intersection.coordinates("OffsetDistances")?.xyz;
    let [first, second] = axes(intersection)?.map(|axis| {
        let curve = builder.curve(axis.value("AxisCurve")?)?;
        Built::Ok((curve, if axis.value("SameSense")? { 1.0 } else { -1.0 }))
    });
    let (first, first_sense) = first?;
    let (second, second_sense) = second?;
    let found = first.crossing(
        &second,
        [offsets[0] * first_sense, offsets[1] * second_sense],
    )?;
    let [[x, y, z], tangent] = found.ok_or_else(|| intersection.fault("its axes do not cross"))?;
    Ok([[x, y, z + offsets[2]], scale(tangent, first_sense)])
}
