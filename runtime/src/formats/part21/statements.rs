//! Reads one statement after another into a piece.

use rustc_hash::FxHashMap;

use super::breaks;
use super::notes::Notes;
use super::oddity::Oddity;
use super::piece::{Content, Other, Piece};
use super::recovery::{Recovery, excerpt};
use super::scanner::{Failure, Keyword, Scan, Scanner, ascii};
use super::text::Input;
use crate::schema::InstanceShape;
use crate::store::builder::ShapeNumber;

const END_OF_FILE: &str = "END-ISO-10303-21";
/// The statements that the standard spells as one token with their semicolon.
pub(super) const FRAMING: [&str; 4] = ["ISO-10303-21", "HEADER", "ENDSEC", END_OF_FILE];

pub(super) struct StatementReader<'t> {
    pub scanner: Scanner<'t>,
    pub piece: Piece,
    /// The piece's number for each shape met so far.
    pub simple_shapes: FxHashMap<Keyword<'t>, ShapeNumber>,
    pub last_shape: Option<(Keyword<'t>, ShapeNumber)>,
    pub complex_shapes: FxHashMap<InstanceShape, ShapeNumber>,
    /// The piece's line breaks are counted up to here.
    counted: usize,
    recovery: Recovery,
}

/// Reads the statements that start from `start` and before `limit`; without a schema, only the header.
/// `spare` lends its buffers.
pub(super) fn read(input: &Input<'_>, start: usize, limit: usize, spare: Piece) -> Piece {
    let mut piece = spare.recycled(start);
    let mut run = StatementReader {
        scanner: Scanner::new(input, start, std::mem::take(&mut piece.pool)),
        piece,
        simple_shapes: FxHashMap::default(),
        last_shape: None,
        complex_shapes: FxHashMap::default(),
        counted: start,
        recovery: Recovery::default(),
    };
    loop {
        let is_instance = run.scanner.next_token() == b'#';
        let offset = run.scanner.at;
        run.keep_notes();
        let is_past_header = input.schema.is_none() && (is_instance || run.piece.ends_header());
        if offset >= limit || is_past_header {
            break;
        }
        let records_before = run.piece.batch.len();
        let outcome = if is_instance {
            run.instance(0)
        } else {
            run.other()
        };
        if let Err(failure) = outcome {
            run.piece.batch.truncate(records_before);
            run.recover(offset, failure);
        }
        run.scanner.instance = None;
    }
    let end = run.scanner.at;
    run.line_of(end);
    Piece {
        end,
        pool: run.scanner.pool,
        ..run.piece
    }
}

impl StatementReader<'_> {
    /// The line breaks in the piece before an offset.
    #[inline]
    pub fn line_of(&mut self, offset: usize) -> usize {
        let input = self.scanner.input;
        let breaks_in = |start: usize, end: usize| {
            // On one line's worth of bytes, finding each is far quicker than `count`.
            let breaks = memchr::memchr_iter(input.line_end, &input.text[start..end]);
            breaks.map(|_| 1).sum::<usize>()
        };
        if offset >= self.counted {
            self.piece.line_breaks += breaks_in(self.counted, offset);
        } else {
            self.piece.line_breaks -= breaks_in(offset, self.counted);
        }
        self.counted = offset;
        self.piece.line_breaks
    }

    #[inline]
    fn keep_notes(&mut self) {
        if !self.scanner.notes.is_empty() {
            self.piece.notes.append(&mut self.scanner.notes);
        }
    }

    fn add_other(&mut self, offset: usize, content: Content) {
        let line = self.line_of(offset);
        self.piece.others.push(Other {
            after: self.piece.batch.len(),
            offset,
            line,
            content,
        });
    }

    fn other(&mut self) -> Scan<()> {
        let offset = self.scanner.at;
        if self.skip_padding() {
            return Ok(());
        }
        let keyword = self.leading_word()?;
        if let Some(section) = self.scanner.section(&keyword, offset)? {
            self.add_other(
                offset,
                Content::Section {
                    end: self.scanner.at,
                    section,
                },
            );
            return Ok(());
        }

        let scanner = &mut self.scanner;
        if FRAMING.contains(&&*keyword) && breaks::after(scanner.text, scanner.at, ";").is_none() {
            scanner.note(Oddity::SplitFraming, offset);
        }
        let values = if scanner.next_token() == b'(' {
            Some(scanner.list(0)?)
        } else {
            None
        };
        scanner.expect(b';', "`;`")?;

        let is_end = keyword == END_OF_FILE;
        self.add_other(offset, Content::Keyword { keyword, values });
        if is_end {
            self.after_end();
        }
        Ok(())
    }

    fn leading_word(&mut self) -> Scan<String> {
        // A keyword has no hyphens, and a signature may follow its word with only a line break between.
        for word in ["ISO-10303-21", END_OF_FILE, "SIGNATURE"] {
            if self.scanner.eat(word) {
                return Ok(word.to_owned());
            }
        }
        let keyword = self
            .scanner
            .keyword()
            .ok_or(Failure::Expected("an instance, such as `#1=NAME(..);`"))?;
        Ok(ascii(&keyword).to_owned())
    }

    /// Skips the end-of-file marks of old systems, if nothing else is left.
    fn skip_padding(&mut self) -> bool {
        let scanner = &mut self.scanner;
        let rest = &scanner.text[scanner.at..];
        let is_padding = rest
            .iter()
            .all(|&byte| byte == 0x1A || byte == 0 || byte.is_ascii_whitespace());
        if is_padding && !rest.is_empty() {
            scanner.note(Oddity::Padding, scanner.at);
            scanner.at = scanner.text.len();
        }
        is_padding
    }

    /// Only signatures may follow the end. Anything else is kept as text, with one error.
    fn after_end(&mut self) {
        loop {
            self.scanner.next_token();
            self.keep_notes();
            let offset = self.scanner.at;
            if self.skip_padding() {
                return;
            }
            if self.scanner.eat("SIGNATURE")
                && let Ok(Some(section)) = self.scanner.section("SIGNATURE", offset)
            {
                self.add_other(
                    offset,
                    Content::Section {
                        end: self.scanner.at,
                        section,
                    },
                );
                continue;
            }
            let text = self.scanner.text;
            let found = excerpt(&text[offset..]);
            let message = format!(
                "expected nothing after `{END_OF_FILE};`, found `{found}`; the text after the end was not read"
            );
            self.piece.notes.fault(offset, None, message);
            self.add_other(
                offset,
                Content::Unread {
                    end: text.len(),
                    number: None,
                },
            );
            self.scanner.notes = Notes::default();
            self.scanner.at = text.len();
            return;
        }
    }

    /// Reports the statement that starts at `start`, keeps its text, and goes on with the next one.
    #[cold]
    fn recover(&mut self, start: usize, failure: Failure) {
        let scanner = &mut self.scanner;
        let number = scanner.instance;
        let skipped = self
            .recovery
            .skip(scanner.input, start, scanner.at, failure);
        self.piece.notes.fault(scanner.at, number, skipped.message);
        self.piece.is_truncated = skipped.is_truncated;
        scanner.notes = Notes::default();
        scanner.open.clear();
        scanner.at = skipped.end;
        self.add_other(
            start,
            Content::Unread {
                end: skipped.end,
                number,
            },
        );
    }
}
