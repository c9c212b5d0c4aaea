//! Finds what an instance is part of, such as the wall that a point helps to shape.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::computed::Keeper;
use super::{AnyModel, Field, Instance};

/// A search down from all owners at once, which takes far less memory than an index of referrers.
/// It is breadth first, so the nearest owner comes first. It goes only as far as has been asked.
struct Search {
    /// For each instance, its owner's index plus one. Pages of zeros cost no memory.
    owners: Vec<u32>,
    waiting: VecDeque<u32>,
    dependants: FxHashMap<u32, Vec<u32>>,
    has_started_from_labels: bool,
}

impl<'m> Instance<'m> {
    /// The nearest instance of the bindings' `owners` that reaches this one. Failing that, and if this has no
    /// label itself, the nearest that has one.
    pub(crate) fn owner(self) -> Option<Self> {
        let model = self.model();
        if model.schema.owners.iter().any(|entity| self.is_a(entity)) {
            return None;
        }
        let index = self.index()?;
        let search = model
            .computed
            .table(Keeper::Owners, || Mutex::new(Search::new(model)));
        let mut search = search.lock().unwrap_or_else(PoisonError::into_inner);
        let owner = search.owner_of(model, index)?;
        (owner != index).then(|| Self::stored(model, owner))
    }
}

impl Search {
    fn new(model: &AnyModel) -> Self {
        let mut search = Self {
            owners: vec![0; model.records.len()],
            waiting: VecDeque::new(),
            dependants: dependants(model),
            has_started_from_labels: false,
        };
        for entity in model.schema.owners {
            for index in model.instances_of(entity).filter_map(Instance::index) {
                search.start_from(index);
            }
        }
        search
    }

    fn start_from(&mut self, index: u32) {
        self.owners[index as usize] = index + 1;
        self.waiting.push_back(index);
    }

    fn owner_of(&mut self, model: &AnyModel, index: u32) -> Option<u32> {
        while self.owners[index as usize] == 0 {
            match self.waiting.pop_front() {
                Some(next) => self.hand_down(model, next),
                None if self.has_started_from_labels => return None,
                None => self.start_from_labels(model),
            }
        }
        Some(self.owners[index as usize] - 1)
    }

    fn start_from_labels(&mut self, model: &AnyModel) {
        self.has_started_from_labels = true;
        for index in 0..model.records.len() as u32 {
            let is_free =
                self.owners[index as usize] == 0 && model.records[index as usize].is_live();
            if is_free && !Instance::stored(model, index).labels().is_empty() {
                self.start_from(index);
            }
        }
    }

    /// Gives an instance's owner to its parts that have none yet.
    fn hand_down(&mut self, model: &AnyModel, index: u32) {
        let owner = self.owners[index as usize];
        let mut claim = |part: u32| {
            if self.owners[part as usize] == 0 {
                self.owners[part as usize] = owner;
                self.waiting.push_back(part);
            }
        };
        for &dependant in self.dependants.get(&index).into_iter().flatten() {
            claim(dependant);
        }
        for &cell in model.values(index) {
            model.pool.references(cell, &mut claim);
        }
    }
}

/// For an instance, those that name it in one of the bindings' `belongs_to` attributes.
fn dependants(model: &AnyModel) -> FxHashMap<u32, Vec<u32>> {
    let mut dependants: FxHashMap<u32, Vec<u32>> = FxHashMap::default();
    for path in model.schema.belongs_to {
        let (entity, _) = path.split_once('.').unwrap_or_default();
        for instance in model.instances_of(entity) {
            let layout = instance.layout();
            let column = layout
                .attribute_named(path)
                .and_then(|attr| layout.column(attr));
            if let Some(Field::Instance(whole)) =
                column.map(|column| instance.stored_field(column.position))
                && let (Some(whole), Some(part)) = (whole.index(), instance.index())
            {
                dependants.entry(whole).or_default().push(part);
            }
        }
    }
    dependants
}
