//! A model whose schema is known to the compiler.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use super::{Entity, Identifier, Record, SchemaType};
use crate::error::Error;
use crate::eval::Passed;
use crate::formats::Reader;
use crate::store::{AnyModel, Data, Header, Instance, InstanceNumber};

/// A model of the schema `S`. It dereferences to [`AnyModel`], which validates and saves.
pub struct Model<S> {
    pub(crate) untyped: AnyModel,
    schema: PhantomData<fn() -> S>,
}

impl<S: SchemaType> Model<S> {
    /// An empty model with a valid header.
    pub fn new() -> Self {
        Self {
            untyped: AnyModel::new(S::schema()),
            schema: PhantomData,
        }
    }

    /// Reads a Part 21 file, plain or zipped, as far as it can be read; see [`AnyModel::read_findings`].
    ///
    /// ```
    /// let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// assert_eq!(model.schema().name(), "IFC4X3_ADD2");
    /// assert!(model.read_findings().is_empty());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it cannot be opened, is no Part 21 file, or is of another schema.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Reader::new(&[S::schema()]).open(path)?.try_into()
    }

    /// Like [`Self::open`], from a stream.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn read(stream: impl std::io::Read) -> Result<Self, Error> {
        Reader::new(&[S::schema()]).read(stream)?.try_into()
    }

    /// Like [`Self::open`], from memory.
    ///
    /// # Errors
    /// If it is no Part 21 file, or is of another schema.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        Reader::new(&[S::schema()]).parse(bytes)?.try_into()
    }

    /// The instances of `E` and its subtypes, in file order.
    ///
    /// ```
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let names: Vec<_> = model.all::<ifc4x3::IfcElement>().filter_map(|element| element.name()).collect();
    /// assert_eq!(names, ["Windbreak", "Canopy"]);
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    pub fn all<E: Entity<Schema = S>>(
        &self,
    ) -> impl ExactSizeIterator<Item = E::View<'_>> + DoubleEndedIterator {
        self.population(E::TYPE)
            .into_iter()
            .map(|index| E::view(Instance::stored(self, index)))
    }

    /// The view of an instance, if the model has it and it is of the id's entity.
    ///
    /// ```
    /// use ifc4x3::{Id, IfcRoof, IfcWall};
    ///
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// assert_eq!(model.get(Id::<IfcWall>::new(9)).unwrap().name(), Some("Windbreak"));
    /// assert!(model.get(Id::<IfcRoof>::new(9)).is_none());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    pub fn get<E: Entity<Schema = S>>(
        &self,
        id: impl Identifier<Entity = E>,
    ) -> Option<E::View<'_>> {
        self.instance(id)?.cast::<E>()
    }

    /// The first instance with that key, by one of the UNIQUE clauses of `E`.
    #[doc(hidden)]
    pub fn by_clause<E: Entity<Schema = S>>(
        &self,
        clause: usize,
        key: &[Passed<'_>],
    ) -> Option<E::View<'_>> {
        self.with_key((E::TYPE, clause), key)
            .first()
            .copied()
            .map(E::view)
    }

    /// Adds an instance under a number that the model has never used.
    ///
    /// ```
    /// use ifc4x3::{IfcCartesianPoint, IfcPolyline, Model};
    ///
    /// let mut model = Model::new();
    /// let start = model.insert(IfcCartesianPoint::new(vec![0.0, 0.0]));
    /// let end = model.insert(IfcCartesianPoint::new(vec![3.0, 4.0]));
    /// let line = model.insert(IfcPolyline::new(vec![start, end]));
    /// assert_eq!(model.get(line).unwrap().to_string(), "#3=IFCPOLYLINE((#1,#2))");
    /// ```
    ///
    /// # Panics
    /// If the model would pass 2^32 values or 4 GiB of text.
    pub fn insert<E: Record<Schema = S>>(&mut self, value: E) -> E::Id {
        E::Id::from_number(self.untyped.insert_fields(E::TYPE, value.into_fields()))
    }

    /// Puts a struct back. An instance of a subtype keeps its entity and its further attributes.
    ///
    /// # Errors
    /// If the model has no such instance.
    pub fn replace<E: Record<Schema = S>>(
        &mut self,
        id: impl Identifier<Entity = E>,
        value: E,
    ) -> Result<(), Error> {
        let index = self.index_of(id.into(), Some(E::TYPE))?;
        let before = Instance::stored(self, index)
            .read_struct()
            .map(E::into_fields)
            .unwrap_or_default();
        self.untyped
            .replace_fields(index, E::TYPE, &before, value.into_fields());
        Ok(())
    }

    /// Takes an instance's struct, lets `change` edit it, and puts it back.
    ///
    /// ```
    /// use ifc4x3::{Id, IfcWall};
    ///
    /// # let mut model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// model.update(Id::<IfcWall>::new(9), |wall| wall.object_type = Some("Screen".into()))?;
    /// assert!(model.validate().is_empty());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no such instance, or its values do not fit the struct.
    pub fn update<E: Record<Schema = S>>(
        &mut self,
        id: impl Identifier<Entity = E>,
        change: impl FnOnce(&mut E),
    ) -> Result<(), Error> {
        let index = self.index_of(id.into(), Some(E::TYPE))?;
        let mut value = Instance::stored(self, index).read_struct()?;
        change(&mut value);
        self.replace(id, value)
    }

    /// Sets one attribute by name, even of an instance too faulty for its struct.
    ///
    /// # Errors
    /// As [`AnyModel::set`].
    pub fn set(
        &mut self,
        instance: impl InstanceNumber,
        name: &str,
        value: impl Into<Data>,
    ) -> Result<(), Error> {
        self.untyped.set(instance, name, value)
    }

    /// Adds one instance of several entities, such as a unit of STEP, and gives its number.
    ///
    /// # Errors
    /// As [`AnyModel::insert_by_name`].
    pub fn insert_by_name<'n>(
        &mut self,
        entities: &[&str],
        values: impl IntoIterator<Item = (&'n str, Data)>,
    ) -> Result<u64, Error> {
        self.untyped.insert_by_name(entities, values)
    }

    /// As [`AnyModel::deep_copy`], with ids.
    ///
    /// ```
    /// use ifc4x3::{IfcPropertySet, Model, runtime::ifc::new_global_id};
    ///
    /// let mut model = Model::open("../examples/pavilion.ifc")?;
    /// let before = model.len();
    /// let set = model.all::<IfcPropertySet>().next().unwrap().id();
    /// let copy = model.deep_copy(set, |other| other.is_a("IfcOwnerHistory"))?;
    /// model.set(copy, "GlobalId", new_global_id())?;
    /// assert_eq!(model.len(), before + 3); // the set and its two properties
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`AnyModel::deep_copy`].
    pub fn deep_copy<I: Identifier<Entity: Entity<Schema = S>>>(
        &mut self,
        id: I,
        is_shared: impl Fn(Instance<'_>) -> bool,
    ) -> Result<I, Error> {
        self.untyped.deep_copy(id, is_shared).map(I::from_number)
    }

    /// As [`AnyModel::deep_copy_from`], with ids.
    ///
    /// # Errors
    /// As [`AnyModel::deep_copy`].
    pub fn deep_copy_from<I: Identifier<Entity: Entity<Schema = S>>>(
        &mut self,
        source: &Self,
        ids: impl IntoIterator<Item = I>,
    ) -> Result<Vec<I>, Error> {
        let numbers = self.untyped.deep_copy_from(source, ids)?;
        Ok(numbers.into_iter().map(I::from_number).collect())
    }

    /// Removes an instance that no other one refers to.
    ///
    /// # Errors
    /// As [`AnyModel::remove`].
    pub fn remove(&mut self, instance: impl InstanceNumber) -> Result<(), Error> {
        self.untyped.remove(instance)
    }

    /// As [`AnyModel::set_header`].
    pub fn set_header(&mut self, header: &Header) {
        self.untyped.set_header(header);
    }
}

impl<S: SchemaType> TryFrom<AnyModel> for Model<S> {
    type Error = Error;

    fn try_from(untyped: AnyModel) -> Result<Self, Error> {
        if !std::ptr::eq(untyped.schema, S::schema()) {
            let found = Some(untyped.schema.name().to_owned());
            return Err(Error::UnknownSchema {
                namespace: None,
                found,
                known: vec![S::schema().name()],
            });
        }
        Ok(Self {
            untyped,
            schema: PhantomData,
        })
    }
}

impl<S> From<Model<S>> for AnyModel {
    fn from(model: Model<S>) -> Self {
        model.untyped
    }
}

impl<S: SchemaType> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Self {
            untyped: self.untyped.clone(),
            schema: PhantomData,
        }
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.untyped.fmt(f)
    }
}

impl<S> Deref for Model<S> {
    type Target = AnyModel;

    fn deref(&self) -> &AnyModel {
        &self.untyped
    }
}
