//! Values that one release has in attributes, and another in properties.

use crate::migration::{Draft, Given, Old};
use crate::store::Field;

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
