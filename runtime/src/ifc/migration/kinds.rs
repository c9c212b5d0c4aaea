//! Instances whose values say which entity succeeds them.

use super::properties::{definition, property_set, single_value};
use crate::migration::{Draft, Given, Old, Successor};
use crate::store::Field;

/// In IFC4X3 a count is whole.
pub(super) fn of_count(count: Old<'_>) -> Option<Successor> {
    (count.real("CountValue")?.fract() != 0.0).then(|| Successor::entity("IfcQuantityNumber"))
}

pub(super) fn number(count: Old<'_>) -> Option<Draft> {
    if !count.becomes("IfcQuantityNumber") {
        return Some(Draft::default());
    }
    Some(Draft::taking(&["CountValue"]).with("NumberValue", count.given("CountValue")))
}

/// A panel only shows or controls, and distributes nothing.
pub(super) fn of_distribution_point(point: Old<'_>) -> Option<Successor> {
    let function = point.item("DistributionPointFunction")?;
    function
        .ends_with("PANEL")
        .then(|| Successor::entity("IfcUnitaryControlElement"))
}

/// IFC2X3's plain shading has no transparency.
pub(super) fn of_shading(shading: Old<'_>) -> Option<Successor> {
    let is_clear = shading.real("Transparency")? != 0.0;
    (is_clear && !shading.is_a("IfcSurfaceStyleRendering"))
        .then(|| Successor::entity("IfcSurfaceStyleRendering"))
}

/// The attribute that holds a part's kind with the name of its enumeration, as the candidates of IFC4X3 write it.
/// They have it before the usage, so in a file that is read by a later release it may stand in the place of that.
fn typed_kind(part: Old<'_>) -> Option<(&'static str, &str)> {
    ["PredefinedType", "UsageType"]
        .into_iter()
        .find_map(|name| match part.field(name)? {
            Field::Typed(kind) => Some((name, kind.type_name())),
            _ => None,
        })
}

pub(super) fn of_facility_part(part: Old<'_>) -> Option<Successor> {
    let enumeration = typed_kind(part)?.1.to_ascii_uppercase();
    part.new_entity(enumeration.strip_suffix("TYPEENUM")?)
        .filter(|entity| entity.contains("Part"))
        .map(Successor::entity)
}

pub(super) fn facility_part(part: Old<'_>) -> Option<Draft> {
    Some(match typed_kind(part) {
        Some(("UsageType", _)) => Draft::default()
            .with("PredefinedType", part.given("UsageType"))
            .with("UsageType", part.given("PredefinedType")),
        _ => Draft::default(),
    })
}

/// A flag of the first candidates. In a file that is read by a later release, it stands in the place of the kind.
fn flag(element: Old<'_>, name: &str) -> Option<bool> {
    element
        .value(name)
        .or_else(|| element.value("PredefinedType"))
}

pub(super) fn pavement(pavement: Old<'_>) -> Option<Draft> {
    let Some(is_flexible) = flag(pavement, "Flexible") else {
        return Some(Draft::default());
    };
    let kind = Given::item(if is_flexible { "FLEXIBLE" } else { "RIGID" });
    Some(Draft::taking(&["Flexible"]).with("PredefinedType", kind))
}

/// Whether a kerb can be mounted is a property now.
pub(super) fn kerb(kerb: Old<'_>) -> Option<Draft> {
    let Some(is_mountable) = flag(kerb, "Mountable") else {
        return Some(Draft::default());
    };
    let property = single_value("Mountable", Given::typed("IfcBoolean", is_mountable));
    let set = property_set(kerb, "Pset_KerbCommon", vec![property]);
    let draft = Draft::taking(&["Mountable"]).with("PredefinedType", None);
    if !kerb.has("HasPropertySets") {
        return Some(draft.adding(definition(kerb, kerb.into(), set)));
    }
    let others = kerb
        .instances("HasPropertySets")
        .unwrap_or_default()
        .into_iter()
        .map(Given::from);
    Some(draft.with("HasPropertySets", Given::list(others.chain([set]))))
}

/// IFC2X3 lists its currencies. A unit of any other is left out.
pub(super) fn currency(unit: Old<'_>) -> Option<Draft> {
    let code = unit.value::<&str>("Currency")?.to_ascii_uppercase();
    unit.has_new_item("IfcCurrencyEnum", &code)
        .then(Draft::default)
}
