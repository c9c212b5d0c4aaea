//! Finds under which instance's inverse each omitted attribute is written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{ElementPlans, Role};
use crate::formats::xml::instructions::{InstructionFormat, named_instances};
use crate::schema::Column;
use crate::schema::def::{Attr, Type};
use crate::store::cell::Cell;
use crate::store::{AnyModel, Instance};

/// If `#2.Owner` is #1, an inverse in the element of the target #1 lists the referrer #2.
pub(super) struct InverseEntry {
    pub target: u32,
    pub via: Attr,
    pub referrer: u32,
    /// The target's place in the referrer's list, unless that is in file order.
    pub order: Option<u32>,
}

#[derive(Default)]
pub(super) struct Inverses {
    /// By target, and then in file order.
    entries: Vec<InverseEntry>,
    /// The omitted values that the inverses do not give whole, by instance and position, with the format of their instructions.
    pub incomplete: FxHashMap<(u32, usize), InstructionFormat>,
    /// The instances in such values that have no inverse for them.
    pub without_inverse: FxHashSet<u32>,
}

/// An attribute that is omitted, or that some inverse follows.
#[derive(Clone, Copy)]
struct ScannedColumn<'m> {
    column: &'m Column,
    is_omitted: bool,
}

/// For each layout.
fn columns_to_scan<'m>(
    model: &'m AnyModel,
    plans: &ElementPlans<'_>,
) -> Vec<Vec<ScannedColumn<'m>>> {
    let members = plans.by_layout.iter().flat_map(|plan| &plan.members);
    let followed = Vec::from_iter(members.filter_map(|member| match member.role {
        Role::Inverse { via, .. } => Some(via),
        Role::Explicit { .. } => None,
    }));

    let mut by_layout = Vec::new();
    for (layout, plan) in model.layouts.iter().zip(&plans.by_layout) {
        let all = layout.columns.iter().map(|column| ScannedColumn {
            column,
            is_omitted: plan.omits(column.position),
        });
        let scanned = all.filter(|own| own.is_omitted || followed.contains(&own.column.attr));
        by_layout.push(scanned.collect());
    }
    by_layout
}

impl Inverses {
    pub fn of(model: &AnyModel, plans: &ElementPlans<'_>) -> Self {
        let columns = columns_to_scan(model, plans);
        let mut inverses = Self::default();
        for index in model.instances().filter_map(Instance::index) {
            for &column in &columns[model.records[index as usize].layout as usize] {
                inverses.add_value(model, plans, index, column);
            }
        }
        inverses.entries.sort_by_key(|entry| entry.target);
        inverses
    }

    fn add_value(
        &mut self,
        model: &AnyModel,
        plans: &ElementPlans<'_>,
        referrer: u32,
        scanned: ScannedColumn<'_>,
    ) {
        let ScannedColumn { column, is_omitted } = scanned;
        let value = model.values(referrer)[column.position];
        let list = model.pool.as_list(value);
        let members = list.unwrap_or(std::slice::from_ref(&value));
        let is_list_as_declared =
            list.is_some() == matches!(model.schema.unwrapped(*column.ty), Type::Aggregate(_));
        let is_in_order = members.is_sorted_by(|a, b| a.start() < b.start());

        let first = self.entries.len();
        for (place, member) in (1..).zip(members) {
            if let Some(target) = member.as_instance()
                && is_list_as_declared
                && plans.has_inverse_for(target, column.attr, referrer)
            {
                let order = (is_omitted && !is_in_order).then_some(place);
                self.entries.push(InverseEntry {
                    target,
                    via: column.attr,
                    referrer,
                    order,
                });
            }
        }

        let is_distinct = is_in_order || FxHashSet::from_iter(members).len() == members.len();
        let is_whole =
            is_distinct && !members.is_empty() && self.entries.len() - first == members.len();
        if is_omitted && value != Cell::UNSET && !is_whole {
            let format = self.note_unlisted(model, value, first);
            self.incomplete.insert((referrer, column.position), format);
        }
    }

    /// Notes the instances of a value that the entries from `first` on lack. It returns the format of the value's instruction.
    fn note_unlisted(&mut self, model: &AnyModel, value: Cell, first: usize) -> InstructionFormat {
        let named = named_instances(&model.pool, value).unwrap_or_default();
        if named.is_empty() {
            return InstructionFormat::Version1;
        }
        let listed = FxHashSet::from_iter(self.entries[first..].iter().map(|entry| entry.target));
        let unlisted = named.into_iter().filter(|target| !listed.contains(target));
        self.without_inverse.extend(unlisted);
        InstructionFormat::Version2
    }

    pub fn under(&self, target: u32) -> &[InverseEntry] {
        let start = self.entries.partition_point(|entry| entry.target < target);
        let end = self.entries.partition_point(|entry| entry.target <= target);
        &self.entries[start..end]
    }
}
