//! Zipped models (`.ifczip`, `.stpz`).

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter, ZipFileHeaderRecord};

use crate::Error;

/// The largest model inside an archive.
const MAX_UNZIPPED: u64 = 2 << 30;
/// Models shrink about 10 times; deflate's limit is near 1,000. Applies above [`ANY_RATIO_UP_TO`].
const MAX_RATIO: u64 = 200;
const ANY_RATIO_UP_TO: u64 = 64 << 20;

fn damaged(cause: impl Display) -> Error {
    Error::NotPart21(format!("this zip archive cannot be read: {cause}"))
}

/// The archive's one model.
pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let record = only_model(archive.entries().collect::<Result<_, _>>().map_err(damaged)?)?;
    let size = record.uncompressed_size_hint();
    if size > MAX_UNZIPPED || size > ANY_RATIO_UP_TO && size / MAX_RATIO > bytes.len() as u64 {
        return Err(Error::TooLarge(format!(
            "this zip archive would unpack to {size} bytes; the limit is 2 GiB, and {MAX_RATIO} times its own size"
        )));
    }
    if record.flags().is_encrypted() {
        return Err(damaged("it is protected by a password"));
    }
    let entry = archive.get_entry(record.wayfinder()).map_err(damaged)?;
    let unpacked: Box<dyn Read> = match record.compression_method() {
        CompressionMethod::STORE => Box::new(entry.data()),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
        other => {
            return Err(damaged(format_args!("it is packed by method {other}, and only deflate is read")));
        }
    };
    let mut model = Vec::with_capacity(size as usize);
    if entry.verifying_reader(unpacked).take(size + 1).read_to_end(&mut model).map_err(damaged)? as u64
        != size
    {
        return Err(damaged("it misstates the model's size"));
    }
    Ok(model)
}

/// The one file that is named like a model, or else the only file.
fn only_model(mut files: Vec<ZipFileHeaderRecord<'_>>) -> Result<ZipFileHeaderRecord<'_>, Error> {
    let name = |file: &ZipFileHeaderRecord| String::from_utf8_lossy(file.file_path().as_bytes()).into_owned();
    let is_model =
        |name: String| [".ifc", ".stp", ".step", ".p21"].iter().any(|end| name.to_lowercase().ends_with(end));
    files.retain(|file| !file.is_dir() && !name(file).starts_with("__MACOSX/"));
    let models: Vec<usize> = (0..files.len()).filter(|&index| is_model(name(&files[index]))).collect();
    match (&models[..], files.len()) {
        (&[index], _) => Ok(files.swap_remove(index)),
        ([], 1) => Ok(files.swap_remove(0)),
        _ => {
            let listed: Vec<_> =
                files.iter().take(5).map(|file| name(file).escape_debug().to_string()).collect();
            let (count, listed) = (models.len(), listed.join(", "));
            Err(Error::NotPart21(format!("this zip archive holds {count} models, not one: {listed}")))
        }
    }
}

/// Writes an archive with one file, which `write` fills.
pub(super) fn pack(
    out: impl Write,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut archive = ZipArchiveWriter::new(BufWriter::new(out));
    let file = archive.new_file(name).compression_method(CompressionMethod::DEFLATE);
    let (mut entry, checksum) = file.start().map_err(io::Error::other)?;
    let mut content = checksum.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
    write(&mut content)?;
    let (encoder, descriptor) = content.finish().map_err(io::Error::other)?;
    encoder.finish()?;
    entry.finish(descriptor).map_err(io::Error::other)?;
    Ok(archive.finish().map_err(io::Error::other)?.flush()?)
}
