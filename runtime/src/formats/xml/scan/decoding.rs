//! From an XML file's bytes to its text, by the encoding that it declares.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::declaration;
use crate::error::Error;
use crate::formats::encodings;

/// How much of a file's start is looked at.
const HEAD_BYTES: usize = 4096;

/// An encoding that the first bytes give away, and the length of its byte-order mark.
fn by_first_bytes(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [b'<', 0, ..] => Some((UTF_16LE, 0)),
        [0, b'<', ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}

/// The text, if the bytes are in UTF-32, which the Encoding Standard lacks.
fn from_utf32(bytes: &[u8]) -> Option<String> {
    let unit: fn([u8; 4]) -> u32 = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [b'<', 0, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, b'<', ..] => u32::from_be_bytes,
        _ => return None,
    };
    let characters = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&four| char::from_u32(unit(four)));
    let characters = characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER));
    Some(
        characters
            .skip_while(|&character| character == '\u{FEFF}')
            .collect(),
    )
}

/// Whether a file starts like XML, in any encoding.
pub(in crate::formats) fn is_xml(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let (encoding, mark) = by_first_bytes(head).unwrap_or((WINDOWS_1252, 0));
    let text = from_utf32(head).map_or_else(
        || encoding.decode_without_bom_handling(&head[mark..]).0,
        Cow::Owned,
    );
    text.trim_start().starts_with('<')
}

/// The text, and a warning if some bytes are not of its encoding. `given` overrules the declaration.
pub(in crate::formats::xml) fn decode<'b>(
    bytes: &'b [u8],
    given: Option<&'static Encoding>,
) -> Result<(Cow<'b, str>, Option<String>), Error> {
    if let Some(text) = from_utf32(bytes) {
        return Ok((text.into(), None));
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let (encoding, mark) = match (by_first_bytes(bytes), given, declaration::encoding(&head)) {
        (Some(found), ..) => found,
        (None, Some(given), _) => (given, 0),
        (None, None, None) => (UTF_8, 0),
        (None, None, Some(label)) => {
            if let Some(text) = encodings::from_dos(&label, bytes) {
                return Ok((text.into(), None));
            }
            let declared = encodings::labelled(&label).ok_or(Error::UnknownEncoding(label))?;
            // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
            (declared.output_encoding(), 0)
        }
    };
    let bytes = &bytes[mark..];
    let (text, has_faults) = encoding.decode_without_bom_handling(bytes);
    // A file that is cut inside a character is reported as truncated.
    let is_cut = || {
        text.find(char::REPLACEMENT_CHARACTER)
            == Some(text.len() - char::REPLACEMENT_CHARACTER.len_utf8())
    };
    if !has_faults || is_cut() {
        return Ok((text, None));
    }
    if encoding == UTF_8 && given.is_none() {
        let warning = "some bytes are not UTF-8, as they should be, and were read as Windows-1252; pass --encoding for another";
        return Ok((utf8_or_western(bytes).into(), Some(warning.to_owned())));
    }
    Ok((
        text,
        Some(format!(
            "some bytes are not valid in {}, and were read as U+FFFD",
            encoding.name()
        )),
    ))
}

/// What is valid UTF-8 stays that, so that one stray byte does not garble every other text of the file.
fn utf8_or_western(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}
