//! Instances and values for serde. `docs/models.md` gives the form.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::eval::Passed;
use crate::logical::Logical;
use crate::store::{Field, FromField, Instance, List};

/// A map with the keys `id`, `entity` and `attributes`. Only explicit attributes are among those, and
/// another instance stands as `{"ref": number}`. Values that fit no attribute follow as `other_values`.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let placed = self.layout().placed_columns();
        let mut is_other = vec![true; self.fields().len()];
        for column in placed.filter(|column| column.position < self.fields().len()) {
            is_other[column.position] = false;
        }
        let others = self
            .fields()
            .zip(is_other)
            .filter(|&(_, is_other)| is_other);
        let others: Vec<Field<'_>> = others.map(|(field, _)| field).collect();

        let mut map = serializer.serialize_map(Some(3 + usize::from(!others.is_empty())))?;
        map.serialize_entry("id", &(!self.is_computed()).then(|| self.number()))?;
        map.serialize_entry("entity", self.entity_name())?;
        map.serialize_entry("attributes", &Attributes(*self))?;
        if !others.is_empty() {
            map.serialize_entry("other_values", &others)?;
        }
        map.end()
    }
}

struct Attributes<'m>(Instance<'m>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(instance) = *self;
        let columns = instance.layout().columns.iter();
        let explicit: Vec<_> = columns.filter(|column| !column.derived).collect();
        serializer.collect_map(explicit.into_iter().map(|column| {
            (
                instance.distinct_name(column.attr),
                instance.stored_field(column.position),
            )
        }))
    }
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Unset | Self::Derived => serializer.serialize_none(),
            Self::Integer(value) => serializer.serialize_i64(value),
            Self::Real(value) => serializer.serialize_f64(value),
            Self::Logical(value) => value.serialize(serializer),
            Self::Text(text) | Self::Item(text) => serializer.serialize_str(text),
            Self::Binary(encoded) => serializer.collect_map([("binary", encoded)]),
            Self::Instance(instance) if instance.is_computed() => instance.serialize(serializer),
            Self::Instance(instance) => serializer.collect_map([("ref", instance.number())]),
            Self::Dangling(number) => serializer.collect_map([("ref", number)]),
            Self::List(list) => list.serialize(serializer),
            Self::Typed(value) => typed(serializer, value.type_name(), &value.value()),
            Self::Invalid(token) => serializer.collect_map([("invalid", token)]),
        }
    }
}

/// `true`, `false` or `"UNKNOWN"`.
impl Serialize for Logical {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unknown => serializer.serialize_str("UNKNOWN"),
            known => serializer.serialize_bool(known.is_true()),
        }
    }
}

impl<'m, T: FromField<'m> + Serialize> Serialize for List<'m, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// For the view of a select. An instance is written whole, as its own view would be.
impl Serialize for Passed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Single(Field::Instance(instance)) => instance.serialize(serializer),
            Self::Single(field) => field.serialize(serializer),
            Self::Text(text) | Self::Item(text) => serializer.serialize_str(text),
            Self::Binary(binary) => Field::Binary(&binary.to_string()).serialize(serializer),
            Self::List(_, members) => serializer.collect_seq(members),
            Self::Typed(schema, ty, value) => typed(serializer, schema.type_name(*ty), value),
        }
    }
}

fn typed<S: Serializer>(
    serializer: S,
    name: &str,
    value: &impl Serialize,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("type", name)?;
    map.serialize_entry("value", value)?;
    map.end()
}
