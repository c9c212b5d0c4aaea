//! Lowers expressions, term by term in the schema's order.

use std::f64::consts;

use express_parser::ast::{
    self, AggregateKind, AlgorithmId, AttributeId, BinaryOp, Builtin, ExprKind, Name, Target, Type,
    UnaryOp, VariableKind,
};

use super::conversions::Bounds;
use super::scope::Scope;
use crate::{Expr, Form, Op, Role, Search};

/// With more candidates than this, an attribute is searched for among all that have its name.
const MAX_LISTED_CANDIDATES: usize = 6;

impl Scope<'_> {
    pub fn value(&mut self, expr: &ast::Expr) -> Expr {
        self.expression(expr).into_form(Form::Value)
    }

    pub fn condition(&mut self, expr: &ast::Expr) -> Expr {
        self.expression(expr).into_form(Form::Logical)
    }

    /// The value as the schema writes it, even if a variable holds it.
    pub fn evaluated(&mut self, expr: &ast::Expr) -> Expr {
        let lowered = Expr {
            ty: expr.ty.clone(),
            ..self.construct(&expr.kind)
        };
        lowered.into_form(Form::Value)
    }

    fn values<'e>(&mut self, exprs: impl IntoIterator<Item = &'e ast::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.value(expr)).collect()
    }

    fn expression(&mut self, expr: &ast::Expr) -> Expr {
        let lowered = match self.pinned.iter().find(|(span, _)| *span == expr.span) {
            Some(&(_, var)) => Expr::leaf(Op::Variable(var)),
            None => self.construct(&expr.kind),
        };
        Expr {
            ty: expr.ty.clone(),
            ..lowered
        }
    }

    fn construct(&mut self, kind: &ExprKind) -> Expr {
        match kind {
            ExprKind::Indeterminate => Expr::leaf(Op::Indeterminate),
            ExprKind::Integer(value) => Expr::leaf(Op::Integer(*value)),
            ExprKind::Real(value) => Expr::leaf(Op::Real(*value)),
            ExprKind::Pi => Expr::leaf(Op::Real(consts::PI)),
            ExprKind::E => Expr::leaf(Op::Real(consts::E)),
            ExprKind::Logical(value) => Expr::leaf(Op::Logical(*value)),
            ExprKind::String(text) => Expr::leaf(Op::Text(text.clone())),
            ExprKind::Binary(bits) => Expr::leaf(Op::Bits(bits.clone())),
            ExprKind::SelfValue => Expr::leaf(Op::This),
            ExprKind::Name(reference) => match reference.target {
                Target::Variable(id) => self.read(id),
                Target::Constant(id) => Expr::leaf(Op::Constant(id)),
                other => unreachable!("the checker lets no name be {other:?}"),
            },
            ExprKind::Item(enumeration, item) => {
                let base = self.schema.base_type(*enumeration);
                let position = self.schema[base]
                    .items
                    .iter()
                    .position(|listed| listed == item);
                Expr::leaf(Op::Item(
                    base,
                    position.expect("the checker has found the item"),
                ))
            }
            ExprKind::Call(callee, arguments) => self.call(callee.target, arguments),
            ExprKind::Attribute {
                base,
                name,
                candidates,
            } => {
                let base = match base {
                    Some(base) => self.value(base),
                    None => Expr::leaf(Op::This),
                };
                match candidates[..] {
                    [only] => base.then(Op::Get(only)),
                    _ => base.then(Op::Find(self.search(name, candidates))),
                }
            }
            ExprKind::Group(base, entity) => {
                let entity = entity.entity().expect("the checker has found the entity");
                self.value(base).then(Op::Group(entity))
            }
            ExprKind::Index {
                base,
                first,
                last: None,
            } => Expr::new(Op::Index, self.values([&**base, first])),
            ExprKind::Index {
                base,
                first,
                last: Some(last),
            } => Expr::new(Op::Slice, self.values([&**base, first, last])),
            ExprKind::Unary(UnaryOp::Plus, operand) => self.expression(operand),
            ExprKind::Unary(UnaryOp::Minus, operand) => self.value(operand).then(Op::Negate),
            ExprKind::Unary(UnaryOp::Not, operand) => self.condition(operand).then(Op::Not),
            ExprKind::Operation(operator, left, right) => self.operation(*operator, left, right),
            ExprKind::Interval { terms, operators } => {
                Expr::new(Op::Interval(*operators), self.values(&**terms))
            }
            ExprKind::Query {
                variable,
                source,
                condition,
            } => {
                let source = self.value(source);
                let element = self.declare(*variable, Role::Element);
                Expr::new(Op::Query(element), [source, self.condition(condition)])
            }
            ExprKind::Initializer(elements) => self.initializer(elements, Self::value),
        }
    }

    pub fn search(&self, name: &Name, candidates: &[AttributeId]) -> Search {
        let is_by_name = candidates.len() > MAX_LISTED_CANDIDATES;
        Search {
            name: name.text.clone(),
            candidates: if is_by_name {
                self.whole.attributes_named(name)
            } else {
                candidates.into()
            },
            is_by_name,
        }
    }

    fn operation(&mut self, operator: BinaryOp, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let operands = match operator {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                [self.condition(left), self.condition(right)]
            }
            BinaryOp::Add | BinaryOp::Subtract => {
                [self.summand(left, right), self.summand(right, left)]
            }
            _ => [self.value(left), self.value(right)],
        };
        Expr::new(Op::Binary(operator), operands)
    }

    /// One side of `+` or `-`. It may be an aggregate and yet be one member of the other side, which
    /// only the declared types can tell.
    fn summand(&mut self, side: &ast::Expr, other: &ast::Expr) -> Expr {
        let label = self
            .declared_type(side)
            .and_then(|(ty, _)| generic_label(ty));
        let is_generic_member = label.is_some() && label == self.members_label(other);
        let value = self.value(side);
        if is_generic_member || self.schema.is_nested_member(side, &other.ty) {
            return value.then(Op::IntoMember);
        }
        value
    }

    /// The label of an aggregate's GENERIC members.
    fn members_label(&self, aggregate: &ast::Expr) -> Option<String> {
        match &aggregate.kind {
            ExprKind::Operation(_, left, right) => self
                .members_label(left)
                .or_else(|| self.members_label(right)),
            ExprKind::Query { source, .. } => self.members_label(source),
            _ => {
                let (ty, _) = self.declared_type(aggregate)?;
                generic_label(&self.schema.aggregate(ty)?.member)
            }
        }
    }

    /// `[a, b : 3]` is `[a] + [b : 3]`.
    pub fn initializer(
        &mut self,
        elements: &[(ast::Expr, Option<ast::Expr>)],
        mut member: impl FnMut(&mut Self, &ast::Expr) -> Expr,
    ) -> Expr {
        let mut parts = Vec::new();
        for run in elements.chunk_by(|(_, first), (_, second)| first.is_none() && second.is_none())
        {
            let part = match run {
                [(value, Some(times))] => {
                    Expr::new(Op::Repeated, [member(self, value), self.value(times)])
                }
                _ => Expr::new(
                    Op::Aggregate,
                    Vec::from_iter(run.iter().map(|(value, _)| member(self, value))),
                ),
            };
            parts.push(part);
        }
        let sum = parts
            .into_iter()
            .reduce(|left, right| Expr::new(Op::Binary(BinaryOp::Add), [left, right]));
        sum.unwrap_or(Expr::leaf(Op::Aggregate))
    }

    fn call(&mut self, callee: Target, arguments: &[ast::Expr]) -> Expr {
        let schema = self.schema;
        match callee {
            Target::Builtin(builtin) => match self.bound_of_local(builtin, &arguments[0]) {
                Some(bound) => bound,
                None => Expr::new(Op::Builtin(builtin), self.values(arguments)),
            },
            Target::Entity(id) => {
                let attributes = schema.constructor_attributes(id, arguments.len());
                let mut values = Vec::new();
                for (argument, attribute) in arguments.iter().zip(attributes) {
                    values.push(self.shaped(argument, &schema[attribute].ty, Bounds::Foreign));
                }
                Expr::new(Op::Construct(id), values)
            }
            Target::Algorithm(id) => {
                let pairs = arguments.iter().zip(&schema[id].parameters);
                let values = pairs
                    .map(|(argument, &parameter)| self.argument(argument, parameter))
                    .collect();
                self.invocation(id, values)
            }
            other => unreachable!("the checker lets nothing call {other:?}"),
        }
    }

    /// The call of an algorithm, with the variables that a nested one is handed.
    pub fn invocation(&self, id: AlgorithmId, mut arguments: Vec<Expr>) -> Expr {
        let captured = self.captured_by(id);
        let variables = captured
            .iter()
            .filter_map(|id| self.declared.get(id).copied());
        let bounds = self
            .unstable_bounds_of(&captured)
            .into_iter()
            .filter_map(|bound| self.holder_of(bound));
        arguments.extend(
            variables
                .chain(bounds)
                .map(|var| Expr::leaf(Op::Share(var))),
        );
        Expr::new(Op::Call(id), arguments)
    }

    /// LOBOUND or HIBOUND of a local LIST, SET or BAG, whose value does not carry its bounds.
    fn bound_of_local(&mut self, builtin: Builtin, aggregate: &ast::Expr) -> Option<Expr> {
        let variable = &self.schema[aggregate.variable()?];
        let declared = self.schema.aggregate(variable.declared.as_ref()?)?;
        if !matches!(variable.kind, VariableKind::Local) || declared.kind == AggregateKind::Array {
            return None;
        }
        let (low, high) = declared.bounds.as_ref()?;
        match builtin {
            Builtin::LoBound => Some(self.written_out(low)),
            Builtin::HiBound => Some(self.written_out(high)),
            _ => None,
        }
    }
}

fn generic_label(ty: &Type) -> Option<String> {
    match ty {
        Type::Generic {
            label,
            entity: false,
        } => label.as_ref().map(Name::key),
        _ => None,
    }
}
