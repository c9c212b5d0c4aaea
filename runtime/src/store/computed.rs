//! Holds the derived values that users ask for, so that they can be borrowed like stored ones.
//! Rules never read those, so no verdict depends on them. An edit drops all that is here.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::cell::{Cell, tag};
use super::field::Origin;
use super::pool::Pool;
use super::{AnyModel, Field, Instance};
use crate::schema::Layout;
use crate::schema::def::Attr;

/// An instance's identity and an attribute of it.
type Key = ((usize, Cell), Attr);

#[derive(Default)]
pub(crate) struct Computed {
    values: boxcar::Vec<(Pool, Cell)>,
    layouts: boxcar::Vec<Arc<Layout>>,
    positions: Mutex<FxHashMap<Key, usize>>,
    /// Each is set whole or not at all, so a panic cannot leave it half made.
    tables: AssertUnwindSafe<[OnceLock<Box<dyn Any + Send + Sync>>; 4]>,
}

/// Whom a table is kept for. Each has one, of one type.
#[derive(Clone, Copy)]
pub(crate) enum Keeper {
    NativeFunctions,
    Units,
    Placements,
    Owners,
}

impl Clone for Computed {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Computed {
    pub fn clear(&mut self) {
        if !self.values.is_empty() || self.tables.iter().any(|table| table.get().is_some()) {
            *self = Self::default();
        }
    }

    /// A table that is kept until the next edit. It must depend on nothing but the model.
    pub fn table<T: Any + Send + Sync>(&self, keeper: Keeper, build: impl FnOnce() -> T) -> &T {
        let table = self.tables[keeper as usize].get_or_init(|| Box::new(build()));
        table
            .downcast_ref()
            .expect("a keeper has one kind of table")
    }

    pub fn layout(&self, number: Cell) -> &Arc<Layout> {
        &self.layouts[number.start()]
    }

    pub fn layout_number(&self, layout: &Arc<Layout>) -> Cell {
        let number = match self
            .layouts
            .iter()
            .find(|(_, known)| Arc::ptr_eq(known, layout))
        {
            Some((number, _)) => number,
            None => self.layouts.push(layout.clone()),
        };
        Cell::new(tag::INTEGER, number as u64)
    }

    pub fn get<'m>(&'m self, instance: Instance<'m>, attr: Attr) -> Option<Field<'m>> {
        let position = *self.positions().get(&(instance.identity(), attr))?;
        Some(self.field(instance.model(), position))
    }

    /// Keeps a value whose cell points into `pool`. If another thread was quicker, its value stays.
    pub fn insert<'m>(
        &'m self,
        instance: Instance<'m>,
        attr: Attr,
        pool: Pool,
        cell: Cell,
    ) -> Field<'m> {
        if !cell.needs_pool() {
            return instance.model().origin().field(cell);
        }
        let key = (instance.identity(), attr);
        let position = *self
            .positions()
            .entry(key)
            .or_insert_with(|| self.values.push((pool, cell)));
        self.field(instance.model(), position)
    }

    /// Keeps the result of a user's call, whose cell points into `pool`.
    pub fn keep<'m>(&'m self, model: &'m AnyModel, pool: Pool, cell: Cell) -> Field<'m> {
        if !cell.needs_pool() {
            return model.origin().field(cell);
        }
        self.field(model, self.values.push((pool, cell)))
    }

    fn field<'m>(&'m self, model: &'m AnyModel, position: usize) -> Field<'m> {
        let (pool, cell) = &self.values[position];
        Origin { model, pool }.field(*cell)
    }

    fn positions(&self) -> MutexGuard<'_, FxHashMap<Key, usize>> {
        self.positions
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}
