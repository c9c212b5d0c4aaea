//! The RepresentationType of a shape, which each release ties to other items.

use crate::migration::{Draft, Old};

/// A type, and the entities that its items may be of.
type RepresentationKind = (&'static str, &'static [&'static str]);

/// The types of solids and surfaces, the narrowest first.
const OF_IFC2X3: &[RepresentationKind] = &[
    ("Brep", &["IfcFacetedBrep", "IfcFacetedBrepWithVoids"]),
    ("SweptSolid", &["IfcSweptAreaSolid"]),
    (
        "AdvancedSweptSolid",
        &["IfcSurfaceCurveSweptAreaSolid", "IfcSweptDiskSolid"],
    ),
    ("Clipping", &["IfcBooleanClippingResult"]),
    ("CSG", &["IfcBooleanResult"]),
    (
        "SurfaceModel",
        &[
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
            "IfcFacetedBrep",
            "IfcFacetedBrepWithVoids",
        ],
    ),
    ("SolidModel", &["IfcSolidModel"]),
    // IFC2X3 has none of these.
    ("AdvancedBrep", &[]),
    ("SurfaceOrSolidModel", &[]),
    ("Tessellation", &[]),
];

const OF_IFC4: &[RepresentationKind] = &[
    ("Brep", &["IfcFacetedBrep"]),
    (
        "SweptSolid",
        &["IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"],
    ),
    (
        "AdvancedSweptSolid",
        &["IfcSweptAreaSolid", "IfcSweptDiskSolid"],
    ),
    (
        "SurfaceModel",
        &["IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"],
    ),
    (
        "SurfaceOrSolidModel",
        &[
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
            "IfcSolidModel",
        ],
    ),
];

/// The type that fits the new items, if the old type does not.
fn better_type(representation: Old<'_>, kinds: &[RepresentationKind]) -> Option<&'static str> {
    let old_type: &str = representation.value("RepresentationType")?;
    let old_kind = kinds.iter().find(|(name, _)| *name == old_type)?;
    let mut items = representation.instances("Items")?;
    items.retain(|item| item.becomes("IfcRepresentationItem"));
    let fits = |(_, entities): &&RepresentationKind| {
        items
            .iter()
            .all(|item| entities.iter().any(|entity| item.becomes(entity)))
    };
    if fits(&old_kind) {
        return None;
    }
    kinds.iter().find(fits).map(|(name, _)| *name)
}

fn with_type(representation: Old<'_>, kinds: &[RepresentationKind]) -> Draft {
    match better_type(representation, kinds) {
        Some(name) => Draft::default().with("RepresentationType", name),
        None => Draft::default(),
    }
}

/// IFC4 asks for an identifier too, which is that of the subcontext.
pub(super) fn for_ifc4(representation: Old<'_>) -> Option<Draft> {
    let draft = with_type(representation, OF_IFC4);
    if representation.given("RepresentationIdentifier").is_some() {
        return Some(draft);
    }
    let context = representation.instance("ContextOfItems");
    let subcontext = context.filter(|context| context.is_a("IfcGeometricRepresentationSubContext"));
    Some(
        match subcontext.and_then(|context| context.given("ContextIdentifier")) {
            Some(identifier) => draft.with("RepresentationIdentifier", identifier),
            None => draft,
        },
    )
}

pub(super) fn for_ifc2x3(representation: Old<'_>) -> Option<Draft> {
    Some(with_type(representation, OF_IFC2X3))
}
