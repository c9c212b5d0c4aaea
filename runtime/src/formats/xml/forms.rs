//! How XML lays out each attribute. `codegen/src/xsd` decides the same for the XSD.

use crate::schema::def::{Aggregate, Attr, Bound, Source, Type};
use crate::schema::{Column, Layout, Schema};

/// The XML attributes that every instance has.
const RESERVED: [&str; 6] = ["id", "ref", "href", "path", "pos", "entities"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// An XML attribute. A list is flat, with spaces between its values.
    Attribute,
    /// An element that is the instance.
    Instance,
    /// An element that holds a binary, a select's value, or the members of a list.
    Holder,
    /// An element that holds one for each inner list.
    Rows,
    /// An inverse of the instance that it names stands for it.
    Omitted,
}

pub(super) fn is_listed(list: &[&str], schema: &Schema, attr: Attr) -> bool {
    let (entity, name) = (schema.type_name(attr.entity), schema.attribute(attr).name);
    let mut listed = list.iter().filter_map(|path| path.split_once('.'));
    listed.any(|(own_entity, own)| {
        own_entity.eq_ignore_ascii_case(entity) && own.eq_ignore_ascii_case(name)
    })
}

/// The aggregates around a type, from the outside, and the type inside them.
pub(super) fn levels(schema: &Schema, mut ty: Type) -> (Vec<Aggregate>, Type) {
    let mut levels = Vec::new();
    while let Type::Aggregate(aggregate) = schema.unwrapped(ty)
        && levels.len() < crate::store::MAX_NESTING
    {
        levels.push(aggregate);
        ty = *aggregate.member;
    }
    (levels, ty)
}

/// The length that every such aggregate has.
pub(super) fn fixed_length(aggregate: &Aggregate) -> Option<usize> {
    let (least, most) = aggregate.sizes();
    (least == most && least > 0 && matches!(aggregate.high, Bound::At(_))).then_some(least)
}

pub(super) fn form(schema: &Schema, column: &Column) -> Form {
    if is_listed(schema.xml.omitted, schema, column.attr) {
        return Form::Omitted;
    }
    if is_listed(schema.xml.flat_lists, schema, column.attr) {
        return Form::Attribute;
    }
    if is_listed(schema.xml.row_lists, schema, column.attr) {
        return Form::Rows;
    }
    match schema.unwrapped(*column.ty) {
        Type::Entity(_) => Form::Instance,
        _ if is_flat(schema, *column.ty) => Form::Attribute,
        _ => Form::Holder,
    }
}

/// Whether a type's values can stand as one text, with spaces between them, and lose nothing.
pub(super) fn is_flat(schema: &Schema, ty: Type) -> bool {
    let (levels, leaf) = levels(schema, ty);
    let has_plain_shape = levels.iter().all(|level| !level.optional)
        && levels
            .iter()
            .skip(1)
            .all(|level| fixed_length(level).is_some());
    match schema.unwrapped(leaf) {
        Type::String(_) => levels.is_empty(),
        Type::Integer
        | Type::Real
        | Type::Number
        | Type::Logical
        | Type::Boolean
        | Type::Defined(_) => has_plain_shape,
        _ => false,
    }
}

/// An attribute's name; `entity.name` if XML or an earlier attribute has taken that.
pub(super) fn name(layout: &Layout, attr: Attr) -> String {
    let schema = layout.schema;
    let name = schema.attribute(attr).name;
    let mut earlier = layout.attributes().take_while(|&other| other != attr);
    let is_namesake =
        |other: Attr| layout.column(other).is_some() && schema.attribute(other).name == name;
    if RESERVED.contains(&name) || earlier.any(is_namesake) {
        return format!("{}.{name}", schema.type_name(attr.entity));
    }
    name.to_owned()
}

/// An inverse attribute's type, and the attribute that it follows.
pub(super) fn inverse(schema: &Schema, attr: Attr) -> Option<(Type, Attr)> {
    match schema.attribute(attr).source {
        Source::Inverse { ty, via } => Some((ty, schema.root(via))),
        _ => None,
    }
}
