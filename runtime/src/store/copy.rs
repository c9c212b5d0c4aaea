//! Copies instances with all that they refer to.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::Cell;
use super::{AnyModel, Data, Field, Instance, InstanceNumber};
use crate::error::Error;
use crate::schema::Layout;

/// An instance that is to be copied. All are read before the first is added, so an error changes nothing.
struct Original {
    number: u64,
    layout: Arc<Layout>,
    values: Vec<Data>,
}

impl AnyModel {
    /// Copies an instance with all that it refers to, directly or not, and gives the copy's number.
    ///
    /// Some instances are not copied, and the copy refers to the originals:
    /// - those for which `is_shared` is true;
    /// - those with a UNIQUE key, which a model may not have twice.
    ///
    /// The instance itself is always copied, with its key. Give the copy a new one.
    ///
    /// # Errors
    /// If there is no such instance, or one to be copied has an invalid value or a reference to nothing.
    pub fn deep_copy(
        &mut self,
        instance: impl InstanceNumber,
        is_shared: impl Fn(Instance<'_>) -> bool,
    ) -> Result<u64, Error> {
        let number = instance.into();
        let originals = self.originals(&[number], |it| is_shared(it) || it.has_key())?;
        Ok(self.add_copies(originals)[&number])
    }

    /// Copies instances of another model with all that they refer to, and gives the copies' numbers in
    /// the same order. What several of them refer to is copied once. Keys stay as they are.
    ///
    /// # Errors
    /// If the models' schemas differ, or as [`Self::deep_copy`].
    pub fn deep_copy_from(
        &mut self,
        source: &Self,
        instances: impl IntoIterator<Item: InstanceNumber>,
    ) -> Result<Vec<u64>, Error> {
        if !std::ptr::eq(source.schema, self.schema) {
            return Err(Error::UnknownSchema {
                namespace: None,
                found: Some(source.schema.name().to_owned()),
                known: vec![self.schema.name()],
            });
        }
        let numbers: Vec<u64> = instances.into_iter().map(Into::into).collect();
        let copies = self.add_copies(source.originals(&numbers, |_| false)?);
        Ok(numbers.iter().map(|number| copies[number]).collect())
    }

    /// The instances and all that they reach, in file order.
    fn originals(
        &self,
        roots: &[u64],
        is_shared: impl Fn(Instance<'_>) -> bool,
    ) -> Result<Vec<Original>, Error> {
        let roots = roots.iter().map(|&number| self.index_of(number, None));
        let mut seen: FxHashSet<u32> = roots.collect::<Result<_, _>>()?;
        let mut reached: Vec<u32> = seen.iter().copied().collect();
        let mut next = 0;
        while let Some(&index) = reached.get(next) {
            self.each_reference(index, |target, _| {
                if seen.insert(target) && !is_shared(Instance::stored(self, target)) {
                    reached.push(target);
                }
            });
            next += 1;
        }
        reached.sort_unstable();
        reached
            .into_iter()
            .map(|index| Original::of(Instance::stored(self, index)))
            .collect()
    }

    /// The number of each copy, by its original's.
    fn add_copies(&mut self, originals: Vec<Original>) -> FxHashMap<u64, u64> {
        let mut numbers = FxHashMap::default();
        let mut indices = Vec::new();
        for original in &originals {
            let layout = self.number_of_layout(&original.layout);
            let (index, number) = self.add_record(layout);
            numbers.insert(original.number, number);
            indices.push(index);
        }
        for (index, original) in indices.into_iter().zip(originals) {
            self.begin_edit(index);
            let mut cells = Vec::new();
            for mut value in original.values {
                renumber(&mut value, &numbers);
                cells.push(self.store_over(Cell::UNSET, &value));
            }
            self.put_cells(index, cells);
            self.record_references(index);
        }
        numbers
    }

    /// The shape alone would not tell apart two schemas' entities of the same name.
    fn number_of_layout(&mut self, layout: &Layout) -> u32 {
        let number = self.layout_number(&layout.shape);
        match layout.entities.last() {
            Some(&entity) if self.layouts[number as usize].entities != layout.entities => {
                self.homonym_layout_number(entity)
            }
            _ => number,
        }
    }
}

impl Instance<'_> {
    fn has_key(self) -> bool {
        let mut entities = self.layout().entities.iter();
        entities.any(|&entity| !self.model().schema.entity(entity).unique.is_empty())
    }
}

impl Original {
    fn of(instance: Instance<'_>) -> Result<Self, Error> {
        let owned = |(position, field): (usize, Field<'_>)| {
            field.to_data().filter(|_| !dangles(field)).ok_or_else(|| {
                let mut columns = instance.layout().placed_columns();
                let name = match columns.find(|column| column.position == position) {
                    Some(column) => instance
                        .model()
                        .schema
                        .attribute(column.attr)
                        .name
                        .to_owned(),
                    None => format!("value {}", position + 1),
                };
                let value = field.brief();
                let problem = format!("cannot be copied: {value} is invalid or refers to nothing");
                instance.misfit(&name, problem)
            })
        };
        Ok(Self {
            number: instance.number(),
            layout: instance.layout().clone(),
            values: instance
                .fields()
                .enumerate()
                .map(owned)
                .collect::<Result<_, _>>()?,
        })
    }
}

/// In another model, the missing number could be that of some other instance.
fn dangles(field: Field<'_>) -> bool {
    match field.untyped() {
        Field::List(list) => list.iter().any(dangles),
        other => matches!(other, Field::Dangling(_)),
    }
}

fn renumber(value: &mut Data, numbers: &FxHashMap<u64, u64>) {
    match value {
        Data::Reference(number) => *number = numbers.get(number).copied().unwrap_or(*number),
        Data::List(members) => members
            .iter_mut()
            .for_each(|member| renumber(member, numbers)),
        Data::Typed(_, value) => renumber(value, numbers),
        _ => {}
    }
}
