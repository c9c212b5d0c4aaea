//! Looks up the role of a USEDIN once, where it is constant.

use express_parser::Schema;
use express_parser::ast::{Builtin, Target};

use super::{replace_expressions, text_of};
use crate::type_names::TypeNames;
use crate::{Expr, Op, Program, TypeName};

pub(super) fn run(program: &mut Program<'_>) {
    let names = &TypeNames::new(program);
    replace_expressions(program, |schema, expr| resolved(schema, names, expr));
}

fn resolved(schema: &Schema, names: &TypeNames, expr: &mut Expr) -> Option<Expr> {
    let (Op::Builtin(Builtin::UsedIn), [value, role]) = (&expr.op, &mut expr.operands[..]) else {
        return None;
    };
    let op = match text_of(schema, role)? {
        "" => Op::Users,
        role => {
            let (entity, attribute) = role.rsplit_once('.')?;
            let TypeName::Known(Target::Entity(entity)) = names.resolve(entity)? else {
                return None;
            };
            Op::UsedIn(entity, schema.attribute_named(entity, attribute)?)
        }
    };
    Some(value.take().then(op))
}
