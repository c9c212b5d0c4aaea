//! One migration from start to end.
//!
//! The new model takes over the old one's pool, and each instance keeps its index. So a value that does not
//! change is not copied, and a reference stays right.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::given::Given;
use super::instances::Incomplete;
use super::old::Source;
use super::plan::{Fate, Plan};
use super::planner::{Planner, Variant};
use super::report::{ChangeKind, Log};
use super::table::Table;
use crate::error::Error;
use crate::schema::def::Ty;
use crate::schema::{Layout, Schema};
use crate::store::cell::Cell;
use crate::store::pool::Pool;
use crate::store::{AnyModel, Moved};

pub(super) struct Run<'t> {
    pub source: Source,
    pub new: &'static Schema,
    pub tables: &'t [Table],
    planner: &'t Planner<'t>,
    /// False if the model was read by a neighbouring release, whose types may not be its own.
    pub knows_old_schema: bool,
    /// For each of the old schema's types, the new one's of the same name.
    pub namesakes: Vec<Option<Ty>>,
    /// By layout, number of values and variant.
    plan_numbers: FxHashMap<(u32, u32, Variant), u32>,
    /// Why an instance whose entity has a successor is dropped all the same.
    pub failures: FxHashMap<u32, String>,

    pub created: Vec<Created>,
    pub shared: Vec<(Given, Cell)>,
    /// The instances that have become values somewhere.
    pub used: FxHashSet<u32>,
    /// An attribute for which a table has a value that does not fit.
    pub unfit_value: Option<&'static str>,

    // Of the instance at hand.
    pub notes: Vec<Note>,
    pub place: Place,
    pub wrap: Option<String>,
    pub unwrapping: Vec<u32>,
    /// The members of the lists that are being fitted.
    pub members: Vec<Cell>,
}

/// An instance that the old model did not have.
pub(super) struct Created {
    pub fate: Fate,
    pub cells: Vec<Cell>,
}

pub(super) struct Note {
    pub kind: ChangeKind,
    pub place: Place,
    pub value: Cell,
    /// Whether the value's types are the new schema's.
    pub is_new: bool,
}

/// An attribute, by its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Instance,
    Old(usize),
    New(usize),
}

/// The outcome of converting every instance.
#[derive(Default)]
struct Pass {
    moved: Vec<Moved>,
    layouts: Vec<Arc<Layout>>,
    log: Log,
    failed: Vec<u32>,
}

/// The number of the plan that drops any instance.
const DROPPING: u32 = 0;

impl<'t> Run<'t> {
    pub fn new(model: AnyModel, planner: &'t Planner<'t>, knows_old_schema: bool) -> Self {
        let (old, new) = (planner.old, planner.new);
        let types = old.entity_types().chain(old.defined_types());
        let mut run = Self {
            source: Source {
                model,
                plans: vec![Rc::new(Plan::dropping(String::new()))],
                plan_numbers: Vec::new(),
                uses: OnceCell::new(),
            },
            new,
            tables: planner.tables,
            planner,
            knows_old_schema,
            namesakes: types
                .map(|ty| new.defined_named(old.type_name(ty)))
                .collect(),
            plan_numbers: FxHashMap::default(),
            failures: FxHashMap::default(),
            created: Vec::new(),
            shared: Vec::new(),
            used: FxHashSet::default(),
            unfit_value: None,
            notes: Vec::new(),
            place: Place::Instance,
            wrap: None,
            unwrapping: Vec::new(),
            members: Vec::new(),
        };
        let indices = 0..run.source.model.records.len() as u32;
        run.source.plan_numbers = indices
            .map(|index| run.plan_number(index, Variant::Usual))
            .collect();
        run
    }

    fn plan_number(&mut self, index: u32, variant: Variant) -> u32 {
        let Source { model, plans, .. } = &mut self.source;
        let record = model.records[index as usize];
        if !record.is_live() {
            return DROPPING;
        }
        *self
            .plan_numbers
            .entry((record.layout, record.length, variant))
            .or_insert_with(|| {
                plans.push(Rc::new(self.planner.plan(
                    model.layout(index),
                    record.length as usize,
                    variant,
                )));
                plans.len() as u32 - 1
            })
    }

    pub fn plan_for(&mut self, index: u32, variant: Variant) -> Rc<Plan> {
        let number = self.plan_number(index, variant);
        self.source.plans[number as usize].clone()
    }

    pub fn pool(&mut self) -> &mut Pool {
        &mut self.source.model.pool
    }

    /// What becomes of the instance that a cell refers to.
    #[inline]
    pub fn fate(&self, reference: Cell) -> &Fate {
        match reference
            .start()
            .checked_sub(self.source.plan_numbers.len())
        {
            Some(position) => &self.created[position].fate,
            None => &self.source.plan(reference.start() as u32).fate,
        }
    }

    pub fn note(&mut self, kind: ChangeKind, value: Cell) {
        self.notes.push(Note {
            kind,
            place: self.place,
            value,
            is_new: false,
        });
    }

    pub fn note_new(&mut self, kind: ChangeKind, value: Cell) {
        self.notes.push(Note {
            kind,
            place: self.place,
            value,
            is_new: true,
        });
    }

    pub fn lose(&mut self, value: Cell) -> Option<Cell> {
        self.note(ChangeKind::ValueDropped, value);
        None
    }

    /// The result, if it was reached with no loss. Otherwise the attempt leaves no note.
    pub fn without_loss(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Option<Cell>,
    ) -> Option<Cell> {
        let first = self.notes.len();
        let result =
            attempt(self).filter(|_| !self.notes[first..].iter().any(|note| note.kind.may_lose()));
        if result.is_none() {
            self.notes.truncate(first);
        }
        result
    }

    /// Records that the instances in a value that have become values live on, and so do their parts.
    pub fn mark_used(&mut self, value: Cell) {
        let model = &self.source.model;
        let mut waiting = Vec::new();
        model
            .pool
            .references(value, &mut |index| waiting.push(index));
        while let Some(index) = waiting.pop() {
            let is_value = matches!(
                self.fate(Cell::instance(index)),
                Fate::Unwrapped(_) | Fate::Converted
            );
            if is_value && self.used.insert(index) {
                for &cell in model.values(index) {
                    model.pool.references(cell, &mut |part| waiting.push(part));
                }
            }
        }
    }

    pub fn finish(mut self) -> Result<(AnyModel, Log), Error> {
        let pool_length = self.pool().cells.len();
        let mut pass = self.pass();
        if !pass.failed.is_empty() {
            self.settle(std::mem::take(&mut pass.failed));
            self.pool().cells.truncate(pool_length);
            self.created.clear();
            self.shared.clear();
            self.used.clear();
            drop(pass);
            pass = self.pass();
        }
        if let Some(attribute) = self.unfit_value {
            return Err(Error::Table(format!(
                "its value for {attribute} does not fit that attribute"
            )));
        }

        self.log_vanished(&mut pass.log);
        let mut added = Vec::new();
        for Created { fate, cells } in self.created {
            if let Fate::Kept(layout) = fate {
                pass.log
                    .count(ChangeKind::InstanceAdded, layout.name.clone(), 1);
                added.push((layout, cells));
            }
        }
        let model = self
            .source
            .model
            .moved_to(self.new, pass.layouts, &pass.moved, added)?;
        Ok((model, pass.log))
    }

    /// Gives up each instance that cannot be completed, and then those that cannot do without it.
    fn settle(&mut self, mut waiting: Vec<u32>) {
        let mut is_waiting: FxHashSet<u32> = waiting.iter().copied().collect();
        let mut cells = Vec::new();
        // In rounds, so that a long list is looked at once for many of its members.
        while !waiting.is_empty() {
            for index in std::mem::take(&mut waiting) {
                is_waiting.remove(&index);
                cells.clear();
                self.notes.clear();
                let Err(Incomplete(cause)) = self.convert(index, &mut cells) else {
                    continue;
                };
                let number = if self.source.plan(index).can_fall_back {
                    self.plan_number(index, Variant::Fallback)
                } else {
                    self.failures.insert(index, cause);
                    DROPPING
                };
                self.source.plan_numbers[index as usize] = number;
                let affected = self.affected_by(index);
                waiting.extend(
                    affected
                        .into_iter()
                        .filter(|&other| is_waiting.insert(other)),
                );
            }
        }
    }

    /// The instance and its users, and the users of those that are unwrapped.
    fn affected_by(&self, index: u32) -> Vec<u32> {
        let mut affected = vec![index];
        let mut seen = FxHashSet::from_iter([index]);
        let mut next = 0;
        while let Some(&used) = affected.get(next) {
            if next == 0
                || !matches!(
                    self.source.plan(used).fate,
                    Fate::Kept(_) | Fate::Carried(_)
                )
            {
                affected.extend(self.source.users(used).filter(|&user| seen.insert(user)));
            }
            next += 1;
        }
        affected
    }

    fn pass(&mut self) -> Pass {
        let mut pass = Pass::default();
        // For each plan that is followed: the number of its layout, and how many instances it has.
        let mut followed: FxHashMap<*const Plan, (Rc<Plan>, u32, usize)> = FxHashMap::default();
        let mut cells = Vec::new();
        for index in 0..self.source.plan_numbers.len() as u32 {
            cells.clear();
            self.notes.clear();
            let Ok(plan) = self.convert(index, &mut cells) else {
                pass.failed.push(index);
                continue;
            };
            self.log_notes(index, &plan, &mut pass.log);
            let (Fate::Kept(layout) | Fate::Carried(layout)) = &plan.fate else {
                pass.moved.push(Moved::GONE);
                continue;
            };

            let (_, layout, count) = followed.entry(Rc::as_ptr(&plan)).or_insert_with(|| {
                let known = pass
                    .layouts
                    .iter()
                    .position(|other| Arc::ptr_eq(other, layout));
                let number = known.unwrap_or_else(|| {
                    pass.layouts.push(layout.clone());
                    pass.layouts.len() - 1
                });
                (plan.clone(), number as u32, 0)
            });
            *count += 1;
            let model = &mut self.source.model;
            let mut start = model.records[index as usize].start;
            if cells != model.values(index) {
                start = model.pool.cells.len() as u32;
                model.pool.cells.extend(&cells);
            }
            pass.moved.push(Moved {
                layout: *layout,
                start,
                length: cells.len() as u32,
            });
        }

        for (plan, _, count) in followed.into_values() {
            for (kind, subject) in plan.remarks.iter().filter(|(kind, _)| !kind.may_lose()) {
                pass.log.count(*kind, subject.clone(), count);
            }
        }
        pass
    }
}
