//! Turns the notes on each instance into entries of the report.

use super::checks::Touch;
use super::plan::{EntityPlan, Fate};
use super::report::{ChangeKind, Item, Log, Scope};
use super::run::{MigrationRun, ValueChange, ValuePlace};
use crate::schema::Schema;
use crate::schema::def::Ty;
use crate::store::cell::{Cell, tag};
use crate::store::{Instance, Statement};

impl MigrationRun<'_> {
    /// A value as a file spells it. `schema` is the one that numbers its types.
    pub(super) fn spelt(&self, cell: Cell, schema: &Schema) -> String {
        let model = &self.source.model;
        let listed = |cells: &[Cell], schema| {
            Vec::from_iter(cells.iter().map(|&cell| self.spelt(cell, schema))).join(",")
        };
        match cell.tag() {
            tag::LIST => format!("({})", listed(model.pool.members(cell), schema)),
            tag::TYPED => {
                let name = match cell.ty() {
                    Ty::NONE => model.pool.unknown_type(cell),
                    ty => schema.type_name(ty),
                };
                format!(
                    "{}({})",
                    name.to_ascii_uppercase(),
                    self.spelt(model.pool.inner(cell), schema)
                )
            }
            tag::INSTANCE if cell.instance_index() as usize >= model.records.len() => {
                match self.fate(cell) {
                    Fate::Kept(layout) => format!("a new {}", layout.name),
                    _ => "a new instance".to_owned(),
                }
            }
            _ => model.origin().field(cell).to_string(),
        }
    }

    pub(super) fn log_notes(&self, index: u32, plan: &EntityPlan, log: &mut Log) -> Touch {
        let mut touch = if plan.counts_as_changed {
            Touch::Changed
        } else {
            Touch::Untouched
        };
        for (kind, subject) in plan.remarks.iter().filter(|(kind, _)| kind.may_lose()) {
            touch = Touch::Damaged;
            let item = Item {
                kind: *kind,
                is_loss: true,
                subject: subject.clone(),
                value: plan.name.clone(),
                instance: Some(self.source.model.records[index as usize].number),
            };
            log.list(item, || Scope::new(plan.layout.as_deref(), []));
        }
        for note in &self.notes {
            touch = touch.max(self.log_note(index, plan, note, log));
        }
        touch
    }

    fn log_note(&self, index: u32, plan: &EntityPlan, note: &ValueChange, log: &mut Log) -> Touch {
        let attribute = match note.place {
            ValuePlace::New(at) => plan.new[at].name,
            ValuePlace::Old(at) if at < plan.old.len() => &plan.old[at].name,
            _ => "(a value of no attribute)",
        };
        let subject = format!("{}.{attribute}", plan.name);
        if !note.kind.may_lose() {
            log.count(note.kind, subject, 1);
            return Touch::Changed;
        }
        let schema = if note.is_new {
            self.new
        } else {
            self.source.model.schema
        };
        let says_nothing = self.is_default_item(note.value);
        let item = Item {
            kind: note.kind,
            is_loss: !note.is_exact && !says_nothing,
            subject,
            value: self.spelt(note.value, schema),
            instance: Some(self.source.model.records[index as usize].number),
        };
        let is_detail = self
            .geometry
            .is_some_and(|geometry| geometry.details.contains(&attribute));
        let touch = if item.is_loss && !is_detail {
            Touch::Damaged
        } else {
            Touch::Changed
        };
        let names = plan.old_name_of(attribute).into_iter().chain([attribute]);
        log.list(item, || Scope::new(plan.layouts(), names));
        touch
    }

    /// What the reader could not make sense of is still in the old schema's terms.
    pub(super) fn log_unread(&self, log: &mut Log) {
        let surroundings = &self.source.model.surroundings;
        let mut unread = Vec::new();
        for (_, statement) in &surroundings.interludes {
            if let Statement::Unread(text) = statement {
                unread.push(String::from_utf8_lossy(text).into_owned());
            }
        }
        // Of an instance in XML, only the number is kept.
        if unread.is_empty() {
            unread.extend(
                surroundings
                    .skipped
                    .iter()
                    .map(|number| format!("#{number}")),
            );
        }
        for value in unread {
            let item = Item {
                kind: ChangeKind::Unread,
                is_loss: true,
                subject: "a statement that could not be read".to_owned(),
                value,
                instance: None,
            };
            log.list(item, Scope::default);
        }
    }

    fn is_default_item(&self, value: Cell) -> bool {
        let mut defaults = self
            .tables
            .iter()
            .filter_map(|table| table.default_item.as_deref());
        value.tag() == tag::ITEM
            && defaults.any(|item| item.eq_ignore_ascii_case(self.source.model.pool.str(value)))
    }

    /// Whether the new model has all that a vanished instance said.
    fn lives_on(&self, index: u32) -> bool {
        let is_kept = |absorber| self.source.plan(absorber).fate.layout().is_some();
        match self.absorbers.get(&index) {
            Some(&absorber) => absorber == index || is_kept(absorber),
            None => self.inlined.contains(&index),
        }
    }

    /// The instances that the new model does not have.
    pub(super) fn log_vanished(&self, log: &mut Log, touches: &mut [Touch]) {
        for instance in self.source.model.instances() {
            let Some(index) = instance.index() else {
                continue;
            };
            let name = instance.entity_name();
            let plan = self.source.plan(index);
            let (cause, is_exact) = match plan.fate {
                Fate::Kept(_) | Fate::Carried(_) => continue,
                _ if self.lives_on(index) => {
                    log.count(ChangeKind::InstanceUnwrapped, name.to_owned(), 1);
                    continue;
                }
                Fate::Dropped { is_exact } => (
                    self.failures
                        .get(&index)
                        .map_or("it has no successor", String::as_str),
                    is_exact,
                ),
                Fate::Unwrapped(position) => (
                    "nothing holds its value",
                    plan.old[position].is_exact && self.source.users(index).next().is_none(),
                ),
                Fate::Converted => ("nothing holds its value", false),
            };
            if !is_exact {
                touches[index as usize] = Touch::Damaged;
            }
            let item = Item {
                kind: ChangeKind::InstanceDropped,
                is_loss: !is_exact,
                subject: format!("{name}, as {cause}"),
                value: without_number(instance),
                instance: Some(instance.number()),
            };
            log.list(item, || Scope::new([&**instance.layout()], []));
        }
    }
}

fn without_number(instance: Instance<'_>) -> String {
    let line = instance.to_string();
    line.split_once('=')
        .map_or(&*line, |(_, rest)| rest)
        .to_owned()
}
