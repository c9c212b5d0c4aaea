//! What a listing calls each type and routine. Of several with one name, the second is `name~1`, and so on.

use express_parser::ast::{AlgorithmKind, Target};
use rustc_hash::FxHashMap;

use crate::{BodyId, Program};

pub struct Names {
    /// An entity by its name, and a defined type with `$` in front.
    pub(super) types: FxHashMap<Target, String>,
    /// A function by its name, a global rule with `!` in front, and a WHERE rule as `Declarer.Label`.
    keys: FxHashMap<BodyId, String>,
}

impl Names {
    pub fn new(program: &Program<'_>) -> Self {
        let schema = &*program.schema;
        let mut counts: FxHashMap<(u8, String), usize> = FxHashMap::default();
        let mut name_of = |target: Target| {
            let (space, mark) = match target {
                Target::Entity(_) => (0, ""),
                Target::Type(_) => (1, "$"),
                Target::Algorithm(id) if schema[id].kind == AlgorithmKind::Rule => (2, "!"),
                _ => (3, ""),
            };
            let (name, _) = schema.declaration(target).expect("it is declared");
            let count = counts.entry((space, name.key())).or_default();
            *count += 1;
            match *count {
                1 => format!("{mark}{name}"),
                count => format!("{mark}{name}~{}", count - 1),
            }
        };

        let mut types = FxHashMap::default();
        let mut keys = FxHashMap::default();
        for &target in &program.order {
            let name = name_of(target);
            for rule in super::rules_of(program, target) {
                keys.insert(rule.body, format!("{name}.{}", rule.label));
            }
            types.insert(target, name);
        }
        for function in &program.functions {
            keys.insert(function.body, name_of(function.target));
        }
        Self { types, keys }
    }

    /// `-` for a body that nothing asks for by name.
    pub fn key(&self, body: BodyId) -> &str {
        self.keys.get(&body).map_or("-", |key| key)
    }
}
