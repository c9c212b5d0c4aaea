//! Gives the old revision the new one's words wherever the two say the same. What still differs is a change.

use super::renames::Renames;
use super::same;
use super::type_text::Declared;
use crate::snapshot::spelling::normal;
use crate::snapshot::{Aspect, Declaration, Fact, Snapshot};

/// One declaration in both revisions.
struct Pair<'s> {
    old: Side<'s>,
    new: Side<'s>,
    renames: Renames,
}

struct Side<'s> {
    snapshot: &'s Snapshot,
    declaration: &'s Declaration,
}

pub(super) fn respelt(old: &Snapshot, new: &Snapshot, renames: &Renames) -> Snapshot {
    let mut result = old.clone();
    for (key, declaration) in &mut result.declarations {
        let Some(successor) = new.get(key).filter(|new| new.kind == declaration.kind) else {
            continue;
        };
        let before = &old.declarations[key];
        let pair = Pair {
            old: Side {
                snapshot: old,
                declaration: before,
            },
            new: Side {
                snapshot: new,
                declaration: successor,
            },
            renames: renames.between_revisions_of(before, successor, new),
        };
        pair.respell(declaration);
    }
    result
}

impl Side<'_> {
    fn normal(&self, text: &str, regroups_arithmetic: bool) -> Vec<String> {
        normal(
            text,
            &|group, name| self.is_own(group, name),
            regroups_arithmetic,
        )
    }

    /// Whether the bare name means the attribute that SELF has by that name, in that group.
    fn is_own(&self, group: Option<&str>, name: &str) -> bool {
        let own = &self.declaration.name;
        let declarers = self.snapshot.declarers(own, name);
        match (group, &declarers[..]) {
            (None, [_]) => true,
            (Some(group), [declarer]) => {
                self.snapshot.is_a(own, group) && self.snapshot.is_a(group, &declarer.name)
            }
            _ => false,
        }
    }
}

impl Pair<'_> {
    fn respell(&self, result: &mut Declaration) {
        let (old, new) = (self.old.declaration, self.new.declaration);
        let has_same_shape = self.renames.explain_shape(old, new);
        if has_same_shape || self.has_same_head() {
            result.head = new.head.clone();
        }
        for fact in &mut result.facts {
            let words = match fact.aspect {
                Aspect::Body if has_same_shape => Some(new.value(Aspect::Body).to_owned()),
                Aspect::Body | Aspect::Shape | Aspect::Locals | Aspect::Reads => None,
                _ => self.new_words(fact),
            };
            if let Some(words) = words {
                fact.value = words;
            }
        }
    }

    /// The names of parameters are not compared.
    fn has_same_head(&self) -> bool {
        let spelt = |side: &Side<'_>| {
            let mut tokens = side.normal(&side.declaration.head, false);
            for at in 2..tokens.len() {
                if tokens[at] == ":" && matches!(tokens[at - 2].as_str(), "(" | ";" | "var") {
                    tokens[at - 1].clear();
                }
            }
            tokens
        };
        spelt(&self.old) == spelt(&self.new)
    }

    /// The text of a new fact that says what the old one does. One of the same name is tried first.
    fn new_words(&self, old: &Fact) -> Option<String> {
        let candidates = || self.new.declaration.facts(old.aspect);
        let namesake = candidates().find(|new| same(&new.name, &old.name));
        if namesake.is_some_and(|new| same(&new.value, &old.value)) {
            return None;
        }
        let mut in_order = namesake.into_iter().chain(candidates());
        if let Some(new) = in_order.find(|new| self.say_the_same(old, new)) {
            return Some(new.value.clone());
        }

        // A derived attribute may change its type and only respell its expression.
        let new = namesake.filter(|_| old.aspect == Aspect::Derive)?;
        let [before, after] = [old, new].map(|fact| Declared::of(fact).expression);
        let (before, after) = before.zip(after)?;
        let start = old.value.strip_suffix(before)?;
        self.mean_the_same(before, after, old.regroups || new.regroups)
            .then(|| format!("{start}{after}"))
    }

    fn say_the_same(&self, old: &Fact, new: &Fact) -> bool {
        // A type may share its name with a renamed attribute.
        let names_the_same_type = || Declared::of(old).ty.names_the_same(&Declared::of(new).ty);
        match old.aspect {
            Aspect::Unique => self.renames.explain_unique(&old.value, &new.value),
            Aspect::Attribute | Aspect::Redeclares | Aspect::Derive if !names_the_same_type() => {
                false
            }
            Aspect::Attribute
            | Aspect::Redeclares
            | Aspect::Derive
            | Aspect::Inverse
            | Aspect::Where => {
                self.mean_the_same(&old.value, &new.value, old.regroups || new.regroups)
            }
            _ => false,
        }
    }

    fn mean_the_same(&self, old: &str, new: &str, regroups: bool) -> bool {
        self.renames.explain_tokens(
            &self.old.normal(old, regroups),
            &self.new.normal(new, regroups),
        )
    }
}
