//! The routines of a listing. Each is decoded when it first runs.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::decode;
use super::tree::Routine;
use crate::eval::code::behind;
use crate::eval::{self, Native};
use crate::schema::Schema;
use crate::schema::def::{Attr, Global, Listing, Ty};

pub struct Program {
    lines: Vec<Line>,
    positions: FxHashMap<&'static str, usize>,
    listing: Listing,
    /// Whether AND and OR try a plain side before one that calls a function. That changes no result, but
    /// it does change the steps taken, which have to be those of generated code when verdicts depend on them.
    pub(super) tries_plain_sides_first: bool,
}

struct Line {
    key: &'static str,
    text: &'static str,
    routine: OnceLock<Routine>,
    /// For a line that is a list of attributes.
    attributes: OnceLock<&'static [Attr]>,
}

impl Program {
    pub fn new(listing: Listing) -> Self {
        let line = |line: &'static str| {
            let (key, text) = line.split_once(' ').unwrap_or((line, ""));
            Line {
                key,
                text,
                routine: OnceLock::new(),
                attributes: OnceLock::new(),
            }
        };
        let lines: Vec<Line> = listing.text.lines().map(line).collect();
        Self {
            positions: lines.iter().map(|line| line.key).zip(0..).collect(),
            lines,
            listing,
            tries_plain_sides_first: false,
        }
    }

    /// The schema's own, for tracing its rules.
    pub(crate) fn for_tracing(schema: &'static Schema) -> &'static Self {
        let make = || Self {
            tries_plain_sides_first: true,
            ..Self::new(schema.listing)
        };
        let program = schema.caches.traced.get_or_init(|| Box::new(make()));
        program
            .downcast_ref()
            .expect("only a program is kept there")
    }

    pub(crate) fn position(&self, key: &str) -> Option<usize> {
        self.positions.get(key).copied()
    }

    /// Call it only within an evaluation, whose schema gives the listing's names their meaning.
    #[inline]
    pub(crate) fn routine(&self, position: usize) -> &Routine {
        let line = &self.lines[position];
        line.routine.get_or_init(|| {
            let native = self
                .listing
                .natives
                .iter()
                .find(|(key, _)| *key == line.key);
            let native = native.map(|&(_, handle)| *behind::<Native>(handle));
            decode::routine(self, plain_name(line.key), line.text, native)
        })
    }

    /// The attributes of a list, or of the line that it names.
    pub(super) fn attributes(&self, list: &str) -> &'static [Attr] {
        let decoded = |list: &str| {
            &*list
                .split_terminator(',')
                .map(attribute)
                .collect::<Vec<_>>()
                .leak()
        };
        match self.position(list) {
            Some(position) if list.starts_with('*') => {
                let line = &self.lines[position];
                line.attributes.get_or_init(|| decoded(line.text))
            }
            _ => decoded(list),
        }
    }
}

/// A type's or a routine's name as the schema has it.
pub(crate) fn plain_name(key: &str) -> &str {
    let name = key.trim_start_matches(['$', '!']);
    name.split_once('~').map_or(name, |(name, _)| name)
}

/// [`Ty::NONE`] for a literal that names no type.
pub(super) fn ty(key: &str) -> Ty {
    let schema = eval::schema();
    let first = if key.starts_with('$') {
        schema.defined_named(plain_name(key))
    } else {
        schema.entity_named(plain_name(key))
    };
    let later_by = key
        .split_once('~')
        .map_or(0, |(_, count)| decode::number(count));
    first.map_or(Ty::NONE, |first| Ty(first.0 + later_by))
}

pub(super) fn attribute(key: &str) -> Attr {
    let (entity, index) = key.split_once('.').expect("an attribute has its entity");
    Attr::new(ty(entity), decode::number(index))
}

fn key(mark: &str, name: &str, earlier: usize) -> String {
    match earlier {
        0 => [mark, name].concat(),
        _ => format!("{mark}{name}~{earlier}"),
    }
}

pub(crate) fn key_of_rule(schema: &Schema, declarer: Ty, label: &str) -> String {
    let name = schema.type_name(declarer);
    let is_entity = schema.is_entity(declarer);
    let is_homonym = |&ty: &Ty| {
        schema.is_entity(ty) == is_entity && schema.type_name(ty).eq_ignore_ascii_case(name)
    };
    let earlier = (0..declarer.0).rev().map(Ty).take_while(is_homonym).count();
    key(if is_entity { "" } else { "$" }, name, earlier) + "." + label
}

pub(crate) fn key_of_global(schema: &Schema, global: &Global) -> String {
    let before = schema
        .globals
        .iter()
        .take_while(|other| !std::ptr::eq(*other, global));
    let earlier = before
        .filter(|other| other.name.eq_ignore_ascii_case(global.name))
        .count();
    key("!", global.name, earlier)
}
