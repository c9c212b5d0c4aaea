//! The forms and names that `express_vocabulary::xml` gives, for the runtime's tables.

pub(super) use express_vocabulary::xml::forms::Form;
use express_vocabulary::xml::forms::{self, Content, Departure, Level};
use express_vocabulary::xml::names::{self, Declaration};

use crate::schema::def::{Aggregate, Attr, Bound, Source, Ty, Type};
use crate::schema::{Column, Layout, Schema};

pub(super) fn is_listed(list: &[&str], schema: &Schema, attr: Attr) -> bool {
    let (entity, name) = (schema.type_name(attr.entity), schema.attribute(attr).name);
    let mut listed = list.iter().filter_map(|path| path.split_once('.'));
    listed.any(|(own_entity, own)| {
        own_entity.eq_ignore_ascii_case(entity) && own.eq_ignore_ascii_case(name)
    })
}

/// A type, taken apart.
pub(super) struct Nesting {
    /// The aggregates, from the outside.
    pub levels: Vec<Aggregate>,
    /// The type inside them.
    pub innermost: Type,
}

pub(super) fn nesting(schema: &Schema, mut ty: Type) -> Nesting {
    let mut levels = Vec::new();
    while let Type::Aggregate(aggregate) = schema.unwrapped(ty)
        && levels.len() < crate::store::MAX_NESTING
    {
        levels.push(aggregate);
        ty = *aggregate.member;
    }
    Nesting {
        levels,
        innermost: ty,
    }
}

/// The length that every such aggregate has.
pub(super) fn fixed_length(aggregate: &Aggregate) -> Option<usize> {
    let (least, most) = aggregate.sizes();
    (least == most && least > 0 && matches!(aggregate.high, Bound::At(_))).then_some(least)
}

/// What decides a type's form.
fn essentials(schema: &Schema, ty: Type) -> (Vec<Level>, Content) {
    let Nesting {
        levels: aggregates,
        innermost,
    } = nesting(schema, ty);
    let level = |aggregate: &Aggregate| Level {
        has_fixed_length: fixed_length(aggregate).is_some(),
        has_gaps: aggregate.optional,
    };
    let content = match schema.unwrapped(innermost) {
        Type::Entity(_) => Content::Entity,
        Type::Select(_) | Type::Generic | Type::GenericEntity | Type::Aggregate(_) => {
            Content::Choice
        }
        Type::String(_) => Content::Text,
        Type::Binary(_) => Content::Binary,
        Type::Integer
        | Type::Real
        | Type::Number
        | Type::Logical
        | Type::Boolean
        | Type::Defined(_) => Content::Word,
    };
    (aggregates.iter().map(level).collect(), content)
}

pub(super) fn form(schema: &Schema, column: &Column) -> Form {
    let lists = [
        (schema.xml.omitted, Departure::Omitted),
        (schema.xml.flat_lists, Departure::Flat),
        (schema.xml.row_lists, Departure::Rows),
    ];
    let mut asked_for = lists
        .into_iter()
        .filter(|(list, _)| is_listed(list, schema, column.attr));
    let (levels, content) = essentials(schema, *column.ty);
    forms::form(
        &levels,
        content,
        asked_for.next().map(|(_, departure)| departure),
    )
}

pub(super) fn is_flat(schema: &Schema, ty: Type) -> bool {
    let (levels, content) = essentials(schema, ty);
    forms::is_flat(&levels, content)
}

pub(super) fn is_kept_inverse(schema: &Schema, attr: Attr) -> bool {
    is_listed(schema.xml.inverses, schema, attr)
        || is_listed(schema.xml.repeated_inverses, schema, attr)
}

pub(super) fn attribute_name(layout: &Layout, attr: Attr) -> String {
    let schema = layout.schema;
    let name = schema.attribute(attr).name;
    let mut earlier = layout.attributes().take_while(|&other| other != attr);
    let is_namesake = |other: Attr| {
        schema.attribute(other).name == name
            && (layout.column(other).is_some() || is_kept_inverse(schema, other))
    };
    names::attribute(
        schema.type_name(attr.entity),
        name,
        earlier.any(is_namesake),
    )
}

/// The name of an entity or a defined type.
pub(super) fn declared_name(schema: &Schema, ty: Ty) -> String {
    let name = schema.type_name(ty);
    let mut namesakes = [schema.entity_named(name), schema.defined_named(name)]
        .into_iter()
        .flatten();
    let rank = |ty| names::rank(schema.home(ty), schema.name());
    let has_better_claim = |rival: Ty| {
        rival != ty && schema.type_name(rival).eq_ignore_ascii_case(name) && rank(rival) < rank(ty)
    };
    let declaration = Declaration {
        home: schema.home(ty),
        name,
        is_entity: schema.is_entity(ty),
        is_hidden: namesakes.any(has_better_claim),
    };
    declaration.name_in(schema.xml.root)
}

/// The entity or type that has its schema's name in front of its own.
pub(super) fn declared_with_owner(schema: &Schema, name: &str) -> Option<Ty> {
    let (home, name) = names::split_owner(name)?;
    let mut all = schema.entity_types().chain(schema.defined_types());
    all.find(|&ty| {
        schema.type_name(ty).eq_ignore_ascii_case(name)
            && schema.home(ty).eq_ignore_ascii_case(home)
    })
}

/// An inverse attribute's type, and the attribute that it follows.
pub(super) fn inverse(schema: &Schema, attr: Attr) -> Option<(Type, Attr)> {
    match schema.attribute(attr).source {
        Source::Inverse { ty, via } => Some((ty, schema.root(via))),
        _ => None,
    }
}
