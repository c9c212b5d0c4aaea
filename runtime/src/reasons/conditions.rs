//! Follows a condition to what gave it its value, whichever value that is.

use express_vocabulary::Builtin;

use super::alternatives::Alternative;
use super::facts::{Clause, Detail, Facts, Joint};
use super::replay::{CallKind, PausedRun};
use super::values::{demanded, described, is_just_the_value, written};
use super::writing::{bare, is_literal, lent_slots, slot_of, type_names};
use crate::eval::{self, Value, enter};
use crate::logical::Logical;
use crate::machine::tree::{Condition, Node, Operation, Slot, Statement};

/// The operands of a chain of one operator, from the left.
pub(super) fn sides(chain: &Node) -> Vec<&Node> {
    let mut sides = Vec::new();
    let mut waiting = vec![chain];
    while let Some(node) = waiting.pop() {
        if bare(node).word == chain.word {
            waiting.extend(bare(node).operands.iter().rev());
        } else {
            sides.push(node);
        }
    }
    sides
}

impl<'m> PausedRun<'_, 'm> {
    /// Explains the expression or the condition of the statement at which the run stopped.
    pub fn explain_statement(&self, detail: Detail, facts: &mut Facts) {
        let first = facts.all.len();
        match self.statement {
            Some(Statement::Return(Some(given))) if is_literal(given) => {
                let wanted = Alternative::Return {
                    given,
                    may_be_computed: self.guard.is_none(),
                };
                self.explain_alternatives(wanted, self.guard.is_none(), detail, facts);
                if let (Some(_), Some(_level)) = (self.guard, enter()) {
                    self.call
                        .replay(self.guard)
                        .explain_statement(detail, facts);
                }
            }
            // What has a side effect cannot be evaluated again, so nothing is said of it.
            Some(
                Statement::Return(Some(node))
                | Statement::Assign(_, node)
                | Statement::If(node, ..)
                | Statement::Check(node),
            ) if lent_slots(node).is_empty() && !is_literal(node) => {
                self.explain(node, detail, facts);
            }
            Some(Statement::Case(selector, arms, _)) => {
                self.explain_case(*selector, arms, detail, facts)
            }
            _ => {}
        }

        self.say_where(first, facts);
    }

    /// Puts the function and the state of its loops before the fact at a position, unless an inner one has.
    pub fn say_where(&self, position: usize, facts: &mut Facts) {
        facts.place(position, || self.place());
    }

    fn explain_case(
        &self,
        selector: Slot,
        arms: &[(Vec<Node>, Vec<Statement>)],
        detail: Detail,
        facts: &mut Facts,
    ) {
        // In `CASE TRUE OF`, the labels are the conditions.
        let value = self.frame.slots[selector].borrow().clone();
        let labels = || arms.iter().flat_map(|(labels, _)| labels);
        if matches!(value, Value::Logical(..))
            && let Some(label) = labels()
                .find(|label| value.matches(self.value(label)))
                .or(labels().next_back())
            && !is_literal(label)
        {
            return self.explain(label, detail, facts);
        }
        let subject = self.writer().variable(selector);
        facts.add(
            subject.clone(),
            format!("{subject} is {}", described(&value)),
        );
    }

    /// `in f`, if it is a function's run.
    pub fn routine_place(&self) -> Option<String> {
        (self.call.kind == CallKind::Function).then(|| format!("in {}", self.call.routine.name))
    }

    /// `in f, for .LENGTHUNIT., at i = 3`.
    fn place(&self) -> Option<String> {
        let routine = self.call.routine;
        let mut parts = Vec::from_iter(self.routine_place());
        let value = |slot: Slot| self.frame.slots[slot].borrow().clone();
        for passage in &self.open {
            match passage.statement {
                Statement::Loop(repeat) if let Some((slot, _)) = repeat.counter => {
                    parts.push(format!(
                        "at {} = {}",
                        routine.variables[slot],
                        written(&value(slot))
                    ));
                }
                Statement::Case(selector, ..)
                    if !matches!(value(*selector), Value::Logical(..)) =>
                {
                    parts.push(format!("for {}", written(&value(*selector))));
                }
                _ => {}
            }
        }
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    /// A node's value. Unlike the machine, it moves nothing out of a variable.
    pub fn value(&self, node: &Node) -> Value<'m> {
        match slot_of(node) {
            Some(slot) if node.moves_variable => self.frame.slots[slot].borrow().clone(),
            _ => self.frame.value(node),
        }
    }

    pub fn explain(&self, node: &Node, detail: Detail, facts: &mut Facts) {
        let Some(_level) = enter() else {
            return;
        };
        let node = bare(node);
        let first = facts.all.len();
        match (&node.operation, &*node.operands) {
            (Operation::Condition(Condition::Not), [operand]) => {
                self.explain(operand, detail, facts)
            }
            (Operation::Condition(Condition::And), _) => {
                self.explain_chain(node, Some(Logical::False), detail, facts)
            }
            (Operation::Condition(Condition::Or), _) => {
                self.explain_chain(node, Some(Logical::True), detail, facts)
            }
            (Operation::Condition(Condition::Xor), _) => {
                self.explain_chain(node, None, detail, facts)
            }
            (Operation::Condition(Condition::Comparison(_)), [left, right])
                if let Some(operator) = node.operator() =>
            {
                self.explain_comparison(operator, [left, right], detail, facts);
            }
            (Operation::Condition(Condition::Interval(edges)), [low, item, high]) => {
                self.explain_interval(*edges, [low, item, high], detail, facts);
            }
            (Operation::Condition(Condition::IsType(ty)), [operand]) => {
                self.explain_type_test(
                    operand,
                    self.value(operand).is(*ty),
                    &type_names(node),
                    detail,
                    facts,
                );
            }
            (_, [operand]) if node.builtin() == Some(Builtin::Exists) => {
                self.explain_exists(operand, detail, facts)
            }
            (_, [operand]) if node.builtin() == Some(Builtin::ValueUnique) => {
                self.explain_value_unique(operand, facts)
            }
            (_, [aggregate, wanted]) if node.builtin() == Some(Builtin::ValueIn) => {
                self.explain_value_in(node, [aggregate, wanted], detail, facts)
            }
            _ if let Some(slot) = slot_of(node) => {
                let is_local = !self.call.routine.parameters.contains(&slot);
                if is_local && self.value(node).truth() != Logical::Unknown {
                    self.explain_variable(slot, detail, facts);
                }
            }
            _ if detail.goes_inside
                && let Some(callee) = self.callee(node) =>
            {
                // A rule names a derived attribute, so its value leads to what lies behind it.
                if callee.kind == CallKind::Derivation {
                    self.state_value(node, None, detail, facts);
                }
                callee.replay(None).explain_statement(detail, facts);
            }
            _ => {}
        }
        if facts.all.len() == first {
            self.state_value(node, None, detail, facts);
        }
    }

    /// A side that has the `decisive` value is enough. Without one, all sides had their part.
    fn explain_chain(
        &self,
        chain: &Node,
        decisive: Option<Logical>,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let mut sides = sides(chain);
        let mut unknown = None;
        for &side in &sides {
            let truth = self.value(side).truth();
            if Some(truth) == decisive {
                return self.explain(side, detail, facts);
            }
            if truth == Logical::Unknown {
                unknown = unknown.or(Some(side));
            }
        }
        if let Some(side) = unknown {
            return self.explain(side, detail, facts);
        }

        let Some(last) = sides.pop() else {
            return;
        };
        for &side in &sides {
            self.explain(side, Detail::BRIEF, facts);
        }
        // If all of `a = b AND f(x)` holds, `f` only selects the case. So its result is stated, and not traced.
        let compares = |side: &&Node| {
            matches!(
                bare(side).operation,
                Operation::Condition(Condition::Comparison(_))
            )
        };
        let only_picks = decisive == Some(Logical::False)
            && matches!(bare(last).operation, Operation::Call(_))
            && sides.iter().any(compares);
        self.explain(last, if only_picks { Detail::BRIEF } else { detail }, facts);
    }

    fn explain_value_in(
        &self,
        test: &Node,
        [aggregate, wanted]: [&Node; 2],
        detail: Detail,
        facts: &mut Facts,
    ) {
        let quantity = match self.value(test).truth() {
            Logical::True => "a",
            Logical::False => "no",
            Logical::Unknown => return,
        };
        let contrast = format!(
            "and {quantity} member equals {}",
            demanded(&self.value(wanted))
        );
        let clause = self.describe_value(aggregate, detail, facts);
        facts.add_contrasted(clause, Joint::Comma.then(contrast));
    }

    fn explain_exists(&self, operand: &Node, detail: Detail, facts: &mut Facts) {
        // A group qualifier on an instance of another entity gives `?`, and is not written.
        match (&operand.operation, self.value(operand)) {
            (Operation::Group(_), Value::Indeterminate) => {
                self.explain_type_test(
                    &operand.operands[0],
                    Logical::False,
                    &type_names(operand),
                    detail,
                    facts,
                );
            }
            (_, value) if value.len().is_some() => {
                let subject = self.name_and_relate(operand, &value, detail, facts);
                facts.add(subject.clone(), subject + " is set");
            }
            _ => self.state_value(operand, None, detail, facts),
        }
    }

    pub fn explain_type_test(
        &self,
        node: &Node,
        holds: Logical,
        name: &str,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let value = self.value(node);
        // `#5 wall, which is of type wall` would say it twice.
        let is_own_entity = holds.is_true()
            && value
                .layout()
                .is_some_and(|layout| layout.name.eq_ignore_ascii_case(name));
        if !is_own_entity {
            let not = if holds.is_true() { "" } else { "not " };
            return self.state_value(node, Some(format!("{not}of type {name}")), detail, facts);
        }
        let subject = self.name_and_relate(node, &value, detail, facts);
        let entity = value.layout().map_or(name, |layout| &layout.name);
        facts.add(subject.clone(), format!("{subject} is of type {entity}"));
    }

    /// `X is 5`.
    pub fn describe_value(&self, node: &Node, detail: Detail, facts: &mut Facts) -> Clause {
        let value = self.value(node);
        let subject = self.name_and_relate(node, &value, detail, facts);
        let text = format!("{subject} is {}", described(&value));
        Clause { subject, text }
    }

    /// `X is 5`, or with a predicate `X is 5, which is odd`.
    pub fn state_value(
        &self,
        node: &Node,
        predicate: Option<String>,
        detail: Detail,
        facts: &mut Facts,
    ) {
        let value = self.value(node);
        if value.is_indeterminate() && self.try_explain_missing_attribute(node, detail, facts) {
            return;
        }
        let clause = self.describe_value(node, detail, facts);
        let name_is_just_the_value = matches!(value, Value::Instance(..))
            && (self.writer().is_self(node) || is_just_the_value(&clause.subject, &value));
        match predicate.filter(|_| !value.is_indeterminate()) {
            Some(predicate) if name_is_just_the_value => facts.add_contrasted(
                Clause {
                    text: described(&value),
                    ..clause
                },
                Joint::Is.then(predicate),
            ),
            Some(predicate) => facts.add_contrasted(clause, Joint::WhichIs.then(predicate)),
            None if name_is_just_the_value => {
                facts.add(clause.subject, described(&value) + " is there")
            }
            None => facts.add_contrasted(clause, None),
        }
    }

    /// If a path gives `?` because an instance on it has no such attribute, says so. False if it does not.
    fn try_explain_missing_attribute(
        &self,
        path: &Node,
        detail: Detail,
        facts: &mut Facts,
    ) -> bool {
        let mut read = bare(path);
        while let (Operation::Get(_) | Operation::Find(_), Some(attr)) =
            (&read.operation, read.attribute())
        {
            let base = bare(&read.operands[0]);
            let owner = self.value(base);
            if owner.is_indeterminate() {
                read = base;
                continue;
            }
            let (has_it, lack) = match read.operation {
                Operation::Find(candidates @ [_, _, ..]) => (
                    owner.pick(candidates),
                    format!("without {}", eval::schema().attribute(attr).name),
                ),
                _ => (
                    owner.pick(&[attr]),
                    format!("not of type {}", eval::schema().type_name(attr.entity)),
                ),
            };
            let is_lacking = has_it.is_none() && owner.layout().is_some();
            if is_lacking {
                self.state_value(base, Some(lack), detail, facts);
            }
            return is_lacking;
        }
        false
    }

    /// How to write a node that a fact is about. The instance that it is, or is read from, is related.
    pub fn name_and_relate(
        &self,
        node: &Node,
        value: &Value<'m>,
        detail: Detail,
        facts: &mut Facts,
    ) -> String {
        match value {
            _ if !detail.relates_operands => {}
            Value::Instance(..) => facts.relate(value),
            _ if let Some(holder) = self.writer().holder(node) => facts.relate(&holder),
            _ => {}
        }
        if self.writer().is_self(node) && value.layout().is_none() {
            return "the value".to_owned();
        }
        self.writer().text(node)
    }
}
