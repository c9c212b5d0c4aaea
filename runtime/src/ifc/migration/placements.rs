//! Placements on grids and along curves, and those that several products share.

use super::making::axes;
use crate::geometry::reading::Frame;
use crate::ifc::world_placement;
use crate::migration::{Draft, Given, Old, Successor};

/// The placement of the grid that a grid placement lies on.
fn placement_of_grid(placement: Old<'_>) -> Option<Old<'_>> {
    let axes = placement
        .instance("PlacementLocation")?
        .instances("IntersectingAxes")?;
    let grid = axes.first()?.users().find(|user| user.is_a("IfcGrid"))?;
    grid.instance("ObjectPlacement")
}

/// Before IFC4X2 it went without saying that a grid placement is relative to its grid.
pub(super) fn relative_to_grid(placement: Old<'_>) -> Option<Draft> {
    let is_unsaid = placement.given("PlacementRelTo").is_none();
    Some(match placement_of_grid(placement).filter(|_| is_unsaid) {
        Some(grid) => Draft::default().with("PlacementRelTo", grid),
        None => Draft::default(),
    })
}

fn is_relative_to_grid(placement: Old<'_>) -> bool {
    let parent = placement.instance("PlacementRelTo");
    parent.is_none() || parent == placement_of_grid(placement)
}

fn as_local(placement: Old<'_>) -> Option<Successor> {
    own_frame(placement).map(|_| Successor::entity("IfcLocalPlacement"))
}

/// IFC4 cannot say that a grid placement is relative to anything but its grid.
pub(super) fn grid_for_ifc4(placement: Old<'_>) -> Option<Successor> {
    if is_relative_to_grid(placement) {
        None
    } else {
        as_local(placement)
    }
}

/// IFC2X3 cannot turn a grid placement by a direction.
pub(super) fn grid_for_ifc2x3(placement: Old<'_>) -> Option<Successor> {
    let reference = placement.instance("PlacementRefDirection")?;
    if reference.is_a("IfcDirection") {
        as_local(placement)
    } else {
        None
    }
}

/// Relative to PlacementRelTo, or else to the world.
fn own_frame(placement: Old<'_>) -> Option<Frame> {
    let world = |placement: Old<'_>| {
        world_placement(&placement.stored())
            .ok()
            .map(|transform| transform.0)
    };
    let parent = placement
        .instance("PlacementRelTo")
        .map_or(Some(Frame::WORLD), world)?;
    Some(parent.inverse() * world(placement)?)
}

/// A placement that the new release cannot express becomes a local one in the same place.
pub(super) fn lower(placement: Old<'_>) -> Option<Draft> {
    if !placement.becomes("IfcLocalPlacement") {
        let is_implied = is_relative_to_grid(placement);
        return Some(Draft::taking(if is_implied {
            &["PlacementRelTo"]
        } else {
            &[]
        }));
    }
    let relative = match own_frame(placement) {
        Some(frame) => axes(&frame, 3),
        None => Given::made_up(placement.given("CartesianPosition")?),
    };
    Some(Draft::taking(&["CartesianPosition"]).with("RelativePlacement", relative))
}

/// In IFC2X3 a placement places one product. Each further product gets a copy.
pub(super) fn own_placement(product: Old<'_>) -> Option<Draft> {
    let is_of_another = |placement: &Old<'_>| {
        let mut products = placement.users().filter(|user| user.is_a("IfcProduct"));
        placement.is_a("IfcLocalPlacement") && products.next() != Some(product)
    };
    let Some(shared) = product.instance("ObjectPlacement").filter(is_of_another) else {
        return Some(Draft::default());
    };
    let Some(relative) = shared
        .instance("RelativePlacement")
        .filter(|axes| axes.becomes("IfcPlacement"))
    else {
        return Some(Draft::default());
    };
    let parent = shared
        .instance("PlacementRelTo")
        .filter(|parent| parent.becomes("IfcObjectPlacement"));
    let values = [
        ("PlacementRelTo", parent.map(Given::from).into()),
        ("RelativePlacement", relative.into()),
    ];
    Some(Draft::default().with(
        "ObjectPlacement",
        Given::instance("IfcLocalPlacement", values),
    ))
}
