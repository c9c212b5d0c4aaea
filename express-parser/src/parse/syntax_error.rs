//! Turns pest's list of attempted rules into a sentence.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::Rule;
use crate::ast::Span;
use crate::diagnostic::Problem;
use crate::lexemes::word_end;
use crate::words::closest_name;

/// A longer word is cut short, so that a message stays readable.
const MAX_QUOTED_BYTES: usize = 60;

/// Shorter keywords, such as OF and END, are near too many words to be worth suggesting.
const MIN_SUGGESTED_LENGTH: usize = 4;

/// Describes the error of a parse that began at offset `from` of `text`.
pub(super) fn describe(error: &Error<Rule>, text: &str, from: usize, file: usize) -> Problem {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let start = from + at;
    let found = first_token(&text[start..]);
    let span = Span {
        file,
        start,
        end: start + found.len(),
    };
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return Problem::error("syntax", span, error.variant.message());
    };

    if is_second_comparison(text, start, positives) {
        let message = "a comparison cannot follow another";
        let help = "AND and OR bind more tightly than a comparison, so put each in brackets: `(a < b) AND (b < c)`";
        return Problem::error("syntax", span, message).help(help);
    }

    let mut expected: Vec<String> = Vec::new();
    for words in positives.iter().filter_map(|&rule| in_words(rule)) {
        if !expected.contains(&words) {
            expected.push(words);
        }
    }
    let message = format!("expected {}, found {}", one_of(&expected), quoted(found));

    let keywords: Vec<String> = positives
        .iter()
        .filter_map(|&rule| keyword(rule))
        .filter(|keyword| keyword.len() >= MIN_SUGGESTED_LENGTH)
        .collect();
    let meant = closest_name(found, keywords.iter().map(String::as_str));
    Problem::error("syntax", span, message).suggest(meant)
}

/// Whether the parse stopped at a comparison, right after the end of another.
fn is_second_comparison(text: &str, at: usize, expected: &[Rule]) -> bool {
    let is_comparison = |text: &str| {
        let is_word = ["IN", "LIKE"]
            .iter()
            .any(|word| first_token(text).eq_ignore_ascii_case(word));
        is_word
            || ["<", ">", "=", ":=:", ":<>:"]
                .iter()
                .any(|symbol| text.starts_with(symbol))
    };
    // In an interval, in bounds and before a query's bar, a comparison is wrong for other reasons.
    let is_elsewhere = [Rule::comparison, Rule::less, Rule::close_brace, Rule::bar]
        .iter()
        .any(|rule| expected.contains(rule));
    expected.contains(&Rule::operator) && !is_elsewhere && is_comparison(&text[at..])
}

/// The word that `text` starts with, or else its first character.
fn first_token(text: &str) -> &str {
    let length = word_end(text.as_bytes(), 0).clamp(1, MAX_QUOTED_BYTES);
    &text[..text.ceil_char_boundary(length)]
}

fn quoted(token: &str) -> String {
    if token.is_empty() {
        "the end of the file".to_owned()
    } else {
        format!("`{}`", token.escape_debug())
    }
}

/// `a, b or c`.
fn one_of(expected: &[String]) -> String {
    match expected {
        [] => "the end of the expression".to_owned(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

/// The keyword that a rule matches or starts with.
fn keyword(rule: Rule) -> Option<String> {
    match rule {
        Rule::file | Rule::schema => Some("SCHEMA".to_owned()),
        Rule::EOI => None,
        // The grammar names a keyword's rule after it, in upper case.
        _ => {
            let name = format!("{rule:?}");
            name.starts_with(char::is_uppercase).then_some(name)
        }
    }
}

/// What a message calls a rule; `None` if it is left out.
fn in_words(rule: Rule) -> Option<String> {
    let words = match rule {
        Rule::semicolon => "`;`",
        Rule::comma => "`,`",
        Rule::colon => "`:`",
        Rule::assign => "`:=`",
        Rule::equal => "`=`",
        Rule::dot => "`.`",
        Rule::backslash => "`\\`",
        Rule::bar => "`|`",
        Rule::drawn_from => "`<*`",
        Rule::open | Rule::names => "`(`",
        Rule::close => "`)`",
        Rule::open_bracket | Rule::bounds => "`[`",
        Rule::close_bracket => "`]`",
        Rule::close_brace => "`}`",
        Rule::less => "`<` or `<=`",
        Rule::operator | Rule::comparison => "an operator",
        Rule::EOI => "the end of the file",
        Rule::string => "a string",
        Rule::data_type | Rule::enumeration | Rule::select => "a type",
        Rule::statement | Rule::block => "a statement",
        Rule::any_subtypes | Rule::all_subtypes => "a subtype",
        Rule::attribute_name | Rule::attribute_path | Rule::explicit => "an attribute",
        Rule::expression | Rule::simple_expression | Rule::operand | Rule::domain_rule => {
            "an expression"
        }
        Rule::name | Rule::parameter | Rule::import => "a name",
        _ => return keyword(rule).map(|keyword| format!("`{keyword}`")),
    };
    Some(words.to_owned())
}
