//! Changes to functions, procedures and global rules, with the lines that differ.

use similar::{Algorithm, DiffTag};

use super::excerpt::{excerpts, start_of};
use super::{Change, same};
use crate::snapshot::spelling::normal;
use crate::snapshot::{Aspect, Declaration};

/// How many unchanged lines are shown on each side of a difference.
const CONTEXT_LINES: usize = 1;

/// The change to an algorithm's signature or, failing that, to its body.
pub(super) fn change(noun: &'static str, old: &Declaration, new: &Declaration) -> Option<Change> {
    let old_body = format!("body {}", old.value(Aspect::Body));
    let new_body = format!("body {}", new.value(Aspect::Body));
    let mut change = if !same(&old.head, &new.head) {
        Change::modified(noun, &old.head, &new.head)
    } else if old_body != new_body {
        Change::modified(noun, &old_body, &new_body)
    } else {
        return None;
    };

    // A snapshot file has only the body's fingerprint, and no lines.
    if !old.lines.is_empty() && !new.lines.is_empty() {
        change.lines = differing_lines(before_rules(&old.lines), before_rules(&new.lines));
    } else if same(&old.head, &new.head) {
        change.note = Some("in its body; two .exp files would show where".to_owned());
    }
    Some(change)
}

/// A global rule's WHERE rules have changes of their own.
fn before_rules(lines: &[String]) -> &[String] {
    lines
        .split(|line| line == "WHERE")
        .next()
        .unwrap_or_default()
}

/// The lines that differ, after `-` or `+`, with their context.
fn differing_lines(old: &[String], new: &[String]) -> Vec<String> {
    // Indentation and spelling make no line differ.
    let [old_spelt, new_spelt] = [old, new]
        .map(|lines| Vec::from_iter(lines.iter().map(|line| normal(line, &|_, _| false, false))));
    let steps = similar::capture_diff_slices(Algorithm::Patience, &old_spelt, &new_spelt);

    let mut lines = Vec::new();
    for group in similar::group_diff_ops(steps, CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push("  ...".to_owned());
        }
        for step in group {
            let (old, new) = (&old[step.old_range()], &new[step.new_range()]);
            if step.tag() == DiffTag::Equal {
                lines.extend(new.iter().map(|line| format!("  {}", start_of(line))));
            } else {
                lines.extend(replacement(old, new));
            }
        }
    }
    lines
}

/// The old lines and then the new. Where they pair up, a long one shows only what differs.
fn replacement(old: &[String], new: &[String]) -> Vec<String> {
    let (mut old, mut new) = (old.to_vec(), new.to_vec());
    for (old, new) in old.iter_mut().zip(&mut new) {
        let parts = excerpts(old.trim_start(), new.trim_start());
        for (line, part) in [old, new].into_iter().zip(parts) {
            line.replace_range(line.len() - line.trim_start().len().., &part);
        }
    }
    let removed = old.iter().map(|line| format!("- {line}"));
    removed
        .chain(new.iter().map(|line| format!("+ {line}")))
        .collect()
}
