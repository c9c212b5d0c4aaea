//! A change log as text and as Markdown.

use std::fmt::{self, Formatter};

use express_parser::words::counted;

use super::excerpt::excerpts;
use super::{Breaks, Change, ChangeKind, ChangeLog, subject};
use crate::markdown::{backticks, cell};

/// An old and a new text that are longer than this together get a line each, to fit a terminal.
const MAX_INLINE_LENGTH: usize = 70;

const TABLE_HEAD: &str =
    "| declaration | member | change | old | new | breaks |\n|---|---|---|---|---|---|\n";

impl Breaks {
    fn word(self) -> &'static str {
        match self {
            Self::Data => "data",
            Self::Api => "api",
        }
    }
}

impl ChangeKind {
    fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Modified => "modified",
            Self::Renamed => "renamed",
        }
    }
}

impl Change {
    /// What it breaks, as in `data, api`.
    fn broken(&self) -> String {
        let words: Vec<&str> = self.breaks.iter().map(|what| what.word()).collect();
        words.join(", ")
    }

    /// The old and the new text, without what tells a reader nothing.
    fn shown(&self) -> [Option<String>; 2] {
        match (self.old.as_deref(), self.new.as_deref()) {
            (Some(old), Some(_)) if self.member.is_none() && old.starts_with("body ") => {
                [None, None]
            }
            (Some(old), Some(new))
                if self.subject == subject::ORDER && old.len() + new.len() > MAX_INLINE_LENGTH =>
            {
                [None, None]
            }
            (Some(old), Some(new)) => {
                // Of a derived attribute that keeps its expression, the types are enough.
                let (old, new) = match (old.split_once(" := "), new.split_once(" := ")) {
                    (Some((old, before)), Some((new, after))) if before == after => (old, new),
                    _ => (old, new),
                };
                excerpts(old, new).map(Some)
            }
            (old, new) => [old, new].map(|text| self.without_keyword(text?)),
        }
    }

    /// "added type: TYPE REAL" would say it twice.
    fn without_keyword(&self, text: &str) -> Option<String> {
        if self.member.is_some() || matches!(self.change, ChangeKind::Modified) {
            return Some(text.to_owned());
        }
        let (_, rest) = text.split_once(' ')?;
        Some(rest.to_owned())
    }

    fn reader(&self) -> Option<String> {
        self.read_by.as_ref().map(|rule| format!("read by {rule}"))
    }

    /// How many subtypes inherit it, in words, if any do.
    fn reach(&self) -> Option<String> {
        if self.subtypes == 0 {
            return None;
        }
        Some(format!(
            "inherited by {}",
            counted(self.subtypes, "subtype")
        ))
    }
}

impl ChangeLog {
    fn count_breaking(&self, what: Breaks) -> usize {
        self.changes
            .iter()
            .filter(|change| change.breaks.contains(&what))
            .count()
    }

    fn summary(&self) -> String {
        if self.changes.is_empty() {
            return "no changes".to_owned();
        }
        format!(
            "{}; {} break data, {} break the api",
            counted(self.changes.len(), "change"),
            self.count_breaking(Breaks::Data),
            self.count_breaking(Breaks::Api)
        )
    }

    /// The log as a Markdown table, for a pull request.
    pub fn markdown(&self) -> String {
        let mut text = format!("**{}**\n", self.summary());
        if !self.changes.is_empty() {
            text += "\n";
            text += TABLE_HEAD;
        }
        for change in &self.changes {
            text += &table_row(change);
        }
        for change in &self.changes {
            if !change.lines.is_empty() {
                text += &fenced_lines(change);
            }
        }
        text
    }
}

fn table_row(change: &Change) -> String {
    let mut what = format!("{} {}", change.subject, change.change.word());
    for note in [change.reader(), change.note.clone(), change.reach()]
        .into_iter()
        .flatten()
    {
        what += &format!(", {note}");
    }

    let declaration = cell(&change.declaration);
    let member = change.member.as_deref().map(cell).unwrap_or_default();
    let [old, new] = change
        .shown()
        .map(|text| text.as_deref().map(cell).unwrap_or_default());
    let broken = change.broken();
    format!("| {declaration} | {member} | {what} | {old} | {new} | {broken} |\n")
}

/// The lines of an algorithm that differ, as a code block.
fn fenced_lines(change: &Change) -> String {
    let declaration = cell(&change.declaration);
    let lines = change.lines.join("\n");
    let fence = backticks(&lines, 3);
    format!("\n{declaration}:\n\n{fence}diff\n{lines}\n{fence}\n")
}

impl fmt::Display for ChangeLog {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for group in self.changes.chunk_by(|a, b| a.declaration == b.declaration) {
            writeln!(f, "{}", group[0].declaration)?;
            for change in group {
                write_change(f, change)?;
            }
            writeln!(f)?;
        }
        f.write_str(&self.summary())
    }
}

fn write_change(f: &mut Formatter<'_>, change: &Change) -> fmt::Result {
    let texts = change.shown();
    let fits_inline = texts.iter().flatten().map(String::len).sum::<usize>() <= MAX_INLINE_LENGTH;

    write!(f, "  {} {}", change.change.word(), change.subject)?;
    // A renaming shows the member's name as its new text.
    if let Some(member) = &change.member
        && change.change != ChangeKind::Renamed
    {
        write!(f, " {member}")?;
    }
    if fits_inline {
        write_inline_texts(f, change.change, &texts)?;
    }
    write_notes(f, change)?;
    writeln!(f)?;

    if !fits_inline && change.lines.is_empty() {
        if let Some(old) = &texts[0] {
            writeln!(f, "      - {old}")?;
        }
        if let Some(new) = &texts[1] {
            writeln!(f, "      + {new}")?;
        }
    }
    for line in &change.lines {
        writeln!(f, "      {line}")?;
    }
    Ok(())
}

fn write_inline_texts(
    f: &mut Formatter<'_>,
    kind: ChangeKind,
    [old, new]: &[Option<String>; 2],
) -> fmt::Result {
    match (kind, old.as_deref(), new.as_deref()) {
        (_, None, None) => Ok(()),
        (ChangeKind::Added, _, Some(text)) | (ChangeKind::Removed, Some(text), _) => {
            write!(f, ": {text}")
        }
        (_, old, new) => write!(
            f,
            ": {} -> {}",
            old.unwrap_or("nothing"),
            new.unwrap_or("nothing")
        ),
    }
}

/// Writes, for example, `[breaks data; inherited by 3 subtypes]`.
fn write_notes(f: &mut Formatter<'_>, change: &Change) -> fmt::Result {
    let mut notes = Vec::new();
    if !change.breaks.is_empty() {
        notes.push(format!("breaks {}", change.broken()));
    }
    notes.extend(change.reader());
    notes.extend(change.note.clone());
    notes.extend(change.reach());

    if notes.is_empty() {
        return Ok(());
    }
    write!(f, "  [{}]", notes.join("; "))
}
