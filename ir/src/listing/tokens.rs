//! Writes the line of one body.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use express_parser::ast::{AggregateKind, AttributeId, Builtin, Target};
use express_vocabulary::listing::{
    ControlWord, OperationWord, PartWord, RecursionWord, StatementWord, Word, escapes, keys,
};

use super::ListingKeys;
use crate::{Body, BodyId, Expr, Loop, Op, Program, Role, Search, Statement, Step, TypeName, Var};

/// The machine looks at its stack once in this many levels of an expression.
const LEVELS_PER_LOOK: usize = 16;

pub(super) struct ListingWriter<'w> {
    pub program: &'w Program<'w>,
    pub keys: &'w ListingKeys,
    pub text: String,
    /// The candidates of each search by name, by its key.
    pub searches: BTreeMap<String, String>,
}

impl<'w> ListingWriter<'w> {
    pub fn routine(&mut self, id: BodyId) {
        let body = &self.program[id];
        let mut lazy = Vec::new();
        body.each_statement(&mut |statement| {
            if let Statement::Let {
                variable,
                value: Some(value),
            } = statement
                && body[*variable].role == Role::Lazy
            {
                lazy.push((*variable, value));
            }
        });

        self.text += self.keys.key(id);
        let recursion = if body.is_recursive {
            RecursionWord::Recursive
        } else {
            RecursionWord::Plain
        };
        self.text.extend([" ", recursion.spelling()]);
        self.text += " parameters";
        for parameter in &body.parameters {
            self.argument(parameter.0);
        }
        self.text += " variables";
        for variable in &body.variables {
            self.argument(&variable.name);
        }
        // Each lazy variable has another that tells whether it has been worked out.
        for _ in &lazy {
            self.argument("");
        }
        RoutineWriter {
            writer: self,
            body,
            lazy,
        }
        .block(&body.statements);
        self.text.push('\n');
    }

    fn argument(&mut self, argument: impl Display) -> &mut Self {
        write!(self.text, ",{argument}").expect("a string takes any text");
        self
    }

    fn word(&mut self, word: impl Into<Word>) {
        self.text.extend([" ", word.into().spelling()]);
    }

    fn token(&mut self, word: impl Into<Word>, operands: usize) -> &mut Self {
        self.word(word);
        self.argument(operands)
    }

    fn ty(&mut self, target: impl Into<Target>) -> &mut Self {
        self.text.extend([",", &self.keys.types[&target.into()]]);
        self
    }

    fn type_name(&mut self, name: &TypeName) -> &mut Self {
        match name {
            TypeName::Known(target) => self.ty(*target),
            TypeName::Unknown(literal) => self.argument(keys::of_unknown_type(literal)),
        }
    }

    fn key_of_attribute(&self, id: AttributeId) -> String {
        keys::of_attribute(&self.keys.types[&id.entity.into()], id.index)
    }

    fn attribute(&mut self, id: AttributeId) -> &mut Self {
        self.argument(self.key_of_attribute(id))
    }

    fn search(&mut self, search: &Search) -> &mut Self {
        if !search.is_by_name {
            for &candidate in search.candidates.iter() {
                self.attribute(candidate);
            }
            return self;
        }
        let key = keys::of_search(&search.name);
        self.argument(&key);
        if !self.searches.contains_key(&key) {
            let candidates = search.candidates.iter();
            let list = Vec::from_iter(candidates.map(|&id| self.key_of_attribute(id)));
            self.searches.insert(key, list.join(","));
        }
        self
    }
}

struct RoutineWriter<'l, 'w> {
    writer: &'l mut ListingWriter<'w>,
    body: &'w Body,
    /// Each lazy variable with its value.
    lazy: Vec<(Var, &'w Expr)>,
}

impl RoutineWriter<'_, '_> {
    fn block(&mut self, block: &[Statement]) {
        // These declarations do nothing when they are reached.
        let is_idle = |statement: &Statement| match statement {
            Statement::Let { variable, value } => {
                value.is_none() || self.body[*variable].role == Role::Lazy
            }
            _ => false,
        };
        let statements: Vec<&Statement> = block
            .iter()
            .filter(|statement| !is_idle(statement))
            .collect();
        for statement in &statements {
            self.statement(statement);
        }
        self.writer.token(PartWord::Block, statements.len());
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let {
                variable,
                value:
                    Some(Expr {
                        op: Op::Population(entity),
                        ..
                    }),
            } => {
                self.writer
                    .token(StatementWord::Populate, 0)
                    .argument(variable.0)
                    .ty(*entity);
            }
            Statement::Let { variable, value } => {
                self.nodes(value.as_slice());
                self.writer
                    .token(StatementWord::Assign, 0)
                    .argument(variable.0);
            }
            Statement::Assign {
                variable,
                path,
                value,
            } => {
                self.path(*variable, path);
                self.node(value);
                self.writer
                    .token(StatementWord::Assign, path.len())
                    .argument(variable.0);
            }
            Statement::Call(call) => {
                self.node(call);
                self.writer.word(StatementWord::Call);
            }
            Statement::Edit {
                procedure,
                list,
                arguments,
            } => {
                self.nodes(arguments);
                let word = match procedure {
                    Builtin::Insert => StatementWord::Insert,
                    Builtin::Remove => StatementWord::Remove,
                    function => unreachable!("{function:?} is no procedure"),
                };
                self.writer.token(word, arguments.len()).argument(list.0);
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                self.node(condition);
                self.block(then);
                self.block(otherwise);
                self.writer.word(StatementWord::If);
            }
            Statement::Case {
                selector,
                arms,
                otherwise,
            } => {
                for (labels, block) in arms {
                    self.nodes(labels);
                    self.block(block);
                    self.writer.token(PartWord::Arm, labels.len());
                }
                self.block(otherwise);
                self.writer
                    .token(StatementWord::Case, arms.len())
                    .argument(selector.0);
            }
            Statement::Loop(repeat) => self.repeat(repeat),
            Statement::Return(value) => {
                self.nodes(value.as_slice());
                self.writer.token(StatementWord::Return, value.iter().len());
            }
            Statement::Escape => self.writer.word(StatementWord::Escape),
            Statement::Skip => self.writer.word(StatementWord::Skip),
            Statement::Check(condition) => {
                self.node(condition);
                self.writer.word(StatementWord::Check);
            }
        }
    }

    /// Its arguments name the controls that it has.
    fn repeat(&mut self, repeat: &Loop) {
        let mut controls = Vec::new();
        if let Some(counter) = &repeat.counter {
            self.nodes(&counter.range);
            controls.push(counter.variable.0.to_string());
        }
        for (word, condition) in [
            (ControlWord::While, &repeat.while_true),
            (ControlWord::Until, &repeat.until),
        ] {
            if let Some(condition) = condition {
                self.node(condition);
                controls.push(word.spelling().to_owned());
            }
        }
        self.block(&repeat.body);
        self.writer.token(StatementWord::Repeat, 0);
        for control in controls {
            self.writer.argument(control);
        }
    }

    fn path(&mut self, variable: Var, path: &[Step]) {
        for (position, step) in path.iter().enumerate() {
            match step {
                Step::Index(index) => {
                    self.node(index);
                    let can_grow = position == 0 && self.body[variable].can_grow;
                    self.writer.word(if can_grow {
                        PartWord::IndexOrNext
                    } else {
                        PartWord::Index
                    });
                }
                Step::Attribute(search) => {
                    self.writer.token(PartWord::Attribute, 0).search(search);
                }
            }
        }
    }

    fn nodes(&mut self, exprs: &[Expr]) {
        for expr in exprs {
            self.node(expr);
        }
    }

    fn node(&mut self, expr: &Expr) {
        self.node_at(expr, 1);
    }

    fn node_at(&mut self, expr: &Expr, depth: usize) {
        match expr.op {
            // The machine gives any operation in either form.
            Op::AsValue => return self.node_at(&expr.operands[0], depth),
            Op::Variable(var) if self.body[var].role == Role::Lazy => return self.lazy_read(var),
            _ => {}
        }
        for operand in &expr.operands {
            self.node_at(operand, depth + 1);
        }
        self.operation(&expr.op, expr.operands.len());
        if depth.is_multiple_of(LEVELS_PER_LOOK) && !expr.operands.is_empty() {
            self.writer.token(OperationWord::Deep, 1);
        }
    }

    fn lazy_read(&mut self, var: Var) {
        let position = self.lazy.iter().position(|(own, _)| *own == var);
        let position = position.expect("a lazy variable has a value");
        self.node(self.lazy[position].1);
        let is_known = self.body.variables.len() + position;
        self.writer
            .token(OperationWord::Lazy, 1)
            .argument(var.0)
            .argument(is_known);
    }

    fn operation(&mut self, op: &Op, operands: usize) {
        let program = self.writer.program;
        let keys = self.writer.keys;
        let key = |target| keys.key(program.body_of[&target]);
        let writer = self.writer.token(word(op, self.body), operands);
        match op {
            Op::Integer(value) => writer.argument(value),
            Op::Real(value) => writer.argument(format_args!("{value:?}")),
            Op::Text(text) | Op::Bits(text) => writer.argument(escapes::escaped(text)),
            Op::Item(id, position) => {
                let item = program.schema[*id].items[*position].to_ascii_uppercase();
                writer.ty(*id).argument(item)
            }
            Op::Variable(var) | Op::Take(var) | Op::Lend(var) | Op::Share(var) => {
                writer.argument(var.0)
            }
            Op::Query(element) | Op::Count(element) => writer.argument(element.0),
            Op::Constant(id) => writer.argument(key(Target::Constant(*id))),
            Op::Call(id) => writer.argument(key(Target::Algorithm(*id))),
            Op::Get(id) => writer.attribute(*id),
            Op::Find(search) => writer.search(search),
            Op::Group(entity) | Op::Construct(entity) => writer.ty(*entity),
            Op::Interval([first, second]) => {
                writer.argument(first.symbol()).argument(second.symbol())
            }
            Op::Combine(entities, attributes) => {
                let writer = attributes
                    .iter()
                    .fold(writer, |writer, &id| writer.attribute(id));
                entities
                    .iter()
                    .fold(writer, |writer, &entity| writer.ty(entity))
            }
            Op::IsType(name) => writer.type_name(name),
            Op::CountTypes(names) => names.iter().fold(writer, ListingWriter::type_name),
            Op::UsedIn(entity, via) => writer.ty(*entity).attribute(*via),
            Op::OfType(id) => writer.ty(*id),
            Op::OfConstant(id) => writer.argument(program.number_of_constant(*id)),
            Op::Indeterminate
            | Op::Logical(_)
            | Op::This
            | Op::Population(_)
            | Op::Index
            | Op::Slice
            | Op::Splice
            | Op::Negate
            | Op::Not
            | Op::Binary(_)
            | Op::Builtin(_)
            | Op::Aggregate
            | Op::Repeated
            | Op::Users
            | Op::Truth
            | Op::AsValue
            | Op::IntoKind(_)
            | Op::IntoArray
            | Op::WithBounds
            | Op::IntoMember => writer,
        };
    }
}

fn word(op: &Op, body: &Body) -> OperationWord {
    match op {
        Op::Indeterminate => OperationWord::Indeterminate,
        Op::Integer(_) => OperationWord::Integer,
        Op::Real(_) => OperationWord::Real,
        Op::Logical(Some(true)) => OperationWord::True,
        Op::Logical(Some(false)) => OperationWord::False,
        Op::Logical(None) => OperationWord::Unknown,
        Op::Text(_) => OperationWord::Text,
        Op::Bits(_) => OperationWord::Bits,
        Op::Item(..) => OperationWord::Item,
        Op::This => OperationWord::This,
        Op::Variable(var) if matches!(body[*var].role, Role::Shared | Role::Captured) => {
            OperationWord::SharedVariable
        }
        Op::Variable(_) => OperationWord::Variable,
        Op::Take(_) => OperationWord::Take,
        // Nothing else can read a shared variable during the call, so lending it is sharing it.
        Op::Lend(_) | Op::Share(_) => OperationWord::Lend,
        Op::Constant(_) | Op::Call(_) => OperationWord::Call,
        Op::Get(_) => OperationWord::Get,
        Op::Find(_) => OperationWord::Find,
        Op::Group(_) => OperationWord::Group,
        Op::Index => OperationWord::Index,
        Op::Slice => OperationWord::Slice,
        Op::Splice => OperationWord::Splice,
        Op::Negate => OperationWord::Negate,
        Op::Not => OperationWord::Not,
        Op::Binary(operator) => OperationWord::Binary(*operator),
        Op::Interval(_) => OperationWord::Interval,
        Op::Builtin(builtin) => OperationWord::Builtin(*builtin),
        Op::Construct(_) => OperationWord::Construct,
        Op::Combine(..) => OperationWord::Combine,
        Op::Aggregate => OperationWord::Aggregate,
        Op::Repeated => OperationWord::Repeated,
        Op::Query(_) => OperationWord::Query,
        Op::Count(_) => OperationWord::Count,
        Op::IsType(_) => OperationWord::IsType,
        Op::CountTypes(_) => OperationWord::CountTypes,
        Op::UsedIn(..) => OperationWord::UsedIn,
        Op::Users => OperationWord::Users,
        Op::Truth => OperationWord::Truth,
        Op::OfType(_) => OperationWord::OfType,
        Op::IntoKind(AggregateKind::List) => OperationWord::IntoList,
        Op::IntoKind(AggregateKind::Set) => OperationWord::IntoSet,
        Op::IntoKind(AggregateKind::Bag) => OperationWord::IntoBag,
        Op::IntoArray => OperationWord::IntoArray,
        Op::IntoMember => OperationWord::IntoMember,
        Op::WithBounds => OperationWord::WithBounds,
        Op::OfConstant(_) => OperationWord::OfConstant,
        Op::AsValue
        | Op::Population(_)
        | Op::IntoKind(AggregateKind::Array | AggregateKind::General) => {
            unreachable!("{op:?} leaves no operation")
        }
    }
}
