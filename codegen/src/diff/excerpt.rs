//! Of two long texts, marks the parts that differ and leaves out the rest.

use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag};

use crate::snapshot::spelling::{spans, tokens};

/// A shorter text is shown whole.
const LONG: usize = 100;
/// How many unchanged tokens are shown on each side of a difference.
const CONTEXT_TOKENS: usize = 5;
/// Fewer unchanged tokens between two differences are marked with them, since they match by chance.
const MIN_UNMARKED_TOKENS: usize = 3;

fn steps(old: &[String], new: &[String]) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Myers, old, new)
}

/// The share of the two texts' tokens that they have in common, from 0 to 1.
pub(super) fn likeness(old: &str, new: &str) -> f32 {
    let (old, new) = (tokens(old), tokens(new));
    similar::diff_ratio(&steps(&old, &new), old.len(), new.len())
}

/// `... a = [-1-] OR ...` and `... a = {+2+} OR ...`. Texts that are short, or little alike, stay whole.
pub(super) fn excerpts(old: &str, new: &str) -> [String; 2] {
    let differences = differences(&steps(&tokens(old), &tokens(new)));
    if old.len().max(new.len()) <= LONG || differences.is_empty() || likeness(old, new) < 0.5 {
        return [old.to_owned(), new.to_owned()];
    }
    let (before, after): (Vec<_>, Vec<_>) = differences.into_iter().unzip();
    [
        marked(old, &before, ["[-", "-]"]),
        marked(new, &after, ["{+", "+}"]),
    ]
}

/// The old and the new tokens of each difference.
fn differences(steps: &[DiffOp]) -> Vec<(Range<usize>, Range<usize>)> {
    let mut all: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    // The positions are counted here: a step's own may lag on the side that it leaves alone.
    let (mut old_end, mut new_end) = (0, 0);
    for step in steps {
        let old = old_end..old_end + step.old_range().len();
        let new = new_end..new_end + step.new_range().len();
        (old_end, new_end) = (old.end, new.end);
        match all.last_mut() {
            _ if step.tag() == DiffTag::Equal => {}
            Some(last) if old.start - last.0.end < MIN_UNMARKED_TOKENS => {
                (last.0.end, last.1.end) = (old.end, new.end);
            }
            _ => all.push((old, new)),
        }
    }
    all
}

fn marked(text: &str, differences: &[Range<usize>], [open, close]: [&str; 2]) -> String {
    let spans = spans(text);
    let is_near = |at: usize| {
        differences
            .iter()
            .any(|part| part.start <= at + CONTEXT_TOKENS && at < part.end + CONTEXT_TOKENS)
    };

    let mut excerpt = String::new();
    for (at, span) in spans.iter().enumerate() {
        let follows_shown = at > 0 && is_near(at - 1);
        if !is_near(at) {
            if at == 0 || follows_shown {
                excerpt += " ... ";
            }
            continue;
        }
        if follows_shown {
            excerpt += &text[spans[at - 1].end..span.start];
        }
        let part = differences.iter().find(|part| part.contains(&at));
        if part.is_some_and(|part| part.start == at) {
            excerpt += open;
        }
        excerpt += &text[span.clone()];
        if part.is_some_and(|part| part.end == at + 1) {
            excerpt += close;
        }
    }
    excerpt.trim().to_owned()
}

/// A long line that has not changed, cut to its start.
pub(super) fn start_of(line: &str) -> String {
    if line.len() <= LONG {
        return line.to_owned();
    }
    format!("{} ...", &line[..line.floor_char_boundary(LONG)])
}
