//! Attributes, groups, constructors and `||`.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::code::derive;
use super::contents::Contents;
use super::identity::Identity;
use super::members::{Bounds, Members, Stored};
use super::{Value, enter, schema, spend};
use crate::schema::def::{Attr, Ty, Type};
use crate::schema::{Layout, Slot};

/// An entity value that a rule built or changed. The model never sees it.
#[derive(Clone)]
pub struct Built<'m> {
    pub(crate) layout: Arc<Layout>,
    pub(crate) values: Contents<'m>,
    identity: Identity,
    /// A constant is built anew at each use, and its instances keep their identities all the same.
    is_in_constant: bool,
}

impl<'m> Built<'m> {
    pub(super) fn new(layout: Arc<Layout>, values: Vec<Value<'m>>) -> Rc<Self> {
        Rc::new(Self {
            layout,
            values: Contents(values),
            identity: Identity::fresh(),
            is_in_constant: false,
        })
    }
}

/// An entity constructor: its own explicit attributes, or all of them. The rest are `?`.
#[inline]
pub fn construct<'m, const N: usize>(entity: Ty, arguments: [Value<'m>; N]) -> Value<'m> {
    construct_from(entity, arguments.into())
}

pub fn construct_from(entity: Ty, mut values: Vec<Value<'_>>) -> Value<'_> {
    let layout = schema().layout(entity).clone();
    let inherited = layout.columns.len().saturating_sub(values.len());
    values.splice(0..0, std::iter::repeat_n(Value::Indeterminate, inherited));
    Value::Built(Built::new(layout, values))
}

/// `a(..) || b(..)` at once: an instance of several entities. The other attributes are `?`.
#[inline]
pub fn combine<'m, const N: usize>(entities: &[Ty], given: [(Attr, Value<'m>); N]) -> Value<'m> {
    combine_from(entities, given.into())
}

pub fn combine_from<'m>(entities: &[Ty], given: Vec<(Attr, Value<'m>)>) -> Value<'m> {
    let layout = match *entities {
        [only] => schema().layout(only).clone(),
        _ => {
            let lineages = entities
                .iter()
                .map(|&entity| &schema().layout(entity).entities);
            schema().joined_layout(lineages.flatten().copied().collect())
        }
    };
    let mut values = vec![Value::Indeterminate; layout.columns.len()];
    for (attr, value) in given {
        if let Some(Slot::Explicit { position, .. }) = layout.slot(attr) {
            values[position as usize] = value;
        }
    }
    Value::Built(Built::new(layout, values))
}

impl<'m> Value<'m> {
    #[inline]
    pub(crate) fn layout(&self) -> Option<&Arc<Layout>> {
        match self {
            Self::Instance(model, index) => Some(model.layout(*index)),
            Self::Built(built) => Some(&built.layout),
            _ => None,
        }
    }

    /// `self.attribute`; `?` if the value has no such attribute.
    pub fn get(&self, attr: Attr) -> Self {
        match self.layout().and_then(|layout| layout.slot(attr)) {
            // Two arms, because a value that is handed on as it comes is not copied.
            Some(Slot::Explicit {
                position,
                ty,
                has_computed_bound: false,
            }) => self.value_at(position as usize, ty),
            Some(Slot::Explicit { position, ty, .. }) => self
                .value_at(position as usize, ty)
                .with_computed_bounds(ty, self),
            Some(Slot::Derived(compute)) => {
                let (Some(_frame), Some(identity)) = (enter(), self.identity()) else {
                    return Self::Indeterminate;
                };
                identity.deriving(attr, || derive(compute, self))
            }
            Some(Slot::Inverse { ty, via }) => self.inverse(ty, via),
            None => Self::Indeterminate,
        }
    }

    #[inline]
    fn value_at(&self, position: usize, ty: &'static Type) -> Self {
        match self {
            Self::Instance(model, index) => match model.values(*index).get(position) {
                Some(&cell) => Self::load(model, cell, ty),
                None => Self::Indeterminate,
            },
            Self::Built(built) => built.values.get(position).cloned().unwrap_or_default(),
            _ => Self::Indeterminate,
        }
    }

    /// `self.name`, where several entities have such an attribute: the first that the value has.
    pub fn find(&self, candidates: &[Attr]) -> Self {
        self.pick(candidates)
            .map_or(Self::Indeterminate, |attr| self.get(attr))
    }

    pub(crate) fn pick(&self, candidates: &[Attr]) -> Option<Attr> {
        let layout = self.layout()?;
        candidates
            .iter()
            .copied()
            .find(|attr| layout.is(attr.entity))
    }

    #[inline(never)]
    fn inverse(&self, ty: &'static Type, via: Attr) -> Self {
        let mut members = Vec::new();
        if let Self::Instance(model, target) = *self {
            model.each_inverse(target, ty, via, |referrer| {
                members.push(Self::Instance(model, referrer))
            });
        }
        spend(members.len());
        let Type::Aggregate(aggregate) = ty else {
            return if members.len() == 1 {
                members.remove(0)
            } else {
                Self::Indeterminate
            };
        };
        let bounds = self.bounds_of(aggregate);
        if members.is_empty() && bounds == Bounds::of(aggregate) {
            return Self::Stored(Stored::empty(aggregate), Ty::NONE);
        }
        Members::new(aggregate.kind, 1, members)
            .within(bounds)
            .into()
    }

    /// `self\entity`; `?` if the value is no such entity.
    #[inline]
    pub fn group(&self, entity: Ty) -> Self {
        if self.layout().is_some_and(|layout| layout.is(entity)) {
            self.clone()
        } else {
            Self::Indeterminate
        }
    }

    /// `||`.
    pub fn join(&self, other: impl Into<Self>) -> Self {
        self.joined(other.into())
    }

    fn joined(&self, mut other: Self) -> Self {
        let (Some(left), Some(right)) = (self.layout(), other.layout().cloned()) else {
            return Self::Indeterminate;
        };
        if !left.entities.iter().all(|&entity| right.is(entity)) {
            let layout = schema().joined_layout([&left.entities[..], &right.entities].concat());
            let values = layout
                .columns
                .iter()
                .map(|column| other.explicit(column.attr))
                .collect();
            other = Self::Built(Built::new(layout, values));
        }
        for column in &left.columns {
            if let Some(slot) = other
                .attribute_mut(column.attr)
                .filter(|slot| slot.is_indeterminate())
            {
                *slot = self.explicit(column.attr);
            }
        }
        other
    }

    fn explicit(&self, attr: Attr) -> Self {
        let slot = self.layout().and_then(|layout| layout.slot(attr));
        if let Some(Slot::Explicit { .. }) = slot {
            self.get(attr)
        } else {
            Self::Indeterminate
        }
    }

    /// An explicit attribute to assign to. An instance of the model is copied first.
    pub(super) fn attribute_mut(&mut self, attr: Attr) -> Option<&mut Self> {
        if let Self::Instance(model, index) = self {
            let layout = schema().joined_layout(model.layout(*index).entities.clone());
            let values = layout
                .columns
                .iter()
                .map(|column| self.explicit(column.attr))
                .collect();
            *self = Self::Built(Built::new(layout, values));
        }
        let Slot::Explicit {
            position,
            has_computed_bound,
            ..
        } = self.layout()?.slot(attr)?
        else {
            return None;
        };
        let with_bounds = has_computed_bound.then(|| self.get(attr));
        let Self::Built(built) = self else {
            return None;
        };
        let built = Rc::make_mut(built);
        built.identity = Identity::fresh();
        built.is_in_constant = false;
        let value = built.values.get_mut(position as usize)?;
        if let Some(with_bounds) = with_bounds {
            *value = with_bounds;
        }
        Some(value)
    }

    /// The value of a constant. Each instance in it is the same one whenever the constant is used.
    pub fn of_constant(mut self, constant: u32) -> Self {
        self.mark(
            &mut Identity::in_constant(constant),
            &mut FxHashMap::default(),
        );
        self
    }

    /// `marked` has each instance met so far, by its identity before.
    fn mark(&mut self, next: &mut Identity, marked: &mut FxHashMap<Identity, Self>) {
        let Some(_frame) = enter() else { return };
        if let Self::Aggregate(..) = self
            && let Some(members) = self.members_mut()
        {
            for member in members.items_mut() {
                member.mark(next, marked);
            }
            return;
        }
        let Self::Built(unmarked) = self else {
            return;
        };
        if unmarked.is_in_constant {
            return;
        }
        let before = unmarked.identity;
        if let Some(known) = marked.get(&before) {
            *self = known.clone();
            return;
        }
        let built = Rc::make_mut(unmarked);
        built.identity = std::mem::replace(next, next.next());
        built.is_in_constant = true;
        for value in built.values.iter_mut() {
            value.mark(next, marked);
        }
        marked.insert(before, self.clone());
    }

    /// What tells entity values apart.
    #[inline]
    pub(super) fn identity(&self) -> Option<Identity> {
        match self {
            Self::Instance(_, index) => Some(Identity::of_stored(*index)),
            Self::Built(built) => Some(built.identity),
            _ => None,
        }
    }
}
