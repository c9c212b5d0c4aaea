//! Counts the members for `SIZEOF(QUERY(..))`, without building the aggregate.

use express_parser::ast::Builtin;

use super::replace_expressions;
use crate::{Expr, Op, Program};

pub(super) fn run(program: &mut Program<'_>) {
    replace_expressions(program, |_, expr| {
        let (Op::Builtin(Builtin::SizeOf), [query]) = (&expr.op, &mut expr.operands[..]) else {
            return None;
        };
        let Op::Query(element) = query.op else {
            return None;
        };
        // Counting an ARRAY's members runs no condition, since a query keeps its size.
        if query.operands[1].has_effect() {
            return None;
        }
        Some(Expr::new(Op::Count(element), query.take().operands))
    });
}
