//! Follows a value into the function, procedure or derivation that gave it, and a sum to its terms.

use express_vocabulary::BinaryOp;

use super::alternatives::Alternative;
use super::conditions::sides;
use super::facts::{Detail, Facts};
use super::members::counted_query;
use super::replay::{Call, CallKind, PausedRun, Term};
use super::values::described;
use super::writing::{Alias, bare, is_literal, slot_of};
use crate::eval::{self, INDETERMINATE, Value, enter};
use crate::machine::key_of_derivation;
use crate::machine::tree::{Node, Operation, Slot, Statement};
use crate::schema;
use crate::schema::def::{Attr, Source};

/// The declaration whose expression gives a value's attribute, if that is derived.
fn deriver(owner: &Value<'_>, attr: Attr) -> Option<Attr> {
    let (layout, tables) = (owner.layout()?, eval::schema());
    let schema::Slot::Derived(in_force) = layout.slot(attr)? else {
        return None;
    };
    let has_it = |&own: &Attr| match tables.attribute(own).source {
        Source::Derived { compute, .. } => {
            tables.root(own) == tables.root(attr) && std::ptr::addr_eq(compute, in_force)
        }
        Source::Explicit { .. } | Source::Inverse { .. } => false,
    };
    let declared = |&entity| {
        (0..tables.entity(entity).attributes.len())
            .map(move |index| Attr::new(entity, index as u16))
    };
    layout.entities.iter().flat_map(declared).find(has_it)
}

impl<'m> PausedRun<'_, 'm> {
    /// What gives a node its value, if it is a call or reads a derived attribute. Where a native stands for a
    /// function, it is the function's translation.
    pub fn callee(&self, node: &Node) -> Option<Call<'m>> {
        let (node, writer) = (bare(node), self.writer());
        let attr = match node.operation {
            Operation::Call(position) => {
                let passed = |argument| (self.value(argument), writer.alias(argument));
                return Some(Call {
                    routine: self.call.program.routine(position),
                    kind: CallKind::Function,
                    this: INDETERMINATE,
                    this_alias: Alias::This,
                    arguments: node.operands.iter().map(passed).collect(),
                    ..*self.call
                });
            }
            Operation::Get(attr) => attr,
            Operation::Find(candidates) => self.value(&node.operands[0]).pick(candidates)?,
            _ => return None,
        };
        let owner = self.value(&node.operands[0]);
        let key = key_of_derivation(eval::schema(), deriver(&owner, attr)?);
        Some(Call {
            routine: self.call.program.routine(self.call.program.position(&key)?),
            kind: CallKind::Derivation,
            this_alias: writer.alias(&node.operands[0])?,
            this: owner,
            arguments: Vec::new(),
            ..*self.call
        })
    }

    /// Says what gave a logical variable its value, or what would have changed it.
    pub fn explain_variable(&self, slot: Slot, detail: Detail, facts: &mut Facts) {
        let Some(_level) = enter() else {
            return;
        };
        let Some(cause) = self.histories.borrow()[slot].cause else {
            return self.explain_alternatives(Alternative::Assignment(slot), true, detail, facts);
        };
        let earlier = self.call.replay(Some(cause));
        let Some(Statement::Call(procedure)) = earlier.statement else {
            return earlier.explain_statement(detail, facts);
        };
        let position = procedure
            .operands
            .iter()
            .position(|argument| slot_of(argument) == Some(slot));
        if let Some((callee, position)) = earlier.callee(procedure).zip(position) {
            let parameter = callee.routine.parameters[position];
            callee
                .replay(None)
                .explain_variable(parameter, detail, facts);
        }
    }

    /// If a number is a sum or a count, says what went into it.
    pub fn explain_terms(&self, node: &Node, detail: Detail, facts: &mut Facts) {
        let Some(_level) = enter() else {
            return;
        };
        if let Some(callee) = self.callee(node) {
            let end = callee.replay(None);
            if let Some(Statement::Return(Some(result))) = end.statement
                && !result.moves_variable
            {
                let first = facts.all.len();
                end.explain_terms(result, detail, facts);
                end.say_where(first, facts);
            }
        } else if let Some(query) = counted_query(node) {
            self.explain_count(query, None, detail, facts);
        } else if let Some(slot) = slot_of(node) {
            self.explain_noted_terms(slot, detail, facts);
        } else if bare(node).operator() == Some(BinaryOp::Add) {
            let mut terms = sides(bare(node));
            terms.retain(|term| !is_literal(term));
            if let [_, _, ..] = terms[..] {
                let first = facts.all.len();
                terms
                    .into_iter()
                    .for_each(|term| self.state_value(term, None, detail, facts));
                facts.lead(first, "among its terms, ");
            }
        }
    }

    fn explain_noted_terms(&self, slot: Slot, detail: Detail, facts: &mut Facts) {
        let histories = self.histories.borrow();
        let history = &histories[slot];
        let first = facts.all.len();
        let mut shown = 0;
        if let Some(&Term::Counted(guard)) = history.terms.first() {
            self.call
                .replay(Some(guard))
                .explain_statement(detail.within_query(), facts);
            facts.lead(first, "for example, ");
            shown = 1;
        } else {
            for term in &history.terms {
                if let Term::Added {
                    text,
                    value,
                    holder,
                } = term
                {
                    holder.iter().for_each(|holder| facts.relate(holder));
                    facts.add(text.clone(), format!("{text} is {}", described(value)));
                    shown += 1;
                }
            }
            facts.lead(first, "among its terms, ");
        }
        if let Some(last) = facts.all[first..].last_mut() {
            last.others += history.term_count - shown;
        }
    }
}
