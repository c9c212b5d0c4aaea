//! Gives printed EXPRESS one spelling for each meaning, so that a respelling is no change.
//!
//! It works on text, since a snapshot file has nothing else. Snapshots store a hash of the result for
//! each function, so a change here makes respelt functions count as changed once.

use std::ops::Range;

use express_ir::fingerprint::without_case;
use express_parser::ast::BinaryOp;

/// The symbols of more than one character, the longest first.
const SYMBOLS: [&str; 11] = [
    ":<>:", ":=:", ":=", "<=", ">=", "<>", "<*", "**", "||", "+!", "*!",
];

/// Whether an attribute, with its group qualifier if it has one, can stand without SELF.
pub(crate) type IsOwn<'a> = &'a dyn Fn(Option<&str>, &str) -> bool;

/// The tokens of the text in lower case, and in one spelling.
/// With `regroups_arithmetic`, `+` and `*` count as associative.
pub(crate) fn normal(text: &str, is_own: IsOwn<'_>, regroups_arithmetic: bool) -> Vec<String> {
    let mut tokens = tokens(text);
    number_query_variables(&mut tokens);
    drop_open_bounds(&mut tokens);
    drop_self(&mut tokens, is_own);
    drop_idle_brackets(&mut tokens, regroups_arithmetic);
    sort_tested_lists(&mut tokens);
    tokens
}

/// Words in lower case, numbers, whole strings and symbols.
pub(crate) fn tokens(text: &str) -> Vec<String> {
    let text = without_case(text);
    spans(&text)
        .into_iter()
        .map(|span| text[span].to_owned())
        .collect()
}

/// Where each token is.
pub(crate) fn spans(text: &str) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut end = 0;
    while let Some(gap) = text[end..].find(|c: char| !c.is_whitespace()) {
        let start = end + gap;
        end = start + first_token_length(&text[start..]);
        spans.push(start..end);
    }
    spans
}

fn first_token_length(text: &str) -> usize {
    if let Some(rest) = text.strip_prefix('\'') {
        return rest
            .find('\'')
            .map_or(text.len(), |length| length + "''".len());
    }
    if let Some(symbol) = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        return symbol.len();
    }
    let is_number = text.starts_with(|c: char| c.is_ascii_digit());
    let continues =
        |c: char| c.is_ascii_alphanumeric() || "_$@".contains(c) || is_number && c == '.';
    match text.find(|c: char| !continues(c)) {
        Some(0) => text.ceil_char_boundary(1),
        Some(length) => length,
        None => text.len(),
    }
}

fn starts_with(tokens: &[String], start: &[&str]) -> bool {
    tokens
        .get(..start.len())
        .is_some_and(|first| first == start)
}

/// The positions from `start` that are outside inner brackets, and last that of the closing bracket.
fn level_from(tokens: &[String], start: usize) -> Vec<usize> {
    let mut positions = Vec::new();
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate().skip(start) {
        if depth == 0 {
            positions.push(at);
        }
        match token.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => break,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    positions
}

/// Calls each query's variable by how many queries come after it.
fn number_query_variables(tokens: &mut [String]) {
    let starts: Vec<usize> = (2..tokens.len())
        .filter(|&at| starts_with(&tokens[at - 2..], &["query", "("]))
        .collect();
    // An inner query comes first, and takes the uses of a name that it hides.
    for (number, &start) in starts.iter().rev().enumerate() {
        let level = level_from(tokens, start);
        let (Some(&bar), Some(&end)) = (level.iter().find(|&&at| tokens[at] == "|"), level.last())
        else {
            continue;
        };
        let variable = std::mem::replace(&mut tokens[start], format!("$q{number}"));
        for at in bar..end {
            if tokens[at] == variable && !matches!(tokens[at - 1].as_str(), "." | "\\") {
                tokens[at] = tokens[start].clone();
            }
        }
    }
}

/// `BAG [0:?]` is `BAG`.
fn drop_open_bounds(tokens: &mut Vec<String>) {
    const OPEN: [&str; 5] = ["[", "0", ":", "?", "]"];
    for at in (1..tokens.len()).rev() {
        if matches!(tokens[at - 1].as_str(), "bag" | "list" | "set")
            && starts_with(&tokens[at..], &OPEN)
        {
            tokens.drain(at..at + OPEN.len());
        }
    }
}

/// `SELF.x` and `SELF\e.x` are `x`.
fn drop_self(tokens: &mut Vec<String>, is_own: IsOwn<'_>) {
    for at in (0..tokens.len()).rev() {
        let length = match &tokens[at..] {
            [this, ..] if this != "self" => 0,
            [_, dot, name, ..] if dot == "." && is_own(None, name) => 2,
            [_, slash, group, dot, name, ..]
                if slash == "\\" && dot == "." && is_own(Some(group), name) =>
            {
                4
            }
            _ => 0,
        };
        tokens.drain(at..at + length);
    }
}

fn precedence(token: &str) -> Option<u8> {
    BinaryOp::from_symbol(token.trim_end_matches('!')).map(BinaryOp::precedence)
}

/// `a OR (b OR c)` is `a OR b OR c`.
fn drop_idle_brackets(tokens: &mut Vec<String>, regroups_arithmetic: bool) {
    for open in (2..tokens.len()).rev() {
        let operator = tokens[open - 1].as_str();
        let is_associative = match operator {
            "and" | "or" | "xor" | "||" => true,
            // After another operator, `+` is a sign.
            "+" | "*" => regroups_arithmetic && precedence(&tokens[open - 2]).is_none(),
            _ => false,
        };
        if !is_associative || tokens[open] != "(" {
            continue;
        }

        let inside = level_from(tokens, open + 1);
        let Some(&close) = inside.last().filter(|&&at| tokens[at] == ")") else {
            continue;
        };
        let own = precedence(operator);
        let binds_no_tighter =
            |token: &&String| precedence(token).is_some() && precedence(token) <= own;
        let mut loosest = inside
            .iter()
            .map(|&at| &tokens[at])
            .filter(binds_no_tighter)
            .peekable();
        let is_one_run = loosest.peek().is_some() && loosest.all(|token| token == operator);
        let is_operand_of_next = tokens.get(close + 1).is_some_and(|next| {
            matches!(next.as_str(), "." | "[" | "\\") || precedence(next) > own
        });
        if is_one_run && !is_operand_of_next {
            tokens.remove(close);
            tokens.remove(open);
        }
    }
}

/// The order of `['A', 'B']` is nothing to `IN`, or to an intersection with TYPEOF.
fn sort_tested_lists(tokens: &mut Vec<String>) {
    for open in (0..tokens.len()).rev() {
        if tokens[open] != "[" {
            continue;
        }
        let is_listed = |token: &&String| token.starts_with("'*.") || *token == ",";
        let close = open + 1 + tokens[open + 1..].iter().take_while(is_listed).count();
        let meets_types = starts_with(&tokens[close..], &["]", "*", "typeof"]);
        let follows_test = open > 0
            && matches!(tokens[open - 1].as_str(), "in" | "*")
            && starts_with(&tokens[close..], &["]"]);
        if !meets_types && !follows_test {
            continue;
        }

        let mut names: Vec<String> = tokens[open + 1..close].iter().step_by(2).cloned().collect();
        names.sort();
        if meets_types {
            names.dedup();
        }
        let listed = names.into_iter().flat_map(|name| [",".to_owned(), name]);
        tokens.splice(open + 1..close, listed.skip(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_alike(old: &str, new: &str) -> bool {
        let spelt = |text| normal(text, &|_, name| name == "x", true);
        spelt(old) == spelt(new)
    }

    #[test]
    fn respellings() {
        for (old, new) in [
            ("BAG [0:?] OF SET [0:?] OF e", "BAG OF SET OF e"),
            ("SELF.x + SELF\\e.x", "x + x"),
            ("a OR (b OR (c OR d))", "a OR b OR c OR d"),
            ("a + (b * c + d) - e", "a + b * c + d - e"),
            ("QUERY(a <* a | a.a > 0)", "QUERY(b <* a | b.a > 0)"),
            (
                "['*.B', '*.A', '*.B'] * TYPEOF(x)",
                "['*.A', '*.B'] * TYPEOF(x)",
            ),
        ] {
            assert!(are_alike(old, new), "{old}");
        }
    }

    #[test]
    fn what_only_looks_like_a_respelling() {
        for (old, new) in [
            ("BAG [1:?] OF e", "BAG OF e"),
            ("SELF.y", "y"),
            ("QUERY(x <* s | SELF.x > 0)", "QUERY(x <* s | x > 0)"),
            (
                "QUERY(a <* s | QUERY(b <* t | a))",
                "QUERY(a <* s | QUERY(a <* t | a))",
            ),
            ("a - (b - c)", "a - b - c"),
            ("a * (b DIV c * d)", "a * b DIV c * d"),
            ("a + (b + c) * d", "a + b + c * d"),
            ("a * +(b + c)", "a * +b + c"),
            ("a || (b || c).d", "a || b || c.d"),
            ("l := ['*.B', '*.A']", "l := ['*.A', '*.B']"),
        ] {
            assert!(!are_alike(old, new), "{old}");
        }
    }

    #[test]
    fn an_edited_snapshot_may_have_any_text() {
        for text in [
            "QUERY(",
            "QUERY(a",
            "a OR (",
            "a OR (b OR c",
            "SELF\\",
            "[",
            "IN ['*.A",
            ") OR (]",
        ] {
            assert!(are_alike(text, text));
        }
    }
}
