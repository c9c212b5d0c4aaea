//! From a line of a listing to a routine. Its tokens are in postfix order, so stacks do the nesting.
//!
//! The compiler of the same release wrote the text, so a fault in it is a bug, and panics.

use std::borrow::Cow;
use std::fmt::Debug;
use std::str::FromStr;

use express_vocabulary::BinaryOp;
use express_vocabulary::listing::{
    ControlWord, OperationWord, PartWord, RecursionWord, StatementWord, Word, escapes,
};

use super::keys::{attribute, ty};
use super::tree::{Condition, Loop, Node, Operation, Routine, Statement, Step};
use super::{Program, operators};
use crate::eval::{Native, repeated};
use crate::logical::Logical;

pub(super) const WELL_FORMED: &str = "the compiler writes whole routines";

fn number<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().expect(WELL_FORMED)
}

/// It lasts for ever, as a schema's tables do.
fn unescaped(text: &'static str) -> &'static str {
    match escapes::unescaped(text).expect(WELL_FORMED) {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => text.leak(),
    }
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
        let word = parts.next().and_then(Word::spelt).expect(WELL_FORMED);
        let count = parts.next().map_or(0, number);
        let arguments = parts.next().unwrap_or_default();
        match word {
            Word::Part(word) => stacks.part(program, word, count, arguments),
            Word::Statement(word) => {
                let statement = stacks.statement(word, count, arguments);
                stacks.statements.push(statement);
            }
            Word::Operation(word) => stacks.node(program, word, count, arguments),
        }
    }
    Routine {
        name,
        parameters: parameters.split(',').skip(1).map(number).collect(),
        variables: variables.split(',').skip(1).collect(),
        statements: pop(&mut stacks.blocks),
        is_recursive: RecursionWord::spelt(recursion) == Some(RecursionWord::Recursive),
        native,
    }
}

impl Stacks {
    fn part(&mut self, program: &Program, word: PartWord, count: usize, arguments: &str) {
        match word {
            PartWord::Block => self.blocks.push(pop_many(&mut self.statements, count)),
            PartWord::Arm => {
                let labels = pop_many(&mut self.nodes, count);
                self.arms.push((labels, pop(&mut self.blocks)));
            }
            PartWord::Index => self.steps.push(Step::Index(pop(&mut self.nodes))),
            PartWord::IndexOrNext => self.steps.push(Step::IndexOrNext(pop(&mut self.nodes))),
            PartWord::Attribute => self
                .steps
                .push(Step::Attribute(program.attributes(arguments))),
        }
    }

    fn statement(&mut self, word: StatementWord, count: usize, arguments: &str) -> Statement {
        let nodes = &mut self.nodes;
        match word {
            StatementWord::Assign if count == 0 => Statement::Assign(number(arguments), pop(nodes)),
            StatementWord::Assign => Statement::AssignPart(
                number(arguments),
                pop_many(&mut self.steps, count),
                pop(nodes),
            ),
            StatementWord::Call => Statement::Call(pop(nodes)),
            StatementWord::Insert => {
                Statement::Edit(number(arguments), operators::INSERT, pop_many(nodes, count))
            }
            StatementWord::Remove => {
                Statement::Edit(number(arguments), operators::REMOVE, pop_many(nodes, count))
            }
            StatementWord::If => {
                let otherwise = pop(&mut self.blocks);
                Statement::If(pop(nodes), pop(&mut self.blocks), otherwise)
            }
            StatementWord::Case => Statement::Case(
                number(arguments),
                pop_many(&mut self.arms, count),
                pop(&mut self.blocks),
            ),
            StatementWord::Repeat => self.repeat(arguments),
            StatementWord::Return => Statement::Return(pop_many(nodes, count).pop()),
            StatementWord::Escape => Statement::Escape,
            StatementWord::Skip => Statement::Skip,
            StatementWord::Populate => {
                let (slot, entity) = arguments.split_once(',').expect(WELL_FORMED);
                Statement::Populate(number(slot), ty(entity))
            }
            StatementWord::Check => Statement::Check(pop(nodes)),
        }
    }

    fn repeat(&mut self, controls: &str) -> Statement {
        let mut repeat = Loop {
            counter: None,
            while_true: None,
            until: None,
            body: pop(&mut self.blocks),
        };
        for control in controls.split_terminator(',').rev() {
            match ControlWord::spelt(control) {
                Some(ControlWord::Until) => repeat.until = Some(pop(&mut self.nodes)),
                Some(ControlWord::While) => repeat.while_true = Some(pop(&mut self.nodes)),
                None => {
                    let [by, to, from] = [(); 3].map(|()| pop(&mut self.nodes));
                    repeat.counter = Some((number(control), [from, to, by]));
                }
            }
        }
        Statement::Loop(Box::new(repeat))
    }

    fn node(
        &mut self,
        program: &Program,
        word: OperationWord,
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
            && !operands[0].moves_variable;
        if is_backwards {
            operands.reverse();
        }
        self.nodes.push(Node {
            calls: matches!(operation, Operation::Call(_))
                || operands.iter().any(|operand| operand.calls),
            moves_variable: matches!(operation, Operation::Lend(_) | Operation::Take(_))
                || operands.iter().any(|operand| operand.moves_variable),
            operation,
            operands: operands.into(),
            word,
            arguments,
        });
    }
}

fn operation(
    program: &Program,
    word: OperationWord,
    count: usize,
    arguments: &'static str,
) -> Operation {
    let pair = || arguments.split_once(',').expect(WELL_FORMED);
    let list = || arguments.split_terminator(',');
    match word {
        OperationWord::Integer => Operation::Integer(number(arguments)),
        OperationWord::Real => Operation::Real(number(arguments)),
        OperationWord::Text => Operation::Text(unescaped(arguments)),
        OperationWord::Bits => Operation::Bits(arguments),
        OperationWord::Item => Operation::Item(pair().1, ty(pair().0)),
        OperationWord::Variable => Operation::Variable(number(arguments)),
        OperationWord::SharedVariable => Operation::SharedVariable(number(arguments)),
        OperationWord::Take => Operation::Take(number(arguments)),
        OperationWord::Lend => Operation::Lend(number(arguments)),
        OperationWord::Lazy => Operation::Lazy(number(pair().0), number(pair().1)),
        OperationWord::Call => Operation::Call(program.position(arguments).expect(WELL_FORMED)),
        OperationWord::Get => Operation::Get(attribute(arguments)),
        OperationWord::Find => Operation::Find(program.attributes(arguments)),
        OperationWord::Group => Operation::Group(ty(arguments)),
        OperationWord::Construct => Operation::Construct(ty(arguments)),
        OperationWord::Combine => Operation::Combine(
            list().skip(count).map(ty).collect(),
            list().take(count).map(attribute).collect(),
        ),
        OperationWord::Query => Operation::Query(number(arguments)),
        OperationWord::Count => Operation::Count(number(arguments)),
        OperationWord::CountTypes => Operation::CountTypes(list().map(ty).collect()),
        OperationWord::UsedIn => Operation::UsedIn(ty(pair().0), attribute(pair().1)),
        OperationWord::OfType => Operation::OfType(ty(arguments)),
        OperationWord::OfConstant => Operation::OfConstant(number(arguments)),
        OperationWord::IsType => Operation::Condition(Condition::IsType(ty(arguments))),
        OperationWord::Interval => {
            let edge = |symbol| BinaryOp::from_symbol(symbol).expect(WELL_FORMED);
            Operation::Condition(Condition::Interval([edge(pair().0), edge(pair().1)]))
        }
        OperationWord::Indeterminate => Operation::Indeterminate,
        OperationWord::This => Operation::This,
        OperationWord::True => Operation::Condition(Condition::Literal(Logical::True)),
        OperationWord::False => Operation::Condition(Condition::Literal(Logical::False)),
        OperationWord::Unknown => Operation::Condition(Condition::Literal(Logical::Unknown)),
        OperationWord::Not => Operation::Condition(Condition::Not),
        OperationWord::Truth => Operation::Condition(Condition::Truth),
        OperationWord::Deep => Operation::Deep,
        OperationWord::Index => Operation::Binary(|a, b| a.at(b)),
        OperationWord::Slice => Operation::Slice,
        OperationWord::Splice => Operation::Splice,
        OperationWord::Negate => Operation::Unary(|x| -x),
        OperationWord::Users => Operation::Unary(|x| x.users()),
        OperationWord::Aggregate => Operation::Aggregate,
        OperationWord::Repeated => Operation::Conversion(|a, b| repeated(a, b)),
        OperationWord::IntoArray => Operation::Conversion(|a, b| a.into_array(b)),
        OperationWord::IntoMember => Operation::Conversion(|x, _| x.into_member()),
        OperationWord::IntoList => Operation::Conversion(|x, _| x.into_list()),
        OperationWord::IntoSet => Operation::Conversion(|x, _| x.into_set()),
        OperationWord::IntoBag => Operation::Conversion(|x, _| x.into_bag()),
        OperationWord::WithBounds => Operation::WithBounds,
        OperationWord::Binary(operator) => operators::binary(operator),
        OperationWord::Builtin(function) => operators::builtin(function),
    }
}
