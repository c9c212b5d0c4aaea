//! Reads XML event by event into a model.
//!
//! `decoding` gives the text and `prolog` the schema. `elements` then turns each element into an instance or a
//! value, and `linking` ties them together. No DTD is read, and no entity but XML's own five is expanded.

mod decoding;
mod elements;
mod exact;
mod linking;
mod lists;
mod markup;
mod names;
mod notes;
mod prolog;
mod scalars;
mod values;

use std::collections::HashMap;

use encoding_rs::Encoding;
use quick_xml::errors::IllFormedError;
use quick_xml::events::{BytesRef, Event};

pub(in crate::formats) use decoding::is_xml;
use elements::Frame;
use notes::{Notes, cut};
use prolog::Prolog;

use super::header;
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
    text: &'t str,
    has_only_holders: bool,
    names: names::Names,
    notes: Notes,
    /// Where the start tag at hand starts, or any other event ends; and an earlier place, with its line.
    offset: usize,
    counted: (usize, usize),
    /// The byte by which lines are counted. Some files end theirs with a carriage return alone.
    line_end: u8,

    frames: Vec<Frame<'t>>,
    /// The schema's attributes in the start tag at hand, and the text since the last tag.
    attributes: Vec<(&'t str, &'t str)>,
    content: String,
    /// The members of the values that are open, and the `pos` of those that have one.
    members: Vec<Cell>,
    positions: Vec<lists::Position>,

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
    nets: Vec<(u32, usize)>,
    /// The ids of the elements that were not read.
    skipped: Vec<&'t str>,
    exact: exact::Exact<'t>,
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
    let (text, oddity) = decoding::decode(bytes, encoding)?;
    let prolog = Prolog::of(&text, known)?;
    let named = Vec::from_iter(prolog.schema_name(known));
    let schema = choose(&Wanted {
        names: &named,
        data: text.trim_start().as_bytes(),
    })?;

    let mut reading = Reading::new(schema, &text, prolog.has_only_holders);
    if let Some(oddity) = oddity {
        reading.warning(oddity);
    }
    if let Some(namespace) = prolog.other_namespace(schema) {
        let own = schema.xml.namespaces.first().unwrap_or(&"");
        let message = format!(
            "the namespace is '{}'; the file was read as {}, whose namespace is '{own}'",
            cut(namespace),
            schema.name()
        );
        reading
            .notes
            .add(1, Finding::warning(Kind::Header, message));
    }
    reading.read_events()?;
    reading.finish(
        named
            .first()
            .map_or(&schema.name().to_ascii_uppercase(), |name| name),
    )
}

impl<'t> Reading<'t> {
    fn new(schema: &'static Schema, text: &'t str, has_only_holders: bool) -> Self {
        Self {
            schema,
            text,
            has_only_holders,
            names: names::Names::new(schema),
            notes: Notes::default(),
            offset: 0,
            counted: (0, 1),
            line_end: if text.contains('\n') { b'\n' } else { b'\r' },
            frames: Vec::new(),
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
            nets: Vec::new(),
            skipped: Vec::new(),
            exact: exact::Exact::default(),
        }
    }

    /// The line of the event at hand.
    #[inline]
    fn line(&mut self) -> usize {
        let (start, line) = self.counted;
        let passed = self
            .text
            .as_bytes()
            .get(start..self.offset)
            .unwrap_or_default();
        self.counted = (
            start + passed.len(),
            line + memchr::memchr_iter(self.line_end, passed).count(),
        );
        self.counted.1
    }

    #[cold]
    fn error(&mut self, message: impl Into<String>) {
        let line = self.line();
        self.notes.error(line, message);
    }

    #[cold]
    fn warning(&mut self, message: impl Into<String>) {
        let line = self.line();
        self.notes.warning(line, message);
    }

    fn read_events(&mut self) -> Result<(), Error> {
        let mut parser = quick_xml::Reader::from_str(self.text);
        parser.config_mut().allow_dangling_amp = true;
        loop {
            // The space between elements then costs no event.
            parser.config_mut().trim_text_start = !self.takes_text();
            let event = parser.read_event();
            self.offset = parser.buffer_position() as usize;
            match event {
                Ok(Event::Start(start)) => {
                    let frame = self.open(&start)?;
                    self.frames.push(frame);
                }
                Ok(Event::Empty(start)) => {
                    let frame = self.open(&start)?;
                    self.end(frame);
                }
                Ok(Event::End(_)) => self.close(),
                Ok(Event::Text(text)) => self.add_text(&text.xml10_content()),
                Ok(Event::CData(text)) => self.add_text(&text.xml10_content()),
                Ok(Event::GeneralRef(reference)) => self.add_reference(&reference),
                Ok(Event::PI(instruction)) => {
                    self.instruction(instruction.target(), self.kept(instruction.content()))
                }
                Ok(Event::DocType(_)) => self.warning("the file has a DOCTYPE, which was not read"),
                Ok(Event::Comment(_) | Event::Decl(_)) => {}
                Ok(Event::Eof) if self.frames.is_empty() => return Ok(()),
                Ok(Event::Eof) => {
                    break self.error("the file is truncated: it ends inside an element");
                }
                Err(quick_xml::Error::IllFormed(fault)) => self.ill_formed(&fault),
                Err(fault) => {
                    break self.error(format!(
                        "the file is truncated or damaged here, and the rest was not read: {fault}"
                    ));
                }
            }
        }
        self.close_all();
        Ok(())
    }

    /// A text that is cut short would be another value, so it is left out.
    fn close_all(&mut self) {
        if matches!(self.frames.last(), Some(Frame::Value(_)))
            && !self.content.trim_ascii().is_empty()
        {
            self.frames.pop();
        }
        self.content.clear();
        while !self.frames.is_empty() {
            self.close();
        }
    }

    fn ill_formed(&mut self, fault: &IllFormedError) {
        self.error(format!(
            "the XML is not well formed: {}",
            cut(&fault.to_string())
        ));
        if matches!(fault, IllFormedError::MismatchedEndTag { .. }) {
            self.close();
        }
    }

    #[inline]
    fn open(&mut self, start: &quick_xml::events::BytesStart<'_>) -> Result<Frame<'t>, Error> {
        self.offset -= start.len();
        if self.frames.len() >= MAX_DEPTH {
            let line = self.line();
            return Err(Error::TooLarge(format!(
                "line {line}: the elements are nested more than {MAX_DEPTH} deep, which is the limit"
            )));
        }
        if !self.content.trim_ascii().is_empty() {
            self.stray_text();
        }
        self.content.clear();
        let markup = self.markup(start);
        Ok(self.start(markup::local(self.kept(start.name().0)), &markup))
    }

    #[inline]
    fn close(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.end(frame);
        }
    }

    #[inline]
    fn takes_text(&self) -> bool {
        matches!(
            self.frames.last(),
            Some(Frame::Value(_) | Frame::HeaderField(_))
        )
    }

    #[inline]
    fn add_text(&mut self, text: &str) {
        if self.takes_text() {
            self.content.push_str(text);
        } else if !matches!(self.frames.last(), Some(Frame::Unknown | Frame::Skipped)) {
            self.stray_text();
        }
    }

    fn stray_text(&mut self) {
        self.error("there is text where only elements belong, and it was not read");
    }

    fn add_reference(&mut self, reference: &BytesRef<'_>) {
        match (
            quick_xml::escape::resolve_xml_entity(reference),
            reference.resolve_char_ref(),
        ) {
            (Some(text), _) => self.add_text(text),
            (_, Ok(Some(character))) => self.add_text(character.encode_utf8(&mut [0; 4])),
            _ => {
                self.error(format!(
                    "&{}; is no reference of XML's own, and was kept as it is",
                    cut(reference)
                ));
                self.add_text(&format!("&{};", &**reference));
            }
        }
    }

    fn finish(mut self, schema_name: &str) -> Result<AnyModel, Error> {
        if !self.pool.fits() {
            return Err(too_large());
        }
        let given_whole = rustc_hash::FxHashSet::from_iter(self.exact.positions());
        for (index, position) in std::mem::take(&mut self.nets) {
            if !given_whole.contains(&(index, position)) {
                self.shape_net(index, position);
            }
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
        self.exact.apply(&mut model, &mut self.notes);
        model.read_findings = self.notes.into_findings();
        Ok(model)
    }
}
