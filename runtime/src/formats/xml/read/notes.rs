//! What the reader has to say. A message that repeats is given once, with its first line and a count.

use rustc_hash::FxHashMap;

use crate::finding::{Finding, Kind};

/// A name or a value in a message is cut to this.
const MAX_QUOTED_BYTES: usize = 100;

#[derive(Default)]
pub(super) struct Notes {
    findings: Vec<(Finding, usize)>,
    positions: FxHashMap<String, usize>,
}

pub(super) fn cut(text: &str) -> &str {
    &text[..text.floor_char_boundary(MAX_QUOTED_BYTES)]
}

impl Notes {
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
