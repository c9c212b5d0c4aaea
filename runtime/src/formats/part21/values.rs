//! Reads the values of one statement into cells.
//!
//! The usual spellings are read in place. Anything else is read again as a word, by [`tokens`].

use super::oddity::Oddity;
use super::scanner::{ByteSet, Failure, IN_UPPER_NAME, Keyword, Scan, Scanner, ascii};
use super::third_edition::is_name_of_value;
use super::{breaks, search, strings, tokens};
use crate::store::MAX_NESTING;
use crate::store::cell::{Cell, tag};

/// The bytes that stand for themselves in a string.
static IS_PLAIN: ByteSet = ByteSet::of(&[(b' ', b'&'), (b'(', b'['), (b']', b'~')]);
/// How many bytes of a token an error shows.
const SHOWN: usize = 40;

impl<'t> Scanner<'t> {
    /// Reads `(a, b, ..)` onto the open values.
    #[inline]
    pub fn values(&mut self, depth: usize) -> Scan<()> {
        self.expect(b'(', "`(`")?;
        if self.next_token() != b')' {
            loop {
                let value = self.value(depth)?;
                self.open.push(value);
                if self.next_token() != b',' {
                    break;
                }
                self.at += 1;
            }
        }
        self.expect(b')', "`,` or `)`")
    }

    /// Reads `(a, b, ..)` as one cell.
    pub fn list(&mut self, depth: usize) -> Scan<Cell> {
        check_depth(depth)?;
        let first = self.open.len();
        self.values(depth + 1)?;
        let list = self.pool.push_members(tag::LIST, &self.open[first..]);
        self.open.truncate(first);
        Ok(list)
    }

    #[inline(always)]
    fn value(&mut self, depth: usize) -> Scan<Cell> {
        let first = self.next_token();
        let start = self.at;
        let cell = match first {
            b'#' => {
                self.at += 1;
                self.digits().map(|number| self.pool.push_number(number))
            }
            b'$' | b'*' => {
                self.at += 1;
                Some(if first == b'$' {
                    Cell::UNSET
                } else {
                    Cell::DERIVED
                })
            }
            b'0'..=b'9' | b'-' => self.plain_number(),
            b'.' => self.plain_item(),
            b'(' => return self.list(depth),
            b'\'' => return self.string(),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'!' => return self.typed(depth),
            _ => None,
        };
        match cell {
            Some(cell) if matches!(self.peek(), b',' | b')' | b' ') => Ok(cell),
            _ => self.unusual_value(start),
        }
    }

    #[inline]
    fn plain_number(&mut self) -> Option<Cell> {
        let start = self.at;
        let is_negative = self.peek() == b'-';
        self.at += usize::from(is_negative);
        let magnitude = self.digits()? as i64;
        if self.peek() != b'.' {
            return Some(
                self.pool
                    .push_integer(if is_negative { -magnitude } else { magnitude }),
            );
        }
        let (value, length): (f64, _) = fast_float2::parse_partial(&self.text[start..]).ok()?;
        self.at = start + length;
        let spelling = &self.text[start..self.at];
        let is_as_spelt = if value == 0.0 {
            tokens::spells_zero(spelling)
        } else {
            value.is_finite()
        };
        (is_as_spelt && !has_lower_exponent(spelling)).then(|| Cell::real(value))
    }

    fn plain_item(&mut self) -> Option<Cell> {
        self.at += 1;
        let name = self.take_while(&IN_UPPER_NAME);
        if name.first()?.is_ascii_digit() || self.peek() != b'.' {
            return None;
        }
        self.at += 1;
        Some(tokens::known_item(ascii(name), &mut self.pool))
    }

    #[inline(never)]
    fn unusual_value(&mut self, start: usize) -> Scan<Cell> {
        self.at = start;
        // A print directive may stand inside a binary.
        let is_binary = self.peek() == b'"';
        let word = self.take_unbroken(|this, offset| match this.text[offset] {
            b'\\' => is_binary,
            byte => byte > b' ' && !b",();'=/".contains(&byte),
        });
        let ends_well = self.peek() != b'\\' || self.is_at_separator(self.at);
        let mut oddities = Vec::new();
        match tokens::read(ascii(&word), &mut self.pool, &mut oddities) {
            Some(cell) if ends_well => {
                for oddity in oddities {
                    self.note(oddity, start);
                }
                Ok(cell)
            }
            _ => self.meaningless(start),
        }
    }

    pub fn string(&mut self) -> Scan<Cell> {
        let opening = self.at;
        self.at += 1;
        let plain = self.take_while(&IS_PLAIN);
        if let [b'\'', b',' | b')' | b' ', ..] = self.text[self.at..] {
            self.at += 1;
            return Ok(self.pool.push_str(tag::TEXT, ascii(plain)));
        }
        self.unusual_string(opening)
            .inspect_err(|_| self.at = opening)
    }

    fn unusual_string(&mut self, opening: usize) -> Scan<Cell> {
        let closing = strings::end_of_string(self.text, opening + 1).ok_or(Failure::OpenString)?;
        let content = &self.text[opening + 1..closing];
        self.at = closing + 1;

        // A string that runs on into other lines or statements has lost its apostrophe.
        let spans_lines = content.iter().copied().any(breaks::is_break);
        if !matches!(self.next_token(), b',' | b')' | b'{' | b'}' | b';')
            && self.at < self.text.len()
        {
            if spans_lines || search::spans_statements(content) {
                return Err(Failure::OpenString);
            }
        } else if spans_lines && search::spans_lines_of_statements(content) {
            self.note(Oddity::StringOverStatements, opening);
        }

        let spelling = breaks::joined(content);
        let decoded = strings::decode(&spelling, self.input.encoding);
        for oddity in decoded.oddities {
            self.note(oddity, opening);
        }
        Ok(self
            .pool
            .push_decoded(&decoded.text, spelling, decoded.doubt))
    }

    fn typed(&mut self, depth: usize) -> Scan<Cell> {
        let start = self.at;
        let notes_before = self.notes.mark();
        let Some(name) = self.keyword().filter(|_| self.next_token() == b'(') else {
            self.notes.rewind(notes_before);
            return self.meaningless(start);
        };
        check_depth(depth)?;
        self.at += 1;
        let value = self.value(depth + 1)?;
        self.expect(b')', "`)` after the one value of a type")?;
        Ok(self.push_typed(name, value))
    }

    fn push_typed(&mut self, name: Keyword<'t>, value: Cell) -> Cell {
        if let Some(&Some(ty)) = self.types.get(&*name) {
            return self.pool.push_typed(ty, value);
        }
        let ty = self
            .input
            .schema
            .and_then(|schema| schema.defined_named(ascii(&name)));
        let cell = self.pool.push_typed_by_name(ty, ascii(&name), value);
        self.types.insert(name, ty);
        cell
    }

    /// Keeps a token that is no value, so that the rest of the instance can be read.
    #[cold]
    fn meaningless(&mut self, start: usize) -> Scan<Cell> {
        self.at = start;
        let mut token = self.take_unbroken(|this, offset| {
            !b",();'=".contains(&this.text[offset]) && !this.is_at_separator(offset)
        });
        // C libraries print `-nan(ind)`.
        if token.eq_ignore_ascii_case(b"-nan") && self.peek() == b'(' {
            let cause = ["(IND)", "(SNAN)"]
                .into_iter()
                .find_map(|cause| breaks::after(self.text, self.at, cause));
            let end = cause.unwrap_or(self.at);
            token.extend(breaks::joined(&self.text[self.at..end]));
            self.at = end;
        }
        let token = std::str::from_utf8(token.trim_ascii_end()).unwrap_or_default();
        if token.is_empty() || !matches!(self.next_token(), b',' | b')') {
            self.at = start;
            return Err(Failure::Expected("a value"));
        }

        if self.input.is_third_edition && is_name_of_value(token) {
            self.note(Oddity::NameOfValue, start);
            return Ok(self.pool.push_str(tag::INVALID, token));
        }

        let digits = token.trim_start_matches(['#', '+', '-']);
        let is_number =
            digits.starts_with(|c: char| c.is_ascii_digit()) && digits.parse::<f64>().is_ok();
        let cause = if is_number {
            "which is out of range"
        } else {
            "which means nothing"
        };
        let shown = &token[..token.floor_char_boundary(SHOWN)];
        self.notes.fault(
            start,
            self.instance,
            format!("expected a value, found `{shown}`, {cause}"),
        );
        Ok(self.pool.push_str(tag::INVALID, token))
    }
}

pub(super) fn check_depth(depth: usize) -> Scan<()> {
    if depth >= MAX_NESTING {
        return Err(Failure::Expected(
            "values nested at most 64 levels deep, which is the limit",
        ));
    }
    Ok(())
}

/// Looks only at the end of a real, since most of the time in reading goes to reals.
#[inline]
fn has_lower_exponent(real: &[u8]) -> bool {
    match real.last_chunk::<8>() {
        // Of the bytes of a real, only `e` has both of these bits.
        Some(&end) => {
            let end = u64::from_le_bytes(end);
            end & (end >> 1) & 0x2020_2020_2020_2020 != 0
        }
        None => real.contains(&b'e'),
    }
}
