//! Comparison by value (`=`), by instance (`:=:`) and by order.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::identity::Identity;
use super::value::TextType;
use super::{Value, enter, schema, spend};
use crate::logical::Logical::{self, False, True, Unknown};
use crate::schema::def::AggregateKind;

/// Whether an interval includes one of its ends.
#[derive(Clone, Copy)]
pub struct Edge(bool);

pub const LESS: Edge = Edge(false);
pub const AT_MOST: Edge = Edge(true);

/// `{low < item <= high}`: unlike AND, UNKNOWN if any term is `?`.
#[inline]
pub fn interval<'m>(
    low: impl Into<Value<'m>>,
    first: Edge,
    item: impl Into<Value<'m>>,
    second: Edge,
    high: impl Into<Value<'m>>,
) -> Logical {
    let item = item.into();
    let (above_low, below_high) = (
        low.into().below(&item, first.0),
        item.below(&high.into(), second.0),
    );
    if above_low == Unknown || below_high == Unknown {
        Unknown
    } else {
        above_low.min(below_high)
    }
}

/// The pairs of instances whose comparison has begun. Meeting one again adds nothing new.
type Assumed = FxHashSet<(Identity, Identity)>;

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident($a:ident, $b:ident) $body:expr;)*) => {
        impl<'m> Value<'m> {$(
            $(#[$doc])*
            #[inline]
            pub fn $name(&self, other: impl Into<Self>) -> Logical {
                let ($a, $b) = (self, &other.into());
                $body
            }
        )*}
    };
}

comparisons! {
    /// `=`.
    eq(a, b) a.equal_to(b);
    /// `<>`.
    ne(a, b) !a.equal_to(b);
    /// `:=:`.
    same(a, b) a.same_as(b);
    /// `:<>:`.
    not_same(a, b) !a.same_as(b);
    /// `<`.
    lt(a, b) a.below(b, false);
    /// `<=`, or subset.
    le(a, b) a.below(b, true);
    /// `>`.
    gt(a, b) b.below(a, false);
    /// `>=`, or superset.
    ge(a, b) b.below(a, true);
}

impl<'m> Value<'m> {
    /// Whether a CASE selector picks this label.
    #[inline]
    pub fn matches(&self, label: impl Into<Self>) -> bool {
        self.equal_to(&label.into()).is_true()
    }

    #[inline]
    pub(crate) fn equal_to(&self, other: &Self) -> Logical {
        match (self, other) {
            (Self::Integer(a, _), Self::Integer(b, _)) => (a == b).into(),
            _ => self
                .simple_equality(other)
                .unwrap_or_else(|| self.compare(other, &mut Some(Assumed::default()))),
        }
    }

    #[inline]
    pub(crate) fn same_as(&self, other: &Self) -> Logical {
        match (self, other) {
            (Self::Instance(_, a), Self::Instance(_, b)) => (a == b).into(),
            _ => self.compare(other, &mut None),
        }
    }

    /// Whether a SET could hold only one of the two.
    #[inline]
    pub(crate) fn is_identical(&self, other: &Self) -> bool {
        self.same_as(other).is_true()
    }

    /// `None` if members or attributes have to be compared.
    fn simple_equality(&self, other: &Self) -> Option<Logical> {
        let is_equal = match (self, other) {
            (Self::Indeterminate, _) | (_, Self::Indeterminate) => return Some(Unknown),
            (Self::Integer(a, _), Self::Integer(b, _)) => a == b,
            (Self::Integer(..) | Self::Real(..), _) => self.real() == other.real(),
            (Self::Item(a, _), Self::Item(b, _)) => a == b,
            (Self::Text(a, TextType::Name), Self::Text(b, _))
            | (Self::Text(a, _), Self::Text(b, TextType::Name)) => a.eq_ignore_ascii_case(b),
            (Self::Text(a, _), Self::Text(b, _)) | (Self::Binary(a, _), Self::Binary(b, _)) => {
                **a == **b
            }
            (Self::Logical(a, _), Self::Logical(b, _)) => a == b,
            (Self::Stored(..) | Self::Aggregate(..), Self::Stored(..) | Self::Aggregate(..))
            | (Self::Instance(..) | Self::Built(_), Self::Instance(..) | Self::Built(_)) => {
                return None;
            }
            _ => false,
        };
        Some(is_equal.into())
    }

    /// By value if there is a set of assumptions, else by instance.
    fn compare(&self, other: &Self, assumed: &mut Option<Assumed>) -> Logical {
        if let Some(result) = self.simple_equality(other) {
            return result;
        }
        let Some(_frame) = enter() else {
            return Unknown;
        };
        let (Some(a), Some(b)) = (self.identity(), other.identity()) else {
            return self.compare_members(other, assumed);
        };
        match assumed {
            _ if a == b => True,
            None => False,
            Some(pairs) if pairs.contains(&(a, b)) => True,
            Some(pairs) => {
                pairs.insert((a, b));
                let result = self.compare_attributes(other, assumed);
                if let Some(pairs) = assumed.as_mut().filter(|_| result != True) {
                    pairs.remove(&(a, b));
                }
                result
            }
        }
    }

    fn compare_attributes(&self, other: &Self, assumed: &mut Option<Assumed>) -> Logical {
        let (Some(layout), Some(other_layout)) = (self.layout(), other.layout()) else {
            return Unknown;
        };
        if layout.name != other_layout.name {
            return False;
        }
        let start = if layout.is_known { True } else { Unknown };
        layout
            .columns
            .iter()
            .filter(|column| !column.derived)
            .fold(start, |result, column| {
                result.and(|| {
                    self.get(column.attr)
                        .compare(&other.get(column.attr), assumed)
                })
            })
    }

    fn compare_members(&self, other: &Self, assumed: &mut Option<Assumed>) -> Logical {
        let are_arrays =
            self.kind() == Some(AggregateKind::Array) && other.kind() == Some(AggregateKind::Array);
        if self.len() != other.len() || are_arrays && self.first_index() != other.first_index() {
            return False;
        }
        let is_unordered =
            |it: &Self| matches!(it.kind(), Some(AggregateKind::Set | AggregateKind::Bag));
        if !is_unordered(self) && !is_unordered(other) {
            return self
                .members()
                .zip(other.members())
                .fold(True, |result, (a, b)| result.and(|| a.compare(&b, assumed)));
        }
        // Identical members pair off by hash; only the rest are tried against one another.
        let (rest, other_rest) = (
            self.difference(other.clone()),
            other.difference(self.clone()),
        );
        let mut unmatched: Vec<Self> = other_rest.members().collect();
        rest.members().fold(True, |result, member| {
            result.and(|| {
                let mut best = if spend(unmatched.len()) {
                    False
                } else {
                    return Unknown;
                };
                for position in 0..unmatched.len() {
                    best = best.max(member.compare(&unmatched[position], assumed));
                    if best == True {
                        unmatched.swap_remove(position);
                        break;
                    }
                }
                best
            })
        })
    }

    fn below(&self, other: &Self, or_equal: bool) -> Logical {
        if self.kind().is_some() && other.kind().is_some() {
            return if or_equal {
                self.is_subset(other).into()
            } else {
                Unknown
            };
        }
        self.order(other).map_or(Unknown, |order| {
            (order.is_lt() || or_equal && order.is_eq()).into()
        })
    }

    #[inline]
    fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a, _), Self::Integer(b, _)) => Some(a.cmp(b)),
            (Self::Text(a, _), Self::Text(b, _)) | (Self::Binary(a, _), Self::Binary(b, _)) => {
                Some((**a).cmp(b))
            }
            (Self::Logical(a, _), Self::Logical(b, _)) => Some(a.cmp(b)),
            (Self::Item(a, _), Self::Item(b, _)) => {
                [self.ty(), other.ty()].into_iter().find_map(|ty| {
                    Some(
                        schema()
                            .item_position(ty, a)?
                            .cmp(&schema().item_position(ty, b)?),
                    )
                })
            }
            _ => self.real()?.partial_cmp(&other.real()?),
        }
    }
}
