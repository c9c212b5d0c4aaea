//! Hands a model's pool and surroundings over to a model of another schema.

use std::sync::Arc;

use super::builder::too_large;
use super::cell::{Cell, tag};
use super::{AnyModel, Data, Record, Statement};
use crate::error::Error;
use crate::finding::Kind;
use crate::schema::{Layout, Schema, bare_name};

/// An instance's new layout, and where its new values are in the pool.
#[derive(Clone, Copy)]
pub(crate) struct Moved {
    pub layout: u32,
    pub start: u32,
    pub length: u32,
}

impl Moved {
    pub const GONE: Self = Self {
        layout: Record::REMOVED,
        start: 0,
        length: 0,
    };
}

impl AnyModel {
    /// `moved` has an entry for each record. The instances that are `added` follow those, with new numbers.
    pub(crate) fn moved_to(
        self,
        schema: &'static Schema,
        layouts: Vec<Arc<Layout>>,
        moved: &[Moved],
        added: Vec<(Arc<Layout>, Vec<Cell>)>,
    ) -> Result<Self, Error> {
        let mut model = Self {
            pool: self.pool,
            records: self.records,
            numbers: self.numbers,
            surroundings: self.surroundings,
            read_findings: self.read_findings,
            layouts,
            ..Self::without_header(schema)
        };
        for (number, layout) in (0..)
            .zip(&model.layouts)
            .filter(|(_, layout)| !layout.is_foreign)
        {
            model
                .layout_numbers
                .entry(layout.shape.clone())
                .or_insert(number);
        }
        for (
            (index, record),
            &Moved {
                layout,
                start,
                length,
            },
        ) in (0..).zip(&mut model.records).zip(moved)
        {
            *record = Record {
                layout,
                start,
                length,
                ..*record
            };
            if !record.is_live() {
                model.removed += 1;
                if model.numbers.get(record.number) == Some(index) {
                    model.numbers.release(record.number);
                }
            } else {
                // A number that was used twice may be free now.
                model.numbers.claim(record.number, index);
            }
        }
        for (layout, cells) in added {
            let layout = model.layout_number(&layout.shape);
            let (index, _) = model.add_record(layout);
            let record = &mut model.records[index as usize];
            (record.start, record.length) = (model.pool.cells.len() as u32, cells.len() as u32);
            model.pool.cells.extend(cells);
        }
        if model.pool.fits() {
            Ok(model)
        } else {
            Err(too_large())
        }
    }

    /// Changes one entry of FILE_SCHEMA, and the data sections that name the same schema.
    pub(crate) fn rename_schema(&mut self, entry: usize, name: &str) {
        let mut header = self.header();
        header
            .schemas
            .resize(header.schemas.len().max(entry + 1), String::new());
        let old = std::mem::replace(&mut header.schemas[entry], name.to_owned());
        self.set_header(&header);

        for at in 0..self.surroundings.interludes.len() {
            if let (
                _,
                Statement::Keyword {
                    values: Some(values),
                    ..
                },
            ) = self.surroundings.interludes[at]
                && let Some((_, schema)) = self.section_arguments(values)
                && bare_name(schema).eq_ignore_ascii_case(bare_name(&old))
            {
                let section = self.pool.members(values)[0];
                let schemas = self.store_over(Cell::UNSET, &Data::from(vec![name]));
                let renamed = self.pool.push_members(tag::LIST, &[section, schemas]);
                if let (_, Statement::Keyword { values, .. }) =
                    &mut self.surroundings.interludes[at]
                {
                    *values = Some(renamed);
                }
            }
        }
        // What reading said of the old name no longer holds.
        self.read_findings
            .retain(|finding| finding.kind != Kind::Header);
    }
}
