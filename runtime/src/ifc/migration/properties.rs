//! Values that one release has in attributes, and another in properties.

use super::roots::new_root;
use crate::migration::{Draft, Given, Old};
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
