//! Says how the two sides of a comparison stand to each other.

use express_vocabulary::listing::OperationWord;
use express_vocabulary::{BinaryOp, Builtin};

use super::conditions::sides;
use super::facts::{Clause, Contrast, Detail, Facts, Joint, cut};
use super::members::sized;
use super::replay::PausedRun;
use super::values::{demanded, described, is_just_the_value, written};
use super::writing::{bare, is_literal, slot_of};
use crate::eval::{self, Value};
use crate::logical::Logical;
use crate::machine::tree::{Node, Operation};

/// What holds between two values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    /// In these words, such as "not above".
    Other(&'static str),
    Unknown,
}

impl Relation {
    pub fn of<'m>(operator: BinaryOp, left: &Value<'m>, right: &Value<'m>) -> Self {
        let words = |holds, fails| [Self::Other(holds), Self::Other(fails)];
        let are_aggregates = left.len().is_some() && right.len().is_some();
        let (truth, [holds, fails]) = match operator {
            BinaryOp::Equal | BinaryOp::NotEqual => (left.eq(right), [Self::Equal, Self::Unequal]),
            BinaryOp::Same | BinaryOp::NotSame => (left.same(right), [Self::Equal, Self::Unequal]),
            BinaryOp::LessOrEqual if are_aggregates => {
                (left.le(right), words("within", "not within"))
            }
            BinaryOp::GreaterOrEqual if are_aggregates => {
                (left.ge(right), words("a superset of", "no superset of"))
            }
            BinaryOp::Less | BinaryOp::GreaterOrEqual => {
                (left.lt(right), words("below", "not below"))
            }
            BinaryOp::Greater | BinaryOp::LessOrEqual => {
                (left.gt(right), words("above", "not above"))
            }
            BinaryOp::In => (left.is_in(right), words("in", "not in")),
            BinaryOp::Like => (left.like(right), words("like", "not like")),
            _ => return Self::Unknown,
        };
        match truth {
            Logical::True => holds,
            Logical::False => fails,
            Logical::Unknown => Self::Unknown,
        }
    }
}

/// The operator with its sides swapped, if it has such a form.
fn mirrored(operator: BinaryOp) -> Option<BinaryOp> {
    match operator {
        BinaryOp::Less => Some(BinaryOp::Greater),
        BinaryOp::Greater => Some(BinaryOp::Less),
        BinaryOp::LessOrEqual => Some(BinaryOp::GreaterOrEqual),
        BinaryOp::GreaterOrEqual => Some(BinaryOp::LessOrEqual),
        BinaryOp::In | BinaryOp::Like => None,
        symmetric => Some(symmetric),
    }
}

fn is_sum_of_sizes(node: &Node) -> bool {
    let is_size = |addend: &&Node| {
        matches!(
            bare(addend).word,
            OperationWord::Builtin(Builtin::SizeOf) | OperationWord::Count
        )
    };
    bare(node).operator() == Some(BinaryOp::Add) && sides(bare(node)).iter().all(is_size)
}

/// A type that a rule tests a value for.
struct TestedType {
    name: String,
    holds: bool,
}

/// A type's name without its schema's.
fn unqualified(name: &str) -> String {
    const MAX_BYTES: usize = 80;
    cut(
        name.rsplit('.').next().unwrap_or(name).to_owned(),
        MAX_BYTES,
    )
}

impl<'m> PausedRun<'_, 'm> {
    pub fn explain_comparison(
        &self,
        operator: BinaryOp,
        [left, right]: [&Node; 2],
        detail: Detail,
        facts: &mut Facts,
    ) {
        if is_literal(left)
            && !is_literal(right)
            && let Some(mirrored) = mirrored(operator)
        {
            return self.explain_comparison(mirrored, [right, left], detail, facts);
        }
        if self.try_explain_repeated_member([left, right], facts)
            || self.try_explain_query_count(operator, [left, right], detail, facts)
            || self.try_explain_type_count(left, detail, facts)
        {
            return;
        }

        let [value, other] = [self.value(left), self.value(right)];
        let relation = Relation::of(operator, &value, &other);
        match &value {
            Value::Indeterminate if bare(left).builtin() == Some(Builtin::SizeOf) => {
                self.state_value(&bare(left).operands[0], None, detail, facts)
            }
            Value::Indeterminate => self.state_value(left, None, detail, facts),
            _ if other.is_indeterminate() => self.state_value(right, None, detail, facts),
            Value::Logical(..) if is_literal(right) => self.explain(left, detail, facts),
            Value::Logical(..) if matches!(bare(right).operation, Operation::Condition(_)) => {
                self.explain(left, Detail::BRIEF, facts);
                self.explain(right, detail, facts);
            }
            Value::Text(name, _)
                if operator == BinaryOp::In && bare(right).builtin() == Some(Builtin::TypeOf) =>
            {
                self.explain_type_test(
                    &bare(right).operands[0],
                    value.is_in(&other),
                    &unqualified(name),
                    detail,
                    facts,
                );
            }
            _ => {
                if relation == Relation::Unequal
                    && self.try_explain_differing_attribute(left, [&value, &other], detail, facts)
                {
                    return;
                }
                let clause = self.describe_left(left, &value, detail, facts);
                let is_empty_says_enough = sized(left).is_some()
                    && is_literal(right)
                    && matches!(
                        (&value, &other),
                        (Value::Integer(0, _), Value::Integer(0 | 1, _))
                    );
                let contrast = (!is_empty_says_enough)
                    .then(|| self.describe_right(relation, right, &other, detail, facts));
                facts.add_contrasted(clause, contrast.flatten());
                // A variable that adds up is already written with where its terms come from.
                if detail.goes_inside
                    && value.real().is_some()
                    && slot_of(left).is_none()
                    && !is_sum_of_sizes(left)
                {
                    self.explain_terms(left, detail, facts);
                }
            }
        }
    }

    /// Says in which attribute two instances differ, if one is computed and so has no number to show.
    fn try_explain_differing_attribute(
        &self,
        left: &Node,
        [value, other]: [&Value<'m>; 2],
        detail: Detail,
        facts: &mut Facts,
    ) -> bool {
        let (Some(layout), Some(_)) = (value.layout(), other.layout()) else {
            return false;
        };
        let is_computed = [value, other]
            .iter()
            .any(|side| matches!(side, Value::Built(_)));
        let mut attributes = layout.columns.iter().map(|column| column.attr);
        let differing = attributes.find(|&attr| value.get(attr).ne(other.get(attr)).is_true());
        let (true, Some(attr)) = (is_computed, differing) else {
            return false;
        };
        let subject = self.name_and_relate(left, value, detail, facts)
            + "."
            + eval::schema().attribute(attr).name;
        let text = format!(
            "{subject} is {}, not {}",
            described(&value.get(attr)),
            described(&other.get(attr))
        );
        facts.add(subject, text);
        true
    }

    /// If a node counts how many of some types a value is of, says which. False if it does not.
    fn try_explain_type_count(&self, node: &Node, detail: Detail, facts: &mut Facts) -> bool {
        let Some((operand, names)) = self.tested_types(bare(node)) else {
            return false;
        };
        let listed = |holds: bool| {
            let types = names.iter().filter(|ty| ty.holds == holds);
            Vec::from_iter(types.map(|ty| &*ty.name)).join(", ")
        };
        let predicate = match names.iter().filter(|ty| ty.holds).count() {
            0 => format!("none of {}", listed(false)),
            count => format!("of {count} of the types listed: {}", listed(true)),
        };
        self.state_value(operand, Some(predicate), detail, facts);
        true
    }

    /// For `SIZEOF(TYPEOF(x) * ['A', 'B'])`: x, and each type that is listed.
    fn tested_types<'n>(&self, node: &'n Node) -> Option<(&'n Node, Vec<TestedType>)> {
        if let Operation::CountTypes(types) = &node.operation {
            let value = self.value(&node.operands[0]);
            let test = |(name, &ty)| TestedType {
                name,
                holds: value.is(ty).is_true(),
            };
            return Some((
                &node.operands[0],
                node.names().zip(types).map(test).collect(),
            ));
        }

        let intersection = sized(node)
            .map(bare)
            .filter(|inner| inner.operator() == Some(BinaryOp::Multiply))?;
        let is_type_of = |side: &Node| bare(side).builtin() == Some(Builtin::TypeOf);
        let (type_of, listed) = match &*intersection.operands {
            [left, right] if is_type_of(left) && !is_type_of(right) => (left, right),
            [left, right] if is_type_of(right) && !is_type_of(left) => (right, left),
            _ => return None,
        };
        let types = self.value(type_of);
        let test = |name: Value<'m>| match &name {
            Value::Text(text, _) => TestedType {
                name: unqualified(text),
                holds: name.is_in(&types).is_true(),
            },
            other => TestedType {
                name: written(other),
                holds: false,
            },
        };
        Some((
            &bare(type_of).operands[0],
            self.value(listed).members().map(test).collect(),
        ))
    }

    /// `X is 5`, or `X has 5 members`.
    fn describe_left(
        &self,
        node: &Node,
        value: &Value<'m>,
        detail: Detail,
        facts: &mut Facts,
    ) -> Clause {
        if let Some(aggregate) = sized(node)
            && self.value(aggregate).first_index() == 1
        {
            return self.describe_size(aggregate, detail, facts);
        }
        if is_sum_of_sizes(node) {
            for addend in sides(bare(node)) {
                self.explain_addend(addend, detail, facts);
            }
            return Clause {
                subject: "the sum".to_owned(),
                text: format!("together that is {}", written(value)),
            };
        }

        let subject = self.name_and_relate(node, value, detail, facts);
        let text = if is_just_the_value(&subject, value) {
            format!("there is {}", described(value))
        } else {
            format!("{subject} is {}", self.shown(node, value))
        };
        Clause { subject, text }
    }

    /// Describes a value. For `TYPEOF(x)` it describes x, and does not list every supertype.
    fn shown(&self, node: &Node, value: &Value<'m>) -> String {
        match (bare(node).builtin(), &*bare(node).operands) {
            (Some(Builtin::TypeOf), [operand]) => match self.value(operand) {
                instance @ Value::Instance(..) => format!("that of {}", described(&instance)),
                other if let Some(defined) = eval::schema().defined(other.ty()) => {
                    defined.name.to_owned()
                }
                _ => described(value),
            },
            _ => described(value),
        }
    }

    /// What follows `X is 5`.
    pub fn describe_right(
        &self,
        relation: Relation,
        node: &Node,
        value: &Value<'m>,
        detail: Detail,
        facts: &mut Facts,
    ) -> Option<Contrast> {
        let is_constant =
            matches!(bare(node).operation, Operation::Call(_)) && bare(node).operands.is_empty();
        let shown = if is_literal(node) || is_constant {
            demanded(value)
        } else {
            self.shown(node, value)
        };
        let name = self.name_and_relate(node, value, detail, facts);
        let name_is_just_the_value = is_literal(node) || is_just_the_value(&name, value);
        match (relation, name_is_just_the_value) {
            (Relation::Equal, true) => None,
            (Relation::Equal, false) => Joint::AndSoIs.then(name),
            (Relation::Unequal, true) => Joint::Comma.then(format!("not {shown}")),
            (Relation::Unequal, false) => Joint::But.then(format!("{name} is {shown}")),
            (Relation::Other(words), true) => Joint::WhichIs.then(format!("{words} {shown}")),
            (Relation::Other(words), false) if value.len() == Some(0) => {
                Joint::WhichIs.then(format!("{words} the empty {name}"))
            }
            (Relation::Other(words), false) => {
                Joint::WhichIs.then(format!("{words} {name} = {shown}"))
            }
            (Relation::Unknown, _) => {
                Joint::Comma.then(format!("which cannot be compared with {shown}"))
            }
        }
    }

    /// Explains `{low < item < high}` by the lower bound if that test is not TRUE, and else by the upper.
    pub fn explain_interval(
        &self,
        [first, second]: [BinaryOp; 2],
        [low, item, high]: [&Node; 3],
        detail: Detail,
        facts: &mut Facts,
    ) {
        let [bound, value] = [self.value(low), self.value(item)];
        let is_above_low = if first == BinaryOp::Less {
            bound.lt(&value)
        } else {
            bound.le(&value)
        };
        match mirrored(first) {
            Some(mirrored) if !is_above_low.is_true() => {
                self.explain_comparison(mirrored, [item, low], detail, facts)
            }
            _ => self.explain_comparison(second, [item, high], detail, facts),
        }
    }
}
