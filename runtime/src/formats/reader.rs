//! Opens a model, whatever its format and its schema.

use std::io::Read;
use std::path::Path;

use encoding_rs::Encoding;

use super::choice::{Choice, Wanted};
use super::part21::{self, Opened};
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::schema::Schema;
use crate::store::AnyModel;

/// Reads files whose schema is one of several, or is not the one that they name.
///
/// ```
/// let reader = express_runtime::Reader::new(&[&ifc4::SCHEMA, &ifc4x3::SCHEMA]);
/// let any = reader.open("../examples/pavilion.ifc")?;
/// assert_eq!(any.instances_of("IfcWall").len(), 1);
///
/// let typed: ifc4x3::Model = any.try_into()?;
/// # Ok::<(), ifc4x3::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Reader {
    schemas: Vec<&'static Schema>,
    ignores_file_schema: bool,
    encoding: Option<&'static Encoding>,
}

impl Reader {
    /// A reader that picks among these schemas by each file's FILE_SCHEMA.
    pub fn new(schemas: &[&'static Schema]) -> Self {
        Self {
            schemas: schemas.to_vec(),
            ignores_file_schema: false,
            encoding: None,
        }
    }

    /// A reader that uses this schema whatever a file names, with a warning if that differs.
    pub fn assuming(schema: &'static Schema) -> Self {
        Self {
            schemas: vec![schema],
            ignores_file_schema: true,
            encoding: None,
        }
    }

    /// Reads the bytes above 127 in strings by this encoding, in place of guessing. The label is one
    /// of the [Encoding Standard](https://encoding.spec.whatwg.org/#names-and-labels)'s, such as
    /// `windows-1251`, `gbk` or `shift_jis`.
    ///
    /// # Errors
    /// If no encoding has that label.
    pub fn encoding(self, label: &str) -> Result<Self, Error> {
        match super::encodings::labelled(label) {
            Some(encoding) => Ok(Self {
                encoding: Some(encoding),
                ..self
            }),
            None => Err(Error::UnknownEncoding(label.to_owned())),
        }
    }

    /// Reads a file of Part 21 or, with the `xml` feature, of ifcXML, plain, zipped or gzipped, as far as it can be read; see [`AnyModel::read_findings`].
    ///
    /// # Errors
    /// If it cannot be opened, is no Part 21 file, passes a limit, or is of no schema on offer.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<AnyModel, Error> {
        let path = path.as_ref();
        part21::open_file(path)
            .and_then(|file| self.load(file))
            .map_err(|error| error.in_file(path))
    }

    /// Like [`Self::open`], from a stream.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn read(&self, stream: impl Read) -> Result<AnyModel, Error> {
        self.load(Opened::whole(part21::read_stream(stream, 0)?))
    }

    /// Like [`Self::open`], from memory.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn parse(&self, bytes: impl AsRef<[u8]>) -> Result<AnyModel, Error> {
        self.load(Opened::whole(bytes.as_ref()))
    }

    /// Like [`Self::open`], or [`Self::read`] on standard input if there is no path. `choose` picks the
    /// schema; if it finds none, the error lists this reader's.
    #[doc(hidden)]
    pub fn open_choosing(
        &self,
        path: Option<&Path>,
        choose: impl FnOnce(&Wanted<'_>) -> Option<Choice>,
    ) -> Result<AnyModel, Error> {
        let file = match path {
            Some(path) => part21::open_file(path).map_err(|error| error.in_file(path))?,
            None => Opened::whole(part21::read_stream(std::io::stdin(), 0)?),
        };
        let mut warning = None;
        let mut model = self.load_choosing(file, |wanted| {
            let choice = choose(wanted).ok_or_else(|| self.unknown_schema(wanted.names))?;
            warning = choice.warning;
            Ok(choice.schema)
        })?;
        if let Some(message) = warning {
            let line = model.header_entry("FILE_SCHEMA").and_then(|(line, _)| line);
            model.read_findings.push(Finding {
                line,
                ..Finding::warning(Kind::Header, message)
            });
        }
        Ok(model)
    }

    fn load(&self, file: Opened<'_>) -> Result<AnyModel, Error> {
        self.load_choosing(file, |wanted| self.choose(wanted.names))
    }

    fn load_choosing(
        &self,
        file: Opened<'_>,
        choose: impl FnOnce(&Wanted<'_>) -> Result<&'static Schema, Error>,
    ) -> Result<AnyModel, Error> {
        #[cfg(feature = "zip")]
        if super::archive::is_packed(&file.start) {
            let mut archive = file;
            archive.read_rest()?;
            let unpacked = super::archive::unpack(archive.start)?;
            let mut model = self.load_unzipped(Opened::whole(unpacked.text), choose)?;
            model.surroundings.archived = unpacked.archived;
            model.read_findings.splice(..0, unpacked.warning);
            return Ok(model);
        }
        self.load_unzipped(file, choose)
    }

    fn load_unzipped(
        &self,
        file: Opened<'_>,
        choose: impl FnOnce(&Wanted<'_>) -> Result<&'static Schema, Error>,
    ) -> Result<AnyModel, Error> {
        #[cfg(feature = "xml")]
        if super::xml::is_xml(&file.start) {
            let mut whole = file;
            whole.read_rest()?;
            return super::xml::read(&whole.start, self.encoding, &self.schemas, choose);
        }
        part21::read(file, self.encoding, &self.schemas, choose)
    }

    fn choose(&self, named: &[String]) -> Result<&'static Schema, Error> {
        let schemas = || self.schemas.iter().copied();
        let by_name = |name: &String| {
            let called = schemas().find(|schema| schema.is_called(name));
            called.or_else(|| schemas().find(|schema| schema.lists(name)))
        };
        let by_stem = |name: &String| {
            let readers = schemas().filter(|schema| schema.reads(name));
            readers.max_by_key(|schema| schema.length_of_stem(name))
        };
        if let Some(schema) = named
            .iter()
            .find_map(by_name)
            .or_else(|| named.iter().find_map(by_stem))
        {
            return Ok(schema);
        }
        match self.schemas[..] {
            [only] if self.ignores_file_schema || named.is_empty() => Ok(only),
            _ => Err(self.unknown_schema(named)),
        }
    }

    fn unknown_schema(&self, named: &[String]) -> Error {
        Error::UnknownSchema {
            namespace: None,
            found: named.first().cloned(),
            known: self.schemas.iter().map(|schema| schema.name()).collect(),
        }
    }
}
