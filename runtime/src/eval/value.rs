//! The dynamic value that rules compute with. Real files are ill-typed in every way, and a rule has
//! to give a verdict on them all the same.

use std::ops::Deref;
use std::rc::Rc;

use super::entities::Built;
use super::members::{Members, Stored};
use crate::logical::Logical;
use crate::schema::def::Ty;
use crate::store::AnyModel;

/// Any EXPRESS value. Each [`Ty`] is the defined type that the value has, if any.
#[derive(Clone, Default)]
pub enum Value<'m> {
    #[default]
    Indeterminate,
    Integer(i64, Ty),
    Real(f64, Ty),
    Logical(Logical, Ty),
    Text(Text<'m>, TextType),
    /// As the digits 0 and 1.
    Binary(Text<'m>, Ty),
    /// In upper case.
    Item(&'m str, Ty),
    Instance(&'m AnyModel, u32),
    Built(Rc<Built<'m>>),
    Stored(Stored<'m>, Ty),
    Aggregate(Rc<Members<'m>>, Ty),
}

/// What a string is of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextType {
    /// A defined type, or none.
    Declared(Ty),
    /// The name of a type or a role, as TYPEOF and ROLESOF give it. It matches in any case.
    Name,
}

impl TextType {
    pub(crate) const PLAIN: Self = Self::Declared(Ty::NONE);
}

#[derive(Clone)]
pub enum Text<'m> {
    Borrowed(&'m str),
    Owned(Rc<str>),
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Borrowed(text) => text,
            Self::Owned(text) => text,
        }
    }
}

impl From<String> for Text<'_> {
    fn from(text: String) -> Self {
        Self::Owned(text.into())
    }
}

/// `?`.
pub const INDETERMINATE: Value<'static> = Value::Indeterminate;
pub const TRUE: Logical = Logical::True;
pub const FALSE: Logical = Logical::False;
pub const UNKNOWN: Logical = Logical::Unknown;

/// A literal or a logical result as a value.
#[inline]
pub fn val<'m>(value: impl Into<Value<'m>>) -> Value<'m> {
    value.into()
}

/// A binary literal.
pub fn binary(bits: &str) -> Value<'_> {
    Value::Binary(Text::Borrowed(bits), Ty::NONE)
}

impl From<i64> for Value<'_> {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Integer(value, Ty::NONE)
    }
}

impl From<f64> for Value<'_> {
    /// What is not a finite number is `?`.
    #[inline]
    fn from(value: f64) -> Self {
        if value.is_finite() {
            Self::Real(value, Ty::NONE)
        } else {
            Self::Indeterminate
        }
    }
}

impl From<Logical> for Value<'_> {
    #[inline]
    fn from(value: Logical) -> Self {
        Self::Logical(value, Ty::NONE)
    }
}

impl<'m> From<&'m str> for Value<'m> {
    #[inline]
    fn from(text: &'m str) -> Self {
        Self::Text(Text::Borrowed(text), TextType::PLAIN)
    }
}

impl<'m> From<&Value<'m>> for Value<'m> {
    #[inline]
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl<'m> Value<'m> {
    #[inline]
    pub(crate) fn count_of(count: usize) -> Self {
        (count as i64).into()
    }

    #[inline]
    pub(crate) fn is_indeterminate(&self) -> bool {
        matches!(self, Self::Indeterminate)
    }

    /// EXISTS.
    #[inline]
    pub fn exists(&self) -> Logical {
        (!self.is_indeterminate()).into()
    }

    /// NVL.
    #[inline]
    pub fn nvl(&self, substitute: impl FnOnce() -> Self) -> Self {
        if self.is_indeterminate() {
            substitute()
        } else {
            self.clone()
        }
    }

    /// The value as a condition: anything but TRUE and FALSE is UNKNOWN.
    #[inline]
    pub fn truth(&self) -> Logical {
        if let Self::Logical(value, _) = self {
            *value
        } else {
            UNKNOWN
        }
    }

    /// Moves the value out, so that an operator can change it in place.
    #[inline]
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    /// A real, or an integer as one.
    #[inline]
    pub fn real(&self) -> Option<f64> {
        match self {
            Self::Integer(value, _) => Some(*value as f64),
            Self::Real(value, _) => Some(*value),
            _ => None,
        }
    }

    /// The characters of a string.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text, _) => Some(text),
            _ => None,
        }
    }

    /// An integer, or a real that is one.
    #[inline]
    pub fn integer(&self) -> Option<i64> {
        match self {
            Self::Integer(value, _) => Some(*value),
            Self::Real(value, _) if (*value as i64) as f64 == *value => Some(*value as i64),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn ty(&self) -> Ty {
        match self {
            Self::Integer(_, ty)
            | Self::Real(_, ty)
            | Self::Logical(_, ty)
            | Self::Text(_, TextType::Declared(ty))
            | Self::Binary(_, ty)
            | Self::Item(_, ty)
            | Self::Stored(_, ty)
            | Self::Aggregate(_, ty) => *ty,
            Self::Indeterminate
            | Self::Text(_, TextType::Name)
            | Self::Instance(..)
            | Self::Built(_) => Ty::NONE,
        }
    }

    #[inline]
    pub(crate) fn with_ty(mut self, new: Ty) -> Self {
        match &mut self {
            Self::Integer(_, ty)
            | Self::Real(_, ty)
            | Self::Logical(_, ty)
            | Self::Binary(_, ty)
            | Self::Item(_, ty)
            | Self::Stored(_, ty)
            | Self::Aggregate(_, ty) => *ty = new,
            Self::Text(_, ty) => *ty = TextType::Declared(new),
            Self::Indeterminate | Self::Instance(..) | Self::Built(_) => {}
        }
        self
    }

    /// The value once assigned to a defined type. One of a more specific type keeps that.
    #[inline]
    pub fn of_type(self, ty: Ty) -> Self {
        // Each Dim of IFC comes this way.
        if let Self::Integer(value, Ty::NONE) = self {
            return Self::Integer(value, ty);
        }
        match self.ty() {
            own if own == ty || self.matches_in_any_case() => self,
            own if own != Ty::NONE && super::schema().chain(own).any(|it| it == ty) => self,
            _ => self.with_ty(ty),
        }
    }
}
