//! Writes an expression as a user knows it: a parameter as its argument, and an index as its value.

use std::cell::RefCell;

use express_vocabulary::listing::OperationWord;

use super::facts::cut;
use super::replay::{Call as RoutineCall, VariableHistory};
use super::values::written;
use crate::eval::{self, Value};
use crate::machine::Frame;
use crate::machine::tree::{Condition, Node, Operation, Slot};
use crate::schema::def::Attr;

const SELF: &str = "SELF";
/// What lies deeper in an expression is written as its value.
const MAX_LEVELS: usize = 8;
/// A longer way to an instance is written as the instance's number.
const MAX_PATH_BYTES: usize = 48;
const MAX_BYTES: usize = 110;
/// A variable is written as what it was assigned, unless that is longer than this.
const MAX_ALIAS_BYTES: usize = 70;
/// How many of an aggregate's members, or of a call's arguments, are written.
const MAX_LISTED: usize = 5;

/// What is written in the place of a variable.
#[derive(Clone)]
pub(super) enum Alias {
    /// SELF, which a reason often leaves out.
    This,
    Text(String),
}

/// The node inside any operations that only convert or guard it. Those are not written.
pub(super) fn bare(mut node: &Node) -> &Node {
    use OperationWord::*;
    while let (
        Deep | Lazy | Truth | Group | OfType | OfConstant | WithBounds | IntoArray | IntoBag
        | IntoList | IntoMember | IntoSet,
        [inner, ..],
    ) = (node.word, &*node.operands)
    {
        node = inner;
    }
    node
}

pub(super) fn is_literal(node: &Node) -> bool {
    let node = bare(node);
    match node.operation {
        Operation::Indeterminate
        | Operation::Integer(_)
        | Operation::Real(_)
        | Operation::Text(_)
        | Operation::Bits(_)
        | Operation::Item(..)
        | Operation::Condition(Condition::Literal(_)) => true,
        Operation::Aggregate => node
            .operands
            .iter()
            .all(|member| member.operands.len() < 2 && is_literal(member)),
        _ => {
            node.word == OperationWord::Negate
                && bare(&node.operands[0]).operands.is_empty()
                && is_literal(&node.operands[0])
        }
    }
}

/// The variable that a node reads, if that is all it does.
pub(super) fn slot_of(node: &Node) -> Option<Slot> {
    match bare(node).operation {
        Operation::Variable(slot)
        | Operation::SharedVariable(slot)
        | Operation::Take(slot)
        | Operation::Lend(slot) => Some(slot),
        _ => None,
    }
}

fn slots_where(node: &Node, is_wanted: fn(&Operation) -> bool) -> Vec<Slot> {
    let mut slots = Vec::new();
    let mut waiting = vec![node];
    while let Some(node) = waiting.pop() {
        slots.extend(slot_of(node).filter(|_| is_wanted(&bare(node).operation)));
        waiting.extend(&bare(node).operands);
    }
    slots
}

/// The variables that a node reads anywhere.
pub(super) fn slots_in(node: &Node) -> Vec<Slot> {
    slots_where(node, |_| true)
}

/// The variables that calls in a node may change.
pub(super) fn lent_slots(node: &Node) -> Vec<Slot> {
    if !node.moves_variable {
        return Vec::new();
    }
    slots_where(node, |operation| matches!(operation, Operation::Lend(_)))
}

fn name_of(attr: Attr) -> &'static str {
    eval::schema().attribute(attr).name
}

/// The types that a node tests for, as in `a, b, c`.
pub(super) fn type_names(node: &Node) -> String {
    Vec::from_iter(node.names()).join(", ")
}

fn listed(mut texts: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = texts.by_ref().take(MAX_LISTED).collect();
    shown.extend(texts.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

#[derive(Clone, Copy)]
pub(super) struct ExpressionWriter<'w, 'm> {
    pub frame: &'w Frame<'m>,
    pub call: &'w RoutineCall<'m>,
    pub histories: &'w RefCell<Vec<VariableHistory<'m>>>,
}

impl<'m> ExpressionWriter<'_, 'm> {
    pub fn text(self, node: &Node) -> String {
        cut(self.within(node, MAX_LEVELS), MAX_BYTES)
    }

    /// In brackets, if it has an operator.
    pub fn operand(self, node: &Node) -> String {
        cut(self.operand_within(node, MAX_LEVELS), MAX_BYTES)
    }

    /// What to write for a variable that is given the node's value. `None` if that would be too long.
    pub fn alias(self, node: &Node) -> Option<Alias> {
        if self.is_self(node) {
            return Some(Alias::This);
        }
        let text = self.operand(node);
        (text.len() <= MAX_ALIAS_BYTES).then_some(Alias::Text(text))
    }

    /// Whether a node is SELF, or a variable that stands for it.
    pub fn is_self(self, node: &Node) -> bool {
        match slot_of(node) {
            Some(slot) => matches!(self.histories.borrow()[slot].alias, Some(Alias::This)),
            None => {
                bare(node).word == OperationWord::This
                    && matches!(self.call.this_alias, Alias::This)
            }
        }
    }

    /// The instance that a node reads an attribute of, if it does.
    pub fn holder(self, node: &Node) -> Option<Value<'m>> {
        let node = bare(node);
        match node.operation {
            _ if node.moves_variable => None,
            Operation::Get(_) | Operation::Find(_) => {
                Some(self.frame.value(&node.operands[0])).filter(|base| !base.is_indeterminate())
            }
            _ if node.word == OperationWord::Index || node.operands.len() == 1 && !node.calls => {
                self.holder(&node.operands[0])
            }
            _ => None,
        }
    }

    /// The aggregate that a node reads from, if it does.
    pub fn source(self, node: &Node) -> Option<String> {
        let mut waiting = vec![node];
        while let Some(node) = waiting.pop().map(bare) {
            if node.word == OperationWord::Index {
                return Some(self.text(&node.operands[0]));
            }
            waiting.extend(node.operands.iter().rev());
        }
        None
    }

    fn operand_within(self, node: &Node, levels: usize) -> String {
        let text = self.within(node, levels);
        if bare(node).operator().is_some() {
            format!("({text})")
        } else {
            text
        }
    }

    fn within(self, node: &Node, levels: usize) -> String {
        let node = bare(node);
        if let Some(slot) = slot_of(node) {
            return self.variable(slot);
        }
        if is_literal(node) {
            return written(&self.frame.value(node));
        }
        let Some(levels) = levels.checked_sub(1) else {
            return if node.moves_variable {
                "a value".to_owned()
            } else {
                written(&self.frame.value(node))
            };
        };
        self.operation(node, levels)
    }

    /// A bare node that is no variable and no literal. Its operands get so many levels.
    fn operation(self, node: &Node, levels: usize) -> String {
        use OperationWord::*;

        let plain = |position: usize| self.within(&node.operands[position], levels);
        let operand = |position: usize| self.operand_within(&node.operands[position], levels);
        let all = || listed((0..node.operands.len()).map(plain));
        let name = || node.names().next().unwrap_or_default();
        match node.word {
            This => match &self.call.this_alias {
                Alias::This => SELF.to_owned(),
                Alias::Text(text) => text.clone(),
            },
            Get | Find if let Some(attr) = node.attribute() => {
                self.attribute(&node.operands[0], attr, levels)
            }
            Call if node.operands.is_empty() => name(),
            Call | Construct => format!("{}({})", name(), all()),
            Aggregate => format!("[{}]", all()),
            Query => format!("QUERY({} | ...)", plain(0)),
            Count => format!("SIZEOF(QUERY({} | ...))", plain(0)),
            CountTypes => format!("SIZEOF(TYPEOF({}) * [{}])", plain(0), type_names(node)),
            IsType => format!("{} IN TYPEOF({})", type_names(node), plain(0)),
            UsedIn if let Some(via) = node.attribute() => {
                format!("USEDIN({}, {}.{})", plain(0), name(), name_of(via))
            }
            Users => format!("USEDIN({}, '')", plain(0)),
            Not => format!("NOT {}", operand(0)),
            Negate => format!("-{}", operand(0)),
            Slice => format!("{}[{} : {}]", plain(0), plain(1), plain(2)),
            Index if !node.moves_variable => {
                let aggregate = operand(0);
                let index = self.frame.value(&node.operands[1]);
                format!("{aggregate}[{}]", written(&index))
            }
            Binary(operator) => {
                // A chain of one operator needs no brackets on its left.
                let is_chain = bare(&node.operands[0]).word == node.word;
                let left = if is_chain { plain(0) } else { operand(0) };
                format!("{left} {} {}", operator.symbol(), operand(1))
            }
            Builtin(_) | Get | Find | UsedIn | Index | Splice | Interval | Combine | Repeated => {
                format!("{}({})", node.word.spelling(), all())
            }
            // Literals, variables and conversions.
            Indeterminate | Integer | Real | True | False | Unknown | Text | Bits | Item
            | Variable | SharedVariable | Take | Lend | Deep | Lazy | Truth | Group | OfType
            | OfConstant | WithBounds | IntoArray | IntoBag | IntoList | IntoMember | IntoSet => {
                self.within(node, levels)
            }
        }
    }

    fn attribute(self, base: &Node, attr: Attr, levels: usize) -> String {
        if self.is_self(base) {
            return name_of(attr).to_owned();
        }
        let mut path = self.operand_within(base, levels);
        if path.len() > MAX_PATH_BYTES
            && !base.moves_variable
            && let instance @ Value::Instance(..) = self.frame.value(base)
        {
            path = written(&instance);
        }
        path + "." + name_of(attr)
    }

    pub fn variable(self, slot: Slot) -> String {
        let name = self.call.routine.variables[slot];
        let history = &self.histories.borrow()[slot];
        match (
            &history.alias,
            &history.source,
            &*self.frame.slots[slot].borrow(),
        ) {
            (_, _, value) if history.is_counter => written(value),
            (Some(Alias::This), ..) => SELF.to_owned(),
            (Some(Alias::Text(text)), ..) => text.clone(),
            (_, _, instance @ Value::Instance(..)) => written(instance),
            (_, Some(source), _) => format!("{name} (from {source})"),
            _ => name.to_owned(),
        }
    }
}
