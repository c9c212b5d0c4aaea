//! The alignments of IFC4X1, IFC4X2 and IFC4X3's first candidates, as composite and gradient curves.

use super::properties::{definition, property_set, single_value};
use super::roots::new_root;
use crate::logical::Logical;
use crate::migration::{Draft, Given, Old, Successor};

fn unknown() -> Given {
    Given::Plain(Logical::Unknown.into())
}

pub(super) fn horizontal(horizontal: Old<'_>) -> Option<Draft> {
    let draft = Draft::default().with("SelfIntersect", unknown());
    // `alignment` gives the first station to a referent.
    let mut curves = horizontal.users();
    let has_alignment =
        curves.any(|curve| curve.users_through("IfcAlignment", "Axis").next().is_some());
    Some(if has_alignment {
        draft.and_taking(&["StartDistAlong"])
    } else {
        draft
    })
}

/// The station at which an alignment curve starts. The stations of its vertical segments count from there.
pub(super) fn first_station(curve: Old<'_>) -> f64 {
    let horizontal = curve.instance("Horizontal");
    horizontal
        .and_then(|horizontal| horizontal.real("StartDistAlong"))
        .unwrap_or(0.0)
}

/// IFC4X3 measures from the start of a curve, and has a referent say which station that is.
fn with_first_station(mut draft: Draft, alignment: Old<'_>, axis: Old<'_>) -> Draft {
    let station = first_station(axis);
    if station == 0.0 || !axis.becomes("IfcCurve") {
        return draft;
    }
    let start = Given::instance(
        "IfcPointByDistanceExpression",
        [
            ("DistanceAlong", Given::typed("IfcLengthMeasure", 0.0)),
            ("BasisCurve", axis.into()),
        ],
    );
    let placement = Given::instance(
        "IfcLinearPlacement",
        [
            ("PlacementRelTo", alignment.given("ObjectPlacement").into()),
            (
                "RelativePlacement",
                Given::instance("IfcAxis2PlacementLinear", [("Location", start)]),
            ),
        ],
    );
    let values = [
        ("ObjectPlacement", placement),
        ("PredefinedType", Given::item("STATION")),
    ];
    let referent = Given::once(new_root("IfcReferent", alignment, values));
    let nest = [
        ("RelatingObject", alignment.into()),
        ("RelatedObjects", Given::list([referent.clone()])),
    ];
    let property = single_value("Station", Given::typed("IfcLengthMeasure", station));
    let set = property_set(alignment, "Pset_Stationing", vec![property]);
    draft = draft.adding(new_root("IfcRelNests", alignment, nest));
    draft.adding(definition(alignment, referent, set))
}

/// An alignment curve's vertical part, unless it has no segments.
fn heights_of(curve: Old<'_>) -> Option<Old<'_>> {
    let vertical = curve.instance("Vertical")?;
    let segments = vertical.instances("Segments");
    (segments != Some(Vec::new())).then_some(vertical)
}

pub(super) fn kind_of_curve(curve: Old<'_>) -> Option<Successor> {
    heights_of(curve).map(|_| Successor::entity("IfcGradientCurve"))
}

pub(super) fn curve(curve: Old<'_>) -> Option<Draft> {
    let horizontal = curve.instance("Horizontal")?;
    let draft = Draft::taking(&["Horizontal", "Vertical"]).with("SelfIntersect", unknown());
    Some(match heights_of(curve) {
        Some(vertical) => draft
            .with("Segments", vertical.given("Segments")?)
            .with("BaseCurve", horizontal),
        None => draft.with("Segments", horizontal.given("Segments")?),
    })
}

/// The axis of an alignment is a representation now.
fn axis_representation(alignment: Old<'_>) -> Option<Given> {
    let axis = alignment
        .instance("Axis")
        .filter(|axis| axis.becomes("IfcCurve"))?;
    let is_flat = axis.has("Vertical") && heights_of(axis).is_none()
        || axis
            .stored()
            .attribute("Dim")
            .ok()
            .and_then(|dim| dim.to::<i64>())
            == Some(2);
    let context = alignment.all("IfcGeometricRepresentationContext").next()?;
    Some(Given::instance(
        "IfcShapeRepresentation",
        [
            ("ContextOfItems", context.into()),
            ("RepresentationIdentifier", "Axis".into()),
            (
                "RepresentationType",
                if is_flat { "Curve2D" } else { "Curve3D" }.into(),
            ),
            ("Items", Given::list([axis])),
        ],
    ))
}

pub(super) fn alignment(alignment: Old<'_>) -> Option<Draft> {
    let Some(axis) = alignment.instance("Axis") else {
        return Some(Draft::default());
    };
    let Some(representation) = axis_representation(alignment) else {
        return Some(Draft::default());
    };
    let draft = with_first_station(Draft::taking(&["Axis"]), alignment, axis);
    if alignment.given("Representation").is_some() {
        // `shape` adds the axis to that.
        return Some(draft);
    }
    let shape = Given::instance(
        "IfcProductDefinitionShape",
        [("Representations", Given::List(vec![representation]))],
    );
    Some(draft.with("Representation", shape))
}

pub(super) fn shape(shape: Old<'_>) -> Option<Draft> {
    let alignments = shape.users().filter(|user| user.is_a("IfcAlignment"));
    let axes: Vec<Given> = alignments.filter_map(axis_representation).collect();
    let Some(own) = shape
        .instances("Representations")
        .filter(|_| !axes.is_empty())
    else {
        return Some(Draft::default());
    };
    Some(Draft::default().with(
        "Representations",
        Given::list(own.into_iter().map(Given::from).chain(axes)),
    ))
}
