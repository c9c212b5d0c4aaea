//! What IFC4X1 placed by distances along a curve. Its distances did not name the curve; IFC4X3's do.

use super::making::direction;
use crate::geometry::reading::MAX_DEPTH;
use crate::migration::{Draft, Given, Old};

const OFFSETS: [&str; 3] = ["OffsetLateral", "OffsetVertical", "OffsetLongitudinal"];

/// The curve that an instance measures its distances along.
fn curve_of(user: Old<'_>) -> Option<Old<'_>> {
    let names = [
        "BasisCurve",
        "Directrix",
        "PlacementMeasuredAlong",
        "PlacementRelTo",
    ];
    names.into_iter().find_map(|name| user.instance(name))
}

/// That of its first user.
fn basis_of(distance: Old<'_>) -> Option<Old<'_>> {
    distance.users().find_map(curve_of)
}

fn length_along(distance: Old<'_>) -> Option<Given> {
    Some(Given::typed(
        "IfcLengthMeasure",
        distance.real("DistanceAlong")?,
    ))
}

pub(super) fn distance(distance: Old<'_>) -> Option<Draft> {
    let draft = Draft::default()
        .with("DistanceAlong", length_along(distance)?)
        .with("BasisCurve", basis_of(distance)?);
    let is_horizontal = distance.value("AlongHorizontal") == Some(true);
    Some(if is_horizontal {
        draft.and_taking(&["AlongHorizontal"])
    } else {
        draft
    })
}

/// The point at a distance along the user's curve. A distance that serves several curves is copied.
fn point(distance: Old<'_>, user: Old<'_>) -> Option<Given> {
    let curve = curve_of(user)?;
    if basis_of(distance) == Some(curve) {
        return Some(distance.into());
    }
    let [lateral, vertical, longitudinal] = OFFSETS.map(|name| (name, distance.given(name).into()));
    let along = ("DistanceAlong", length_along(distance)?);
    let values = [
        along,
        lateral,
        vertical,
        longitudinal,
        ("BasisCurve", curve.into()),
    ];
    Some(Given::instance("IfcPointByDistanceExpression", values))
}

/// The early distances in a list; `None` if it has others.
fn distances<'s>(user: Old<'s>, attribute: &str) -> Option<Vec<Old<'s>>> {
    let members = user.instances(attribute)?;
    members
        .iter()
        .all(|member| member.is_a("IfcDistanceExpression"))
        .then_some(members)
}

pub(super) fn offset_curve(curve: Old<'_>) -> Option<Draft> {
    let Some(distances) = distances(curve, "OffsetValues") else {
        return Some(Draft::default());
    };
    let points: Option<Vec<Given>> = distances
        .into_iter()
        .map(|distance| point(distance, curve))
        .collect();
    Some(Draft::default().with("OffsetValues", Given::List(points?)))
}

fn linear_axes(location: Given, up: Option<Given>, ahead: Option<Given>) -> Given {
    Given::instance(
        "IfcAxis2PlacementLinear",
        [
            ("Location", location),
            ("Axis", up.into()),
            ("RefDirection", ahead.into()),
        ],
    )
}

pub(super) fn sections(sweep: Old<'_>) -> Option<Draft> {
    let Some(distances) = distances(sweep, "CrossSectionPositions") else {
        return Some(Draft::default());
    };
    let up = (sweep.value("FixedAxisVertical") == Some(true)).then(|| direction(&[0.0, 0.0, 1.0]));
    let position = |distance| Some(linear_axes(point(distance, sweep)?, up.clone(), None));
    let positions: Option<Vec<Given>> = distances.into_iter().map(position).collect();
    Some(
        Draft::taking(&["FixedAxisVertical"])
            .with("CrossSectionPositions", Given::List(positions?)),
    )
}

pub(super) fn placement(placement: Old<'_>) -> Option<Draft> {
    let Some(distance) = placement.instance("Distance") else {
        return Some(Draft::default());
    };
    let orientation = placement.instance("Orientation");
    let up = orientation.and_then(|orientation| orientation.given("VerticalAxisDirection"));
    let ahead = orientation.and_then(|orientation| {
        let [left, up] = ["LateralAxisDirection", "VerticalAxisDirection"].map(|name| {
            <[f64; 3]>::try_from(
                orientation
                    .instance(name)?
                    .value::<Vec<f64>>("DirectionRatios")?,
            )
            .ok()
        });
        let ([a, b, c], [x, y, z]) = (left?, up?);
        Some(direction(&[b * z - c * y, c * x - a * z, a * y - b * x]))
    });

    let axes = linear_axes(point(distance, placement)?, up, ahead);
    let draft = Draft::taking(&["Distance", "Orientation", "PlacementMeasuredAlong"])
        .with("RelativePlacement", axes);
    // In IFC4X1, PlacementRelTo is the curve.
    if placement.has("PlacementMeasuredAlong") && placement.given("PlacementRelTo").is_some() {
        return Some(draft);
    }
    let parent = placement_of_curve(curve_of(placement)?).filter(|&parent| parent != placement);
    Some(draft.with("PlacementRelTo", parent.map(Given::from)))
}

/// A curve is in the coordinates of the alignment whose axis it is. An offset curve is in those of its basis.
fn placement_of_curve(curve: Old<'_>) -> Option<Old<'_>> {
    let mut bases =
        std::iter::successors(Some(curve), |curve| curve.instance("BasisCurve")).take(MAX_DEPTH);
    let alignment = bases.find_map(|curve| {
        curve
            .users()
            .find(|user| user.instance("Axis") == Some(curve))
    })?;
    alignment.instance("ObjectPlacement")
}
