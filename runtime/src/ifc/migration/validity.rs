//! What was valid in one release, and has to be said in another way to meet the rules of the next.

use rustc_hash::FxHashSet;

use super::making::direction;
use super::roots::new_root;
use crate::migration::{Draft, Given, Old, Successor};

/// Since IFC4 a boundary needs an element. One that had none gets a virtual one.
pub(super) fn space_boundary(boundary: Old<'_>) -> Option<Draft> {
    if boundary.given("RelatedBuildingElement").is_some() {
        return Some(Draft::default());
    }
    let element = new_root("IfcVirtualElement", boundary, []);
    Some(Draft::default().with("RelatedBuildingElement", Given::made_up(element)))
}

fn north_in_space(context: Old<'_>) -> Option<(Old<'_>, [f64; 3])> {
    let north = context.instance("TrueNorth")?;
    let ratios = north.value::<Vec<f64>>("DirectionRatios")?;
    Some((north, ratios.try_into().ok()?))
}

/// A direction that served only as north lives on in the 2D one.
pub(super) fn old_north(context: Old<'_>) -> Option<Successor> {
    let (north, _) = north_in_space(context)?;
    let is_context = |user: Old<'_>| user.is_a("IfcGeometricRepresentationContext");
    north
        .users()
        .all(is_context)
        .then(|| Successor::default().absorbing([north]))
}

pub(super) fn true_north(context: Old<'_>) -> Option<Draft> {
    let Some((_, [x, y, z])) = north_in_space(context) else {
        return Some(Draft::default());
    };
    let north = direction(&[x, y]);
    Some(if x == 0.0 && y == 0.0 {
        Draft::default().with("TrueNorth", None).losing("TrueNorth")
    } else if z == 0.0 {
        Draft::default().with("TrueNorth", north)
    } else {
        Draft::default().with("TrueNorth", Given::made_up(north))
    })
}

/// Since IFC4 a change needs its date. What was added was last changed when it was created.
pub(super) fn change_action(history: Old<'_>) -> Option<Draft> {
    let draft = Draft::default();
    Some(match history.item("ChangeAction") {
        _ if history.given("LastModifiedDate").is_some() => draft,
        None | Some("NOCHANGE") => draft,
        Some("ADDED") => draft.with("LastModifiedDate", history.given("CreationDate")),
        Some(_) => draft
            .with("ChangeAction", Given::item("NOTDEFINED"))
            .losing("ChangeAction"),
    })
}

/// Since IFC4 an occurrence needs the type of its own entity: a door needs an IfcDoorType, and no style will do.
pub(super) fn type_of_occurrences(ty: Old<'_>) -> Option<Successor> {
    let general = [
        "IfcDoorStyle",
        "IfcWindowStyle",
        "IfcTypeObject",
        "IfcTypeProduct",
    ];
    let own = ty.stored().entity_name();
    if !general.contains(&own) {
        return None;
    }
    let relations = ty.users_through("IfcRelDefinesByType", "RelatingType");
    let objects =
        relations.flat_map(|relation| relation.instances("RelatedObjects").unwrap_or_default());
    let mut kinds = objects.map(|object| {
        object
            .stored()
            .entity_name()
            .trim_end_matches("StandardCase")
    });
    let kind = kinds.next()?;
    let fits_style = own
        .strip_suffix("Style")
        .is_none_or(|styled| styled == kind);
    if !fits_style || !kinds.all(|other| other == kind) {
        return None;
    }
    ty.new_entity(&format!("{kind}Type")).map(Successor::entity)
}

/// Since IFC4 a kind that the user defines needs a name, in ObjectType or ElementType.
pub(super) fn user_defined(object: Old<'_>) -> Option<Draft> {
    const OLD_PLACES: [&str; 3] = [
        "UserDefinedControlType",
        "UserDefinedFunction",
        "UserDefinedProcedureType",
    ];
    let place = if object.is_a("IfcObject") {
        "ObjectType"
    } else {
        "ElementType"
    };
    let kind = object
        .pairs()
        .find(|pair| pair.new_name == "PredefinedType");
    let is_user_defined = kind.and_then(|kind| object.item(kind.old_name)) == Some("USERDEFINED");
    if !is_user_defined || object.given(place).is_some() {
        return Some(Draft::default());
    }
    Some(
        match OLD_PLACES
            .into_iter()
            .find(|name| object.given(name).is_some())
        {
            Some(name) => Draft::taking(&[name]).with(place, object.given(name)),
            None => Draft::default().with(place, ""),
        },
    )
}

/// The elements of a containment that may stay in it, if some may not.
fn without_features(containment: Old<'_>) -> Option<Vec<Old<'_>>> {
    let has_host = |element: &Old<'_>| {
        let is_tie =
            |user: Old<'_>| user.is_a("IfcRelVoidsElement") || user.is_a("IfcRelProjectsElement");
        element.becomes("IfcFeatureElement") && element.users().any(is_tie)
    };
    let elements = containment.instances("RelatedElements")?;
    let rest = Vec::from_iter(
        elements
            .iter()
            .copied()
            .filter(|element| !has_host(element)),
    );
    (rest.len() < elements.len()).then_some(rest)
}

pub(super) fn containment_of_features(containment: Old<'_>) -> Option<Successor> {
    let is_left_empty = without_features(containment)?.is_empty();
    is_left_empty.then(|| Successor::default().absorbing([containment]))
}

/// In IFC4X3 an opening is where its host is, and may not be contained itself.
pub(super) fn containment(containment: Old<'_>) -> Option<Draft> {
    Some(match without_features(containment) {
        Some(rest) => Draft::default().with("RelatedElements", Given::list(rest)),
        None => Draft::default(),
    })
}

/// Since IFC4 a layer with a style holds items, and no whole representations. An item's own layer comes first.
pub(super) fn layer_items(layer: Old<'_>) -> Option<Draft> {
    let assigned = layer.instances("AssignedItems").unwrap_or_default();
    if !assigned
        .iter()
        .any(|member| member.is_a("IfcRepresentation"))
    {
        return Some(Draft::default());
    }
    let has_no_layer = |item: &Old<'_>| {
        !item
            .users()
            .any(|user| user.is_a("IfcPresentationLayerAssignment"))
    };
    let mut seen = FxHashSet::default();
    let mut items = Vec::new();
    for member in assigned {
        match member.instances("Items") {
            Some(own) => items.extend(own.into_iter().filter(has_no_layer)),
            None => items.push(member),
        }
    }
    items.retain(|item| seen.insert(item.stored()));
    Some(if items.is_empty() {
        Draft::default()
    } else {
        Draft::default().with("AssignedItems", Given::list(items))
    })
}

/// A proxy needs a name. One that stands in for a nameless product gets that of the old entity.
pub(super) fn proxy_name(product: Old<'_>) -> Option<Draft> {
    if product.given("Name").is_some() || product.is_a("IfcBuildingElementProxy") {
        return Some(Draft::default());
    }
    Some(Draft::default().with("Name", product.stored().entity_name()))
}

/// In IFC2X3 only a product's shape has aspects. Any other aspect is dropped, and takes its representations along.
pub(super) fn aspect_of_type(aspect: Old<'_>) -> Option<Successor> {
    if !aspect
        .instance("PartOfProductDefinitionShape")?
        .is_a("IfcRepresentationMap")
    {
        return None;
    }
    let representations = aspect.instances("ShapeRepresentations")?.into_iter();
    let own = representations.filter(|representation| representation.belongs_to(aspect));
    Some(Successor::default().absorbing(own))
}
