//! Says which members of an aggregate a count or a size comes from.

use express_vocabulary::listing::OperationWord;
use express_vocabulary::{BinaryOp, Builtin};

use super::comparisons::Relation;
use super::conditions::sides;
use super::facts::{Clause, Contrast, Detail, Facts, Joint};
use super::replay::{AddedMember, PausedRun, VariableHistory};
use super::values::{described, written};
use super::writing::{Alias, bare, slot_of};
use crate::eval::{self, Value, spend};
use crate::machine::tree::{Node, Operation, Slot, Statement};
use crate::schema::def::AggregateKind;
use crate::words::counted;

/// If an aggregate's expression is longer than this, a member is written `#12` and not `expression[3]`.
const MAX_SOURCE_BYTES: usize = 30;

/// `SIZEOF(QUERY(variable <* source | condition))`.
#[derive(Clone, Copy)]
pub(super) struct CountedQuery<'n> {
    variable: Slot,
    source: &'n Node,
    condition: &'n Node,
}

pub(super) fn counted_query(node: &Node) -> Option<CountedQuery<'_>> {
    let is_size = bare(node).builtin() == Some(Builtin::SizeOf);
    let inner = if is_size {
        bare(&bare(node).operands[0])
    } else {
        bare(node)
    };
    match (is_size, &inner.operation, &*inner.operands) {
        (false, &Operation::Count(variable), [source, condition])
        | (true, &Operation::Query(variable), [source, condition]) => Some(CountedQuery {
            variable,
            source,
            condition,
        }),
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
pub(super) struct Comparand<'n, 'm> {
    operator: BinaryOp,
    value: Value<'m>,
    /// Words how the count stands to it, as in `, not 3`.
    tail: &'n dyn Fn(Relation, &mut Facts) -> Option<Contrast>,
}

impl<'m> Comparand<'_, 'm> {
    /// Whether the count would have to grow to meet it.
    fn is_above(&self, count: &Value<'m>) -> bool {
        match self.operator {
            BinaryOp::Greater => count.le(&self.value).is_true(),
            _ => count.lt(&self.value).is_true(),
        }
    }
}

/// What a USEDIN asks for.
struct Users {
    entity: &'static str,
    /// As in `it by Items`.
    target: String,
}

impl<'m> PausedRun<'_, 'm> {
    /// `X has 5 members`. It adds those members to the finding's related instances.
    pub fn describe_size(&self, aggregate: &Node, detail: Detail, facts: &mut Facts) -> Clause {
        let value = self.value(aggregate);
        let count = value.len().unwrap_or(0);
        if detail.relates_operands && spend(count) {
            for member in value.members() {
                facts.relate(&member);
            }
        }
        let subject = self.name_and_relate(aggregate, &value, detail, facts);
        let text = match (self.users(aggregate), count) {
            _ if value.len().is_none() => format!("{subject} is {}", described(&value)),
            (Some(Users { entity, target }), 0) => format!("no {entity} refers to {target}"),
            (Some(Users { entity, target }), 1) => format!("1 {entity} refers to {target}"),
            (Some(Users { entity, target }), _) => {
                format!("some {entity} refers to {target} {count} times")
            }
            (None, 0) => format!("{subject} is empty"),
            (None, _) => format!("{subject} has {}", counted(count, "member")),
        };
        Clause { subject, text }
    }

    fn users(&self, node: &Node) -> Option<Users> {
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
                Some(Users {
                    entity: schema.type_name(entity),
                    target: format!("{} by {}", target(), schema.attribute(via).name),
                })
            }
            _ => (node.word == OperationWord::Users).then(|| Users {
                entity: "instance",
                target: target(),
            }),
        }
    }

    /// One of several sizes or counts that are added up.
    pub fn explain_addend(&self, node: &Node, detail: Detail, facts: &mut Facts) {
        match (counted_query(node), sized(node)) {
            (None, Some(aggregate)) => {
                let Clause { subject, text } = self.describe_size(aggregate, detail, facts);
                facts.add(subject, text);
            }
            (Some(query), _) => self.explain_count(query, None, Detail::BRIEF, facts),
            (None, None) => {}
        }
    }

    /// If a side has the size of a SET that was given a member twice, says which. False if none has.
    pub fn try_explain_repeated_member(&self, compared: [&Node; 2], facts: &mut Facts) -> bool {
        let histories = self.histories.borrow();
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
            let Some((repeated, text)) = &histories[slot].repeated else {
                continue;
            };
            for AddedMember { member, read_from } in &histories[slot].added {
                if member.is_identical(repeated) {
                    facts.relate(read_from.as_ref().unwrap_or(member));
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
    pub fn explain_value_unique(&self, aggregate: &Node, facts: &mut Facts) {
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
    pub fn try_explain_query_count(
        &self,
        operator: BinaryOp,
        [left, right]: [&Node; 2],
        detail: Detail,
        facts: &mut Facts,
    ) -> bool {
        let assigned = slot_of(left).and_then(|slot| self.histories.borrow()[slot].counted_at);
        if counted_query(left).is_none() && assigned.is_none() {
            return false;
        }
        let value = self.value(right);
        let tail = |relation, facts: &mut Facts| {
            self.describe_right(relation, right, &value, Detail::BRIEF, facts)
        };
        let comparand = Comparand {
            operator,
            value: value.clone(),
            tail: &tail,
        };
        if let Some(query) = counted_query(left) {
            self.explain_count(query, Some(&comparand), detail, facts);
            return true;
        }

        // The left side is a variable, so go back to where it was given the count.
        let earlier = self.call.replay(assigned);
        if let Some(Statement::Assign(_, count)) = earlier.statement
            && let Some(query) = counted_query(count)
        {
            let first = facts.all.len();
            earlier.explain_count(query, Some(&comparand), detail, facts);
            earlier.say_where(first, facts);
        }
        true
    }

    /// Without a comparand, it says how many members the query finds, and which.
    pub fn explain_count(
        &self,
        query: CountedQuery<'_>,
        comparand: Option<&Comparand<'_, 'm>>,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let aggregate = self.value(query.source);
        let total = aggregate.len().unwrap_or(0);
        if total == 0 || aggregate.kind() == Some(AggregateKind::Array) {
            let size = self.describe_size(query.source, detail, facts);
            let contrast = (total > 0)
                .then(|| Joint::Comma.then("and a QUERY keeps an ARRAY's size".to_owned()));
            return facts.add_contrasted(size, contrast.flatten());
        }
        let is_accepted = |&position: &usize| {
            let member = aggregate.member(position);
            self.frame
                .admits(query.variable, &member, query.condition)
                .is_true()
        };
        let (accepted, rejected): (Vec<usize>, Vec<usize>) =
            (0..total).take_while(|_| spend(1)).partition(is_accepted);

        let count = Value::count_of(accepted.len());
        let is_too_few = accepted.is_empty() || comparand.is_some_and(|it| it.is_above(&count));
        let shows_rejected = is_too_few && !rejected.is_empty();
        let shown = if shows_rejected { &rejected } else { &accepted };
        let name = self.writer().operand(query.source);
        let first = facts.all.len();
        if detail.goes_inside {
            self.explain_example(query, &name, &aggregate, shown, detail, facts);
        }

        // If the rule wants all members or none, one that differs is reason enough.
        let all_or_none = if shows_rejected { total as i64 } else { 0 };
        let wants_all_or_none = comparand.is_some_and(|it| it.value.integer() == Some(all_or_none));
        let example_is_enough = wants_all_or_none || total == 1 && (shows_rejected || !is_too_few);
        if example_is_enough && let Some(fact) = facts.all[first..].last_mut() {
            fact.others = fact.others.max(shown.len().saturating_sub(1));
            return;
        }

        let (text, comparand) = match accepted.len() {
            0 => (format!("the query finds nothing in {name}"), None),
            size => (
                format!("the query finds {size} in {name}"),
                comparand.filter(|_| !example_is_enough),
            ),
        };
        let contrast =
            comparand.and_then(|it| (it.tail)(Relation::of(it.operator, &count, &it.value), facts));
        facts.summarize(
            first,
            Clause {
                subject: text.clone(),
                text,
            },
            contrast,
        );
    }

    /// Explains the query's condition for the first of these positions. The members at all of them become related.
    fn explain_example(
        &self,
        query: CountedQuery<'_>,
        name: &str,
        aggregate: &Value<'m>,
        positions: &[usize],
        detail: Detail,
        facts: &mut Facts,
    ) {
        let Some((&example, others)) = positions.split_first() else {
            return;
        };
        // What the reason names comes first, so that a cut list still has it.
        facts.relate(&aggregate.member(example));
        self.name_member(query.variable, name, aggregate, example);
        self.explain(query.condition, detail.within_query(), facts);
        for &position in others {
            facts.relate(&aggregate.member(position));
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
        self.histories.borrow_mut()[element] = VariableHistory {
            alias,
            ..VariableHistory::default()
        };
        self.frame.set(element, member);
    }
}
