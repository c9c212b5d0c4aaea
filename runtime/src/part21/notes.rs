//! What the reader has to say about a file, until lines and columns are worked out.

use crate::{AnyModel, Finding, Kind, Severity};

/// Something unusual that costs no data. Each kind gets one warning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Oddity {
    ByteOrderMark,
    Utf16,
    RawUtf8,
    RawWindows1252,
    LineBreak,
    LoneBackslash,
    LooseReal,
    ThirdEdition,
}

impl Oddity {
    fn describe(self) -> &'static str {
        match self {
            Self::ByteOrderMark => "the file starts with a byte-order mark, which was skipped",
            Self::Utf16 => "the file is in UTF-16, not ASCII, and was read as such",
            Self::RawUtf8 => {
                "a string holds characters outside ASCII without `\\X2\\`; they were read as UTF-8"
            }
            Self::RawWindows1252 => {
                "a string holds bytes outside ASCII that are not UTF-8; they were read as Windows-1252, \
                 which is wrong if the file is in another code page"
            }
            Self::LineBreak => {
                "a string holds a line break, which was kept; the standard spells it `\\X\\0A`"
            }
            Self::LoneBackslash => {
                "a string holds a backslash that starts no valid escape, which was kept; the standard spells it `\\\\`"
            }
            Self::ThirdEdition => {
                "an ANCHOR, REFERENCE or SIGNATURE section is kept as text, and not interpreted"
            }
            Self::LooseReal => {
                "a real lacks its point or the digit before it, as in `1E5` or `.5`; it was read as meant"
            }
        }
    }
}

#[derive(Clone)]
struct Note {
    offset: usize,
    severity: Severity,
    instance: Option<u64>,
    message: String,
}

#[derive(Clone, Default)]
pub(super) struct Notes {
    notes: Vec<Note>,
    /// Each kind with its first place and its count.
    oddities: Vec<(Oddity, usize, Option<u64>, usize)>,
}

impl Notes {
    #[cold]
    pub fn fault(&mut self, offset: usize, instance: Option<u64>, message: String) {
        self.notes.push(Note { offset, severity: Severity::Error, instance, message });
    }

    #[cold]
    pub fn oddity(&mut self, oddity: Oddity, offset: usize, instance: Option<u64>) {
        self.count(oddity, offset, instance, 1);
    }

    fn count(&mut self, oddity: Oddity, offset: usize, instance: Option<u64>, times: usize) {
        match self.oddities.iter_mut().find(|(known, ..)| *known == oddity) {
            Some((.., count)) => *count += times,
            None => self.oddities.push((oddity, offset, instance, times)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.notes.is_empty() && self.oddities.is_empty()
    }

    /// Moves later notes here.
    pub fn append(&mut self, later: &mut Self) {
        self.notes.append(&mut later.notes);
        later
            .oddities
            .drain(..)
            .for_each(|(oddity, offset, instance, times)| self.count(oddity, offset, instance, times));
    }

    pub fn into_findings(mut self, text: &[u8], line_end: u8, model: &AnyModel) -> Vec<Finding> {
        let is_utf16 = self.oddities.iter().any(|(oddity, ..)| *oddity == Oddity::Utf16);
        for &(oddity, offset, instance, times) in &self.oddities {
            let more = if times > 1 { format!(" ({times} times in this file)") } else { String::new() };
            if !(is_utf16 && oddity == Oddity::RawUtf8) {
                let message = format!("{}{more}", oddity.describe());
                self.notes.push(Note { offset, severity: Severity::Warning, instance, message });
            }
        }
        self.notes.sort_by_key(|note| note.offset);
        let (mut counted, mut line, mut column) = (0, 1, 1);
        let locate = |note: Note| {
            let mut passed = &text[counted..note.offset];
            counted = note.offset;
            if let Some(last) = memchr::memrchr(line_end, passed) {
                line += memchr::memchr_iter(line_end, passed).count();
                (column, passed) = (1, &passed[last + 1..]);
            }
            column += passed.iter().filter(|byte| !(0x80..0xC0).contains(*byte)).count();
            let finding = Finding {
                severity: note.severity,
                instance: note.instance,
                ..Finding::new(Kind::Syntax, note.message)
            };
            let finding = match note.instance.and_then(|number| model.instance(number)) {
                Some(instance) => finding.about(instance),
                None => finding,
            };
            Finding { line: Some(line), column: Some(column), ..finding }
        };
        self.notes.into_iter().map(locate).collect()
    }
}
