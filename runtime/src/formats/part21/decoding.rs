//! Turns a file in UTF-16, or in another encoding that is not built on ASCII, into UTF-8.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::notes::Notes;
use super::oddity::Oddity;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A file's bytes, in which ASCII stands for itself.
pub(super) struct DecodedFile<'b> {
    pub bytes: Cow<'b, [u8]>,
    /// Where the text starts: after any byte-order mark.
    pub start: usize,
    /// What the bytes above 127 are, if that is known.
    pub encoding: Option<&'static Encoding>,
    pub is_transcoded: bool,
    pub ends_inside_character: bool,
    pub notes: Notes,
}

impl<'b> DecodedFile<'b> {
    /// What a file marks itself as counts for more than the encoding that the user gives.
    pub fn new(bytes: Cow<'b, [u8]>, given: Option<&'static Encoding>) -> Self {
        let encoding = utf16_order(&bytes).or(given);
        let mut source = Self {
            bytes,
            start: 0,
            encoding,
            is_transcoded: false,
            ends_inside_character: false,
            notes: Notes::default(),
        };
        if source.bytes.starts_with(BYTE_ORDER_MARK) {
            source.start = BYTE_ORDER_MARK.len();
            source.encoding = None;
            source.notes.oddity(Oddity::ByteOrderMark, 0, None);
        } else if let Some(encoding) = encoding.filter(|encoding| !encoding.is_ascii_compatible()) {
            source.transcode(encoding);
        }
        source
    }

    pub fn text(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    fn transcode(&mut self, encoding: &'static Encoding) {
        const CHUNK: usize = 1 << 12;

        self.notes.oddity(Oddity::Transcoded(encoding), 0, None);
        let mut decoder = encoding.new_decoder_with_bom_removal();
        let mut chunk = [0; CHUNK];
        let mut text = Vec::new();
        let mut rest = &*self.bytes;
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut chunk, false);
            text.extend_from_slice(&chunk[..written]);
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    self.notes.fault(
                        text.len(),
                        None,
                        format!("this is not a character in {}", encoding.name()),
                    );
                    text.extend_from_slice("\u{FFFD}".as_bytes());
                }
            }
        }
        let (result, ..) = decoder.decode_to_utf8_without_replacement(&[], &mut chunk, true);
        self.ends_inside_character = result != DecoderResult::InputEmpty;
        self.bytes = text.into();
        self.encoding = Some(UTF_8);
        self.is_transcoded = true;
    }
}

fn utf16_order(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, ..] => Some(UTF_16BE),
        _ => None,
    }
}
