//! The key of each type and routine of one program.

use express_parser::ast::{AlgorithmKind, Target};
use express_vocabulary::listing::keys::{self, Key, NameSpace};
use rustc_hash::FxHashMap;

use crate::{BodyId, Program};

pub struct ListingKeys {
    pub(super) types: FxHashMap<Target, String>,
    routines: FxHashMap<BodyId, String>,
}

impl ListingKeys {
    pub fn new(program: &Program<'_>) -> Self {
        let schema = &*program.schema;
        let mut counts: FxHashMap<(NameSpace, String), usize> = FxHashMap::default();
        let mut key_of = |target: Target| {
            let space = match target {
                Target::Entity(_) => NameSpace::Entity,
                Target::Type(_) => NameSpace::DefinedType,
                Target::Algorithm(id) if schema[id].kind == AlgorithmKind::Rule => {
                    NameSpace::GlobalRule
                }
                _ => NameSpace::Routine,
            };
            let (name, _) = schema.declaration(target).expect("it is declared");
            let count = counts.entry((space, name.key())).or_default();
            let key = Key {
                space,
                name: &name.text,
                earlier: *count,
            };
            *count += 1;
            key.to_string()
        };

        let mut types = FxHashMap::default();
        let mut routines = FxHashMap::default();
        for &target in &program.order {
            let key = key_of(target);
            for rule in super::rules_of(program, target) {
                routines.insert(rule.body, keys::of_rule(&key, &rule.label));
            }
            for (index, body) in super::derivations_of(program, target) {
                routines.insert(body, keys::of_derivation(&key, index));
            }
            types.insert(target, key);
        }
        for function in &program.functions {
            routines.insert(function.body, key_of(function.target));
        }
        Self { types, routines }
    }

    pub fn key(&self, body: BodyId) -> &str {
        self.routines.get(&body).map_or(keys::UNNAMED, |key| key)
    }
}
