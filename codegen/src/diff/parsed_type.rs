//! A type, read from the text that a snapshot has for it.

use std::fmt;

use express_parser::ast::AggregateKind;

use super::same;

/// No type nests deeper, and no chain of types is longer, unless a snapshot was edited.
pub(super) const MAX_DEPTH: usize = 200;

const AGGREGATES: [(&str, AggregateKind); 5] = [
    ("ARRAY", AggregateKind::Array),
    ("LIST", AggregateKind::List),
    ("SET", AggregateKind::Set),
    ("BAG", AggregateKind::Bag),
    ("AGGREGATE", AggregateKind::General),
];

const SIMPLE_TYPES: [(&str, SimpleKind); 7] = [
    ("INTEGER", SimpleKind::Integer),
    ("REAL", SimpleKind::Real),
    ("NUMBER", SimpleKind::Number),
    ("LOGICAL", SimpleKind::Logical),
    ("BOOLEAN", SimpleKind::Boolean),
    ("STRING", SimpleKind::String),
    ("BINARY", SimpleKind::Binary),
];

#[derive(Clone)]
pub(super) struct ParsedType<'t> {
    pub text: &'t str,
    pub form: TypeForm<'t>,
}

#[derive(Clone)]
pub(super) enum TypeForm<'t> {
    Optional(Box<ParsedType<'t>>),
    Aggregate(Box<ParsedAggregate<'t>>),
    Simple(SimpleType<'t>),
    /// Its text is the name of a declaration, or a generic type.
    Named,
}

#[derive(Clone)]
pub(super) struct ParsedAggregate<'t> {
    pub kind: AggregateKind,
    pub bounds: Limits<'t>,
    pub is_unique: bool,
    pub member: ParsedType<'t>,
}

#[derive(Clone, Copy)]
pub(super) struct SimpleType<'t> {
    pub kind: SimpleKind,
    pub width: Limit<'t>,
    pub is_fixed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SimpleKind {
    Integer,
    Real,
    Number,
    Logical,
    Boolean,
    String,
    Binary,
}

/// A bound or a width.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Limit<'t> {
    Number(i64),
    Expression(&'t str),
    /// `?`, or a width that is not stated.
    Unlimited,
}

/// An aggregate's bounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Limits<'t> {
    pub low: Limit<'t>,
    pub high: Limit<'t>,
}

impl<'t> ParsedType<'t> {
    pub fn new(text: &'t str) -> Self {
        Self::within(text, MAX_DEPTH)
    }

    fn within(text: &'t str, levels: usize) -> Self {
        let form = levels
            .checked_sub(1)
            .and_then(|levels| form_of(text, levels));
        Self {
            text,
            form: form.unwrap_or(TypeForm::Named),
        }
    }

    /// The type itself, if it is not OPTIONAL.
    pub fn required(&self) -> &Self {
        match &self.form {
            TypeForm::Optional(inner) => inner,
            _ => self,
        }
    }

    /// As `LIST` or `STRING`.
    pub fn keyword(&self) -> Option<&'t str> {
        let has_one = matches!(self.form, TypeForm::Aggregate(_) | TypeForm::Simple(_));
        has_one.then(|| split_keyword(self.text).0)
    }

    /// As `kit` in `LIST OF SET OF kit`. `None` for a simple type.
    pub fn innermost_name(&self) -> Option<&'t str> {
        match &self.form {
            TypeForm::Optional(inner) => inner.innermost_name(),
            TypeForm::Aggregate(aggregate) => aggregate.member.innermost_name(),
            TypeForm::Simple(_) => None,
            TypeForm::Named => Some(self.text),
        }
    }

    /// Whether both have the same name innermost, or neither has one.
    pub fn names_the_same(&self, other: &ParsedType<'_>) -> bool {
        match (self.innermost_name(), other.innermost_name()) {
            (Some(own), Some(other)) => same(own, other),
            (own, other) => own == other,
        }
    }

    /// Its bounds and widths, at any depth.
    pub fn limits(&self) -> Vec<Limit<'t>> {
        match &self.form {
            TypeForm::Optional(inner) => inner.limits(),
            TypeForm::Aggregate(aggregate) => {
                let Limits { low, high } = aggregate.bounds;
                [vec![low, high], aggregate.member.limits()].concat()
            }
            TypeForm::Simple(simple) => vec![simple.width],
            TypeForm::Named => Vec::new(),
        }
    }
}

/// `None` for a name.
fn form_of(text: &str, levels: usize) -> Option<TypeForm<'_>> {
    let (keyword, rest) = split_keyword(text);
    if keyword == "OPTIONAL" {
        let inner = without_keyword(rest, "UNIQUE").unwrap_or(rest.trim_start());
        return Some(TypeForm::Optional(Box::new(ParsedType::within(
            inner, levels,
        ))));
    }
    if let Some(&(_, kind)) = SIMPLE_TYPES.iter().find(|(own, _)| *own == keyword) {
        let width = rest
            .strip_prefix('(')
            .and_then(|rest| rest.rsplit_once(')'));
        return Some(TypeForm::Simple(SimpleType {
            kind,
            width: width.map_or(Limit::Unlimited, |(width, _)| Limit::new(width)),
            is_fixed: rest.ends_with("FIXED"),
        }));
    }

    let &(_, kind) = AGGREGATES.iter().find(|(own, _)| *own == keyword)?;
    let (head, member) = split_outside_brackets(rest, " OF ")?;
    let bounds = head
        .split_once('[')
        .and_then(|(_, rest)| rest.strip_suffix(']'));
    let required = without_keyword(member, "OPTIONAL").unwrap_or(member);
    let is_unique = kind == AggregateKind::Set || without_keyword(required, "UNIQUE").is_some();
    let member = without_keyword(member, "UNIQUE").unwrap_or(member);
    Some(TypeForm::Aggregate(Box::new(ParsedAggregate {
        kind,
        bounds: bounds.map_or(Limits::ANY, Limits::new),
        is_unique,
        member: ParsedType::within(member, levels),
    })))
}

fn split_keyword(text: &str) -> (&str, &str) {
    text.split_at(text.find([' ', '(']).unwrap_or(text.len()))
}

fn without_keyword<'t>(text: &'t str, keyword: &str) -> Option<&'t str> {
    text.trim_start().strip_prefix(keyword)?.strip_prefix(' ')
}

/// At the first separator that is in no brackets and no string. A bound may have any text inside those.
fn split_outside_brackets<'t>(text: &'t str, separator: &str) -> Option<(&'t str, &'t str)> {
    let mut depth = 0;
    let mut is_in_string = false;
    for (at, character) in text.char_indices() {
        match character {
            '\'' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ if depth == 0
                && let Some(after) = text[at..].strip_prefix(separator) =>
            {
                return Some((&text[..at], after));
            }
            _ => {}
        }
    }
    None
}

impl<'t> Limit<'t> {
    fn new(text: &'t str) -> Self {
        match text {
            "?" => Self::Unlimited,
            _ => text.parse().map_or(Self::Expression(text), Self::Number),
        }
    }

    /// Whether it surely is.
    pub fn is_at_most(self, other: Limit<'_>) -> bool {
        match (self, other) {
            (_, Limit::Unlimited) => true,
            (Self::Number(own), Limit::Number(other)) => own <= other,
            (Self::Expression(own), Limit::Expression(other)) => same(own, other),
            _ => false,
        }
    }
}

impl fmt::Display for Limit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Expression(text) => f.write_str(text),
            Self::Unlimited => f.write_str("?"),
        }
    }
}

impl<'t> Limits<'t> {
    pub const ANY: Self = Self {
        low: Limit::Number(0),
        high: Limit::Unlimited,
    };
    pub const EXACTLY_ONE: Self = Self {
        low: Limit::Number(1),
        high: Limit::Number(1),
    };

    /// From `low:high`. If the text has another form, all of it stands for each bound.
    fn new(text: &'t str) -> Self {
        let (low, high) = split_outside_brackets(text, ":").unwrap_or((text, text));
        Self {
            low: Limit::new(low),
            high: Limit::new(high),
        }
    }

    /// Whether these bounds surely allow every size that the others do.
    pub fn contains(self, other: Limits<'_>) -> bool {
        self.low.is_at_most(other.low) && other.high.is_at_most(self.high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_may_hold_what_separates_the_parts_of_a_type() {
        let ty = ParsedType::new(
            "OPTIONAL ARRAY [f(s[1:2]):LENGTH(' OF ]')] OF OPTIONAL UNIQUE STRING(8) FIXED",
        );
        let expected = [
            Limit::Expression("f(s[1:2])"),
            Limit::Expression("LENGTH(' OF ]')"),
            Limit::Number(8),
        ];
        assert_eq!(ty.limits(), expected);
        assert!(matches!(&ty.required().form, TypeForm::Aggregate(array) if array.is_unique));
        assert_eq!(ty.innermost_name(), None);
    }

    #[test]
    fn a_name_may_start_like_a_keyword() {
        for name in ["STRING_LIST", "OPTIONAL_PART", "SETTING"] {
            assert_eq!(
                ParsedType::new(&format!("SET OF {name}")).innermost_name(),
                Some(name)
            );
        }
    }
}
