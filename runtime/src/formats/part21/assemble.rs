//! Reads a file in pieces, side by side, and joins them into one model.
//!
//! Pieces start where an instance seems to. The guess is checked against where the piece before
//! really ended, and the piece is read again if it was wrong, so the model never depends on it.

use std::ops::Range;

use super::decoding::DecodedFile;
use super::notes::{Notes, TextPlace};
use super::oddity::Oddity;
use super::outline::Outline;
use super::piece::{Content, Piece};
use super::text::Input;
use super::{search, statements};
use crate::error::Error;
use crate::parallel;
use crate::schema::Schema;
use crate::store::AnyModel;
use crate::store::builder::Builder;
use crate::store::pool::Doubt;

pub(super) const PIECE_BYTES: usize = 256 << 10;
/// Pieces are read this many at a time, while the batch before is joined.
pub(super) const BATCH: usize = 16;

pub(super) struct Assembly {
    builder: Builder,
    outline: Outline,
    is_truncated: bool,
    /// Where the text at hand starts in the file.
    origin: TextPlace,
    /// The offset and the line at which the next piece has to start.
    pub at: usize,
    line: usize,
}

/// A piece, and the offset before which its statements start.
pub(super) type Guess = (Piece, usize);

/// Cuts the text from `start` on where instances seem to start.
pub(super) fn guess_pieces(text: &[u8], mut start: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    while start < text.len() {
        let earliest_end = text.len().min(start + PIECE_BYTES);
        let end = search::next_instance(text, earliest_end).unwrap_or(text.len());
        pieces.push(start..end);
        start = end;
    }
    pieces
}

/// Reads pieces side by side, into the buffers of `spare`. Those that end before `passed` lie inside
/// a long statement, and are left out.
pub(super) fn read_batch(
    input: &Input<'_>,
    batch: &[Range<usize>],
    passed: usize,
    spare: Vec<Piece>,
) -> Vec<Guess> {
    let ranges = batch.iter().filter(|range| range.end > passed);
    let spare = spare
        .into_iter()
        .chain(std::iter::repeat_with(Piece::default));
    parallel::map(ranges.zip(spare).collect(), |(range, spare)| {
        (
            statements::read(input, range.start, range.end, spare),
            range.end,
        )
    })
}

impl Assembly {
    /// Starts with the header.
    pub fn new(
        input: &Input<'_>,
        schema: &'static Schema,
        notes: Notes,
        mut header: Piece,
    ) -> Self {
        let mut assembly = Self {
            builder: Builder::new(schema),
            outline: Outline::new(input.is_third_edition, notes),
            is_truncated: false,
            origin: TextPlace::START,
            at: header.start,
            line: 1,
        };
        assembly.join(input, &mut header);
        assembly
    }

    /// Lets go of the text that has been joined. Offsets then count from its end.
    pub fn drop_text(&mut self, input: &Input<'_>) {
        self.outline.notes.place(input, self.origin);
        let column = self
            .origin
            .column_after(&input.text[..self.at], input.line_end);
        self.origin = TextPlace {
            line: self.line,
            column,
        };
        self.at = 0;
    }

    /// Reads all that is left of a text that runs to the end of the file.
    pub fn read_data(&mut self, input: &Input<'_>) {
        let pieces = guess_pieces(input.text, self.at);
        let mut batches = pieces.chunks(BATCH);
        let mut ready = read_batch(
            input,
            batches.next().unwrap_or_default(),
            self.at,
            Vec::new(),
        );
        let mut spare = Vec::new();
        for batch in batches {
            let passed = self.at;
            (spare, ready) = parallel::join(
                || self.join_batch(input, ready),
                || read_batch(input, batch, passed, spare),
            );
        }
        self.join_batch(input, ready);
    }

    /// Gives the pieces back, for their buffers.
    fn join_batch(&mut self, input: &Input<'_>, guesses: Vec<Guess>) -> Vec<Piece> {
        let mut spare = Vec::new();
        for (mut piece, limit) in guesses {
            if piece.start != self.at {
                piece = statements::read(input, self.at, limit, piece);
            }
            self.join(input, &mut piece);
            spare.push(piece);
        }
        spare
    }

    pub fn join(&mut self, input: &Input<'_>, piece: &mut Piece) {
        let first_record = self.builder.len();
        let relocation = self.builder.append(&piece.batch, &piece.pool, self.line);
        for other in &mut piece.others {
            if let Content::Keyword { values, .. } = &mut other.content {
                *values = values.map(|values| relocation.of(values));
            }
        }

        self.follow_outline(input, piece, first_record);
        self.is_truncated |= piece.is_truncated;
        self.at = piece.end;
        self.line += piece.line_breaks;
    }

    fn follow_outline(&mut self, input: &Input<'_>, piece: &mut Piece, first_record: usize) {
        self.outline.notes.append(&mut piece.notes);
        let mut records_seen = 0;
        // Only the first record's offset is known. Later ones are blamed on the statement before them.
        let mut offset = piece.first_record;
        for other in piece.others.drain(..) {
            if other.after > records_seen {
                self.outline.enter_data(offset);
            }
            records_seen = other.after;
            if records_seen > 0 {
                offset = other.offset;
            }
            let line = self.line + other.line;
            self.outline
                .place(input.text, other, line, first_record + records_seen);
        }
        if piece.batch.len() > records_seen {
            self.outline.enter_data(offset);
        }
    }

    pub fn finish(self, input: &Input<'_>, source: &DecodedFile<'_>) -> Result<AnyModel, Error> {
        let Self {
            builder,
            mut outline,
            ..
        } = self;
        let mut model = builder.finish(std::mem::take(&mut outline.surroundings))?;
        outline.check_numbers(&model);

        let has_ended = outline.has_ended();
        let mut notes = outline.notes;
        if !has_ended && !self.is_truncated {
            let message =
                "the file is truncated: expected `END-ISO-10303-21;` at its end".to_owned();
            notes.fault(input.text.trim_ascii_end().len(), None, message);
        }
        if has_ended && source.ends_inside_character {
            notes.fault(
                input.text.len(),
                None,
                "the file ends with a part of a character".to_owned(),
            );
        }
        if source.is_transcoded || input.is_third_edition {
            notes.excuse(&Oddity::RawUtf8);
            notes.excuse(&Oddity::Utf8InRemark);
        }
        if input.is_third_edition {
            notes.excuse(&Oddity::ThirdEdition);
        }
        // The second class of conformance writes every instance of a subtype as a complex one.
        if matches!(&*model.header().implementation_level, "2" | "2;2" | "3;2") {
            notes.excuse(&Oddity::NeedlessComplex);
        }
        if !notes.has(&Oddity::RawUnknown) {
            model
                .pool
                .spellings
                .retain(|_, spelling| spelling.doubt == Doubt::Great);
        }
        model.read_findings = notes.into_findings(input, self.origin, &model);
        Ok(model)
    }
}
