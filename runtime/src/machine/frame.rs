//! One run of one routine, and the ways into it.

use std::cell::RefCell;

use super::Program;
use super::tree::{Flow, Node, Operation, Routine, Slot, Statement};
use crate::eval::{GlobalRule, INDETERMINATE, Native, Value, enter, has_stack};
use crate::logical::Logical;

pub(crate) struct Frame<'m> {
    pub program: &'static Program,
    pub this: Value<'m>,
    /// A query's condition reads them through a shared borrow, and sets its own variable.
    pub slots: Vec<RefCell<Value<'m>>>,
}

/// A routine that a schema's tables point to.
#[derive(Clone, Copy)]
pub struct Entry {
    pub program: &'static Program,
    /// Its line in the listing, from 0.
    pub position: usize,
}

impl Entry {
    pub fn value<'m>(self, this: &Value<'m>) -> Value<'m> {
        let routine = self.program.routine(self.position);
        Frame::new(self.program, routine, this.clone()).result(routine)
    }

    pub fn verdict(self, this: &Value<'_>) -> Logical {
        let routine = self.program.routine(self.position);
        let frame = Frame::new(self.program, routine, this.clone());
        match &routine.statements[..] {
            [Statement::Return(Some(condition))] => frame.condition(condition),
            _ => frame.result(routine).truth(),
        }
    }

    pub fn global_rule(self, rule: &mut GlobalRule<'_>) {
        let routine = self.program.routine(self.position);
        let frame = Frame::new(self.program, routine, INDETERMINATE);
        for statement in &routine.statements {
            match statement {
                Statement::Populate(slot, entity) => frame.set(*slot, rule.population(*entity)),
                Statement::Check(condition) => rule.check(|| frame.condition(condition)),
                // A rule has no RETURN.
                _ => drop(frame.statement(statement, &mut ())),
            }
        }
    }
}

impl<'m> Frame<'m> {
    #[inline]
    pub fn new(program: &'static Program, routine: &Routine, this: Value<'m>) -> Self {
        let mut slots = Vec::new();
        slots.resize_with(routine.variables.len(), RefCell::default);
        Self {
            program,
            this,
            slots,
        }
    }

    #[inline]
    pub fn set(&self, slot: Slot, value: Value<'m>) {
        self.slots[slot].replace(value);
    }

    fn result(&self, routine: &'static Routine) -> Value<'m> {
        match self.block(&routine.statements, &mut ()) {
            Flow::Return(value) => value,
            _ => INDETERMINATE,
        }
    }

    #[inline(never)]
    pub(super) fn call(&self, position: usize, arguments: &[Node]) -> Value<'m> {
        let routine = self.program.routine(position);
        if let Some(Native(native)) = routine.native {
            return native(&self.values(arguments));
        }

        // A function has no SELF.
        let callee = Frame::new(self.program, routine, INDETERMINATE);
        let pairs = || arguments.iter().zip(&routine.parameters);
        for (argument, &parameter) in pairs() {
            callee.set(parameter, self.value(argument));
        }
        let result = if routine.is_recursive {
            enter().map(|_level| callee.result(routine))
        } else {
            has_stack().then(|| callee.result(routine))
        };
        for (argument, &parameter) in pairs() {
            if let Operation::Lend(slot) = argument.operation {
                self.set(slot, callee.slots[parameter].take());
            }
        }
        result.unwrap_or_default()
    }
}
