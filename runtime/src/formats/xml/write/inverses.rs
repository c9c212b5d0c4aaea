//! Finds under which instance's inverse each omitted attribute is written.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{ElementPlans, Role};
use crate::formats::xml::forms::Form;
use crate::formats::xml::instructions::{Format, named_instances};
use crate::schema::def::{Attr, Type};
use crate::store::cell::{Cell, tag};
use crate::store::{AnyModel, Instance};

/// One reference under an inverse.
pub(super) struct Carried {
    pub owner: u32,
    pub via: Attr,
    pub referrer: u32,
    /// The owner's place in the referrer's list, unless that is in file order.
    pub order: Option<u32>,
}

#[derive(Default)]
pub(super) struct Inverses {
    /// By owner, and then in file order.
    carried: Vec<Carried>,
    /// The omitted values that the inverses do not give whole, by instance and position, with the format of their instructions.
    pub incomplete: FxHashMap<(u32, usize), Format>,
    /// The instances in such values that have no inverse for them.
    pub uncarried: FxHashSet<u32>,
}

impl Inverses {
    pub fn of(model: &AnyModel, all: &ElementPlans<'_>) -> Self {
        let plans = &all.by_layout;
        // For each layout: the attributes that some inverse carries.
        let followed: Vec<Attr> = plans
            .iter()
            .flat_map(|plan| &plan.members)
            .filter_map(|member| match member.role {
                Role::Inverse { via, .. } => Some(via),
                Role::Explicit { .. } => None,
            })
            .collect();
        let candidates = |layout: usize| {
            let is_omitted = |at: usize| {
                plans[layout].members.iter().any(|member| matches!(member.role, Role::Explicit { position, form: Form::Omitted, .. } if position == at))
            };
            let columns = model.layouts[layout]
                .columns
                .iter()
                .map(|column| (column, is_omitted(column.position)));
            Vec::from_iter(
                columns
                    .filter(|(column, is_omitted)| *is_omitted || followed.contains(&column.attr)),
            )
        };
        let candidates: Vec<_> = (0..plans.len()).map(candidates).collect();

        let mut inverses = Self::default();
        for index in model.instances().filter_map(Instance::index) {
            for &(column, is_omitted) in &candidates[model.records[index as usize].layout as usize]
            {
                let value = model.values(index)[column.position];
                let list = model.pool.as_list(value);
                let owners = list.unwrap_or(std::slice::from_ref(&value));
                let has_form = list.is_some()
                    == matches!(model.schema.unwrapped(*column.ty), Type::Aggregate(_));
                let is_carried = |owner: &Cell| {
                    has_form
                        && owner.tag() == tag::INSTANCE
                        && all.carries(owner.instance_index(), column.attr, index)
                };
                let is_in_order = owners.is_sorted_by(|a, b| a.start() < b.start());
                for (place, owner) in (1..).zip(owners).filter(|(_, owner)| is_carried(owner)) {
                    let order = (is_omitted && !is_in_order).then_some(place);
                    inverses.carried.push(Carried {
                        owner: owner.instance_index(),
                        via: column.attr,
                        referrer: index,
                        order,
                    });
                }

                let is_distinct = is_in_order || FxHashSet::from_iter(owners).len() == owners.len();
                let is_whole = is_distinct && !owners.is_empty() && owners.iter().all(is_carried);
                if is_omitted && value != Cell::UNSET && !is_whole {
                    let mut named = named_instances(&model.pool, value).unwrap_or_default();
                    let format = if named.is_empty() {
                        Format::First
                    } else {
                        Format::Second
                    };
                    let carried =
                        FxHashSet::from_iter(owners.iter().filter(|owner| is_carried(owner)));
                    named.retain(|&owner| !carried.contains(&Cell::instance(owner)));
                    inverses.uncarried.extend(named);
                    inverses.incomplete.insert((index, column.position), format);
                }
            }
        }
        inverses.carried.sort_by_key(|carried| carried.owner);
        inverses
    }

    pub fn under(&self, owner: u32) -> &[Carried] {
        let from_first = &self.carried[self
            .carried
            .partition_point(|carried| carried.owner < owner)..];
        &from_first[..from_first
            .iter()
            .take_while(|carried| carried.owner == owner)
            .count()]
    }
}
