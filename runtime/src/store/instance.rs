//! A handle on one instance, read by names.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::cell::Cell;
use super::field::Origin;
use super::spelling::write_instance;
use super::{AnyModel, Field};
use crate::error::Error;
use crate::schema::Layout;
use crate::schema::def::Attr;

/// One instance of a model. Every generated view dereferences to this. Handles are equal when they
/// are on the same instance, and display as the instance's line in a file.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) origin: Origin<'m>,
    /// A reference to a stored instance, or a value that a derivation built.
    pub(crate) cell: Cell,
}

/// Where an attribute's value comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AttributeKind {
    /// From the file.
    Explicit,
    /// From an expression of the schema.
    Derived,
    /// From the instances that refer to this one.
    Inverse,
}

impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn stored(model: &'m AnyModel, index: u32) -> Self {
        Self {
            origin: model.origin(),
            cell: Cell::instance(index),
        }
    }

    pub(super) fn built(origin: Origin<'m>, cell: Cell) -> Self {
        Self { origin, cell }
    }

    /// The index in the store, unless a derivation built it.
    #[inline]
    pub(crate) fn index(self) -> Option<u32> {
        self.cell.as_instance()
    }

    #[inline]
    pub(crate) fn layout(self) -> &'m Arc<Layout> {
        match self.index() {
            Some(index) => self.model().layout(index),
            None => self
                .model()
                .computed
                .layout(self.origin.pool.members(self.cell)[0]),
        }
    }

    #[inline]
    pub(crate) fn cells(self) -> &'m [Cell] {
        match self.index() {
            Some(index) => self.model().values(index),
            // The first cell of a built value is its layout's number.
            None => &self.origin.pool.members(self.cell)[1..],
        }
    }

    /// The model that it belongs to.
    #[inline]
    pub fn model(self) -> &'m AnyModel {
        self.origin.model
    }

    /// The number after `#`. `None` if it [is computed](Self::is_computed), and so has none.
    pub fn stored_number(self) -> Option<u64> {
        Some(self.model().records[self.index()? as usize].number)
    }

    /// The number after `#`. For a computed instance it is `u64::MAX`, which no file can use: where one may
    /// turn up, prefer [`stored_number`](Self::stored_number).
    pub fn number(self) -> u64 {
        self.stored_number().unwrap_or(u64::MAX)
    }

    /// Whether a DERIVE expression built it, so that it is not in the file.
    pub fn is_computed(self) -> bool {
        self.index().is_none()
    }

    /// The line of the file on which it starts, if it came from one.
    pub fn line(self) -> Option<usize> {
        let record = &self.model().records[self.index()? as usize];
        (record.line > 0).then_some(record.line as usize)
    }

    /// Its entity, as the schema spells it; for a complex instance, the most specific ones joined by `+`.
    pub fn entity_name(self) -> &'m str {
        &self.layout().name
    }

    /// Whether it is of the entity of that name, in any case, or of a subtype.
    pub fn is_a(self, entity: &str) -> bool {
        self.model()
            .schema
            .entity_named(entity)
            .is_some_and(|entity| self.layout().is(entity))
    }

    /// The values as the file has them, whether or not they fit the entity.
    pub fn fields(self) -> impl ExactSizeIterator<Item = Field<'m>> {
        self.cells()
            .iter()
            .map(move |&cell| self.origin.field(cell))
    }

    /// The instances that refer to this one, each once, in file order.
    pub fn referrers(self) -> Vec<Instance<'m>> {
        let mut indices = Vec::new();
        if let Some(index) = self.index() {
            self.model()
                .each_use(index, None, |used| indices.push(used.referrer));
        }
        indices.sort_unstable();
        indices.dedup();
        indices
            .into_iter()
            .map(|index| Self::stored(self.model(), index))
            .collect()
    }

    pub(crate) fn attribute_named(self, name: &str) -> Result<Attr, Error> {
        let missing = || self.misfit(name, format!("is no attribute of {}", self.entity_name()));
        self.layout().attribute_named(name).ok_or_else(missing)
    }

    /// An attribute's name; `entity.name` if the instance has another attribute of that name.
    #[cfg(feature = "serde")]
    pub(crate) fn distinct_name(self, attr: Attr) -> String {
        let schema = self.model().schema;
        let name = schema.attribute(attr).name;
        let is_namesake =
            |other: Attr| other != attr && schema.attribute(other).name.eq_ignore_ascii_case(name);
        if self
            .layout()
            .columns
            .iter()
            .any(|column| is_namesake(column.attr))
        {
            return format!("{}.{name}", schema.type_name(attr.entity));
        }
        name.to_owned()
    }

    pub(crate) fn misfit(self, attribute: &str, problem: String) -> Error {
        Error::Attribute {
            instance: self.number(),
            attribute: attribute.to_owned(),
            problem,
        }
    }

    /// The value at a position; `$` if the instance has too few.
    #[inline]
    pub(crate) fn stored_field(self, position: usize) -> Field<'m> {
        match self.cells().get(position) {
            Some(&cell) => self.origin.field(cell),
            None => Field::Unset,
        }
    }

    pub(super) fn identity(self) -> (usize, Cell) {
        (std::ptr::from_ref(self.origin.pool).addr(), self.cell)
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_computed() {
            write!(f, "#{}=", self.number())?;
        }
        write_instance(f, *self)
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
