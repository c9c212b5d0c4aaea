//! The thin typed layer that a generated crate puts over the store.

mod arguments;
mod convert;
mod macros;
mod model;
#[cfg(feature = "serde")]
mod serialize;

pub use arguments::{Argument, Like, Pass};
pub use convert::{Fields, select_entity, select_member};
pub use model::Model;

use crate::error::Error;
use crate::schema::def::{Attr, Ty};
use crate::schema::{Schema, Slot};
use crate::store::{Data, Field, FromField, Instance, InstanceNumber};

/// The type that stands for a generated crate's schema. Only generated code implements it.
pub trait SchemaType: 'static {
    /// The compiled schema.
    fn schema() -> &'static Schema;
}

/// An entity: its struct or, if it is abstract, an empty enum. Only generated code implements it.
pub trait Entity: 'static {
    /// The schema that declares it.
    type Schema: SchemaType;
    /// The handle that reads an instance of it.
    type View<'m>: Copy;
    /// A reference to an instance of it.
    type Id: Identifier<Entity = Self>;

    #[doc(hidden)]
    const TYPE: Ty;

    #[doc(hidden)]
    fn view(instance: Instance<'_>) -> Self::View<'_>;
}

/// The struct of a concrete entity. Only generated code implements it.
pub trait Record: Entity + Sized {
    #[doc(hidden)]
    fn from_fields(fields: &mut Fields<'_>) -> Result<Self, Error>;

    #[doc(hidden)]
    fn into_fields(self) -> Vec<Data>;
}

/// A generated crate's `Id`. Only generated code implements it.
pub trait Identifier: Copy + InstanceNumber {
    /// The entity that it refers to.
    type Entity: Entity;

    #[doc(hidden)]
    fn from_number(number: u64) -> Self;
}

/// Says that an entity is a subtype of `T`, or is admitted by the select `T`, so that its id converts
/// with `into()`. Only generated code implements it.
#[diagnostic::on_unimplemented(message = "a `{Self}` is no `{T}`")]
pub trait Within<T>: Entity {}

impl<'m> Instance<'m> {
    /// Whether it is an `E` or of a subtype.
    pub fn is<E: Entity>(self) -> bool {
        self.is_of(E::Schema::schema(), E::TYPE)
    }

    /// The view of it as an `E`, if it is one.
    ///
    /// ```
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let instance = model.instance(9).unwrap();
    /// assert_eq!(instance.cast::<ifc4x3::IfcElement>().unwrap().name(), Some("Windbreak"));
    /// assert!(instance.cast::<ifc4x3::IfcRoof>().is_none());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    pub fn cast<E: Entity>(self) -> Option<E::View<'m>> {
        self.is::<E>().then(|| E::view(self))
    }

    fn is_of(self, schema: &Schema, entity: Ty) -> bool {
        std::ptr::eq(schema, self.model().schema) && self.layout().is(entity)
    }

    #[doc(hidden)]
    pub fn read<T: FromField<'m>>(self, attr: Attr) -> Option<T> {
        match self.field(attr) {
            Ok(Field::Unset) | Err(_) => None,
            Ok(field) => field.to(),
        }
    }

    #[doc(hidden)]
    pub fn read_as<E: Entity>(self) -> E::View<'m> {
        E::view(self)
    }

    #[doc(hidden)]
    pub fn read_inverse<E: Entity>(self, attr: Attr) -> Vec<E::View<'m>> {
        self.inverse(attr).into_iter().map(E::view).collect()
    }

    #[doc(hidden)]
    pub fn read_struct<E: Record>(self) -> Result<E, Error> {
        E::from_fields(&mut Fields::new(self, E::TYPE)?)
    }

    fn inverse(self, attr: Attr) -> Vec<Self> {
        let model = self.model();
        let mut found = Vec::new();
        if let Some(index) = self.index()
            && let Some(Slot::Inverse { ty, via }) = self.layout().slot(attr)
        {
            model.each_inverse(index, ty, via, |referrer| {
                found.push(Self::stored(model, referrer))
            });
        }
        found
    }
}
