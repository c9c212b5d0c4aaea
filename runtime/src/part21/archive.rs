//! Zipped models (`.ifczip`, `.stpz`).

use std::io::{self, Cursor, Read, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::Error;

/// The largest model inside an archive.
const MAX_UNZIPPED: u64 = 2 << 30;
/// Models shrink about 10 times; deflate's limit is near 1,000. Applies above [`ANY_RATIO_UP_TO`].
const MAX_RATIO: u64 = 200;
const ANY_RATIO_UP_TO: u64 = 64 << 20;

/// The archive's one model.
pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let damaged =
        |cause: &dyn std::fmt::Display| Error::NotPart21(format!("this zip archive cannot be read: {cause}"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let names = archive.file_names().map(|name| name.map(|name| name.into_owned()));
    let names: Vec<String> = names.collect::<Result<_, _>>().map_err(|error| damaged(&error))?;
    let files =
        || (0..).zip(&names).filter(|(_, name)| !name.ends_with('/') && !name.starts_with("__MACOSX/"));
    let is_model =
        |name: &str| [".ifc", ".stp", ".step", ".p21"].iter().any(|end| name.to_lowercase().ends_with(end));
    let mut models: Vec<(usize, &String)> = files().filter(|(_, name)| is_model(name)).collect();
    if models.is_empty() && files().count() == 1 {
        models.extend(files());
    }
    let [(index, _)] = models[..] else {
        let listed: Vec<String> = files().take(5).map(|(_, name)| name.escape_debug().to_string()).collect();
        let count = models.len();
        return Err(Error::NotPart21(format!(
            "this zip archive holds {count} models, not one: {}",
            listed.join(", ")
        )));
    };
    let file = archive.by_index(index).map_err(|error| damaged(&error))?;
    let size = file.size();
    if size > MAX_UNZIPPED || size > ANY_RATIO_UP_TO && size / MAX_RATIO > bytes.len() as u64 {
        return Err(Error::TooLarge(format!(
            "this zip archive would unpack to {size} bytes; the limit is 2 GiB, and {MAX_RATIO} times its own size"
        )));
    }
    let mut model = Vec::with_capacity(size as usize);
    if file.take(size + 1).read_to_end(&mut model).map_err(|error| damaged(&error))? as u64 != size {
        return Err(damaged(&"it misstates the model's size"));
    }
    Ok(model)
}

/// Writes an archive with one file, which `write` fills.
pub(super) fn pack(
    out: impl Write + Seek,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut archive = ZipWriter::new(out);
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Deflated);
    archive.start_file(name, options).map_err(io::Error::from)?;
    write(&mut archive)?;
    archive.finish().map_err(io::Error::from)?;
    Ok(())
}
