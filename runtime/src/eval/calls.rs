//! Calls a function of the schema for a user's program.

use super::freeze::{Freezer, Naming};
use super::members::{Bounds, Members};
use super::value::Text;
use super::value::TextType;
use super::{Value, evaluate};
use crate::error::EvalError;
use crate::logical::{Logical, Verdict};
use crate::schema::Schema;
use crate::schema::def::{AggregateKind, Bound, Ty, Type, Underlying};
use crate::store::pool::Pool;
use crate::store::{AnyModel, Binary, Field, FromField};

/// An argument on its way in. Unlike a [`Value`], it can cross to the thread with the deep stack.
#[derive(Clone)]
pub enum Passed<'m> {
    /// Any field but a list or a typed value.
    Single(Field<'m>),
    Text(String),
    Item(String),
    Binary(Binary),
    /// The index of the first member, and the members.
    List(i64, Vec<Passed<'m>>),
    /// A member of a select.
    Typed(&'static Schema, Ty, Box<Passed<'m>>),
}

impl<'m> From<Field<'m>> for Passed<'m> {
    fn from(field: Field<'m>) -> Self {
        match field {
            Field::List(list) => {
                Self::List(list.first_index(), list.iter().map(Self::from).collect())
            }
            Field::Typed(typed) => Self::Typed(
                typed.model().schema,
                typed.ty(),
                Box::new(typed.value().into()),
            ),
            single => Self::Single(single),
        }
    }
}

impl Passed<'_> {
    /// Whether nothing in it is of another model.
    pub(super) fn belongs_to(&self, model: &AnyModel) -> bool {
        match self {
            Self::Single(Field::Instance(instance)) => std::ptr::eq(instance.model(), model),
            Self::List(_, members) => members.iter().all(|member| member.belongs_to(model)),
            Self::Typed(schema, _, value) => {
                std::ptr::eq(*schema, model.schema) && value.belongs_to(model)
            }
            _ => true,
        }
    }

    /// What an attribute of the declared type would give, if it held this.
    pub(super) fn value<'a>(&'a self, model: &'a AnyModel, declared: &'static Type) -> Value<'a> {
        let value = match self {
            Self::Single(field) => Value::thaw(*field, declared, model),
            Self::Text(text) => Value::Text(Text::Borrowed(text), TextType::PLAIN),
            Self::Item(name) => Value::Item(name, Ty::NONE),
            Self::Binary(binary) => Value::bits(&binary.to_string()),
            Self::List(first_index, members) => aggregate(model, declared, *first_index, members),
            Self::Typed(_, ty, value) => {
                let underlying = match model.schema.defined(*ty).map(|defined| &defined.underlying)
                {
                    Some(Underlying::Type(underlying)) => underlying,
                    _ => &Type::Generic,
                };
                return value.value(model, underlying).with_ty(*ty);
            }
        };
        match declared {
            Type::Defined(ty) => value.with_ty(*ty),
            _ => value,
        }
    }
}

/// An array that starts elsewhere than at 1 keeps its indices. Any other takes the declared ones.
fn aggregate<'a>(
    model: &'a AnyModel,
    declared: &'static Type,
    first_index: i64,
    members: &'a [Passed<'_>],
) -> Value<'a> {
    use AggregateKind::{Array, General};

    let declared = model.schema.aggregate(declared);
    let (kind, first_index) = match (declared.kind, declared.low) {
        (Array | General, _) if first_index != 1 => (Array, first_index),
        (Array, Bound::At(low)) => (Array, low),
        (kind, _) => (kind, 1),
    };
    let members = members
        .iter()
        .map(|member| member.value(model, declared.member));
    let members = Members::new(kind, first_index, members.collect());
    if kind == Array {
        return members.into();
    }
    members.within(Bounds::of(declared)).into()
}

type Function<const N: usize> = for<'a> fn(&[Value<'a>; N]) -> Value<'a>;

/// The types of a function's parameters and of its result.
pub struct Signature<const N: usize>(pub [Type; N], pub Type);

impl<const N: usize> Signature<N> {
    /// For a LOGICAL function. Compiled code does not always tell its `?` from UNKNOWN, so this never does.
    pub fn verdict(
        &'static self,
        model: &AnyModel,
        arguments: [Passed<'_>; N],
        function: Function<N>,
    ) -> Verdict {
        Ok(self
            .call(model, arguments, function)?
            .unwrap_or(Logical::Unknown))
    }

    /// `None` if the result is `?`, or is not of the declared type.
    pub fn call<'m, T: FromField<'m>>(
        &'static self,
        model: &'m AnyModel,
        arguments: [Passed<'_>; N],
        function: Function<N>,
    ) -> Result<Option<T>, EvalError> {
        if !arguments.iter().all(|argument| argument.belongs_to(model)) {
            return Err(EvalError::OtherModel);
        }
        let Self(parameters, result) = self;
        let (pool, cell) = evaluate(model, || {
            let values = std::array::from_fn(|at| arguments[at].value(model, &parameters[at]));
            let mut freezer = Freezer {
                model,
                pool: Pool::default(),
            };
            let naming = Naming::of(model.schema.is_or_holds_select(result));
            let cell = freezer.freeze(&function(&values), naming);
            (freezer.pool, cell)
        })?;
        Ok(match model.computed.keep(model, pool, cell) {
            Field::Unset => None,
            field => field.to(),
        })
    }
}
