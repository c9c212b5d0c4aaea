//! Takes apart the text that a snapshot has for an attribute or a type.

use super::same;
use crate::snapshot::Fact;

/// What starts the text of a redeclared attribute, as in `SELF\part.count : INTEGER`.
const REDECLARATION: &str = "SELF\\";

pub(super) fn is_redeclaration(value: &str) -> bool {
    value.starts_with(REDECLARATION)
}

/// The names of the entity and of the attribute that a redeclaration refers to.
pub(super) fn origin(value: &str) -> Option<(&str, &str)> {
    let path = value.strip_prefix(REDECLARATION)?.split(' ').next()?;
    path.split_once('.')
}

/// An attribute's text, without the origin of a redeclaration.
pub(super) struct Declared<'t> {
    pub ty: &'t str,
    /// Empty unless the attribute is derived.
    pub expression: &'t str,
}

impl<'t> Declared<'t> {
    pub fn of(attribute: &'t Fact) -> Self {
        Self::new(&attribute.value)
    }

    pub fn new(mut value: &'t str) -> Self {
        if is_redeclaration(value)
            && let Some((_, rest)) = value.split_once(" : ")
        {
            value = rest;
        }
        let (ty, expression) = value.split_once(" := ").unwrap_or((value, ""));
        Self { ty, expression }
    }
}

/// An inverse's text, as in `SET [0:2] OF kit FOR parts`.
pub(super) struct Inverse<'t> {
    pub ty: &'t str,
    /// The attribute that it inverts.
    pub attribute: &'t str,
}

impl<'t> Inverse<'t> {
    pub fn new(value: &'t str) -> Self {
        let declared = Declared::new(value).ty;
        let (ty, attribute) = declared.rsplit_once(" FOR ").unwrap_or((value, ""));
        Self { ty, attribute }
    }

    /// The entity that has the inverted attribute.
    pub fn entity(&self) -> &'t str {
        Parsed::new(self.ty).innermost()
    }

    pub fn is_bag(&self) -> bool {
        self.ty.starts_with("BAG")
    }

    /// The least and the most members that it may have.
    pub fn bounds(&self) -> Bounds<'t> {
        match Parsed::new(self.ty) {
            Parsed::Aggregate(aggregate) => aggregate.bounds,
            _ => Bounds::EXACTLY_ONE,
        }
    }

    pub fn limits_count(&self) -> bool {
        self.bounds() != Bounds::ANY
    }
}

/// The outermost layer of a type.
pub(super) enum Parsed<'t> {
    Optional(&'t str),
    Aggregate(Aggregate<'t>),
    /// A simple type or a name, with any width.
    Leaf(&'t str),
}

impl<'t> Parsed<'t> {
    pub fn new(text: &'t str) -> Self {
        if let Some(inner) = text.strip_prefix("OPTIONAL ") {
            return Self::Optional(inner);
        }
        match text.split_once(" OF ") {
            Some((head, member)) => Self::Aggregate(Aggregate::new(head, member)),
            None => Self::Leaf(text),
        }
    }

    /// The last word, as `kit` in `LIST OF SET OF kit`.
    pub fn innermost(&self) -> &'t str {
        let inner = match self {
            Self::Optional(inner) | Self::Leaf(inner) => inner,
            Self::Aggregate(aggregate) => aggregate.member,
        };
        inner.rsplit(' ').next().unwrap_or_default()
    }
}

pub(super) struct Aggregate<'t> {
    /// `ARRAY`, `LIST`, `SET` or `BAG`.
    pub kind: &'t str,
    pub bounds: Bounds<'t>,
    pub is_unique: bool,
    pub member: &'t str,
}

impl<'t> Aggregate<'t> {
    /// From the text before `OF`, and the text after it.
    fn new(head: &'t str, member: &'t str) -> Self {
        let (kind, bounds) = match head.split_once(" [") {
            Some((kind, rest)) => (kind, Bounds::new(rest)),
            None => (head, Bounds::ANY),
        };
        let is_unique = kind == "SET"
            || member.starts_with("UNIQUE ")
            || member.starts_with("OPTIONAL UNIQUE ");
        let member = member.strip_prefix("UNIQUE ").unwrap_or(member);
        Self {
            kind,
            bounds,
            is_unique,
            member,
        }
    }
}

/// An aggregate's bounds, each a number, an expression or `?`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bounds<'t> {
    pub low: &'t str,
    pub high: &'t str,
}

impl<'t> Bounds<'t> {
    const ANY: Self = Self {
        low: "0",
        high: "?",
    };
    const EXACTLY_ONE: Self = Self {
        low: "1",
        high: "1",
    };

    /// From the text after `[`. If that has an unknown form, all of it stands for each bound.
    fn new(text: &'t str) -> Self {
        let halves = text
            .strip_suffix(']')
            .and_then(|inside| inside.split_once(':'));
        let (low, high) = halves.unwrap_or((text, text));
        Self { low, high }
    }

    /// Whether these bounds surely allow every size that the others do.
    pub fn contains(self, other: Bounds<'_>) -> bool {
        at_most(self.low, other.low) && at_most(other.high, self.high)
    }
}

/// A simple type, as in `STRING(22) FIXED`.
pub(super) struct Simple<'t> {
    pub kind: &'t str,
    /// `?` if it has none.
    pub width: &'t str,
    pub is_fixed: bool,
}

impl<'t> Simple<'t> {
    pub fn new(text: &'t str) -> Self {
        let (kind, rest) = text.split_once('(').unwrap_or((text, "?"));
        Self {
            kind,
            width: rest.rsplit_once(')').map_or(rest, |(width, _)| width),
            is_fixed: rest.ends_with("FIXED"),
        }
    }
}

/// Whether `a <= b` for sure; `?` is the greatest.
pub(super) fn at_most(a: &str, b: &str) -> bool {
    if same(a, b) || b == "?" {
        return true;
    }
    match (a.parse::<i64>(), b.parse::<i64>()) {
        (Ok(a), Ok(b)) => a <= b,
        _ => false,
    }
}

/// The types of a function's parameters and then of its result, from `(name : TYPE; name : TYPE) : TYPE`.
pub(super) fn signature_types(signature: &str) -> Vec<&str> {
    let (parameters, result) = match signature.strip_prefix(": ") {
        Some(result) => ("", result),
        None => signature.rsplit_once(") : ").unwrap_or_default(),
    };
    let parameters = parameters
        .split("; ")
        .filter_map(|parameter| parameter.split_once(" : "));
    parameters.map(|(_, ty)| ty).chain([result]).collect()
}
