//! Takes apart the text that a snapshot has for an attribute, a signature or the head of a choice.

use express_parser::ast::AggregateKind;

use super::parsed_type::{Limits, ParsedType, TypeForm};
use crate::snapshot::{Declaration, Fact};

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
    pub ty: ParsedType<'t>,
    /// Of a derived attribute.
    pub expression: Option<&'t str>,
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
        let halves = value.split_once(" := ");
        Self {
            ty: ParsedType::new(halves.map_or(value, |(ty, _)| ty)),
            expression: halves.map(|(_, expression)| expression),
        }
    }
}

/// An inverse's text, as in `SET [0:2] OF kit FOR parts`.
pub(super) struct Inverse<'t> {
    pub ty: ParsedType<'t>,
    /// The attribute that it inverts.
    pub attribute: &'t str,
}

impl<'t> Inverse<'t> {
    pub fn new(value: &'t str) -> Self {
        let declared = Declared::new(value).ty.text;
        let (ty, attribute) = declared.rsplit_once(" FOR ").unwrap_or((value, ""));
        Self {
            ty: ParsedType::new(ty),
            attribute,
        }
    }

    /// The entity that has the inverted attribute.
    pub fn entity(&self) -> &'t str {
        self.ty.innermost_name().unwrap_or_default()
    }

    pub fn is_bag(&self) -> bool {
        matches!(&self.ty.form, TypeForm::Aggregate(aggregate) if aggregate.kind == AggregateKind::Bag)
    }

    /// The least and the most members that it may have.
    pub fn bounds(&self) -> Limits<'t> {
        match &self.ty.form {
            TypeForm::Aggregate(aggregate) => aggregate.bounds,
            _ => Limits::EXACTLY_ONE,
        }
    }

    pub fn limits_count(&self) -> bool {
        self.bounds() != Limits::ANY
    }
}

/// The head of an enumeration or a select, as in `EXTENSIBLE SELECT BASED_ON part`.
pub(super) struct ChoiceHead<'t> {
    pub is_extensible: bool,
    pub base: Option<&'t str>,
}

impl<'t> ChoiceHead<'t> {
    pub fn of(choice: &'t Declaration) -> Self {
        Self {
            is_extensible: choice.head.starts_with("EXTENSIBLE"),
            base: choice.head.split_once("BASED_ON ").map(|(_, base)| base),
        }
    }

    /// Whether it can be extended, or extends another.
    pub fn is_open(&self) -> bool {
        self.is_extensible || self.base.is_some()
    }
}

/// The types of a function's parameters and then of its result, from `(name : TYPE; name : TYPE) : TYPE`.
pub(super) fn signature_types(signature: &str) -> Vec<ParsedType<'_>> {
    let (parameters, result) = match signature.strip_prefix(": ") {
        Some(result) => ("", result),
        None => signature.rsplit_once(") : ").unwrap_or_default(),
    };
    let parameters = parameters
        .split("; ")
        .filter_map(|parameter| parameter.split_once(" : "));
    parameters
        .map(|(_, ty)| ty)
        .chain([result])
        .map(ParsedType::new)
        .collect()
}
