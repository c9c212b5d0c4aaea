//! Leaves out the bounds that assignments give to values, if the schema never asks for a bound.

use express_parser::ast::Builtin;

use super::replace_expressions;
use crate::{Expr, Op, Program};

pub(super) fn run(program: &mut Program<'_>) {
    let mut is_asked = false;
    for body in &program.bodies {
        body.each_expression(&mut |expr| {
            is_asked |= matches!(expr.op, Op::Builtin(Builtin::LoBound | Builtin::HiBound));
        });
    }
    if !is_asked {
        replace_expressions(program, |_, expr| {
            let is_idle =
                expr.op == Op::WithBounds && !expr.operands[1..].iter().any(Expr::has_effect);
            is_idle.then(|| expr.operands[0].take())
        });
    }
}
