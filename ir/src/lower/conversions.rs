//! What happens to a value on assignment: an aggregate takes its target's kind and bounds, and a
//! plain value takes its defined type. Nothing is added where the checker knows that it has them.

use express_parser::ast::{
    self, AggregateKind, BinaryOp, ExprKind, Target, Ty, Type, TypeId, VariableId, VariableKind,
};

use super::scope::Scope;
use crate::{Expr, Op};

/// Bounds are written out inside one another, so a chain of them has to end.
const MAX_NESTED_BOUNDS: usize = 100;

/// Whether the names in a type's bounds are in scope where the value is converted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bounds {
    InScope,
    Foreign,
}

impl Bounds {
    /// The bounds inside a defined type belong to its declaration.
    fn inside(self, ty: &Type) -> Self {
        if matches!(ty, Type::Named(_)) {
            Self::Foreign
        } else {
            self
        }
    }
}

impl<'w> Scope<'w> {
    /// The value as assigned to a variable, a result or a derived attribute of type `ty`.
    pub fn assigned(&mut self, value: &ast::Expr, ty: &Type, bounds: Bounds) -> Expr {
        let shaped = self.shaped(value, ty, bounds);
        let shaped = self.bounded(shaped, ty, bounds);
        match self.missing_type(value, ty) {
            Some(defined) => Expr {
                ty: ty.ty(),
                ..shaped.then(Op::OfType(defined))
            },
            None => shaped,
        }
    }

    /// An argument takes the kind of an aggregate from its parameter, but no defined type.
    pub fn argument(&mut self, value: &ast::Expr, parameter: VariableId) -> Expr {
        match &self.schema[parameter].declared {
            Some(ty) => self.shaped(value, ty, Bounds::Foreign),
            None => self.value(value),
        }
    }

    fn missing_type(&self, value: &ast::Expr, ty: &Type) -> Option<TypeId> {
        let Ty::Defined(wanted) = ty.ty() else {
            return None;
        };
        let has_it = match value.ty {
            Ty::Defined(own) => self.schema.type_chain(own).any(|id| id == wanted),
            _ => matches!(value.kind, ExprKind::Indeterminate),
        };
        (!has_it && !self.schema.is_select(wanted)).then_some(wanted)
    }

    /// The value with the kind and bounds of `ty`, if that is an aggregate.
    pub fn shaped(&mut self, value: &ast::Expr, ty: &Type, bounds: Bounds) -> Expr {
        let Some(aggregate) = self.schema.aggregate(ty) else {
            return self.value(value);
        };
        let bounds = bounds.inside(ty);
        let lowered = match &value.kind {
            ExprKind::Indeterminate => return self.value(value),
            ExprKind::Initializer(elements) => self.initializer(elements, |scope, member| {
                scope.shaped(member, &aggregate.member, bounds)
            }),
            _ => self.value(value),
        };
        let converted = match (aggregate.kind, self.schema.plain(&value.ty)) {
            (AggregateKind::General, _) => return lowered,
            (wanted, Ty::Aggregate(own, _)) if own == wanted => return lowered,
            (AggregateKind::Array, _) => Expr::new(
                Op::IntoArray,
                [lowered, self.lower_bound(aggregate, bounds)],
            ),
            (wanted, _) => lowered.then(Op::IntoKind(wanted)),
        };
        Expr {
            ty: ty.ty(),
            ..converted
        }
    }

    /// The value with the bounds of `ty`, if that is a LIST, a SET or a BAG that states some.
    pub fn bounded(&mut self, value: Expr, ty: &Type, bounds: Bounds) -> Expr {
        let Some(ast::Aggregate {
            kind,
            bounds: Some((low, high)),
            ..
        }) = self.schema.aggregate(ty)
        else {
            return value;
        };
        let is_in_scope = bounds.inside(ty) == Bounds::InScope || is_closed(low) && is_closed(high);
        if *kind == AggregateKind::Array || value.op == Op::Indeterminate || !is_in_scope {
            return value;
        }
        let operands = [value, self.written_out(low), self.written_out(high)];
        Expr {
            ty: ty.ty(),
            ..Expr::new(Op::WithBounds, operands)
        }
    }

    fn lower_bound(&mut self, array: &ast::Aggregate, bounds: Bounds) -> Expr {
        match &array.bounds {
            Some((low, _)) if bounds == Bounds::InScope || is_closed(low) => self.written_out(low),
            _ => Expr::leaf(Op::Integer(1)),
        }
    }

    /// A bound of a type, written out where a value of that type is used.
    pub fn written_out(&mut self, bound: &ast::Expr) -> Expr {
        if self.nested_bounds == MAX_NESTED_BOUNDS {
            let place = self.schema.place(bound.span);
            let failure = format!(
                "{place}: this bound depends on itself, or on more than {MAX_NESTED_BOUNDS} others"
            );
            self.whole.failure.borrow_mut().get_or_insert(failure);
            return Expr::leaf(Op::Indeterminate);
        }
        let is_outermost = self.nested_bounds == 0;
        self.nested_bounds += 1;
        let value = self.value(bound);
        if is_outermost {
            self.nested_bounds = 0;
        }
        value
    }

    /// An aggregate for a local that is only ever assigned to member by member.
    pub fn blank(&mut self, ty: &Type) -> Expr {
        match self.schema.aggregate(ty) {
            Some(ast::Aggregate {
                kind: AggregateKind::Array,
                bounds: Some((low, high)),
                member,
                ..
            }) => {
                let span = Expr::new(
                    Op::Binary(BinaryOp::Subtract),
                    [self.value(high), self.value(low)],
                );
                let size = Expr::new(
                    Op::Binary(BinaryOp::Add),
                    [span, Expr::leaf(Op::Integer(1))],
                );
                let members = Expr::new(Op::Repeated, [self.blank(member), size]);
                Expr::new(Op::IntoArray, [members, self.value(low)])
            }
            Some(ast::Aggregate {
                kind: AggregateKind::List,
                ..
            }) => Expr::leaf(Op::Aggregate).then(Op::IntoKind(AggregateKind::List)),
            _ => Expr::leaf(Op::Indeterminate),
        }
    }

    /// The declared type of a variable or of a part of one, if it is known.
    pub fn declared_type(&self, place: &ast::Expr) -> Option<(&'w Type, Bounds)> {
        let schema = self.schema;
        match &place.kind {
            ExprKind::Attribute { candidates, .. } => {
                Some((&schema[*candidates.first()?].ty, Bounds::Foreign))
            }
            ExprKind::Index {
                base, last: None, ..
            } => {
                let (ty, bounds) = self.declared_type(base)?;
                Some((&schema.aggregate(ty)?.member, bounds.inside(ty)))
            }
            _ => {
                let variable = &schema[place.variable()?];
                match &variable.kind {
                    VariableKind::Alias(aliased) => self.declared_type(aliased),
                    _ => Some((variable.declared.as_ref()?, Bounds::InScope)),
                }
            }
        }
    }
}

/// Whether an expression means the same wherever it is evaluated.
pub(super) fn is_closed(expr: &ast::Expr) -> bool {
    let mut is_closed = true;
    expr.walk(&mut |inner| match &inner.kind {
        ExprKind::SelfValue | ExprKind::Attribute { base: None, .. } => is_closed = false,
        ExprKind::Name(reference) if matches!(reference.target, Target::Variable(_)) => {
            is_closed = false
        }
        _ => {}
    });
    is_closed
}
