//! An attribute's value, borrowed from the model.

use std::fmt;

use super::cell::{Cell, tag};
use super::pool::{Pool, Wide};
use super::spelling::write_field;
use super::{AnyModel, Instance, List};
use crate::logical::Logical;
use crate::schema::def::Ty;

/// A value as the model has it, whatever the schema wanted. It displays as in a file, but with text
/// decoded.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Field<'m> {
    /// `$`, or EXPRESS's `?`.
    Unset,
    /// `*`.
    Derived,
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
    /// `.T.`, `.F.` or `.U.`.
    Logical(Logical),
    /// A string, decoded.
    Text(&'m str),
    /// A binary, as a file spells it between the quotes.
    Binary(&'m str),
    /// An item of an enumeration, in upper case and without the dots.
    Item(&'m str),
    /// An instance.
    Instance(Instance<'m>),
    /// A reference to a number that no instance has.
    Dangling(u64),
    /// Any aggregate.
    List(List<'m, Field<'m>>),
    /// A value that names its type, such as `IFCLABEL('a')`.
    Typed(TypedValue<'m>),
    /// A token that means nothing, as written.
    Invalid(&'m str),
}

/// A value that names its type, as the members of a SELECT do.
#[derive(Clone, Copy)]
pub struct TypedValue<'m> {
    origin: Origin<'m>,
    cell: Cell,
}

/// What a cell is read against: a derived value has a pool of its own.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'m> {
    pub model: &'m AnyModel,
    pub pool: &'m Pool,
}

impl AnyModel {
    #[inline]
    pub(crate) fn origin(&self) -> Origin<'_> {
        Origin {
            model: self,
            pool: &self.pool,
        }
    }
}

impl<'m> Origin<'m> {
    #[inline]
    pub fn field(self, cell: Cell) -> Field<'m> {
        let pool = self.pool;
        match cell.tag() {
            tag::UNSET => Field::Unset,
            tag::DERIVED => Field::Derived,
            tag::LOGICAL => Field::Logical(cell.as_logical()),
            tag::INTEGER => Field::Integer(cell.as_integer()),
            tag::INSTANCE => Field::Instance(Instance::stored(self.model, cell.instance_index())),
            tag::NUMBERED => Field::Dangling(cell.payload()),
            tag::TEXT => Field::Text(pool.str(cell)),
            tag::BINARY => Field::Binary(pool.str(cell)),
            tag::ITEM => Field::Item(pool.str(cell)),
            tag::INVALID => Field::Invalid(pool.str(cell)),
            tag::WIDE => match pool.wide(cell) {
                Wide::Integer(value) => Field::Integer(value),
                Wide::Number(number) => Field::Dangling(number),
            },
            tag::LIST | tag::ARRAY => Field::List(List::new(self, cell)),
            tag::TYPED => Field::Typed(TypedValue { origin: self, cell }),
            tag::BUILT => Field::Instance(Instance::built(self, cell)),
            _ => Field::Real(cell.as_real()),
        }
    }
}

impl<'m> TypedValue<'m> {
    /// The type's name, as the schema spells it.
    pub fn type_name(self) -> &'m str {
        match self.ty() {
            Ty::NONE => self.origin.pool.unknown_type(self.cell),
            ty => self.origin.model.schema.type_name(ty),
        }
    }

    /// The value inside.
    pub fn value(self) -> Field<'m> {
        self.origin.field(self.origin.pool.inner(self.cell))
    }

    pub(crate) fn ty(self) -> Ty {
        self.cell.ty()
    }

    pub(crate) fn model(self) -> &'m AnyModel {
        self.origin.model
    }
}

impl<'m> Field<'m> {
    /// The value as a Rust type, such as `f64`, `&str`, a view or a [`List`] of them; `None` if it is not one.
    pub fn to<T: super::FromField<'m>>(self) -> Option<T> {
        T::from_field(self)
    }

    /// The value without the type names around it.
    #[inline]
    #[must_use]
    pub fn untyped(mut self) -> Self {
        while let Self::Typed(typed) = self {
            self = typed.value();
        }
        self
    }

    /// The item's name. `.T.`, `.F.` and `.U.` count, as an enumeration may have such items.
    pub fn item(self) -> Option<&'m str> {
        match self.untyped() {
            Self::Item(name) => Some(name),
            Self::Logical(value) => Some(value.letter()),
            _ => None,
        }
    }

    #[doc(hidden)]
    pub fn position_in(self, items: &[&str]) -> Option<usize> {
        items.iter().position(|&item| Some(item) == self.item())
    }

    /// The value for a message: cut short if it is long.
    pub(crate) fn brief(self) -> String {
        const MAX_BYTES: usize = 160;

        struct Limited(String);
        impl fmt::Write for Limited {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let fitting = text.floor_char_boundary(MAX_BYTES - self.0.len());
                self.0.push_str(&text[..fitting]);
                if fitting == text.len() {
                    Ok(())
                } else {
                    Err(fmt::Error)
                }
            }
        }
        let mut out = Limited(String::new());
        match write_field(&mut out, self) {
            Ok(()) => out.0,
            Err(_) => out.0 + "...",
        }
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_field(f, *self)
    }
}

impl PartialEq for TypedValue<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.type_name() == other.type_name() && self.value() == other.value()
    }
}

impl fmt::Debug for TypedValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.type_name())
            .field(&self.value())
            .finish()
    }
}
