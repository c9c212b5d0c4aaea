//! Values that one release has in attributes, and another in properties.

use super::roots::new_root;
use crate::migration::{Draft, Given, Old, Successor};
use crate::store::Field;

pub(super) fn single_value(name: &str, value: Given) -> Given {
    Given::instance(
        "IfcPropertySingleValue",
        [("Name", name.into()), ("NominalValue", value)],
    )
}

pub(super) fn property_set(origin: Old<'_>, name: &str, properties: Vec<Given>) -> Given {
    new_root(
        "IfcPropertySet",
        origin,
        [
            ("Name", name.into()),
            ("HasProperties", Given::List(properties)),
        ],
    )
}

/// The relationship that gives an object a set of properties.
pub(super) fn definition(origin: Old<'_>, object: Given, set: Given) -> Given {
    let values = [
        ("RelatedObjects", Given::list([object])),
        ("RelatingPropertyDefinition", set),
    ];
    new_root("IfcRelDefinesByProperties", origin, values)
}

/// Each value that had an attribute of its own becomes a property of that name.
pub(super) fn from_attributes(set: Old<'_>) -> Option<Draft> {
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
        properties.push(single_value(name, value));
        draft = draft.and_taking(&[name]);
    }
    if properties.is_empty()
        || set.has("ProfileDefinition") && set.given("ProfileDefinition").is_none()
    {
        return None;
    }
    if set.given("Name").or(set.given("ProfileName")).is_none() {
        draft = draft.with("Name", set.stored().entity_name());
    }
    let list = if set.is_a("IfcRoot") {
        "HasProperties"
    } else {
        "Properties"
    };
    Some(draft.with(list, Given::List(properties)))
}

/// The entities that IFC2X3 has for the properties of a profile, the smallest first.
const OF_PROFILES: [&str; 4] = [
    "IfcGeneralProfileProperties",
    "IfcRibPlateProfileProperties",
    "IfcStructuralProfileProperties",
    "IfcStructuralSteelProfileProperties",
];

/// The entity of IFC2X3 that has an attribute for each property of a set, and the values of those attributes.
/// A material's set needs that entity's name, which [`from_attributes`] gives it.
fn as_attributes(set: Old<'_>) -> Option<(&'static str, Vec<(&'static str, Given)>)> {
    let properties = set.instances("Properties")?;
    let values_for = |entity: &'static str| {
        let value = |property: &Old<'_>| {
            let name = set.new_attribute(entity, property.value("Name")?)?;
            let is_plain = property.given("Unit").is_none();
            Some((name, property.given("NominalValue").filter(|_| is_plain)?))
        };
        Some((entity, properties.iter().map(value).collect::<Option<_>>()?))
    };
    if set.is_a("IfcProfileProperties") {
        return OF_PROFILES.into_iter().find_map(values_for);
    }
    let entity = set.new_entity(set.value("Name")?)?;
    let is_of_materials =
        entity.ends_with("Properties") && set.new_attribute(entity, "Material").is_some();
    values_for(entity).filter(|_| is_of_materials)
}

pub(super) fn entity_with_attributes(set: Old<'_>) -> Option<Successor> {
    let (entity, _) = as_attributes(set)?;
    let properties = set.instances("Properties")?.into_iter();
    Some(
        Successor::entity(entity).absorbing(properties.filter(|property| property.belongs_to(set))),
    )
}

pub(super) fn to_attributes(set: Old<'_>) -> Option<Draft> {
    let Some((entity, values)) = as_attributes(set) else {
        return Some(Draft::default());
    };
    let mut draft = Draft::taking(&["Properties"]);
    if set.value("Name") == Some(entity) {
        draft = draft.and_taking(&["Name"]).with("ProfileName", None);
    }
    Some(
        values
            .into_iter()
            .fold(draft, |draft, (name, value)| draft.with(name, value)),
    )
}
