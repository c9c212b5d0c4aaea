//! Looks on while a routine runs, and notes what each variable stands for and which ways were taken.

use std::cell::RefCell;

use express_vocabulary::BinaryOp;
use rustc_hash::FxHashSet;

use super::members::counted_query;
use super::replay::{AddedMember, Call, Moment, Passage, Term, VariableHistory};
use super::writing::{ExpressionWriter, bare, is_literal, lent_slots, slot_of, slots_in};
use crate::eval::{Value, spend};
use crate::logical::Logical;
use crate::machine::tree::{Node, Slot, Statement};
use crate::machine::{Frame, Watcher};
use crate::schema::def::AggregateKind;

/// What noting an assignment counts as.
const STEPS_PER_NOTE: usize = 16;
const TERMS_NOTED: usize = 4;
/// A longer term would say less than the sum alone.
const MAX_TERM_BYTES: usize = 60;

pub(super) struct Recorder<'c, 'm> {
    call: &'c Call<'m>,
    pub histories: RefCell<Vec<VariableHistory<'m>>>,
    until: Option<Moment>,
    moment: Moment,
    pub open: Vec<Passage>,
    pub closed: Vec<Passage>,
    /// The statement and the branch of each of those.
    branches: FxHashSet<(*const Statement, Option<*const Statement>)>,
    /// The variables that the statement at hand may change, each with its truth before if it is a logical.
    changing: Vec<(Slot, Option<Logical>)>,
    pub stopped_at: Option<&'static Statement>,
}

fn logical_in(frame: &Frame<'_>, slot: Slot) -> Option<Logical> {
    match *frame.slots[slot].borrow() {
        Value::Logical(logical, _) => Some(logical),
        _ => None,
    }
}

fn is_loop(passage: &Passage) -> bool {
    matches!(passage.statement, Statement::Loop(_))
}

impl<'c, 'm> Recorder<'c, 'm> {
    pub fn new(
        call: &'c Call<'m>,
        histories: Vec<VariableHistory<'m>>,
        until: Option<Moment>,
    ) -> Self {
        Self {
            call,
            histories: RefCell::new(histories),
            until,
            moment: 0,
            open: Vec::new(),
            closed: Vec::new(),
            branches: FxHashSet::default(),
            changing: Vec::new(),
            stopped_at: None,
        }
    }

    /// The innermost IF or CASE that has begun and not ended.
    pub fn guard(&self) -> Option<Moment> {
        self.open
            .iter()
            .rfind(|passage| !is_loop(passage))
            .map(|passage| passage.moment)
    }

    fn writer<'w>(&'w self, frame: &'w Frame<'m>) -> ExpressionWriter<'w, 'm> {
        ExpressionWriter {
            frame,
            call: self.call,
            histories: &self.histories,
        }
    }

    /// Call it before the variable changes, since the value may be written in terms of it.
    fn note_assignment(&mut self, frame: &Frame<'m>, slot: Slot, value: &Node) {
        spend(STEPS_PER_NOTE);
        let value = bare(value);
        match &*value.operands {
            [sum, addend]
                if value.operator() == Some(BinaryOp::Add) && slot_of(sum) == Some(slot) =>
            {
                // Evaluating such an addend would move a value out of a variable that the statement still has to read.
                if !addend.moves_variable {
                    self.note_addition(frame, slot, addend);
                }
                self.note_edit(slot);
            }
            _ => self.note_replacement(frame, slot, value),
        }
    }

    /// For any assignment but `x := x + addend`.
    fn note_replacement(&mut self, frame: &Frame<'m>, slot: Slot, value: &Node) {
        let is_worth_writing =
            !is_literal(value) && !value.moves_variable && counted_query(value).is_none();
        let alias = is_worth_writing
            .then(|| self.writer(frame).alias(value))
            .flatten();
        let histories = self.histories.get_mut();
        let mut history = VariableHistory {
            alias,
            cause: histories[slot].cause,
            ..VariableHistory::default()
        };
        // A counter is written as its value, which stays true.
        for read in slots_in(value)
            .into_iter()
            .filter(|&read| !histories[read].is_counter)
        {
            history.alias_reads.push(read);
            match histories[read].alias {
                Some(_) => history.alias_names.extend(&histories[read].alias_names),
                None => history.alias_names.push(read),
            }
        }
        history.alias_names.sort_unstable();
        history.alias_names.dedup();
        histories[slot] = history;
        self.forget_stale_aliases(slot);
    }

    /// For a change in place.
    fn note_edit(&mut self, slot: Slot) {
        self.histories.get_mut()[slot].alias = None;
        self.forget_stale_aliases(slot);
    }

    /// A text that has a changed variable's name no longer says what it did. And once a variable goes by its own name,
    /// a text that was made from it could be taken for one about it.
    fn forget_stale_aliases(&mut self, changed: Slot) {
        let histories = self.histories.get_mut();
        let own = &histories[changed];
        let goes_by_its_name = own.alias.is_none() || own.alias_names.contains(&changed);
        for history in histories {
            if history.alias_names.contains(&changed)
                || goes_by_its_name && history.alias_reads.contains(&changed)
            {
                history.alias = None;
            }
        }
    }

    /// For `x := x + addend`.
    fn note_addition(&self, frame: &Frame<'m>, slot: Slot, addend: &Node) {
        let writer = self.writer(frame);
        let has_source = self.histories.borrow()[slot].source.is_some();
        if !has_source {
            let source = writer.source(addend);
            self.histories.borrow_mut()[slot].source = source;
        }
        let sum = frame.slots[slot].borrow().clone();
        if sum.kind() == Some(AggregateKind::Set) {
            self.note_member(frame, slot, addend, &sum);
        } else if sum.real().is_some() {
            self.note_term(frame, slot, addend);
        }
    }

    fn note_member(&self, frame: &Frame<'m>, slot: Slot, addend: &Node, set: &Value<'m>) {
        let member = frame.value(addend);
        if member.len().is_some() {
            return;
        }
        let writer = self.writer(frame);
        let is_first_repeat =
            self.histories.borrow()[slot].repeated.is_none() && member.is_in(set).is_true();
        let repeated = is_first_repeat.then(|| (member.clone(), writer.text(addend)));
        let read_from = writer.holder(addend);

        let history = &mut self.histories.borrow_mut()[slot];
        history.added.push(AddedMember { member, read_from });
        history.repeated = repeated.or(history.repeated.take());
    }

    fn note_term(&self, frame: &Frame<'m>, slot: Slot, addend: &Node) {
        let has_room = self.histories.borrow()[slot].terms.len() < TERMS_NOTED;
        let writer = self.writer(frame);
        // A text with a variable's own name would go stale.
        let is_named = |&read: &Slot| {
            let history = &self.histories.borrow()[read];
            !history.is_counter && (history.alias.is_none() || !history.alias_names.is_empty())
        };
        let term = if !has_room || slots_in(addend).iter().any(is_named) {
            None
        } else if is_literal(addend) {
            self.guard().map(Term::Counted)
        } else {
            let text = Some(writer.text(addend)).filter(|text| text.len() <= MAX_TERM_BYTES);
            text.map(|text| Term::Added {
                text,
                value: frame.value(addend),
                holder: writer.holder(addend),
            })
        };
        let history = &mut self.histories.borrow_mut()[slot];
        history.terms.extend(term);
        history.term_count += 1;
    }

    /// A nested function may change variables in the middle of an expression. Nothing is then known of them.
    fn note_side_effects(&mut self, node: &Node) {
        for slot in lent_slots(node) {
            self.histories.get_mut()[slot] = VariableHistory::default();
            self.forget_stale_aliases(slot);
        }
    }

    fn begin(&mut self, statement: &'static Statement) {
        let outer_loop = self
            .open
            .iter()
            .find(|passage| is_loop(passage))
            .map(|passage| passage.moment);
        self.open.push(Passage {
            moment: self.moment,
            statement,
            entered: None,
            outer_loop,
        });
    }

    fn end(&mut self) {
        if let Some(passage) = self.open.pop()
            && self
                .branches
                .insert((passage.statement, passage.entered.map(std::ptr::from_ref)))
        {
            self.closed.push(passage);
        }
    }
}

impl<'m> Watcher<'m> for Recorder<'_, 'm> {
    fn before(&mut self, frame: &Frame<'m>, statement: &'static Statement) -> bool {
        self.moment += 1;
        if let Some(around) = self.open.last_mut() {
            around.entered.get_or_insert(statement);
        }
        if self.until == Some(self.moment)
            || matches!(statement, Statement::Return(_) | Statement::Check(_))
        {
            self.stopped_at = Some(statement);
            return false;
        }
        self.changing.clear();
        match statement {
            Statement::If(condition, ..) => {
                self.note_side_effects(condition);
                self.begin(statement);
            }
            Statement::Case(..) => self.begin(statement),
            Statement::Loop(repeat) => {
                if let Some((slot, _)) = repeat.counter {
                    self.histories.get_mut()[slot].is_counter = true;
                }
                self.begin(statement);
            }
            Statement::Assign(slot, value) => {
                self.changing.push((*slot, logical_in(frame, *slot)));
                self.note_side_effects(value);
                self.note_assignment(frame, *slot, value);
            }
            Statement::AssignPart(slot, ..) | Statement::Edit(slot, ..) => self.note_edit(*slot),
            Statement::Call(procedure) => {
                for slot in lent_slots(procedure) {
                    self.changing.push((slot, logical_in(frame, slot)));
                    let history = &mut self.histories.get_mut()[slot];
                    *history = VariableHistory {
                        cause: history.cause,
                        ..VariableHistory::default()
                    };
                    self.forget_stale_aliases(slot);
                }
            }
            _ => {}
        }
        true
    }

    fn after(&mut self, frame: &Frame<'m>, statement: &'static Statement) {
        let cause = match statement {
            _ if self.stopped_at.is_some() => return,
            Statement::If(..) | Statement::Case(..) | Statement::Loop(_) => return self.end(),
            Statement::Assign(slot, value) => {
                self.histories.get_mut()[*slot].counted_at =
                    counted_query(value).map(|_| self.moment);
                if is_literal(value) {
                    self.guard()
                } else {
                    Some(self.moment)
                }
            }
            Statement::Call(_) => Some(self.moment),
            _ => return,
        };
        for &(slot, before) in &self.changing {
            let history = &mut self.histories.get_mut()[slot];
            if logical_in(frame, slot) != before || history.cause.is_none() {
                history.cause = cause;
            }
        }
    }
}
