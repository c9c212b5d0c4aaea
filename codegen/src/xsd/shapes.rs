//! What a type is made of, through its defined types: the aggregates, and the values inside them.

use express_ir::constant_bound;
use express_parser::Schema;
use express_parser::ast::*;
use express_vocabulary::xml::forms::{self, Content, Departure, Form, Level};

/// A recursive type is followed no deeper.
const MAX_LEVELS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaf {
    Entity(EntityId),
    Select(TypeId),
    Text,
    Binary,
    /// A number, a logical or an item.
    Word,
    Anything,
}

pub(super) struct XsdShape<'s> {
    pub schema: &'s Schema,
    /// From the outside.
    pub levels: Vec<&'s Aggregate>,
    /// The type inside them, as it is written.
    pub member: &'s Type,
    pub leaf: Leaf,
}

/// The type without the defined types around it; enumerations and selects stay.
pub(super) fn unwrapped<'s>(schema: &'s Schema, mut ty: &'s Type) -> &'s Type {
    while let Type::Named(Reference {
        target: Target::Type(id),
        ..
    }) = ty
        && let Underlying::Type(underlying) = &schema[*id].underlying
    {
        ty = underlying;
    }
    ty
}

/// The least and the most members, as far as they are constants.
pub(super) fn sizes(schema: &Schema, aggregate: &Aggregate) -> (u64, Option<u64>) {
    let size = |count: i64| count.max(0).unsigned_abs();
    let constant = |bound| constant_bound(schema, bound);
    let (low, high) = aggregate
        .bounds
        .as_ref()
        .map_or((None, None), |(low, high)| (constant(low), constant(high)));
    match (aggregate.kind, low, high) {
        (AggregateKind::Array, Some(low), Some(high)) => {
            let count = size(high.saturating_sub(low).saturating_add(1));
            (if aggregate.optional { 0 } else { count }, Some(count))
        }
        (AggregateKind::Array, ..) => (0, None),
        _ => (low.map_or(0, size), high.map(size)),
    }
}

impl<'s> XsdShape<'s> {
    pub fn of(schema: &'s Schema, mut member: &'s Type) -> Self {
        let mut levels = Vec::new();
        while let Type::Aggregate(aggregate) = unwrapped(schema, member)
            && levels.len() < MAX_LEVELS
        {
            levels.push(&**aggregate);
            member = &aggregate.member;
        }
        let leaf = match unwrapped(schema, member) {
            Type::Named(Reference {
                target: Target::Entity(id),
                ..
            }) => Leaf::Entity(*id),
            Type::Named(Reference {
                target: Target::Type(id),
                ..
            }) if schema.is_select(*id) => Leaf::Select(*id),
            Type::String(_) => Leaf::Text,
            Type::Binary(_) => Leaf::Binary,
            Type::Generic { .. } | Type::Aggregate(_) => Leaf::Anything,
            _ => Leaf::Word,
        };
        Self {
            schema,
            levels,
            member,
            leaf,
        }
    }

    /// What decides its form.
    fn essentials(&self) -> (Vec<Level>, Content) {
        let level = |aggregate: &&Aggregate| Level {
            has_fixed_length: matches!(sizes(self.schema, aggregate), (least @ 1.., Some(most)) if least == most),
            has_gaps: aggregate.optional,
        };
        let content = match self.leaf {
            Leaf::Entity(_) => Content::Entity,
            Leaf::Select(_) | Leaf::Anything => Content::Choice,
            Leaf::Text => Content::Text,
            Leaf::Binary => Content::Binary,
            Leaf::Word => Content::Word,
        };
        (self.levels.iter().map(level).collect(), content)
    }

    pub fn is_flat(&self) -> bool {
        let (levels, content) = self.essentials();
        forms::is_flat(&levels, content)
    }

    pub fn form(&self, departure: Option<Departure>) -> Form {
        let (levels, content) = self.essentials();
        forms::form(&levels, content, departure)
    }

    /// Whether a valid value may have to be left to a processing instruction.
    pub fn may_lack_a_form(&self, form: Form) -> bool {
        let (levels, content) = self.essentials();
        let has_plain_rows = || !levels[0].has_gaps && forms::is_flat(&levels[1..], content);
        self.leaf == Leaf::Anything || form == Form::Rows && !has_plain_rows()
    }

    /// The least and the most values inside all the levels.
    pub fn sizes(&self) -> (u64, Option<u64>) {
        let multiply = |(least, most): (u64, Option<u64>), (low, high): (u64, Option<u64>)| {
            (
                least.saturating_mul(low),
                most.zip(high)
                    .and_then(|(most, high)| most.checked_mul(high)),
            )
        };
        self.levels
            .iter()
            .map(|level| sizes(self.schema, level))
            .fold((1, Some(1)), multiply)
    }

    /// As `cType` has them, such as `list-unique list`.
    pub fn kinds(&self) -> String {
        let kind = |level: &&Aggregate| match (level.kind, level.optional, level.unique) {
            (AggregateKind::Array, true, true) => "array-optional-unique",
            (AggregateKind::Array, true, false) => "array-optional",
            (AggregateKind::Array, false, true) => "array-unique",
            (AggregateKind::Array, false, false) => "array",
            (AggregateKind::Set, ..) => "set",
            (AggregateKind::Bag, ..) => "bag",
            (_, _, true) => "list-unique",
            _ => "list",
        };
        Vec::from_iter(self.levels.iter().map(kind)).join(" ")
    }
}
