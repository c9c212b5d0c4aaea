//! Inserting instances, simple and complex.

use super::{AnyModel, Data, Record};
use crate::error::Error;
use crate::schema::def::Ty;
use crate::schema::{InstanceShape, Layout};

impl AnyModel {
    /// Adds one instance of all these entities, and gives its number. Their supertypes need not be
    /// named. Unless one entity is a subtype of all the others, the instance is a complex one.
    ///
    /// Each value is for an attribute, as in [`Self::set`]; the other attributes are left out.
    ///
    /// # Errors
    /// If the schema lacks an entity or forbids the combination, or `set` refuses a value. The model
    /// then has no new instance.
    pub fn insert_by_name<'n>(
        &mut self,
        entities: &[&str],
        values: impl IntoIterator<Item = (&'n str, Data)>,
    ) -> Result<u64, Error> {
        let shape = self.shape_of(entities)?;
        let layout = self.layout_number(&shape);
        let (index, number) = self.add_record(layout);
        self.write_values(index, []);
        for (name, value) in values {
            if let Err(error) = self.set(number, name, value) {
                self.remove(number)?;
                return Err(error);
            }
        }
        Ok(number)
    }

    /// How a file spells an instance of these entities.
    fn shape_of(&self, names: &[&str]) -> Result<InstanceShape, Error> {
        let schema = self.schema;
        let mut entities = Vec::new();
        for name in names {
            entities.push(schema.entity_asked_for(name)?);
        }
        if entities.is_empty() {
            return Err(Error::Entities(
                "an instance needs at least one entity".to_owned(),
            ));
        }
        let layout = Layout::of_entities(schema, &entities);
        if let Some(fault) = layout.faults.first() {
            return Err(Error::Entities(fault.clone()));
        }

        Ok(layout.shape_in_file())
    }

    /// Adds an instance from the fields of its struct, and gives its number.
    pub(crate) fn insert_fields(&mut self, entity: Ty, fields: Vec<Data>) -> u64 {
        let shape = &self.schema.layout(entity).shape;
        let layout = if self.schema.entity_named(self.schema.type_name(entity)) == Some(entity) {
            self.layout_number(shape)
        } else {
            self.homonym_layout_number(entity)
        };
        let (index, number) = self.add_record(layout);
        self.replace_fields(index, entity, &[], fields);
        number
    }

    /// The index and the number of a new instance, which has no values yet.
    pub(super) fn add_record(&mut self, layout: u32) -> (u32, u64) {
        let number = self.numbers.unused();
        let index = self.records.len() as u32;
        self.records.push(Record {
            number,
            start: 0,
            length: 0,
            layout,
            line: 0,
        });
        self.numbers.claim(number, index);
        if let Some(lists) = self.by_layout.get_mut() {
            lists.resize(self.layouts.len(), Vec::new());
            lists[layout as usize].push(index);
        }
        (index, number)
    }

    /// For an entity whose keyword stands for another schema's entity of the same name.
    pub(super) fn homonym_layout_number(&mut self, entity: Ty) -> u32 {
        let key = InstanceShape::Simple(self.schema.qualified_names(entity)[0].clone());
        *self.layout_numbers.entry(key).or_insert_with(|| {
            self.layouts.push(self.schema.layout(entity).clone());
            self.layouts.len() as u32 - 1
        })
    }
}
