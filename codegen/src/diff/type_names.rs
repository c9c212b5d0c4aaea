//! What TYPEOF gives for the instances and values of one revision.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::ast::AggregateKind;

use super::parsed_type::{MAX_DEPTH, ParsedType, TypeForm};
use super::types::{built_on, leaves, plain, underlying};
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// In lower case.
pub(super) type NameSet = BTreeSet<String>;

pub(super) struct TypeNames<'s> {
    side: &'s Snapshot,
    /// For an entity or a type, the selects that list it, themselves or through others.
    selects: BTreeMap<&'s str, Vec<&'s Declaration>>,
}

/// What a rule can tell of an attribute's type, apart from its values.
#[derive(Default)]
pub(super) struct Appearance {
    /// For the value, then for its members, and so on.
    pub names: Vec<NameSet>,
    pub bounds: Vec<String>,
    pub kinds: Vec<AggregateKind>,
}

impl<'s> TypeNames<'s> {
    pub fn of(side: &'s Snapshot) -> Self {
        let mut selects: BTreeMap<&str, Vec<&Declaration>> = BTreeMap::new();
        for select in side
            .declarations
            .values()
            .filter(|declaration| is_select(side, &declaration.name))
        {
            for leaf in leaves(side, &select.name) {
                selects.entry(&leaf.name).or_default().push(select);
            }
        }
        Self { side, selects }
    }

    /// For the instances of an entity, or the values of a defined type.
    pub fn of_named(&self, name: &str) -> NameSet {
        let mut types = match self.side.get(name) {
            Some(entity) if entity.kind == Kind::Entity => self.side.lineage(name),
            _ => built_on(self.side, name),
        };
        let selects = types
            .iter()
            .filter_map(|ty| self.selects.get(ty.name.as_str()));
        types.extend(Vec::from_iter(selects.flatten().copied()));
        let names = types.into_iter().flat_map(|ty| {
            ty.facts(Aspect::Alias)
                .map(|alias| &alias.name)
                .chain([&ty.name])
        });
        names.map(|name| name.to_ascii_lowercase()).collect()
    }

    /// A derived attribute's value is converted to its type, so there a simple type shows too.
    pub fn appearance(&self, ty: &ParsedType<'_>, is_derived: bool) -> Appearance {
        let mut appearance = Appearance::default();
        let mut ty = ty.required().clone();
        for _ in 0..MAX_DEPTH {
            // An instance, and a value in a select, bring their own types.
            let is_entity = self
                .side
                .get(ty.text)
                .is_some_and(|named| named.kind == Kind::Entity);
            let mut names = if is_entity || is_select(self.side, ty.text) {
                NameSet::new()
            } else {
                self.of_named(ty.text)
            };
            let underlying = plain(self.side, &ty).ty;
            if is_derived || matches!(underlying.form, TypeForm::Aggregate(_)) {
                names.extend(underlying.keyword().map(str::to_ascii_lowercase));
            }
            appearance.names.push(names);
            let TypeForm::Aggregate(aggregate) = underlying.form else {
                break;
            };
            appearance.bounds.push(
                format!("{}:{}", aggregate.bounds.low, aggregate.bounds.high).to_ascii_lowercase(),
            );
            appearance.kinds.push(aggregate.kind);
            ty = aggregate.member.required().clone();
        }
        appearance
    }
}

/// A type that is built on an entity is like a select of that one.
pub(super) fn is_select(side: &Snapshot, name: &str) -> bool {
    side.get(underlying(side, name).text)
        .is_some_and(|underlying| match underlying.kind {
            Kind::Entity => !underlying.name.eq_ignore_ascii_case(name),
            kind => kind == Kind::Select,
        })
}
