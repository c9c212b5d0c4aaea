//! ISO 10303-21, the file format of IFC and STEP models.
//!
//! Reading goes from bytes (`input`, `decoding`), through pieces of the file that are read side by
//! side (`scanner`, `values`, `statements`), to one model (`assemble`, `windows`). Only `input` and the choice
//! of schema can fail; every other fault costs one finding. `write` goes the other way.

mod assemble;
mod breaks;
mod decoding;
mod escapes;
mod input;
mod instances;
mod notes;
mod oddity;
mod outline;
mod piece;
mod raw_bytes;
mod recovery;
mod scanner;
mod search;
mod statements;
mod strings;
mod text;
mod third_edition;
mod tokens;
mod values;
mod windows;
mod write;

use std::borrow::Cow;

use encoding_rs::Encoding;

pub(super) use input::{Opened, open_file, read_stream};

#[cfg(feature = "zip")]
pub(super) use input::reserve;
#[cfg(feature = "xml")]
pub(super) use write::{header_text, value_text};

use assemble::Assembly;
use decoding::DecodedFile;
use piece::Piece;
use text::Input;

use crate::error::Error;
use crate::formats::choice::Wanted;
use crate::schema::Schema;
use crate::store::AnyModel;

/// Reads a file. `choose` picks its schema; for a file that names one of `known`, it may not see all the text.
pub(super) fn read(
    mut file: Opened<'_>,
    encoding: Option<&'static Encoding>,
    known: &[&Schema],
    choose: impl FnOnce(&Wanted<'_>) -> Result<&'static Schema, Error>,
) -> Result<AnyModel, Error> {
    if file.rest.is_some() && !suits_windows(&file.start, encoding, known) {
        file.read_rest()?;
    }
    let mut source = DecodedFile::new(file.start, encoding);
    input::check(&source)?;
    let notes = std::mem::take(&mut source.notes);
    let text = &*source.bytes;
    let mut input = Input::new(text, source.encoding);

    let header = statements::read(&input, source.start, text.len(), Piece::default());
    let named = header.schema_names();
    if named.is_empty()
        && header.end == text.len()
        && memchr::memmem::find(text, b"END-ISO").is_none()
    {
        return Err(Error::NotPart21(
            "the file is truncated: it ends inside its header".to_owned(),
        ));
    }
    let schema = choose(&Wanted {
        names: &named,
        data: &text[header.end..],
    })?;
    input.schema = Some(schema);
    input.is_third_edition = header.declares_third_edition();

    let mut assembly = Assembly::new(&input, schema, notes, header);
    let last_text = match &mut file.rest {
        Some(rest) => Cow::Owned(windows::read_start(&mut assembly, &input, rest)?),
        None => Cow::Borrowed(text),
    };
    let input = input.with_text(&last_text);
    assembly.read_data(&input);
    assembly.finish(&input, &source)
}

/// Whether the start of a file settles all that holds for the whole: its encoding, line ends and schema.
fn suits_windows(start: &[u8], encoding: Option<&'static Encoding>, known: &[&Schema]) -> bool {
    let source = DecodedFile::new(start.into(), encoding);
    if source.is_transcoded || !start.contains(&b'\n') {
        return false;
    }
    let input = Input::new(start, source.encoding);
    let header = statements::read(&input, source.start, start.len(), Piece::default());
    let is_known = |name: &String| known.iter().any(|schema| schema.is_called(name));
    let is_whole = header.is_plain() && header.ends_header() && header.end < start.len() / 2;
    is_whole && header.schema_names().first().is_some_and(is_known)
}
