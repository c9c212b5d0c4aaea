//! The passes over the lowered form. None changes a verdict, so a program may run without them.

mod bounds;
mod constants;
mod constructors;
mod counts;
mod dead_stores;
mod declarations;
mod groups;
mod hoisting;
mod in_place;
mod logicals;
mod roles;
mod type_tests;
mod unreachable;

use express_parser::Schema;
use express_parser::ast::ExprKind;

use crate::{Expr, Op, Program};

pub type Pass = fn(&mut Program<'_>);

/// In the order in which they run.
pub const ALL: [(&str, Pass); 13] = [
    ("bounds", bounds::run),
    ("constants", constants::run),
    ("type_tests", type_tests::run),
    ("roles", roles::run),
    ("counts", counts::run),
    ("groups", groups::run),
    ("constructors", constructors::run),
    ("unreachable", unreachable::run),
    ("dead_stores", dead_stores::run),
    ("logicals", logicals::run),
    ("declarations", declarations::run),
    ("hoisting", hoisting::run),
    ("in_place", in_place::run),
];

pub fn run_all(program: &mut Program<'_>) {
    for (_, pass) in ALL {
        pass(program);
    }
}

/// Replaces each expression for which `replacement` has one, innermost first.
fn replace_expressions(
    program: &mut Program<'_>,
    replacement: impl Fn(&Schema, &mut Expr) -> Option<Expr>,
) {
    for body in &mut program.bodies {
        body.rewrite_expressions(&mut |expr| {
            if let Some(new) = replacement(&program.schema, expr) {
                *expr = Expr {
                    ty: std::mem::take(&mut expr.ty),
                    ..new
                };
            }
        });
    }
}

/// The text of a literal, or of a constant that is one.
fn text_of<'e>(schema: &'e Schema, expr: &'e Expr) -> Option<&'e str> {
    match &expr.op {
        Op::Text(text) => Some(text),
        Op::Constant(id) => match &schema[*id].value.kind {
            ExprKind::String(text) => Some(text),
            _ => None,
        },
        _ => None,
    }
}
