//! Zipped models (`.ifczip`, `.stpz`).

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::path::EntryPath;
use rawzip::time::UtcDateTime;
use rawzip::{
    CompressionMethod, DataDescriptorOutput, ZipArchive, ZipArchiveWriter, ZipFileHeaderRecord,
    ZipSliceArchive,
};

use crate::Error;

/// The largest model inside an archive.
const MAX_UNZIPPED: u64 = 2 << 30;
/// Models shrink about 10 times; deflate's limit is near 1,000. Applies above [`ANY_RATIO_UP_TO`].
const MAX_RATIO: u64 = 200;
const ANY_RATIO_UP_TO: u64 = 64 << 20;
/// 1980-01-01. A fixed date lets the same model give the same bytes.
const FIRST_ZIP_DATE: i64 = 315_532_800;

fn damaged(cause: impl Display) -> Error {
    Error::NotPart21(format!("this zip archive cannot be read: {cause}"))
}

type Archive<'b> = ZipSliceArchive<&'b [u8]>;

fn name_of(file: &ZipFileHeaderRecord<'_>) -> String {
    String::from_utf8_lossy(file.file_path().as_bytes()).into_owned()
}

/// The archive's one model, and whether it holds other files too.
pub(super) fn unpack(bytes: &[u8]) -> Result<(Vec<u8>, bool), Error> {
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let (model, others) = files(&archive)?;
    check_size(model.uncompressed_size_hint(), bytes)?;
    let mut text = Vec::with_capacity(model.uncompressed_size_hint() as usize);
    copy(&archive, &model, &mut text)?;
    Ok((text, !others.is_empty()))
}

fn check_size(size: u64, archive: &[u8]) -> Result<(), Error> {
    if size > MAX_UNZIPPED || size > ANY_RATIO_UP_TO && size / MAX_RATIO > archive.len() as u64 {
        return Err(Error::TooLarge(format!(
            "this zip archive would unpack to {size} bytes; the limit is 2 GiB, and {MAX_RATIO} times its own size"
        )));
    }
    Ok(())
}

fn copy(archive: &Archive<'_>, file: &ZipFileHeaderRecord<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let failed = |cause: &dyn Display| damaged(format_args!("{}: {cause}", name_of(file).escape_debug()));
    if file.flags().is_encrypted() {
        return Err(failed(&"it is protected by a password"));
    }
    let entry = archive.get_entry(file.wayfinder()).map_err(damaged)?;
    let unpacked: Box<dyn Read> = match file.compression_method() {
        CompressionMethod::STORE => Box::new(entry.data()),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
        other => {
            return Err(failed(&format_args!("it is packed by method {other}, and only deflate is read")));
        }
    };
    let size = file.uncompressed_size_hint();
    let copied = io::copy(&mut entry.verifying_reader(unpacked).take(size + 1), out)
        .map_err(|error| failed(&error))?;
    if copied == size { Ok(()) } else { Err(failed(&"its size is misstated")) }
}

/// The one file that is named like a model, or else the only file; and the rest.
fn files<'a>(
    archive: &'a Archive<'_>,
) -> Result<(ZipFileHeaderRecord<'a>, Vec<ZipFileHeaderRecord<'a>>), Error> {
    let mut files: Vec<_> = archive.entries().collect::<Result<_, _>>().map_err(damaged)?;
    files.retain(|file| !file.is_dir() && !name_of(file).starts_with("__MACOSX/"));
    let models: Vec<usize> =
        (0..files.len()).filter(|&index| super::is_model_name(&name_of(&files[index]))).collect();
    match (&models[..], files.len()) {
        (&[index], _) => Ok((files.remove(index), files)),
        ([], 1) => Ok((files.remove(0), files)),
        _ => {
            let listed: Vec<_> =
                files.iter().take(5).map(|file| name_of(file).escape_debug().to_string()).collect();
            let (count, listed) = (models.len(), listed.join(", "));
            Err(Error::NotPart21(format!("this zip archive holds {count} models, not one: {listed}")))
        }
    }
}

/// Writes an archive whose model `write` fills. With an `original`, the model keeps its place in
/// that, so that its links to the other files there hold.
pub(super) fn pack(
    out: impl Write,
    name: &str,
    original: Option<&[u8]>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut archive = ZipArchiveWriter::new(BufWriter::new(out));
    if let Some(bytes) = original {
        let original = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let (model, others) = files(&original)?;
        // Entries that share their bytes would be copied many times over.
        if others.iter().map(|file| file.compressed_size_hint()).fold(0, u64::saturating_add)
            > bytes.len() as u64
        {
            return Err(damaged("its files overlap"));
        }
        add_model(&mut archive, path_of(&model), write)?;
        others.iter().try_for_each(|file| add_packed(&mut archive, &original, file))?;
    } else {
        add_model(&mut archive, name.into(), write)?;
    }
    Ok(archive.finish().map_err(io::Error::other)?.flush()?)
}

/// A name's bytes may be in any code page.
fn path_of<'a>(file: &ZipFileHeaderRecord<'a>) -> EntryPath<'a> {
    let bytes = file.file_path().as_bytes();
    match std::str::from_utf8(bytes) {
        Ok(name) if file.flags().is_utf8() => name.into(),
        _ => EntryPath::verbatim(bytes),
    }
}

/// Copies a file without unpacking it.
fn add_packed(
    archive: &mut ZipArchiveWriter<impl Write>,
    original: &Archive<'_>,
    file: &ZipFileHeaderRecord<'_>,
) -> Result<(), Error> {
    if file.flags().is_encrypted() {
        let name = name_of(file).escape_debug().to_string();
        return Err(io::Error::other(format!(
            "the archive's {name} has a password, and cannot be carried over"
        ))
        .into());
    }
    let copy = archive.new_file(path_of(file)).last_modified(UtcDateTime::from_unix(FIRST_ZIP_DATE));
    let (mut entry, _) =
        copy.compression_method(file.compression_method()).start().map_err(io::Error::other)?;
    entry.write_all(original.get_entry(file.wayfinder()).map_err(damaged)?.data())?;
    entry
        .finish(DataDescriptorOutput::new(file.crc32(), file.uncompressed_size_hint()))
        .map_err(io::Error::other)?;
    Ok(())
}

fn add_model(
    archive: &mut ZipArchiveWriter<impl Write>,
    name: EntryPath<'_>,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let file = archive.new_file(name).last_modified(UtcDateTime::from_unix(FIRST_ZIP_DATE));
    let (mut entry, checksum) =
        file.compression_method(CompressionMethod::DEFLATE).start().map_err(io::Error::other)?;
    let mut content = checksum.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
    write(&mut content)?;
    let (encoder, descriptor) = content.finish().map_err(io::Error::other)?;
    encoder.finish()?;
    entry.finish(descriptor).map_err(io::Error::other)?;
    Ok(())
}
