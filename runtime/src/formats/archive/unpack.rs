//! Takes the model out of an archive.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Read, Write};
use std::sync::Arc;

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive};

use super::gzip::{self, is_gzip};
use super::members::{Members, is_content, is_in_root, name_of};
use super::{Archive, Member, damaged, dates, most_unpacked, over_the_limit};
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::formats::part21::reserve;
use crate::store::Archived;

pub(crate) struct Unpacked {
    pub text: Vec<u8>,
    /// `None` unless it came in a zip archive.
    pub archived: Option<Archived>,
    pub warning: Option<Finding>,
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK")
}

pub(crate) fn is_packed(start: &[u8]) -> bool {
    is_zip(start) || is_gzip(start)
}

/// gzip may stand around a zip archive, and inside it. The size of the outermost sets the limit.
pub(crate) fn unpack(mut bytes: Cow<'_, [u8]>) -> Result<Unpacked, Error> {
    let most = most_unpacked(bytes.len());
    if is_gzip(&bytes) {
        bytes = gzip::unpack(&bytes, most)?.into();
    }
    let mut unpacked = if is_zip(&bytes) {
        unzip(bytes, most)?
    } else {
        Unpacked {
            text: bytes.into_owned(),
            archived: None,
            warning: None,
        }
    };
    if is_gzip(&unpacked.text) {
        unpacked.text = gzip::unpack(&unpacked.text, most)?;
    }
    Ok(unpacked)
}

fn unzip(bytes: Cow<'_, [u8]>, most: u64) -> Result<Unpacked, Error> {
    let archive = ZipArchive::from_slice(&*bytes).map_err(damaged)?;
    let Members { model, others } = Members::of(&archive)?;

    let size = model.uncompressed_size_hint();
    if size > most {
        return Err(over_the_limit(format_args!(
            "this zip archive would unpack to {size} bytes"
        )));
    }
    let mut text = Vec::new();
    reserve(&mut text, size as usize)?;
    copy(&archive, &model, &mut text)?;

    let name = name_of(&model);
    let warning = (!is_in_root(&name)).then(|| {
        let message = format!(
            "the model should be in the archive's root, but is {name}; it was read all the same"
        );
        Finding::warning(Kind::Syntax, message)
    });
    let has_company = others.iter().any(|other| is_content(&name_of(other)));
    let archived = Archived {
        date: dates::of_member(&model),
        whole: has_company.then(|| Arc::new(bytes.into_owned())),
    };
    Ok(Unpacked {
        text,
        archived: Some(archived),
        warning,
    })
}

fn copy(archive: &Archive<'_>, member: &Member<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let failed =
        |cause: &dyn Display| damaged(format_args!("{}: {cause}", name_of(member).escape_debug()));
    if member.flags().is_encrypted() {
        return Err(failed(&"it is protected by a password"));
    }
    let entry = archive.get_entry(member.wayfinder()).map_err(damaged)?;
    let unpacked: Box<dyn Read> = match member.compression_method() {
        CompressionMethod::STORE => Box::new(entry.data()),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
        other => {
            return Err(failed(&format_args!(
                "it is packed by method {other}, and only deflate is read"
            )));
        }
    };
    let size = member.uncompressed_size_hint();
    let mut verified = entry.verifying_reader(unpacked).take(size + 1);
    let copied = io::copy(&mut verified, out).map_err(|error| failed(&error))?;
    if copied != size {
        return Err(failed(&"its size is misstated"));
    }
    Ok(())
}
