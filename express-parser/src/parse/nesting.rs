//! One flat pass before the grammar: refuses nesting that would exhaust the stack, names unclosed
//! remarks and strings, and finds where parsing can resume after a syntax error.

use crate::ast::Span;
use crate::diagnostic::Problem;
use crate::lexemes::{Lexeme, Lexemes, MAX_NESTING};

/// What a keyword does to the nesting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keyword {
    /// Starts a declaration that holds no others.
    Declaration,
    Algorithm,
    EndAlgorithm,
    Block,
    EndBlock,
    Of,
}

const KEYWORDS: &[(&str, Keyword)] = &[
    ("ENTITY", Keyword::Declaration),
    ("TYPE", Keyword::Declaration),
    ("SUBTYPE_CONSTRAINT", Keyword::Declaration),
    ("FUNCTION", Keyword::Algorithm),
    ("PROCEDURE", Keyword::Algorithm),
    ("RULE", Keyword::Algorithm),
    ("END_FUNCTION", Keyword::EndAlgorithm),
    ("END_PROCEDURE", Keyword::EndAlgorithm),
    ("END_RULE", Keyword::EndAlgorithm),
    ("IF", Keyword::Block),
    ("REPEAT", Keyword::Block),
    ("CASE", Keyword::Block),
    ("BEGIN", Keyword::Block),
    ("ALIAS", Keyword::Block),
    ("END_IF", Keyword::EndBlock),
    ("END_REPEAT", Keyword::EndBlock),
    ("END_CASE", Keyword::EndBlock),
    ("END", Keyword::EndBlock),
    ("END_ALIAS", Keyword::EndBlock),
    ("OF", Keyword::Of),
];

impl Keyword {
    fn named(word: &[u8]) -> Option<Self> {
        KEYWORDS
            .iter()
            .find(|(name, _)| name.as_bytes().eq_ignore_ascii_case(word))
            .map(|&(_, keyword)| keyword)
    }

    fn starts_declaration(self) -> bool {
        matches!(self, Self::Declaration | Self::Algorithm)
    }
}

/// How many constructs of each kind are open.
#[derive(Default)]
struct Nesting {
    brackets: usize,
    aggregates: usize,
    blocks: usize,
    algorithms: usize,
}

impl Nesting {
    fn count(&mut self, keyword: Keyword) {
        match keyword {
            Keyword::Declaration => {}
            Keyword::Algorithm => self.algorithms += 1,
            Keyword::EndAlgorithm => self.algorithms = self.algorithms.saturating_sub(1),
            Keyword::Block => self.blocks += 1,
            Keyword::EndBlock => self.blocks = self.blocks.saturating_sub(1),
            Keyword::Of => self.aggregates += 1,
        }
    }

    fn depth(&self) -> usize {
        self.brackets
            .max(self.aggregates)
            .max(self.blocks + self.algorithms)
    }
}

/// Where each declaration outside any algorithm starts.
pub(super) fn declaration_starts(text: &str, file: usize) -> Result<Vec<usize>, Problem> {
    let mut starts = Vec::new();
    let mut open = Nesting::default();
    for (start, lexeme) in Lexemes::of(text.as_bytes()) {
        let span = Span {
            file,
            start,
            end: start + 1,
        };
        match lexeme {
            Lexeme::Symbol(b'(' | b'[' | b'{') => open.brackets += 1,
            Lexeme::Symbol(b')' | b']' | b'}') => open.brackets = open.brackets.saturating_sub(1),
            Lexeme::Symbol(b';') => {
                open.brackets = 0;
                open.aggregates = 0;
            }
            Lexeme::Word(word) if let Some(keyword) = Keyword::named(word) => {
                if keyword.starts_declaration() && open.algorithms == 0 {
                    starts.push(start);
                    open.blocks = 0;
                }
                open.count(keyword);
            }
            Lexeme::Symbol(_) | Lexeme::Word(_) => {}
            Lexeme::UnclosedString => {
                let message = "this string is never closed: expected `'`";
                return Err(Problem::error("syntax", span, message));
            }
            Lexeme::UnclosedRemark => {
                let message = "this remark is never closed: expected `*)`";
                return Err(Problem::error("syntax", span, message));
            }
            Lexeme::TooDeepRemark => return Err(too_deep(span)),
        }

        if open.depth() > MAX_NESTING {
            return Err(too_deep(span));
        }
    }
    Ok(starts)
}

fn too_deep(span: Span) -> Problem {
    let message = format!("this is nested more than {MAX_NESTING} levels deep, which is the limit");
    Problem::error("too-deep", span, message)
}
