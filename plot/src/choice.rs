//! Which curves, surfaces and points a plot of items has.

use std::collections::HashSet;

use express_runtime::geometry::reading::Attributes;
use express_runtime::{AnyModel, Instance, families};

/// Those that are named, or else every surface and curve; and then the points on them.
pub fn items<'m>(model: &'m AnyModel, named: &[Instance<'m>]) -> Vec<Instance<'m>> {
    let mut items = named.to_vec();
    if named.is_empty() {
        items.extend(model.instances_of(families::of(model).surfaces.entity));
        items.extend(model.instances_of(families::of(model).curves.entity));
    }
    items.extend(points_on(model, &items));
    items
}

/// The points that lie on a chosen curve or surface, and were not chosen themselves.
fn points_on<'m>(model: &'m AnyModel, chosen: &[Instance<'m>]) -> Vec<Instance<'m>> {
    let chosen: HashSet<u64> = chosen.iter().map(|instance| instance.number()).collect();
    let mut points = Vec::new();
    let family = families::of(model);
    for (entity, attribute) in [
        (family.point_on_curve, "basis_curve"),
        (family.point_on_surface, "basis_surface"),
    ] {
        for point in model.instances_of(entity) {
            if !chosen.contains(&point.number())
                && let Ok(basis) = point.value::<Instance<'m>>(attribute)
                && chosen.contains(&basis.number())
            {
                points.push(point);
            }
        }
    }
    points
}
