//! Values from their text. One that does not fit its type is kept as a string, which validation reports.

use super::Reading;
use super::lists::ReadValue;
use crate::formats::xml::forms::nesting;
use crate::logical::Logical;
use crate::schema::def::Type;
use crate::store::Binary;
use crate::store::cell::{Cell, tag};

impl Reading<'_> {
    /// A value, or a flat list of them. The second result says that it needs a shape still.
    #[inline]
    pub(super) fn parse(&mut self, text: &str, ty: Type, extra_bits: usize) -> ReadValue {
        let Type::Aggregate(aggregate) = self.schema.unwrapped(ty) else {
            return ReadValue::whole(self.scalar(text, ty, extra_bits));
        };
        let mut leaf = self.schema.unwrapped(*aggregate.member);
        if matches!(leaf, Type::Aggregate(_)) {
            leaf = nesting(self.schema, leaf).innermost;
        }
        let first = self.members.len();
        for word in text.split_ascii_whitespace() {
            let value = self.scalar(word, leaf, 0);
            self.members.push(value);
        }
        // Producers write a list that is left out as an empty one.
        if self.members.len() == first && aggregate.sizes().0 > 0 {
            return ReadValue::whole(Cell::UNSET);
        }
        self.finish_list(first, &aggregate, &[])
    }

    #[inline]
    fn scalar(&mut self, text: &str, ty: Type, extra_bits: usize) -> Cell {
        let word = text.trim_ascii();
        let value = match self.schema.unwrapped(ty) {
            Type::String(_) => None,
            Type::Binary(_) => self.binary(word, extra_bits),
            _ if word.is_empty() => Some(Cell::UNSET),
            Type::Real => self.real(word),
            Type::Integer | Type::Number => match word.parse() {
                Ok(integer) => Some(self.pool.push_integer(integer)),
                Err(_) => self.real(word),
            },
            Type::Logical | Type::Boolean => logical(word),
            Type::Defined(_) => self.item(word),
            _ => None,
        };
        value.unwrap_or_else(|| self.pool.push_str(tag::TEXT, text))
    }

    #[inline]
    fn real(&mut self, word: &str) -> Option<Cell> {
        match fast_float2::parse::<f64, _>(word) {
            Ok(value) if value.is_finite() => Some(Cell::real(value)),
            _ => self.odd_real(word),
        }
    }

    #[cold]
    fn odd_real(&mut self, word: &str) -> Option<Cell> {
        if word
            .trim_start_matches('-')
            .get(..3)
            .is_some_and(|start| start.eq_ignore_ascii_case("nan"))
        {
            self.warning("a number is NaN, which was read as no value");
            return Some(Cell::UNSET);
        }
        let value: f64 = fast_float2::parse(word.replacen(',', ".", 1)).ok()?;
        value.is_finite().then(|| {
            self.warning("a number has a decimal comma, which was read as a point");
            Cell::real(value)
        })
    }

    fn item(&mut self, word: &str) -> Option<Cell> {
        let is_name = !word.starts_with(|c: char| c.is_ascii_digit())
            && word
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match word.as_bytes() {
            // A model cannot tell these items from logicals.
            [b't' | b'T' | b'f' | b'F' | b'u' | b'U'] => logical(word),
            _ if is_name && word.len() < usize::from(u16::MAX) => {
                let cell = self.pool.push_str(tag::ITEM, word);
                self.pool.text[cell.start()..].make_ascii_uppercase();
                Some(cell)
            }
            _ => None,
        }
    }

    /// XML fills the last byte with `extra_bits` that are no part of the value.
    fn binary(&mut self, word: &str, extra_bits: usize) -> Option<Cell> {
        if !word.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        let mut encoded = format!("0{}", word.to_ascii_uppercase());
        if extra_bits > 0 {
            let padded = Binary::from_encoded(&encoded);
            encoded = Binary::from_iter(padded.bits().take(padded.len().checked_sub(extra_bits)?))
                .to_string();
        }
        Some(self.pool.push_str(tag::BINARY, &encoded))
    }
}

fn logical(word: &str) -> Option<Cell> {
    let is_any = |words: [&str; 3]| words.iter().any(|own| own.eq_ignore_ascii_case(word));
    Some(Cell::logical(if is_any(["true", "1", "t"]) {
        Logical::True
    } else if is_any(["false", "0", "f"]) {
        Logical::False
    } else if is_any(["unknown", "u", ".u."]) {
        Logical::Unknown
    } else {
        return None;
    }))
}
