//! What a name such as `'SCHEMA.NAME'` stands for.
//!
//! It is read from the tables that the runtime gets for TYPEOF, USEDIN and ROLESOF: each type's home, and the
//! aliases. So a pass that looks a name up cannot disagree with a rule that builds the set of names.

use express_parser::ast::Target;
use rustc_hash::FxHashMap;

use crate::{Program, Schemas, TypeName};

pub(crate) struct TypeNames {
    /// The position of each schema, by its name in lower case.
    schemas: FxHashMap<String, usize>,
    /// For a name in lower case, each type that has it, and in which schemas.
    bearers: FxHashMap<String, Vec<(Target, Schemas)>>,
}

impl TypeNames {
    pub fn new(program: &Program<'_>) -> Self {
        let schema = &program.schema;
        let keys = program.names.iter().map(|name| name.to_ascii_lowercase());
        let schemas: FxHashMap<String, usize> = keys.zip(0..).collect();

        let mut bearers: FxHashMap<String, Vec<(Target, Schemas)>> = FxHashMap::default();
        for &target in &program.order {
            let (name, scope) = schema.declaration(target).expect("it is declared");
            let home = schemas[&schema.schema_name(scope).to_ascii_lowercase()];
            let only_there = Schemas::from_iter(Some(home..home + 1));
            bearers
                .entry(name.key())
                .or_default()
                .push((target, only_there));
        }
        for alias in &program.aliases {
            let bearer = (alias.target, alias.schemas.clone());
            bearers.entry(alias.name.clone()).or_default().push(bearer);
        }
        Self { schemas, bearers }
    }

    /// `None` if the name is left to the runtime: it has no schema, as `'INTEGER'`, or functions declare several
    /// types by it.
    pub fn resolve(&self, qualified: &str) -> Option<TypeName> {
        let key = qualified.to_ascii_lowercase();
        let (schema, name) = key.split_once('.')?;
        let position = self.schemas.get(schema);
        let is_there = |schemas: &Schemas| {
            position.is_some_and(|at| schemas.iter().any(|range| range.contains(at)))
        };
        let mut bearers = self
            .bearers
            .get(name)
            .into_iter()
            .flatten()
            .filter(|(_, schemas)| is_there(schemas));
        match (bearers.next(), bearers.next()) {
            (None, _) => Some(TypeName::Unknown(qualified.to_owned())),
            (Some(&(target, _)), None) => Some(TypeName::Known(target)),
            (Some(_), Some(_)) => None,
        }
    }
}
