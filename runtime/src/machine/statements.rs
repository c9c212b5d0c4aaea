//! Runs statements.

use std::ops::ControlFlow;

use super::Frame;
use super::tree::{Flow, Loop, Node, Slot, Statement, Step};
use crate::eval::{INDETERMINATE, Value, at, at_or_next, attr, forever, has_stack, repeat};

/// Looks on while the statements of one routine run. `()` is nobody, and costs nothing.
pub(crate) trait Watcher<'m> {
    /// False stops the routine before the statement, and leaves its variables as they are.
    #[inline(always)]
    fn before(&mut self, _frame: &Frame<'m>, _statement: &'static Statement) -> bool {
        true
    }

    #[inline(always)]
    fn after(&mut self, _frame: &Frame<'m>, _statement: &'static Statement) {}
}

impl Watcher<'_> for () {}

impl<'m> Frame<'m> {
    pub(super) fn block(
        &self,
        statements: &'static [Statement],
        watcher: &mut impl Watcher<'m>,
    ) -> Flow<'m> {
        for statement in statements {
            match self.statement(statement, watcher) {
                Flow::Next => {}
                jump => return jump,
            }
        }
        Flow::Next
    }

    #[inline]
    pub fn statement(
        &self,
        statement: &'static Statement,
        watcher: &mut impl Watcher<'m>,
    ) -> Flow<'m> {
        if !watcher.before(self, statement) {
            return Flow::Return(INDETERMINATE);
        }
        let flow = self.perform(statement, watcher);
        watcher.after(self, statement);
        flow
    }

    fn perform(&self, statement: &'static Statement, watcher: &mut impl Watcher<'m>) -> Flow<'m> {
        match statement {
            Statement::Assign(slot, value) => self.set(*slot, self.value(value)),
            Statement::AssignPart(slot, path, value) => self.assign_part(*slot, path, value),
            Statement::Call(call) => drop(self.value(call)),
            Statement::Edit(list, edit, arguments) => {
                let arguments = self.values(arguments);
                edit(&mut self.slots[*list].borrow_mut(), &arguments);
            }
            Statement::If(condition, then, otherwise) => {
                let is_true = self.condition(condition).is_true();
                return self.inner_block(if is_true { then } else { otherwise }, watcher);
            }
            Statement::Case(selector, arms, otherwise) => {
                let matches =
                    |label: &Node| self.slots[*selector].borrow().matches(self.value(label));
                let arm = arms.iter().find(|(labels, _)| labels.iter().any(matches));
                return self.inner_block(arm.map_or(otherwise, |(_, block)| block), watcher);
            }
            Statement::Loop(repeat) => return self.repeat(repeat, watcher),
            Statement::Return(value) => {
                return Flow::Return(
                    value
                        .as_ref()
                        .map_or(INDETERMINATE, |value| self.value(value)),
                );
            }
            Statement::Escape => return Flow::Escape,
            Statement::Skip => return Flow::Skip,
            Statement::Populate(..) | Statement::Check(_) => {
                unreachable!("a global rule runs these itself")
            }
        }
        Flow::Next
    }

    /// Blocks may nest deeply. Once the stack runs short the evaluation is abandoned, whatever this gives.
    fn inner_block(
        &self,
        statements: &'static [Statement],
        watcher: &mut impl Watcher<'m>,
    ) -> Flow<'m> {
        if statements.is_empty() || !has_stack() {
            return Flow::Next;
        }
        self.block(statements, watcher)
    }

    #[inline(never)]
    fn assign_part(&self, slot: Slot, path: &[Step], value: &Node) {
        let mut steps = Vec::with_capacity(path.len());
        for step in path {
            steps.push(match step {
                Step::Index(index) => at(self.value(index)),
                Step::IndexOrNext(index) => at_or_next(self.value(index)),
                Step::Attribute(candidates) => attr(candidates),
            });
        }
        let value = self.value(value);
        self.slots[slot].borrow_mut().set(&steps, value);
    }

    #[inline(never)]
    fn repeat(&self, looped: &'static Loop, watcher: &mut impl Watcher<'m>) -> Flow<'m> {
        let iterations = match &looped.counter {
            Some((slot, range)) => {
                let [from, to, by]: [Value<'m>; 3] =
                    range.each_ref().map(|bound| self.value(bound));
                repeat(from, to, by).try_for_each(|value| {
                    self.set(*slot, value);
                    self.iteration(looped, watcher)
                })
            }
            None => forever().try_for_each(|()| self.iteration(looped, watcher)),
        };
        iterations.break_value().unwrap_or(Flow::Next)
    }

    /// A break holds how the whole loop ends.
    fn iteration(
        &self,
        looped: &'static Loop,
        watcher: &mut impl Watcher<'m>,
    ) -> ControlFlow<Flow<'m>> {
        let holds = |condition: &Node| self.condition(condition).is_true();
        if !looped.while_true.as_ref().is_none_or(holds) {
            return ControlFlow::Break(Flow::Next);
        }
        match self.inner_block(&looped.body, watcher) {
            returned @ Flow::Return(_) => ControlFlow::Break(returned),
            Flow::Escape => ControlFlow::Break(Flow::Next),
            Flow::Next | Flow::Skip if looped.until.as_ref().is_some_and(holds) => {
                ControlFlow::Break(Flow::Next)
            }
            Flow::Next | Flow::Skip => ControlFlow::Continue(()),
        }
    }
}
