//! Evaluates expressions, in the order in which generated code does.

use express_vocabulary::BinaryOp;

use super::Frame;
use super::tree::{Condition, Node, Operation, Slot};
use crate::eval::{
    AT_MOST, INDETERMINATE, LESS, TRUE, Value, aggregate_of, binary, combine_from, construct_from,
    has_stack, interval,
};
use crate::logical::Logical;

impl<'m> Frame<'m> {
    /// Lends the value to `work`, and copies no variable for that.
    #[inline(always)]
    fn with<T>(&self, node: &Node, work: impl FnOnce(&Value<'m>) -> T) -> T {
        let borrowed;
        let computed;
        work(match node.operation {
            Operation::This => &self.this,
            Operation::Variable(slot) => {
                borrowed = self.slots[slot].borrow();
                &borrowed
            }
            _ => {
                computed = self.value(node);
                &computed
            }
        })
    }

    pub fn values(&self, nodes: &[Node]) -> Vec<Value<'m>> {
        nodes.iter().map(|node| self.value(node)).collect()
    }

    pub fn value(&self, node: &Node) -> Value<'m> {
        let operands = &*node.operands;
        match &node.operation {
            Operation::Indeterminate => INDETERMINATE,
            Operation::Integer(value) => (*value).into(),
            Operation::Real(value) => (*value).into(),
            Operation::Text(text) => (*text).into(),
            Operation::Item(name, ty) => Value::Item(name, *ty),
            Operation::This => self.this.clone(),
            Operation::Variable(slot) | Operation::SharedVariable(slot) => {
                self.slots[*slot].borrow().clone()
            }
            Operation::Take(slot) | Operation::Lend(slot) => self.slots[*slot].take(),
            Operation::Call(routine) => self.call(*routine, operands),
            Operation::Get(attr) => self.with(&operands[0], |base| base.get(*attr)),
            Operation::Find(candidates) => self.with(&operands[0], |base| base.find(candidates)),
            Operation::Unary(operator) => self.with(&operands[0], operator),
            Operation::Binary(operator) => self.with(&operands[0], |left| {
                operator(left, self.value(&operands[1]))
            }),
            Operation::Conversion(operator) => {
                let left = self.value(&operands[0]);
                operator(
                    left,
                    operands
                        .get(1)
                        .map_or(INDETERMINATE, |right| self.value(right)),
                )
            }
            Operation::Condition(_) => self.condition(node).into(),
            Operation::Bits(_)
            | Operation::Lazy(..)
            | Operation::Deep
            | Operation::Group(_)
            | Operation::Slice
            | Operation::Splice
            | Operation::Nvl
            | Operation::Construct(_)
            | Operation::Combine(..)
            | Operation::Aggregate
            | Operation::Query(_)
            | Operation::Count(_)
            | Operation::CountTypes(_)
            | Operation::UsedIn(..)
            | Operation::OfType(_)
            | Operation::OfConstant(_)
            | Operation::WithBounds => self.rare_value(node),
        }
    }

    /// Apart from the rest, so that their frames on the stack stay small.
    #[inline(never)]
    fn rare_value(&self, node: &Node) -> Value<'m> {
        let operands = &*node.operands;
        let operand = |position: usize| self.value(&operands[position]);
        match &node.operation {
            Operation::Bits(bits) => binary(bits),
            Operation::Lazy(slot, is_known) => {
                if !self.slots[*is_known].replace(TRUE.into()).truth().is_true() {
                    self.set(*slot, operand(0));
                }
                self.slots[*slot].borrow().clone()
            }
            Operation::Deep if has_stack() => operand(0),
            Operation::Deep => INDETERMINATE,
            Operation::Group(entity) => operand(0).group(*entity),
            Operation::Slice => operand(0).slice(operand(1), operand(2)),
            Operation::Splice => operand(0).spliced(operand(1), operand(2), operand(3)),
            Operation::Nvl => operand(0).nvl(|| operand(1)),
            Operation::Construct(entity) => construct_from(*entity, self.values(operands)),
            Operation::Combine(entities, attributes) => combine_from(
                entities,
                attributes
                    .iter()
                    .copied()
                    .zip(self.values(operands))
                    .collect(),
            ),
            Operation::Aggregate => aggregate_of(self.values(operands)),
            Operation::Query(element) => {
                operand(0).query(|member| self.admits(*element, member, &operands[1]))
            }
            Operation::Count(element) => {
                operand(0).count(|member| self.admits(*element, member, &operands[1]))
            }
            Operation::CountTypes(types) => {
                self.with(&operands[0], |value| value.count_types(types))
            }
            Operation::UsedIn(entity, via) => {
                self.with(&operands[0], |value| value.used_in(*entity, *via))
            }
            Operation::OfType(ty) => operand(0).of_type(*ty),
            Operation::OfConstant(number) => operand(0).of_constant(*number),
            Operation::WithBounds => operand(0).with_bounds(operand(1), operand(2)),
            Operation::Indeterminate
            | Operation::Integer(_)
            | Operation::Real(_)
            | Operation::Text(_)
            | Operation::Item(..)
            | Operation::This
            | Operation::Variable(_)
            | Operation::SharedVariable(_)
            | Operation::Take(_)
            | Operation::Lend(_)
            | Operation::Call(_)
            | Operation::Get(_)
            | Operation::Find(_)
            | Operation::Unary(_)
            | Operation::Binary(_)
            | Operation::Conversion(_)
            | Operation::Condition(_) => self.value(node),
        }
    }

    pub fn admits(&self, element: Slot, member: &Value<'m>, condition: &Node) -> Logical {
        self.set(element, member.clone());
        self.condition(condition)
    }

    pub fn condition(&self, node: &Node) -> Logical {
        let operands = &*node.operands;
        let Operation::Condition(condition) = &node.operation else {
            return self.with(node, Value::truth);
        };
        let operand = |position: usize| self.condition(&operands[position]);
        match condition {
            Condition::Literal(value) => *value,
            Condition::Truth => operand(0),
            Condition::Not => !operand(0),
            Condition::And => operand(0).and(|| operand(1)),
            Condition::Or => operand(0).or(|| operand(1)),
            Condition::Xor => operand(0).xor(operand(1)),
            Condition::Test(test) => self.with(&operands[0], test),
            Condition::IsType(ty) => self.with(&operands[0], |value| value.is(*ty)),
            Condition::Comparison(compare) => {
                self.with(&operands[0], |left| compare(left, self.value(&operands[1])))
            }
            Condition::Interval([first, second]) => {
                let [low, item, high] = [0, 1, 2].map(|position| self.value(&operands[position]));
                let edge = |operator| {
                    if operator == BinaryOp::Less {
                        LESS
                    } else {
                        AT_MOST
                    }
                };
                interval(low, edge(*first), item, edge(*second), high)
            }
        }
    }
}
