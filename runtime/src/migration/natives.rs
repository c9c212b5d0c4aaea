//! Conversions that a table cannot say, and what they hand to the migration.

use super::given::Given;
use super::old::Old;

type Choose = fn(Old<'_>) -> Option<Successor>;
type DraftValues = fn(Old<'_>) -> Option<Draft>;
type MakeValue = fn(Old<'_>, Option<&str>) -> Option<Given>;

#[derive(Clone, Copy)]
pub(crate) enum Native {
    /// Picks what one instance becomes. With `None`, it becomes what the others of its entity do.
    Choice(Choose),
    /// Gives some of an instance's new values. With `None`, the instance has no successor.
    Instance(DraftValues),
    /// The value that takes the place of each reference. It is told the name of the type that is wanted, if that has one.
    Value(MakeValue),
}

impl Native {
    pub(super) fn as_choice(&self) -> Option<Choose> {
        match *self {
            Self::Choice(choose) => Some(choose),
            _ => None,
        }
    }

    pub(super) fn as_instance(&self) -> Option<DraftValues> {
        match *self {
            Self::Instance(draft) => Some(draft),
            _ => None,
        }
    }

    pub(super) fn as_value(&self) -> Option<MakeValue> {
        match *self {
            Self::Value(make) => Some(make),
            _ => None,
        }
    }
}

/// What one instance becomes.
#[derive(Default)]
pub(crate) struct Successor {
    pub(super) entity: Option<&'static str>,
    /// The instances that live on inside it. The new model does not have them.
    pub(super) absorbed: Vec<u32>,
}

impl Successor {
    pub fn entity(name: &'static str) -> Self {
        Self {
            entity: Some(name),
            absorbed: Vec::new(),
        }
    }

    pub fn absorbing<'s>(mut self, parts: impl IntoIterator<Item = Old<'s>>) -> Self {
        self.absorbed
            .extend(parts.into_iter().map(|part| part.index));
        self
    }
}

/// What a native conversion makes of an instance, beyond what the table says.
#[derive(Default)]
pub(crate) struct Draft {
    /// Each attribute with its value.
    values: Vec<(&'static str, Given)>,
    /// The old attributes that the values stand for, so that they are not lost.
    pub(super) taken: Vec<String>,
    /// The old attributes whose values are lost, though the new entity has a place for them.
    pub(super) lost: Vec<String>,
    /// New instances that none of the values leads to, such as relationships.
    pub(super) added: Vec<Given>,
}

impl Draft {
    pub fn taking(attributes: &[&str]) -> Self {
        Self::default().and_taking(attributes)
    }

    pub fn and_taking(mut self, attributes: &[&str]) -> Self {
        self.taken
            .extend(attributes.iter().map(|&name| name.to_owned()));
        self
    }

    pub fn with(mut self, attribute: &'static str, value: impl Into<Given>) -> Self {
        self.values.push((attribute, value.into()));
        self
    }

    pub fn losing(mut self, attribute: &str) -> Self {
        self.lost.push(attribute.to_owned());
        self
    }

    pub fn adding(mut self, instance: Given) -> Self {
        self.added.push(instance);
        self
    }

    pub fn gives(&self, attribute: &str) -> bool {
        self.value_of(attribute).is_some()
    }

    pub(super) fn value_of(&self, attribute: &str) -> Option<&Given> {
        let mut values = self.values.iter();
        let (_, given) = values.find(|(name, _)| name.eq_ignore_ascii_case(attribute))?;
        Some(given)
    }

    /// Where both give a value, the first holds.
    pub(super) fn extend(&mut self, other: Self) {
        self.values.extend(other.values);
        self.taken.extend(other.taken);
        self.lost.extend(other.lost);
        self.added.extend(other.added);
    }
}
