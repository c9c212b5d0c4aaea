//! Reads the models that a command is given, each with its schema.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use express_runtime::choice::{Choice, Wanted};
use express_runtime::{AnyModel, Error, Field, Instance, Reader, Severity};

use crate::catalogue::{self, BUILT_IN, Catalogue, Given};
use crate::{Outcome, terminal};

/// A command other than `validate` shows this many faults of a model's text.
const MAX_SHOWN: usize = 10;

#[derive(clap::Args)]
pub struct ReadOptions {
    /// Read with this schema whatever FILE_SCHEMA says: IFC2X3, IFC4, IFC4X3_ADD2, or a schema file
    /// [default: by FILE_SCHEMA, built in or from the folder $EXPRESS_SCHEMA_DIR]
    #[arg(long, value_name = "NAME|SCHEMA.exp")]
    schema: Option<PathBuf>,
    /// How to read raw bytes in strings: windows-1251, shift_jis, gbk, ... [default: UTF-8 or Windows-1252]
    #[arg(long, value_name = "LABEL", value_parser = encoding_labelled)]
    encoding: Option<String>,
}

fn encoding_labelled(label: &str) -> Result<String, Error> {
    Reader::new(&[]).encoding(label)?;
    Ok(label.to_owned())
}

/// Opens any number of models, and loads each schema once.
pub struct Opener {
    pub catalogue: Catalogue,
    given: Option<Given>,
    reader: Reader,
}

/// Why a model could not be read.
pub struct Unread {
    pub error: Error,
    /// For a person: with the file's name, and with advice or the errors of its schema.
    pub explained: anyhow::Error,
}

impl Opener {
    pub fn new(options: &ReadOptions) -> Result<Self> {
        let catalogue = Catalogue::new();
        let given = options
            .schema
            .as_deref()
            .map(|schema| catalogue.given(schema))
            .transpose()?;
        let mut reader = Reader::new(&BUILT_IN);
        if let Some(label) = &options.encoding {
            reader = reader.encoding(label)?;
        }
        Ok(Self {
            catalogue,
            given,
            reader,
        })
    }

    pub fn open(&self, path: &Path) -> Result<AnyModel, Box<Unread>> {
        let mut fault_of_schema = None;
        let file = Some(path).filter(|path| !terminal::is_dash(path));
        let model = self.reader.open_choosing(file, |wanted| {
            self.choose(wanted).unwrap_or_else(|error| {
                fault_of_schema = Some(error);
                None
            })
        });
        model.map_err(|error| {
            let cause = fault_of_schema.unwrap_or_else(|| self.cause(&error));
            let explained = cause.context(format!("cannot read {}", path.display()));
            Box::new(Unread { error, explained })
        })
    }

    /// Whether every schema that a model may get is loaded already.
    pub fn knows_all_schemas(&self) -> bool {
        match self.given {
            Some(Given::Ready(_)) => true,
            Some(_) => false,
            None => !self.catalogue.has_folder(),
        }
    }

    fn choose(&self, wanted: &Wanted<'_>) -> Result<Option<Choice>> {
        let Some(given) = &self.given else {
            return self.catalogue.choose(wanted);
        };
        let schema = self.catalogue.resolve(given, wanted)?;
        Ok(Some(Choice {
            schema,
            warning: None,
        }))
    }

    fn cause(&self, error: &Error) -> anyhow::Error {
        match error {
            Error::Io { source, .. } => anyhow!("{source}"),
            Error::UnknownSchema { found, .. } => {
                let mut lines = vec![error.to_string(), catalogue::advice(found.as_deref())];
                lines.extend(self.catalogue.note_on_folder());
                anyhow!(lines.join("\n"))
            }
            _ => anyhow!("{error}"),
        }
    }
}

/// One model, as the first argument of a command.
#[derive(clap::Args)]
pub struct Input {
    /// The model: .ifc, .ifcxml, .ifczip, .stp or any other Part 21 file
    #[arg(value_name = "MODEL")]
    pub path: PathBuf,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Input {
    /// Opens the model for the rest of the process, and tells of faults in its text.
    pub fn open(&self) -> Result<ManuallyDrop<AnyModel>> {
        let opener = Opener::new(&self.reading)?;
        let model = opener.open(&self.path).map_err(|unread| unread.explained)?;
        let findings = model.read_findings();
        findings.iter().take(MAX_SHOWN).for_each(terminal::say);
        if findings.len() > MAX_SHOWN {
            let more = findings.len() - MAX_SHOWN;
            terminal::say(format_args!(
                "... and {more} more; `expressc validate` lists them"
            ));
        }
        Ok(ManuallyDrop::new(model))
    }
}

/// The outcome of a command that has done its work on this model.
pub fn outcome(model: &AnyModel) -> Outcome {
    Outcome::of(
        model
            .read_findings()
            .iter()
            .any(|finding| finding.severity == Severity::Error),
    )
}

/// The instance that `42`, `#42` or a key such as a GlobalId stands for.
pub fn instance<'m>(model: &'m AnyModel, id: &str) -> Result<Instance<'m>> {
    /// A GlobalId may be all digits, and has more than any number.
    const MAX_DIGITS: usize = 20;

    let digits = id
        .strip_prefix('#')
        .or((id.len() <= MAX_DIGITS).then_some(id));
    if let Some(number) = digits.and_then(|digits| digits.parse::<u64>().ok()) {
        let missing = || format!("the model has no instance #{number}");
        return model.instance(number).with_context(missing);
    }

    let found = model.known_as(id);
    let id = Field::Text(id);
    match found[..] {
        [] => bail!(
            "{id} is no instance's number, and no instance has it as a GlobalId or another UNIQUE key"
        ),
        [instance] => Ok(instance),
        _ => {
            let numbers = found
                .iter()
                .take(MAX_SHOWN)
                .map(|it| format!("#{}", it.number()));
            let numbers = numbers.collect::<Vec<_>>().join(", ");
            bail!(
                "{} instances have the key {id}; give a number: {numbers}",
                found.len()
            )
        }
    }
}
