//! Finds renamed attributes and algorithms. A renaming changes the text of every expression that
//! mentions the name, but not its meaning.

use rustc_hash::FxHashSet;

use super::same;
use crate::snapshot::spelling::tokens;
use crate::snapshot::{Aspect, Declaration, Fact, Kind, Snapshot};
use express_ir::fingerprint::without_case;

/// What was renamed, as the text of one declaration sees it.
#[derive(Clone, Default)]
pub(super) struct Renames(Vec<Rename>);

/// One renamed attribute, algorithm or variable. The names are in lower case.
#[derive(Clone)]
struct Rename {
    /// For an attribute, its entity.
    entity: Option<String>,
    old: String,
    new: String,
    /// Whether nothing in the new revision has the old name.
    is_unambiguous: bool,
    /// Whether the declaration being compared has or inherits the attribute.
    is_own: bool,
}

/// An attribute whose name only one revision of its entity has.
struct Unmatched<'s> {
    position: usize,
    fact: &'s Fact,
}

impl Renames {
    pub fn between(old: &Snapshot, new: &Snapshot) -> Self {
        let names_in_use = all_names(new);
        let mut renames = Vec::new();
        for before in old.declarations.values() {
            let Some(after) = new.get(&before.name) else {
                continue;
            };
            for aspect in [Aspect::Attribute, Aspect::Derive, Aspect::Inverse] {
                let added = only_in(after, before, aspect);
                for removed in only_in(before, after, aspect) {
                    let Some(successor) = added.iter().find(|added| added.replaces(&removed))
                    else {
                        continue;
                    };
                    let old_name = removed.fact.name.to_ascii_lowercase();
                    renames.push(Rename {
                        entity: Some(after.name.to_ascii_lowercase()),
                        is_unambiguous: !names_in_use.contains(&old_name),
                        old: old_name,
                        new: successor.fact.name.to_ascii_lowercase(),
                        is_own: false,
                    });
                }
            }
        }
        let mut renames = Self(renames);
        while renames.add_algorithms(old, new) {}
        renames
    }

    /// False if it finds no more. One that calls a renamed algorithm is found after that one.
    fn add_algorithms(&mut self, old: &Snapshot, new: &Snapshot) -> bool {
        let known = self.0.len();
        for (old_key, before) in algorithms_only_in(old, new) {
            for (new_key, after) in algorithms_only_in(new, old) {
                let is_taken = |rename: &Rename| {
                    rename.entity.is_none() && (rename.old == *old_key || rename.new == *new_key)
                };
                if !self.0.iter().any(is_taken) && self.is_same_algorithm(before, after) {
                    self.0.push(Rename::of_name(old_key, new_key));
                }
            }
        }
        self.0.len() > known
    }

    fn is_same_algorithm(&self, old: &Declaration, new: &Declaration) -> bool {
        let has_same_body = self.explain_shape(old, new)
            || same(&old.head, &new.head) && old.value(Aspect::Body) == new.value(Aspect::Body);
        old.kind == new.kind && has_same_body && unlabelled_rules(old) == unlabelled_rules(new)
    }

    /// The new name of an algorithm that has been renamed.
    pub fn new_name(&self, old: &str) -> Option<&str> {
        let found = self
            .0
            .iter()
            .find(|rename| rename.entity.is_none() && same(&rename.old, old))?;
        Some(&found.new)
    }

    /// The old name of an algorithm that has been renamed.
    pub fn old_name(&self, new: &str) -> Option<&str> {
        let found = self
            .0
            .iter()
            .find(|rename| rename.entity.is_none() && same(&rename.new, new))?;
        Some(&found.old)
    }

    /// As [`Self::seen_from`], and with the variables of a global rule whose body has not changed.
    pub fn between_revisions_of(
        &self,
        before: &Declaration,
        after: &Declaration,
        new: &Snapshot,
    ) -> Self {
        let mut renames = self.seen_from(&after.name, new);
        if after.has(Aspect::Locals) && self.explain_shape(before, after) {
            let [old, new] = [before, after].map(|rule| rule.value(Aspect::Locals).split(' '));
            renames
                .0
                .extend(old.zip(new).map(|(old, new)| Rename::of_name(old, new)));
        }
        renames
    }

    /// Whether two algorithms differ at most in spelling and in what was renamed.
    pub fn explain_shape(&self, old: &Declaration, new: &Declaration) -> bool {
        if moves_a_local(old, new) {
            return false;
        }
        let [old, new] = [old, new].map(|algorithm| algorithm.value(Aspect::Shape));
        let follows =
            |(old, new)| old == new || self.0.iter().any(|rename| rename.explains_name(old, new));
        // The hash is the first word, and settles how many follow.
        !old.is_empty() && old.split(' ').zip(new.split(' ')).all(follows)
    }

    /// The same renamings, for comparing text inside that declaration.
    pub fn seen_from(&self, declaration: &str, new: &Snapshot) -> Self {
        let lineage = new.lineage(declaration);
        let mut renames = self.0.clone();
        for rename in renames.iter_mut().filter(|rename| rename.entity.is_some()) {
            rename.is_own = lineage
                .iter()
                .any(|owner| rename.is_in(&owner.name.to_ascii_lowercase()));
        }
        Self(renames)
    }

    /// Whether two pieces of printed EXPRESS differ at most in renamed attributes.
    pub fn explain(&self, old: &str, new: &str) -> bool {
        self.explain_tokens(&tokens(old), &tokens(new))
    }

    pub fn explain_tokens(&self, old: &[String], new: &[String]) -> bool {
        if old.len() != new.len() {
            return false;
        }
        (0..old.len()).all(|at| {
            let explains = |rename: &Rename| rename.explains(&old[..at], &old[at], &new[at]);
            old[at] == new[at] || self.0.iter().any(explains)
        })
    }

    /// The same for the attributes of UNIQUE clauses, which are sorted by name.
    pub fn explain_unique(&self, old: &str, new: &str) -> bool {
        let old: Vec<&str> = old.split(", ").collect();
        let new: Vec<&str> = new.split(", ").collect();
        old.len() == new.len()
            && old
                .iter()
                .all(|old| new.iter().any(|new| self.explain(old, new)))
    }
}

impl Rename {
    /// Whether it is of an attribute of that entity, whose name is in lower case.
    fn is_in(&self, entity: &str) -> bool {
        self.entity.as_deref() == Some(entity)
    }

    fn of_name(old: &str, new: &str) -> Self {
        Self {
            entity: None,
            old: old.to_owned(),
            new: new.to_owned(),
            is_unambiguous: false,
            is_own: true,
        }
    }

    /// The same for two names of a shape. There `.a` is an attribute whose entity is not known.
    fn explains_name(&self, old: &str, new: &str) -> bool {
        match (old.split_once('.'), new.split_once('.')) {
            (None, None) => self.entity.is_none() && (old, new) == (&self.old, &self.new),
            (Some((entity, old)), Some((new_entity, new))) => {
                let is_meant = if entity.is_empty() {
                    self.is_unambiguous
                } else {
                    self.is_in(entity)
                };
                is_meant && entity == new_entity && (old, new) == (&self.old, &self.new)
            }
            _ => false,
        }
    }

    /// Whether this renaming turns the token `old`, which follows `preceding`, into `new`.
    fn explains(&self, preceding: &[String], old: &str, new: &str) -> bool {
        if old == self.old && new == self.new && self.is_meant_after(preceding) {
            return true;
        }
        let entity = self.entity.as_deref();
        entity
            .is_some_and(|entity| old == role(entity, &self.old) && new == role(entity, &self.new))
    }

    /// Whether the old name, after these tokens, surely means this attribute.
    fn is_meant_after(&self, preceding: &[String]) -> bool {
        if self.is_unambiguous {
            return true;
        }
        match preceding {
            [.., owner, dot] if dot == "." => self.is_in(owner) || (self.is_own && owner == "self"),
            [.., owner, word] if word == "for" => self.is_in(owner),
            _ => self.is_own,
        }
    }
}

impl Unmatched<'_> {
    /// Whether this is `removed` under another name. An explicit attribute must keep its position.
    fn replaces(&self, removed: &Self) -> bool {
        let has_moved = self.fact.aspect == Aspect::Attribute && self.position != removed.position;
        !has_moved && same(&self.fact.value, &removed.fact.value)
    }
}

/// The attributes of that aspect whose names `entity` has and `other` lacks.
fn only_in<'s>(entity: &'s Declaration, other: &Declaration, aspect: Aspect) -> Vec<Unmatched<'s>> {
    entity
        .facts(aspect)
        .enumerate()
        .filter(|(_, fact)| !other.has_named(aspect, &fact.name))
        .map(|(position, fact)| Unmatched { position, fact })
        .collect()
}

/// The name of every declaration and member, in lower case.
fn all_names(side: &Snapshot) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for declaration in side.declarations.values() {
        names.insert(declaration.name.to_ascii_lowercase());
        for fact in &declaration.facts {
            names.insert(fact.name.to_ascii_lowercase());
        }
    }
    names
}

/// The literal by which USEDIN names an attribute.
pub(super) fn role(entity: &str, attribute: &str) -> String {
    format!("'*.{entity}.{attribute}'").to_ascii_uppercase()
}

/// Whether a global rule gives a variable's name to another. Its WHERE rules would change in silence.
fn moves_a_local(old: &Declaration, new: &Declaration) -> bool {
    let [old, new] = [old, new].map(|rule| Vec::from_iter(rule.value(Aspect::Locals).split(' ')));
    old.iter()
        .zip(&new)
        .any(|(before, after)| before != after && old.contains(after))
}

/// The algorithms whose names `side` has and `other` lacks, by their names in lower case.
fn algorithms_only_in<'s>(
    side: &'s Snapshot,
    other: &Snapshot,
) -> impl Iterator<Item = (&'s String, &'s Declaration)> {
    side.declarations.iter().filter(|(key, declaration)| {
        matches!(
            declaration.kind,
            Kind::Function | Kind::Procedure | Kind::Rule
        ) && !other.declarations.contains_key(*key)
    })
}

/// What a global rule's WHERE rules say, whatever their labels, order and case.
fn unlabelled_rules(rule: &Declaration) -> Vec<String> {
    let mut rules: Vec<_> = rule
        .facts(Aspect::Where)
        .map(|fact| without_case(&fact.value))
        .collect();
    rules.sort();
    rules
}
