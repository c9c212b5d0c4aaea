//! From stored cells to values.

use std::rc::Rc;

use super::code::derive;
use super::entities::Built;
use super::members::{Bounds, Members, Stored};
use super::value::TextType;
use super::value::{Text, Value};
use crate::schema::def::{Aggregate, AggregateKind, Bound, Ty, Type, Underlying};
use crate::store::cell::{Cell, tag};
use crate::store::pool::Wide;
use crate::store::{AnyModel, Binary, Field, Instance};

impl<'m> Value<'m> {
    /// A cell of the model as a value of the declared type. What is missing, dangling or
    /// meaningless is `?`.
    #[inline]
    pub(crate) fn load(model: &'m AnyModel, cell: Cell, declared: &'static Type) -> Self {
        let ty = if let Type::Defined(ty) = declared {
            *ty
        } else {
            Ty::NONE
        };
        match cell.tag() {
            tag::INSTANCE => Self::Instance(model, cell.instance_index()),
            tag::UNSET => Self::Indeterminate,
            tag::LIST => Self::Stored(
                Stored::new(model, cell, model.schema.aggregate(declared)),
                ty,
            ),
            tag::INTEGER => Self::Integer(cell.as_integer(), ty),
            _ if cell.is_real() => Self::Real(cell.as_real(), ty),
            _ => Self::load_rare(model, cell, ty),
        }
    }

    /// A cell as a value of a defined type.
    pub(crate) fn load_defined(model: &'m AnyModel, cell: Cell, ty: Ty) -> Self {
        match model.schema.defined(ty).map(|defined| &defined.underlying) {
            _ if cell.tag() == tag::TYPED || cell.tag() == tag::LOGICAL => {
                Self::load_rare(model, cell, ty)
            }
            Some(Underlying::Type(underlying)) => Self::load(model, cell, underlying).with_ty(ty),
            Some(Underlying::Enumeration(_)) => Self::load(model, cell, &Type::Generic).with_ty(ty),
            _ => Self::load(model, cell, &Type::Generic),
        }
    }

    fn load_rare(model: &'m AnyModel, cell: Cell, ty: Ty) -> Self {
        let pool = &model.pool;
        match cell.tag() {
            tag::TEXT => Self::Text(Text::Borrowed(pool.str(cell)), TextType::Declared(ty)),
            tag::ITEM => Self::Item(pool.str(cell), ty),
            tag::LOGICAL if model.schema.items(ty).is_some() => {
                Self::Item(cell.as_logical().letter(), ty)
            }
            tag::LOGICAL => Self::Logical(cell.as_logical(), ty),
            tag::TYPED => Self::load_defined(model, pool.inner(cell), cell.ty()).with_ty(cell.ty()),
            tag::BINARY => Self::bits(pool.str(cell)).with_ty(ty),
            tag::WIDE => match pool.wide(cell) {
                Wide::Integer(value) => Self::Integer(value, ty),
                Wide::Number(_) => Self::Indeterminate,
            },
            _ => Self::Indeterminate,
        }
    }

    pub(super) fn bits(encoded: &str) -> Self {
        let digits: String = Binary::from_encoded(encoded)
            .bits()
            .map(|bit| if bit { '1' } else { '0' })
            .collect();
        Self::Binary(digits.into(), Ty::NONE)
    }

    /// Gives an attribute's aggregate the bounds of its type, which depend on its owner.
    #[cold]
    pub(super) fn with_computed_bounds(self, declared: &'static Type, owner: &Self) -> Self {
        let (aggregate, kind) = match (super::schema().plain(declared), &self, self.kind()) {
            (Type::Aggregate(aggregate), _, Some(_)) if aggregate.kind == AggregateKind::Array => {
                (aggregate, aggregate.kind)
            }
            (Type::Aggregate(aggregate), _, Some(kind)) => (aggregate, kind),
            (_, Self::Stored(stored, _), Some(kind)) => (stored.aggregate, kind),
            _ => return self,
        };
        let bounds = owner.bounds_of(aggregate);
        let members = self
            .members()
            .map(|member| member.with_computed_bounds(aggregate.member, owner));
        let members = Members::new(kind, bounds.low.unwrap_or(1), members.collect());
        Self::Aggregate(Rc::new(members.within(bounds)), self.ty())
    }

    /// The bounds of the type of one of this instance's attributes.
    pub(super) fn bounds_of(&self, aggregate: &Aggregate) -> Bounds {
        let value = |bound| match bound {
            Bound::Open => None,
            Bound::At(value) => Some(value),
            Bound::Computed(compute) => {
                super::enter().and_then(|_frame| derive(compute, self).integer())
            }
        };
        Bounds {
            low: value(aggregate.low),
            high: value(aggregate.high),
        }
    }

    /// A value that an earlier derivation left in a pool of its own.
    pub(super) fn thaw(field: Field<'m>, declared: &'static Type, model: &'m AnyModel) -> Self {
        let value = match field {
            Field::Integer(value) => value.into(),
            Field::Real(value) => value.into(),
            Field::Logical(value) => value.into(),
            Field::Text(text) => text.into(),
            Field::Binary(encoded) => Self::bits(encoded),
            Field::Item(name) => Self::Item(name, Ty::NONE),
            Field::Instance(instance) => instance.into(),
            Field::Typed(typed) => {
                return Self::thaw(typed.value(), &Type::Generic, model).with_ty(typed.ty());
            }
            Field::List(list) => {
                let aggregate = model.schema.aggregate(declared);
                let members = list
                    .iter()
                    .map(|member| Self::thaw(member, aggregate.member, model))
                    .collect();
                Members::new(aggregate.kind, list.first_index(), members)
                    .within(Bounds::of(aggregate))
                    .into()
            }
            _ => Self::Indeterminate,
        };
        if let Type::Defined(ty) = declared {
            value.with_ty(*ty)
        } else {
            value
        }
    }
}

impl<'m> From<Instance<'m>> for Value<'m> {
    #[inline]
    fn from(instance: Instance<'m>) -> Self {
        let model = instance.model();
        if let Some(index) = instance.index() {
            return Self::Instance(model, index);
        }
        let layout = instance.layout().clone();
        let ty = |position| {
            layout
                .columns
                .iter()
                .find(|it| it.position == position)
                .map_or(&Type::Generic, |it| it.ty)
        };
        let values = instance
            .fields()
            .enumerate()
            .map(|(position, field)| Self::thaw(field, ty(position), model))
            .collect();
        Self::Built(Built::new(layout, values))
    }
}
