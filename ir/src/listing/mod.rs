//! The lowered form as text, which the runtime's machine reads.
//!
//! The interpreter runs a schema from it. A generated crate keeps it to trace the rules that fail, and
//! a string costs its build nothing. It has names and no numbers, so a change to a schema changes few lines.
//!
//! [`express_vocabulary::listing`] has its format and its words.

mod keys;
mod tokens;

use std::collections::BTreeMap;

use express_parser::ast::Target;

use crate::{AttributeSource, BodyId, Program};
pub use keys::ListingKeys;
use tokens::ListingWriter;

/// Every body, each on the line of its number.
pub fn of_all(program: &Program<'_>, keys: &ListingKeys) -> String {
    listing(program, keys, (0..program.bodies.len()).map(BodyId))
}

/// The rules and derivations, and the functions and constants that they may use.
pub fn of_rules(program: &Program<'_>, keys: &ListingKeys) -> String {
    let functions = program.functions.iter().map(|function| function.body);
    let rules = program
        .order
        .iter()
        .flat_map(|&target| rules_of(program, target));
    let derivations = program
        .order
        .iter()
        .flat_map(|&target| derivations_of(program, target));
    let bodies = functions
        .chain(rules.map(|rule| rule.body))
        .chain(derivations.map(|(_, body)| body));
    listing(program, keys, bodies)
}

/// Each with its attribute's position in the entity.
fn derivations_of(program: &Program<'_>, target: Target) -> Vec<(usize, BodyId)> {
    let Target::Entity(id) = target else {
        return Vec::new();
    };
    let attributes = program.entities[id.0].attributes.iter().enumerate();
    let derived = attributes.filter_map(|(index, attribute)| match attribute.source {
        AttributeSource::Derived { body, .. } => Some((index, body)),
        AttributeSource::Explicit { .. } | AttributeSource::Inverse { .. } => None,
    });
    derived.collect()
}

fn rules_of<'p>(program: &'p Program<'_>, target: Target) -> &'p [crate::Rule] {
    match target {
        Target::Entity(id) => &program.entities[id.0].rules,
        Target::Type(id) => &program.types[id.0].rules,
        other => unreachable!("{other:?} is no entity or type"),
    }
}

fn listing(
    program: &Program<'_>,
    keys: &ListingKeys,
    bodies: impl Iterator<Item = BodyId>,
) -> String {
    let mut writer = ListingWriter {
        program,
        keys,
        text: String::new(),
        searches: BTreeMap::new(),
    };
    for body in bodies {
        writer.routine(body);
    }
    // Hundreds of entities may have an attribute of one name, so each such list stands once.
    for (key, attributes) in writer.searches {
        writer.text.extend([&key, " ", &attributes, "\n"]);
    }
    writer.text
}
