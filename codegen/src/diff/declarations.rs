//! Changes to whole declarations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::parsed_type::ParsedType;
use super::type_text::ChoiceHead;
use super::{Change, Effect, Revisions, algorithms, same, subject};
use crate::rust::identifiers::{camel_case, snake_case};
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Type => "type",
            Self::Enumeration => "enumeration",
            Self::Select => "select",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Rule => "global rule",
            Self::Constant => "constant",
        }
    }

    /// The plain name of the generated crate's public item for such a declaration, if it has one.
    fn rust_name(self, name: &str) -> Option<String> {
        match self {
            Self::Function => Some(snake_case(name)),
            _ => self.is_type().then(|| camel_case(name)),
        }
    }

    fn is_public(self) -> bool {
        self.is_type() || self == Self::Function
    }

    pub(super) fn is_type(self) -> bool {
        matches!(
            self,
            Self::Entity | Self::Type | Self::Enumeration | Self::Select
        )
    }
}

impl Revisions<'_> {
    /// Every change: the schema's name first, then each declaration in alphabetical order.
    pub(super) fn changes(self) -> Vec<Change> {
        let mut changes = Vec::new();
        if !self.old.schema.eq_ignore_ascii_case(&self.new.schema) {
            let mut change = Change::renamed(subject::SCHEMA, &self.old.schema, &self.new.schema);
            change.declaration = self.new.schema.clone();
            changes.push(change.breaking(Effect::DATA));
        }

        let subtype_counts = subtype_counts(self.new);
        let mut collisions = self.collisions();
        let mut keys = BTreeSet::new();
        keys.extend(self.old.declarations.keys());
        keys.extend(self.new.declarations.keys());
        for key in keys {
            let (name, found) = match (self.old.get(key), self.new.get(key)) {
                (Some(old), Some(new)) => (&new.name, self.compare(old, new)),
                (None, Some(new)) => (&new.name, vec![self.added_or_renamed(new)]),
                // A renamed algorithm is reported under its new name.
                (Some(_), None) if self.renames.new_name(key).is_some() => continue,
                (Some(old), None) => (&old.name, vec![removed(old)]),
                (None, None) => continue,
            };
            for mut change in found {
                change.declaration = name.clone();
                let is_inherited = change.member.is_some() || change.subject == subject::SUPERTYPES;
                if is_inherited {
                    change.subtypes = subtype_counts.get(name.as_str()).copied().unwrap_or(0);
                }
                changes.push(change);
            }
            changes.extend(collisions.extract_if(.., |change| change.declaration == *name));
        }
        changes
    }

    /// The change for a name that only the new revision declares.
    fn added_or_renamed(self, new: &Declaration) -> Change {
        let noun = new.kind.noun();
        if let Some(old) = self
            .renames
            .old_name(&new.name)
            .and_then(|name| self.old.get(name))
        {
            return renamed(old, new);
        }
        let mut change = Change::added(noun, &kind_and_head(new));
        let supertypes = new.value(Aspect::Supertypes);
        change.note = (!supertypes.is_empty()).then(|| format!("a subtype of {supertypes}"));
        change.breaking(Effect {
            data: new.kind == Kind::Rule,
            api: false,
        })
    }

    /// The changes to a declaration that both revisions have.
    fn compare(self, old: &Declaration, new: &Declaration) -> Vec<Change> {
        let noun = new.kind.noun();
        if old.kind != new.kind {
            let change = Change::modified(noun, &kind_and_head(old), &kind_and_head(new));
            let effect = Effect {
                data: true,
                api: old.kind.is_public(),
            };
            return vec![change.breaking(effect)];
        }

        let mut changes = Vec::new();
        if old.name != new.name {
            changes.push(renamed(old, new));
        }
        if new.kind == Kind::Entity {
            changes.extend(self.inheritance_changes(old, new));
        } else if let Some(change) = self.definition_change(old, new) {
            changes.push(change);
        }
        changes.extend(self.member_changes(old, new));
        changes.extend(self.order_change(old, new));
        changes
    }

    /// One change for an enumeration or a select whose lasting items or members stand in another order.
    fn order_change(self, old: &Declaration, new: &Declaration) -> Option<Change> {
        let aspect = match new.kind {
            Kind::Enumeration => Aspect::Item,
            Kind::Select if self.old.is_from_schema && self.new.is_from_schema => Aspect::Member,
            _ => return None,
        };
        let lasting = |side: &Declaration, other: &Declaration| {
            let names = side.facts(aspect).map(|fact| fact.name.as_str());
            names
                .filter(|name| other.has_named(aspect, name))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let (before, after) = (lasting(old, new), lasting(new, old));
        let effect = Effect {
            data: new.has(Aspect::Ordered),
            api: false,
        };
        (!same(&before, &after)).then(|| {
            Change::modified(subject::ORDER, &before, &after)
                .of_aspect(Aspect::Ordered)
                .breaking(effect)
        })
    }

    /// The change to the definition of a type, a constant or an algorithm, if there is one.
    fn definition_change(self, old: &Declaration, new: &Declaration) -> Option<Change> {
        let noun = new.kind.noun();
        if matches!(new.kind, Kind::Function | Kind::Procedure | Kind::Rule) {
            let effect = Effect {
                data: true,
                api: new.kind == Kind::Function
                    && !self.is_same_rust_signature(&old.head, &new.head),
            };
            return algorithms::change(noun, old, new).map(|change| change.breaking(effect));
        }
        if same(&old.head, &new.head) {
            return None;
        }

        let effect = match new.kind {
            Kind::Type => Effect {
                data: !self.admits(&ParsedType::new(&old.head), &ParsedType::new(&new.head)),
                api: !self
                    .is_same_rust_type(&ParsedType::new(&old.head), &ParsedType::new(&new.head)),
            },
            Kind::Enumeration | Kind::Select => choice_effect(old, new),
            _ => Effect::DATA,
        };
        Some(Change::modified(noun, &old.head, &new.head).breaking(effect))
    }
}

/// How many subtypes each entity has, direct or not.
fn subtype_counts(side: &Snapshot) -> FxHashMap<&str, usize> {
    let mut counts = FxHashMap::default();
    for entity in side.entities() {
        for supertype in side.ancestors(&entity.name) {
            *counts.entry(supertype.name.as_str()).or_default() += 1;
        }
    }
    counts
}

fn kind_and_head(declaration: &Declaration) -> String {
    let text = format!("{} {}", declaration.kind.word(), declaration.head);
    text.trim_end().to_owned()
}

fn renamed(old: &Declaration, new: &Declaration) -> Change {
    Change::renamed(new.kind.noun(), &old.name, &new.name).breaking(Effect {
        data: false,
        api: old.kind.rust_name(&old.name) != new.kind.rust_name(&new.name),
    })
}

fn removed(old: &Declaration) -> Change {
    let is_concrete_entity = old.kind == Kind::Entity && !old.has(Aspect::Abstract);
    let extends_a_type = ChoiceHead::of(old).base.is_some();
    Change::removed(old.kind.noun(), &kind_and_head(old)).breaking(Effect {
        data: is_concrete_entity || extends_a_type,
        api: old.kind.is_public(),
    })
}

/// What a change to EXTENSIBLE or BASED_ON breaks, for an enumeration or a select.
fn choice_effect(old: &Declaration, new: &Declaration) -> Effect {
    let [before, after] = [old, new].map(ChoiceHead::of);
    let has_other_base =
        before.base.map(str::to_ascii_lowercase) != after.base.map(str::to_ascii_lowercase);
    let opens = !before.is_open() && after.is_open();
    let closes = before.is_open() && !after.is_open();
    // An open select has a view, which a closed one may lack.
    let may_lose_view = closes && new.kind == Kind::Select;
    Effect {
        data: has_other_base && before.base.is_some(),
        api: has_other_base || opens || may_lose_view,
    }
}
