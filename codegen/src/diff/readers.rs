//! Which rules read what: in their own text, or through derived attributes, constants and functions.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parsed_type::{Limit, ParsedType};
use super::type_text::{Declared, Inverse};
use crate::snapshot::readings::{Reading, Setting, readings};
use crate::snapshot::{Aspect, Declaration, Fact, Kind, Snapshot};

/// What a rule can be asked whether it reads.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Anywhere(Reading),
    /// A name that stands alone in the text of one entity.
    Within {
        entity: String,
        name: String,
    },
    /// A name after a dot in an algorithm, where a value may be of any entity.
    InAlgorithm(String),
}

/// One text that is evaluated.
struct Piece {
    /// Its name in the log, if it can make a model invalid by itself.
    rule: Option<String>,
    /// The name by which other texts read it.
    name: Option<String>,
    is_derived: bool,
    keys: Vec<Key>,
}

/// The rules of one revision.
pub(super) struct Readers {
    rules: Vec<String>,
    by_key: FxHashMap<Key, Vec<usize>>,
}

impl Readers {
    /// An older snapshot does not say what its algorithms read. Those of the `other` revision stand in.
    pub fn of(side: &Snapshot, other: &Snapshot) -> Self {
        let mut pieces = Vec::new();
        for declaration in side.declarations.values() {
            pieces.extend(piece_of_declaration(declaration, other));
            pieces.extend(
                declaration
                    .facts
                    .iter()
                    .filter_map(|fact| piece_of_fact(declaration, fact)),
            );
        }
        let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, piece) in pieces.iter().enumerate() {
            if let Some(name) = &piece.name {
                by_name.entry(name).or_default().push(index);
            }
        }

        let mut readers = Self {
            rules: Vec::new(),
            by_key: FxHashMap::default(),
        };
        for (index, piece) in pieces.iter().enumerate() {
            let Some(rule) = &piece.rule else {
                continue;
            };
            for key in keys_reached(index, &pieces, &by_name) {
                readers
                    .by_key
                    .entry(key)
                    .or_default()
                    .push(readers.rules.len());
            }
            readers.rules.push(rule.clone());
        }
        readers
    }

    /// The rules that read something of each group.
    pub fn of_each(&self, groups: &[Vec<Key>]) -> Vec<&str> {
        let of_any = |group: &Vec<Key>| -> BTreeSet<usize> {
            group
                .iter()
                .filter_map(|key| self.by_key.get(key))
                .flatten()
                .copied()
                .collect()
        };
        let common = groups.iter().map(of_any).reduce(|all, next| &all & &next);
        common
            .into_iter()
            .flatten()
            .map(|index| self.rules[index].as_str())
            .collect()
    }
}

fn keys_reached(
    start: usize,
    pieces: &[Piece],
    by_name: &FxHashMap<&str, Vec<usize>>,
) -> FxHashSet<Key> {
    let called = |name: &str| by_name.get(name).into_iter().flatten().copied();
    let is_derived = |name: &str| called(name).any(|index| pieces[index].is_derived);
    let mut keys = FxHashSet::default();
    let mut seen = FxHashSet::from_iter([start]);
    let mut waiting = vec![start];
    while let Some(index) = waiting.pop() {
        for key in &pieces[index].keys {
            if !keys.insert(key.clone()) {
                continue;
            }
            match key {
                Key::Anywhere(Reading::Name(name) | Reading::Attribute(name)) => {
                    waiting.extend(called(name).filter(|&next| seen.insert(next)));
                }
                // A derived attribute may hand on any value that it reads.
                Key::Anywhere(Reading::Bounds(Some(name))) if is_derived(name) => {
                    keys.insert(Key::Anywhere(Reading::Bounds(None)));
                }
                Key::Anywhere(Reading::TypeOf(Some(name))) if is_derived(name) => {
                    keys.insert(Key::Anywhere(Reading::TypeOf(None)));
                }
                _ => {}
            }
        }
    }
    keys
}

fn keys_of(owner: &Declaration, found: impl IntoIterator<Item = Reading>) -> Vec<Key> {
    let own_name = owner.name.to_ascii_lowercase();
    let mut keys = Vec::new();
    for reading in found {
        match (owner.kind, &reading) {
            (Kind::Entity, Reading::Name(name)) => keys.push(Key::Within {
                entity: own_name.clone(),
                name: name.clone(),
            }),
            (Kind::Function | Kind::Procedure, Reading::Attribute(name)) => {
                keys.push(Key::InAlgorithm(name.clone()))
            }
            _ => {}
        }
        keys.push(Key::Anywhere(reading));
    }
    // A type's rules read its values as SELF, and a global rule's read its variables.
    if owner.kind != Kind::Entity {
        keys.push(Key::Anywhere(Reading::Name(own_name)));
    }
    keys
}

/// What the bounds and widths in a type read.
fn readings_of_type(ty: &ParsedType<'_>, setting: Setting) -> BTreeSet<Reading> {
    let mut found = BTreeSet::new();
    for limit in ty.limits() {
        if let Limit::Expression(text) = limit {
            found.extend(readings(text, setting));
        }
    }
    found
}

fn piece_of_declaration(declaration: &Declaration, other: &Snapshot) -> Option<Piece> {
    let found = match declaration.kind {
        Kind::Constant => readings(&declaration.head, Setting::Elsewhere),
        Kind::Type => readings_of_type(&ParsedType::new(&declaration.head), Setting::Elsewhere),
        Kind::Function | Kind::Procedure | Kind::Rule => {
            let mut revisions = [Some(declaration), other.get(&declaration.name)]
                .into_iter()
                .flatten();
            let words = revisions
                .find(|own| own.has(Aspect::Reads))
                .map_or("", |own| own.value(Aspect::Reads));
            let mut found: BTreeSet<Reading> =
                words.split_whitespace().map(Reading::from_word).collect();
            if declaration.kind == Kind::Rule {
                let named = readings(&declaration.head, Setting::Elsewhere).into_iter();
                found.extend(named.filter_map(|reading| match reading {
                    Reading::Name(entity) => Some(Reading::Instances(entity)),
                    _ => None,
                }));
            }
            found
        }
        Kind::Entity | Kind::Enumeration | Kind::Select => return None,
    };
    Some(Piece {
        rule: (declaration.kind == Kind::Type).then(|| declaration.name.clone()),
        name: Some(declaration.name.to_ascii_lowercase()),
        is_derived: false,
        keys: keys_of(declaration, found),
    })
}

fn piece_of_fact(owner: &Declaration, fact: &Fact) -> Option<Piece> {
    let setting = if owner.kind == Kind::Entity {
        Setting::Entity
    } else {
        Setting::Elsewhere
    };
    let declared = Declared::of(fact);
    let (is_rule, found) = match fact.aspect {
        Aspect::Where | Aspect::Unique => (true, readings(&fact.value, setting)),
        Aspect::Attribute | Aspect::Redeclares => (true, readings_of_type(&declared.ty, setting)),
        Aspect::Derive => (
            false,
            &readings_of_type(&declared.ty, setting)
                | &readings(declared.expression.unwrap_or_default(), setting),
        ),
        Aspect::Inverse => {
            let inverse = Inverse::new(&fact.value);
            let mut found = readings_of_type(&inverse.ty, setting);
            found.insert(Reading::Instances(inverse.entity().to_ascii_lowercase()));
            (inverse.limits_count(), found)
        }
        _ => return None,
    };
    let is_computed = matches!(fact.aspect, Aspect::Derive | Aspect::Inverse);
    Some(Piece {
        rule: is_rule.then(|| format!("{}.{}", owner.name, fact.name)),
        name: is_computed.then(|| fact.name.to_ascii_lowercase()),
        is_derived: fact.aspect == Aspect::Derive,
        keys: keys_of(owner, found),
    })
}
