//! Changes to attributes, rules, items and members.
//! `pairing` says which old member became which new one, and `effects` what each change breaks.

mod effects;
mod pairing;

use super::type_text::ChoiceHead;
use super::{Change, Effect, Revisions, same};
use crate::snapshot::{Aspect, Declaration, Fact};

/// The aspects that are members, in the order of the log, each with its noun there.
const ASPECTS: [(Aspect, &str); 9] = [
    (Aspect::Alias, "alias"),
    (Aspect::Attribute, "attribute"),
    (Aspect::Redeclares, "redeclared attribute"),
    (Aspect::Derive, "derived attribute"),
    (Aspect::Inverse, "inverse"),
    (Aspect::Item, "item"),
    (Aspect::Member, "member"),
    (Aspect::Unique, "unique clause"),
    (Aspect::Where, "rule"),
];

/// One aspect of a declaration in both revisions.
struct Members<'s> {
    revisions: Revisions<'s>,
    /// The declaration, in the new revision.
    owner: &'s Declaration,
    /// Whether it was an enumeration or a select that is open to extension.
    was_open: bool,
    aspect: Aspect,
    noun: &'static str,
    old: Vec<&'s Fact>,
    new: Vec<&'s Fact>,
}

impl<'s> Revisions<'s> {
    pub(super) fn member_changes(self, old: &'s Declaration, new: &'s Declaration) -> Vec<Change> {
        let renames = &self.renames.seen_from(&new.name, self.new);
        let mut changes = Vec::new();
        for (aspect, noun) in ASPECTS {
            let members = Members {
                revisions: Revisions { renames, ..self },
                owner: new,
                was_open: ChoiceHead::of(old).is_open(),
                aspect,
                noun,
                old: ordered_facts(old, aspect),
                new: ordered_facts(new, aspect),
            };
            changes.extend(members.changes());
        }
        changes
    }
}

/// Attributes and items keep their declared order. Other members are sorted, as in a snapshot file.
fn ordered_facts(declaration: &Declaration, aspect: Aspect) -> Vec<&Fact> {
    let mut facts: Vec<&Fact> = declaration.facts(aspect).collect();
    if !matches!(aspect, Aspect::Attribute | Aspect::Item) {
        facts.sort_by_key(|fact| (&fact.name, &fact.value));
        facts.dedup_by_key(|fact| (&fact.name, &fact.value));
    }
    facts
}

impl Members<'_> {
    /// The removals, and then the changes to each new member in turn.
    fn changes(&self) -> Vec<Change> {
        let predecessors = self.predecessors();
        let moved = self.moved(&predecessors);

        let mut changes = Vec::new();
        let mut report = |member: &Fact, mut change: Change| {
            change.member = Some(member.name.clone());
            changes.push(change.of_aspect(self.aspect));
        };
        for (old_index, old) in self.old.iter().enumerate() {
            if !predecessors.contains(&Some(old_index)) {
                report(old, self.removal(old));
            }
        }
        for (new_index, new) in self.new.iter().enumerate() {
            let Some(old_index) = predecessors[new_index] else {
                report(new, self.addition(new));
                continue;
            };
            let old = self.old[old_index];
            // A select's member is a reference. Its respelling is reported at its declaration.
            if old.name != new.name && self.aspect != Aspect::Member {
                report(new, self.renaming(old, new));
            }
            if !same(&old.value, &new.value) {
                report(new, self.modification(old, new));
            }
            if moved.contains(&old_index) {
                report(new, self.reordering(old_index, new_index));
            }
        }
        changes
    }

    fn addition(&self, new: &Fact) -> Change {
        Change::added(self.noun, &new.value).breaking(self.effect_of_adding(new))
    }

    fn removal(&self, old: &Fact) -> Change {
        let mut change = Change::removed(self.noun, &old.value);
        // Rules of one label have nothing to do with each other.
        let heir = self
            .inherited_namesake(old)
            .filter(|(_, new)| old.is_attribute() || same(&old.value, &new.value));
        change.note = heir.map(|(supertype, _)| format!("now inherited from {}", supertype.name));
        change.breaking(self.effect_of_removing(old))
    }

    fn renaming(&self, old: &Fact, new: &Fact) -> Change {
        let effect = self.effect_of_renaming(old, new);
        Change::renamed(self.noun, &old.name, &new.name).breaking(effect)
    }

    fn modification(&self, old: &Fact, new: &Fact) -> Change {
        let effect = self.effect_of_modifying(old, new);
        Change::modified(self.noun, &old.value, &new.value).breaking(effect)
    }

    fn reordering(&self, old_index: usize, new_index: usize) -> Change {
        let from = format!("position {}", old_index + 1);
        let to = format!("position {}", new_index + 1);
        Change::modified(self.noun, &from, &to).breaking(Effect::BOTH)
    }
}
