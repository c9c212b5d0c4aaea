//! What the reader has to say about a file, until lines and columns are worked out.

use super::oddity::Oddity;
use super::text::Input;
use crate::finding::{Finding, Kind, Severity};
use crate::store::AnyModel;

/// An offset in the text at hand, until that is turned into a place in the file.
#[derive(Clone, Copy)]
enum Spot {
    Offset(usize),
    Placed(TextPlace),
}

struct Note {
    spot: Spot,
    instance: Option<u64>,
    severity: Severity,
    message: String,
}

/// One kind of oddity, with its first place.
#[derive(Clone)]
struct Tally {
    oddity: Oddity,
    spot: Spot,
    instance: Option<u64>,
    times: usize,
}

pub(super) struct Mark(Vec<Tally>);

#[derive(Default)]
pub(super) struct Notes {
    notes: Vec<Note>,
    /// How many of `notes` have their place.
    placed: usize,
    tallies: Vec<Tally>,
}

impl Notes {
    #[cold]
    pub fn fault(&mut self, offset: usize, instance: Option<u64>, message: String) {
        self.notes.push(Note {
            spot: Spot::Offset(offset),
            instance,
            severity: Severity::Error,
            message,
        });
    }

    #[cold]
    pub fn oddity(&mut self, oddity: Oddity, offset: usize, instance: Option<u64>) {
        self.count(Tally {
            oddity,
            spot: Spot::Offset(offset),
            instance,
            times: 1,
        });
    }

    fn count(&mut self, tally: Tally) {
        match self
            .tallies
            .iter_mut()
            .find(|known| known.oddity.is_like(&tally.oddity))
        {
            Some(known) => known.times += tally.times,
            None => self.tallies.push(tally),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.notes.is_empty() && self.tallies.is_empty()
    }

    /// The oddities so far, before a look ahead that may come to nothing.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(if self.tallies.is_empty() {
            Vec::new()
        } else {
            self.tallies.clone()
        })
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.tallies = mark.0;
    }

    pub fn has(&self, oddity: &Oddity) -> bool {
        self.tallies.iter().any(|tally| tally.oddity == *oddity)
    }

    /// Drops what turns out to be allowed in this file.
    pub fn excuse(&mut self, oddity: &Oddity) {
        self.tallies.retain(|tally| tally.oddity != *oddity);
    }

    /// Moves later notes here.
    pub fn append(&mut self, later: &mut Self) {
        self.notes.append(&mut later.notes);
        for tally in later.tallies.drain(..) {
            self.count(tally);
        }
    }

    /// Gives each new note its place, before the text goes. The text starts at `start`.
    pub fn place(&mut self, input: &Input<'_>, start: TextPlace) {
        let of_notes = self.notes[self.placed..]
            .iter_mut()
            .map(|note| &mut note.spot);
        let of_tallies = self.tallies.iter_mut().map(|tally| &mut tally.spot);
        let mut spots = Vec::new();
        for spot in of_notes.chain(of_tallies) {
            if let Spot::Offset(offset) = *spot {
                spots.push((offset, spot));
            }
        }
        spots.sort_by_key(|&(offset, _)| offset);

        let mut place = start;
        let mut passed = 0;
        for (offset, spot) in spots {
            place = place.after(&input.text[passed..offset], input.line_end);
            passed = offset;
            *spot = Spot::Placed(place);
        }
        self.placed = self.notes.len();
    }

    pub fn into_findings(
        mut self,
        input: &Input<'_>,
        start: TextPlace,
        model: &AnyModel,
    ) -> Vec<Finding> {
        self.place(input, start);
        let mut notes = self.notes;
        for Tally {
            oddity,
            spot,
            instance,
            times,
        } in self.tallies
        {
            let message = match times {
                1 => oddity.to_string(),
                _ => format!("{oddity} ({times} times in this file)"),
            };
            notes.push(Note {
                spot,
                instance,
                severity: Severity::Warning,
                message,
            });
        }
        let mut findings: Vec<Finding> = notes
            .into_iter()
            .map(|note| note.into_finding(model))
            .collect();
        findings.sort_by_key(|finding| (finding.line, finding.column));
        findings
    }
}

impl Note {
    fn into_finding(self, model: &AnyModel) -> Finding {
        let Self {
            spot,
            instance,
            severity,
            message,
        } = self;
        let mut finding = Finding {
            severity,
            instance,
            ..Finding::new(Kind::Syntax, message)
        };
        if let Some(instance) = instance.and_then(|number| model.instance(number)) {
            finding = finding.about(instance);
        }
        if let Spot::Placed(TextPlace { line, column }) = spot {
            finding.line = Some(line);
            finding.column = Some(column);
        }
        finding
    }
}

#[derive(Clone, Copy)]
pub(super) struct TextPlace {
    pub line: usize,
    /// In characters.
    pub column: usize,
}

impl TextPlace {
    pub const START: Self = Self { line: 1, column: 1 };

    fn after(self, text: &[u8], line_end: u8) -> Self {
        Self {
            line: self.line + memchr::memchr_iter(line_end, text).count(),
            column: self.column_after(text, line_end),
        }
    }

    pub fn column_after(self, text: &[u8], line_end: u8) -> usize {
        let (column, last_line) = match memchr::memrchr(line_end, text) {
            Some(last_break) => (1, &text[last_break + 1..]),
            None => (self.column, text),
        };
        let continues_character = |byte: &&u8| (0x80..0xC0).contains(*byte);
        column + last_line.len() - last_line.iter().filter(continues_character).count()
    }
}
