//! Converts all instances, again and again, until none is left that cannot be completed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::checks::Touch;
use super::instances::Incomplete;
use super::plan::Fate;
use super::planner::EntityChoice;
use super::report::{ChangeKind, Log};
use super::run::{Created, MigrationRun};
use crate::error::Error;
use crate::schema::Layout;
use crate::store::{AnyModel, Moved};

/// The outcome of converting every instance.
pub(super) struct ConversionPass {
    /// By the instance's index.
    moved: Vec<Moved>,
    pub touches: Vec<Touch>,
    layouts: Vec<Arc<Layout>>,
    pub log: Log,
    failed: Vec<(u32, Incomplete)>,
}

impl ConversionPass {
    fn layout_number(&mut self, layout: &Arc<Layout>) -> u32 {
        let is_same = |other| Arc::ptr_eq(other, layout);
        let number = self.layouts.iter().position(is_same).unwrap_or_else(|| {
            self.layouts.push(layout.clone());
            self.layouts.len() - 1
        });
        number as u32
    }
}

impl MigrationRun<'_> {
    /// A pass in which no instance fails.
    ///
    /// A native conversion may read instances that it does not refer to, so settling can miss one. The next pass
    /// finds it. Each round gives up on some instance, so the rounds end.
    pub fn convert_all(&mut self) -> Result<ConversionPass, Error> {
        let pool_length = self.pool().cells.len();
        let mut pass = self.pass();
        while !pass.failed.is_empty() {
            let failed = std::mem::take(&mut pass.failed);
            drop(pass);
            self.settle(failed);
            self.pool().cells.truncate(pool_length);
            self.created.clear();
            self.shared.clear();
            self.inlined.clear();
            pass = self.pass();
        }
        if let Some(attribute) = self.unfit_value {
            return Err(Error::Table(format!(
                "its value for {attribute} does not fit that attribute"
            )));
        }
        self.log_vanished(&mut pass.log, &mut pass.touches);
        if !self.knows_old_schema || !std::ptr::eq(self.source.model.schema, self.new) {
            self.log_unread(&mut pass.log);
        }
        Ok(pass)
    }

    /// The new model. The old one is left empty, and its plans stay.
    pub fn take_result(&mut self, mut pass: ConversionPass) -> Result<(AnyModel, Log), Error> {
        let mut added = Vec::new();
        for Created { fate, cells } in std::mem::take(&mut self.created) {
            if let Fate::Kept(layout) = fate {
                pass.log
                    .count(ChangeKind::InstanceAdded, layout.name.clone(), 1);
                added.push((layout, cells));
            }
        }
        let empty = AnyModel::without_header(self.source.model.schema);
        let old = std::mem::replace(&mut self.source.model, empty);
        let model = old.moved_to(self.new, pass.layouts, &pass.moved, added)?;
        Ok((model, pass.log))
    }

    /// Gives up each instance that cannot be completed, and then those that cannot do without it.
    fn settle(&mut self, mut failed: Vec<(u32, Incomplete)>) {
        let mut cells = Vec::new();
        // In rounds, so that a long list is looked at once for many of its members.
        while !failed.is_empty() {
            let mut affected = Vec::new();
            for (index, cause) in failed.drain(..) {
                self.give_up(index, cause);
                affected.extend(self.affected_by(index));
            }
            affected.sort_unstable();
            affected.dedup();
            for index in affected {
                if let Err(cause) = self.convert(index, &mut cells) {
                    failed.push((index, cause));
                }
            }
        }
    }

    fn give_up(&mut self, index: u32, Incomplete(cause): Incomplete) {
        if self.source.plan(index).can_fall_back {
            self.replan(index, EntityChoice::Fallback);
        } else {
            self.failures.insert(index, cause);
            self.replan(index, EntityChoice::Gone);
        }
    }

    /// The instance and its users, and the users of those that are unwrapped.
    fn affected_by(&self, index: u32) -> Vec<u32> {
        let mut affected = vec![index];
        let mut seen = FxHashSet::from_iter([index]);
        let mut next = 0;
        while let Some(&used) = affected.get(next) {
            if next == 0 || self.source.plan(used).fate.is_value() {
                affected.extend(self.source.users(used).filter(|&user| seen.insert(user)));
            }
            next += 1;
        }
        affected
    }

    fn pass(&mut self) -> ConversionPass {
        let count = self.source.plan_of_instance.len();
        let mut pass = ConversionPass {
            moved: vec![Moved::GONE; count],
            touches: vec![Touch::Untouched; count],
            layouts: Vec::new(),
            log: Log::default(),
            failed: Vec::new(),
        };
        // For each plan: the number of its layout, and how many instances have followed it.
        let mut layout_numbers = vec![None; self.source.plans.len()];
        let mut followers = vec![0; self.source.plans.len()];
        let mut cells = Vec::new();
        for index in 0..count as u32 {
            if let Err(cause) = self.convert(index, &mut cells) {
                pass.failed.push((index, cause));
                continue;
            }
            let number = self.source.plan_of_instance[index as usize] as usize;
            let plan = &self.source.plans[number];
            pass.touches[index as usize] = self.log_notes(index, plan, &mut pass.log);
            let Some(layout) = plan.fate.layout() else {
                continue;
            };
            let layout = *layout_numbers[number].get_or_insert_with(|| pass.layout_number(layout));
            followers[number] += 1;

            let model = &mut self.source.model;
            let mut start = model.records[index as usize].start;
            if cells != model.values(index) {
                start = model.pool.cells.len() as u32;
                model.pool.cells.extend(&cells);
            }
            pass.moved[index as usize] = Moved {
                layout,
                start,
                length: cells.len() as u32,
            };
        }

        for (plan, count) in self.source.plans.iter().zip(followers) {
            for (kind, subject) in &plan.remarks {
                if count > 0 && !kind.may_lose() {
                    pass.log.count(*kind, subject.clone(), count);
                }
            }
        }
        pass
    }
}
