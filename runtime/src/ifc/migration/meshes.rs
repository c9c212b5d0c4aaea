//! A tessellation as a faceted solid, or as a surface of flat faces.

use super::point_lists::{Points, taking_points};
use crate::migration::{Draft, Given, Old, Successor};

/// The loops of a face, the outer one first, each as indices of points.
type Face = Vec<Vec<i64>>;

/// Only a set that says so is a solid. An operand of a Boolean operation has to be one.
pub(super) fn kind(set: Old<'_>) -> Option<Successor> {
    let is_solid = match set.value("Closed") {
        Some(is_closed) => is_closed,
        None => set.users().any(|user| user.is_a("IfcBooleanResult")),
    };
    is_solid.then(|| Successor::entity("IfcFacetedBrep"))
}

fn faces(set: Old<'_>) -> Option<Vec<Face>> {
    if !set.has("Faces") {
        let triangles: Vec<Vec<i64>> = set.value("CoordIndex")?;
        return Some(triangles.into_iter().map(|corners| vec![corners]).collect());
    }
    let loops = |face: Old<'_>| {
        let mut loops = vec![face.value("CoordIndex")?];
        if face.has("InnerCoordIndices") {
            loops.extend(face.value::<Face>("InnerCoordIndices")?);
        }
        Some(loops)
    };
    set.instances("Faces")?.into_iter().map(loops).collect()
}

/// A loop's corners as indices into the point list. IFC2X3 allows no corner twice in a row.
fn corners(indices: &[i64], lookup: Option<&[i64]>) -> Option<Vec<i64>> {
    let look_up = |&index: &i64| match lookup {
        Some(lookup) => lookup
            .get(usize::try_from(index).ok()?.checked_sub(1)?)
            .copied(),
        None => Some(index),
    };
    let mut corners = indices.iter().map(look_up).collect::<Option<Vec<i64>>>()?;
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    Some(corners)
}

pub(super) fn values(set: Old<'_>) -> Option<Draft> {
    let mut points = Points::of(set.instance("Coordinates")?)?;
    let lookup: Option<Vec<i64>> = match set.given("PnIndex") {
        Some(_) => Some(set.value("PnIndex")?),
        None => None,
    };
    let mut new_faces = Vec::new();
    for face in faces(set)? {
        let mut bounds = Vec::new();
        for (at, indices) in face.iter().enumerate() {
            let corners = corners(indices, lookup.as_deref())?;
            // A loop of fewer than three corners has no area. If the outer one has none, neither has the face.
            if corners.len() >= 3 && (at == 0 || !bounds.is_empty()) {
                let polygon =
                    Given::instance("IfcPolyLoop", [("Polygon", points.instances(&corners)?)]);
                let entity = if at == 0 {
                    "IfcFaceOuterBound"
                } else {
                    "IfcFaceBound"
                };
                bounds.push(Given::instance(
                    entity,
                    [("Bound", polygon), ("Orientation", true.into())],
                ));
            }
        }
        if !bounds.is_empty() {
            new_faces.push(Given::instance(
                "IfcFace",
                [("Bounds", Given::List(bounds))],
            ));
        }
    }

    let draft =
        taking_points(set, "Coordinates").and_taking(&["Closed", "CoordIndex", "Faces", "PnIndex"]);
    let faces = [("CfsFaces", Given::List(new_faces))];
    Some(if set.becomes("IfcFacetedBrep") {
        draft.with("Outer", Given::instance("IfcClosedShell", faces))
    } else {
        draft.with(
            "FbsmFaces",
            Given::list([Given::instance("IfcConnectedFaceSet", faces)]),
        )
    })
}
