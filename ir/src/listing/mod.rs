//! The lowered form as text, which the runtime's machine reads.
//!
//! The interpreter runs a schema from it. A generated crate keeps it to trace the rules that fail, and
//! a string costs its build nothing. It has names and no numbers, so a change to a schema changes few lines.
//!
//! Each line is one routine, and its words are separated by spaces:
//!
//! ```text
//! KEY  recursive or plain  parameters,SLOT,..  variables,NAME,..  TOKEN ..
//! ```
//!
//! The tokens are in postfix order. Each is `WORD,OPERANDS,ARGUMENT,..`, where OPERANDS says how many of
//! the things before it are its own; a bare word has none. `runtime/src/machine/decode.rs` has every word.

mod names;
mod tokens;

use std::collections::BTreeMap;

use express_parser::ast::Target;

use crate::{BodyId, Program};
pub use names::Names;
use tokens::Writer;

/// Every body, each on the line of its number.
pub fn of_all(program: &Program<'_>, names: &Names) -> String {
    listing(program, names, (0..program.bodies.len()).map(BodyId))
}

/// The rules, and the functions and constants that they may use.
pub fn of_rules(program: &Program<'_>, names: &Names) -> String {
    let functions = program.functions.iter().map(|function| function.body);
    let rules = program
        .order
        .iter()
        .flat_map(|&target| rules_of(program, target));
    listing(program, names, functions.chain(rules.map(|rule| rule.body)))
}

fn rules_of<'p>(program: &'p Program<'_>, target: Target) -> &'p [crate::Rule] {
    match target {
        Target::Entity(id) => &program.entities[id.0].rules,
        Target::Type(id) => &program.types[id.0].rules,
        other => unreachable!("{other:?} is no entity or type"),
    }
}

fn listing(program: &Program<'_>, names: &Names, bodies: impl Iterator<Item = BodyId>) -> String {
    let mut writer = Writer {
        program,
        names,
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
