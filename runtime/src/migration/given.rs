//! A value that a table or a native conversion gives, before it is fitted to its attribute.

use std::sync::Arc;

use serde::de::{Deserialize, Deserializer, Error};

use crate::store::cell::Cell;
use crate::store::{Data, Field, Instance};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Given {
    /// A value of the old model.
    Old(Cell),
    Plain(Data),
    List(Vec<Given>),
    Typed(String, Box<Given>),
    /// A value that says less or more than the old model did, and so is a loss.
    MadeUp(Box<Given>),
    /// A value whose clones all stand for the same new instances.
    Once(Arc<Given>),
    /// A new instance of an entity, with values by their attributes' names.
    New(String, Vec<(String, Given)>),
}

impl Given {
    pub fn instance<'n>(entity: &str, values: impl IntoIterator<Item = (&'n str, Self)>) -> Self {
        let values = values
            .into_iter()
            .map(|(name, value)| (name.to_owned(), value));
        Self::New(entity.to_owned(), values.collect())
    }

    pub fn typed(name: &str, value: impl Into<Self>) -> Self {
        Self::Typed(name.to_owned(), Box::new(value.into()))
    }

    pub fn list<T: Into<Self>>(members: impl IntoIterator<Item = T>) -> Self {
        Self::List(members.into_iter().map(Into::into).collect())
    }

    pub fn stored(instance: Instance<'_>) -> Self {
        Self::Old(instance.cell)
    }

    pub fn once(value: Self) -> Self {
        Self::Once(Arc::new(value))
    }

    pub fn made_up(value: impl Into<Self>) -> Self {
        Self::MadeUp(Box::new(value.into()))
    }

    pub fn item(name: &str) -> Self {
        Self::Plain(Data::Item(name.to_owned()))
    }

    /// A derived value. An instance that the derivation built becomes a new one.
    pub(super) fn of_field(field: Field<'_>) -> Option<Self> {
        Some(match field {
            Field::Instance(instance) if instance.is_computed() => {
                let schema = instance.model().schema;
                let mut values = Vec::new();
                for column in instance
                    .layout()
                    .columns
                    .iter()
                    .filter(|column| !column.derived)
                {
                    let value = Self::of_field(instance.stored_field(column.position))?;
                    values.push((schema.attribute(column.attr).name.to_owned(), value));
                }
                Self::New(instance.entity_name().to_owned(), values)
            }
            Field::Instance(instance) => Self::stored(instance),
            Field::List(list) => {
                Self::List(list.iter().map(Self::of_field).collect::<Option<_>>()?)
            }
            Field::Typed(typed) => Self::typed(typed.type_name(), Self::of_field(typed.value())?),
            plain => Self::Plain(plain.to_data()?),
        })
    }

    /// Whether a table's plain value is that of a field.
    pub(super) fn is(&self, field: Field<'_>) -> bool {
        match (self, field.untyped()) {
            (Self::Plain(Data::Text(name)), Field::Item(item)) => name.eq_ignore_ascii_case(item),
            (Self::Plain(Data::Integer(number)), Field::Real(real)) => *number as f64 == real,
            (Self::Plain(data), field) => field.to_data().as_ref() == Some(data),
            _ => false,
        }
    }

    fn of_toml(value: toml::Value) -> Result<Self, String> {
        Ok(match value {
            toml::Value::String(text) => text.into(),
            toml::Value::Integer(number) => number.into(),
            toml::Value::Float(number) if number.is_finite() => number.into(),
            toml::Value::Float(number) => return Err(format!("no file can hold {number}")),
            toml::Value::Boolean(flag) => flag.into(),
            toml::Value::Datetime(time) => time.to_string().into(),
            toml::Value::Array(members) => Self::List(
                members
                    .into_iter()
                    .map(Self::of_toml)
                    .collect::<Result<_, _>>()?,
            ),
            toml::Value::Table(table) => Self::of_toml_table(table)?,
        })
    }

    fn of_toml_table(mut table: toml::Table) -> Result<Self, String> {
        if let Some(toml::Value::String(entity)) = table.remove("entity") {
            let values = table
                .into_iter()
                .map(|(name, value)| Ok((name, Self::of_toml(value)?)));
            return Ok(Self::New(entity, values.collect::<Result<_, String>>()?));
        }
        match (table.remove("type"), table.remove("value")) {
            (Some(toml::Value::String(name)), Some(value)) if table.is_empty() => {
                Ok(Self::typed(&name, Self::of_toml(value)?))
            }
            _ => Err(
                "expected `{ entity = NAME, ... }` or `{ type = NAME, value = VALUE }`".to_owned(),
            ),
        }
    }
}

macro_rules! given_from {
    ($($plain:ty),*) => {$(
        impl From<$plain> for Given {
            fn from(value: $plain) -> Self {
                Self::Plain(value.into())
            }
        }
    )*};
}

given_from!(i64, f64, bool, &str, String);

impl From<Option<Self>> for Given {
    fn from(value: Option<Self>) -> Self {
        value.unwrap_or(Self::Plain(Data::Unset))
    }
}

impl<'de> Deserialize<'de> for Given {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::of_toml(toml::Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
