//! The state of one migration.
//!
//! The new model takes over the old one's pool, and each instance keeps its index. So a value that does not
//! change is not copied, and a reference stays right.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::checks::Geometry;
use super::checks::findings::OldFindings;
use super::given::Given;
use super::natives::Native;
use super::old::OldModel;
use super::plan::{EntityPlan, Fate};
use super::planner::{EntityChoice, Planner};
use super::report::ChangeKind;
use super::table::Table;
use crate::schema::Schema;
use crate::schema::def::Ty;
use crate::store::AnyModel;
use crate::store::cell::Cell;
use crate::store::pool::Pool;

pub(super) struct MigrationRun<'t> {
    pub source: OldModel,
    pub new: &'static Schema,
    pub tables: &'t [Table],
    pub planner: &'t Planner<'t>,
    pub knows_old_schema: bool,
    /// That of the family which both schemas belong to.
    pub geometry: Option<&'static Geometry>,
    /// For each of the old schema's types, the new one's of the same name.
    pub namesakes: Vec<Option<Ty>>,
    /// For an old type and a new one, whether a value may pass between them.
    pub kinships: FxHashMap<(Ty, Ty), bool>,
    /// The number of each plan that has been made.
    plan_cache: FxHashMap<PlanKey, u32>,
    /// Why an instance whose entity has a successor is dropped all the same.
    pub failures: FxHashMap<u32, String>,
    /// Each instance that lives on inside another, with that other.
    pub absorbers: FxHashMap<u32, u32>,

    pub created: Vec<Created>,
    /// The tables' values that are made once for the whole model, each with what was made.
    pub shared: Vec<(Given, Cell)>,
    /// The tables' values that are being made, the outermost first.
    pub in_the_making: Vec<Given>,
    /// The instances that have become values somewhere.
    pub inlined: FxHashSet<u32>,
    /// An attribute for which a table has a value that does not fit.
    pub unfit_value: Option<&'static str>,

    // Of the instance at hand.
    pub notes: Vec<ValueChange>,
    pub place: ValuePlace,
    /// [`NewColumn::type_for_bare_value`](super::plan::NewColumn::type_for_bare_value) of the attribute that is being converted.
    pub type_for_bare_value: Option<String>,
    /// The instances that are being turned into values, the outermost first.
    pub unwrapping: Vec<u32>,
    /// What has been made of each [`Given::Once`], by its address. Holding it keeps another from that address.
    pub made_once: FxHashMap<*const Given, (Arc<Given>, Cell)>,
    /// The members of the lists that are being fitted.
    pub members: Vec<Cell>,
}

/// What instances have in common if they share a plan.
#[derive(PartialEq, Eq, Hash)]
struct PlanKey {
    layout: u32,
    value_count: u32,
    choice: EntityChoice,
}

/// An instance that the old model did not have.
pub(super) struct Created {
    pub fate: Fate,
    pub cells: Vec<Cell>,
}

pub(super) struct ValueChange {
    pub kind: ChangeKind,
    pub place: ValuePlace,
    pub value: Cell,
    /// Whether the value's types are the new schema's.
    pub is_new: bool,
    /// Whether a table says that it is no loss.
    pub is_exact: bool,
}

/// An attribute, by its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ValuePlace {
    Instance,
    Old(usize),
    New(usize),
}

/// [`EntityPlan::of_removed`] is the first plan.
const PLAN_OF_REMOVED: u32 = 0;

impl<'t> MigrationRun<'t> {
    pub fn new(
        model: AnyModel,
        planner: &'t Planner<'t>,
        geometry: Option<&'static Geometry>,
    ) -> Self {
        let Planner {
            old,
            new,
            knows_old_schema,
            ..
        } = *planner;
        let types = old.entity_types().chain(old.defined_types());
        let mut run = Self {
            source: OldModel {
                findings: OldFindings::of(&model, knows_old_schema),
                model,
                new,
                plans: vec![Rc::new(EntityPlan::of_removed())],
                plan_of_instance: Vec::new(),
                uses: OnceCell::new(),
            },
            new,
            tables: planner.tables,
            planner,
            knows_old_schema,
            geometry,
            namesakes: types
                .map(|ty| new.defined_named(old.type_name(ty)))
                .collect(),
            kinships: FxHashMap::default(),
            plan_cache: FxHashMap::default(),
            failures: FxHashMap::default(),
            absorbers: FxHashMap::default(),
            created: Vec::new(),
            shared: Vec::new(),
            in_the_making: Vec::new(),
            inlined: FxHashSet::default(),
            unfit_value: None,
            notes: Vec::new(),
            place: ValuePlace::Instance,
            type_for_bare_value: None,
            unwrapping: Vec::new(),
            made_once: FxHashMap::default(),
            members: Vec::new(),
        };
        let indices = 0..run.source.model.records.len() as u32;
        run.source.plan_of_instance = indices
            .map(|index| run.plan_number(index, EntityChoice::Usual))
            .collect();
        run.choose_successors();
        run
    }

    /// Lets native conversions pick the entities of single instances, before anything refers to them.
    fn choose_successors(&mut self) {
        let mut chosen = Vec::new();
        for index in 0..self.source.plan_of_instance.len() as u32 {
            let natives = &self.source.plan(index).natives;
            for choose in natives.iter().filter_map(Native::as_choice) {
                chosen.extend(choose(self.source.at(index)).map(|successor| (index, successor)));
            }
        }
        for (index, successor) in chosen {
            if let Some(entity) = successor.entity {
                self.replan(index, EntityChoice::Chosen(entity));
            }
            self.absorbers
                .extend(successor.absorbed.into_iter().map(|part| (part, index)));
        }
        let mut absorbed = Vec::from_iter(self.absorbers.keys().copied());
        absorbed.sort_unstable();
        for part in absorbed {
            self.replan(part, EntityChoice::Gone);
        }
    }

    pub fn replan(&mut self, index: u32, choice: EntityChoice) {
        self.source.plan_of_instance[index as usize] = self.plan_number(index, choice);
    }

    fn plan_number(&mut self, index: u32, choice: EntityChoice) -> u32 {
        let OldModel { model, plans, .. } = &mut self.source;
        let record = model.records[index as usize];
        if !record.is_live() {
            return PLAN_OF_REMOVED;
        }
        let key = PlanKey {
            layout: record.layout,
            value_count: record.length,
            choice,
        };
        *self.plan_cache.entry(key).or_insert_with(|| {
            plans.push(Rc::new(self.planner.plan(
                model.layout(index),
                record.length as usize,
                choice,
            )));
            plans.len() as u32 - 1
        })
    }

    pub fn pool(&mut self) -> &mut Pool {
        &mut self.source.model.pool
    }

    /// What becomes of the instance that a cell refers to.
    #[inline]
    pub fn fate(&self, reference: Cell) -> &Fate {
        let index = reference.instance_index();
        let old_count = self.source.plan_of_instance.len();
        match (index as usize).checked_sub(old_count) {
            Some(position) => &self.created[position].fate,
            None => &self.source.plan(index).fate,
        }
    }

    pub fn note(&mut self, kind: ChangeKind, value: Cell) {
        self.notes.push(ValueChange {
            kind,
            place: self.place,
            value,
            is_new: false,
            is_exact: false,
        });
    }

    pub fn note_new(&mut self, kind: ChangeKind, value: Cell) {
        self.notes.push(ValueChange {
            kind,
            place: self.place,
            value,
            is_new: true,
            is_exact: false,
        });
    }

    /// Says of the notes from `first` on whether a table calls them no loss.
    pub fn set_exact_from(&mut self, first: usize, is_exact: bool) {
        for note in &mut self.notes[first..] {
            note.is_exact = is_exact;
        }
    }

    /// Drops the value of an attribute that has no place in a new file.
    pub fn drop_unplaced(&mut self, value: Cell, is_exact: bool) {
        if !matches!(value, Cell::UNSET | Cell::DERIVED) {
            self.note(ChangeKind::ValueDropped, value);
            self.set_exact_from(self.notes.len() - 1, is_exact);
        }
    }

    pub fn lose(&mut self, value: Cell) -> Option<Cell> {
        self.note(ChangeKind::ValueDropped, value);
        None
    }

    /// As [`Self::lose`], for a value whose types are the new schema's.
    pub fn lose_new(&mut self, value: Cell) -> Option<Cell> {
        self.note_new(ChangeKind::ValueDropped, value);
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

    /// A value may refer to instances that turn into values. This records that those and their parts are not lost.
    pub fn mark_inlined(&mut self, value: Cell) {
        self.mark_reachable_as_inlined(value, Fate::is_value);
    }

    /// The same for a value that a native conversion has read, which may lead to instances with no successor.
    pub fn mark_read_by_conversion(&mut self, value: Cell) {
        self.mark_reachable_as_inlined(value, |fate| fate.layout().is_none());
    }

    fn mark_reachable_as_inlined(&mut self, value: Cell, can_be_inlined: fn(&Fate) -> bool) {
        let model = &self.source.model;
        let mut waiting = Vec::new();
        model
            .pool
            .references(value, &mut |index| waiting.push(index));
        while let Some(index) = waiting.pop() {
            let has_failed = self.failures.contains_key(&index);
            if can_be_inlined(self.fate(Cell::instance(index)))
                && !has_failed
                && self.inlined.insert(index)
            {
                for &cell in model.values(index) {
                    model.pool.references(cell, &mut |part| waiting.push(part));
                }
            }
        }
    }
}
