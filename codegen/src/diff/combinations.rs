//! Reads a snapshot's supertype expressions, to see what they forbid.

use std::collections::BTreeSet;

/// No expression is nested deeper, unless a snapshot was edited.
const MAX_DEPTH: usize = 200;

/// The operators that forbid some combination of subtypes. ANDOR forbids none.
const DEMANDING_OPERATORS: [&str; 3] = ["oneof(", "and(", "total_over("];

/// An operator, in lower case, and its operands.
struct Operation<'t> {
    operator: &'t str,
    operands: Vec<&'t str>,
}

/// What the expressions demand of the subtypes that `lasts` accepts.
/// Each demand has one spelling, so that two revisions' demands compare as text.
pub(super) fn demands(text: &str, lasts: &dyn Fn(&str) -> bool) -> BTreeSet<String> {
    let text = text.to_ascii_lowercase();
    split(&text, "; ")
        .into_iter()
        .flat_map(|expression| split(expression, " andor "))
        .filter_map(|term| pruned(term, lasts, 0))
        .filter(|term| is_demanding(term))
        .collect()
}

/// Each operation in the expressions, at any depth. `text` is in lower case.
fn operations(text: &str) -> Vec<Operation<'_>> {
    let mut found = Vec::new();
    let mut waiting = Vec::from_iter(split(text, "; ").into_iter().map(|term| (term, 0)));
    while let Some((term, depth)) = waiting.pop() {
        if let Some(operation) = outermost_operation(term).filter(|_| depth < MAX_DEPTH) {
            waiting.extend(
                operation
                    .operands
                    .iter()
                    .map(|&operand| (operand, depth + 1)),
            );
            found.push(operation);
        }
    }
    found
}

fn mentions(term: &str, is_meant: &dyn Fn(&str) -> bool) -> bool {
    term.split([' ', ',', '(', ')'])
        .any(|word| !word.is_empty() && is_meant(word))
}

/// Whether a ONEOF forbids that an instance is of both subtypes.
pub(super) fn keeps_apart(text: &str, first: &str, second: &str) -> bool {
    let text = text.to_ascii_lowercase();
    operations(&text)
        .iter()
        .filter(|operation| operation.operator == "oneof")
        .any(|oneof| {
            let has =
                |term: &&str, name: &str| mentions(term, &|word| word.eq_ignore_ascii_case(name));
            let is_listed = |name| oneof.operands.iter().any(|term| has(term, name));
            let are_together = oneof
                .operands
                .iter()
                .any(|term| has(term, first) && has(term, second));
            is_listed(first) && is_listed(second) && !are_together
        })
}

/// Whether the expressions may refuse an instance of the subtypes that are present, because of one that is new to it.
pub(super) fn may_refuse(
    text: &str,
    is_present: &dyn Fn(&str) -> bool,
    is_new: &dyn Fn(&str) -> bool,
) -> bool {
    let text = text.to_ascii_lowercase();
    operations(&text)
        .iter()
        .any(|Operation { operator, operands }| {
            let present = operands
                .iter()
                .filter(|term| mentions(term, is_present))
                .count();
            let is_refused = match *operator {
                "oneof" => present > 1,
                "and" => (1..operands.len()).contains(&present),
                "total_over" => present == 0,
                _ => false,
            };
            is_refused && operands.iter().any(|term| mentions(term, is_new))
        })
}

fn is_demanding(term: &str) -> bool {
    DEMANDING_OPERATORS
        .iter()
        .any(|operator| term.contains(operator))
}

/// The expression without the subtypes that come or go; `None` if nothing is left.
/// Operators move to the front and operands are sorted: `b and a` becomes `and(a, b)`.
fn pruned(text: &str, lasts: &dyn Fn(&str) -> bool, depth: usize) -> Option<String> {
    let Operation { operator, operands } = match outermost_operation(text) {
        Some(operation) if depth < MAX_DEPTH => operation,
        _ if lasts(text) => return Some(text.to_owned()),
        _ => return None,
    };

    let mut kept: Vec<String> = operands
        .iter()
        .filter_map(|operand| pruned(operand, lasts, depth + 1))
        .collect();
    // AND demands a partner even if the partner is a new subtype.
    if operator == "and" && !kept.is_empty() {
        kept.resize(operands.len(), "another".to_owned());
    }
    kept.sort();

    if operator == "total_over" || kept.len() > 1 {
        return Some(format!("{operator}({})", kept.join(", ")));
    }
    kept.pop()
}

/// `None` for a subtype's name. Plain brackets have an empty operator.
fn outermost_operation(text: &str) -> Option<Operation<'_>> {
    // ANDOR binds less tightly than AND, so it comes first.
    for (operator, separator) in [("andor", " andor "), ("and", " and ")] {
        let operands = split(text, separator);
        if operands.len() > 1 {
            return Some(Operation { operator, operands });
        }
    }

    let (operator, inside) = text.strip_suffix(')')?.split_once('(')?;
    let operands = split(inside, ", ");
    Some(Operation { operator, operands })
}

/// Splits `text` at each separator that is outside all brackets.
fn split<'t>(text: &'t str, separator: &str) -> Vec<&'t str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        if depth == 0 && at >= start && text[at..].starts_with(separator) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}
