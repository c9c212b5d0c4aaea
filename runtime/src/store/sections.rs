//! A file's data sections. Each may be of another schema, but a model has only one.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::{AnyModel, Statement};
use crate::schema::{Layout, bare_name};

pub(crate) struct DataSection<'m> {
    pub line: Option<usize>,
    pub has_values: bool,
    /// Its name and its schema's, if it states them as the standard says.
    pub arguments: Option<(&'m str, &'m str)>,
    /// Whether it is of another of the file's schemas than the model's.
    pub is_foreign: bool,
    records: Range<usize>,
}

impl AnyModel {
    pub(crate) fn data_sections(&self) -> Vec<DataSection<'_>> {
        let named = self.header().schemas;
        // A schema that the user insists on is for every section.
        let is_chosen_by_name = named.iter().any(|name| self.schema.lists(name));
        let others = named
            .iter()
            .filter(|name| is_chosen_by_name && !self.schema.lists(name));
        let others: HashSet<String> = others
            .map(|name| bare_name(name).to_ascii_uppercase())
            .collect();

        let mut sections: Vec<DataSection<'_>> = Vec::new();
        for (first_record, statement) in &self.surroundings.interludes {
            let Statement::Keyword { values, line, .. } = statement else {
                continue;
            };
            if !statement.opens_data() {
                continue;
            }
            if let Some(earlier) = sections.last_mut() {
                earlier.records.end = *first_record;
            }
            let arguments = values.and_then(|values| self.section_arguments(values));
            sections.push(DataSection {
                line: *line,
                has_values: values.is_some(),
                arguments,
                is_foreign: arguments.is_some_and(|(_, schema)| {
                    others.contains(&bare_name(schema).to_ascii_uppercase())
                }),
                records: *first_record..self.records.len(),
            });
        }
        sections
    }

    /// The name and the schema in `DATA('a',('IFC4'))`.
    pub(super) fn section_arguments(&self, values: Cell) -> Option<(&str, &str)> {
        let &[name, schemas] = self.pool.members(values) else {
            return None;
        };
        let &[schema] = self.pool.as_list(schemas)? else {
            return None;
        };
        Some((self.pool.as_text(name)?, self.pool.as_text(schema)?))
    }

    /// Keeps the instances of other schemas' sections from being read as this one's.
    pub(super) fn set_foreign_sections_aside(&mut self) {
        let foreign = self
            .data_sections()
            .into_iter()
            .filter(|section| section.is_foreign);
        let ranges: Vec<Range<usize>> = foreign.map(|section| section.records).collect();
        let mut stand_ins = FxHashMap::default();
        for index in ranges.into_iter().flatten() {
            let layout = &mut self.records[index].layout;
            *layout = *stand_ins.entry(*layout).or_insert_with_key(|&own| {
                let shape = self.layouts[own as usize].shape.clone();
                self.layouts
                    .push(Arc::new(Layout::foreign(self.schema, shape)));
                self.layouts.len() as u32 - 1
            });
        }
    }
}
