//! Prints algorithms and what they declare.

use super::{Printer, indented, joined, word_if};
use crate::ast::*;

impl Printer<'_> {
    /// The first line of an algorithm, without its semicolon.
    pub fn signature(self, id: AlgorithmId) -> String {
        let algorithm = &self.schema[id];
        let parameters = &algorithm.parameters;
        let mut text = format!("{} {}", keyword(algorithm.kind), algorithm.name);

        if algorithm.kind == AlgorithmKind::Rule {
            let entities = joined(parameters, ", ", |&id| self.schema[id].name.to_string());
            text += &format!(" FOR ({entities})");
        } else if !parameters.is_empty() {
            let list = joined(parameters, "; ", |&id| self.variable(id));
            text += &format!("({list})");
        }
        if let Some(result) = &algorithm.result {
            text += &format!(" : {}", self.data_type(result));
        }
        text
    }

    fn variable(self, id: VariableId) -> String {
        let variable = &self.schema[id];
        let var = word_if(matches!(variable.kind, VariableKind::VarParameter), "VAR ");
        let ty = match &variable.declared {
            Some(ty) => self.data_type(ty),
            None => String::new(),
        };
        format!("{var}{} : {ty}", self.variable_name(id))
    }

    /// The whole algorithm, with the constants and algorithms that it declares.
    pub fn algorithm(self, id: AlgorithmId) -> Vec<String> {
        let algorithm = &self.schema[id];
        let mut lines = vec![format!("{};", self.signature(id))];
        lines.extend(indented(self.nested_declarations(algorithm.inner)));
        lines.extend(indented(self.locals(&algorithm.locals)));
        lines.extend(indented(self.statements(&algorithm.body)));

        if !algorithm.rules.is_empty() {
            lines.push("WHERE".to_owned());
        }
        for rule in &algorithm.rules {
            let condition = self.expression(&rule.condition);
            lines.push(format!("  {} : {condition};", rule.label));
        }

        lines.push(format!("END_{};", keyword(algorithm.kind)));
        lines
    }

    /// The constants and algorithms of a scope, sorted by name.
    fn nested_declarations(self, scope: ScopeId) -> Vec<String> {
        let mut declared: Vec<_> = self.schema[scope].names.iter().collect();
        declared.sort();

        let mut lines = Vec::new();
        for (_, &target) in declared {
            match target {
                Target::Algorithm(id) => lines.extend(self.algorithm(id)),
                Target::Constant(id) => {
                    lines.push(format!("CONSTANT {}; END_CONSTANT;", self.constant(id)));
                }
                _ => {}
            }
        }
        lines
    }

    fn locals(self, locals: &[(VariableId, Option<Expr>)]) -> Vec<String> {
        if locals.is_empty() {
            return Vec::new();
        }

        let mut lines = vec!["LOCAL".to_owned()];
        for (local, value) in locals {
            let variable = self.variable(*local);
            lines.push(match value {
                Some(value) => format!("  {variable} := {};", self.expression(value)),
                None => format!("  {variable};"),
            });
        }
        lines.push("END_LOCAL;".to_owned());
        lines
    }

    pub fn constant(self, id: ConstantId) -> String {
        let constant = &self.schema[id];
        let ty = self.data_type(&constant.ty);
        let value = self.expression(&constant.value);
        format!("{} : {ty} := {value}", constant.name)
    }
}

fn keyword(kind: AlgorithmKind) -> &'static str {
    match kind {
        AlgorithmKind::Function => "FUNCTION",
        AlgorithmKind::Procedure => "PROCEDURE",
        AlgorithmKind::Rule => "RULE",
    }
}
