//! Parses large files in pieces, on all cores.
//!
//! Parse nodes cannot leave their thread. So each thread parses a piece, and then waits for its turn
//! to add it to the schema. The result is the same as from one thread.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex};

use pest::Parser;

use super::{Builder, Grammar, Node, Rule, nesting};
use crate::Schema;
use crate::ast::ScopeId;
use crate::diagnostic::Problem;

/// A piece ends at the first declaration after this many bytes.
pub(super) const PIECE_SIZE: usize = 16 << 10;

/// Adds the pieces of one file to the schema, in their order.
struct Joiner<'s> {
    builder: Builder<'s>,
    /// The piece whose turn it is.
    turn: usize,
    /// The schema that has begun and not yet ended.
    open: Option<ScopeId>,
    schemas: usize,
    has_failed: bool,
}

/// `None` if a source has a syntax error. The schema is then half built.
pub(super) fn parse_all(schema: &mut Schema, piece_size: usize) -> Option<Vec<Problem>> {
    let sources = schema.sources.clone();
    let mut problems = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        let mut builder = Builder::new(schema, file);
        let text = builder.without_padding(source.text());
        let starts = nesting::declaration_starts(text, file).ok()?;
        let pieces = cut(&starts, text.len(), piece_size);
        problems.extend(parse_file(builder, text, &pieces)?);
    }
    Some(problems)
}

fn cut(declaration_starts: &[usize], length: usize, piece_size: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    let mut from = 0;
    for &start in declaration_starts {
        if start - from >= piece_size {
            pieces.push(from..start);
            from = start;
        }
    }
    pieces.push(from..length);
    pieces
}

fn parse_file(builder: Builder<'_>, text: &str, pieces: &[Range<usize>]) -> Option<Vec<Problem>> {
    let joiner = Mutex::new(Joiner {
        builder,
        turn: 0,
        open: None,
        schemas: 0,
        has_failed: false,
    });
    let next_piece = AtomicUsize::new(0);
    let turn_passed = Condvar::new();

    let work = || -> Option<()> {
        loop {
            let index = next_piece.fetch_add(1, Ordering::Relaxed);
            let piece = pieces.get(index)?;
            let root = Grammar::parse(Rule::piece, &text[piece.clone()]);
            let root = root.ok().and_then(|mut roots| roots.next());

            let is_early = |joiner: &mut Joiner<'_>| joiner.turn < index;
            let mut joiner = turn_passed.wait_while(joiner.lock().ok()?, is_early).ok()?;
            // The others wake only when the lock is free, even if this thread panics with it.
            joiner.turn += 1;
            turn_passed.notify_all();
            if joiner.has_failed || joiner.add(root, piece.start).is_none() {
                joiner.has_failed = true;
                next_piece.store(pieces.len(), Ordering::Relaxed);
            }
        }
    };
    on_threads(pieces.len(), &work);

    let joiner = joiner.into_inner().ok()?;
    let is_whole = !joiner.has_failed && joiner.open.is_none() && joiner.schemas > 0;
    is_whole.then_some(joiner.builder.problems)
}

/// Runs `work` on this thread, and on as many more as there are tasks and cores for.
fn on_threads(tasks: usize, work: &(impl Fn() -> Option<()> + Sync)) {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if tasks > 1 { tasks.min(cores()) } else { 1 };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            let thread = std::thread::Builder::new().stack_size(crate::DEEP_STACK);
            // A thread that cannot start leaves its share to the others.
            thread.spawn_scoped(scope, work).ok();
        }
        work();
    });
}

impl Joiner<'_> {
    /// `None` if the piece did not parse, or something in it is out of place.
    fn add(&mut self, root: Option<Node<'_>>, offset: usize) -> Option<()> {
        self.builder.offset = offset;
        for node in root?.into_inner() {
            match (node.as_rule(), self.open) {
                (Rule::EOI, _) => {}
                (Rule::schema_head, None) => {
                    self.open = Some(self.builder.schema_scope(&node));
                    self.schemas += 1;
                }
                (Rule::schema_head, Some(_)) | (_, None) => return None,
                (Rule::schema_end, Some(_)) => self.open = None,
                (_, Some(scope)) => self.builder.declaration(&node, scope),
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    const TWO_SCHEMAS: &str = "
        SCHEMA a; CONSTANT k : INTEGER := 1; END_CONSTANT;
        TYPE t = REAL; WHERE SELF > k; END_TYPE; -- ENTITY
        FUNCTION f(x : t) : t; TYPE inner = REAL; END_TYPE; RETURN (x); END_FUNCTION;
        END_SCHEMA;
        SCHEMA b; USE FROM a; ENTITY e; x : t; END_ENTITY; ENTITY g; END_ENTITY; END_SCHEMA;";

    fn empty(text: &str) -> Schema {
        Schema::empty(&[Source::new("test.exp", text)])
    }

    fn tree(schema: &Schema) -> String {
        let declarations = (&schema.entities, &schema.types, &schema.algorithms);
        format!("{:?}", (declarations, &schema.constants, &schema.variables))
    }

    #[test]
    fn pieces_give_the_tree_of_the_whole_file() {
        let mut whole = empty(TWO_SCHEMAS);
        assert!(super::super::parse_whole_files(&mut whole).is_empty());
        for piece_size in [1, 60, PIECE_SIZE] {
            let mut joined = empty(TWO_SCHEMAS);
            assert!(parse_all(&mut joined, piece_size).unwrap().is_empty());
            assert_eq!(tree(&joined), tree(&whole));
        }
    }

    #[test]
    fn anything_out_of_place_is_refused() {
        for text in [
            "",
            "TYPE t = REAL; END_TYPE;",
            "SCHEMA a; TYPE t = REAL; END_TYPE;",
            "SCHEMA a; SCHEMA b; END_SCHEMA;",
            "SCHEMA a; END_SCHEMA; END_SCHEMA;",
            "SCHEMA a; END_SCHEMA; TYPE t = REAL; END_TYPE;",
            "SCHEMA a; TYPE t = ; END_TYPE; TYPE u = REAL; END_TYPE; END_SCHEMA;",
        ] {
            assert!(parse_all(&mut empty(text), 1).is_none(), "{text}");
        }
    }
}
