//! Reads XML token by token into a model.
//!
//! `prolog` finds the schema. `elements` then turns each element into an instance or a value, and `linking` ties
//! them together.

mod agreement;
mod elements;
mod instructions;
mod linking;
mod lists;
mod markup;
mod names;
mod prolog;
mod scalars;
mod values;

use std::collections::HashMap;

use elements::OpenElement;
use encoding_rs::Encoding;
use prolog::Prolog;
use rustc_hash::FxHashMap;

use super::header;
use super::notes::{Notes, cut};
use super::scan::{self, Name, Scanner, Texts, Token};
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::formats::choice::Wanted;
use crate::schema::Schema;
use crate::store::builder::{Builder, too_large};
use crate::store::cell::Cell;
use crate::store::pool::Pool;
use crate::store::{AnyModel, Record, Surroundings};

/// The deepest nesting of elements. Real files stay below 100.
const MAX_DEPTH: usize = 10_000;

struct Reading<'t> {
    schema: &'static Schema,
    has_only_holders: bool,
    /// The root's, and for each other one whether its names are the model's too.
    namespace: &'t str,
    other_namespaces: FxHashMap<&'t str, bool>,
    names: names::KnownNames,
    notes: Notes<'t>,

    open_elements: Vec<OpenElement<'t>>,
    /// The schema's attributes in the start tag at hand, and the text since the last tag.
    attributes: Vec<(&'t str, &'t str)>,
    content: String,
    /// The members of the values that are open, and the `pos` of those that have one.
    members: Vec<Cell>,
    positions: Vec<lists::StatedPosition>,

    header: [String; 8],
    /// Each record's layout is its number among the kinds of `names`.
    records: Vec<Record>,
    pool: Pool,
    highest_number: u64,

    // What is settled once the whole file is read.
    named: Vec<linking::Named<'t>>,
    named_positions: HashMap<&'t str, usize>,
    inverses: Vec<linking::Inverse>,
    additions: Vec<linking::Addition>,
    /// The lists of lists that have no shape yet.
    unshaped_lists: Vec<(u32, usize)>,
    /// The ids of the elements that were not read.
    skipped: Vec<&'t str>,
    instructions: instructions::Instructions<'t>,
}

/// Reads a file. `choose` picks its schema; `known` are those whose namespaces are recognised.
pub(in crate::formats) fn read(
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    known: &[&Schema],
    choose: impl FnOnce(&Wanted<'_>) -> Result<&'static Schema, Error>,
) -> Result<AnyModel, Error> {
    if u32::try_from(bytes.len()).is_err() {
        return Err(too_large());
    }
    let (text, oddity) = scan::decode(bytes, encoding)?;
    let texts = Texts::default();
    let prolog = Prolog::of(&text, &texts, known)?;
    let named = Vec::from_iter(prolog.schema_name(known));
    let wanted = Wanted {
        names: &named,
        data: text.trim_start().as_bytes(),
    };
    let schema = choose(&wanted).map_err(|error| match error {
        Error::UnknownSchema { found, known, .. } => Error::UnknownSchema {
            found,
            known,
            namespace: Some(cut(prolog.namespace).to_owned()),
        },
        other => other,
    })?;

    let mut reading = Reading::new(schema, &text, &prolog);
    if let Some(oddity) = oddity {
        reading.warning(oddity);
    }
    if let Some(message) = prolog.warning(schema) {
        let warning = Finding::warning(Kind::Header, message);
        reading.notes.add(1, warning);
    }
    reading.read_tokens(Scanner::new(&text, &texts))?;
    let known = [&[schema], known].concat();
    let name = prolog.schema_name(&known);
    reading.finish(&name.unwrap_or(schema.name().to_ascii_uppercase()), &known)
}

impl<'t> Reading<'t> {
    fn new(schema: &'static Schema, text: &'t str, prolog: &Prolog<'t>) -> Self {
        Self {
            schema,
            has_only_holders: prolog.has_only_holders,
            namespace: prolog.namespace,
            other_namespaces: FxHashMap::default(),
            names: names::KnownNames::new(schema),
            notes: Notes::about(text),
            open_elements: Vec::new(),
            attributes: Vec::new(),
            content: String::new(),
            members: Vec::new(),
            positions: Vec::new(),
            header: Default::default(),
            records: Vec::new(),
            pool: Pool::default(),
            highest_number: 0,
            named: Vec::new(),
            named_positions: HashMap::new(),
            inverses: Vec::new(),
            additions: Vec::new(),
            unshaped_lists: Vec::new(),
            skipped: Vec::new(),
            instructions: instructions::Instructions::default(),
        }
    }

    /// The line of the token at hand.
    #[inline]
    fn line(&mut self) -> usize {
        self.notes.line()
    }

    #[cold]
    fn error(&mut self, message: impl Into<String>) {
        self.notes.error_here(message);
    }

    #[cold]
    fn warning(&mut self, message: impl Into<String>) {
        let line = self.line();
        self.notes.warning(line, message);
    }

    fn read_tokens(&mut self, mut scanner: Scanner<'t>) -> Result<(), Error> {
        scanner.check_characters(&mut self.notes);
        while let Some(token) = scanner.next(self.takes_text(), &mut self.notes) {
            match token {
                Token::Start { name, is_empty } => {
                    let element = self.open(name, &mut scanner)?;
                    if is_empty {
                        self.end(element);
                    } else {
                        self.open_elements.push(element);
                    }
                }
                Token::End => self.close(),
                Token::Text(text) => self.add_text(&text),
                Token::Instruction { target, content } => self.instruction(target, content),
            }
        }
        self.close_all();
        Ok(())
    }

    /// A text that is cut short would be another value, so it is left out.
    fn close_all(&mut self) {
        if matches!(self.open_elements.last(), Some(OpenElement::Value(_)))
            && !self.content.trim_ascii().is_empty()
        {
            self.open_elements.pop();
        }
        self.content.clear();
        while !self.open_elements.is_empty() {
            self.close();
        }
    }

    #[inline]
    fn open(
        &mut self,
        name: Name<'t>,
        scanner: &mut Scanner<'t>,
    ) -> Result<OpenElement<'t>, Error> {
        if self.open_elements.len() >= MAX_DEPTH {
            let line = self.line();
            return Err(Error::TooLarge(format!(
                "line {line}: the elements are nested more than {MAX_DEPTH} deep, which is the limit"
            )));
        }
        if !self.content.trim_ascii().is_empty() {
            self.stray_text();
        }
        self.content.clear();
        let markup = self.markup(scanner);
        if name.namespace != self.namespace {
            if matches!(self.open_elements[..], [OpenElement::Container]) && !self.has_only_holders
            {
                self.take_xmlns_as_value(name, &scanner.attributes, &markup);
            }
            if !self.is_own(name.namespace) {
                return Ok(self.report_foreign(name, &markup));
            }
        }
        Ok(self.start(name.local, &markup))
    }

    #[inline]
    fn close(&mut self) {
        if let Some(element) = self.open_elements.pop() {
            self.end(element);
        }
    }

    #[inline]
    fn takes_text(&self) -> bool {
        matches!(
            self.open_elements.last(),
            Some(OpenElement::Value(_) | OpenElement::HeaderField(_))
        )
    }

    #[inline]
    fn add_text(&mut self, text: &str) {
        if self.takes_text() {
            self.content.push_str(text);
        } else if !matches!(
            self.open_elements.last(),
            Some(OpenElement::Unknown | OpenElement::Skipped)
        ) && !text.trim_ascii().is_empty()
        {
            self.stray_text();
        }
    }

    fn stray_text(&mut self) {
        self.error("there is text where only elements belong, and it was not read");
    }

    fn finish(mut self, schema_name: &str, known: &[&Schema]) -> Result<AnyModel, Error> {
        if !self.pool.fits() {
            return Err(too_large());
        }
        for (index, position) in std::mem::take(&mut self.unshaped_lists) {
            self.shape_list(index, position);
        }
        let skipped = self.link().into_iter().collect();

        let shapes: Vec<_> = self
            .names
            .kinds
            .iter()
            .map(|kind| &kind.layout.shape)
            .collect();
        let builder = Builder::adopting(
            self.schema,
            self.pool,
            self.records,
            &shapes,
            self.highest_number,
        );
        let mut model = builder.finish(Surroundings {
            skipped,
            ..Surroundings::default()
        })?;
        model.set_header(&header::from_texts(self.header, schema_name));
        let named = known
            .iter()
            .copied()
            .find(|schema| schema.is_called(schema_name));
        self.instructions.apply(&mut model, named, &mut self.notes);
        model.read_findings = self.notes.into_findings();
        Ok(model)
    }
}
