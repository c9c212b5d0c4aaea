//! From text to the unresolved tree.

mod algorithms;
mod declarations;
mod entities;
mod expressions;
mod nesting;
mod node;
mod pieces;
mod statements;
mod syntax_error;
mod types;

use pest::Parser;

use crate::Schema;
use crate::ast::{Expr, Name, Span, Ty, Type, Variable, VariableId, VariableKind};
use crate::diagnostic::Problem;
use node::{Children, Node};

#[derive(pest_derive::Parser)]
#[grammar = "express.pest"]
struct Grammar;

/// After this many syntax errors a file is probably not EXPRESS.
const MAX_SYNTAX_ERRORS: usize = 20;

/// Adds the declarations of one source to the schema.
struct Builder<'s> {
    schema: &'s mut Schema,
    /// The source's index in the schema.
    file: usize,
    /// Where in the source the text of the nodes starts.
    offset: usize,
    /// How deep the expression being built is nested.
    depth: usize,
    problems: Vec<Problem>,
}

/// Parses every source of the schema into it.
pub(crate) fn parse_all(schema: &mut Schema) -> Vec<Problem> {
    let sources = schema.sources.clone();
    if let Some(problems) = pieces::parse_all(schema, pieces::PIECE_SIZE) {
        return problems;
    }
    // Only the grammar of a whole file can say what is wrong with it.
    *schema = Schema::empty(&sources);
    parse_whole_files(schema)
}

fn parse_whole_files(schema: &mut Schema) -> Vec<Problem> {
    let sources = schema.sources.clone();
    let mut problems = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        let mut builder = Builder::new(schema, file);
        builder.file(source.text());
        problems.extend(builder.problems);
    }
    problems
}

/// Parses source number `file` as a single expression.
pub(crate) fn parse_expression(schema: &mut Schema, file: usize) -> Result<Expr, Vec<Problem>> {
    let source = schema.sources[file].clone();
    let text = source.text();

    // Run only for its checks: it refuses nesting that is too deep for the grammar.
    nesting::declaration_starts(text, file).map_err(|problem| vec![problem])?;
    let mut nodes = Grammar::parse(Rule::lone_expression, text)
        .map_err(|error| vec![syntax_error::describe(&error, text, 0, file)])?;
    let root = nodes.next().expect("a parse has a root");

    let mut builder = Builder::new(schema, file);
    let expr = builder.expression_of(&root);
    if builder.problems.is_empty() {
        Ok(expr)
    } else {
        Err(builder.problems)
    }
}

impl<'s> Builder<'s> {
    fn new(schema: &'s mut Schema, file: usize) -> Self {
        Self {
            schema,
            file,
            offset: 0,
            depth: 0,
            problems: Vec::new(),
        }
    }

    /// The text without the NUL or Ctrl-Z characters that some editors end a file with.
    fn without_padding<'t>(&mut self, text: &'t str) -> &'t str {
        const PADDING: [char; 2] = ['\0', '\x1A'];
        let content = text.trim_end_matches(|c: char| c.is_whitespace() || PADDING.contains(&c));
        let Some(offset) = text[content.len()..].find(PADDING) else {
            return text;
        };
        let start = content.len() + offset;
        let span = Span {
            file: self.file,
            start,
            end: start + 1,
        };
        let message = "the file ends with control characters, which are ignored";
        self.problems
            .push(Problem::warning("trailing-bytes", span, message));
        content
    }

    fn file(&mut self, text: &str) {
        let text = self.without_padding(text);
        let starts = match nesting::declaration_starts(text, self.file) {
            Ok(starts) => starts,
            Err(problem) => {
                self.problems.push(problem);
                return;
            }
        };
        match Grammar::parse(Rule::file, text) {
            Ok(roots) => {
                for node in roots.flat_map(|root| root.all(Rule::schema)) {
                    self.schema(node);
                }
            }
            Err(error) => self.syntax_errors(error, text, &starts),
        }
    }

    /// Reports the first error, then tries again from each next declaration to find more.
    fn syntax_errors(&mut self, mut error: pest::error::Error<Rule>, text: &str, starts: &[usize]) {
        let mut from = 0;
        loop {
            let problem = syntax_error::describe(&error, text, from, self.file);
            let at = problem.span().start;
            self.problems.push(problem);

            let Some(&next) = starts.iter().find(|&&start| start >= at && start > from) else {
                return;
            };
            from = next;
            match Grammar::parse(Rule::remainder, &text[from..]) {
                Err(again) if self.problems.len() < MAX_SYNTAX_ERRORS => error = again,
                _ => return,
            }
        }
    }

    fn span(&self, node: &Node) -> Span {
        let start = self.offset + node.as_span().start();
        Span {
            file: self.file,
            start,
            end: start + node.as_str().trim_end().len(),
        }
    }

    fn name(&self, node: Node) -> Name {
        Name {
            text: node.as_str().to_owned(),
            span: self.span(&node),
        }
    }

    /// The names directly inside `node`.
    fn names<T: From<Name>>(&self, node: &Node) -> Vec<T> {
        node.all(Rule::name)
            .map(|name| self.name(name).into())
            .collect()
    }

    /// The names in `owner`'s list `(a, b, c)`; none if it has no list.
    fn listed<T: From<Name>>(&self, owner: &Node) -> Vec<T> {
        match owner.optional(Rule::names) {
            Some(list) => self.names(&list),
            None => Vec::new(),
        }
    }

    fn variable(&mut self, name: Name, kind: VariableKind, declared: Option<Type>) -> VariableId {
        let variable = Variable {
            name,
            kind,
            declared,
            ty: Ty::Unknown,
            is_assigned: false,
            is_captured: false,
        };
        self.schema.variables.push(variable);
        VariableId(self.schema.variables.len() - 1)
    }

    fn error(&mut self, code: &'static str, node: &Node, message: impl Into<String>) {
        self.problems
            .push(Problem::error(code, self.span(node), message));
    }
}
