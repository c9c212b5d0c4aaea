//! Which characters XML allows in a document, and in a name.

use crate::formats::xml::notes::Notes;

/// Whether XML 1.0 has the character at all.
pub(in crate::formats::xml) fn is_allowed(character: char) -> bool {
    !matches!(character, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}')
}

#[cold]
pub(super) fn report(character: char, notes: &mut Notes<'_>) {
    let code = u32::from(character);
    notes.breach(format_args!("XML has no character U+{code:04X}"));
}

/// Reports each character of a document that XML does not allow.
pub(super) fn check(text: &str, notes: &mut Notes<'_>) {
    // A block is tested with no branch, so that the compiler can test many bytes at once.
    const BLOCK: usize = 256;
    /// The first byte of U+FFFE and U+FFFF, among others.
    const LAST_ROWS: u8 = 0xEF;

    let is_suspect = |byte: u8| {
        (byte < b' ') & (byte != b'\n') & (byte != b'\r') & (byte != b'\t') | (byte == LAST_ROWS)
    };
    for (start, block) in (0..).step_by(BLOCK).zip(text.as_bytes().chunks(BLOCK)) {
        if !block
            .iter()
            .fold(false, |any, &byte| any | is_suspect(byte))
        {
            continue;
        }
        for (offset, _) in (start..).zip(block).filter(|&(_, &byte)| is_suspect(byte)) {
            if let Some(character) = text[offset..]
                .chars()
                .next()
                .filter(|&own| !is_allowed(own))
            {
                notes.offset = offset;
                report(character, notes);
            }
        }
    }
}

fn may_start_name(character: char) -> bool {
    matches!(character,
        'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn may_continue_name(character: char) -> bool {
    may_start_name(character)
        || matches!(character, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// Whether it is a name with no colon.
pub(super) fn is_name(name: &str) -> bool {
    let is_plain = !name.is_empty() && length_of_plain_name(name) == name.len();
    is_plain || name.starts_with(may_start_name) && name.chars().all(may_continue_name)
}

/// How many bytes at the start are a name in ASCII with no colon. Nearly every name is wholly so.
#[inline]
pub(super) fn length_of_plain_name(name: &str) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    if !name.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) {
        return 0;
    }
    let other = name.bytes().position(|byte| !IS_PLAIN[usize::from(byte)]);
    other.unwrap_or(name.len())
}
