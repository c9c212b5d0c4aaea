//! Saves a model in the form that the file's name asks for.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use express_files::Durability;

use super::names::{extension, is_model_name, is_xml_name};
use crate::error::Error;
use crate::finding::Finding;
use crate::store::AnyModel;

impl AnyModel {
    /// Saves the model as [`Self::write`] does, zipped if the name ends in `.ifczip`, `.stpz` or `.zip`.
    /// With the `xml` feature, `.ifcxml` and `.xml` give ifcXML, and `.ifcxmlzip` gives that zipped.
    /// An existing file is replaced only once the new one is complete.
    ///
    /// ```
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let path = std::env::temp_dir().join("saved-pavilion.ifc");
    /// model.save(&path)?;
    /// assert_eq!(ifc4x3::Model::open(&path)?.len(), model.len());
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::write`], and if the name promises another format, such as `.gz`.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save_with_warnings(path).map(drop)
    }

    /// Like [`Self::save`]. It also gives a warning for each attribute that other tools may not read from ifcXML,
    /// and for each file of an archive that had to move.
    ///
    /// # Errors
    /// As [`Self::save`].
    pub fn save_with_warnings(&self, path: impl AsRef<Path>) -> Result<Vec<Finding>, Error> {
        let path = path.as_ref();
        self.save_at(path).map_err(|error| error.in_file(path))
    }

    fn save_at(&self, path: &Path) -> Result<Vec<Finding>, Error> {
        let member = self.member_name(path)?;
        let warnings = RefCell::default();
        let fill = |out: &mut dyn Write| {
            if is_xml_name(member.as_deref().unwrap_or(path)) {
                *warnings.borrow_mut() = self.write_xml(out)?;
                return Ok(());
            }
            self.write(out)
        };
        express_files::write_with(path, Durability::Synced, |file| match &member {
            None => fill(file),
            Some(member) => {
                let (archive, moved_files) = self.zipped(member, &fill)?;
                warnings.borrow_mut().extend(moved_files);
                Ok(file.write_all(&archive)?)
            }
        })?;
        Ok(warnings.into_inner())
    }

    /// What the model is called inside the archive, if the path asks for one.
    fn member_name(&self, path: &Path) -> io::Result<Option<PathBuf>> {
        let extension = extension(path);
        let stem = path.with_extension("");
        Ok(Some(match &*extension {
            "zip" if is_model_name(&stem.to_string_lossy()) || is_xml_name(&stem) => stem,
            "zip" if self.schema.name().starts_with("IFC") => path.with_extension("ifc"),
            "ifczip" => path.with_extension("ifc"),
            "ifcxmlzip" => path.with_extension("ifcxml"),
            "stpz" | "zip" => path.with_extension("stp"),
            "gz" | "bz2" | "xz" | "zst" | "7z" | "ifcjson" | "json" => {
                let refusal = format!(
                    ".{extension} is not written: only Part 21 text and ifcXML are, plain or zipped (.ifczip)"
                );
                return Err(io::Error::new(io::ErrorKind::Unsupported, refusal));
            }
            _ => return Ok(None),
        }))
    }

    #[cfg(feature = "zip")]
    fn zipped(
        &self,
        member: &Path,
        fill: &dyn Fn(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(Vec<u8>, Vec<Finding>), Error> {
        let name = member.file_name().unwrap_or_default().to_string_lossy();
        super::archive::pack(self, &name, fill)
    }

    #[cfg(not(feature = "zip"))]
    fn zipped(
        &self,
        _: &Path,
        _: &dyn Fn(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(Vec<u8>, Vec<Finding>), Error> {
        Err(io::Error::other("saving a zipped model needs the `zip` feature").into())
    }

    #[cfg(not(feature = "xml"))]
    fn write_xml(&self, _: &mut dyn Write) -> Result<Vec<Finding>, Error> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "saving a model as XML needs the `xml` feature",
        )
        .into())
    }
}
