//! Prints expressions.

use super::{Printer, joined, word_if};
use crate::ast::*;

// How tightly an expression binds, on the scale of `BinaryOp::precedence`.

/// Anything but a comparison, which is what the grammar calls a simple expression.
const SIMPLE: u8 = BinaryOp::COMPARISON_PRECEDENCE + 1;
/// A sign or NOT, which binds tighter than any binary operator.
const UNARY: u8 = 5;
/// What never needs parentheses.
const PRIMARY: u8 = 6;

impl Printer<'_> {
    pub fn expression(self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Indeterminate => "?".to_owned(),
            ExprKind::Integer(value) => value.to_string(),
            ExprKind::Real(value) => real(*value),
            ExprKind::Logical(Some(true)) => "TRUE".to_owned(),
            ExprKind::Logical(Some(false)) => "FALSE".to_owned(),
            ExprKind::Logical(None) => "UNKNOWN".to_owned(),
            ExprKind::String(text) => self.string(text),
            ExprKind::Binary(bits) => format!("%{bits}"),
            ExprKind::Pi => "PI".to_owned(),
            ExprKind::E => "CONST_E".to_owned(),
            ExprKind::SelfValue => "SELF".to_owned(),
            ExprKind::Name(reference) => self.reference(reference),
            ExprKind::Item(enumeration, item) => {
                format!("{}.{item}", self.schema[*enumeration].name)
            }
            ExprKind::Call(callee, arguments) => {
                let callee = self.reference(callee);
                format!("{callee}({})", self.expressions(arguments))
            }
            ExprKind::Attribute {
                base,
                name,
                candidates,
            } => {
                let name = self.attribute_name(name, candidates);
                match base
                    .as_ref()
                    .map(|base| self.without_idle_group(base, candidates))
                {
                    Some(base) => format!("{}.{name}", self.operand(base, PRIMARY)),
                    None => name,
                }
            }
            ExprKind::Group(base, entity) => {
                format!("{}\\{}", self.operand(base, PRIMARY), entity.name)
            }
            ExprKind::Index { base, first, last } => {
                let base = self.operand(base, PRIMARY);
                let first = self.operand(first, SIMPLE);
                match last {
                    Some(last) => format!("{base}[{first}:{}]", self.operand(last, SIMPLE)),
                    None => format!("{base}[{first}]"),
                }
            }
            ExprKind::Unary(operator, operand) => {
                let sign = match operator {
                    UnaryOp::Plus => "+",
                    UnaryOp::Minus => "-",
                    UnaryOp::Not => "NOT ",
                };
                format!("{sign}{}", self.operand(operand, PRIMARY))
            }
            ExprKind::Operation(operator, left, right) => match self.joined_literals(expr) {
                Some(text) => self.string(&text),
                None => self.operation(*operator, left, right),
            },
            ExprKind::Interval { terms, operators } => {
                let [low, item, high] = terms.each_ref().map(|term| self.operand(term, SIMPLE));
                let [first, second] = operators.map(BinaryOp::symbol);
                format!("{{{low} {first} {item} {second} {high}}}")
            }
            ExprKind::Query {
                variable,
                source,
                condition,
            } => {
                let variable = self.variable_name(*variable);
                let source = self.operand(source, SIMPLE);
                let condition = self.expression(condition);
                format!("QUERY({variable} <* {source} | {condition})")
            }
            ExprKind::Initializer(elements) => self.initializer(elements),
        }
    }

    fn initializer(self, elements: &[(Expr, Option<Expr>)]) -> String {
        let list = joined(elements, ", ", |(value, times)| match times {
            Some(times) => format!("{} : {}", self.expression(value), self.expression(times)),
            None => self.expression(value),
        });
        format!("[{list}]")
    }

    pub(super) fn expressions(self, list: &[Expr]) -> String {
        joined(list, ", ", |expr| self.expression(expr))
    }

    fn operation(self, operator: BinaryOp, left: &Expr, right: &Expr) -> String {
        let level = operator.precedence();
        let (left_level, right_level) = if operator.is_logical() {
            // For clarity, only a run of one operator goes without parentheses: `a OR b OR c`.
            let continues =
                matches!(left.kind, ExprKind::Operation(inner, ..) if inner == operator);
            (if continues { level } else { UNARY }, UNARY)
        } else if operator.is_comparison() || operator == BinaryOp::Power {
            // The standard does not let these chain.
            (level + 1, level + 1)
        } else {
            // The others group to the left.
            (level, level + 1)
        };

        let mark = word_if(
            self.resolved && self.depends_on_grouping(operator, left, right),
            "!",
        );
        let left = self.operand(left, left_level);
        let right = self.operand(right, right_level);
        format!("{left} {}{mark} {right}", operator.symbol())
    }

    /// The expression, in parentheses if it binds looser than `at_least`.
    fn operand(self, expr: &Expr, at_least: u8) -> String {
        let level = match expr.kind {
            ExprKind::Operation(operator, ..) if self.joined_literals(expr).is_none() => {
                operator.precedence()
            }
            ExprKind::Unary(..) => UNARY,
            _ => PRIMARY,
        };
        if level < at_least {
            format!("({})", self.expression(expr))
        } else {
            self.expression(expr)
        }
    }

    /// The text of `'a' + 'b'`, for an anonymous printer only.
    /// Long-form schemas split type names in this way, at arbitrary places.
    fn joined_literals(self, expr: &Expr) -> Option<String> {
        match &expr.kind {
            ExprKind::String(text) if self.anonymous => Some(text.clone()),
            ExprKind::Operation(BinaryOp::Add, left, right) => {
                let end = self.joined_literals(right)?;
                Some(self.joined_literals(left)? + &end)
            }
            _ => None,
        }
    }

    /// Whether `text`, which is the schema's name, a dot and `rest`, is meant as a type or role.
    /// In a schema called `acme`, `'ACME.PART'` is and `'acme.com'` is not.
    fn is_name(self, text: &str, rest: &str) -> bool {
        rest.is_empty()
            || rest.contains(char::is_uppercase)
            || self.schema.type_named(text).is_some()
            || self.schema.role_named(text).is_some()
    }

    /// A string that is not all printable ASCII is printed in the encoded form, so it is safe anywhere.
    fn string(self, text: &str) -> String {
        let is_printable = text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
        if !is_printable {
            let digits = joined(text.chars(), "", |c| format!("{:08X}", u32::from(c)));
            return format!("\"{digits}\"");
        }

        let text = text.replace('\'', "''");
        if self.anonymous
            && let Some((prefix, rest)) = text.split_once('.')
            && prefix.eq_ignore_ascii_case(self.schema.name())
            && self.is_name(&text, rest)
        {
            return format!("'*.{}'", rest.to_ascii_uppercase());
        }
        format!("'{text}'")
    }
}

/// A REAL literal needs a decimal point, which Rust leaves out of `1e20`.
fn real(value: f64) -> String {
    let text = format!("{value:?}").to_uppercase();
    if text.contains('.') {
        text
    } else {
        text.replace('E', ".0E")
    }
}
