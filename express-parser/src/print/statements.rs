//! Prints statements, one to a line.

use super::{Printer, indented};
use crate::ast::{Expr, Repeat, Statement, StatementKind, VariableId, VariableKind};

impl Printer<'_> {
    pub(super) fn statements(self, statements: &[Statement]) -> Vec<String> {
        statements
            .iter()
            .flat_map(|statement| self.statement(statement))
            .collect()
    }

    fn statement(self, statement: &Statement) -> Vec<String> {
        match &statement.kind {
            StatementKind::Assign { place, value } => {
                let place = self.expression(place);
                let value = self.expression(value);
                vec![format!("{place} := {value};")]
            }
            StatementKind::Call {
                procedure,
                arguments,
            } => {
                let arguments = self.expressions(arguments);
                let name = if self.resolved {
                    self.reference(procedure)
                } else {
                    procedure.name.to_string()
                };
                vec![format!("{name}({arguments});")]
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => self.conditional(condition, then, otherwise),
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => self.case(selector, actions, otherwise),
            StatementKind::Repeat(repeat) => {
                self.block(self.repeat_head(repeat), &repeat.body, "END_REPEAT;")
            }
            StatementKind::Alias { variable, body } => {
                self.block(self.alias_head(*variable), body, "END_ALIAS;")
            }
            StatementKind::Return(Some(value)) => {
                vec![format!("RETURN ({});", self.expression(value))]
            }
            StatementKind::Return(None) => vec!["RETURN;".to_owned()],
            StatementKind::Escape => vec!["ESCAPE;".to_owned()],
            StatementKind::Skip => vec!["SKIP;".to_owned()],
        }
    }

    fn block(self, head: String, body: &[Statement], end: &str) -> Vec<String> {
        let mut lines = vec![head];
        lines.extend(indented(self.statements(body)));
        lines.push(end.to_owned());
        lines
    }

    fn conditional(
        self,
        condition: &Expr,
        then: &[Statement],
        otherwise: &[Statement],
    ) -> Vec<String> {
        let mut lines = vec![format!("IF {} THEN", self.expression(condition))];
        lines.extend(indented(self.statements(then)));
        if !otherwise.is_empty() {
            lines.push("ELSE".to_owned());
            lines.extend(indented(self.statements(otherwise)));
        }
        lines.push("END_IF;".to_owned());
        lines
    }

    fn case(
        self,
        selector: &Expr,
        actions: &[(Vec<Expr>, Vec<Statement>)],
        otherwise: &[Statement],
    ) -> Vec<String> {
        let action = |labels: &str, body| self.block(format!("{labels} : BEGIN"), body, "END;");

        let mut lines = vec![format!("CASE {} OF", self.expression(selector))];
        for (labels, body) in actions {
            lines.extend(indented(action(&self.expressions(labels), body)));
        }
        if !otherwise.is_empty() {
            lines.extend(indented(action("OTHERWISE", otherwise)));
        }
        lines.push("END_CASE;".to_owned());
        lines
    }

    fn repeat_head(self, repeat: &Repeat) -> String {
        let mut head = "REPEAT".to_owned();
        if let Some(increment) = &repeat.increment {
            let variable = self.variable_name(increment.variable);
            let from = self.expression(&increment.from);
            let to = self.expression(&increment.to);
            head += &format!(" {variable} := {from} TO {to}");
            if let Some(step) = &increment.by {
                head += &format!(" BY {}", self.expression(step));
            }
        }
        if let Some(condition) = &repeat.while_true {
            head += &format!(" WHILE {}", self.expression(condition));
        }
        if let Some(condition) = &repeat.until {
            head += &format!(" UNTIL {}", self.expression(condition));
        }
        head + ";"
    }

    fn alias_head(self, id: VariableId) -> String {
        let variable = &self.schema[id];
        let place = match &variable.kind {
            VariableKind::Alias(place) => self.expression(place),
            _ => String::new(),
        };
        format!("ALIAS {} FOR {place};", self.variable_name(id))
    }
}
