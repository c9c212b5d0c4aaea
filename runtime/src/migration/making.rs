//! Values and instances that the old model did not have.

use std::sync::Arc;

use super::given::Given;
use super::plan::{Fate, NewColumn};
use super::report::ChangeKind;
use super::run::{Created, MigrationRun};
use crate::schema::Layout;
use crate::store::Data;
use crate::store::cell::{Cell, tag};

impl MigrationRun<'_> {
    /// Adds a value to the pool, as if the old model had it. `None` if an instance in it cannot be made.
    pub(super) fn store(&mut self, given: &Given) -> Option<Cell> {
        Some(match given {
            Given::Old(cell) => *cell,
            Given::Plain(Data::Real(value)) if !value.is_finite() => return None,
            Given::Plain(data) => self.source.model.store_over(Cell::UNSET, data),
            Given::List(members) => {
                let cells: Option<Vec<Cell>> =
                    members.iter().map(|member| self.store(member)).collect();
                self.pool().push_members(tag::LIST, &cells?)
            }
            Given::Typed(name, value) => {
                let value = self.store(value)?;
                self.pool().push_typed_by_name(None, name, value)
            }
            Given::MadeUp(value) => {
                let value = self.store(value)?;
                self.note_new(ChangeKind::ValueMadeUp, value);
                value
            }
            Given::Once(value) => match self.made_once.get(&Arc::as_ptr(value)) {
                Some(&(_, made)) => made,
                None => {
                    let made = self.store(value)?;
                    self.made_once
                        .insert(Arc::as_ptr(value), (value.clone(), made));
                    made
                }
            },
            Given::New(entity, values) => self.create(entity, values)?,
        })
    }

    /// A given value in the form of its attribute. Its way there is no change to report.
    pub(super) fn store_for(&mut self, given: &Given, column: &NewColumn) -> Option<Cell> {
        let first = self.notes.len();
        let stored = self.store(given);
        let fitted = stored.and_then(|cell| self.fit(cell, None, column.ty));
        let losses: Vec<_> = self
            .notes
            .drain(first..)
            .filter(|note| note.kind.may_lose())
            .collect();
        self.notes.extend(losses);
        fitted
    }

    /// A table's value. An instance in it is made once, and shared.
    pub(super) fn shared(&mut self, given: &Given, column: &NewColumn) -> Option<Cell> {
        if let Some((_, cell)) = self.shared.iter().find(|(known, _)| known == given) {
            return Some(*cell);
        }
        let cell = self.store_for(given, column)?;
        if matches!(given, Given::New(..)) {
            self.shared.push((given.clone(), cell));
        }
        Some(cell)
    }

    /// What the tables give a required attribute of a new instance.
    fn table_value(&mut self, layout: &Layout, column: NewColumn) -> Option<Cell> {
        let column = column.with_rules(&self.planner.rules(layout, &[], None));
        // The table's value may need an instance of its own entity, without end.
        let given = column
            .value
            .as_ref()
            .filter(|given| !self.in_the_making.contains(given))?;
        self.in_the_making.push(given.clone());
        let value = self.shared(given, &column);
        self.in_the_making.pop();
        self.note_new(ChangeKind::ValueMadeUp, value?);
        self.set_exact_from(self.notes.len() - 1, column.is_exact);
        value
    }

    fn create(&mut self, entity: &str, values: &[(String, Given)]) -> Option<Cell> {
        let layout = Arc::clone(self.new.layout(self.new.entity_named(entity)?));
        if !layout.faults.is_empty()
            || values
                .iter()
                .any(|(name, _)| layout.attribute_named(name).is_none())
        {
            return None;
        }
        let mut cells = Vec::new();
        for column in &layout.columns {
            let column = NewColumn::of(self.new, column);
            let given = values
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(column.name));
            let mut cell = match given {
                _ if column.is_derived => Cell::DERIVED,
                Some((_, given)) => self.store_for(given, &column)?,
                None => Cell::UNSET,
            };
            if cell == Cell::UNSET && column.is_required {
                cell = self.table_value(&layout, column)?;
            }
            cells.push(cell);
        }
        let index = self.source.plan_of_instance.len() + self.created.len();
        self.created.push(Created {
            fate: Fate::Kept(layout),
            cells,
        });
        Some(Cell::instance(index as u32))
    }
}
