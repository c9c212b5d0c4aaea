//! The two forms of an aggregate: read in place from the model, or built by a rule.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::contents::Contents;
use super::{Hashing, Value, spend};
use crate::schema::def::{self, AggregateKind, Bound, Ty};
use crate::store::AnyModel;
use crate::store::cell::Cell;

/// Up to this many members, a scan is quicker than a hash.
const SCANNED: usize = 12;

#[derive(Clone, Copy)]
pub struct Stored<'m> {
    /// `None` for an empty result of a rule, which takes this form to spare an allocation.
    model: Option<&'m AnyModel>,
    pub(super) aggregate: &'static def::Aggregate,
    start: u32,
    length: u32,
}

impl<'m> Stored<'m> {
    #[inline]
    pub(super) fn new(model: &'m AnyModel, cell: Cell, aggregate: &'static def::Aggregate) -> Self {
        let (start, length) = model.pool.span(cell);
        Self {
            model: Some(model),
            aggregate,
            start: start as u32,
            length: length as u32,
        }
    }

    pub(super) fn empty(aggregate: &'static def::Aggregate) -> Self {
        Self {
            model: None,
            aggregate,
            start: 0,
            length: 0,
        }
    }
}

#[derive(Clone)]
pub struct Members<'m> {
    pub(super) kind: AggregateKind,
    pub(super) first_index: i64,
    pub(super) bounds: Bounds,
    items: Contents<'m>,
    /// Kept by a SET once it is large, so that building one in a loop is linear.
    index: Option<Box<(Index, Hashing)>>,
}

/// What LOBOUND and HIBOUND give for a LIST, a SET or a BAG. `None` is `?`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bounds {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

impl Bounds {
    /// `[0:?]`.
    pub const ANY: Self = Self {
        low: Some(0),
        high: None,
    };

    /// Those of a type, as far as they are constants.
    pub fn of(aggregate: &def::Aggregate) -> Self {
        let constant = |bound| match bound {
            Bound::At(value) => Some(value),
            Bound::Open | Bound::Computed(_) => None,
        };
        Self {
            low: constant(aggregate.low),
            high: constant(aggregate.high),
        }
    }
}

/// Positions by hash.
#[derive(Clone, Default)]
pub(crate) struct Index {
    latest: FxHashMap<u64, u32>,
    /// For each position, the one before it with the same hash.
    earlier: Vec<Option<u32>>,
}

impl Index {
    /// Adds the next position.
    pub fn push(&mut self, hash: u64) {
        let earlier = self.latest.insert(hash, self.earlier.len() as u32);
        self.earlier.push(earlier);
    }

    pub fn candidates(&self, hash: u64) -> impl Iterator<Item = usize> {
        let positions = std::iter::successors(self.latest.get(&hash).copied(), |&at| {
            self.earlier[at as usize]
        });
        positions.map(|at| at as usize)
    }
}

impl<'m> Members<'m> {
    /// The items of a SET must be distinct.
    pub(crate) fn new(kind: AggregateKind, first_index: i64, items: Vec<Value<'m>>) -> Self {
        Self {
            kind,
            first_index: if kind == AggregateKind::Array {
                first_index
            } else {
                1
            },
            bounds: Bounds::ANY,
            items: Contents(items),
            index: None,
        }
    }

    pub(super) fn within(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    pub(super) fn collect(kind: AggregateKind, items: impl IntoIterator<Item = Value<'m>>) -> Self {
        let mut members = Self::new(kind, 1, Vec::new());
        items.into_iter().for_each(|item| members.push(item));
        members
    }

    /// Adds a member at the end, unless this is a SET that has it.
    pub(super) fn push(&mut self, item: Value<'m>) {
        if self.kind == AggregateKind::Set {
            if self.items.len() > SCANNED {
                self.prepare_index_for(&item);
            }
            if !item.is_indeterminate() && self.contains(&item) {
                return;
            }
            if let Some((index, hashing)) = self.index.as_deref_mut() {
                index.push(item.hash(*hashing));
            }
        }
        self.items.push(item);
    }

    /// Builds the index, or builds it anew for the first type's name among the members.
    fn prepare_index_for(&mut self, item: &Value<'m>) {
        let hashing = match self.index.as_deref() {
            None => hashing_for(self.items.iter().chain([item])),
            Some((_, Hashing::ByCase)) if item.holds_type_name() => Hashing::BlindToCase,
            Some(_) => return,
        };
        let mut index = Index::default();
        for member in self.items.iter() {
            index.push(member.hash(hashing));
        }
        self.index = Some(Box::new((index, hashing)));
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.index.is_some()
    }

    /// Whether an indexed SET has a `?` among its members.
    pub(super) fn has_gaps(&self) -> bool {
        let Some((index, hashing)) = self.index.as_deref() else {
            return false;
        };
        index
            .candidates(Value::Indeterminate.hash(*hashing))
            .any(|at| self.items[at].is_indeterminate())
    }

    pub(super) fn contains(&self, item: &Value<'m>) -> bool {
        match self.index.as_deref() {
            Some((index, hashing))
                if *hashing == Hashing::BlindToCase || !item.holds_type_name() =>
            {
                index
                    .candidates(item.hash(*hashing))
                    .any(|at| self.items[at].is_identical(item))
            }
            Some(_) => {
                spend(self.items.len()) && self.items.iter().any(|member| member.is_identical(item))
            }
            None => self.items.iter().any(|member| member.is_identical(item)),
        }
    }

    pub(super) fn items_mut(&mut self) -> &mut Vec<Value<'m>> {
        self.index = None;
        &mut self.items
    }
}

fn hashing_for<'v, 'm: 'v>(values: impl IntoIterator<Item = &'v Value<'m>>) -> Hashing {
    if values.into_iter().any(Value::holds_type_name) {
        Hashing::BlindToCase
    } else {
        Hashing::ByCase
    }
}

impl<'m> From<Members<'m>> for Value<'m> {
    fn from(members: Members<'m>) -> Self {
        let empty = match members.kind {
            _ if !members.items.is_empty() || members.bounds != Bounds::ANY => None,
            AggregateKind::Array => None,
            AggregateKind::List => Some(const { &def::Aggregate::of(AggregateKind::List) }),
            AggregateKind::Set => Some(const { &def::Aggregate::of(AggregateKind::Set) }),
            AggregateKind::Bag => Some(const { &def::Aggregate::of(AggregateKind::Bag) }),
            AggregateKind::General => Some(const { &def::Aggregate::of(AggregateKind::General) }),
        };
        empty.map_or_else(
            || Self::Aggregate(Rc::new(members), Ty::NONE),
            |it| Self::Stored(Stored::empty(it), Ty::NONE),
        )
    }
}

impl<'m> Value<'m> {
    /// `None` if this is no aggregate.
    #[inline]
    pub(crate) fn kind(&self) -> Option<AggregateKind> {
        match self {
            Self::Stored(stored, _) => Some(stored.aggregate.kind),
            Self::Aggregate(members, _) => Some(members.kind),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> Option<usize> {
        match self {
            Self::Stored(stored, _) => Some(stored.length as usize),
            Self::Aggregate(members, _) => Some(members.items.len()),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn first_index(&self) -> i64 {
        match self {
            Self::Stored(
                Stored {
                    aggregate:
                        def::Aggregate {
                            kind: AggregateKind::Array,
                            low: Bound::At(low),
                            ..
                        },
                    ..
                },
                _,
            ) => *low,
            Self::Aggregate(members, _) => members.first_index,
            _ => 1,
        }
    }

    /// `None` if this is no aggregate.
    pub(super) fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Stored(stored, _) => Some(Bounds::of(stored.aggregate)),
            Self::Aggregate(members, _) => Some(members.bounds),
            _ => None,
        }
    }

    /// The member at a position from 0; `?` if there is none.
    #[inline]
    pub(crate) fn member(&self, position: usize) -> Self {
        match self {
            Self::Stored(
                it @ Stored {
                    model: Some(model), ..
                },
                _,
            ) if position < it.length as usize => Self::load(
                model,
                model.pool.cells[it.start as usize + position],
                it.aggregate.member,
            ),
            Self::Aggregate(members, _) => members.items.get(position).cloned().unwrap_or_default(),
            _ => Self::Indeterminate,
        }
    }

    /// The members, each paid for as a step; none once the budget is spent.
    #[inline]
    pub fn members(&self) -> impl ExactSizeIterator<Item = Self> {
        (0..self.len().filter(|&length| spend(length)).unwrap_or(0))
            .map(|position| self.member(position))
    }

    /// The aggregate to change in place, copied first if anything else sees it.
    pub(super) fn members_mut(&mut self) -> Option<&mut Members<'m>> {
        if let Self::Stored(Stored { aggregate, .. }, ty) = *self {
            let members =
                Members::new(aggregate.kind, self.first_index(), self.members().collect());
            *self = Self::Aggregate(Rc::new(members.within(Bounds::of(aggregate))), ty);
        }
        let Self::Aggregate(members, _) = self else {
            return None;
        };
        if Rc::strong_count(members) > 1 {
            spend(members.items.len());
        }
        Some(Rc::make_mut(members))
    }
}

/// The members of an aggregate, each of which can be taken once.
pub(super) struct Stock<'m> {
    items: Vec<Option<Value<'m>>>,
    index: Option<(FxHashMap<u64, Vec<u32>>, Hashing)>,
}

impl<'m> Stock<'m> {
    /// The members of `wanted` will be looked for.
    pub fn of(aggregate: &Value<'m>, wanted: &Value<'m>) -> Self {
        let items: Vec<_> = aggregate.members().map(Some).collect();
        if items.len().min(wanted.len().unwrap_or(0)) <= SCANNED {
            return Self { items, index: None };
        }
        let hashing = hashing_for([aggregate, wanted]);
        let mut index: FxHashMap<u64, Vec<u32>> = FxHashMap::default();
        for (position, item) in (0..).zip(items.iter().flatten()) {
            // `?` is identical to nothing, and many of them would make one long chain.
            if !item.is_indeterminate() {
                index.entry(item.hash(hashing)).or_default().push(position);
            }
        }
        Self {
            items,
            index: Some((index, hashing)),
        }
    }

    /// Whether an identical member was still there. Of equal numbers it takes one of the same defined
    /// type, as STEP expects of `characteristics - c1` in a set of box angles.
    pub fn take(&mut self, wanted: &Value<'m>) -> bool {
        let has_type = wanted.ty() != Ty::NONE;
        has_type && self.take_if(wanted, |item| item.ty() == wanted.ty())
            || self.take_if(wanted, |_| true)
    }

    fn take_if(&mut self, wanted: &Value<'m>, is_fit: impl Fn(&Value<'m>) -> bool) -> bool {
        let matches = |item: &Option<Value<'m>>| {
            item.as_ref()
                .is_some_and(|item| is_fit(item) && item.is_identical(wanted))
        };
        let found = match &mut self.index {
            Some((index, hashing)) => index.get_mut(&wanted.hash(*hashing)).and_then(|positions| {
                let at = positions
                    .iter()
                    .rposition(|&at| matches(&self.items[at as usize]))?;
                Some(positions.swap_remove(at) as usize)
            }),
            None => self.items.iter().position(matches),
        };
        found.is_some_and(|at| self.items[at].take().is_some())
    }

    pub fn remaining(self) -> impl Iterator<Item = Value<'m>> {
        self.items.into_iter().flatten()
    }
}
