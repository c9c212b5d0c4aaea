//! Runs a routine up to some moment, and notes on the way what each variable stands for.
//!
//! A run is deterministic. So to go back to the condition that led somewhere, it is run again.

use std::cell::RefCell;

use express_vocabulary::BinaryOp;

use super::members::counted_query;
use super::writing::{Alias, ExpressionWriter, bare, is_literal, slot_of};
use crate::eval::{self, Value, spend};
use crate::logical::Logical;
use crate::machine::tree::{Flow, Node, Routine, Slot, Statement};
use crate::machine::{Frame, Program, Watcher};
use crate::schema::def::AggregateKind;
use crate::store::AnyModel;

/// What noting an assignment counts as.
const STEPS_PER_NOTE: usize = 16;

/// How many statements of a run have begun.
pub(super) type Moment = usize;

/// A rule on a value, or a function with its arguments.
pub(super) struct Call<'m> {
    pub model: &'m AnyModel,
    pub program: &'static Program,
    pub routine: &'static Routine,
    pub kind: CallKind,
    pub this: Value<'m>,
    /// Each with how the caller writes it.
    pub arguments: Vec<(Value<'m>, Option<Alias>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CallKind {
    Function,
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

/// What is known of a variable.
#[derive(Default)]
pub(super) struct VariableHistory<'m> {
    /// What to write in its place.
    pub alias: Option<Alias>,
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
}

/// A run that has stopped before a statement.
pub(super) struct PausedRun<'c, 'm> {
    pub call: &'c Call<'m>,
    pub frame: Frame<'m>,
    pub histories: RefCell<Vec<VariableHistory<'m>>>,
    /// `None` if the routine came to its end.
    pub statement: Option<&'static Statement>,
    /// The innermost IF or CASE that the statement is in, or else the last that ran.
    pub decision: Option<Moment>,
    /// The IFs, CASEs and loops that it is in, outermost first.
    pub open: Vec<(Moment, &'static Statement)>,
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
        let mut recorder = Recorder {
            routine: self.routine,
            histories: RefCell::new(histories),
            until,
            moment: 0,
            open: Vec::new(),
            last_test: None,
            old_value: None,
            stopped_at: None,
        };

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
            decision: recorder.guard().or(recorder.last_test),
            open: recorder.open,
            histories: recorder.histories,
            frame,
        }
    }
}

impl<'m> PausedRun<'_, 'm> {
    pub fn writer(&self) -> ExpressionWriter<'_, 'm> {
        ExpressionWriter {
            frame: &self.frame,
            routine: self.call.routine,
            histories: &self.histories,
        }
    }
}

struct Recorder<'m> {
    routine: &'static Routine,
    histories: RefCell<Vec<VariableHistory<'m>>>,
    until: Option<Moment>,
    moment: Moment,
    /// The IFs, CASEs and loops that have begun and not ended.
    open: Vec<(Moment, &'static Statement)>,
    last_test: Option<Moment>,
    /// The truth of the variable that is being assigned, if it is a logical.
    old_value: Option<Logical>,
    stopped_at: Option<&'static Statement>,
}

fn logical_in(frame: &Frame<'_>, slot: Slot) -> Option<Logical> {
    match *frame.slots[slot].borrow() {
        Value::Logical(logical, _) => Some(logical),
        _ => None,
    }
}

impl<'m> Recorder<'m> {
    fn guard(&self) -> Option<Moment> {
        let mut tests = self
            .open
            .iter()
            .filter(|(_, open)| !matches!(open, Statement::Loop(_)));
        tests.next_back().map(|&(moment, _)| moment)
    }

    /// Call it before the variable changes, since the value may be written in terms of it.
    fn note_assignment(&mut self, frame: &Frame<'m>, slot: Slot, value: &Node) {
        spend(STEPS_PER_NOTE);
        self.old_value = logical_in(frame, slot);
        let value = bare(value);
        match &*value.operands {
            [sum, addend]
                if value.operator() == Some(BinaryOp::Add) && slot_of(sum) == Some(slot) =>
            {
                self.note_addition(frame, slot, addend)
            }
            _ => self.note_replacement(frame, slot, value),
        }
    }

    fn writer<'w>(&'w self, frame: &'w Frame<'m>) -> ExpressionWriter<'w, 'm> {
        ExpressionWriter {
            frame,
            routine: self.routine,
            histories: &self.histories,
        }
    }

    /// For any assignment but `x := x + addend`.
    fn note_replacement(&self, frame: &Frame<'m>, slot: Slot, value: &Node) {
        let is_worth_writing =
            !is_literal(value) && !value.moves_variable && counted_query(value).is_none();
        let alias = is_worth_writing.then(|| self.writer(frame).alias(value));
        self.histories.borrow_mut()[slot].alias = alias.flatten();
    }

    /// For `x := x + addend`.
    fn note_addition(&self, frame: &Frame<'m>, slot: Slot, addend: &Node) {
        // Evaluating this addend would move a value out of a variable that the statement still has to read.
        if addend.moves_variable {
            self.histories.borrow_mut()[slot].alias = None;
            return;
        }

        let writer = self.writer(frame);
        let source = self.histories.borrow()[slot]
            .source
            .is_none()
            .then(|| writer.source(addend));
        let is_set = frame.slots[slot].borrow().kind() == Some(AggregateKind::Set);
        let member = is_set
            .then(|| frame.value(addend))
            .filter(|member| member.len().is_none());
        let added = member.map(|member| AddedMember {
            member,
            read_from: writer.holder(addend),
        });
        let repeated = added.as_ref().and_then(|AddedMember { member, .. }| {
            let is_repeat = self.histories.borrow()[slot].repeated.is_none()
                && member.is_in(&*frame.slots[slot].borrow()).is_true();
            is_repeat.then(|| (member.clone(), writer.text(addend)))
        });

        let history = &mut self.histories.borrow_mut()[slot];
        history.alias = None;
        history.source = source.flatten().or(history.source.take());
        history.added.extend(added);
        history.repeated = repeated.or(history.repeated.take());
    }
}

impl<'m> Watcher<'m> for Recorder<'m> {
    fn before(&mut self, frame: &Frame<'m>, statement: &'static Statement) -> bool {
        self.moment += 1;
        if self.until == Some(self.moment)
            || matches!(statement, Statement::Return(_) | Statement::Check(_))
        {
            self.stopped_at = Some(statement);
            return false;
        }
        match statement {
            Statement::If(..) | Statement::Case(..) => {
                self.last_test = Some(self.moment);
                self.open.push((self.moment, statement));
            }
            Statement::Loop(repeat) => {
                if let Some((slot, _)) = repeat.counter {
                    self.histories.get_mut()[slot].is_counter = true;
                }
                self.open.push((self.moment, statement));
            }
            Statement::Assign(slot, value) => self.note_assignment(frame, *slot, value),
            Statement::AssignPart(slot, ..) | Statement::Edit(slot, ..) => {
                self.histories.get_mut()[*slot].alias = None
            }
            _ => {}
        }
        true
    }

    fn after(&mut self, frame: &Frame<'m>, statement: &'static Statement) {
        match statement {
            _ if self.stopped_at.is_some() => {}
            Statement::If(..) | Statement::Case(..) | Statement::Loop(_) => {
                self.open.pop();
            }
            Statement::Assign(slot, value) => {
                let cause = if is_literal(value) {
                    self.guard()
                } else {
                    Some(self.moment)
                };
                let history = &mut self.histories.get_mut()[*slot];
                history.counted_at = counted_query(value).map(|_| self.moment);
                if logical_in(frame, *slot) != self.old_value || history.cause.is_none() {
                    history.cause = cause;
                }
            }
            _ => {}
        }
    }
}
