//! Turns the two idioms around TYPEOF into look-ups in a table, so that no set of names is built.

use express_parser::Schema;
use express_parser::ast::{BinaryOp, Builtin};

use super::{replace_expressions, text_of};
use crate::type_names::TypeNames;
use crate::{Expr, Op, Program};

const TYPE_OF: Op = Op::Builtin(Builtin::TypeOf);

pub(super) fn run(program: &mut Program<'_>) {
    let names = &TypeNames::new(program);
    replace_expressions(program, |schema, expr| {
        match (&expr.op, &mut expr.operands[..]) {
            (Op::Binary(BinaryOp::In), [name, types]) => is_type(schema, names, name, types),
            (Op::Builtin(Builtin::SizeOf), [product]) => count_types(schema, names, product),
            _ => None,
        }
    });
}

/// `'SCHEMA.NAME' IN TYPEOF(value)`.
fn is_type(schema: &Schema, names: &TypeNames, name: &Expr, types: &mut Expr) -> Option<Expr> {
    if types.op != TYPE_OF {
        return None;
    }
    let name = names.resolve(text_of(schema, name)?)?;
    Some(types.operands[0].take().then(Op::IsType(name)))
}

/// The size of `['SCHEMA.A', 'SCHEMA.B'] * TYPEOF(value)`, in either order.
fn count_types(schema: &Schema, names: &TypeNames, product: &mut Expr) -> Option<Expr> {
    let (Op::Binary(BinaryOp::Multiply), [left, right]) = (&product.op, &mut product.operands[..])
    else {
        return None;
    };
    let (types, listed) = match (&left.op, &right.op) {
        (&TYPE_OF, Op::Aggregate) => (left, right),
        (Op::Aggregate, &TYPE_OF) => (right, left),
        _ => return None,
    };
    // TYPEOF is a SET, so a name that is listed twice counts once.
    let mut texts: Vec<&str> = Vec::new();
    for name in &listed.operands {
        let text = text_of(schema, name)?;
        if !texts
            .iter()
            .any(|earlier| earlier.eq_ignore_ascii_case(text))
        {
            texts.push(text);
        }
    }
    let resolved = texts.into_iter().map(|text| names.resolve(text));
    let tested = resolved.collect::<Option<_>>()?;
    Some(types.operands[0].take().then(Op::CountTypes(tested)))
}
