//! Checks an aggregate: its size, each of its members, and that they are distinct.

use super::instance::{Checker, unmet_size};
use super::values::TypePass;
use crate::eval::{self, Hashing, Index, Value};
use crate::schema::def::{Aggregate, AggregateKind, Bound, Defined, Type, Underlying};
use crate::store::cell::{Cell, tag};

/// Up to this many references, comparing each pair is quicker than hashing.
const MAX_COMPARED_IN_PAIRS: usize = 16;

impl Checker<'_> {
    pub(super) fn aggregate(&mut self, cell: Cell, aggregate: &'static Aggregate, pass: TypePass) {
        let members = self.model.pool.members(cell);
        let mut low = self.bound_of_value(aggregate.low);
        let mut high = self.bound_of_value(aggregate.high);
        let mut first_index = 1;
        if aggregate.kind == AggregateKind::Array {
            first_index = low.unwrap_or(1);
            // An array's bounds are indices, and it has a member for each.
            let size = low
                .zip(high)
                .map(|(low, high)| high.saturating_sub(low).saturating_add(1));
            low = size;
            high = size;
        }
        if let Some(wanted) = unmet_size(members.len(), low, high) {
            self.fault(&format!(
                "should have {wanted} members, but has {}",
                members.len()
            ));
        }
        if !self.are_plainly_right(members, aggregate.member) {
            self.each_member(members, aggregate, first_index, pass);
        }
        if (aggregate.unique || aggregate.kind == AggregateKind::Set)
            && members.len() > 1
            && self.plan.checks_attributes
            && let Some(repeated) = self.repeated_member(members, aggregate.member)
        {
            self.fault(&format!(
                "should have distinct members, but has {} twice",
                self.model.origin().field(repeated).brief()
            ));
        }
    }

    /// A quick test for the commonest lists, of coordinates and of references. False says nothing.
    #[inline]
    fn are_plainly_right(&self, members: &[Cell], ty: &'static Type) -> bool {
        let is_real = |cell: &Cell| cell.is_real() && cell.as_real().is_finite();
        match *ty {
            Type::Real => members.iter().all(is_real),
            Type::Entity(wanted) => members.iter().all(|cell| {
                cell.tag() == tag::INSTANCE && self.model.layout(cell.instance_index()).is(wanted)
            }),
            Type::Defined(id) => match self.model.schema.defined(id) {
                Some(Defined {
                    underlying: Underlying::Type(Type::Real),
                    rules: [],
                    ..
                }) => members.iter().all(is_real),
                _ => false,
            },
            _ => false,
        }
    }

    fn each_member(
        &mut self,
        members: &[Cell],
        aggregate: &'static Aggregate,
        first_index: i64,
        pass: TypePass,
    ) {
        let depth = self.path.len();
        self.path.push(first_index);
        for &member in members {
            if !(aggregate.optional && member == Cell::UNSET) {
                self.value(member, aggregate.member, pass);
            }
            self.path[depth] = self.path[depth].saturating_add(1);
        }
        self.path.pop();
    }

    /// A walk for the rules of types alone computes no bounds.
    #[inline]
    fn bound_of_value(&mut self, bound: Bound) -> Option<i64> {
        match bound {
            Bound::Computed(_) if !self.plan.checks_attributes => None,
            _ => self.bound(bound),
        }
    }

    fn repeated_member(&mut self, members: &[Cell], ty: &'static Type) -> Option<Cell> {
        if members.iter().all(|member| member.tag() == tag::INSTANCE) {
            let is_rising = members.is_sorted_by(|a, b| a.start() < b.start());
            if is_rising {
                return None;
            }
            if members.len() <= MAX_COMPARED_IN_PAIRS {
                let repeat = (1..members.len()).find(|&at| members[..at].contains(&members[at]));
                return repeat.map(|at| members[at]);
            }
        }
        let model = self.model;
        let load = |at: usize| Value::load(model, members[at], ty);
        let search = || {
            let mut index = Index::default();
            for at in 0..members.len() {
                let value = load(at);
                let hash = if value.is_indeterminate() {
                    at as u64
                } else {
                    value.hash(Hashing::ByCaseAndOrder)
                };
                let is_same =
                    |other: Value<'_>| other.ty() == value.ty() && other.is_identical(&value);
                if index.candidates(hash).map(load).any(is_same) {
                    return Some(at);
                }
                index.push(hash);
            }
            None
        };
        match eval::evaluate(model, search) {
            Ok(position) => position.map(|position| members[position]),
            Err(error) => {
                self.report_failure("the uniqueness of the members", error);
                None
            }
        }
    }
}
