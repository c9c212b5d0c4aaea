//! Compares types, from the text that a snapshot has for them.

use super::declarations::is_open;
use super::type_text::{Aggregate, Parsed, Simple, at_most, signature_types};
use super::{Revisions, same};
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// No chain of types is longer, unless a snapshot was edited into a circle.
pub(super) const MAX_DEPTH: usize = 200;

/// A type without the defined types that wrap it.
pub(super) struct Plain<'s> {
    pub text: &'s str,
    /// The WHERE rules of those defined types.
    rules: Vec<&'s str>,
}

pub(super) fn plain<'s>(side: &'s Snapshot, mut text: &'s str) -> Plain<'s> {
    let mut rules = Vec::new();
    for _ in 0..MAX_DEPTH {
        let Some(named) = side.get(text).filter(|named| named.kind != Kind::Entity) else {
            break;
        };
        rules.extend(named.facts(Aspect::Where).map(|rule| rule.value.as_str()));
        if named.kind != Kind::Type {
            break;
        }
        text = &named.head;
    }
    Plain { text, rules }
}

/// A defined type and those that it is built on.
pub(super) fn built_on<'s>(side: &'s Snapshot, name: &str) -> Vec<&'s Declaration> {
    let defined = |name: &str| {
        side.get(name)
            .filter(|named| named.kind.is_type() && named.kind != Kind::Entity)
    };
    let base = |named: &&Declaration| defined(&named.head).filter(|_| named.kind == Kind::Type);
    std::iter::successors(defined(name), base)
        .take(MAX_DEPTH)
        .collect()
}

/// One type is gone, and another has come that says the same.
pub(super) fn is_renamed_type(
    [old, new]: [&Snapshot; 2],
    before: &Declaration,
    after: &Declaration,
) -> bool {
    new.get(&before.name).is_none()
        && old.get(&after.name).is_none()
        && same(&before.head, &after.head)
}

/// The entities and types that a select admits; for anything else, itself.
pub(super) fn leaves<'s>(side: &'s Snapshot, name: &str) -> Vec<&'s Declaration> {
    let Some(start) = side.get(name) else {
        return Vec::new();
    };

    let mut leaves = Vec::new();
    let mut seen = vec![start];
    let mut next = 0;
    while let Some(&named) = seen.get(next) {
        next += 1;
        let underlying = side.get(plain(side, &named.name).text);
        let members = match underlying {
            Some(select) if select.kind == Kind::Select => select_members(side, select),
            Some(entity) if entity.kind == Kind::Entity && named.kind == Kind::Type => vec![entity],
            _ => {
                leaves.push(named);
                continue;
            }
        };
        for member in members {
            if !seen.iter().any(|known| known.name == member.name) {
                seen.push(member);
            }
        }
    }
    leaves
}

/// What a select lists, and the select that it is BASED_ON.
fn select_members<'s>(side: &'s Snapshot, select: &Declaration) -> Vec<&'s Declaration> {
    let mut names: Vec<&str> = select
        .facts(Aspect::Member)
        .map(|member| member.name.as_str())
        .collect();
    if let Some((_, base)) = select.head.split_once("BASED_ON ") {
        names.push(base);
    }
    names.iter().filter_map(|name| side.get(name)).collect()
}

/// A text that is equal for two types if they become the same Rust type.
fn rust_type(side: &Snapshot, text: &str, depth: usize) -> String {
    if depth > MAX_DEPTH {
        return String::new();
    }
    let text = text.trim_start_matches("UNIQUE ");
    match Parsed::new(plain(side, text).text) {
        Parsed::Optional(inner) => format!("Option<{}>", rust_type(side, inner, depth + 1)),
        Parsed::Aggregate(aggregate) => {
            format!("Vec<{}>", rust_type(side, aggregate.member, depth + 1))
        }
        Parsed::Leaf(leaf) => {
            let without_width = Simple::new(leaf).kind;
            without_width.replace("NUMBER", "REAL").to_ascii_lowercase()
        }
    }
}

impl Snapshot {
    /// Whether the generated crate has a view of it: see `has_view` in `rust/names.rs`.
    pub(super) fn has_view(&self, declaration: &Declaration) -> bool {
        let borrows = |member: &&Declaration| {
            let text = plain(self, &member.name).text;
            member.kind == Kind::Entity || text.starts_with("STRING") || text.contains(" OF ")
        };
        match declaration.kind {
            Kind::Select => {
                is_open(declaration) || leaves(self, &declaration.name).iter().any(borrows)
            }
            kind => kind == Kind::Entity,
        }
    }
}

impl Revisions<'_> {
    pub(super) fn is_same_rust_type(self, old: &str, new: &str) -> bool {
        rust_type(self.old, old, 0) == rust_type(self.new, new, 0)
    }

    /// The same for a function's `(name : TYPE; name : TYPE) : TYPE`.
    pub(super) fn is_same_rust_signature(self, old: &str, new: &str) -> bool {
        let rust_types = |side, signature| -> Vec<String> {
            let types = signature_types(signature).into_iter();
            types.map(|ty| rust_type(side, ty, 0)).collect()
        };
        rust_types(self.old, old) == rust_types(self.new, new)
    }

    /// Whether two aggregates are of one kind and, if they are arrays, start at the same index.
    pub(super) fn is_same_shape(self, old: &str, new: &str) -> bool {
        self.is_same_shape_within(old, new, 0)
    }

    fn is_same_shape_within(self, old: &str, new: &str, depth: usize) -> bool {
        // A change to a named type is reported at that type.
        if same(old, new) || depth > MAX_DEPTH {
            return true;
        }
        let old = Parsed::new(plain(self.old, old).text);
        let new = Parsed::new(plain(self.new, new).text);
        let (Parsed::Aggregate(old), Parsed::Aggregate(new)) = (old, new) else {
            return true;
        };

        let keeps_first_index =
            old.kind != "ARRAY" || self.renames.explain(old.bounds.low, new.bounds.low);
        old.kind == new.kind
            && keeps_first_index
            && self.is_same_shape_within(old.member, new.member, depth + 1)
    }

    /// Whether every value of the old type is valid for the new type, and means the same.
    pub(super) fn admits(self, old: &str, new: &str) -> bool {
        self.admits_within(old, new, 0)
    }

    fn admits_within(self, old: &str, new: &str, depth: usize) -> bool {
        if depth > MAX_DEPTH {
            return false;
        }
        // A change to a named type is reported at that type.
        if same(old, new) || self.differs_by_renamed_bounds(old, new) {
            return true;
        }
        if let Some(new_inner) = new.strip_prefix("OPTIONAL ") {
            let old_inner = old.strip_prefix("OPTIONAL ").unwrap_or(old);
            return self.admits_within(old_inner, new_inner, depth + 1);
        }

        if !self.are_kin(old, new) {
            return false;
        }
        let old = plain(self.old, old);
        let new = plain(self.new, new);
        let had_rule = |rule: &str| old.rules.iter().any(|old_rule| same(old_rule, rule));
        if !new.rules.iter().all(|rule| had_rule(rule)) {
            return false;
        }

        match (Parsed::new(old.text), Parsed::new(new.text)) {
            (Parsed::Aggregate(old), Parsed::Aggregate(new)) => {
                self.admits_aggregate(&old, &new, depth)
            }
            (Parsed::Leaf(old), Parsed::Leaf(new)) => self.admits_leaf(old, new),
            _ => false,
        }
    }

    /// Whether a value means the same in both. Inches and millimetres are both reals, and neither is built on the other.
    fn are_kin(self, old: &str, new: &str) -> bool {
        let (old, new) = (built_on(self.old, old), built_on(self.new, new));
        let is_plain_value =
            |types: &[&Declaration]| types.last().is_some_and(|last| last.kind == Kind::Type);
        if !is_plain_value(&old) || !is_plain_value(&new) {
            return true;
        }
        let continues = |old: &Declaration, new: &Declaration| {
            same(&old.name, &new.name) || is_renamed_type([self.old, self.new], old, new)
        };
        old.iter().any(|base| continues(base, new[0]))
            || new.iter().any(|base| continues(old[0], base))
    }

    fn differs_by_renamed_bounds(self, old: &str, new: &str) -> bool {
        same(Parsed::new(old).innermost(), Parsed::new(new).innermost())
            && self.renames.explain(old, new)
    }

    fn admits_aggregate(self, old: &Aggregate<'_>, new: &Aggregate<'_>, depth: usize) -> bool {
        let keeps_meaning = match (old.kind, new.kind) {
            ("ARRAY", "ARRAY") => old.bounds == new.bounds,
            ("ARRAY", _) | (_, "ARRAY") | ("LIST", "SET" | "BAG") => false,
            _ => new.bounds.contains(old.bounds),
        };
        let becomes_unique = new.is_unique && !old.is_unique;
        keeps_meaning && !becomes_unique && self.admits_within(old.member, new.member, depth + 1)
    }

    fn admits_leaf(self, old: &str, new: &str) -> bool {
        match (self.old.get(old), self.new.get(new)) {
            (None, None) => admits_simple(old, new),
            (Some(old), Some(new)) => self.admits_named(old, new),
            // A file writes a simple value one way, and a value of a named type another.
            _ => false,
        }
    }

    fn admits_named(self, old: &Declaration, new: &Declaration) -> bool {
        match (old.kind, new.kind) {
            (Kind::Enumeration, Kind::Enumeration) => old
                .facts(Aspect::Item)
                .all(|item| new.has_named(Aspect::Item, &item.name)),
            // In a file, an item in a select names its type, and a bare item does not.
            (Kind::Enumeration, _) | (_, Kind::Enumeration) => false,
            _ => self.select_admits(&old.name, &new.name),
        }
    }

    /// Whether each entity and type that `old` stood for is admitted by the new select or entity.
    pub(super) fn select_admits(self, old: &str, new: &str) -> bool {
        let new_leaves = leaves(self.new, new);
        leaves(self.old, old).iter().all(|old_leaf| {
            new_leaves
                .iter()
                .any(|new_leaf| self.new.is_a(&old_leaf.name, &new_leaf.name))
        })
    }
}

fn admits_simple(old_text: &str, new_text: &str) -> bool {
    let old = Simple::new(old_text);
    let new = Simple::new(new_text);
    match (old.kind, new.kind) {
        ("INTEGER" | "REAL", "NUMBER") | ("BOOLEAN", "LOGICAL") => true,
        // A precision does not limit the values in a file.
        ("REAL", "REAL") => true,
        _ if new.is_fixed => same(old_text, new_text),
        _ => old.kind == new.kind && at_most(old.width, new.width),
    }
}
