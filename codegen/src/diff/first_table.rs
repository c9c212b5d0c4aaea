//! A first migration table, from the renamings between two revisions.

use std::collections::BTreeMap;
use std::fmt::Write;

use toml::{Table, Value};

use super::type_text::Declared;
use super::types::is_renamed_type;
use super::{Change, ChangeKind, ChangeLog, same};
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

const OPENING: &str = "\
# Each renaming here is a guess from what stayed the same. Check it before you migrate.
format = 1
";

/// What the table says of one entity.
#[derive(Default)]
struct TableEntry<'s> {
    renamed_to: Option<&'s str>,
    renamed: Table,
}

impl ChangeLog {
    /// The text of a migration table with the entities, attributes and types that seem to be renamed.
    #[doc(hidden)]
    pub fn first_table(old: &Snapshot, new: &Snapshot) -> String {
        let changes = Self::between(old, new).changes;
        let mut entries: BTreeMap<&str, TableEntry<'_>> = BTreeMap::new();
        for (before, after) in sole_successors(old, new, has_same_attributes) {
            entries.entry(&before.name).or_default().renamed_to = Some(&after.name);
        }
        for change in &changes {
            if let Some((before, after)) = renamed_attribute(change, old, new) {
                let entry = entries.entry(&change.declaration).or_default();
                entry.renamed.insert(before.to_owned(), after.into());
            }
        }

        let mut text = OPENING.to_owned();
        let types = renamed_types(&changes, old, new);
        if !types.is_empty() {
            _ = writeln!(text, "types = {}", Value::Table(types));
        }
        for (name, entry) in entries {
            _ = writeln!(text, "\n[[entities]]\nname = {}", Value::from(name));
            if let Some(successor) = entry.renamed_to {
                _ = writeln!(text, "renamed_to = {}", Value::from(successor));
            }
            if !entry.renamed.is_empty() {
                _ = writeln!(text, "renamed = {}", Value::Table(entry.renamed));
            }
        }
        text
    }
}

/// The old name and the new. An attribute that only moved to or from a supertype keeps its value under its own name.
fn renamed_attribute<'c>(
    change: &'c Change,
    old: &Snapshot,
    new: &Snapshot,
) -> Option<(&'c str, &'c str)> {
    if change.change != ChangeKind::Renamed || change.aspect != Some(Aspect::Attribute) {
        return None;
    }
    let (before, after) = (change.old.as_deref()?, change.new.as_deref()?);
    let lacks = |side: &Snapshot, name| side.declarers(&change.declaration, name).is_empty();
    (lacks(new, before) && lacks(old, after)).then_some((before, after))
}

/// Each type that is gone, with the new ones that stand where it stood.
fn renamed_types(changes: &[Change], old: &Snapshot, new: &Snapshot) -> Table {
    let is_renamed = |before: &Declaration, after: &Declaration| {
        let are_defined = before.kind == Kind::Type && after.kind == Kind::Type;
        are_defined && is_renamed_type([old, new], before, after)
    };
    let mut pairs = sole_successors(old, new, is_renamed);
    pairs.extend(
        changes
            .iter()
            .filter_map(|change| changed_type(change, old, new))
            .filter(|(before, after)| is_renamed(before, after)),
    );

    let mut successors: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (before, after) in pairs {
        let names = successors.entry(&before.name).or_default();
        if !names.contains(&after.name.as_str()) {
            names.push(&after.name);
        }
    }
    let value = |names: Vec<&str>| match names[..] {
        [only] => Value::from(only),
        _ => Value::from(names),
    };
    let entries = successors.into_iter();
    entries
        .map(|(name, names)| (name.to_owned(), value(names)))
        .collect()
}

/// The named types in the old and the new text of an attribute or a type.
fn changed_type<'s>(
    change: &Change,
    old: &'s Snapshot,
    new: &'s Snapshot,
) -> Option<(&'s Declaration, &'s Declaration)> {
    let named = |side: &'s Snapshot, text: &Option<String>| {
        side.get(Declared::new(text.as_deref()?).ty.innermost_name()?)
    };
    Some((named(old, &change.old)?, named(new, &change.new)?))
}

fn has_same_attributes(before: &Declaration, after: &Declaration) -> bool {
    let [old, new] = [before, after].map(|side| Vec::from_iter(side.facts(Aspect::Attribute)));
    let mut pairs = old.iter().zip(&new);
    !old.is_empty() && old.len() == new.len() && pairs.all(|(old, new)| same(&old.name, &new.name))
}

/// Each declaration that is gone and one that has come, where neither is alike to any other.
fn sole_successors<'s>(
    old: &'s Snapshot,
    new: &'s Snapshot,
    are_alike: impl Fn(&Declaration, &Declaration) -> bool,
) -> Vec<(&'s Declaration, &'s Declaration)> {
    let only_in = |side: &'s Snapshot, other: &Snapshot| -> Vec<&'s Declaration> {
        let all = side.declarations.values();
        all.filter(|own| other.get(&own.name).is_none()).collect()
    };
    let (gone, come) = (only_in(old, new), only_in(new, old));

    let mut pairs = Vec::new();
    for &before in &gone {
        let mut successors = come.iter().filter(|after| are_alike(before, after));
        if let (Some(&after), None) = (successors.next(), successors.next())
            && gone.iter().filter(|other| are_alike(other, after)).count() == 1
        {
            pairs.push((before, after));
        }
    }
    pairs
}
