//! The tables between IFC's releases, and the conversions in them that need code.

mod alignments;
mod dates;
mod linear;
mod segments;
mod units;

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::migration::{Draft, Geometry, Given, Native, Old, Products};
use crate::store::Field;

pub(crate) const TABLES: [&str; 6] = [
    include_str!("ifc2x3-to-ifc4.toml"),
    include_str!("ifc4-revisions.toml"),
    include_str!("ifc4-to-ifc4x3.toml"),
    include_str!("ifc4x1-to-ifc4x3.toml"),
    include_str!("ifc4x3-to-ifc4.toml"),
    include_str!("ifc4-to-ifc2x3.toml"),
];

pub(crate) static GEOMETRY: Geometry = Geometry {
    family: &super::geometry::FAMILY,
    parts: &[
        "IfcProductRepresentation",
        "IfcProfileDef",
        "IfcRepresentation",
        "IfcRepresentationItem",
        "IfcRepresentationMap",
    ],
    details: &[
        "CentreOfGravityInX",
        "CentreOfGravityInY",
        "Normals",
        "TagList",
    ],
    products: Some(Products {
        entity: "IfcProduct",
        placement: "ObjectPlacement",
        shape: "Representation",
        world_frame: super::geometry::world::world_frame,
    }),
};

pub(crate) const NATIVES: &[(&str, Native)] = &[
    ("alignment", Native::Instance(alignments::alignment)),
    ("alignment_curve", Native::Instance(alignments::curve)),
    ("alignment_shape", Native::Instance(alignments::shape)),
    ("bezier_knots", Native::Instance(bezier_knots)),
    ("date_text", Native::Value(dates::text)),
    ("distance", Native::Instance(linear::distance)),
    ("durations", Native::Instance(dates::durations)),
    ("horizontal", Native::Instance(alignments::horizontal)),
    ("horizontal_segment", Native::Instance(segments::horizontal)),
    (
        "kind_of_alignment_curve",
        Native::Choice(alignments::kind_of_curve),
    ),
    ("lag_time", Native::Instance(dates::lag_time)),
    ("linear_placement", Native::Instance(linear::placement)),
    ("offset_curve", Native::Instance(linear::offset_curve)),
    ("properties", Native::Instance(properties)),
    ("repeat_factors", Native::Value(repeat_factors)),
    ("sections", Native::Instance(linear::sections)),
    ("space_boundary", Native::Instance(space_boundary)),
    ("style_assignment", Native::Instance(style_assignment)),
    ("vertical_segment", Native::Instance(segments::vertical)),
];

/// A Bézier curve of several pieces has a knot at each whole number, as ISO 10303-42 defines it.
fn bezier_knots(curve: Old<'_>) -> Option<Draft> {
    let degree = curve.value::<i64>("Degree").filter(|&degree| degree > 0)?;
    let spans = curve.value::<Vec<Field<'_>>>("ControlPointsList")?.len() as i64 - 1;
    if spans < degree || spans % degree != 0 {
        return None;
    }
    let pieces = spans / degree;
    let multiplicities = (0..=pieces).map(|knot| degree + i64::from(knot == 0 || knot == pieces));
    Some(
        Draft::default()
            .with("KnotMultiplicities", Given::list(multiplicities))
            .with("Knots", Given::list((0..=pieces).map(|knot| knot as f64)))
            .with("KnotSpec", Given::item("PIECEWISE_BEZIER_KNOTS")),
    )
}

/// Each value that had an attribute of its own becomes a property of that name.
fn properties(set: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    let mut properties = Vec::new();
    for (name, type_name) in set.leftovers() {
        let value = match (set.field(name), type_name) {
            (Some(Field::Item(item)), _) => Given::typed("IfcLabel", item),
            (Some(Field::Logical(_)), _) => Given::typed("IfcBoolean", set.given(name)),
            (Some(Field::Typed(_)), _) => set.given(name).into(),
            (Some(Field::Real(_) | Field::Integer(_) | Field::Text(_)), Some(ty)) => {
                Given::typed(ty, set.given(name))
            }
            _ => continue,
        };
        properties.push(Given::instance(
            "IfcPropertySingleValue",
            [("Name", name.into()), ("NominalValue", value)],
        ));
        draft = draft.and_taking(&[name]);
    }
    if properties.is_empty()
        || set.has("ProfileDefinition") && set.given("ProfileDefinition").is_none()
    {
        return None;
    }
    if set.given("Name").is_none() {
        draft = draft.with("Name", set.stored().entity_name());
    }
    let list = if set.is_a("IfcRoot") {
        "HasProperties"
    } else {
        "Properties"
    };
    Some(draft.with(list, Given::List(properties)))
}

/// One vector, or two for a pattern of tiles.
fn repeat_factors(factor: Old<'_>, _: &str) -> Option<Given> {
    let first = factor.given("RepeatFactor")?;
    Some(match factor.given("SecondRepeatFactor") {
        Some(second) => Given::List(vec![first, second]),
        None => first,
    })
}

/// In IFC2X3 an item has its styles through an assignment.
fn style_assignment(item: Old<'_>) -> Option<Draft> {
    let assigned = |style: Old<'_>| match style.is_a("IfcPresentationStyleAssignment") {
        true => style.into(),
        false => Given::instance(
            "IfcPresentationStyleAssignment",
            [("Styles", Given::list([style]))],
        ),
    };
    Some(match item.instances("Styles") {
        Some(styles) => {
            Draft::default().with("Styles", Given::list(styles.into_iter().map(assigned)))
        }
        None => Draft::default(),
    })
}

/// Since IFC4 a boundary needs an element. One that had none gets a virtual one.
fn space_boundary(boundary: Old<'_>) -> Option<Draft> {
    if boundary.given("RelatedBuildingElement").is_some() {
        return Some(Draft::default());
    }
    // The same model always gets the same GlobalIds.
    let seed = (
        boundary.value::<&str>("GlobalId"),
        boundary.stored().number(),
    );
    let element = Given::instance(
        "IfcVirtualElement",
        [
            ("GlobalId", global_id_from(seed).into()),
            ("OwnerHistory", boundary.given("OwnerHistory").into()),
        ],
    );
    Some(Draft::default().with("RelatedBuildingElement", Given::made_up(element)))
}

fn global_id_from(seed: impl Hash) -> String {
    let [high, low] = [0_u8, 1].map(|half| u128::from(FxBuildHasher.hash_one((half, &seed))));
    super::global_id::encode(high << 64 | low)
}
