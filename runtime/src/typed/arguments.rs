//! What a user may pass to a function of the schema, or look up as a key.

use std::marker::PhantomData;

use crate::eval::Passed;
use crate::logical::Logical;
use crate::store::{Binary, Data, Field, FromField, Instance, List};

/// A value for a parameter of the type `T`, which is spelt as in a struct's field.
///
/// Pass what a getter gives for that type:
///
/// | `T` | takes |
/// |---|---|
/// | `i64`, `f64`, `bool`, `Logical`, `Binary`, an enumeration | the same |
/// | `String` | `&str` or `String` |
/// | `Id<E>` | a view of `E` or of a subtype |
/// | a select | its view, or a view of an entity that it admits |
/// | `Vec<M>` | a [`List`], a `Vec`, an array or a slice of what `M` takes |
/// | [`Data`], for GENERIC | any of these |
///
/// An `Option` of any of them serves too, and `None` is EXPRESS's `?`.
/// A [`Field`] or an [`Instance`] fits every parameter, unchecked. So `Field::Unset` leaves an argument out.
///
/// ```
/// use ifc4x3::functions::{ifc_build_axes, ifc_curve_dim};
/// use ifc4x3::{IfcAxis2Placement3D, IfcPcurve};
///
/// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
/// let pcurve = model.all::<IfcPcurve>().next().unwrap();
/// assert_eq!(ifc_curve_dim(&model, pcurve)?, Some(3));
///
/// let placement = model.all::<IfcAxis2Placement3D>().next().unwrap();
/// let axes = ifc_build_axes(&model, placement.axis(), placement.ref_direction())?;
/// assert_eq!(axes.unwrap().len(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "a `{Self}` does not fit this parameter",
    note = "the parameter takes what a getter gives for a field of the type `{T}`",
    note = "where that is an `Id<E>`, pass a view of `E` or of a subtype; `model.get(id)` gives one"
)]
pub trait Argument<'m, T>: Pass<'m> {}

#[diagnostic::do_not_recommend]
impl<'m, T, A: Pass<'m, Sort: Fits<T>>> Argument<'m, T> for A {}

/// Turns a value into an argument. Each type implements this once, however many parameters it fits.
pub trait Pass<'m> {
    /// Decides which parameters it fits.
    type Sort;

    /// The value, without its Rust type.
    fn pass(self) -> Passed<'m>;
}

pub trait Fits<T> {}

/// Fits wherever an `O` converts.
pub struct Like<O>(PhantomData<O>);
pub struct Many<S>(PhantomData<S>);
pub struct Unchecked;

impl<T, O: Into<T>> Fits<T> for Like<O> {}
impl<T, S: Fits<T>> Fits<Vec<T>> for Many<S> {}
impl<S> Fits<Data> for Many<S> {}
impl<T> Fits<T> for Unchecked {}

// The standard conversions would let a `bool` stand for a number, and no integer for a real.
impl Fits<bool> for bool {}
impl Fits<Logical> for bool {}
impl Fits<Data> for bool {}
impl Fits<i64> for i64 {}
impl Fits<f64> for i64 {}
impl Fits<Data> for i64 {}

macro_rules! pass {
    ($($ty:ty as $sort:ty, |$value:ident| $passed:expr;)*) => {$(
        impl<'m> Pass<'m> for $ty {
            type Sort = $sort;

            fn pass(self) -> Passed<'m> {
                let $value = self;
                $passed
            }
        }
    )*};
}

pass! {
    i64 as i64, |value| Passed::Single(Field::Integer(value));
    f64 as Like<f64>, |value| Passed::Single(Field::Real(value));
    bool as bool, |value| Passed::Single(Field::Logical(value.into()));
    Logical as Like<Logical>, |value| Passed::Single(Field::Logical(value));
    &str as Like<String>, |text| Passed::Text(text.to_owned());
    &String as Like<String>, |text| Passed::Text(text.clone());
    String as Like<String>, |text| Passed::Text(text);
    Binary as Like<Binary>, |binary| Passed::Binary(binary);
    Field<'m> as Unchecked, |field| field.into();
    Instance<'m> as Unchecked, |instance| Passed::Single(Field::Instance(instance));
}

impl<'m, A: Pass<'m>> Pass<'m> for Option<A> {
    type Sort = A::Sort;

    fn pass(self) -> Passed<'m> {
        self.map_or(Passed::Single(Field::Unset), A::pass)
    }
}

impl<'m, A: Pass<'m> + FromField<'m>> Pass<'m> for List<'m, A> {
    type Sort = Many<A::Sort>;

    fn pass(self) -> Passed<'m> {
        Passed::List(self.first_index(), self.iter().map(A::pass).collect())
    }
}

impl<'m, A: Pass<'m>> Pass<'m> for Vec<A> {
    type Sort = Many<A::Sort>;

    fn pass(self) -> Passed<'m> {
        Passed::List(1, self.into_iter().map(A::pass).collect())
    }
}

impl<'m, A: Pass<'m>, const N: usize> Pass<'m> for [A; N] {
    type Sort = Many<A::Sort>;

    fn pass(self) -> Passed<'m> {
        Vec::from(self).pass()
    }
}

impl<'m, A: Pass<'m> + Clone> Pass<'m> for &[A] {
    type Sort = Many<A::Sort>;

    fn pass(self) -> Passed<'m> {
        self.to_vec().pass()
    }
}
