//! Changing and removing instances.

use super::cell::Cell;
use super::{AnyModel, Data, Field, Instance, InstanceNumber, Record};
use crate::error::Error;
use crate::schema::def::{Attr, Ty, Type, Underlying};
use crate::schema::{Column, Layout};

/// The lists by layout are rebuilt after one removal for every so many records.
const RECORDS_PER_REMOVAL: usize = 8;
/// Added to that count, so that a small model does not rebuild them at every removal.
const MIN_REMOVALS: usize = 64;

impl AnyModel {
    /// Sets one explicit attribute, by `name` or `entity.name`. The value is not checked against the
    /// schema, and the other attributes need not be valid, so this can mend what a struct cannot hold.
    ///
    /// ```
    /// # let mut model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// model.set(9, "Name", "Screen")?;
    /// assert_eq!(model.instance(9).unwrap().attribute("Name")?.to(), Some("Screen"));
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such instance or attribute, or no file could hold the value.
    pub fn set(
        &mut self,
        instance: impl InstanceNumber,
        name: &str,
        value: impl Into<Data>,
    ) -> Result<(), Error> {
        let index = self.index_of(instance.into(), None)?;
        let value = value.into();
        let instance = Instance::stored(self, index);
        let attr = instance.attribute_named(name)?;
        let problem = match instance.layout().column(attr) {
            Some(column) if !column.has_place() => {
                Some("has no place in this complex instance".into())
            }
            Some(column) if !column.derived || value == Data::Derived => value.unwritable(1),
            _ => Some("is not explicit, so it cannot be set".into()),
        };
        if let Some(problem) = problem {
            return Err(instance.misfit(name, problem));
        }
        self.write_values(index, [(attr, value)]);
        Ok(())
    }

    /// Removes an instance that no other one refers to. Its number is not used again.
    ///
    /// # Errors
    /// If there is no such instance, or others refer to it; the error names them.
    pub fn remove(&mut self, instance: impl InstanceNumber) -> Result<(), Error> {
        let number = instance.into();
        let index = self.index_of(number, None)?;
        let target = Instance::stored(self, index);
        let others = target
            .referrers()
            .into_iter()
            .filter(|referrer| *referrer != target);
        let referrers: Vec<u64> = others.map(Instance::number).collect();
        if !referrers.is_empty() {
            return Err(Error::InUse {
                instance: number,
                referrers,
            });
        }
        self.begin_edit(index);
        self.numbers.release(number);
        self.records[index as usize].layout = Record::REMOVED;
        self.removed += 1;
        // The lists by layout still hold removed instances. Rebuilding them this seldom costs a
        // constant amount for each removal.
        let rebuild_interval = self.records.len() / RECORDS_PER_REMOVAL + MIN_REMOVALS;
        if self.removed.is_multiple_of(rebuild_interval) {
            self.by_layout.take();
        }
        Ok(())
    }

    pub(crate) fn index_of(&self, number: u64, entity: Option<Ty>) -> Result<u32, Error> {
        let index = self
            .numbers
            .get(number)
            .filter(|&index| entity.is_none_or(|entity| self.layout(index).is(entity)));
        index.ok_or(Error::NoSuchInstance {
            instance: number,
            entity: entity.map(|entity| self.schema.type_name(entity)),
        })
    }

    /// Overwrites the attributes that the struct of `entity` has, and keeps any others. A field that is as
    /// it was `before` is not written, so its value keeps even a spelling that a struct cannot hold.
    pub(crate) fn replace_fields(
        &mut self,
        index: u32,
        entity: Ty,
        before: &[Data],
        fields: Vec<Data>,
    ) {
        let columns = self
            .schema
            .layout(entity)
            .columns
            .iter()
            .filter(|column| !column.derived);
        let values = columns.map(|column| column.attr).zip(fields).enumerate();
        let changed = values
            .filter(|(at, (_, new))| !before.get(*at).is_some_and(|old| old.is_identical(new)));
        self.write_values(index, changed.map(|(_, value)| value));
    }

    /// Forgets all that was worked out from an instance's values.
    pub(super) fn begin_edit(&mut self, index: u32) {
        self.computed.clear();
        self.keys.note_edit(index, self.records.len());
        self.forget_references(index);
    }

    pub(super) fn write_values(
        &mut self,
        index: u32,
        values: impl IntoIterator<Item = (Attr, Data)>,
    ) {
        self.begin_edit(index);
        let layout = self.layout(index).clone();
        let mut cells = self.values(index).to_vec();
        add_missing_cells(&mut cells, &layout);
        for (attr, value) in values {
            let root = self.schema.root(attr);
            let Some(column) = layout.placed_columns().find(|column| column.attr == root) else {
                continue;
            };
            let value = if column.derived {
                Data::Derived
            } else {
                self.spelt_for(column, value)
            };
            let old = cells[column.position];
            let ty = self.schema.plain(column.ty);
            if !is_unchanged(self.origin().field(old), &value, ty) {
                cells[column.position] = self.store_over(old, &value);
            }
        }
        self.put_cells(index, cells);
        self.record_references(index);
    }

    /// Overwrites an instance's cells, or moves it to the end of the pool if their number differs.
    pub(super) fn put_cells(&mut self, index: u32, cells: Vec<Cell>) {
        let record = &mut self.records[index as usize];
        if cells.len() == record.length as usize {
            self.pool.cells[record.start as usize..][..cells.len()].copy_from_slice(&cells);
        } else {
            record.start = self.pool.cells.len() as u32;
            record.length = cells.len() as u32;
            self.pool.cells.extend(cells);
        }
        assert!(
            self.pool.fits(),
            "a model holds at most 2^32 values and 4 GiB of text"
        );
    }

    /// A select that a subtype narrows to one defined type still names that type in a file.
    fn spelt_for(&self, column: &Column, value: Data) -> Data {
        match column.narrowed.last() {
            Some(narrowed) => self.named(value, column.ty, narrowed),
            None => value,
        }
    }

    fn named(&self, value: Data, first: &'static Type, narrowed: &'static Type) -> Data {
        match (self.schema.plain(first), narrowed, value) {
            (_, _, value @ (Data::Unset | Data::Typed(..))) => value,
            (Type::Select(select), Type::Defined(ty), value) => {
                let listed = self
                    .schema
                    .chain(*ty)
                    .find(|ty| self.schema.members(*select).contains(ty));
                Data::Typed(
                    self.schema.type_name(listed.unwrap_or(*ty)).to_owned(),
                    Box::new(value),
                )
            }
            (Type::Aggregate(first), _, Data::List(members)) => {
                let narrowed = self.schema.aggregate(narrowed).member;
                Data::List(
                    members
                        .into_iter()
                        .map(|member| self.named(member, first.member, narrowed))
                        .collect(),
                )
            }
            (_, _, value) => value,
        }
    }
}

/// Gives a cell to each attribute that an instance with too few values lacks.
fn add_missing_cells(cells: &mut Vec<Cell>, layout: &Layout) {
    for column in layout.placed_columns() {
        if column.position >= cells.len() {
            cells.resize(column.position, Cell::UNSET);
            cells.push(if column.derived {
                Cell::DERIVED
            } else {
                Cell::UNSET
            });
        }
    }
}

/// Spares the pool a copy, and keeps a NUMBER's integer that a struct turned into a real.
fn is_unchanged(old: Field<'_>, new: &Data, ty: &Type) -> bool {
    match (old, new) {
        (Field::Integer(old), Data::Real(new)) => {
            matches!(ty, Type::Number) && (old as f64).to_bits() == new.to_bits()
        }
        (Field::Real(old), Data::Real(new)) => old.to_bits() == new.to_bits(),
        (Field::Text(old), Data::Text(new)) | (Field::Item(old), Data::Item(new)) => old == new,
        (Field::Instance(old), Data::Reference(new)) => old.number() == *new,
        (Field::Typed(old), Data::Typed(name, new)) => {
            let underlying = old
                .model()
                .schema
                .defined(old.ty())
                .map(|defined| &defined.underlying);
            let ty = match underlying {
                Some(Underlying::Type(ty)) => old.model().schema.plain(ty),
                _ => &Type::Generic,
            };
            old.type_name() == name && is_unchanged(old.value(), new, ty)
        }
        (Field::List(old), Data::List(new)) => {
            let member = if let Type::Aggregate(aggregate) = ty {
                aggregate.member
            } else {
                &Type::Generic
            };
            old.len() == new.len()
                && old
                    .iter()
                    .zip(new)
                    .all(|(old, new)| is_unchanged(old, new, member))
        }
        _ => false,
    }
}
