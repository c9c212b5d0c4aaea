//! The bounds of an algorithm's parameters, locals and result, which hold from the moment of entry.
//!
//! Most bounds are written out wherever they are needed. One whose value could change, or that has a side effect, is
//! held in a variable.

use express_parser::ast::{self, AggregateKind, Builtin, ExprKind, Target, Type, VariableId};

use super::conversions::is_closed;
use super::scope::Scope;
use crate::{Block, Counter, Expr, Loop, Op, Role, Statement, Step, Var};

/// The aggregates that are written in a type, outermost first. Those of a named type have its own bounds.
fn levels(ty: &Type) -> impl Iterator<Item = &ast::Aggregate> {
    std::iter::successors(as_aggregate(ty), |outer| as_aggregate(&outer.member))
}

fn as_aggregate(ty: &Type) -> Option<&ast::Aggregate> {
    match ty {
        Type::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    }
}

/// The lower bound of an ARRAY, if only the algorithm itself can work it out.
fn computed_start(aggregate: &ast::Aggregate) -> Option<&ast::Expr> {
    let (low, _) = aggregate.bounds.as_ref()?;
    (aggregate.kind == AggregateKind::Array && !is_closed(low)).then_some(low)
}

pub(super) fn has_computed_start(ty: &Type) -> bool {
    levels(ty).any(|level| computed_start(level).is_some())
}

impl<'w> Scope<'w> {
    /// The bounds of a type that have to be held.
    pub fn unstable_bounds(&self, ty: Option<&'w Type>) -> Vec<&'w ast::Expr> {
        let pairs = ty
            .into_iter()
            .flat_map(levels)
            .filter_map(|level| level.bounds.as_ref());
        pairs
            .flat_map(|(low, high)| [low, high])
            .filter(|bound| self.is_unstable(bound))
            .collect()
    }

    fn is_unstable(&self, bound: &ast::Expr) -> bool {
        let mut is_unstable = false;
        bound.walk(&mut |inner| {
            is_unstable |= match (&inner.kind, inner.variable()) {
                (_, Some(id)) => self.schema[id].is_assigned,
                (ExprKind::Call(callee, _), _) => matches!(callee.target, Target::Algorithm(id) if !self.captured_by(id).is_empty()),
                _ => false,
            }
        });
        is_unstable
    }

    /// Those of some variables, each once. Variables that are declared together have the same.
    pub fn unstable_bounds_of(&self, variables: &[VariableId]) -> Vec<&'w ast::Expr> {
        let mut bounds: Vec<&ast::Expr> = Vec::new();
        for &id in variables {
            for bound in self.unstable_bounds(self.schema[id].declared.as_ref()) {
                if !bounds.iter().any(|known| known.span == bound.span) {
                    bounds.push(bound);
                }
            }
        }
        bounds
    }

    pub fn holder_of(&self, bound: &ast::Expr) -> Option<Var> {
        let pin = self.pinned.iter().find(|(span, _)| *span == bound.span);
        pin.map(|&(_, var)| var)
    }

    /// From here on, the bound is lowered as a read of this variable.
    pub fn add_holder(&mut self, bound: &ast::Expr, role: Role) -> Var {
        let var = self.body.add("bound", role);
        self.pinned.push((bound.span, var));
        var
    }

    /// Works a bound out into its variable. A shared one has been declared already.
    pub fn work_out(&mut self, bound: &ast::Expr, block: &mut Block) {
        let value = self.evaluated(bound);
        block.push(match self.holder_of(bound) {
            Some(variable) => Statement::Assign {
                variable,
                path: Vec::new(),
                value,
            },
            None => Statement::Let {
                variable: self.add_holder(bound, Role::Local),
                value: Some(value),
            },
        });
    }

    /// Gives the arrays in a variable the lower bounds that its type declares.
    pub fn start_arrays(&mut self, variable: Var, ty: &Type, block: &mut Block) {
        let Some(aggregate) = levels(ty).next() else {
            return;
        };
        let read = || Expr::leaf(Op::Variable(variable));
        if let Some(low) = computed_start(aggregate) {
            let members = read().then(Op::IntoKind(AggregateKind::List));
            let value = Expr::new(Op::IntoArray, [members, self.written_out(low)]);
            block.push(Statement::Assign {
                variable,
                path: Vec::new(),
                value,
            });
        }
        if !has_computed_start(&aggregate.member) {
            return;
        }

        let counter = self.body.add("index", Role::Counter);
        let member = self.body.add("member", Role::Local);
        let index = || Expr::leaf(Op::Variable(counter));
        let mut body = vec![Statement::Let {
            variable: member,
            value: Some(Expr::new(Op::Index, [read(), index()])),
        }];
        self.start_arrays(member, &aggregate.member, &mut body);
        body.push(Statement::Assign {
            variable,
            path: vec![Step::Index(index())],
            value: Expr::leaf(Op::Variable(member)),
        });
        let [first, last] =
            [Builtin::LoIndex, Builtin::HiIndex].map(|end| read().then(Op::Builtin(end)));
        block.push(Statement::Loop(Box::new(Loop {
            counter: Some(Counter {
                variable: counter,
                range: [first, last, Expr::leaf(Op::Integer(1))],
            }),
            while_true: None,
            until: None,
            body,
        })));
    }
}
