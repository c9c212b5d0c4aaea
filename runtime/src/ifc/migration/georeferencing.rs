//! A model's place on the map. IFC4 has entities for it, and IFC2X3 two property sets by convention.

use super::properties::{definition, single_value};
use super::roots::{global_id, history};
use crate::migration::{Draft, Given, Old, Successor};
use crate::store::Field;

const CONVERSION_SET: &str = "ePSet_MapConversion";
const SYSTEM_SET: &str = "ePSet_ProjectedCRS";

/// Each attribute of IfcMapConversion, with the type of its property.
const NUMBERS: [(&str, &str); 6] = [
    ("Eastings", "IfcLengthMeasure"),
    ("Northings", "IfcLengthMeasure"),
    ("OrthogonalHeight", "IfcLengthMeasure"),
    ("XAxisAbscissa", "IfcReal"),
    ("XAxisOrdinate", "IfcReal"),
    ("Scale", "IfcReal"),
];

/// The same for IfcProjectedCRS, but for its unit.
const TEXTS: [(&str, &str); 6] = [
    ("Name", "IfcLabel"),
    ("Description", "IfcText"),
    ("GeodeticDatum", "IfcIdentifier"),
    ("VerticalDatum", "IfcIdentifier"),
    ("MapProjection", "IfcIdentifier"),
    ("MapZone", "IfcIdentifier"),
];

/// What IfcRigidOperation calls the first three of [`NUMBERS`].
const RIGID_NAMES: [&str; 3] = ["FirstCoordinate", "SecondCoordinate", "Height"];

fn is_called(instance: Old<'_>, name: &str) -> bool {
    instance
        .value::<&str>("Name")
        .is_some_and(|own| own.eq_ignore_ascii_case(name))
}

fn property<'s>(set: Old<'s>, name: &str) -> Option<Old<'s>> {
    let mut properties = set.instances("HasProperties")?.into_iter();
    properties.find(|&property| is_called(property, name))
}

fn number(set: Old<'_>, name: &str) -> Option<f64> {
    property(set, name)?.real("NominalValue")
}

fn text<'s>(set: Old<'s>, name: &str) -> Option<&'s str> {
    property(set, name)?.value("NominalValue")
}

/// The property sets of a model of IFC2X3, if they say enough for the entities.
struct Sets<'s> {
    conversion: Old<'s>,
    system: Old<'s>,
    context: Old<'s>,
}

impl<'s> Sets<'s> {
    /// `None` unless `set` is one of them.
    fn around(set: Old<'s>) -> Option<Self> {
        if !is_called(set, CONVERSION_SET) && !is_called(set, SYSTEM_SET) {
            return None;
        }
        let called = |name| {
            set.all("IfcPropertySet")
                .find(|&other| is_called(other, name))
        };
        let (conversion, system) = (called(CONVERSION_SET)?, called(SYSTEM_SET)?);
        let is_enough = number(conversion, "Eastings").is_some()
            && number(conversion, "Northings").is_some()
            && text(system, "Name").is_some();
        let contexts = set.all("IfcGeometricRepresentationContext");
        let context = contexts
            .filter(|context| !context.has("ParentContext"))
            .min_by_key(|context| context.value::<&str>("ContextType") != Some("Model"))?;
        (is_enough && (set == conversion || set == system)).then_some(Self {
            conversion,
            system,
            context,
        })
    }

    /// The unit of the eastings, or else the one that MapUnit names.
    fn map_unit(&self) -> Option<Given> {
        let of_eastings = property(self.conversion, "Eastings")?.given("Unit");
        of_eastings.or_else(|| unit_called(self.system, text(self.system, "MapUnit")?))
    }

    /// The new values of one of the two sets, each with the name of its property.
    fn values_of(&self, set: Old<'s>) -> Vec<(&'static str, Given)> {
        let mut values = Vec::new();
        if set == self.conversion {
            values.extend(
                NUMBERS
                    .iter()
                    .filter_map(|&(name, _)| Some((name, number(set, name)?.into()))),
            );
        } else {
            values.extend(
                TEXTS
                    .iter()
                    .filter_map(|&(name, _)| Some((name, text(set, name)?.into()))),
            );
            values.extend(self.map_unit().map(|unit| ("MapUnit", unit)));
        }
        values
    }

    /// The properties that the new values stand for, and those that have no value.
    fn used_properties(&self, set: Old<'s>) -> Vec<Old<'s>> {
        let values = self.values_of(set);
        let mut properties = set.instances("HasProperties").unwrap_or_default();
        properties.retain(|&own| {
            let is_empty = own.has("NominalValue") && own.given("NominalValue").is_none();
            is_empty
                || values
                    .iter()
                    .any(|(name, _)| property(set, name) == Some(own))
        });
        properties
    }
}

/// A unit of length by a name such as `METRE`, `millimeter` or `US survey foot`.
fn unit_called(any: Old<'_>, name: &str) -> Option<Given> {
    let spelt = name
        .to_ascii_uppercase()
        .replace("METER", "METRE")
        .replace(' ', "");
    let prefix = match spelt.strip_suffix("METRE") {
        Some("") => None,
        Some(prefix @ ("KILO" | "DECI" | "CENTI" | "MILLI")) => Some(Given::item(prefix)),
        _ => {
            return any
                .all("IfcConversionBasedUnit")
                .find(|&unit| is_called(unit, name))
                .map(Given::from);
        }
    };
    let values = [
        ("UnitType", Given::item("LENGTHUNIT")),
        ("Prefix", prefix.into()),
        ("Name", Given::item("METRE")),
    ];
    Some(Given::instance("IfcSIUnit", values))
}

pub(super) fn entity_of_set(set: Old<'_>) -> Option<Successor> {
    let sets = Sets::around(set)?;
    let entity = if set == sets.conversion {
        "IfcMapConversion"
    } else {
        "IfcProjectedCRS"
    };
    let properties = sets.used_properties(set).into_iter();
    let successor = Successor::entity(entity)
        .absorbing(properties.filter(|property| property.belongs_to(set)))
        .absorbing(set.users_through("IfcRelDefinesByProperties", "RelatingPropertyDefinition"));
    Some(successor)
}

pub(super) fn from_set(set: Old<'_>) -> Option<Draft> {
    let Some(sets) = Sets::around(set) else {
        return Some(Draft::default());
    };
    let mut draft = Draft::taking(&["GlobalId", "OwnerHistory", "Name"]);
    if Some(sets.used_properties(set)) == set.instances("HasProperties") {
        draft = draft.and_taking(&["HasProperties"]);
    }
    for (name, value) in sets.values_of(set) {
        draft = draft.with(name, value);
    }
    Some(
        draft
            .with("SourceCRS", sets.context)
            .with("TargetCRS", sets.system),
    )
}

/// A set that the project has. `None` if there is no project.
fn as_set(origin: Old<'_>, name: &str, properties: Vec<Given>, draft: Draft) -> Option<Draft> {
    let project = origin.all("IfcProject").next()?;
    let draft = draft
        .with("GlobalId", global_id(origin, name))
        .with("OwnerHistory", history(origin))
        .with("Name", name)
        .with("Description", None)
        .with("HasProperties", Given::List(properties));
    Some(draft.adding(definition(origin, project.into(), origin.into())))
}

pub(super) fn conversion_as_set(conversion: Old<'_>) -> Option<Draft> {
    let source = conversion.instance("SourceCRS")?;
    source
        .is_a("IfcGeometricRepresentationContext")
        .then_some(())?;
    let unit = conversion.instance("TargetCRS")?.instance("MapUnit");
    let unit = unit.filter(|unit| unit.becomes("IfcNamedUnit"));

    let mut draft = Draft::taking(&["SourceCRS", "TargetCRS"]);
    let mut properties = Vec::new();
    for (at, (name, ty)) in NUMBERS.into_iter().enumerate() {
        let rigid_name = RIGID_NAMES.get(at).filter(|name| conversion.has(name));
        let attribute = rigid_name.map_or(name, |name| name);
        if matches!(conversion.field(attribute), Some(Field::Typed(typed)) if typed.type_name() != ty)
        {
            // A longitude is no easting.
            return None;
        }
        if let Some(value) = conversion.real(attribute) {
            let unit = unit.filter(|_| ty == "IfcLengthMeasure").map(Given::from);
            let values = [
                ("Name", name.into()),
                ("NominalValue", Given::typed(ty, value)),
                ("Unit", unit.into()),
            ];
            properties.push(Given::instance("IfcPropertySingleValue", values));
            draft = draft.and_taking(&[attribute]);
        }
    }
    as_set(conversion, CONVERSION_SET, properties, draft)
}

pub(super) fn system_as_set(system: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    let mut properties = Vec::new();
    for (name, ty) in TEXTS {
        if let Some(value) = system.given(name) {
            properties.push(single_value(name, Given::typed(ty, value)));
            draft = draft.and_taking(&[name]);
        }
    }
    if let Some(name) = system.instance("MapUnit").and_then(name_of_unit) {
        properties.push(single_value("MapUnit", Given::typed("IfcIdentifier", name)));
        draft = draft.and_taking(&["MapUnit"]);
    }
    as_set(system, SYSTEM_SET, properties, draft)
}

fn name_of_unit(unit: Old<'_>) -> Option<String> {
    match unit.field("Name")? {
        Field::Item(name) => Some(format!("{}{name}", unit.item("Prefix").unwrap_or_default())),
        name => name.to(),
    }
}
