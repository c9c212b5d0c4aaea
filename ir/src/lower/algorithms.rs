//! Lowers whole bodies: algorithms, constants, rules, derivations and bounds.

use express_parser::ast::{
    self, AlgorithmId, AlgorithmKind, BinaryOp, ConstantId, StatementKind, Target, Type,
    VariableId, VariableKind,
};

use super::Whole;
use super::conversions::Bounds;
use super::entry_bounds::has_computed_start;
use super::scope::Scope;
use super::statements::Exits;
use crate::{Block, Body, Expr, Form, Op, Role, Statement};

/// The body of an algorithm or of a constant.
pub(super) fn function(whole: &Whole<'_>, target: Target) -> Body {
    let schema = whole.schema;
    match target {
        Target::Algorithm(id) => {
            let conditions = schema[id].rules.iter().map(|rule| &rule.condition);
            Scope::new(whole, schema[id].name.to_string()).algorithm(id, conditions)
        }
        Target::Constant(id) => constant(whole, id),
        other => unreachable!("{other:?} has no body"),
    }
}

fn constant(whole: &Whole<'_>, id: ConstantId) -> Body {
    let constant = &whole.schema[id];
    let mut scope = Scope::new(whole, constant.name.to_string());
    let mut value = scope.assigned(&constant.value, &constant.ty, Bounds::InScope);
    if value.any(&|part| {
        matches!(
            part.op,
            Op::Construct(_) | Op::Call(_) | Op::Binary(BinaryOp::Join)
        )
    }) {
        value = value.then(Op::OfConstant(id));
    }
    scope.returning(value)
}

/// A body that gives a value of a declared type.
pub(super) fn derivation(whole: &Whole<'_>, name: String, value: &ast::Expr, ty: &Type) -> Body {
    let mut scope = Scope::new(whole, name);
    let value = scope.assigned(value, ty, Bounds::InScope);
    scope.returning(value)
}

pub(super) fn condition(whole: &Whole<'_>, name: String, condition: &ast::Expr) -> Body {
    let mut scope = Scope::new(whole, name);
    let condition = scope.condition(condition);
    scope.returning(condition)
}

/// A global rule with another condition in place of its WHERE rules.
pub(super) fn global_condition(
    whole: &Whole<'_>,
    name: String,
    rule: AlgorithmId,
    condition: &ast::Expr,
) -> Body {
    Scope::new(whole, name).algorithm(rule, [condition].into_iter())
}

pub(super) fn bound(whole: &Whole<'_>, bound: &ast::Expr) -> Body {
    let mut scope = Scope::new(whole, "bound".to_owned());
    let value = scope.value(bound);
    scope.returning(value)
}

impl<'w> Scope<'w> {
    fn returning(self, value: Expr) -> Body {
        Body {
            result: Some(value.form),
            statements: vec![Statement::Return(Some(value))],
            ..self.body
        }
    }

    /// `conditions` are the WHERE rules of a global rule.
    fn algorithm<'e>(
        mut self,
        id: AlgorithmId,
        conditions: impl Iterator<Item = &'e ast::Expr>,
    ) -> Body {
        let algorithm = &self.schema[id];
        let mut block = Block::new();
        let mut exits = Exits {
            result: algorithm.result.as_ref(),
            write_back: Block::new(),
        };
        for &parameter in &algorithm.parameters {
            self.parameter(parameter, &mut block, &mut exits);
        }
        let captured = self.captured_by(id);
        for &variable in &captured {
            let var = self.declare(variable, Role::Captured);
            self.body.parameters.push(var);
        }
        for bound in self.unstable_bounds_of(&captured) {
            let var = self.add_holder(bound, Role::Captured);
            self.body.parameters.push(var);
        }
        self.declare_shared(algorithm, &mut block);
        let later_bounds = self.enter_bounds(algorithm, &mut block);
        self.locals(algorithm, later_bounds, &mut block);

        block.extend(self.block(&algorithm.body, &exits));
        match algorithm.kind {
            AlgorithmKind::Function => {
                block.push(Statement::Return(Some(Expr::leaf(Op::Indeterminate))))
            }
            AlgorithmKind::Procedure => block.extend(exits.write_back),
            AlgorithmKind::Rule => {
                block.extend(
                    conditions.map(|condition| Statement::Check(self.condition(condition))),
                );
            }
        }
        Body {
            statements: block,
            result: algorithm.result.as_ref().map(|_| Form::Value),
            is_recursive: algorithm.is_recursive,
            ..self.body
        }
    }

    fn parameter(&mut self, id: VariableId, block: &mut Block, exits: &mut Exits<'_>) {
        let parameter = &self.schema[id];
        let own_role = if parameter.is_captured {
            Role::Shared
        } else {
            Role::Local
        };
        let entity = parameter.declared.as_ref().and_then(Type::innermost_target);
        if let (VariableKind::Population, Some(Target::Entity(entity))) = (&parameter.kind, entity)
        {
            let variable = self.declare(id, own_role);
            block.push(Statement::Let {
                variable,
                value: Some(Expr::leaf(Op::Population(entity))),
            });
            return;
        }

        let is_var = matches!(parameter.kind, VariableKind::VarParameter);
        let given = self.declare(
            id,
            if is_var {
                Role::VarParameter
            } else {
                Role::Parameter
            },
        );
        self.body.parameters.push(given);
        let is_changed =
            parameter.is_assigned || parameter.declared.as_ref().is_some_and(has_computed_start);
        let needs_copy = parameter.is_captured || is_changed && !is_var;
        if !needs_copy {
            return;
        }

        let copy = self.declare(id, own_role);
        let value = if is_var {
            let last_value = Expr::leaf(Op::Variable(copy));
            exits.write_back.push(Statement::Assign {
                variable: given,
                path: Vec::new(),
                value: last_value,
            });
            Op::Take(given)
        } else {
            self.body.variables[copy.0].replaces = Some(given);
            Op::Variable(given)
        };
        block.push(Statement::Let {
            variable: copy,
            value: Some(Expr::leaf(value)),
        });
    }

    /// A bound or an initial value may call a nested function, which is handed all that is shared.
    fn declare_shared(&mut self, algorithm: &ast::Algorithm, block: &mut Block) {
        let locals = algorithm.locals.iter().map(|&(local, _)| local);
        let mut shared = Vec::from_iter(algorithm.parameters.iter().copied().chain(locals));
        shared.retain(|&id| self.schema[id].is_captured);

        let mut variables = Vec::new();
        for &id in &shared {
            if !self.declared.contains_key(&id) {
                variables.push(self.declare(id, Role::Shared));
            }
        }
        for bound in self.unstable_bounds_of(&shared) {
            variables.push(self.add_holder(bound, Role::Shared));
        }
        let unset = |variable| Statement::Let {
            variable,
            value: Some(Expr::leaf(Op::Indeterminate)),
        };
        block.extend(variables.into_iter().map(unset));
    }

    /// Works out the bounds that have to be held, and gives each parameter its own. It returns those that have to
    /// wait for a local's initial value.
    fn enter_bounds(
        &mut self,
        algorithm: &'w ast::Algorithm,
        block: &mut Block,
    ) -> Vec<&'w ast::Expr> {
        let locals = Vec::from_iter(algorithm.locals.iter().map(|&(local, _)| local));
        let mut bounds = self.unstable_bounds_of(&algorithm.parameters);
        bounds.extend(self.unstable_bounds(algorithm.result.as_ref()));
        let needs_locals = |bound: &&ast::Expr| {
            let mut needs_locals = false;
            bound.walk(&mut |inner| {
                needs_locals |= matches!(inner.kind, ast::ExprKind::Call(..))
                    || inner.variable().is_some_and(|id| locals.contains(&id));
            });
            needs_locals
        };
        let (later, now): (Vec<_>, Vec<_>) = self
            .unstable_bounds_of(&locals)
            .into_iter()
            .partition(needs_locals);
        for bound in bounds.into_iter().chain(now) {
            self.work_out(bound, block);
        }
        for &parameter in &algorithm.parameters {
            if let Some(ty) = &self.schema[parameter].declared {
                self.start_arrays(self.declared[&parameter], ty, block);
            }
        }
        later
    }

    /// Each of `bounds` is worked out before the first local that has it.
    fn locals(
        &mut self,
        algorithm: &ast::Algorithm,
        mut bounds: Vec<&ast::Expr>,
        block: &mut Block,
    ) {
        for (local, given) in &algorithm.locals {
            let own = self.unstable_bounds_of(&[*local]);
            for bound in bounds.extract_if(.., |bound| own.iter().any(|own| own.span == bound.span))
            {
                self.work_out(bound, block);
            }
            let value = self.initial_value(algorithm, *local, given.as_ref());
            let starts_empty = is_empty_aggregate(&value);
            match self.declared.get(local) {
                Some(_) if value.op == Op::Indeterminate => {}
                Some(&variable) => block.push(Statement::Assign {
                    variable,
                    path: Vec::new(),
                    value,
                }),
                None => {
                    let variable = self.declare(*local, Role::Local);
                    block.push(Statement::Let {
                        variable,
                        value: Some(value),
                    });
                }
            }
            // The standard lets no list grow by an index, but published schemas fill empty ones so.
            let var = self.declared[local];
            self.body.variables[var.0].can_grow =
                starts_empty && !assigns_whole(&algorithm.body, *local);
        }
    }

    fn initial_value(
        &mut self,
        algorithm: &ast::Algorithm,
        local: VariableId,
        given: Option<&ast::Expr>,
    ) -> Expr {
        let variable = &self.schema[local];
        match (&variable.declared, given) {
            (Some(ty), Some(value)) => self.assigned(value, ty, Bounds::InScope),
            (Some(ty), None) if variable.is_assigned && !assigns_whole(&algorithm.body, local) => {
                self.blank(ty)
            }
            _ => Expr::leaf(Op::Indeterminate),
        }
    }
}

fn is_empty_aggregate(value: &Expr) -> bool {
    match value.op {
        Op::Aggregate => value.operands.is_empty(),
        Op::IntoKind(_) | Op::WithBounds | Op::OfType(_) => is_empty_aggregate(&value.operands[0]),
        _ => false,
    }
}

fn assigns_whole(statements: &[ast::Statement], local: VariableId) -> bool {
    statements.iter().any(|statement| match &statement.kind {
        StatementKind::Assign { place, .. } => place.variable() == Some(local),
        _ => statement
            .blocks()
            .into_iter()
            .any(|block| assigns_whole(block, local)),
    })
}
