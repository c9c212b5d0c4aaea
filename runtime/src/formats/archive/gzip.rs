//! Takes the model out of a gzip file.

use std::io::{ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::over_the_limit;
use crate::error::Error;

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::NotPart21(format!("this gzip file cannot be read: {cause}"))
}

/// The file may have several members, which are joined. The size that it states is not trusted.
pub(super) fn unpack(mut rest: &[u8], most: u64) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    while is_gzip(rest) {
        let room = most - text.len() as u64;
        let mut member = GzDecoder::new(&mut rest).take(room + 1);
        member
            .read_to_end(&mut text)
            .map_err(|error| match error.kind() {
                ErrorKind::OutOfMemory => Error::from(error),
                ErrorKind::UnexpectedEof => damaged("it is truncated"),
                _ => damaged(error),
            })?;
        if text.len() as u64 > most {
            return Err(over_the_limit(format_args!(
                "this gzip file would unpack to more than {most} bytes"
            )));
        }
    }
    // Tapes and some transfers fill up the last block with zeros.
    if rest.iter().any(|&byte| byte != 0) {
        return Err(damaged("something else follows its end"));
    }
    text.shrink_to_fit();
    Ok(text)
}
