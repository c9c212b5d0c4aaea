//! Values as text. Each function says whether a reader gets the very value back.

use super::Writing;
use crate::formats::xml::forms::{Nesting, fixed_length, nesting};
use crate::formats::xml::scan::is_allowed;
use crate::logical::Logical;
use crate::schema::def::{Type, Width};
use crate::store::cell::Cell;
use crate::store::{Binary, Field};

/// Writes text for an element or an attribute. False if it had to replace a character.
pub(super) fn escape(out: &mut String, text: &str) -> bool {
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' => {
                *out += &format!("&#{};", u32::from(character))
            }
            _ if is_allowed(character) => out.push(character),
            _ => out.push(char::REPLACEMENT_CHARACTER),
        }
    }
    text.chars().all(is_allowed)
}

/// A binary's hexadecimal digits, and how many bits fill up its last byte.
pub(super) fn hexadecimal(encoded: &str) -> (String, usize) {
    let binary = Binary::from_encoded(encoded);
    let extra_bits = binary.len().next_multiple_of(8) - binary.len();
    let padded = Binary::from_iter(binary.bits().chain(std::iter::repeat_n(false, extra_bits)));
    (padded.to_string()[1..].to_owned(), extra_bits)
}

/// Whether the encoded form is the one that reading gives: its unused bits are not set.
pub(super) fn is_plain_binary(encoded: &str) -> bool {
    encoded.starts_with('0')
        || Binary::from_iter(Binary::from_encoded(encoded).bits()).to_string() == encoded
}

impl Writing<'_> {
    /// A value, or a list as its values with spaces between them.
    pub(super) fn flat(&mut self, value: Cell, ty: Type) -> bool {
        let schema = self.model.schema;
        if !matches!(schema.unwrapped(ty), Type::Aggregate(_)) {
            return self.scalar(value, ty);
        }
        let Nesting { levels, innermost } = nesting(schema, ty);
        let lengths: Vec<Option<usize>> = levels.iter().map(fixed_length).collect();
        let start = self.out.len();
        let is_exact =
            self.words(value, &lengths, innermost, true) && !self.reads_as_unset(value, ty);
        if self.out.len() > start {
            self.out.pop();
        }
        is_exact
    }

    /// Whether a validator would refuse the text of a flat list that does not give its very values back.
    pub(super) fn is_refused(&self, text: &str, ty: Type) -> bool {
        let Nesting { levels, innermost } = nesting(self.model.schema, ty);
        let (mut least, mut most) = (1_usize, 1_usize);
        for level in &levels {
            let (low, high) = level.sizes();
            least = least.saturating_mul(if level.optional { 0 } else { low });
            most = most.saturating_mul(high);
        }
        // The XSD states no least length of 1.
        let least = if least == 1 { 0 } else { least };
        let has_fixed_width = matches!(
            self.model.schema.unwrapped(innermost),
            Type::String(Width::Fixed(_))
        );
        let count = quick_xml::escape::unescape(text)
            .map_or(0, |text| text.split_ascii_whitespace().count());
        !levels.is_empty() && (has_fixed_width || !(least..=most).contains(&count))
    }

    /// Whether it is an empty list that may not be empty.
    pub(super) fn reads_as_unset(&self, value: Cell, ty: Type) -> bool {
        let is_empty = self
            .model
            .pool
            .as_list(value)
            .is_some_and(<[Cell]>::is_empty);
        is_empty
            && matches!(self.model.schema.unwrapped(ty), Type::Aggregate(aggregate) if aggregate.sizes().0 > 0)
    }

    /// Writes each value with a space after it. `lengths` has an entry for each level of lists.
    fn words(
        &mut self,
        value: Cell,
        lengths: &[Option<usize>],
        innermost: Type,
        is_outermost: bool,
    ) -> bool {
        let Some((&length, inner)) = lengths.split_first() else {
            let start = self.out.len();
            let is_exact = self.scalar(value, innermost);
            let is_word = self
                .model
                .pool
                .as_text(value)
                .is_none_or(|text| !text.contains(|c: char| c.is_ascii_whitespace()));
            let is_written = self.out.len() > start;
            self.out.push(' ');
            return is_exact && is_word && is_written;
        };
        let Some(members) = self.model.pool.as_list(value) else {
            return false;
        };
        let mut is_exact = is_outermost || length == Some(members.len());
        for &member in members {
            is_exact &= self.words(member, inner, innermost, false);
        }
        is_exact
    }

    pub(super) fn scalar(&mut self, value: Cell, ty: Type) -> bool {
        let out = &mut self.out;
        match (
            self.model.schema.unwrapped(ty),
            self.model.origin().field(value),
        ) {
            (Type::String(_), Field::Text(text)) => {
                self.has_line_break |= text.contains(['\t', '\n', '\r']);
                self.has_guessed_text |= self.model.pool.spellings.contains_key(&value);
                self.is_partial |= !escape(out, text);
            }
            (Type::Real | Type::Number, Field::Real(real)) if real.is_finite() => {
                *out += &format!("{real:?}")
            }
            (Type::Integer | Type::Number, Field::Integer(integer)) => *out += &integer.to_string(),
            (Type::Real, Field::Integer(integer)) => {
                *out += &integer.to_string();
                return false;
            }
            (Type::Logical | Type::Boolean, Field::Logical(logical)) => {
                out.push_str(match logical {
                    Logical::True => "true",
                    Logical::False => "false",
                    Logical::Unknown => "unknown",
                })
            }
            (Type::Defined(_), item @ (Field::Item(_) | Field::Logical(_))) => {
                let name = item.item().unwrap_or_default();
                escape(out, &name.to_ascii_lowercase());
                return !name.starts_with(|c: char| c.is_ascii_digit());
            }
            (Type::Binary(_), Field::Binary(encoded)) => {
                let (digits, extra_bits) = hexadecimal(encoded);
                out.push_str(&digits);
                return extra_bits == 0 && is_plain_binary(encoded);
            }
            _ => return false,
        }
        true
    }
}
