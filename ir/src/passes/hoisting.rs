//! Reads a derived or inverse aggregate once, where the schema reads it on every iteration of a loop.
//! Deriving it anew each time would make the loop quadratic. So would an array whose lower bound is
//! computed, because each read copies it. A derived number is read once too, which halves the work of
//! the many rules that hold each member against the first.

use express_parser::Schema;
use express_parser::ast::{AggregateKind, AttributeId, ExprKind, Ty};

use crate::{Body, Expr, Op, Program, Role, Statement, Var};

pub(super) fn run(program: &mut Program<'_>) {
    for body in &mut program.bodies {
        let statements = std::mem::take(&mut body.statements);
        let mut hoister = Hoister {
            schema: &program.schema,
            body,
            hoisted: Vec::new(),
        };
        for mut statement in statements {
            let known = hoister.hoisted.len();
            hoister.statement(&mut statement, Frequency::Once);
            for (variable, value) in &hoister.hoisted[known..] {
                hoister.body.statements.push(Statement::Let {
                    variable: *variable,
                    value: Some(value.clone()),
                });
            }
            hoister.body.statements.push(statement);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frequency {
    Once,
    InLoop,
}

struct Hoister<'h> {
    schema: &'h Schema,
    body: &'h mut Body,
    /// Each lazy variable with its value.
    hoisted: Vec<(Var, Expr)>,
}

impl Hoister<'_> {
    fn statement(&mut self, statement: &mut Statement, place: Frequency) {
        let Statement::Loop(repeat) = statement else {
            for expr in statement.expressions_mut() {
                self.expression(expr, place);
            }
            for inner in statement.blocks_mut().into_iter().flatten() {
                self.statement(inner, place);
            }
            return;
        };
        for bound in repeat
            .counter
            .iter_mut()
            .flat_map(|counter| &mut counter.range)
        {
            self.expression(bound, place);
        }
        for condition in repeat.while_true.iter_mut().chain(&mut repeat.until) {
            self.expression(condition, Frequency::InLoop);
        }
        for inner in &mut repeat.body {
            self.statement(inner, Frequency::InLoop);
        }
    }

    fn expression(&mut self, expr: &mut Expr, place: Frequency) {
        if place == Frequency::InLoop
            && let Some(name) = self.costly_attribute(expr)
            && self.is_invariant(expr)
        {
            let ty = expr.ty.clone();
            let var = self.variable_for(&name, expr.take());
            *expr = Expr {
                ty,
                ..Expr::leaf(Op::Variable(var))
            };
        } else if let (Op::Query(_) | Op::Count(_), [source, condition]) =
            (&expr.op, &mut expr.operands[..])
        {
            self.expression(source, place);
            self.expression(condition, Frequency::InLoop);
        } else {
            for operand in &mut expr.operands {
                self.expression(operand, place);
            }
        }
    }

    fn variable_for(&mut self, name: &str, value: Expr) -> Var {
        if let Some((var, _)) = self.hoisted.iter().find(|(_, known)| *known == value) {
            return *var;
        }
        let var = self.body.add(name, Role::Lazy);
        self.hoisted.push((var, value));
        var
    }

    /// The attribute's name, if it is worth reading only once.
    fn costly_attribute(&self, expr: &Expr) -> Option<String> {
        let candidates = match &expr.op {
            Op::Get(only) => std::slice::from_ref(only),
            Op::Find(search) => &search.candidates,
            _ => return None,
        };
        let costly = candidates.iter().find(|&&id| self.is_costly(id))?;
        Some(self.schema[*costly].name.text.clone())
    }

    fn is_costly(&self, id: AttributeId) -> bool {
        let attribute = &self.schema[id];
        let Some(aggregate) = self.schema.aggregate(&attribute.ty) else {
            let is_number = matches!(
                self.schema.plain(&attribute.ty.ty()),
                Ty::Integer | Ty::Real
            );
            return is_number && !attribute.is_explicit();
        };
        let has_computed_start = match (aggregate.kind, &aggregate.bounds) {
            (AggregateKind::Array, Some((low, _))) => !matches!(low.kind, ExprKind::Integer(_)),
            _ => false,
        };
        !attribute.is_explicit() || has_computed_start
    }

    /// Whether the value is the same all through the body.
    fn is_invariant(&self, expr: &Expr) -> bool {
        match expr.op {
            Op::This | Op::Integer(_) => true,
            Op::Variable(var) => self.body[var].role == Role::Parameter,
            Op::Get(_) | Op::Find(_) | Op::Group(_) | Op::Index => expr
                .operands
                .iter()
                .all(|operand| self.is_invariant(operand)),
            _ => false,
        }
    }
}
