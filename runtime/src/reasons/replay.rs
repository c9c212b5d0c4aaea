//! Runs a routine up to some moment, with notes on what each variable stands for.
//!
//! A run is deterministic. So to go back to the condition that led somewhere, it is run again.

use std::cell::RefCell;

use super::recorder::Recorder;
use super::writing::{Alias, ExpressionWriter};
use crate::eval::{self, Value};
use crate::machine::tree::{Flow, Routine, Slot, Statement};
use crate::machine::{Frame, Program};
use crate::store::AnyModel;

/// How many statements of a run have begun.
pub(super) type Moment = usize;

/// A rule on a value, or a function with its arguments.
pub(super) struct Call<'m> {
    pub model: &'m AnyModel,
    pub program: &'static Program,
    pub routine: &'static Routine,
    pub kind: CallKind,
    pub this: Value<'m>,
    /// How the rule writes it.
    pub this_alias: Alias,
    /// Each with how the caller writes it.
    pub arguments: Vec<(Value<'m>, Option<Alias>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CallKind {
    Function,
    Derivation,
    /// A WHERE rule of an entity or a type.
    Rule,
    /// A global rule, with the position of the WHERE rule that is wanted.
    GlobalRule(usize),
}

pub(super) struct AddedMember<'m> {
    pub member: Value<'m>,
    /// The instance whose attribute it was.
    pub read_from: Option<Value<'m>>,
}

/// What was added to a number.
pub(super) enum Term<'m> {
    Added {
        text: String,
        value: Value<'m>,
        holder: Option<Value<'m>>,
    },
    /// A literal, because of the test at this moment.
    Counted(Moment),
}

/// One run through an IF, a CASE or a loop.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub moment: Moment,
    pub statement: &'static Statement,
    /// The first statement that ran inside it.
    pub entered: Option<&'static Statement>,
    /// The start of the outermost loop around it.
    pub outer_loop: Option<Moment>,
}

/// What is known of a variable.
#[derive(Default)]
pub(super) struct VariableHistory<'m> {
    /// What to write in its place.
    pub alias: Option<Alias>,
    /// The variables that the alias was made from, and those of them that it has by their own names.
    pub alias_reads: Vec<Slot>,
    pub alias_names: Vec<Slot>,
    pub is_counter: bool,
    /// For one that adds things up, where they come from.
    pub source: Option<String>,
    /// For a logical, the assignment or the condition that gave it its value.
    pub cause: Option<Moment>,
    /// For one that holds the count of a query, its assignment.
    pub counted_at: Option<Moment>,
    /// For a SET, each member that was added.
    pub added: Vec<AddedMember<'m>>,
    /// The first member that the SET had already, and how it is written.
    pub repeated: Option<(Value<'m>, String)>,
    /// For a number, the first things that were added to it, and how many there were.
    pub terms: Vec<Term<'m>>,
    pub term_count: usize,
}

/// A run that has stopped before a statement.
pub(super) struct PausedRun<'c, 'm> {
    pub call: &'c Call<'m>,
    pub frame: Frame<'m>,
    pub histories: RefCell<Vec<VariableHistory<'m>>>,
    /// `None` if the routine came to its end.
    pub statement: Option<&'static Statement>,
    /// The innermost IF or CASE that the statement is in.
    pub guard: Option<Moment>,
    /// Those that it is in, outermost first.
    pub open: Vec<Passage>,
    /// The first passage through each branch of those that have ended.
    pub closed: Vec<Passage>,
}

impl<'m> Call<'m> {
    /// Runs up to a moment; without one, up to the RETURN or the WHERE rule that gives the result.
    pub fn replay(&self, until: Option<Moment>) -> PausedRun<'_, 'm> {
        let frame = Frame::new(self.program, self.routine, self.this.clone());
        let mut histories = Vec::new();
        histories.resize_with(self.routine.variables.len(), VariableHistory::default);
        for ((value, alias), &slot) in self.arguments.iter().zip(&self.routine.parameters) {
            frame.set(slot, value.clone());
            histories[slot].alias = alias.clone();
        }
        let mut recorder = Recorder::new(self, histories, until);

        let mut checks = 0..;
        for statement in &self.routine.statements {
            match statement {
                Statement::Populate(slot, entity) => {
                    frame.set(*slot, eval::population(self.model, *entity))
                }
                Statement::Check(_)
                    if checks.next().map(CallKind::GlobalRule) != Some(self.kind) => {}
                _ if matches!(frame.statement(statement, &mut recorder), Flow::Next) => {}
                _ => break,
            }
        }

        PausedRun {
            call: self,
            statement: recorder.stopped_at,
            guard: recorder.guard(),
            open: recorder.open,
            closed: recorder.closed,
            histories: recorder.histories,
            frame,
        }
    }
}

impl<'m> PausedRun<'_, 'm> {
    pub fn writer(&self) -> ExpressionWriter<'_, 'm> {
        ExpressionWriter {
            frame: &self.frame,
            call: self.call,
            histories: &self.histories,
        }
    }
}
