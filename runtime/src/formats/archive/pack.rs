//! Puts a model into an archive, with the files that it came with.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::extra_fields::ExtraFieldId;
use rawzip::path::EntryPath;
use rawzip::{
    CompressionMethod, CreatorSystem, DataDescriptorOutput, Header, ZipArchive, ZipArchiveWriter,
    ZipFileBuilder,
};

use super::members::{Members, name_of};
use super::{Archive, MAX_UNZIPPED, Member, damaged, dates, most_unpacked, naming};
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::store::AnyModel;

/// An ordinary file that everyone may read.
const USUAL_MODE: u32 = 0o100_644;
/// Ending a block of deflate costs five bytes or more, so blocks of this size shrink under 200 times.
const SHORT_BLOCK: usize = 768;

type ArchiveWriter = ZipArchiveWriter<Vec<u8>>;
/// Writes the model's text.
type Fill<'f> = &'f dyn Fn(&mut dyn Write) -> Result<(), Error>;

struct Built {
    archive: Vec<u8>,
    model_size: u64,
    warnings: Vec<Finding>,
}

/// The bytes of an archive that [`super::unpack`] accepts, and a warning for each file that had to move. A model
/// that came with other files keeps its name among them, so that its links hold. Any other is called `name`.
pub(crate) fn pack(
    model: &AnyModel,
    name: &str,
    fill: Fill<'_>,
) -> Result<(Vec<u8>, Vec<Finding>), Error> {
    let mut built = build(model, name, fill)?;
    if built.model_size > MAX_UNZIPPED {
        let advice =
            "a model of more than 2 GiB could not be read back from an archive; save it unzipped";
        return Err(Error::TooLarge(advice.to_owned()));
    }
    if built.model_size > most_unpacked(built.archive.len()) {
        // It shrank so well that reading would take it for a zip bomb.
        built = build(model, name, &|out| fill(&mut ShortBlocks(out)))?;
    }
    Ok((built.archive, built.warnings))
}

fn build(model: &AnyModel, name: &str, fill: Fill<'_>) -> Result<Built, Error> {
    let archived = model.surroundings.archived.as_ref();
    let whole = archived.and_then(|archived| archived.whole.as_deref());
    let name = naming::for_model(name, whole.is_some());
    let mut dates = vec![match archived {
        Some(archived) => archived.date,
        None => dates::of_time_stamp(&model.header().time_stamp),
    }];
    let mut writer = ZipArchiveWriter::new(Vec::new());
    let mut warnings = Vec::new();

    let model_size = match whole {
        None => add_model(writer.new_file(&*name).unix_permissions(USUAL_MODE), fill)?,
        Some(bytes) => {
            let original = ZipArchive::from_slice(&bytes[..]).map_err(damaged)?;
            let members = Members::of(&original)?;
            // Members that share their bytes would be copied many times over.
            let sizes = members.others.iter().map(Member::compressed_size_hint);
            if sizes.fold(0, u64::saturating_add) > bytes.len() as u64 {
                return Err(damaged("its files overlap"));
            }
            let old_name = name_of(&members.model);
            let (file, name) = if naming::can_keep(&old_name, &name) {
                (file_like(&mut writer, &members.model, None)?, &old_name)
            } else {
                (writer.new_file(&*name).unix_permissions(USUAL_MODE), &name)
            };
            let model_size = add_model(file, fill)?;

            let other_names = Vec::from_iter(members.others.iter().map(name_of));
            let new_names = naming::moved_rivals(name, &other_names);
            for (member, new_name) in members.others.iter().zip(&new_names) {
                carry_over(&mut writer, &original, member, new_name.as_deref())?;
                dates.push(dates::of_member(member));
                warnings.extend(
                    new_name
                        .as_deref()
                        .map(|new_name| has_moved(member, new_name)),
                );
            }
            writer.set_comment(original.comment().as_bytes());
            model_size
        }
    };

    let mut archive = writer.finish().map_err(io::Error::other)?;
    dates::put(&mut archive, &dates)?;
    Ok(Built {
        archive,
        model_size,
        warnings,
    })
}

fn has_moved(member: &Member<'_>, new_name: &str) -> Finding {
    let message = format!(
        "the archive's {} would be taken for the model, so it is now {}",
        name_of(member).escape_debug(),
        new_name.escape_debug()
    );
    Finding::warning(Kind::Syntax, message)
}

fn add_model(file: ZipFileBuilder<'_, '_, Vec<u8>>, fill: Fill<'_>) -> Result<u64, Error> {
    let file = file.compression_method(CompressionMethod::DEFLATE);
    let (mut entry, checksum) = file.start().map_err(io::Error::other)?;
    let mut content = checksum.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
    fill(&mut content)?;
    let (encoder, descriptor) = content.finish().map_err(io::Error::other)?;
    encoder.finish()?;
    let size = descriptor.uncompressed_size();
    entry.finish(descriptor).map_err(io::Error::other)?;
    Ok(size)
}

/// Copies a member without unpacking it.
fn carry_over(
    writer: &mut ArchiveWriter,
    original: &Archive<'_>,
    member: &Member<'_>,
    new_name: Option<&str>,
) -> Result<(), Error> {
    if member.flags().is_encrypted() {
        let name = name_of(member).escape_debug().to_string();
        let refusal = format!("the archive's {name} has a password, and cannot be carried over");
        return Err(io::Error::other(refusal).into());
    }
    if member.is_dir() {
        let mut folder = writer.new_dir(path_of(member));
        if let Some(mode) = mode_of(member) {
            folder = folder.unix_permissions(mode);
        }
        folder.create().map_err(io::Error::other)?;
        return Ok(());
    }

    // `rawzip` states a member's size after its data. Readers of streams, such as Java's, then find
    // the end only of deflated data.
    let is_stored = member.compression_method() == CompressionMethod::STORE;
    let method = if is_stored {
        CompressionMethod::DEFLATE
    } else {
        member.compression_method()
    };
    let file = file_like(writer, member, new_name)?.compression_method(method);
    let (mut entry, _) = file.start().map_err(io::Error::other)?;
    let data = original
        .get_entry(member.wayfinder())
        .map_err(damaged)?
        .data();
    if is_stored {
        let mut encoder = DeflateEncoder::new(&mut entry, Compression::none());
        encoder.write_all(data)?;
        encoder.finish()?;
    } else {
        entry.write_all(data)?;
    }
    let descriptor = DataDescriptorOutput::new(member.crc32(), member.uncompressed_size_hint());
    entry.finish(descriptor).map_err(io::Error::other)?;
    Ok(())
}

/// A new file with a member's name, permissions, comment and exact times.
fn file_like<'w, 'a>(
    writer: &'w mut ArchiveWriter,
    member: &Member<'a>,
    new_name: Option<&'a str>,
) -> io::Result<ZipFileBuilder<'w, 'a, Vec<u8>>> {
    let mut file = writer
        .new_file(new_name.map_or_else(|| path_of(member), EntryPath::from))
        .comment(member.comment().as_bytes());
    if let Some(mode) = mode_of(member) {
        file = file.unix_permissions(mode);
    }
    for (id, data) in member.extra_fields() {
        let headers = match id {
            ExtraFieldId::INFO_ZIP_UNICODE_PATH if new_name.is_none() => {
                Header::LOCAL | Header::CENTRAL
            }
            ExtraFieldId::EXTENDED_TIMESTAMP | ExtraFieldId::NTFS => Header::CENTRAL,
            _ => continue,
        };
        file = file
            .extra_field(id, data, headers)
            .map_err(io::Error::other)?;
    }
    Ok(file)
}

/// A member with a mode counts as made on Unix. `unzip` reads the name of any other in a code page
/// of DOS, even if it is marked as UTF-8.
fn mode_of(member: &Member<'_>) -> Option<u32> {
    if member.version_made_by().creator_system() == CreatorSystem::UNIX {
        return Some(member.external_attributes() >> 16);
    }
    let usual = if member.is_dir() {
        0o040_755
    } else {
        USUAL_MODE
    };
    member.flags().is_utf8().then_some(usual)
}

/// A name's bytes may be in any code page.
fn path_of<'a>(member: &Member<'a>) -> EntryPath<'a> {
    let bytes = member.file_path().as_bytes();
    match std::str::from_utf8(bytes) {
        Ok(name) if member.flags().is_utf8() => name.into(),
        _ => EntryPath::verbatim(bytes),
    }
}

/// Makes a compressor end its block after every few bytes.
struct ShortBlocks<'o>(&'o mut dyn Write);

impl Write for ShortBlocks<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let block = &bytes[..bytes.len().min(SHORT_BLOCK)];
        self.0.write_all(block)?;
        self.0.flush()?;
        Ok(block.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
