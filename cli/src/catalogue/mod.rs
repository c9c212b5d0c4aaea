//! Finds the schema for a model: a built-in release, a given file, or one in `$EXPRESS_SCHEMA_DIR`.

mod editions;
mod folder;
mod standards;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::{Context, Result, bail, ensure};
use express_interpreter::{Interpreter, Source};
use express_runtime::choice::{Choice, Wanted};
use express_runtime::{Field, Schema};

use folder::{Folder, MAX_DEPTH, SchemaFile, best_editions, imported_by};
pub use standards::advice;

pub static BUILT_IN: [&Schema; 3] = [&ifc2x3::SCHEMA, &ifc4::SCHEMA, &ifc4x3::SCHEMA];

/// For our own checks: `passes`, `natives` or both, which a loaded schema then runs without.
const WITHOUT: &str = "EXPRESS_WITHOUT";

pub struct Catalogue {
    root: Option<PathBuf>,
    folder: OnceLock<Folder>,
    loaded: Mutex<Vec<Loaded>>,
}

struct Loaded {
    path: PathBuf,
    /// The schema of the file that was asked for, if any.
    main: Option<String>,
    schema: &'static Schema,
}

/// What `--schema` means.
pub enum Given {
    /// The same for every model.
    Ready(&'static Schema),
    /// A file of several schemas, among which a model's FILE_SCHEMA picks.
    File(SchemaFile, Source),
    /// A name in the folder, which may have several editions.
    Name(String),
}

impl Catalogue {
    pub fn new() -> Self {
        let root = std::env::var_os("EXPRESS_SCHEMA_DIR").filter(|value| !value.is_empty());
        Self {
            root: root.map(PathBuf::from),
            folder: OnceLock::new(),
            loaded: Mutex::default(),
        }
    }

    pub fn has_folder(&self) -> bool {
        self.root.is_some()
    }

    /// The schemas that are built in or have been loaded.
    pub fn schemas(&self) -> Vec<&'static Schema> {
        let loaded = self.loaded();
        BUILT_IN
            .into_iter()
            .chain(loaded.iter().map(|known| known.schema))
            .collect()
    }

    /// The file that a schema was loaded from; `None` for a built-in one.
    pub fn file_of(&self, schema: &Schema) -> Option<String> {
        let loaded = self.loaded();
        let known = loaded
            .iter()
            .find(|known| std::ptr::eq(known.schema, schema))?;
        Some(known.path.display().to_string())
    }

    /// What to add to an error, if the folder was of no help.
    pub fn note_on_folder(&self) -> Option<String> {
        let root = self.root.as_ref()?;
        let fault = if root.is_dir() {
            format!("which has no such .exp file within {MAX_DEPTH} levels of folders")
        } else {
            "which is no folder".to_owned()
        };
        Some(format!(
            "$EXPRESS_SCHEMA_DIR is {}, {fault}.",
            root.display()
        ))
    }

    pub fn given(&self, argument: &Path) -> Result<Given> {
        let name = argument.to_string_lossy();
        let is_path = argument.components().count() > 1
            || name.to_ascii_lowercase().ends_with(".exp")
            || name == "-";
        if !is_path {
            if let Some(&schema) = BUILT_IN.iter().find(|schema| schema.lists(&name)) {
                return Ok(Given::Ready(schema));
            }
            if !self.folder().called(&name).is_empty() {
                return Ok(Given::Name(name.into_owned()));
            }
            let known = BUILT_IN.map(Schema::name).join(", ");
            ensure!(
                argument.is_file(),
                "there is no schema {name}: the known schemas are {known}, and those in $EXPRESS_SCHEMA_DIR"
            );
        }

        let source = Source::from_argument(argument)?;
        let file = SchemaFile::of_text(argument.to_owned(), source.text().as_bytes());
        if file.has_one_schema() {
            return Ok(Given::Ready(self.load(&file, Some(&source), &[])?));
        }
        Ok(Given::File(file, source))
    }

    /// The schema of a name or a file, where no model helps to pick among several.
    pub fn named(&self, argument: &Path) -> Result<&'static Schema> {
        match self.given(argument)? {
            Given::Ready(schema) => Ok(schema),
            Given::File(file, source) => self.load(&file, Some(&source), &[]),
            Given::Name(name) => {
                let files = best_editions(self.folder().called(&name), &name, Default::default);
                self.load_first(&files, &name)
            }
        }
    }

    /// The schema for a file, when `--schema` is given.
    pub fn resolve(&self, given: &Given, wanted: &Wanted<'_>) -> Result<&'static Schema> {
        match given {
            Given::Ready(schema) => Ok(schema),
            Given::File(file, source) => self.load(file, Some(source), wanted.names),
            Given::Name(name) => {
                let identifiers = wanted.names.join(" ");
                let files = best_editions(self.folder().called(name), &identifiers, || {
                    wanted.keywords()
                });
                self.load_first(&files, name)
            }
        }
    }

    /// The schema for a file, by the first of its names that any fits. The very name is better than a variant.
    pub fn choose(&self, wanted: &Wanted<'_>) -> Result<Option<Choice>> {
        let exactly = |schema| {
            Ok(Some(Choice {
                schema,
                warning: None,
            }))
        };
        for entry in wanted.names {
            if let Some(&schema) = BUILT_IN.iter().find(|schema| schema.is_called(entry)) {
                return exactly(schema);
            }
            let files = best_editions(self.folder().called(entry), entry, || wanted.keywords());
            if !files.is_empty() {
                return exactly(self.load_first(&files, entry)?);
            }
            if let Some(&schema) = BUILT_IN.iter().find(|schema| schema.lists(entry)) {
                return exactly(schema);
            }
        }
        for entry in wanted.names {
            // A suffix makes another release of IFC, but only a class of conformance in STEP.
            let files = if standards::is_ifc(entry) {
                Vec::new()
            } else {
                self.folder().with_stem_of(entry)
            };
            if !files.is_empty() {
                let files = best_editions(files, entry, || wanted.keywords());
                return exactly(self.load_first(&files, entry)?);
            }
            if let Some(schema) = standards::nearest_ifc(entry, wanted) {
                return Ok(Some(Choice {
                    schema,
                    warning: Some(difference(entry, schema)),
                }));
            }
        }
        Ok(None)
    }

    fn loaded(&self) -> MutexGuard<'_, Vec<Loaded>> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn folder(&self) -> &Folder {
        self.folder.get_or_init(|| match &self.root {
            Some(root) => Folder::survey(root, MAX_DEPTH),
            None => Folder::default(),
        })
    }

    /// The first of these equally good files that has no errors; else the errors of the first.
    fn load_first(&self, files: &[&SchemaFile], entry: &str) -> Result<&'static Schema> {
        let mut first_error = None;
        for file in files {
            match self.load(file, None, &[entry.to_owned()]) {
                Ok(schema) => return Ok(schema),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        match first_error {
            Some(error) => Err(error),
            None => bail!("there is no schema file"),
        }
    }

    /// A file's schema for a model with these FILE_SCHEMA entries. `source` is its text, if that is at hand.
    fn load(
        &self,
        file: &SchemaFile,
        source: Option<&Source>,
        entries: &[String],
    ) -> Result<&'static Schema> {
        let main = file.schema_for(entries).map(str::to_owned);
        let is_known = |known: &&Loaded| known.path == file.path && known.main == main;
        // The lock is held throughout, so that threads do not load one schema twice.
        let mut known = self.loaded();
        if let Some(known) = known.iter().find(is_known) {
            return Ok(known.schema);
        }

        let mut sources = vec![match source {
            Some(source) => source.clone(),
            None => Source::from_argument(&file.path)?,
        }];
        sources.extend(self.imported_sources(file)?);
        let loaded = interpreter(main.as_deref()).load(&sources);
        let schema = loaded
            .with_context(|| format!("cannot use {}", file.path.display()))?
            .schema;
        known.push(Loaded {
            path: file.path.clone(),
            main,
            schema,
        });
        Ok(schema)
    }

    /// The files that one needs, from beside it or from the folder.
    fn imported_sources(&self, file: &SchemaFile) -> Result<Vec<Source>> {
        if file.stands_alone() {
            return Ok(Vec::new());
        }
        let parent = file
            .path
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty());
        let beside = Folder::survey(parent.unwrap_or(Path::new(".")), 0);
        let mut sources = Vec::new();
        for imported in imported_by(file, [&beside, self.folder()]) {
            sources.push(Source::from_argument(&imported.path)?);
        }
        Ok(sources)
    }
}

fn interpreter(main_schema: Option<&str>) -> Interpreter {
    let mut interpreter = Interpreter::new();
    if let Some(name) = main_schema {
        interpreter = interpreter.main_schema(name);
    }
    let without = std::env::var(WITHOUT).unwrap_or_default();
    if without.contains("passes") {
        interpreter = interpreter.without_passes();
    }
    if without.contains("natives") {
        interpreter = interpreter.without_natives();
    }
    interpreter
}

fn difference(entry: &str, nearest: &Schema) -> String {
    format!(
        "FILE_SCHEMA names {}; the file was read as {}, the nearest built-in release, so findings may come from \
         the difference. To use the right schema, {}",
        Field::Text(entry),
        nearest.name(),
        standards::HOW_TO_GIVE_A_SCHEMA
    )
}
