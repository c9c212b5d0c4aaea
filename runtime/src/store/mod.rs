//! The model: one compact, untyped, lossless store, and the handles that read it.

mod binary;
pub(crate) mod builder;
pub(crate) mod cell;
pub(crate) mod computed;
mod convert;
mod copy;
mod data;
mod edit;
mod encode;
mod field;
mod header;
mod insert;
mod instance;
pub(crate) mod keys;
mod labels;
mod list;
#[cfg(feature = "migrate")]
mod moving;
mod numbers;
mod owners;
pub(crate) mod pool;
mod referrers;
mod sections;
pub(crate) mod spelling;
mod surroundings;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use binary::Binary;
use cell::Cell;
pub use convert::FromField;
pub use data::Data;
pub use field::{Field, TypedValue};
pub use header::Header;
pub use instance::{AttributeKind, Instance};
pub use list::{List, Members};
#[cfg(feature = "migrate")]
pub(crate) use moving::Moved;
pub use numbers::InstanceNumber;
pub(crate) use numbers::{MAX_NUMBER, Numbers};
use pool::Pool;
use rustc_hash::FxHashMap;
pub(crate) use sections::DataSection;
#[cfg(feature = "zip")]
pub(crate) use surroundings::Archived;
pub(crate) use surroundings::{Statement, Surroundings};

use crate::finding::Finding;
use crate::schema::def::Ty;
use crate::schema::{InstanceShape, Layout, Schema};

/// The deepest nesting of lists and typed values; IFC and STEP need five.
pub(crate) const MAX_NESTING: usize = 64;

/// A model of any schema, read by names. A generated crate's `Model` adds the types, and
/// dereferences to this.
#[derive(Clone)]
pub struct AnyModel {
    pub(crate) schema: &'static Schema,
    pub(crate) pool: Pool,
    pub(crate) records: Vec<Record>,
    pub(crate) layouts: Vec<Arc<Layout>>,
    pub(crate) numbers: Numbers,
    pub(crate) surroundings: Surroundings,
    /// What reading the file found.
    pub(crate) read_findings: Vec<Finding>,
    layout_numbers: FxHashMap<InstanceShape, u32>,
    removed: usize,
    /// The instances of each layout, removed ones included.
    by_layout: OnceLock<Vec<Vec<u32>>>,
    referrers: OnceLock<referrers::Referrers>,
    /// The part of `referrers` that inverse attributes need, until the first edit.
    inverse_referrers: OnceLock<referrers::Referrers>,
    is_edited: bool,
    pub(crate) computed: computed::Computed,
    pub(crate) keys: keys::Keys,
}

/// One instance.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub number: u64,
    /// Where its values start in the pool.
    pub start: u32,
    pub length: u32,
    pub layout: u32,
    /// 0 if it did not come from a file.
    pub line: u32,
}

impl Record {
    const REMOVED: u32 = u32::MAX;

    #[inline]
    pub fn is_live(&self) -> bool {
        self.layout != Self::REMOVED
    }
}

impl AnyModel {
    /// An empty model with a valid header.
    pub fn new(schema: &'static Schema) -> Self {
        let mut model = Self::without_header(schema);
        model.set_header(&Header::new(schema));
        model
    }

    pub(crate) fn without_header(schema: &'static Schema) -> Self {
        Self {
            schema,
            pool: Pool::default(),
            records: Vec::new(),
            layouts: Vec::new(),
            numbers: Numbers::default(),
            surroundings: Surroundings::default(),
            read_findings: Vec::new(),
            layout_numbers: FxHashMap::default(),
            removed: 0,
            by_layout: OnceLock::new(),
            referrers: OnceLock::new(),
            inverse_referrers: OnceLock::new(),
            is_edited: false,
            computed: computed::Computed::default(),
            keys: keys::Keys::default(),
        }
    }

    /// The schema that the model is read by.
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.records.len() - self.removed
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instance `#number`; the first, if a file uses the number twice.
    pub fn instance(&self, number: impl InstanceNumber) -> Option<Instance<'_>> {
        self.numbers
            .get(number.into())
            .map(|index| Instance::stored(self, index))
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        (0..)
            .zip(&self.records)
            .filter(|(_, record)| record.is_live())
            .map(|(index, _)| Instance::stored(self, index))
    }

    /// The instances of an entity and its subtypes, in file order; none if the schema lacks it.
    pub fn instances_of(
        &self,
        entity: &str,
    ) -> impl ExactSizeIterator<Item = Instance<'_>> + use<'_> {
        let indices = self
            .schema
            .entity_named(entity)
            .map(|entity| self.population(entity));
        indices
            .unwrap_or_default()
            .into_iter()
            .map(|index| Instance::stored(self, index))
    }

    /// The faults and oddities of the file's text, found while reading. [`Self::validate`] includes them.
    pub fn read_findings(&self) -> &[Finding] {
        &self.read_findings
    }

    #[inline]
    pub(crate) fn layout(&self, index: u32) -> &Arc<Layout> {
        &self.layouts[self.records[index as usize].layout as usize]
    }

    #[inline]
    pub(crate) fn values(&self, index: u32) -> &[Cell] {
        let record = &self.records[index as usize];
        &self.pool.cells[record.start as usize..][..record.length as usize]
    }

    fn layout_number(&mut self, shape: &InstanceShape) -> u32 {
        if let Some(&number) = self.layout_numbers.get(shape) {
            return number;
        }
        let number = self.layouts.len() as u32;
        self.layouts.push(self.schema.layout_of_shape(shape));
        self.layout_numbers.insert(shape.clone(), number);
        number
    }

    /// The indices of an entity's instances, in file order.
    pub(crate) fn population(&self, entity: Ty) -> Vec<u32> {
        if !self.layouts.iter().any(|layout| layout.is(entity)) {
            return Vec::new();
        }
        let by_layout = self.by_layout.get_or_init(|| {
            let mut lists = vec![Vec::new(); self.layouts.len()];
            for (index, record) in (0..).zip(&self.records) {
                if record.is_live() {
                    lists[record.layout as usize].push(index);
                }
            }
            lists
        });
        let lists = by_layout
            .iter()
            .zip(&self.layouts)
            .filter(|(_, layout)| layout.is(entity));
        let mut indices: Vec<u32> = lists.flat_map(|(list, _)| list).copied().collect();
        if self.removed > 0 {
            indices.retain(|&index| self.records[index as usize].is_live());
        }
        // The stable sort merges the runs that are already in order.
        indices.sort();
        indices
    }
}

impl fmt::Debug for AnyModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("schema", &self.schema.name())
            .field("instances", &self.len())
            .finish()
    }
}
