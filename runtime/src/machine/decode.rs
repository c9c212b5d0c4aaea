//! From a line of a listing to a routine. Its tokens are in postfix order, so stacks do the nesting.
//!
//! The compiler of the same release wrote the text, so a fault in it is a bug, and panics.

use std::fmt::Debug;
use std::str::FromStr;

use super::operators;
use super::program::{Program, attribute, ty};
use super::tree::{Condition, Loop, Node, Operation, Routine, Statement, Step};
use crate::eval::{AT_MOST, LESS, Native};

const WELL_FORMED: &str = "the compiler writes whole routines";

pub(super) fn number<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().expect(WELL_FORMED)
}

/// It lasts for ever, as a schema's tables do.
fn unescaped(text: &'static str) -> &'static str {
    let mut parts = text.split('%');
    let first = parts.next().unwrap_or_default();
    if first == text {
        return text;
    }
    let mut bytes = first.as_bytes().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at(2);
        bytes.push(u8::from_str_radix(digits, 16).expect(WELL_FORMED));
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8(bytes).expect(WELL_FORMED).leak()
}

fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect(WELL_FORMED)
}

fn pop_many<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}

#[derive(Default)]
struct Stacks {
    nodes: Vec<Node>,
    steps: Vec<Step>,
    statements: Vec<Statement>,
    blocks: Vec<Vec<Statement>>,
    arms: Vec<(Vec<Node>, Vec<Statement>)>,
}

pub(super) fn routine(
    program: &Program,
    name: &'static str,
    text: &'static str,
    native: Option<Native>,
) -> Routine {
    let mut words = text.split(' ');
    let [recursion, parameters, variables] = [(); 3].map(|()| words.next().expect(WELL_FORMED));
    let mut stacks = Stacks::default();
    for token in words {
        let mut parts = token.splitn(3, ',');
        let word = parts.next().unwrap_or_default();
        let count = parts.next().map_or(0, number);
        stacks.take(program, word, count, parts.next().unwrap_or_default());
    }
    Routine {
        name,
        parameters: parameters.split(',').skip(1).map(number).collect(),
        variables: variables.split(',').skip(1).collect(),
        statements: pop(&mut stacks.blocks),
        is_recursive: recursion == "recursive",
        native,
    }
}

impl Stacks {
    fn take(
        &mut self,
        program: &Program,
        word: &'static str,
        count: usize,
        arguments: &'static str,
    ) {
        match word {
            "block" => self.blocks.push(pop_many(&mut self.statements, count)),
            "arm" => self
                .arms
                .push((pop_many(&mut self.nodes, count), pop(&mut self.blocks))),
            "at" => self.steps.push(Step::Index(pop(&mut self.nodes))),
            "at_or_next" => self.steps.push(Step::IndexOrNext(pop(&mut self.nodes))),
            "in" => self
                .steps
                .push(Step::Attribute(program.attributes(arguments))),
            _ => match self.statement(word, count, arguments) {
                Some(statement) => self.statements.push(statement),
                None => self.node(program, word, count, arguments),
            },
        }
    }

    /// `None` if the word is no statement's.
    fn statement(&mut self, word: &str, count: usize, arguments: &str) -> Option<Statement> {
        let nodes = &mut self.nodes;
        Some(match word {
            "set" if count == 0 => Statement::Assign(number(arguments), pop(nodes)),
            "set" => Statement::AssignPart(
                number(arguments),
                pop_many(&mut self.steps, count),
                pop(nodes),
            ),
            "do" => Statement::Call(pop(nodes)),
            "INSERT" => {
                Statement::Edit(number(arguments), operators::INSERT, pop_many(nodes, count))
            }
            "REMOVE" => {
                Statement::Edit(number(arguments), operators::REMOVE, pop_many(nodes, count))
            }
            "if" => {
                let otherwise = pop(&mut self.blocks);
                Statement::If(pop(nodes), pop(&mut self.blocks), otherwise)
            }
            "case" => Statement::Case(
                number(arguments),
                pop_many(&mut self.arms, count),
                pop(&mut self.blocks),
            ),
            "repeat" => self.repeat(arguments),
            "return" => Statement::Return(pop_many(nodes, count).pop()),
            "escape" => Statement::Escape,
            "skip" => Statement::Skip,
            "populate" => {
                let (slot, entity) = arguments.split_once(',').expect(WELL_FORMED);
                Statement::Populate(number(slot), ty(entity))
            }
            "check" => Statement::Check(pop(nodes)),
            _ => return None,
        })
    }

    fn repeat(&mut self, controls: &str) -> Statement {
        let mut repeat = Loop {
            counter: None,
            while_true: None,
            until: None,
            body: pop(&mut self.blocks),
        };
        for control in controls.split_terminator(',').rev() {
            match control {
                "until" => repeat.until = Some(pop(&mut self.nodes)),
                "while" => repeat.while_true = Some(pop(&mut self.nodes)),
                slot => {
                    let [by, to, from] = [(); 3].map(|()| pop(&mut self.nodes));
                    repeat.counter = Some((number(slot), [from, to, by]));
                }
            }
        }
        Statement::Loop(Box::new(repeat))
    }

    fn node(
        &mut self,
        program: &Program,
        word: &'static str,
        count: usize,
        arguments: &'static str,
    ) {
        let operation = operation(program, word, count, arguments);
        let mut operands = pop_many(&mut self.nodes, count);
        let is_commutative = matches!(
            operation,
            Operation::Condition(Condition::And | Condition::Or)
        );
        let is_backwards = program.tries_plain_sides_first
            && is_commutative
            && operands[0].calls
            && !operands[1].calls
            && !operands[0].lends;
        if is_backwards {
            operands.reverse();
        }
        self.nodes.push(Node {
            calls: matches!(operation, Operation::Call(_))
                || operands.iter().any(|operand| operand.calls),
            lends: matches!(operation, Operation::Lend(_) | Operation::Take(_))
                || operands.iter().any(|operand| operand.lends),
            operation,
            operands: operands.into(),
            word,
            arguments,
        });
    }
}

fn operation(program: &Program, word: &str, count: usize, arguments: &'static str) -> Operation {
    let pair = || arguments.split_once(',').expect(WELL_FORMED);
    let list = || arguments.split_terminator(',');
    match word {
        "integer" => Operation::Integer(number(arguments)),
        "real" => Operation::Real(number(arguments)),
        "text" => Operation::Text(unescaped(arguments)),
        "bits" => Operation::Bits(arguments),
        "item" => Operation::Item(pair().1, ty(pair().0)),
        "read" => Operation::Variable(number(arguments)),
        "shared" => Operation::SharedVariable(number(arguments)),
        "take" => Operation::Take(number(arguments)),
        "lend" => Operation::Lend(number(arguments)),
        "lazy" => Operation::Lazy(number(pair().0), number(pair().1)),
        "call" => Operation::Call(program.position(arguments).expect(WELL_FORMED)),
        "get" => Operation::Get(attribute(arguments)),
        "find" => Operation::Find(program.attributes(arguments)),
        "group" => Operation::Group(ty(arguments)),
        "construct" => Operation::Construct(ty(arguments)),
        "combine" => Operation::Combine(
            list().skip(count).map(ty).collect(),
            list().take(count).map(attribute).collect(),
        ),
        "query" => Operation::Query(number(arguments)),
        "count" => Operation::Count(number(arguments)),
        "count_types" => Operation::CountTypes(list().map(ty).collect()),
        "used_in" => Operation::UsedIn(ty(pair().0), attribute(pair().1)),
        "of_type" => Operation::OfType(ty(arguments)),
        "of_constant" => Operation::OfConstant(number(arguments)),
        "is" => Operation::Condition(Condition::IsType(ty(arguments))),
        "interval" => {
            let edge = |symbol| if symbol == "<" { LESS } else { AT_MOST };
            Operation::Condition(Condition::Interval([edge(pair().0), edge(pair().1)]))
        }
        _ => operators::plain(word),
    }
}
