//! What a conforming XML processor sees of a document: elements, text and instructions.
//!
//! quick-xml cuts the text into pieces, and leaves most of XML's rules to its caller. Each breach of them is
//! noted here, and scanning goes on. No DTD is read, and no entity but XML's own five is expanded.

mod characters;
mod declaration;
mod decoding;
mod namespaces;
mod tags;

use std::borrow::Cow;
use std::ops::Range;

pub(super) use characters::is_allowed;
pub(super) use decoding::decode;
pub(in crate::formats) use decoding::is_xml;
pub(super) use namespaces::{XML_NAMESPACE, XMLNS_NAMESPACE};
use quick_xml::errors::SyntaxError;
use quick_xml::events::{BytesPI, BytesRef, BytesStart, Event};
pub(super) use tags::{Name, TagAttribute};

use super::notes::{Notes, cut};

/// An end tag may close so many elements whose own end tags are missing.
const MAX_UNCLOSED: usize = 64;

/// Keeps the values that do not stand in the document as they are, for as long as those that do.
#[derive(Default)]
pub(super) struct Texts(boxcar::Vec<String>);

impl Texts {
    fn keep(&self, text: String) -> &str {
        &self.0[self.0.push(text)]
    }
}

pub(super) enum Token<'t> {
    /// Its attributes are in the scanner. If it is empty, no `End` follows.
    Start {
        name: Name<'t>,
        is_empty: bool,
    },
    End,
    Text(Cow<'t, str>),
    Instruction {
        target: &'t str,
        content: &'t str,
    },
}

pub(super) struct Scanner<'t> {
    text: &'t str,
    texts: &'t Texts,
    parser: quick_xml::Reader<&'t [u8]>,
    /// Where the parser's input starts. It is started anew after markup that stops it.
    base: usize,
    namespaces: namespaces::Namespaces<'t>,
    /// The names of the open elements, as they are written.
    open: Vec<&'t str>,
    /// How many of those have ended, but not yet been given as tokens.
    ended: usize,
    has_root: bool,
    has_doctype: bool,
    /// Those of the last start tag, each name once.
    pub attributes: Vec<TagAttribute<'t>>,
}

fn parser(text: &str) -> quick_xml::Reader<&[u8]> {
    let mut parser = quick_xml::Reader::from_str(text);
    let config = parser.config_mut();
    config.check_comments = true;
    // Its own checks of these would drop text, or could not recover.
    config.allow_dangling_amp = true;
    config.allow_unmatched_ends = true;
    config.check_end_names = false;
    parser
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, texts: &'t Texts) -> Self {
        Self {
            text,
            texts,
            parser: parser(text),
            base: 0,
            namespaces: namespaces::Namespaces::new(texts),
            open: Vec::new(),
            ended: 0,
            has_root: false,
            has_doctype: false,
            attributes: Vec::new(),
        }
    }

    pub fn keep(&self, text: String) -> &'t str {
        self.texts.keep(text)
    }

    /// It takes a pass over the whole text.
    pub fn check_characters(&self, notes: &mut Notes<'_>) {
        characters::check(self.text, notes);
    }

    /// Unless it `keeps_space`, white space before a token is passed over, which saves time.
    #[inline]
    pub fn next(&mut self, keeps_space: bool, notes: &mut Notes<'_>) -> Option<Token<'t>> {
        self.parser.config_mut().trim_text_start = !keeps_space;
        loop {
            if self.ended > 0 {
                self.ended -= 1;
                self.open.pop();
                return Some(Token::End);
            }
            let event = self.parser.read_event();
            notes.offset = self.base + self.parser.buffer_position() as usize;
            match event {
                Ok(Event::Start(start)) => return Some(self.start(&start, false, notes)),
                Ok(Event::Empty(start)) => return Some(self.start(&start, true, notes)),
                Ok(Event::End(end)) => self.ended = self.closed_by(end.name().0, notes),
                Ok(Event::Eof) if self.open.is_empty() => return None,
                Ok(Event::Eof) => {
                    notes.error_here("the file is truncated: it ends inside an element");
                    return None;
                }
                Ok(Event::Text(_) | Event::CData(_) | Event::GeneralRef(_))
                    if self.open.is_empty() =>
                {
                    notes.breach("there is text outside the root element, which was not read");
                }
                Ok(Event::Text(text)) => {
                    check_text(&text, notes);
                    return Some(Token::Text(text.xml10_content()));
                }
                Ok(Event::CData(text)) => return Some(Token::Text(text.xml10_content())),
                Ok(Event::GeneralRef(reference)) => {
                    return Some(Token::Text(expanded(&reference, notes)));
                }
                Ok(Event::PI(instruction)) => return Some(self.instruction(&instruction, notes)),
                Ok(Event::DocType(doctype)) => self.doctype(&doctype, notes),
                Ok(Event::Decl(text)) => {
                    declaration::check(&text, self.range_of(&text).start, notes)
                }
                Ok(Event::Comment(_)) => {}
                Err(quick_xml::Error::IllFormed(fault)) => notes.breach(cut(&fault.to_string())),
                Err(fault) => self.recover(&fault, notes)?,
            }
        }
    }

    /// The same part of the text, for as long as that lives. The parser lends it only for one event.
    #[inline]
    fn kept(&self, part: &str) -> &'t str {
        self.text.get(self.range_of(part)).unwrap_or_default()
    }

    #[inline]
    fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        start..start.wrapping_add(part.len())
    }

    #[inline]
    fn start(
        &mut self,
        start: &BytesStart<'_>,
        is_empty: bool,
        notes: &mut Notes<'_>,
    ) -> Token<'t> {
        notes.offset = self.range_of(start).start;
        let name = self.read_tag(start, notes);
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            notes.breach(format_args!(
                "<{}> stands after the root element's end; it was read all the same",
                cut(name.written)
            ));
        }
        if !is_empty {
            self.open.push(name.written);
        }
        Token::Start { name, is_empty }
    }

    /// How many elements an end tag closes.
    #[inline]
    fn closed_by(&self, name: &str, notes: &mut Notes<'_>) -> usize {
        match self.open.last() {
            Some(&innermost) if innermost == name => 1,
            Some(innermost) => {
                notes.breach(format_args!(
                    "expected </{}>, but found </{}>",
                    cut(innermost),
                    cut(name)
                ));
                let mut outward = self.open.iter().rev().take(MAX_UNCLOSED);
                // A name that nothing has is taken for a misspelling. That must not end the document.
                let misspelt = usize::from(self.open.len() > 1);
                outward
                    .position(|&own| own == name)
                    .map_or(misspelt, |unclosed| unclosed + 1)
            }
            None => {
                notes.breach(format_args!("</{}> ends no element", cut(name)));
                0
            }
        }
    }

    fn instruction(&self, instruction: &BytesPI<'_>, notes: &mut Notes<'_>) -> Token<'t> {
        notes.offset = self.range_of(instruction).start;
        let target = self.kept(instruction.target());
        if !characters::is_name(target) || target.eq_ignore_ascii_case("xml") {
            notes.breach(format_args!(
                "'{}' cannot name a processing instruction",
                cut(target)
            ));
        }
        let content = self.kept(instruction.content()).trim_ascii();
        Token::Instruction { target, content }
    }

    fn doctype(&mut self, content: &str, notes: &mut Notes<'_>) {
        let before = self
            .text
            .get(..self.range_of(content).start)
            .unwrap_or_default();
        let keyword = before.trim_ascii_end();
        let is_spelt_right = keyword.ends_with("<!DOCTYPE") && keyword.len() < before.len();
        if std::mem::replace(&mut self.has_doctype, true) || self.has_root || !is_spelt_right {
            notes.breach("only one <!DOCTYPE ...>, spelt so, may stand before the root element");
        }
        let line = notes.line();
        notes.warning(line, "the file has a DOCTYPE, which was not read");
    }

    /// Goes on after markup that is nothing of XML's. `None` for a piece that does not end before the file does.
    #[cold]
    fn recover(&mut self, fault: &quick_xml::Error, notes: &mut Notes<'_>) -> Option<()> {
        notes.offset = self.base + self.parser.error_position() as usize;
        let rest = self.text.as_bytes().get(notes.offset..).unwrap_or_default();
        let is_unknown = matches!(
            fault,
            quick_xml::Error::Syntax(SyntaxError::InvalidBangMarkup)
        );
        let Some(end) = memchr::memchr(b'>', rest).filter(|_| is_unknown) else {
            notes.error_here(format!(
                "the file is truncated or damaged here, and the rest was not read: {fault}"
            ));
            return None;
        };
        notes.breach("<! starts no comment, CDATA or DOCTYPE, and was passed over");
        self.base = notes.offset + end + 1;
        let config = self.parser.config().clone();
        self.parser = parser(&self.text[self.base..]);
        *self.parser.config_mut() = config;
        Some(())
    }
}

#[inline]
fn check_text(written: &str, notes: &mut Notes<'_>) {
    // The parser gives a reference apart from the text, so this one is none.
    if written.starts_with('&') {
        notes.breach("an & starts no reference; it was kept as it is");
    }
    if written.as_bytes().contains(&b']') && written.contains("]]>") {
        notes.breach("]]> ends no CDATA; it was kept as it is");
    }
}

fn expanded(reference: &BytesRef<'_>, notes: &mut Notes<'_>) -> Cow<'static, str> {
    if let Some(text) = quick_xml::escape::resolve_xml_entity(reference) {
        return text.into();
    }
    let Ok(Some(character)) = reference.resolve_char_ref() else {
        notes.error_here(format!(
            "&{}; is no reference of XML's own, and was kept as it is",
            cut(reference)
        ));
        return format!("&{};", &**reference).into();
    };
    if !is_allowed(character) {
        characters::report(character, notes);
    }
    character.to_string().into()
}
