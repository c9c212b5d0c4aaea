//! A result that no statement decided is explained by the ways to another result that were not taken.

use super::facts::{Clause, Detail, Facts};
use super::members::sized;
use super::replay::{Passage, PausedRun};
use super::writing::{is_literal, lent_slots};
use crate::machine::tree::{Node, Slot, Statement};

/// What another way would have done.
#[derive(Clone, Copy)]
pub(super) enum Alternative<'n> {
    /// Returned something else than this literal. Without `may_be_computed`, only another literal counts.
    Return {
        given: &'n Node,
        may_be_computed: bool,
    },
    /// Changed this variable.
    Assignment(Slot),
}

/// The blocks of an IF, a CASE or a loop.
fn blocks(statement: &Statement) -> Vec<&[Statement]> {
    match statement {
        Statement::If(_, then, otherwise) => vec![then, otherwise],
        Statement::Case(_, arms, otherwise) => arms
            .iter()
            .map(|(_, block)| &block[..])
            .chain([&otherwise[..]])
            .collect(),
        Statement::Loop(repeat) => vec![&repeat.body],
        _ => Vec::new(),
    }
}

impl PausedRun<'_, '_> {
    fn offers(&self, block: &[Statement], wanted: Alternative<'_>) -> bool {
        let mut waiting = vec![block];
        while let Some(block) = waiting.pop() {
            for statement in block {
                if self.is_alternative(statement, wanted) {
                    return true;
                }
                waiting.extend(blocks(statement));
            }
        }
        false
    }

    fn is_alternative(&self, statement: &Statement, wanted: Alternative<'_>) -> bool {
        match (statement, wanted) {
            (
                Statement::Return(Some(other)),
                Alternative::Return {
                    given,
                    may_be_computed,
                },
            ) => {
                if !is_literal(other) {
                    return may_be_computed;
                }
                self.value(other).ne(self.value(given)).is_true()
            }
            (Statement::Assign(slot, _), Alternative::Assignment(wanted)) => *slot == wanted,
            (Statement::Call(call), Alternative::Assignment(wanted)) => {
                lent_slots(call).contains(&wanted)
            }
            _ => false,
        }
    }

    /// Whether a block that the passage did not enter would have done it.
    fn has_missed(&self, passage: &Passage, wanted: Alternative<'_>) -> bool {
        let is_entered = |block: &[Statement]| {
            let first = block.first().zip(passage.entered);
            first.is_some_and(|(first, entered)| std::ptr::eq(first, entered))
        };
        blocks(passage.statement)
            .into_iter()
            .any(|block| !is_entered(block) && self.offers(block, wanted))
    }

    /// Explains each test that kept the run from an alternative. One speaks for all in the same loop.
    /// `is_last` says that nothing else will be explained after them.
    pub fn explain_alternatives(
        &self,
        wanted: Alternative<'_>,
        is_last: bool,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let is_open = |moment| self.open.iter().any(|open| open.moment == moment);
        // What an earlier round of a running loop missed did not decide this round.
        let closed = self
            .closed
            .iter()
            .filter(|passage| !passage.outer_loop.is_some_and(is_open));
        // The guard is explained after these, and an open CASE is part of each fact's place.
        let open = self.open.iter().filter(|passage| {
            matches!(passage.statement, Statement::If(..))
                && (is_last || Some(passage.moment) != self.guard)
        });
        let mut missed = Vec::from_iter(
            closed
                .chain(open)
                .filter(|passage| self.has_missed(passage, wanted)),
        );
        missed.sort_by_key(|passage| passage.moment);
        missed.dedup_by(|later, first| {
            later.outer_loop.is_some()
                && later.outer_loop == first.outer_loop
                && !is_open(later.moment)
        });

        for (at, passage) in missed.iter().enumerate() {
            let detail = if is_last && at + 1 == missed.len() {
                detail
            } else {
                Detail::BRIEF
            };
            let earlier = self.call.replay(Some(passage.moment));
            match passage.statement {
                Statement::Loop(_) => earlier.explain_idle_loop(detail, facts),
                _ if passage.outer_loop.is_some() && !is_open(passage.moment) => {
                    earlier.explain_search(detail, facts)
                }
                _ => earlier.explain_statement(detail, facts),
            }
        }
    }

    /// The run has stopped at a loop that will have no round.
    fn explain_idle_loop(&self, detail: Detail, facts: &mut Facts) {
        if let Some(Statement::Loop(repeat)) = self.statement
            && let Some((_, [_, last, _])) = &repeat.counter
            && let Some(aggregate) = sized(last)
        {
            let first = facts.all.len();
            let size = self.describe_size(aggregate, detail, facts);
            facts.add_contrasted(size, None);
            self.say_where(first, facts);
        }
    }

    /// The run has stopped at the first test of a loop that will find nothing.
    fn explain_search(&self, detail: Detail, facts: &mut Facts) {
        let first = facts.all.len();
        // The example is no more to blame than any other member.
        let example = Detail {
            relates_operands: false,
            ..detail
        };
        let source = match self.statement {
            Some(Statement::If(condition, ..)) if !condition.moves_variable => {
                self.explain(condition, example, facts);
                self.writer().source(condition)
            }
            _ => None,
        };
        let text = match source {
            Some(source) => format!("no member of {source} matched"),
            None => "no member matched".to_owned(),
        };
        facts.summarize(
            first,
            Clause {
                subject: text.clone(),
                text,
            },
            None,
        );
        facts.place(first, || self.routine_place());
    }
}
