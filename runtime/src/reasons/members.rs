//! Says which members of an aggregate a count or a size comes from.

use express_vocabulary::listing::OperationWord;
use express_vocabulary::{BinaryOp, Builtin};

use super::comparisons::Relation;
use super::conditions::sides;
use super::facts::{Detail, Facts};
use super::replay::Stop;
use super::values::{described, written};
use super::writing::{Alias, bare, slot_of};
use crate::eval::{self, Value, spend};
use crate::machine::tree::{Node, Operation, Slot, Statement};
use crate::schema::def::AggregateKind;
use crate::words::counted;

/// A member of a longer expression is called by its number, if it is an instance.
const MAX_SOURCE_BYTES: usize = 30;

/// The variable, the source and the condition of a query whose members are counted.
pub(super) fn counted_query(node: &Node) -> Option<(Slot, &Node, &Node)> {
    let node = bare(node);
    match (&node.operation, &*node.operands) {
        (Operation::Count(element), [source, condition]) => Some((*element, source, condition)),
        (_, [operand]) if node.builtin() == Some(Builtin::SizeOf) => {
            match (&bare(operand).operation, &*bare(operand).operands) {
                (Operation::Query(element), [source, condition]) => {
                    Some((*element, source, condition))
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// The aggregate whose size or last index a node is.
pub(super) fn sized(node: &Node) -> Option<&Node> {
    match (bare(node).builtin(), &*bare(node).operands) {
        (Some(Builtin::SizeOf | Builtin::HiIndex), [aggregate]) => Some(aggregate),
        _ => None,
    }
}

/// What a count is compared with.
struct Bound<'m> {
    operator: BinaryOp,
    value: Value<'m>,
}

impl<'m> Stop<'_, 'm> {
    /// The subject, and `X has 5 members`. Those members are related.
    pub fn size(&self, aggregate: &Node, detail: Detail, facts: &mut Facts) -> (String, String) {
        let value = self.value(aggregate);
        let count = value.len().unwrap_or(0);
        if detail.relates_operands && spend(count) {
            for member in value.members() {
                facts.relate(&member);
            }
        }
        let subject = self.subject(aggregate, &value, detail, facts);
        let text = match (self.users(aggregate), count) {
            _ if value.len().is_none() => format!("{subject} is {}", described(&value)),
            (Some((entity, target)), 0) => format!("no {entity} refers to {target}"),
            (Some((entity, target)), 1) => format!("1 {entity} refers to {target}"),
            (Some((entity, target)), _) => {
                format!("some {entity} refers to {target} {count} times")
            }
            (None, 0) => format!("{subject} is empty"),
            (None, _) => format!("{subject} has {}", counted(count, "member")),
        };
        (subject, text)
    }

    /// For USEDIN, the entity that it looks for, and what that refers to and how.
    fn users(&self, node: &Node) -> Option<(&'static str, String)> {
        let node = bare(node);
        let target = || {
            if self.writer().is_self(&node.operands[0]) {
                return "it".to_owned();
            }
            self.writer().text(&node.operands[0])
        };
        match node.operation {
            Operation::UsedIn(entity, via) => {
                let schema = eval::schema();
                Some((
                    schema.type_name(entity),
                    format!("{} by {}", target(), schema.attribute(via).name),
                ))
            }
            _ => (node.word == OperationWord::Users).then(|| ("instance", target())),
        }
    }

    /// One of several sizes or counts that are added up.
    pub fn addend(&self, node: &Node, detail: Detail, facts: &mut Facts) {
        match (counted_query(node), sized(node)) {
            (None, Some(aggregate)) => {
                let (subject, text) = self.size(aggregate, detail, facts);
                facts.add(subject, text);
            }
            _ => {
                let bound = Bound {
                    operator: BinaryOp::Equal,
                    value: self.value(node),
                };
                self.query(node, &bound, &|_, _| String::new(), Detail::BRIEF, facts);
            }
        }
    }

    /// If a side has the size of a SET that was given a member twice, says which. False if none has.
    pub fn repetition(&self, compared: [&Node; 2], facts: &mut Facts) -> bool {
        let notes = self.notes.borrow();
        let addends = |side| {
            if bare(side).operator() == Some(BinaryOp::Add) {
                sides(bare(side))
            } else {
                vec![side]
            }
        };
        for slot in compared
            .into_iter()
            .flat_map(addends)
            .filter_map(sized)
            .filter_map(slot_of)
        {
            let Some((repeated, text)) = &notes[slot].repeated else {
                continue;
            };
            for [member, holder] in &notes[slot].added {
                if member.is_identical(repeated) {
                    facts.relate(if holder.is_indeterminate() {
                        member
                    } else {
                        holder
                    });
                }
            }
            let set = self.call.routine.variables[slot];
            facts.add(
                text.clone(),
                format!("{text} is {}, which {set} has already", written(repeated)),
            );
            return true;
        }
        false
    }

    /// VALUE_UNIQUE: the first member that equals an earlier one, if any does.
    pub fn uniqueness(&self, aggregate: &Node, facts: &mut Facts) {
        let value = self.value(aggregate);
        let members: Vec<Value<'m>> = value.members().collect();
        for (later, member) in members
            .iter()
            .enumerate()
            .take_while(|(later, _)| spend(*later))
        {
            if let Some(earlier) = members[..later]
                .iter()
                .position(|other| other.eq(member).is_true())
            {
                facts.relate(&members[earlier]);
                facts.relate(member);
                let name = self.writer().operand(aggregate);
                let [earlier, later] =
                    [earlier, later].map(|position| value.first_index() + position as i64);
                let text = format!(
                    "{name}[{later}] is {}, and so is {name}[{earlier}]",
                    written(member)
                );
                return facts.add(name, text);
            }
        }
    }

    /// If the left side counts a query's members, says why there are so many or so few. False if it does not.
    pub fn counting(
        &self,
        operator: BinaryOp,
        [left, right]: [&Node; 2],
        detail: Detail,
        facts: &mut Facts,
    ) -> bool {
        let assigned = slot_of(left).and_then(|slot| self.notes.borrow()[slot].counted_at);
        if counted_query(left).is_none() && assigned.is_none() {
            return false;
        }
        let bound = Bound {
            operator,
            value: self.value(right),
        };
        let tail = |relation, facts: &mut Facts| {
            self.tail(relation, right, &bound.value, Detail::BRIEF, facts)
        };
        let Some(moment) = assigned else {
            self.query(left, &bound, &tail, detail, facts);
            return true;
        };

        let earlier = self.call.replay(Some(moment));
        if let Some(Statement::Assign(_, count)) = earlier.statement {
            let first = facts.all.len();
            earlier.query(count, &bound, &tail, detail, facts);
            earlier.say_where(first, facts);
        }
        true
    }

    /// `tail` words how the count stands to its bound.
    fn query(
        &self,
        count: &Node,
        bound: &Bound<'m>,
        tail: &dyn Fn(Relation, &mut Facts) -> String,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let Some((element, source, condition)) = counted_query(count) else {
            return;
        };
        let aggregate = self.value(source);
        let Some(total) = aggregate.len().filter(|&total| total > 0) else {
            let (subject, text) = self.size(source, detail, facts);
            return facts.add(subject, text);
        };
        let (found, missed): (Vec<usize>, Vec<usize>) =
            (0..total).take_while(|_| spend(1)).partition(|&position| {
                self.frame
                    .admits(element, &aggregate.member(position), condition)
                    .is_true()
            });

        // Too few members are explained by those that the query missed.
        let count = Value::count_of(found.len());
        let is_too_few = found.is_empty() || count.lt(&bound.value).is_true();
        let by_missed = is_too_few && !missed.is_empty();
        let deciding = if by_missed { &missed } else { &found };
        let name = self.writer().operand(source);
        let first = facts.all.len();
        if detail.goes_inside
            && let Some(&example) = deciding.first()
        {
            // What the reason names comes first, so that a cut list still has it.
            facts.relate(&aggregate.member(example));
            self.name_member(element, &name, &aggregate, example);
            self.explain(condition, detail.within_query(), facts);
            for &position in &deciding[1..] {
                facts.relate(&aggregate.member(position));
            }
        }

        // Where one member would have decided, or all must fit, the example speaks for itself.
        let is_about_any = if by_missed {
            total == 1 || bound.value.integer() == Some(total as i64)
        } else {
            bound.value.integer() == Some(0) || total == 1
        };
        if is_about_any && let Some(fact) = facts.all[first..].last_mut() {
            if deciding.len() > 1 {
                fact.others = deciding.len() - 1;
            }
            return;
        }

        let head = match found.len() {
            0 => format!("the query finds nothing in {name}"),
            size if is_about_any => format!("the query finds {size} in {name}"),
            size => {
                let relation = Relation::of(bound.operator, &count, &bound.value);
                format!("the query finds {size} in {name}{}", tail(relation, facts))
            }
        };
        match facts.all.get_mut(first) {
            Some(fact) => fact.text = format!("{head}; for example, {}", fact.text),
            None => facts.add(head.clone(), head),
        }
    }

    /// Sets a query's variable to a member, and says what to call it.
    fn name_member(&self, element: Slot, source: &str, aggregate: &Value<'m>, position: usize) {
        let member = aggregate.member(position);
        let is_ordered = matches!(
            aggregate.kind(),
            Some(AggregateKind::List | AggregateKind::Array)
        );
        let has_number = matches!(member, Value::Instance(..));
        let index = aggregate.first_index() + position as i64;
        let is_by_index = !has_number || is_ordered && source.len() <= MAX_SOURCE_BYTES;
        let alias = is_by_index.then(|| Alias::Text(format!("{source}[{index}]")));
        self.notes.borrow_mut()[element].alias = alias;
        self.frame.set(element, member);
    }
}
