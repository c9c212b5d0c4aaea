//! Gets a file's bytes, and refuses those that pass the limit or are something else than Part 21.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Take};
use std::path::Path;

use super::breaks;
use super::decoding::DecodedFile;
use super::windows::WINDOW_BYTES;
use crate::error::Error;
use crate::store::builder::too_large;

/// The largest file; a cell has 32 bits for a place in the store.
const MAX_BYTES: u64 = u32::MAX as u64;

/// A file's bytes, or the first of them and the file to read the others from.
pub(in crate::formats) struct Opened<'b> {
    pub start: Cow<'b, [u8]>,
    pub(super) rest: Option<Take<File>>,
    /// What the file's size was when it was opened.
    size: usize,
}

impl<'b> Opened<'b> {
    pub fn whole(bytes: impl Into<Cow<'b, [u8]>>) -> Self {
        Self {
            start: bytes.into(),
            rest: None,
            size: 0,
        }
    }

    pub fn read_rest(&mut self) -> Result<(), Error> {
        if let Some(mut rest) = self.rest.take() {
            let bytes = self.start.to_mut();
            reserve(bytes, self.size.saturating_sub(bytes.len()))?;
            rest.read_to_end(bytes)?;
        }
        Ok(())
    }
}

pub(in crate::formats) fn open_file(path: &Path) -> Result<Opened<'static>, Error> {
    if path.is_dir() {
        return Err(Error::NotPart21("this is a folder, not a file".to_owned()));
    }
    let mut file = File::open(path)?;
    let size = file.metadata()?.len();
    if size <= 2 * WINDOW_BYTES as u64 || size > MAX_BYTES {
        return Ok(Opened::whole(read_stream(file, size)?));
    }
    let window = WINDOW_BYTES as u64;
    let start = read_stream(file.by_ref().take(window), window)?;
    Ok(Opened {
        start: start.into(),
        rest: Some(file.take(MAX_BYTES)),
        size: size as usize,
    })
}

/// The one byte more lets a read see the end without growing the buffer.
pub(in crate::formats) fn reserve(bytes: &mut Vec<u8>, more: usize) -> std::io::Result<()> {
    bytes
        .try_reserve_exact(more + 1)
        .map_err(|_| std::io::ErrorKind::OutOfMemory.into())
}

pub(in crate::formats) fn read_stream(mut stream: impl Read, size: u64) -> Result<Vec<u8>, Error> {
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    reserve(&mut bytes, size as usize)?;
    // A look at the start spares reading all of something that is no model.
    stream.by_ref().take(4096).read_to_end(&mut bytes)?;
    if let Some(what) = foreign_format(&bytes) {
        return Err(not_part21(what));
    }
    stream.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn check(source: &DecodedFile<'_>) -> Result<(), Error> {
    if source.bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    let start = source.text().trim_ascii_start();
    if start.is_empty() {
        return Err(Error::NotPart21("the file is empty".to_owned()));
    }
    match foreign_format(start) {
        Some(what) => Err(not_part21(what)),
        None if starts_like_part21(start) => Ok(()),
        None if contains(start, "SCHEMA ") && contains(start, ";") => {
            Err(not_part21("an EXPRESS schema"))
        }
        None => Err(Error::NotPart21(
            "this is not an ISO 10303-21 file: expected `ISO-10303-21;` at its start".to_owned(),
        )),
    }
}

fn not_part21(what: &str) -> Error {
    Error::NotPart21(format!(
        "this is {what}, not an ISO 10303-21 (.ifc, .stp) file"
    ))
}

/// Whether a word stands near the start, in any case.
fn contains(text: &[u8], word: &str) -> bool {
    const NEAR: usize = 1 << 16;

    let start = breaks::joined(&text[..text.len().min(NEAR)]);
    start
        .windows(word.len())
        .any(|window| window.eq_ignore_ascii_case(word.as_bytes()))
}

fn starts_like_part21(text: &[u8]) -> bool {
    let is_cut_short = b"ISO-10303-21;".starts_with(text);
    is_cut_short
        || ["ISO-10303-21", "/*"]
            .iter()
            .any(|word| breaks::after(text, 0, word).is_some())
        || ["ISO-10303-21;", "FILE_SCHEMA", "HEADER;"]
            .iter()
            .any(|word| contains(text, word))
}

fn foreign_format(start: &[u8]) -> Option<&'static str> {
    Some(match start.trim_ascii_start() {
        [b'%', b'P', b'D', b'F', ..] => "a PDF document",
        [b'<', ..] if cfg!(feature = "xml") => return None,
        [b'<', ..] if contains(start, "<html") && !contains(start, "ifcXML") => "an HTML page",
        [b'<', ..] if contains(start, "ifc") => "ifcXML (the `xml` feature reads that)",
        [b'<', ..] => "XML (the `xml` feature reads models in that)",
        [b'{' | b'[', ..] => "JSON",
        [0x1F, 0x8B, ..] if !cfg!(feature = "zip") => "a gzip file (the `zip` feature reads those)",
        [b'P', b'K', 3, 4, ..] if !cfg!(feature = "zip") => {
            "a zip archive (the `zip` feature reads those)"
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an OLE document, such as a Revit project",
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => "a picture",
        [0, 0, 0, 0, ..] => "binary data",
        text if text.starts_with(b"version https://git-lfs") => {
            "a Git LFS pointer (fetch the file first)"
        }
        _ => return None,
    })
}
