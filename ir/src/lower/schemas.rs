//! Lowers what several schemas of one crate are to one another.

use std::cmp::Reverse;

use express_parser::Schema;
use express_parser::ast::{AlgorithmId, EntityId, Scope, Target, Type};
use express_parser::print::Printer;
use rustc_hash::FxHashMap;

use crate::{Alias, Global, Schemas};

/// The main schema, and then those with the most names. So the users of one schema mostly lie together.
pub(super) fn in_order(schema: &Schema) -> Vec<&Scope> {
    let mut scopes: Vec<&Scope> = schema.schemas().collect();
    scopes.sort_by_cached_key(|scope| {
        (
            scope.name.text != schema.name(),
            Reverse(scope.names.len()),
            scope.name.key(),
        )
    });
    scopes
}

/// Adds a position that comes after all those that are there.
fn add(schemas: &mut Schemas, position: usize) {
    match schemas.last_mut() {
        Some(last) if last.end == position => last.end += 1,
        _ => schemas.push(position..position + 1),
    }
}

pub(super) fn aliases(scopes: &[&Scope]) -> Vec<Alias> {
    let mut aliases = Vec::new();
    let mut places = FxHashMap::default();
    for (position, scope) in scopes.iter().enumerate() {
        for used in scope.used.iter().chain(&scope.referenced) {
            let place = *places.entry(used).or_insert_with(|| {
                let (name, target) = used.clone();
                aliases.push(Alias {
                    name,
                    target,
                    schemas: Schemas::new(),
                });
                aliases.len() - 1
            });
            add(&mut aliases[place].schemas, position);
        }
    }
    aliases
}

/// A rule of another schema governs a file only if the file's schema imports all its entities.
pub(super) fn globals(schema: &Schema, scopes: &[&Scope], rules: Vec<AlgorithmId>) -> Vec<Global> {
    if rules.is_empty() {
        return Vec::new();
    }
    let drawn_on = schema.drawn_on();
    let domain = |scope: &&Scope| (&drawn_on[&scope.name.key()], schema.entities_within(scope));
    let domains: Vec<_> = scopes.iter().map(domain).collect();
    let printer = Printer::new(schema);

    let mut globals = Vec::new();
    for id in rules {
        let rule = &schema[id];
        let entities = populations(schema, id);
        let mut except_in = Schemas::new();
        for (position, (sources, within)) in domains.iter().enumerate() {
            if !sources.contains(&rule.scope)
                || !entities.iter().all(|entity| within.contains(entity))
            {
                add(&mut except_in, position);
            }
        }
        let texts = rule
            .rules
            .iter()
            .map(|own| (own.label.text.clone(), printer.expression(&own.condition)));
        globals.push(Global {
            rule: id,
            home: Some(schema.schema_name(rule.scope))
                .filter(|&home| home != schema.name())
                .map(str::to_owned),
            rules: texts.collect(),
            except_in,
        });
    }
    globals
}

fn populations(schema: &Schema, rule: AlgorithmId) -> Vec<EntityId> {
    let mut entities = Vec::new();
    for &population in &schema[rule].parameters {
        if let Some(Target::Entity(entity)) = schema[population]
            .declared
            .as_ref()
            .and_then(Type::innermost_target)
        {
            entities.push(entity);
        }
    }
    entities
}
