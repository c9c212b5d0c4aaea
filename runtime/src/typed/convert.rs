//! From untyped values to structs and selects.

use crate::error::Error;
use crate::eval::Passed;
use crate::schema::def::Ty;
use crate::schema::{Column, Schema};
use crate::store::{Data, Field, FromField, Instance};

/// The values of a struct's fields, one after another.
pub struct Fields<'m> {
    instance: Instance<'m>,
    columns: std::slice::Iter<'static, Column>,
}

impl<'m> Fields<'m> {
    pub(super) fn new(instance: Instance<'m>, entity: Ty) -> Result<Self, Error> {
        let expected = instance.layout().columns.len();
        let found = instance.cells().len();
        if expected != found {
            let entity = instance.entity_name().to_owned();
            return Err(Error::ValueCount {
                instance: instance.number(),
                entity,
                expected,
                found,
            });
        }
        Ok(Self {
            instance,
            columns: instance.model().schema.layout(entity).columns.iter(),
        })
    }

    /// The value of the next field.
    pub fn take<T: FromField<'m>>(&mut self) -> Result<T, Error> {
        let (column, field) = self.next_field()?;
        field.to().ok_or_else(|| self.misfit(column, field))
    }

    fn next_field(&mut self) -> Result<(&'static Column, Field<'m>), Error> {
        let column = self
            .columns
            .find(|column| !column.derived)
            .expect("a struct has a field for each column");
        Ok((column, self.instance.checked(column.attr)?))
    }

    fn misfit(&self, column: &Column, field: Field<'m>) -> Error {
        let schema = self.instance.model().schema;
        let ty = schema.describe(column.narrowed.last().unwrap_or(&column.ty));
        self.instance.misfit(
            schema.attribute(column.attr).name,
            format!("should be {ty}, but is {}", field.brief()),
        )
    }
}

/// Which member of a select a value is.
pub fn select_member(schema: &'static Schema, select: Ty, field: Field<'_>) -> Option<Ty> {
    let members = schema.members(select);
    match field {
        Field::Instance(instance) => {
            most_specific(schema, members, |member| instance.is_of(schema, member))
        }
        Field::Typed(typed) if std::ptr::eq(typed.model().schema, schema) => {
            schema.chain(typed.ty()).find(|ty| members.contains(ty))
        }
        _ => None,
    }
}

/// Which member of a select an entity is a subtype of.
pub fn select_entity(schema: &'static Schema, select: Ty, entity: Ty) -> Option<Ty> {
    most_specific(schema, schema.members(select), |member| {
        schema.layout(entity).is(member)
    })
}

fn most_specific(schema: &'static Schema, members: &[Ty], fits: impl Fn(Ty) -> bool) -> Option<Ty> {
    let fitting = members
        .iter()
        .copied()
        .filter(|&member| schema.is_entity(member) && fits(member));
    fitting.reduce(|best, next| {
        if schema.layout(next).is(best) {
            next
        } else {
            best
        }
    })
}

#[doc(hidden)]
impl Schema {
    pub fn typed(&self, ty: Ty, value: Data) -> Data {
        Data::Typed(self.type_name(ty).to_owned(), Box::new(value))
    }

    pub fn passed<'m>(&'static self, ty: Ty, value: Passed<'m>) -> Passed<'m> {
        Passed::Typed(self, ty, Box::new(value))
    }
}
