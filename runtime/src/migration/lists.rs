//! Fits an aggregate to its new type: its members, its bounds, and whether a member may repeat.

use rustc_hash::FxHashSet;

use super::plan::Fate;
use super::report::ChangeKind;
use super::run::Run;
use crate::schema::def::{Aggregate, AggregateKind, Type};
use crate::store::cell::{Cell, tag};

fn is_unique(aggregate: &Aggregate) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

fn admits(aggregate: &Aggregate, count: usize) -> bool {
    let (least, most) = aggregate.sizes();
    (least..=most).contains(&count)
}

impl Run<'_> {
    fn old_aggregate(&self, old: Option<Type>) -> Option<Aggregate> {
        match self.source.model.schema.unwrapped(old?) {
            Type::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        }
    }

    pub(super) fn fit_list(
        &mut self,
        list: Cell,
        old: Option<Type>,
        new: &Aggregate,
    ) -> Option<Cell> {
        let old = self.old_aggregate(old);
        let first = self.members.len();
        self.push_members(list, old.map(|old| *old.member), *new.member);

        let before = self.source.model.pool.members(list);
        let is_same = self.members[first..] == *before;
        let was_faulty =
            old.is_some_and(|old| self.knows_old_schema && !admits(&old, before.len()));
        let may_repeat = is_unique(new) && !old.as_ref().is_some_and(is_unique);
        if is_same && (was_faulty || admits(new, before.len()) && !may_repeat) {
            self.members.truncate(first);
            return Some(list);
        }
        let members = self.members.split_off(first);
        if was_faulty {
            return Some(self.pool().push_members(tag::LIST, &members));
        }
        self.bounded(members, old, list, new)
    }

    /// Adds a list's fitted members to `self.members`. An instance that unwraps to a list adds all of that.
    fn push_members(&mut self, list: Cell, old: Option<Type>, new: Type) {
        let (start, length) = self.pool().span(list);
        let is_nested = matches!(self.new.unwrapped(new), Type::Aggregate(_));
        for at in start..start + length {
            let member = self.pool().cells[at];
            if member.tag() == tag::INSTANCE
                && !is_nested
                && matches!(self.fate(member), Fate::Unwrapped(_))
            {
                self.with_value_of(member, new, |run, value, old| {
                    if value.tag() == tag::LIST {
                        run.push_members(value, run.old_aggregate(old).map(|old| *old.member), new);
                    } else {
                        let fitted = run.fit(value, old, new)?;
                        run.members.push(fitted);
                    }
                    Some(())
                });
            } else if let Some(fitted) = self.fit(member, old, new) {
                self.members.push(fitted);
            }
        }
    }

    /// The members as a list of the new type. `before` is the value that they came from.
    pub(super) fn bounded(
        &mut self,
        mut members: Vec<Cell>,
        old: Option<Aggregate>,
        before: Cell,
        new: &Aggregate,
    ) -> Option<Cell> {
        if is_unique(new) {
            members = self.without_repeats(members, !old.as_ref().is_some_and(is_unique));
        }
        let (least, most) = new.sizes();
        if members.len() < least {
            // Each member that is lost has been noted.
            return if members.is_empty() {
                None
            } else {
                self.lose(before)
            };
        }
        for member in members.split_off(most.min(members.len())) {
            self.note_new(ChangeKind::ValueDropped, member);
        }
        Some(self.pool().push_members(tag::LIST, &members))
    }

    fn without_repeats(&mut self, members: Vec<Cell>, is_loss: bool) -> Vec<Cell> {
        let mut seen = FxHashSet::default();
        let mut kept = Vec::new();
        for member in members {
            let key = if member.needs_pool() {
                Err(self.spelt(member, self.new))
            } else {
                Ok(member)
            };
            if seen.insert(key) {
                kept.push(member);
            } else if is_loss {
                self.note_new(ChangeKind::ValueDropped, member);
            }
        }
        kept
    }

    /// Of a list where one value is wanted, the first member that fits.
    pub(super) fn only_member(&mut self, list: Cell, old: Option<Type>, new: Type) -> Option<Cell> {
        let old = self.old_aggregate(old).map(|old| *old.member);
        let mut found = None;
        for member in self.pool().members(list).to_vec() {
            match found {
                None => found = self.fit(member, old, new),
                Some(_) => self.note(ChangeKind::ValueDropped, member),
            }
        }
        found
    }
}
