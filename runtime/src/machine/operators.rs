//! The operation for each word of a listing that has no arguments.

use super::tree::{Condition, Operation};
use crate::eval::{Value, repeated};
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

pub(super) fn plain(word: &str) -> Operation {
    let compare = |comparison: Comparison| Operation::Condition(Condition::Comparison(comparison));
    let test = |test: Test| Operation::Condition(Condition::Test(test));
    match word {
        "?" => Operation::Indeterminate,
        "SELF" => Operation::This,
        "TRUE" => Operation::Condition(Condition::Literal(Logical::True)),
        "FALSE" => Operation::Condition(Condition::Literal(Logical::False)),
        "UNKNOWN" => Operation::Condition(Condition::Literal(Logical::Unknown)),
        "NOT" => Operation::Condition(Condition::Not),
        "+" => Operation::Conversion(|a, b| a + b),
        "-" => Operation::Conversion(|a, b| a - b),
        "*" => Operation::Conversion(|a, b| a * b),
        "/" => Operation::Conversion(|a, b| a / b),
        "DIV" => Operation::Binary(|a, b| a.int_div(b)),
        "MOD" => Operation::Binary(|a, b| a.modulo(b)),
        "**" => Operation::Binary(|a, b| a.pow(b)),
        "||" => Operation::Binary(|a, b| a.join(b)),
        "AND" => Operation::Condition(Condition::And),
        "OR" => Operation::Condition(Condition::Or),
        "XOR" => Operation::Condition(Condition::Xor),
        "=" => compare(|a, b| a.eq(b)),
        "<>" => compare(|a, b| a.ne(b)),
        "<" => compare(|a, b| a.lt(b)),
        "<=" => compare(|a, b| a.le(b)),
        ">" => compare(|a, b| a.gt(b)),
        ">=" => compare(|a, b| a.ge(b)),
        ":=:" => compare(|a, b| a.same(b)),
        ":<>:" => compare(|a, b| a.not_same(b)),
        "IN" => compare(|a, b| a.is_in(b)),
        "LIKE" => compare(|a, b| a.like(b)),
        "ABS" => Operation::Unary(|x| x.abs()),
        "ACOS" => Operation::Unary(|x| x.acos()),
        "ASIN" => Operation::Unary(|x| x.asin()),
        "ATAN" => Operation::Binary(|a, b| a.atan(b)),
        "BLENGTH" | "LENGTH" => Operation::Unary(|x| x.length()),
        "COS" => Operation::Unary(|x| x.cos()),
        "EXISTS" => test(|x| x.exists()),
        "EXP" => Operation::Unary(|x| x.exp()),
        "FORMAT" => Operation::Binary(|a, b| a.format(b)),
        "HIBOUND" => Operation::Unary(|x| x.hi_bound()),
        "HIINDEX" => Operation::Unary(|x| x.hi_index()),
        "LOBOUND" => Operation::Unary(|x| x.lo_bound()),
        "LOINDEX" => Operation::Unary(|x| x.lo_index()),
        "LOG" => Operation::Unary(|x| x.log()),
        "LOG2" => Operation::Unary(|x| x.log2()),
        "LOG10" => Operation::Unary(|x| x.log10()),
        "NVL" => Operation::Nvl,
        "ODD" => test(|x| x.odd()),
        "ROLESOF" => Operation::Unary(|x| x.roles_of()),
        "SIN" => Operation::Unary(|x| x.sin()),
        "SIZEOF" => Operation::Unary(|x| x.size()),
        "SQRT" => Operation::Unary(|x| x.sqrt()),
        "TAN" => Operation::Unary(|x| x.tan()),
        "TYPEOF" => Operation::Unary(|x| x.type_of()),
        "USEDIN" => Operation::Binary(|a, b| a.used_in_role(b)),
        "VALUE" => Operation::Unary(|x| x.to_number()),
        "VALUE_IN" => compare(|a, b| a.value_in(b)),
        "VALUE_UNIQUE" => test(|x| x.value_unique()),

        "truth" => Operation::Condition(Condition::Truth),
        "deep" => Operation::Deep,
        "index" => Operation::Binary(|a, b| a.at(b)),
        "slice" => Operation::Slice,
        "splice" => Operation::Splice,
        "negate" => Operation::Unary(|x| -x),
        "users" => Operation::Unary(|x| x.users()),
        "aggregate" => Operation::Aggregate,
        "repeated" => Operation::Conversion(|a, b| repeated(a, b)),
        "into_array" => Operation::Conversion(|a, b| a.into_array(b)),
        "into_member" => Operation::Conversion(|x, _| x.into_member()),
        "into_list" => Operation::Conversion(|x, _| x.into_list()),
        "into_set" => Operation::Conversion(|x, _| x.into_set()),
        "into_bag" => Operation::Conversion(|x, _| x.into_bag()),
        "with_bounds" => Operation::WithBounds,
        other => unreachable!("the compiler writes no word {other}"),
    }
}
