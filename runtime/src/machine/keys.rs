//! From the keys of a listing to a schema's types and attributes, and back.

use express_vocabulary::listing::keys::{self, Key, NameSpace};

use super::decode::WELL_FORMED;
use crate::eval;
use crate::schema::Schema;
use crate::schema::def::{Attr, Global, Ty};

/// [`Ty::NONE`] for a literal that names no type.
pub(super) fn ty(text: &str) -> Ty {
    let key = Key::of_type(text).expect(WELL_FORMED);
    let first = if key.space == NameSpace::DefinedType {
        eval::schema().defined_named(key.name)
    } else {
        eval::schema().entity_named(key.name)
    };
    // Namesakes have consecutive numbers.
    first.map_or(Ty::NONE, |first| Ty(first.0 + key.earlier as u16))
}

pub(super) fn attribute(key: &str) -> Attr {
    let (entity, index) = keys::attribute_in(key).expect(WELL_FORMED);
    Attr::new(ty(entity), index.try_into().expect(WELL_FORMED))
}

pub(crate) fn key_of_rule(schema: &Schema, declarer: Ty, label: &str) -> String {
    keys::of_rule(key_of_type(schema, declarer), label)
}

/// `attr` is the declaration that has the expression.
pub(crate) fn key_of_derivation(schema: &Schema, attr: Attr) -> String {
    keys::of_derivation(key_of_type(schema, attr.entity), attr.index.into())
}

fn key_of_type(schema: &Schema, declarer: Ty) -> Key<'static> {
    let name = schema.type_name(declarer);
    let is_entity = schema.is_entity(declarer);
    let is_namesake = |&ty: &Ty| {
        schema.is_entity(ty) == is_entity && schema.type_name(ty).eq_ignore_ascii_case(name)
    };
    let earlier = (0..declarer.0)
        .rev()
        .map(Ty)
        .take_while(is_namesake)
        .count();
    let space = if is_entity {
        NameSpace::Entity
    } else {
        NameSpace::DefinedType
    };
    Key {
        space,
        name,
        earlier,
    }
}

pub(crate) fn key_of_global(schema: &Schema, global: &Global) -> String {
    let before = schema
        .globals
        .iter()
        .take_while(|other| !std::ptr::eq(*other, global));
    let namesakes = before.filter(|other| other.name.eq_ignore_ascii_case(global.name));
    let key = Key {
        space: NameSpace::GlobalRule,
        name: global.name,
        earlier: namesakes.count(),
    };
    key.to_string()
}
