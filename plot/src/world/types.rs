//! The shapes that only an IFC type holds. They have no place in the world, so they are set out beside the products.

use express_geometry::spline::vector::{add, sub};
use express_runtime::geometry::reading::{Attributes, Built};
use express_runtime::{AnyModel, Instance};

use super::World;
use crate::extent::extents;
use crate::figures::{Figure, all_points};

/// The room that a shape gets, for its size.
const SPACING: f64 = 1.2;

impl<'m> World<'m> {
    pub(super) fn unused_types(&mut self, model: &'m AnyModel) {
        let first = self.drawing.figures.len();
        for owner in model.instances_of("IfcTypeProduct") {
            self.attempt(owner, |world| {
                if is_shown_by_products(owner)? {
                    return Ok(());
                }
                world.ifc_type(owner)
            });
        }
        let (products, types) = self.drawing.figures.split_at_mut(first);
        set_out(products, types);
    }

    pub(super) fn ifc_type(&mut self, owner: Instance<'m>) -> Built<()> {
        let mut shapes = Vec::new();
        for map in maps_of(owner)? {
            let (origin, _) = self.builder.placement(map.value("MappingOrigin")?)?;
            shapes.push((map.value("MappedRepresentation")?, origin));
        }
        self.figure(owner, &shapes);
        Ok(())
    }
}

fn maps_of(owner: Instance<'_>) -> Built<Vec<Instance<'_>>> {
    Ok(owner.optional("RepresentationMaps")?.unwrap_or_default())
}

/// Whether one of its shapes is mapped somewhere, or a product of this type has a shape of its own.
fn is_shown_by_products(owner: Instance<'_>) -> Built<bool> {
    for map in maps_of(owner)? {
        if !map.value::<Vec<Instance<'_>>>("MapUsage")?.is_empty() {
            return Ok(true);
        }
    }
    let has_shape = |product: &Instance<'_>| {
        matches!(
            product.if_declared::<Instance<'_>>("Representation"),
            Ok(Some(_))
        )
    };
    let relations = owner
        .referrers()
        .into_iter()
        .filter(|it| it.is_a("IfcRelDefinesByType"));
    let products = relations.filter_map(|it| it.value::<Vec<Instance<'_>>>("RelatedObjects").ok());
    Ok(products.flatten().any(|product| has_shape(&product)))
}

/// In a square of rows, which starts after the products along x.
fn set_out(products: &[Figure], types: &mut [Figure]) {
    let [x, y, z] = extents(all_points(products));
    let start = match products {
        [] => [0.0; 3],
        _ => [x.low + SPACING * x.length(), y.low, z.low],
    };
    let columns = types.len().isqrt().max(1);
    let mut corner = start;
    for row in types.chunks_mut(columns) {
        let mut depth: f64 = 0.0;
        for figure in row {
            let own = extents(all_points(std::slice::from_ref(figure)));
            let shift = sub(corner, own.map(|extent| extent.low));
            for point in figure
                .strokes
                .iter_mut()
                .flat_map(|stroke| &mut stroke.points)
            {
                *point = add(*point, shift);
            }
            let [width, length] = [own[0].length(), own[1].length()];
            let gap = (SPACING - 1.0) * width.max(length).max(own[2].length());
            corner[0] += width + gap;
            depth = depth.max(length + gap);
        }
        corner = [start[0], corner[1] + depth, start[2]];
    }
}
