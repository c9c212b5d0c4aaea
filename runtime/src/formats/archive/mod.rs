//! Packed models: zip is read and written (`.ifczip`, `.stpz`), and gzip is read.

mod dates;
mod gzip;
mod members;
mod naming;
mod pack;
mod unpack;

use std::fmt::Display;

pub(crate) use pack::pack;
pub(crate) use unpack::{is_packed, unpack};

use crate::error::Error;

/// The largest model inside an archive.
const MAX_UNZIPPED: u64 = 2 << 30;
/// Models shrink about 10 times; deflate's limit is near 1,000. Applies above [`ANY_RATIO_UP_TO`].
const MAX_RATIO: u64 = 200;
const ANY_RATIO_UP_TO: u64 = 64 << 20;

type Archive<'b> = rawzip::ZipSliceArchive<&'b [u8]>;
type Member<'a> = rawzip::ZipFileHeaderRecord<'a>;

/// The largest model that is read from an archive of this size.
fn most_unpacked(archive_size: usize) -> u64 {
    let by_ratio = (archive_size as u64 + 1) * MAX_RATIO - 1;
    by_ratio.clamp(ANY_RATIO_UP_TO, MAX_UNZIPPED)
}

/// `excess` says what the archive would do.
fn over_the_limit(excess: impl Display) -> Error {
    Error::TooLarge(format!(
        "{excess}; the limit is 2 GiB, and {MAX_RATIO} times its own size"
    ))
}

fn damaged(cause: impl Display) -> Error {
    Error::NotPart21(format!("this zip archive cannot be read: {cause}"))
}
