//! What the reader has to say. A message that repeats is given once, with its first line and a count.

use rustc_hash::FxHashMap;

use crate::finding::{Finding, Kind};

/// A name or a value in a message is cut to this.
const MAX_QUOTED_BYTES: usize = 100;

pub(super) struct Notes<'t> {
    text: &'t str,
    /// The place in the text that a note is about.
    pub offset: usize,
    /// The place whose line was last asked for, and that line.
    counted: (usize, usize),
    /// The byte by which lines are counted. Some files end theirs with a carriage return alone.
    line_end: u8,
    findings: Vec<(Finding, usize)>,
    positions: FxHashMap<String, usize>,
}

pub(super) fn cut(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_QUOTED_BYTES)]
}

impl<'t> Notes<'t> {
    pub fn about(text: &'t str) -> Self {
        Self {
            text,
            offset: 0,
            counted: (0, 1),
            line_end: if text.contains('\n') { b'\n' } else { b'\r' },
            findings: Vec::new(),
            positions: FxHashMap::default(),
        }
    }

    /// The line of the offset.
    #[inline]
    pub fn line(&mut self) -> usize {
        let (start, line) = self.counted;
        let offset = self.offset.min(self.text.len());
        let between = &self.text.as_bytes()[start.min(offset)..start.max(offset)];
        let line_ends = memchr::memchr_iter(self.line_end, between).count();
        let line = if offset < start {
            line - line_ends
        } else {
            line + line_ends
        };
        self.counted = (offset, line);
        line
    }

    #[cold]
    pub fn error_here(&mut self, message: impl Into<String>) {
        let line = self.line();
        self.error(line, message);
    }

    /// A breach of XML's own rules, or of those of its namespaces.
    #[cold]
    pub fn breach(&mut self, fault: impl std::fmt::Display) {
        self.error_here(format!("the XML is not well formed: {fault}"));
    }

    #[cold]
    pub fn error(&mut self, line: usize, message: impl Into<String>) {
        self.add(line, Finding::new(Kind::Syntax, message));
    }

    #[cold]
    pub fn warning(&mut self, line: usize, message: impl Into<String>) {
        self.add(line, Finding::warning(Kind::Syntax, message));
    }

    pub fn add(&mut self, line: usize, finding: Finding) {
        if let Some(&position) = self.positions.get(&finding.message) {
            self.findings[position].1 += 1;
            return;
        }
        self.positions
            .insert(finding.message.clone(), self.findings.len());
        self.findings.push((
            Finding {
                line: Some(line),
                ..finding
            },
            1,
        ));
    }

    pub fn into_findings(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|(finding, _)| finding.line);
        let counted = |(mut finding, times): (Finding, usize)| {
            if times > 1 {
                finding.message += &format!(" ({times} times)");
            }
            finding
        };
        self.findings.into_iter().map(counted).collect()
    }
}
