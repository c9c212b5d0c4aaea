//! The body that is being lowered, and its variables.

use express_parser::Schema;
use express_parser::ast::{self, AlgorithmId, Span, Target, Type, VariableId, VariableKind};
use rustc_hash::FxHashMap;

use super::Whole;
use crate::{Body, Expr, Op, Role, Var};

pub(super) struct Scope<'w> {
    pub whole: &'w Whole<'w>,
    pub schema: &'w Schema,
    pub body: Body,
    /// The body's variable for each of the schema's that has been declared.
    pub declared: FxHashMap<VariableId, Var>,
    /// The bounds, and the indices of an ALIAS or a VAR argument, that are held in a variable, by their place in the text.
    pub pinned: Vec<(Span, Var)>,
    /// How many bounds of types have been written out since the outermost open one began.
    pub nested_bounds: usize,
}

impl<'w> Scope<'w> {
    pub fn new(whole: &'w Whole<'w>, name: String) -> Self {
        Self {
            whole,
            schema: whole.schema,
            body: Body {
                name,
                ..Body::default()
            },
            declared: FxHashMap::default(),
            pinned: Vec::new(),
            nested_bounds: 0,
        }
    }

    pub fn declare(&mut self, id: VariableId, role: Role) -> Var {
        let variable = &self.schema[id];
        let var = self.body.add(&variable.name.text, role);
        self.body.variables[var.0].is_declared_logical =
            matches!(variable.declared, Some(Type::Logical | Type::Boolean));
        self.declared.insert(id, var);
        var
    }

    pub fn read(&mut self, id: VariableId) -> Expr {
        if let VariableKind::Alias(place) = &self.schema[id].kind {
            return self.value(place);
        }
        match self.declared.get(&id) {
            Some(&var) => Expr::leaf(Op::Variable(var)),
            // An initial value uses a local that is declared after it.
            None => Expr::leaf(Op::Indeterminate),
        }
    }

    /// The variable that an expression is nothing but, unless nested algorithms share it.
    pub fn plain_variable(&self, expr: &ast::Expr) -> Option<Var> {
        let var = *self.declared.get(&expr.variable()?)?;
        (!matches!(self.body[var].role, Role::Shared | Role::Captured)).then_some(var)
    }

    /// The variables of the algorithms around this one that it is handed, outermost first.
    pub fn captured_by(&self, algorithm: AlgorithmId) -> Vec<VariableId> {
        let schema = self.schema;
        let mut captured = Vec::new();
        for scope in schema.enclosing(schema[algorithm].scope) {
            let is_algorithm = schema[scope].parent.is_some();
            if !is_algorithm {
                continue;
            }
            for &target in schema[scope].names.values() {
                if let Target::Variable(id) = target
                    && schema[id].is_captured
                {
                    captured.push(id);
                }
            }
        }
        captured.sort_unstable();
        captured
    }
}
