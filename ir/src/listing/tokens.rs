//! Writes the line of one body.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use express_parser::ast::{AggregateKind, AttributeId, Target};

use super::Names;
use crate::{Body, BodyId, Expr, Loop, Op, Program, Role, Search, Statement, Step, TypeName, Var};

/// The machine looks at its stack once in this many levels of an expression.
const LEVELS_PER_LOOK: usize = 16;

pub(super) struct Writer<'w> {
    pub program: &'w Program<'w>,
    pub names: &'w Names,
    pub text: String,
    /// The candidates of each search by name, by its key.
    pub searches: BTreeMap<String, String>,
}

impl<'w> Writer<'w> {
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

        self.text += self.names.key(id);
        self.text += if body.is_recursive {
            " recursive"
        } else {
            " plain"
        };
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
        Line {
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

    fn word(&mut self, word: &str) {
        self.text.extend([" ", word]);
    }

    fn token(&mut self, word: &str, operands: usize) -> &mut Self {
        self.word(word);
        self.argument(operands)
    }

    /// All but letters, digits, `.` and `_` is written as `%` and the two digits of each byte.
    fn escaped(&mut self, text: &str) -> &mut Self {
        self.text.push(',');
        for byte in text.bytes() {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_') {
                self.text.push(byte.into());
            } else {
                write!(self.text, "%{byte:02X}").expect("a string takes any text");
            }
        }
        self
    }

    fn ty(&mut self, target: impl Into<Target>) -> &mut Self {
        self.text.extend([",", &self.names.types[&target.into()]]);
        self
    }

    fn type_name(&mut self, name: &TypeName) -> &mut Self {
        match name {
            TypeName::Known(target) => self.ty(*target),
            TypeName::Unknown(literal) => self.escaped(&format!("?{literal}")),
        }
    }

    /// `Entity.2` is the third attribute in that entity's own text.
    fn attribute(&mut self, id: AttributeId) -> &mut Self {
        self.ty(id.entity);
        write!(self.text, ".{}", id.index).expect("a string takes any text");
        self
    }

    fn search(&mut self, search: &Search) -> &mut Self {
        if !search.is_by_name {
            for &candidate in search.candidates.iter() {
                self.attribute(candidate);
            }
            return self;
        }
        let key = format!("*{}", search.name.to_ascii_lowercase());
        self.argument(&key);
        let name =
            |id: &AttributeId| format!("{}.{}", self.names.types[&id.entity.into()], id.index);
        let list = || {
            search
                .candidates
                .iter()
                .map(name)
                .collect::<Vec<_>>()
                .join(",")
        };
        self.searches.entry(key).or_insert_with(list);
        self
    }
}

struct Line<'l, 'w> {
    writer: &'l mut Writer<'w>,
    body: &'w Body,
    /// Each lazy variable with its value.
    lazy: Vec<(Var, &'w Expr)>,
}

impl Line<'_, '_> {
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
        self.writer.token("block", statements.len());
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
                    .token("populate", 0)
                    .argument(variable.0)
                    .ty(*entity);
            }
            Statement::Let { variable, value } => {
                self.nodes(value.as_slice());
                self.writer.token("set", 0).argument(variable.0);
            }
            Statement::Assign {
                variable,
                path,
                value,
            } => {
                self.path(*variable, path);
                self.node(value);
                self.writer.token("set", path.len()).argument(variable.0);
            }
            Statement::Call(call) => {
                self.node(call);
                self.writer.word("do");
            }
            Statement::Edit {
                procedure,
                list,
                arguments,
            } => {
                self.nodes(arguments);
                self.writer
                    .token(procedure.name(), arguments.len())
                    .argument(list.0);
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                self.node(condition);
                self.block(then);
                self.block(otherwise);
                self.writer.word("if");
            }
            Statement::Case {
                selector,
                arms,
                otherwise,
            } => {
                for (labels, block) in arms {
                    self.nodes(labels);
                    self.block(block);
                    self.writer.token("arm", labels.len());
                }
                self.block(otherwise);
                self.writer.token("case", arms.len()).argument(selector.0);
            }
            Statement::Loop(repeat) => self.repeat(repeat),
            Statement::Return(value) => {
                self.nodes(value.as_slice());
                self.writer.token("return", value.iter().len());
            }
            Statement::Escape => self.writer.word("escape"),
            Statement::Skip => self.writer.word("skip"),
            Statement::Check(condition) => {
                self.node(condition);
                self.writer.word("check");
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
        for (name, condition) in [("while", &repeat.while_true), ("until", &repeat.until)] {
            if let Some(condition) = condition {
                self.node(condition);
                controls.push(name.to_owned());
            }
        }
        self.block(&repeat.body);
        self.writer.token("repeat", 0);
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
                    self.writer.word(if can_grow { "at_or_next" } else { "at" });
                }
                Step::Attribute(search) => {
                    self.writer.token("in", 0).search(search);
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
            self.writer.token("deep", 1);
        }
    }

    fn lazy_read(&mut self, var: Var) {
        let position = self.lazy.iter().position(|(own, _)| *own == var);
        let position = position.expect("a lazy variable has a value");
        self.node(self.lazy[position].1);
        let is_known = self.body.variables.len() + position;
        self.writer
            .token("lazy", 1)
            .argument(var.0)
            .argument(is_known);
    }

    fn operation(&mut self, op: &Op, operands: usize) {
        let program = self.writer.program;
        let names = self.writer.names;
        let key = |target| names.key(program.body_of[&target]);
        let writer = self.writer.token(word(op, self.body), operands);
        match op {
            Op::Integer(value) => writer.argument(value),
            Op::Real(value) => writer.argument(format_args!("{value:?}")),
            Op::Text(text) | Op::Bits(text) => writer.escaped(text),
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
            Op::CountTypes(names) => names.iter().fold(writer, Writer::type_name),
            Op::UsedIn(entity, via) => writer.ty(*entity).attribute(*via),
            Op::OfType(id) => writer.ty(*id),
            Op::OfConstant(id) => writer.argument(program.number_of_constant(*id)),
            _ => writer,
        };
    }
}

/// Operators and built-in functions are spelt as in EXPRESS, and the rest in lower case.
fn word(op: &Op, body: &Body) -> &'static str {
    match op {
        Op::Indeterminate => "?",
        Op::Integer(_) => "integer",
        Op::Real(_) => "real",
        Op::Logical(Some(true)) => "TRUE",
        Op::Logical(Some(false)) => "FALSE",
        Op::Logical(None) => "UNKNOWN",
        Op::Text(_) => "text",
        Op::Bits(_) => "bits",
        Op::Item(..) => "item",
        Op::This => "SELF",
        Op::Variable(var) if matches!(body[*var].role, Role::Shared | Role::Captured) => "shared",
        Op::Variable(_) => "read",
        Op::Take(_) => "take",
        // Nothing else can read a shared variable during the call, so lending it is sharing it.
        Op::Lend(_) | Op::Share(_) => "lend",
        Op::Constant(_) | Op::Call(_) => "call",
        Op::Get(_) => "get",
        Op::Find(_) => "find",
        Op::Group(_) => "group",
        Op::Index => "index",
        Op::Slice => "slice",
        Op::Splice => "splice",
        Op::Negate => "negate",
        Op::Not => "NOT",
        Op::Binary(operator) => operator.symbol(),
        Op::Interval(_) => "interval",
        Op::Builtin(builtin) => builtin.name(),
        Op::Construct(_) => "construct",
        Op::Combine(..) => "combine",
        Op::Aggregate => "aggregate",
        Op::Repeated => "repeated",
        Op::Query(_) => "query",
        Op::Count(_) => "count",
        Op::IsType(_) => "is",
        Op::CountTypes(_) => "count_types",
        Op::UsedIn(..) => "used_in",
        Op::Users => "users",
        Op::Truth => "truth",
        Op::OfType(_) => "of_type",
        Op::IntoKind(AggregateKind::List) => "into_list",
        Op::IntoKind(AggregateKind::Set) => "into_set",
        Op::IntoKind(AggregateKind::Bag) => "into_bag",
        Op::IntoArray => "into_array",
        Op::IntoMember => "into_member",
        Op::WithBounds => "with_bounds",
        Op::OfConstant(_) => "of_constant",
        Op::AsValue | Op::Population(_) | Op::IntoKind(_) => {
            unreachable!("{op:?} leaves no operation")
        }
    }
}
