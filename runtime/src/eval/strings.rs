//! Operators and built-in functions on strings and binaries.

use super::budget::{BYTES_PER_STEP, MOVES_PER_STEP};
use super::patterns::is_like;
use super::value::TextType;
use super::{Value, spend};
use crate::logical::Logical;
use crate::schema::def::Ty;

impl<'m> Value<'m> {
    /// LENGTH and BLENGTH.
    pub fn length(&self) -> Self {
        match self {
            Self::Text(text, _) | Self::Binary(text, _) => Self::count_of(text.chars().count()),
            _ => Self::Indeterminate,
        }
    }

    /// `self[first:last]`.
    pub fn slice(&self, first: impl Into<Self>, last: impl Into<Self>) -> Self {
        self.split(&first.into(), &last.into())
            .map_or(Self::Indeterminate, |[_, part, _]| {
                self.like_self(part.to_owned())
            })
    }

    /// The value after `self[first:last] := part`.
    pub fn spliced(&self, first: impl Into<Self>, last: impl Into<Self>, part: Self) -> Self {
        match (self.split(&first.into(), &last.into()), &part) {
            (Some([before, _, after]), Self::Text(part, _) | Self::Binary(part, _)) => {
                self.like_self([before, part, after].concat())
            }
            _ => Self::Indeterminate,
        }
    }

    /// `+` on two strings or on two binaries.
    pub(super) fn concatenated(&self, other: &Self) -> Self {
        let (
            Self::Text(left, _) | Self::Binary(left, _),
            Self::Text(right, _) | Self::Binary(right, _),
        ) = (self, other)
        else {
            return Self::Indeterminate;
        };
        if !spend((left.len() + right.len()) / BYTES_PER_STEP) {
            return Self::Indeterminate;
        }
        let model = if other.matches_in_any_case() {
            other
        } else {
            self
        };
        model.like_self([&**left, right].concat())
    }

    /// Whether this is the name of a type or a role. Rules build such names from parts of others, so a
    /// sum or a slice of one is one too.
    pub(super) fn matches_in_any_case(&self) -> bool {
        matches!(self, Self::Text(_, TextType::Name))
    }

    /// A string or a binary, as this one is.
    fn like_self(&self, text: String) -> Self {
        match self {
            Self::Binary(..) => Self::Binary(text.into(), Ty::NONE),
            _ if self.matches_in_any_case() => Self::Text(text.into(), TextType::Name),
            _ => Self::Text(text.into(), TextType::PLAIN),
        }
    }

    /// What lies before, in and after a range of characters.
    fn split(&self, first: &Self, last: &Self) -> Option<[&str; 3]> {
        let (Self::Text(text, _) | Self::Binary(text, _)) = self else {
            return None;
        };
        let first = usize::try_from(first.integer()?).ok()?;
        let last = usize::try_from(last.integer()?).ok()?;
        if !spend(last.min(text.len()) / MOVES_PER_STEP) {
            return None;
        }
        let mut offsets = text
            .char_indices()
            .map(|(offset, _)| offset)
            .chain([text.len()]);
        let start = offsets.nth(first.checked_sub(1)?)?;
        let end = offsets.nth(last.checked_sub(first)?)?;
        Some([&text[..start], &text[start..end], &text[end..]])
    }

    /// VALUE: the number that a string spells.
    pub fn to_number(&self) -> Self {
        let Self::Text(text, _) = self else {
            return Self::Indeterminate;
        };
        let text = text.trim();
        let unsigned = text.trim_start_matches(['+', '-']);
        let after_digits = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        // As in a schema, a number starts with a digit, and has a point before any exponent.
        let is_literal = after_digits.len() < unsigned.len()
            && (after_digits.is_empty() || after_digits.starts_with('.'));
        if !is_literal {
            return Self::Indeterminate;
        }
        text.parse::<i64>()
            .map(Self::from)
            .or_else(|_| text.parse::<f64>().map(Self::from))
            .unwrap_or_default()
    }

    /// LIKE.
    pub fn like(&self, pattern: impl Into<Self>) -> Logical {
        let (Self::Text(text, _), Self::Text(pattern, _)) = (self, &pattern.into()) else {
            return Logical::Unknown;
        };
        if !spend(text.len().saturating_mul(pattern.len()) / BYTES_PER_STEP) {
            return Logical::Unknown;
        }
        let text: Vec<char> = text.chars().collect();
        if self.matches_in_any_case() {
            return is_like(&text, &pattern.to_ascii_uppercase()).into();
        }
        is_like(&text, pattern).into()
    }
}
