//! Renamed attributes and global rules, which change the text of what mentions them and not its meaning.

use rustc_hash::FxHashSet;

use super::same;
use crate::fingerprint::without_case;
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// Each attribute's old and new name, in lower case.
pub(super) struct Renames(FxHashSet<(String, String)>);

impl Renames {
    pub fn between(old: &Snapshot, new: &Snapshot) -> Self {
        let mut renames = FxHashSet::default();
        for (before, after) in old.declarations.values().filter_map(|it| Some((it, new.get(&it.name)?))) {
            for aspect in [Aspect::Attribute, Aspect::Derive, Aspect::Inverse] {
                let only_in = |this: &Declaration, other: &Declaration| -> Vec<(usize, String, String)> {
                    let own = this
                        .facts(aspect)
                        .enumerate()
                        .filter(|(_, it)| !other.facts(aspect).any(|kept| same(&kept.name, &it.name)));
                    let place = |at| if aspect == Aspect::Attribute { at } else { 0 };
                    own.map(|(at, it)| (place(at), without_case(&it.value), it.name.to_ascii_lowercase()))
                        .collect()
                };
                let added = only_in(after, before);
                for (place, value, name) in only_in(before, after) {
                    let successor = added.iter().find(|it| (it.0, &it.1) == (place, &value));
                    renames.extend(successor.map(|(.., new_name)| (name, new_name.clone())));
                }
            }
        }
        Self(renames)
    }

    /// Whether two pieces of printed EXPRESS differ at most in renamed attributes.
    pub fn explain(&self, old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|text| tokens(&without_case(text)));
        old.len() == new.len()
            && old.into_iter().zip(new).all(|pair| pair.0 == pair.1 || self.0.contains(&pair))
    }

    /// The same for the attributes of UNIQUE clauses, which are sorted by name.
    pub fn explain_unique(&self, old: &str, new: &str) -> bool {
        let [old, new] = [old, new].map(|text| text.split(", ").collect::<Vec<_>>());
        old.len() == new.len() && old.iter().all(|old| new.iter().any(|new| self.explain(old, new)))
    }
}

/// Words, whole strings, and single other characters.
fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let length = match text.strip_prefix('\'') {
            Some(rest) => rest.find('\'').map(|end| end + 2),
            None => text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_'),
        };
        let (token, rest) = text.split_at(text.ceil_char_boundary(length.unwrap_or(text.len()).max(1)));
        tokens.push(token.to_owned());
        text = rest;
    }
    tokens
}

/// The global rule that only `other` has, and that says the same as one which only its own revision has.
pub(super) fn same_rule<'s>(
    rule: &Declaration,
    own: &Snapshot,
    other: &'s Snapshot,
) -> Option<&'s Declaration> {
    let facts = |it: &Declaration| {
        let mut facts: Vec<_> =
            it.facts.iter().map(|fact| (fact.aspect, without_case(&fact.value))).collect();
        facts.sort();
        facts
    };
    let is_same = |it: &&Declaration| {
        it.kind == Kind::Rule
            && own.get(&it.name).is_none()
            && same(&it.head, &rule.head)
            && facts(it) == facts(rule)
    };
    (rule.kind == Kind::Rule).then(|| other.declarations.values().find(is_same))?
}
