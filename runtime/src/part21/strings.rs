//! Decodes the strings that need more than copying.

use std::ops::RangeInclusive;

use super::code_pages;
use super::notes::Oddity;
use super::text::Input;

/// If a writer breaks statements, a line of this length that ends inside a string was wrapped, and the
/// standard says to ignore the break. Any other break was typed by someone, and is kept.
const WRAPPED: RangeInclusive<usize> = 70..=80;

/// The offset of the apostrophe that closes the string whose content starts at `at`.
pub(super) fn end_of_string(text: &[u8], mut at: usize) -> Option<usize> {
    let mut is_path = matches!(text.get(at..)?, [_, b':', b'\\', b'S', ..]);
    loop {
        at += memchr::memchr2(b'\'', b'\\', text.get(at..)?)?;
        at += match text[at..] {
            [b'\'', b'\'', ..] | [b'\\', b'\\', ..] => 2,
            [b'\'', ..] => return Some(at),
            [b'\\', b'S', b'\\', b'\'', b',' | b')', ..] if is_path => 3,
            [b'\\', b'S', b'\\', b' '..=b'~', ..] | [b'\\', b'X', b'0' | b'2' | b'4', b'\\', ..] => 4,
            [b'\\', b'P', b'A'..=b'I', b'\\', ..] => 4,
            [b'\\', b'X', b'\\', b'0'..=b'9' | b'A'..=b'F', ..] => 3,
            _ => {
                is_path = true;
                1
            }
        };
    }
}

/// The string between `start` and `end`, and what was odd about it.
pub(super) fn decode(input: &Input<'_>, start: usize, end: usize) -> (String, Vec<Oddity>) {
    let mut oddities = Vec::new();
    let raw = unwrap_lines(input, start, end);
    if raw.contains(&b'\n') {
        oddities.push(Oddity::LineBreak);
    }
    let raw = match String::from_utf8(raw) {
        Ok(raw) if raw.is_ascii() => raw,
        Ok(raw) => {
            oddities.push(Oddity::RawUtf8);
            raw
        }
        Err(error) => {
            oddities.push(Oddity::RawWindows1252);
            error.as_bytes().iter().map(|&byte| code_pages::windows_1252(byte)).collect()
        }
    };
    let (mut decoded, has_lone_backslash) = unescape(&raw, false);
    if has_lone_backslash {
        oddities.push(Oddity::LoneBackslash);
        decoded = unescape(&raw, true).0;
    }
    (decoded, oddities)
}

/// Drops the line breaks that only wrap, and turns the others into LF.
fn unwrap_lines(input: &Input<'_>, start: usize, end: usize) -> Vec<u8> {
    let text = input.text;
    let (mut raw, mut at) = (Vec::with_capacity(end - start), start);
    while let Some(length) = memchr::memchr2(b'\n', b'\r', &text[at..end]) {
        raw.extend_from_slice(&text[at..at + length]);
        at += length;
        let line =
            text[..at].iter().rev().take(WRAPPED.end() + 1).take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        if !(WRAPPED.contains(&line.count()) && input.breaks_statements()) {
            raw.push(b'\n');
        }
        at += if text[at..end].starts_with(b"\r\n") { 2 } else { 1 };
    }
    raw.extend_from_slice(&text[at..end]);
    raw
}

/// The text, and whether a backslash starts no escape. If its writer is known not to double
/// backslashes (`as_path`), two of them are kept where they start a network path, and read as one
/// and an escape where an escape follows; and what could be a folder's name, as `\S\plan` or `\X\12`, is one.
fn unescape(raw: &str, as_path: bool) -> (String, bool) {
    let (mut out, mut has_lone_backslash, mut page) = (String::with_capacity(raw.len()), false, 0);
    let mut rest = raw;
    while let Some(at) = rest.find(['\'', '\\']) {
        out.push_str(&rest[..at]);
        rest = &rest[at..];
        let (character, length) = match *rest.as_bytes() {
            [b'\\', b'\\', ..]
                if as_path && (rest.len() == raw.len() || wide_escape(&rest[1..]).is_some()) =>
            {
                (Some('\\'), 1)
            }
            [b'\\', b'\\', ..] => (Some('\\'), 2),
            [b'\'', b'\'', ..] => (Some('\''), 2),
            [b'\'', ..] => (Some('\''), 1),
            [b'\\', b'P', ..] | [b'\\', b'S', b'\\', b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z', ..]
                if as_path =>
            {
                (None, 1)
            }
            [b'\\', b'X', b'\\', b'1'..=b'9' | b'a'..=b'f', ..] if as_path => (None, 1),
            [b'\\', b'S', b'\\', byte @ b' '..=b'~', ..] => (code_pages::upper_half(page, byte), 4),
            [b'\\', b'X', b'\\', ..] => (rest.get(3..5).and_then(hex).and_then(char::from_u32), 5),
            [b'\\', b'P', letter @ b'A'..=b'I', b'\\', ..] => {
                (page, rest) = (letter - b'A', &rest[4..]);
                continue;
            }
            _ => match wide_escape(rest) {
                Some((text, after)) => {
                    out.push_str(&text);
                    rest = after;
                    continue;
                }
                None => (None, 1),
            },
        };
        has_lone_backslash |= character.is_none();
        out.push(character.unwrap_or('\\'));
        rest = &rest[character.map_or(1, |_| length)..];
    }
    out.push_str(rest);
    (out, has_lone_backslash)
}

/// The characters of a whole `\X2\` or `\X4\` escape at the start, and what follows it.
fn wide_escape(text: &str) -> Option<(String, &str)> {
    let width = if text.starts_with("\\X2\\") { 4 } else { text.starts_with("\\X4\\").then_some(8)? };
    let (digits, after) = text[4..].split_at(text[4..].find('\\')?);
    let after = after.strip_prefix("\\X0\\")?;
    let codes = (0..digits.len()).step_by(width).map(|at| hex(digits.get(at..at + width)?));
    let decoded = if width == 4 {
        String::from_utf16(&codes.map(|code| Some(code? as u16)).collect::<Option<Vec<_>>>()?).ok()
    } else {
        codes.map(|code| char::from_u32(code?)).collect()
    };
    Some((decoded?, after))
}

fn hex(digits: &str) -> Option<u32> {
    digits.chars().try_fold(0, |value, digit| Some(value << 4 | digit.to_digit(16)?))
}
