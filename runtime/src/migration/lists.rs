//! Fits an aggregate to its new type: its members, its bounds, and whether a member may repeat.

use rustc_hash::FxHashSet;

use super::gaps::MAX_MADE_UP_SIZE;
use super::plan::Fate;
use super::report::ChangeKind;
use super::run::MigrationRun;
use crate::schema::def::{Aggregate, AggregateKind, Bound, Type};
use crate::store::cell::{Cell, tag};

/// Holds the place of a member that is lost, until its array is finished.
const LOST: Cell = Cell::DERIVED;

fn is_unique(aggregate: &Aggregate) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

fn admits(aggregate: &Aggregate, count: usize) -> bool {
    let (least, most) = aggregate.sizes();
    (least..=most).contains(&count)
}

impl MigrationRun<'_> {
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
        self.push_members(list, old.map(|old| *old.member), new);

        let before = self.source.model.pool.members(list);
        let is_same = self.members[first..] == *before;
        let was_faulty =
            old.is_some_and(|old| self.knows_old_schema && !admits(&old, before.len()));
        let may_repeat = is_unique(new) && !old.as_ref().is_some_and(is_unique);
        let loses_gaps = old.is_some_and(|old| old.optional) && !new.optional;
        if is_same && (was_faulty || admits(new, before.len()) && !may_repeat && !loses_gaps) {
            self.members.truncate(first);
            return Some(list);
        }
        let members = self.members.split_off(first);
        if was_faulty {
            let members = Vec::from_iter(members.into_iter().filter(|&member| member != LOST));
            return Some(self.pool().push_members(tag::LIST, &members));
        }
        self.bounded(members, old, list, new)
    }

    /// Adds a list's fitted members to `self.members`. An instance that unwraps to a list adds all of that.
    fn push_members(&mut self, list: Cell, old: Option<Type>, aggregate: &Aggregate) {
        let new = *aggregate.member;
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
                        run.push_members(
                            value,
                            run.old_aggregate(old).map(|old| *old.member),
                            aggregate,
                        );
                    } else {
                        let fitted = run.fit(value, old, new)?;
                        run.members.push(fitted);
                    }
                    Some(())
                });
            } else if let Some(fitted) = self.fit(member, old, new) {
                self.members.push(fitted);
            } else if aggregate.kind == AggregateKind::Array {
                // The others keep their indices.
                self.members.push(LOST);
            }
        }
    }

    /// The members as an aggregate of the new type. `before` is the value that they came from.
    pub(super) fn bounded(
        &mut self,
        members: Vec<Cell>,
        old: Option<Aggregate>,
        before: Cell,
        new: &Aggregate,
    ) -> Option<Cell> {
        let has_members = members.iter().any(|&member| member != LOST);
        match self.within_bounds(members, old, new) {
            // Each member that is lost has been noted.
            None if has_members => self.lose(before),
            bounded => bounded,
        }
    }

    /// The same, where `before` has the new schema's types already.
    pub(super) fn bounded_anew(
        &mut self,
        members: Vec<Cell>,
        before: Cell,
        new: &Aggregate,
    ) -> Option<Cell> {
        let is_array_cut =
            new.kind == AggregateKind::Array && members.len() < self.pool().members(before).len();
        let bounded = if is_array_cut {
            None
        } else {
            self.within_bounds(members, None, new)
        };
        bounded.or_else(|| self.lose_new(before))
    }

    fn within_bounds(
        &mut self,
        mut members: Vec<Cell>,
        old: Option<Aggregate>,
        new: &Aggregate,
    ) -> Option<Cell> {
        if is_unique(new) {
            let is_loss = !old.as_ref().is_some_and(is_unique);
            members = self.without_repeats(members, is_loss, new.kind == AggregateKind::Array);
        }
        if new.kind == AggregateKind::Array {
            members = self.as_array(members, old, new)?;
        } else if old.is_some_and(|old| old.optional) && members.contains(&Cell::UNSET) {
            members.retain(|&member| member != Cell::UNSET);
            self.note(ChangeKind::ValueDropped, Cell::UNSET);
        }
        let (least, most) = new.sizes();
        if members.len() < least {
            return None;
        }
        let excess = members.split_off(most.min(members.len()));
        self.drop_members(excess);
        Some(self.pool().push_members(tag::LIST, &members))
    }

    fn drop_members(&mut self, members: impl IntoIterator<Item = Cell>) {
        for member in members {
            if !matches!(member, Cell::UNSET | LOST) {
                self.note_new(ChangeKind::ValueDropped, member);
            }
        }
    }

    /// In an array of another size, each member keeps its index. Empty places get `$`, or else a neutral value.
    fn as_array(
        &mut self,
        mut members: Vec<Cell>,
        old: Option<Aggregate>,
        new: &Aggregate,
    ) -> Option<Vec<Cell>> {
        let (size, most) = new.sizes();
        let shift = match (old.map(|old| (old.kind, old.low)), new.low) {
            (Some((AggregateKind::Array, Bound::At(old))), Bound::At(new))
                if members.len() != size =>
            {
                old.saturating_sub(new)
            }
            _ => 0,
        };
        if size > members.len() + MAX_MADE_UP_SIZE {
            return None;
        }
        let distance = usize::try_from(shift.unsigned_abs()).unwrap_or(usize::MAX);
        if shift < 0 {
            let cut = Vec::from_iter(members.drain(..distance.min(members.len())));
            self.drop_members(cut);
        } else {
            members.splice(..0, vec![Cell::UNSET; distance.min(size)]);
        }
        members.resize(members.len().max(size), Cell::UNSET);

        for member in members.iter_mut().take(most) {
            match *member {
                Cell::UNSET | LOST if new.optional => *member = Cell::UNSET,
                Cell::UNSET => *member = self.filled_member(*new.member)?,
                LOST => return None,
                _ => {}
            }
        }
        Some(members)
    }

    fn without_repeats(
        &mut self,
        members: Vec<Cell>,
        is_loss: bool,
        keeps_places: bool,
    ) -> Vec<Cell> {
        let mut seen = FxHashSet::default();
        let mut kept = Vec::new();
        for member in members {
            let key = if member.needs_pool() {
                Err(self.spelt(member, self.new))
            } else {
                Ok(member)
            };
            if matches!(member, Cell::UNSET | LOST) || seen.insert(key) {
                kept.push(member);
                continue;
            }
            if is_loss || keeps_places {
                self.note_new(ChangeKind::ValueDropped, member);
            }
            kept.extend(keeps_places.then_some(LOST));
        }
        kept
    }

    /// Of a list where one value is wanted, the first member that fits.
    pub(super) fn only_member(&mut self, list: Cell, old: Option<Type>, new: Type) -> Option<Cell> {
        let old = self.old_aggregate(old).map(|old| *old.member);
        let mut found = None;
        for member in self.pool().members(list).to_vec() {
            match found {
                _ if member == Cell::UNSET => {}
                None => found = self.fit(member, old, new),
                Some(_) => self.note(ChangeKind::ValueDropped, member),
            }
        }
        found
    }
}
