//! A change that breaks no data by itself does so if a rule reads what changed.

use std::cell::OnceCell;

use super::dependants::Dependants;
use super::parsed_type::ParsedType;
use super::readers::{Key, Readers};
use super::type_names::{Appearance, NameSet, TypeNames, is_select};
use super::type_text::{Declared, Inverse, origin};
use super::types::leaves;
use super::{Breaks, Change, ChangeKind, same};
use crate::snapshot::readings::Reading;
use crate::snapshot::{Aspect, Declaration, Fact, Kind, Snapshot};

/// A rule notices the change if it reads something of each group.
type Trigger = Vec<Vec<Key>>;

pub(super) struct SideEffects<'s> {
    old: &'s Snapshot,
    new: &'s Snapshot,
    subtypes: Dependants<'s>,
    holders: Dependants<'s>,
    /// Of the old revision and the new. Most comparisons need neither.
    type_names: OnceCell<[TypeNames<'s>; 2]>,
    readers: OnceCell<[Readers; 2]>,
}

fn each(names: &NameSet, reading: impl Fn(String) -> Reading) -> Vec<Key> {
    names
        .iter()
        .map(|name| Key::Anywhere(reading(name.clone())))
        .collect()
}

fn with(mut keys: Vec<Key>, further: Reading) -> Vec<Key> {
    keys.push(Key::Anywhere(further));
    keys
}

fn only(name: &str) -> NameSet {
    NameSet::from([name.to_ascii_lowercase()])
}

/// For a change in what is of these types.
fn of_membership(types: &NameSet) -> Option<Trigger> {
    (!types.is_empty()).then(|| vec![with(each(types, Reading::TypeName), Reading::AnyTypeName)])
}

/// For a change in the type of these attributes and defined types.
fn of_appearance(carriers: &NameSet, old: &Appearance, new: &Appearance) -> Vec<Trigger> {
    let mentions = || {
        [
            each(carriers, Reading::Name),
            each(carriers, Reading::Attribute),
        ]
        .concat()
    };
    let operand_of = |call: fn(Option<String>) -> Reading| {
        with(each(carriers, |name| call(Some(name))), call(None))
    };
    let mut triggers = Vec::new();
    if old.bounds != new.bounds {
        triggers.push(vec![mentions(), operand_of(Reading::Bounds)]);
    }
    if old.kinds != new.kinds {
        triggers.push(vec![each(carriers, Reading::Combined)]);
    }
    let levels = old.names.iter().zip(&new.names);
    for mut trigger in levels.filter_map(|(old, new)| of_membership(&(old ^ new))) {
        trigger[0].push(Key::Anywhere(Reading::TypesCompared));
        trigger.extend([mentions(), operand_of(Reading::TypeOf)]);
        triggers.push(trigger);
    }
    triggers
}

impl<'s> SideEffects<'s> {
    pub fn between(old: &'s Snapshot, new: &'s Snapshot) -> Self {
        Self {
            old,
            new,
            subtypes: Dependants::subtypes([old, new]),
            holders: Dependants::holders([old, new]),
            type_names: OnceCell::new(),
            readers: OnceCell::new(),
        }
    }

    /// Marks the change if a rule reads it, and names that rule.
    pub fn mark(&self, change: &mut Change) {
        if change.breaks.contains(&Breaks::Data) {
            return;
        }
        change.read_by = self
            .triggers(change)
            .iter()
            .find_map(|trigger| self.reader(trigger));
        if change.read_by.is_some() {
            change.breaks.insert(0, Breaks::Data);
        }
    }

    /// A rule that only one revision has is a change of its own.
    fn reader(&self, trigger: &Trigger) -> Option<String> {
        let readers = self.readers.get_or_init(|| {
            [
                Readers::of(self.old, self.new),
                Readers::of(self.new, self.old),
            ]
        });
        let [old, new] = readers.each_ref().map(|readers| readers.of_each(trigger));
        let lasting = new
            .iter()
            .find(|rule| old.iter().any(|other| same(other, rule)));
        let rule = lasting.or(new.first().filter(|_| !old.is_empty()))?;
        Some((*rule).to_owned())
    }

    fn type_names(&self) -> &[TypeNames<'s>; 2] {
        self.type_names
            .get_or_init(|| [self.old, self.new].map(TypeNames::of))
    }

    fn triggers(&self, change: &Change) -> Vec<Trigger> {
        let [old, new] = [self.old, self.new].map(|side| side.get(&change.declaration));
        let Some(owner) = new.or(old) else {
            return Vec::new();
        };
        match (change.aspect, &change.member) {
            (Some(Aspect::Supertypes), _) => self.of_supertypes(owner),
            (Some(Aspect::Alias), Some(alias)) => Vec::from_iter(of_membership(&only(alias))),
            (Some(Aspect::Member), Some(member)) => {
                Vec::from_iter(self.of_admitting(owner, member))
            }
            (
                Some(
                    aspect @ (Aspect::Attribute
                    | Aspect::Redeclares
                    | Aspect::Derive
                    | Aspect::Inverse),
                ),
                Some(name),
            ) => self.of_attribute(change, owner, aspect, name),
            (None, _) if change.change == ChangeKind::Renamed => Vec::new(),
            (None, _)
                if [self.old, self.new]
                    .iter()
                    .any(|side| is_select(side, &owner.name)) =>
            {
                Vec::from_iter(self.of_admitting(owner, &owner.name))
            }
            (None, _) if owner.kind == Kind::Type && old.is_some() && new.is_some() => {
                let [before, after] = self
                    .type_names()
                    .each_ref()
                    .map(|names| names.appearance(&ParsedType::new(&owner.name), false));
                of_appearance(&self.carriers_of(owner), &before, &after)
            }
            _ => Vec::new(),
        }
    }

    /// The names that TYPEOF gains or loses for an entity or a type that both revisions have.
    fn changed_type_names(&self, name: &str) -> NameSet {
        if self.old.get(name).is_none() || self.new.get(name).is_none() {
            return NameSet::new();
        }
        let [old, new] = self
            .type_names()
            .each_ref()
            .map(|names| names.of_named(name));
        &old ^ &new
    }

    fn of_supertypes(&self, entity: &Declaration) -> Vec<Trigger> {
        let changed = self.changed_type_names(&entity.name);
        let mut triggers = Vec::from_iter(of_membership(&changed));
        triggers.push(vec![each(&changed, Reading::Instances)]);
        for side in [self.old, self.new] {
            let supertypes = changed.iter().filter_map(|name| side.get(name));
            let inherited = supertypes
                .flat_map(|supertype| &supertype.facts)
                .filter(|fact| fact.is_attribute());
            for fact in inherited.filter(|fact| !self.keeps(entity, &fact.name)) {
                triggers.push(self.of_meaning(entity, &fact.name));
            }
        }
        triggers
    }

    /// For a select that comes to admit `member`, or ceases to. That matters if both revisions have something of it.
    fn of_admitting(&self, select: &Declaration, member: &str) -> Option<Trigger> {
        let mut admitted = NameSet::new();
        for leaf in [self.old, self.new]
            .iter()
            .flat_map(|side| leaves(side, member))
        {
            // A new supertype may stand for old entities.
            let lasts = self.old.get(&leaf.name).is_some() && self.new.get(&leaf.name).is_some();
            admitted.extend(if lasts {
                only(&leaf.name)
            } else {
                self.subtypes.of(&leaf.name)
            });
        }
        let changed = NameSet::from_iter(
            admitted
                .iter()
                .flat_map(|name| self.changed_type_names(name)),
        );
        of_membership(&(&changed & &self.holders.of(&select.name)))
    }

    fn of_attribute(
        &self,
        change: &Change,
        owner: &Declaration,
        aspect: Aspect,
        name: &str,
    ) -> Vec<Trigger> {
        let [before, after] =
            [&change.old, &change.new].map(|text| text.as_deref().unwrap_or_default());
        let of_types = |old: &ParsedType<'_>, new: &ParsedType<'_>| {
            let [old_names, new_names] = self.type_names();
            let is_derived = aspect == Aspect::Derive;
            of_appearance(
                &only(name),
                &old_names.appearance(old, is_derived),
                &new_names.appearance(new, is_derived),
            )
        };
        let of_role = |name: &str| vec![with(each(&only(name), Reading::Role), Reading::AnyRole)];
        match (change.change, aspect) {
            (ChangeKind::Renamed, _) if same(before, after) => Vec::new(),
            (ChangeKind::Renamed, _) => {
                let names = [before, after].into_iter();
                let roles = names
                    .clone()
                    .filter(|_| aspect == Aspect::Attribute)
                    .map(of_role);
                names
                    .map(|name| self.of_meaning(owner, name))
                    .chain(roles)
                    .collect()
            }
            (ChangeKind::Modified, Aspect::Inverse) => {
                let [old, new] = [before, after].map(Inverse::new);
                let mut triggers = of_types(&old.ty, &new.ty);
                if !same(old.entity(), new.entity()) || !same(old.attribute, new.attribute) {
                    triggers.push(self.of_meaning(owner, name));
                }
                triggers
            }
            (ChangeKind::Modified, _) => {
                of_types(&Declared::new(before).ty, &Declared::new(after).ty)
            }
            // The inherited declaration holds in its place.
            (ChangeKind::Removed, Aspect::Attribute | Aspect::Redeclares) => {
                let first_name = origin(before).map_or(name, |(_, first)| first);
                let Some(inherited) =
                    nearest(self.new, &owner.name, first_name).filter(|_| same(first_name, name))
                else {
                    return vec![self.of_meaning(owner, name)];
                };
                of_types(&Declared::new(before).ty, &Declared::of(inherited).ty)
            }
            (ChangeKind::Removed, _) if self.keeps(owner, name) => Vec::new(),
            (ChangeKind::Added | ChangeKind::Removed, _) => vec![self.of_meaning(owner, name)],
        }
    }

    /// Whether an entity has an attribute of this name that says the same in both revisions, wherever it is declared.
    fn keeps(&self, entity: &Declaration, name: &str) -> bool {
        let [old, new] = [self.old, self.new].map(|side| nearest(side, &entity.name, name));
        old.zip(new)
            .is_some_and(|(old, new)| old.aspect == new.aspect && same(&old.value, &new.value))
    }

    /// For a name that comes to mean an attribute of an entity, or ceases to.
    fn of_meaning(&self, entity: &Declaration, name: &str) -> Trigger {
        let name = name.to_ascii_lowercase();
        let mut keys = Vec::new();
        let mut is_reachable = false;
        for key in self.subtypes.of(&entity.name) {
            let subtype = self.new.get(&key).or(self.old.get(&key));
            if let Some(subtype) = subtype.filter(|subtype| !self.keeps(subtype, &name)) {
                keys.push(Key::Within {
                    entity: key,
                    name: name.clone(),
                });
                is_reachable = is_reachable || self.may_stand_for_a_declarer(subtype, &name);
            }
        }
        if !keys.is_empty() {
            keys.push(Key::InAlgorithm(name.clone()));
        }
        keys.extend(is_reachable.then_some(Key::Anywhere(Reading::Attribute(name))));
        vec![keys]
    }

    /// Whether `x.name` can meet this entity: it shares a supertype or a select with one that had such an attribute.
    fn may_stand_for_a_declarer(&self, entity: &Declaration, name: &str) -> bool {
        let [old_names, new_names] = self.type_names();
        let own = &old_names.of_named(&entity.name) | &new_names.of_named(&entity.name);
        let declares = |other: &&Declaration| {
            other
                .facts
                .iter()
                .any(|fact| fact.is_attribute() && same(&fact.name, name))
        };
        let mut declarers = self.old.entities().filter(declares);
        declarers.any(|declarer| !old_names.of_named(&declarer.name).is_disjoint(&own))
    }

    /// A type, the types that are built on it or hold it, and the attributes that are of them.
    fn carriers_of(&self, ty: &Declaration) -> NameSet {
        let types = self.holders.of(&ty.name);
        let attributes = self
            .new
            .entities()
            .flat_map(|entity| &entity.facts)
            .filter(|fact| {
                let named = Declared::of(fact).ty.innermost_name();
                fact.is_attribute()
                    && named.is_some_and(|name| types.contains(&name.to_ascii_lowercase()))
            });
        &NameSet::from_iter(attributes.map(|fact| fact.name.to_ascii_lowercase())) | &types
    }
}

/// The nearest declaration of an entity's attribute.
fn nearest<'s>(side: &'s Snapshot, entity: &str, name: &str) -> Option<&'s Fact> {
    let mut facts = side
        .lineage(entity)
        .into_iter()
        .rev()
        .flat_map(|owner| &owner.facts);
    facts.find(|fact| fact.is_attribute() && same(&fact.name, name))
}
