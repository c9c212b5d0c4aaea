//! Which losses a user's pattern accepts.

use crate::error::Error;
use crate::schema::{Layout, Schema};

/// The names by which a pattern can accept a loss.
#[derive(Default)]
pub(in crate::migration) struct Scope {
    entities: Vec<String>,
    attributes: Vec<String>,
}

impl Scope {
    /// An instance's entities with their supertypes, before and after; and the attribute's names, if it is about one.
    pub fn new<'n>(
        layouts: impl IntoIterator<Item = &'n Layout>,
        attributes: impl IntoIterator<Item = &'n str>,
    ) -> Self {
        let mut entities = Vec::new();
        for layout in layouts {
            let lineage = layout.entities.iter();
            entities.extend(lineage.map(|&entity| layout.schema.type_name(entity).to_owned()));
            // The schema may not know it.
            entities.push(layout.name.clone());
        }
        Self {
            entities,
            attributes: attributes.into_iter().map(str::to_owned).collect(),
        }
    }

    /// A pattern is `Entity`, `Attribute` or `Entity.Attribute`, in any case.
    pub fn is_matched_by(&self, pattern: &str) -> bool {
        let has =
            |names: &[String], name: &str| names.iter().any(|own| own.eq_ignore_ascii_case(name));
        match pattern.split_once('.') {
            Some((entity, attribute)) => {
                has(&self.entities, entity) && has(&self.attributes, attribute)
            }
            None => has(&self.entities, pattern) || has(&self.attributes, pattern),
        }
    }
}

/// A misspelt pattern would accept nothing. `idle` are the patterns that matched no loss.
pub(in crate::migration) fn check_patterns<'p>(
    mut idle: impl Iterator<Item = &'p String>,
    schemas: [&'static Schema; 2],
) -> Result<(), Error> {
    let is_unknown = |pattern: &&String| !schemas.iter().any(|schema| is_name_in(schema, pattern));
    match idle.find(is_unknown) {
        Some(pattern) => Err(Error::Entities(format!(
            "cannot accept the losses of `{}`: neither schema has such an entity or attribute",
            pattern.escape_debug()
        ))),
        None => Ok(()),
    }
}

fn is_name_in(schema: &'static Schema, pattern: &str) -> bool {
    let has_attribute = |layout: &Layout, name: &str| layout.attribute_named(name).is_some();
    let mut layouts = schema.entity_types().map(|entity| schema.layout(entity));
    match pattern.split_once('.') {
        Some((entity, attribute)) => schema.entity_named(entity).is_some_and(|entity| {
            layouts.any(|layout| layout.is(entity) && has_attribute(layout, attribute))
        }),
        None => {
            schema.entity_named(pattern).is_some()
                || layouts.any(|layout| has_attribute(layout, pattern))
        }
    }
}
