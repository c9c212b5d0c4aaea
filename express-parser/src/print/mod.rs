//! Prints the tree as EXPRESS in one canonical form: no remarks, keywords in upper case, names as
//! declared, and only the parentheses that meaning or clarity needs.
//!
//! It is shared with `express-codegen` and is no part of the stable interface.

mod algorithms;
mod expressions;
mod resolved;
mod statements;
mod types;

use crate::Schema;
use crate::ast::{Reference, Target};

#[derive(Clone, Copy)]
pub struct Printer<'s> {
    schema: &'s Schema,
    anonymous: bool,
    resolved: bool,
}

impl<'s> Printer<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            anonymous: false,
            resolved: false,
        }
    }

    /// A printer that writes `'*.NAME'` for the schema's own name in type and role literals.
    pub fn anonymous(schema: &'s Schema) -> Self {
        Self {
            anonymous: true,
            ..Self::new(schema)
        }
    }

    /// An anonymous printer that writes what each name means. Its text is no EXPRESS: `$7` is a variable,
    /// `@f` an algorithm, `@e@a` an attribute, and `+!` an addition that depends on its grouping.
    pub fn resolved(schema: &'s Schema) -> Self {
        Self {
            resolved: true,
            ..Self::anonymous(schema)
        }
    }

    /// The name that a reference uses. An anonymous printer gives [`Schema::distinct_name`].
    pub fn reference(self, reference: &Reference) -> String {
        match reference.target {
            Target::Variable(id) if self.resolved => return self.variable_name(id),
            Target::Algorithm(_) if self.resolved => return format!("@{}", reference.name),
            _ => {}
        }
        if self.anonymous
            && let Some(distinct) = self.schema.distinct_name(reference.target)
        {
            return distinct;
        }
        reference.name.to_string()
    }
}

fn word_if(condition: bool, word: &str) -> &str {
    if condition { word } else { "" }
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("  {line}"))
}

fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    print: impl FnMut(T) -> String,
) -> String {
    items
        .into_iter()
        .map(print)
        .collect::<Vec<_>>()
        .join(separator)
}
