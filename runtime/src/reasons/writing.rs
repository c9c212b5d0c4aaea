//! Writes an expression as a user knows it: a parameter as its argument, and an index as its value.

use std::cell::RefCell;

use super::facts::cut;
use super::replay::Note;
use super::values::written;
use crate::eval::{self, Value};
use crate::machine::tree::{Condition, Node, Operation, Routine, Slot};
use crate::machine::{Frame, plain_name};
use crate::schema::def::Attr;

/// What lies deeper in an expression is written as `...`.
const MAX_LEVELS: usize = 8;
/// A longer way to an instance is written as the instance's number.
const MAX_PATH_BYTES: usize = 48;
const MAX_BYTES: usize = 110;
/// How many of an aggregate's members, or of some types, are written.
const MAX_LISTED: usize = 5;

/// The words that only convert their first operand, or guard it.
const UNWRITTEN: [&str; 12] = [
    "deep",
    "lazy",
    "truth",
    "group",
    "of_type",
    "of_constant",
    "with_bounds",
    "into_array",
    "into_bag",
    "into_list",
    "into_member",
    "into_set",
];

pub(super) fn bare(mut node: &Node) -> &Node {
    while !node.operands.is_empty() && UNWRITTEN.contains(&node.word) {
        node = &node.operands[0];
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
            node.word == "negate"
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

/// Whether it stands between its two operands. The other words in upper case are built-in functions.
fn is_infix(node: &Node) -> bool {
    let is_symbol = !node
        .word
        .starts_with(|first: char| first.is_ascii_alphabetic());
    node.operands.len() == 2
        && (is_symbol || ["AND", "OR", "XOR", "DIV", "MOD", "IN", "LIKE"].contains(&node.word))
}

fn name_of(attr: Attr) -> &'static str {
    eval::schema().attribute(attr).name
}

/// The types that a node tests for. Of a literal that names none, the part after the schema's name.
pub(super) fn each_type_name(node: &Node) -> impl Iterator<Item = String> {
    let name = |key: &str| {
        plain_name(key)
            .rsplit('.')
            .next()
            .unwrap_or(key)
            .trim_start_matches("%3F")
            .to_owned()
    };
    node.arguments.split_terminator(',').map(name)
}

/// As in `a, b, c`.
pub(super) fn type_names(node: &Node) -> String {
    listed(each_type_name(node))
}

pub(super) fn listed(mut texts: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = texts.by_ref().take(MAX_LISTED).collect();
    shown.extend(texts.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

#[derive(Clone, Copy)]
pub(super) struct Writer<'w, 'm> {
    pub frame: &'w Frame<'m>,
    pub routine: &'static Routine,
    pub notes: &'w RefCell<Vec<Note<'m>>>,
}

impl<'m> Writer<'_, 'm> {
    pub fn text(self, node: &Node) -> String {
        cut(self.within(node, MAX_LEVELS), MAX_BYTES)
    }

    /// In brackets, if it has an operator.
    pub fn operand(self, node: &Node) -> String {
        cut(self.operand_within(node, MAX_LEVELS), MAX_BYTES)
    }

    /// The instance that a node reads an attribute of; `?` if it reads none.
    pub fn holder(self, node: &Node) -> Value<'m> {
        let node = bare(node);
        match node.operation {
            _ if node.lends => Value::Indeterminate,
            Operation::Get(_) | Operation::Find(_) => self.frame.value(&node.operands[0]),
            _ if node.word == "index" || node.operands.len() == 1 && !node.calls => {
                self.holder(&node.operands[0])
            }
            _ => Value::Indeterminate,
        }
    }

    /// The aggregate that a node reads from, if it does.
    pub fn source(self, node: &Node) -> Option<String> {
        let mut node = bare(node);
        while node.word != "index" {
            node = bare(node.operands.first()?);
        }
        Some(self.text(&node.operands[0]))
    }

    fn operand_within(self, node: &Node, levels: usize) -> String {
        let text = self.within(node, levels);
        if is_infix(bare(node)) {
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
            return "...".to_owned();
        };
        let plain = |position: usize| self.within(&node.operands[position], levels);
        let operand = |position: usize| self.operand_within(&node.operands[position], levels);
        let all = || listed((0..node.operands.len()).map(plain));
        let first_argument = node.arguments.split(',').next().unwrap_or_default();

        match node.operation {
            Operation::This => "SELF".to_owned(),
            Operation::Get(attr) | Operation::Find(&[attr, ..]) => {
                self.attribute(&node.operands[0], attr, levels)
            }
            Operation::Call(_) if node.operands.is_empty() => plain_name(node.arguments).to_owned(),
            Operation::Call(_) | Operation::Construct(_) => {
                format!("{}({})", plain_name(node.arguments), all())
            }
            Operation::Aggregate => format!("[{}]", all()),
            Operation::Query(_) => format!("QUERY({} | ...)", plain(0)),
            Operation::Count(_) => format!("SIZEOF(QUERY({} | ...))", plain(0)),
            Operation::CountTypes(_) => {
                format!("SIZEOF(TYPEOF({}) * [{}])", plain(0), type_names(node))
            }
            Operation::UsedIn(_, via) => format!(
                "USEDIN({}, {}.{})",
                plain(0),
                plain_name(first_argument),
                name_of(via)
            ),
            Operation::Condition(Condition::IsType(_)) => {
                format!("{} IN TYPEOF({})", type_names(node), plain(0))
            }
            Operation::Condition(Condition::Not) => format!("NOT {}", operand(0)),
            Operation::Slice => format!("{}[{} : {}]", plain(0), plain(1), plain(2)),
            _ if is_infix(node) => {
                // A chain of one operator needs no brackets on its left.
                let left = if bare(&node.operands[0]).word == node.word {
                    plain(0)
                } else {
                    operand(0)
                };
                format!("{left} {} {}", node.word, operand(1))
            }
            _ => match node.word {
                "index" if !node.lends => format!(
                    "{}[{}]",
                    operand(0),
                    written(&self.frame.value(&node.operands[1]))
                ),
                "negate" => format!("-{}", operand(0)),
                "users" => format!("USEDIN({}, '')", plain(0)),
                word => format!("{word}({})", all()),
            },
        }
    }

    fn attribute(self, base: &Node, attr: Attr, levels: usize) -> String {
        let mut path = self.operand_within(base, levels);
        if path == "SELF" {
            return name_of(attr).to_owned();
        }
        if path.len() > MAX_PATH_BYTES
            && !base.lends
            && let instance @ Value::Instance(..) = self.frame.value(base)
        {
            path = written(&instance);
        }
        path + "." + name_of(attr)
    }

    pub fn variable(self, slot: Slot) -> String {
        let name = self.routine.variables[slot];
        let note = &self.notes.borrow()[slot];
        match (&note.alias, &note.source, &*self.frame.slots[slot].borrow()) {
            (_, _, value) if note.is_counter => written(value),
            (Some(alias), ..) => alias.clone(),
            (_, _, instance @ Value::Instance(..)) => written(instance),
            (_, Some(source), _) => format!("{name} (from {source})"),
            _ => name.to_owned(),
        }
    }
}
