//! The indexes of UNIQUE clauses. Each is built when it is first asked, and follows edits after that.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::schema::def::Ty;

/// An entity, and the position of one of its UNIQUE clauses.
pub(crate) type Clause = (Ty, usize);

pub(crate) struct KeyIndex {
    /// The hash of a key, with an instance that has or had it. A search checks each that it finds.
    pub entries: BTreeSet<(u64, u32)>,
    /// The instances that have yet to be entered, or entered again.
    pub pending: Vec<u32>,
    /// False if a key is derived or inverse, so that an edit of any instance can change it.
    pub is_explicit: bool,
}

#[derive(Default)]
pub(crate) struct Keys(Mutex<FxHashMap<Clause, KeyIndex>>);

impl Clone for Keys {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Keys {
    pub fn lock(&self) -> MutexGuard<'_, FxHashMap<Clause, KeyIndex>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Call when an instance is added, changed or removed, in a model of so many records.
    pub(super) fn note_edit(&mut self, instance: u32, records: usize) {
        let indexes = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        indexes.retain(|_, index| {
            index.pending.push(instance);
            // Past this size, most of it is out of date.
            index.is_explicit && index.entries.len() + index.pending.len() <= 2 * records
        });
    }
}
