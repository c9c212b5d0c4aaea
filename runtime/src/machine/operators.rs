//! The runtime's code for each operator and built-in function.

use express_vocabulary::{BinaryOp, Builtin};

use super::tree::{Condition, Operation};
use crate::eval::Value;
use crate::logical::Logical;

pub(crate) type Unary = for<'m> fn(&Value<'m>) -> Value<'m>;
pub(crate) type Binary = for<'m> fn(&Value<'m>, Value<'m>) -> Value<'m>;
/// It takes `?` for a second operand that it lacks.
pub(crate) type Conversion = for<'m> fn(Value<'m>, Value<'m>) -> Value<'m>;
pub(crate) type Test = fn(&Value<'_>) -> Logical;
pub(crate) type Comparison = for<'m> fn(&Value<'m>, Value<'m>) -> Logical;
pub(crate) type Edit = for<'m> fn(&mut Value<'m>, &[Value<'m>]);

pub(super) const INSERT: Edit = |list, arguments| list.insert(&arguments[0], &arguments[1]);
pub(super) const REMOVE: Edit = |list, arguments| list.remove(&arguments[0]);

fn compare(comparison: Comparison) -> Operation {
    Operation::Condition(Condition::Comparison(comparison))
}

fn test(test: Test) -> Operation {
    Operation::Condition(Condition::Test(test))
}

pub(super) fn binary(operator: BinaryOp) -> Operation {
    match operator {
        BinaryOp::Add => Operation::Conversion(|a, b| a + b),
        BinaryOp::Subtract => Operation::Conversion(|a, b| a - b),
        BinaryOp::Multiply => Operation::Conversion(|a, b| a * b),
        BinaryOp::Divide => Operation::Conversion(|a, b| a / b),
        BinaryOp::Div => Operation::Binary(|a, b| a.int_div(b)),
        BinaryOp::Mod => Operation::Binary(|a, b| a.modulo(b)),
        BinaryOp::Power => Operation::Binary(|a, b| a.pow(b)),
        BinaryOp::Join => Operation::Binary(|a, b| a.join(b)),
        BinaryOp::And => Operation::Condition(Condition::And),
        BinaryOp::Or => Operation::Condition(Condition::Or),
        BinaryOp::Xor => Operation::Condition(Condition::Xor),
        BinaryOp::Equal => compare(|a, b| a.eq(b)),
        BinaryOp::NotEqual => compare(|a, b| a.ne(b)),
        BinaryOp::Less => compare(|a, b| a.lt(b)),
        BinaryOp::LessOrEqual => compare(|a, b| a.le(b)),
        BinaryOp::Greater => compare(|a, b| a.gt(b)),
        BinaryOp::GreaterOrEqual => compare(|a, b| a.ge(b)),
        BinaryOp::Same => compare(|a, b| a.same(b)),
        BinaryOp::NotSame => compare(|a, b| a.not_same(b)),
        BinaryOp::In => compare(|a, b| a.is_in(b)),
        BinaryOp::Like => compare(|a, b| a.like(b)),
    }
}

pub(super) fn builtin(function: Builtin) -> Operation {
    match function {
        Builtin::Abs => Operation::Unary(|x| x.abs()),
        Builtin::Acos => Operation::Unary(|x| x.acos()),
        Builtin::Asin => Operation::Unary(|x| x.asin()),
        Builtin::Atan => Operation::Binary(|a, b| a.atan(b)),
        Builtin::Blength | Builtin::Length => Operation::Unary(|x| x.length()),
        Builtin::Cos => Operation::Unary(|x| x.cos()),
        Builtin::Exists => test(|x| x.exists()),
        Builtin::Exp => Operation::Unary(|x| x.exp()),
        Builtin::Format => Operation::Binary(|a, b| a.format(b)),
        Builtin::HiBound => Operation::Unary(|x| x.hi_bound()),
        Builtin::HiIndex => Operation::Unary(|x| x.hi_index()),
        Builtin::LoBound => Operation::Unary(|x| x.lo_bound()),
        Builtin::LoIndex => Operation::Unary(|x| x.lo_index()),
        Builtin::Log => Operation::Unary(|x| x.log()),
        Builtin::Log2 => Operation::Unary(|x| x.log2()),
        Builtin::Log10 => Operation::Unary(|x| x.log10()),
        Builtin::Nvl => Operation::Nvl,
        Builtin::Odd => test(|x| x.odd()),
        Builtin::RolesOf => Operation::Unary(|x| x.roles_of()),
        Builtin::Sin => Operation::Unary(|x| x.sin()),
        Builtin::SizeOf => Operation::Unary(|x| x.size()),
        Builtin::Sqrt => Operation::Unary(|x| x.sqrt()),
        Builtin::Tan => Operation::Unary(|x| x.tan()),
        Builtin::TypeOf => Operation::Unary(|x| x.type_of()),
        Builtin::UsedIn => Operation::Binary(|a, b| a.used_in_role(b)),
        Builtin::Value => Operation::Unary(|x| x.to_number()),
        Builtin::ValueIn => compare(|a, b| a.value_in(b)),
        Builtin::ValueUnique => test(|x| x.value_unique()),
        Builtin::Insert | Builtin::Remove => unreachable!("a procedure is a statement"),
    }
}
