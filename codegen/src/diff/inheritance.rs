//! Changes to an entity's place in the hierarchy.

use super::parsed_type::ParsedType;
use super::type_text::{Inverse, is_redeclaration};
use super::{Change, Effect, Revisions, combinations, same, subject};
use crate::rust::identifiers::snake_case;
use crate::snapshot::{Aspect, Declaration, Fact, Snapshot};

impl Revisions<'_> {
    pub(super) fn inheritance_changes(self, old: &Declaration, new: &Declaration) -> Vec<Change> {
        let changes = [
            abstractness_change(old, new),
            self.supertypes_change(old, new),
            self.subtypes_change(old, new),
        ];
        changes.into_iter().flatten().collect()
    }

    /// Whether the entity or a subtype had a rule with this attribute's name.
    /// The attribute takes that name in Rust, and the rule's method becomes `NAME_rule`.
    pub(super) fn is_a_rules_name(self, attribute: &str, entity: &str) -> bool {
        let name = snake_case(attribute);
        self.old.declarations.values().any(|owner| {
            let has_rule = owner
                .facts(Aspect::Where)
                .any(|rule| snake_case(&rule.name) == name);
            has_rule && self.old.is_a(&owner.name, entity)
        })
    }

    fn subtypes_change(self, old: &Declaration, new: &Declaration) -> Option<Change> {
        let old_text = old.value(Aspect::Subtypes);
        let new_text = new.value(Aspect::Subtypes);

        // A subtype that comes, goes or moves to another level is reported on its own.
        let is_direct = |side: &Snapshot, subtype: &str| {
            let supertypes = side
                .get(subtype)
                .map_or("", |found| found.value(Aspect::Supertypes));
            supertypes
                .split(", ")
                .any(|supertype| same(supertype, &new.name))
        };
        let lasts = |subtype: &str| {
            self.old.is_a(subtype, &new.name)
                && self.new.is_a(subtype, &new.name)
                && match [self.old, self.new].map(|side| is_direct(side, subtype)) {
                    [false, true] => supertypes_only_in(self.old, self.new, subtype).is_empty(),
                    [before, after] => before == after,
                }
        };
        let old_demands = combinations::demands(old_text, &lasts);
        let new_demands = combinations::demands(new_text, &lasts);
        if old_demands == new_demands {
            return None;
        }

        let effect = Effect {
            data: !new_demands.is_subset(&old_demands),
            api: false,
        };
        Some(
            Change::modified(subject::SUBTYPES, old_text, new_text)
                .of_aspect(Aspect::Subtypes)
                .breaking(effect),
        )
    }

    fn supertypes_change(self, old: &Declaration, new: &Declaration) -> Option<Change> {
        let old_list = old.value(Aspect::Supertypes);
        let new_list = new.value(Aspect::Supertypes);
        if same(old_list, new_list) {
            return None;
        }

        let change = Change::modified(
            subject::SUPERTYPES,
            &format!("SUBTYPE OF ({old_list})"),
            &format!("SUBTYPE OF ({new_list})"),
        );
        let mut effect = self.supertypes_effect(&old.name);
        let mut change = change.of_aspect(Aspect::Supertypes);
        if !effect.data && self.changes_complex_instances(&old.name) {
            effect.data = true;
            change.note = Some("a complex instance lists its supertypes".to_owned());
        }
        Some(change.breaking(effect))
    }

    /// Whether an instance of the entity could be a complex one, and now has other parts.
    fn changes_complex_instances(self, entity: &str) -> bool {
        let has_same_parts = supertypes_only_in(self.old, self.new, entity).is_empty()
            && supertypes_only_in(self.new, self.old, entity).is_empty();
        let mut subtypes = self
            .old
            .entities()
            .filter(|other| self.old.is_a(&other.name, entity));
        !has_same_parts && subtypes.any(|subtype| can_be_combined(self.old, &subtype.name))
    }

    fn supertypes_effect(self, entity: &str) -> Effect {
        if !self.keeps_file_layout(entity) {
            return Effect::BOTH;
        }

        let lost = supertypes_only_in(self.old, self.new, entity);
        let gained = supertypes_only_in(self.new, self.old, entity);
        let gained_facts = || gained.iter().flat_map(|supertype| &supertype.facts);

        let demands_more = gained_facts().any(|fact| is_demand(fact) && !self.had(entity, fact));
        // AND and TOTAL_OVER ask for further subtypes, and ONEOF may set a gained supertype against an old one.
        let lineage = self.new.lineage(entity);
        let meets_constraint = lineage.iter().any(|supertype| {
            let is_gained = |name: &str| gained.iter().any(|own| same(&own.name, name));
            let is_bound = !same(&supertype.name, entity);
            let is_present = |name: &str| self.new.is_a(entity, name);
            let constraints = supertype.value(Aspect::Subtypes);
            is_bound
                && combinations::may_refuse(constraints, &is_present, &|name| {
                    is_gained(name) || is_gained(&supertype.name)
                })
        });
        // Attributes whose type is a lost supertype can no longer refer to this entity.
        let leaves_a_supertype = lost
            .iter()
            .any(|supertype| self.new.get(&supertype.name).is_some());
        let displaces_a_rule = gained_facts()
            .filter(|fact| matches!(fact.aspect, Aspect::Derive | Aspect::Inverse))
            .any(|getter| self.is_a_rules_name(&getter.name, entity));
        Effect {
            data: demands_more || meets_constraint || leaves_a_supertype,
            api: !lost.is_empty() || displaces_a_rule || !self.keeps_deref_target(entity),
        }
    }

    /// Whether an instance has the same values in the same order, and each is still valid.
    fn keeps_file_layout(self, entity: &str) -> bool {
        // Two supertypes may have attributes of one name, so the names alone do not show a swap.
        let old_order = lasting_attribute_owners(self.old, self.new, entity);
        let new_order = lasting_attribute_owners(self.new, self.old, entity);
        if old_order != new_order {
            return false;
        }

        let old_attributes = file_attributes(self.old, entity);
        let new_attributes = file_attributes(self.new, entity);
        old_attributes.len() == new_attributes.len()
            && old_attributes
                .iter()
                .zip(&new_attributes)
                .all(|(old, new)| {
                    same(&old.name, &new.name)
                        && self.admits(&ParsedType::new(&old.value), &ParsedType::new(&new.value))
                })
    }

    /// Whether the old entity had a fact that says the same, of its own or by inheritance.
    fn had(self, entity: &str, fact: &Fact) -> bool {
        self.old
            .lineage(entity)
            .iter()
            .flat_map(|owner| &owner.facts)
            .any(|old_fact| same(&old_fact.value, &fact.value))
    }

    /// A view dereferences to its first supertype. This says whether it still reaches the old one.
    fn keeps_deref_target(self, entity: &str) -> bool {
        let old_first = first_supertype(self.old, entity);
        let new_first = first_supertype(self.new, entity);
        old_first.is_none_or(|old| new_first.is_some_and(|new| self.new.is_a(new, old)))
    }
}

/// Whether a supertype of the entity has another subtype that no ONEOF keeps apart from it.
fn can_be_combined(side: &Snapshot, entity: &str) -> bool {
    let lineage = side.lineage(entity);
    let is_own = |name: &str| lineage.iter().any(|own| same(&own.name, name));
    side.entities()
        .filter(|other| !is_own(&other.name))
        .any(|other| {
            let supertypes = other.value(Aspect::Supertypes).split(", ");
            let mut shared = supertypes
                .filter(|name| is_own(name) && !same(name, entity))
                .filter_map(|name| side.get(name));
            shared.any(|supertype| {
                let constraints = supertype.value(Aspect::Subtypes);
                !lineage
                    .iter()
                    .any(|own| combinations::keeps_apart(constraints, &own.name, &other.name))
            })
        })
}

fn abstractness_change(old: &Declaration, new: &Declaration) -> Option<Change> {
    let (before, after, effect) = match (old.has(Aspect::Abstract), new.has(Aspect::Abstract)) {
        (false, true) => ("not ABSTRACT", "ABSTRACT", Effect::BOTH),
        (true, false) => ("ABSTRACT", "not ABSTRACT", Effect::NONE),
        _ => return None,
    };
    Some(
        Change::modified(subject::ABSTRACTNESS, before, after)
            .of_aspect(Aspect::Abstract)
            .breaking(effect),
    )
}

/// Whether inheriting this fact can make an instance invalid.
fn is_demand(fact: &Fact) -> bool {
    match fact.aspect {
        Aspect::Where | Aspect::Unique | Aspect::Redeclares => true,
        Aspect::Derive => is_redeclaration(&fact.value),
        Aspect::Inverse => Inverse::new(&fact.value).limits_count(),
        _ => false,
    }
}

fn first_supertype<'s>(side: &'s Snapshot, entity: &str) -> Option<&'s str> {
    let entity = side.get(entity)?;
    entity
        .value(Aspect::Supertypes)
        .split_terminator(", ")
        .next()
}

/// The supertypes that the entity has in `side` and not in `other`.
fn supertypes_only_in<'s>(
    side: &'s Snapshot,
    other: &Snapshot,
    entity: &str,
) -> Vec<&'s Declaration> {
    let mut lineage = side.lineage(entity);
    lineage.retain(|supertype| !other.is_a(entity, &supertype.name));
    lineage
}

/// Which entities give this one attributes in both revisions, in the order that `side` has them.
fn lasting_attribute_owners(side: &Snapshot, other: &Snapshot, entity: &str) -> Vec<String> {
    let gives_attributes_in_other = |name: &str| {
        other.is_a(entity, name)
            && other
                .get(name)
                .is_some_and(|owner| owner.has(Aspect::Attribute))
    };
    side.lineage(entity)
        .into_iter()
        .filter(|owner| owner.has(Aspect::Attribute) && gives_attributes_in_other(&owner.name))
        .map(|owner| owner.name.to_ascii_lowercase())
        .collect()
}

/// The attributes that a file has values for, in order.
pub(super) fn file_attributes<'s>(side: &'s Snapshot, entity: &str) -> Vec<&'s Fact> {
    side.lineage(entity)
        .into_iter()
        .flat_map(|owner| owner.facts(Aspect::Attribute))
        .collect()
}
