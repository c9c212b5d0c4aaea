//! Bounds every evaluation in depth and in steps. Both are counted, never timed, and start afresh
//! for each rule, so a verdict does not depend on the machine, on threads or on what ran before.
//!
//! The counters are thread-local so that generated code passes no context around. Once one runs out,
//! every call gives `?` and every loop ends, and [`evaluate`] discards the result.

use std::cell::Cell;

use super::identity::Identity;
use crate::error::{EvalError, MAX_DEPTH};
use crate::parallel;
use crate::schema::Schema;
use crate::store::AnyModel;

/// The steps that a rule may take in an empty model, and how many more for each stored value.
const BASE_STEPS: i64 = 10_000_000;
const STEPS_PER_VALUE: i64 = 16;
/// Work on many bytes or members at once costs one step for this many, which takes about as long.
pub(super) const BYTES_PER_STEP: usize = 8;
pub(super) const MOVES_PER_STEP: usize = 16;
/// A global rule ranges over whole populations, often in pairs.
const GLOBAL_FACTOR: i64 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Failed(EvalError),
    NeedsStack,
}

struct State {
    schema: Cell<Option<&'static Schema>>,
    /// Negative once the evaluation is abandoned.
    steps: Cell<i64>,
    depth: Cell<u32>,
    stop: Cell<Option<Stop>>,
    stack_start: Cell<usize>,
}

thread_local! {
    static STATE: State = const {
        State {
            schema: Cell::new(None),
            steps: Cell::new(0),
            depth: Cell::new(0),
            stop: Cell::new(None),
            stack_start: Cell::new(0),
        }
    };
}

impl State {
    #[inline(always)]
    fn lacks_stack(&self) -> bool {
        self.stack_start.get().abs_diff(stack_position()) > parallel::stack_allowed()
    }

    #[cold]
    fn abandon(&self, stop: Stop) {
        self.stop.set(self.stop.get().or(Some(stop)));
        self.steps.set(-1);
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Runs generated code with a fresh budget. Evaluations do not nest.
///
/// # Errors
/// If the budget ran out.
#[inline]
pub fn evaluate<T: Send>(model: &AnyModel, work: impl Fn() -> T + Sync) -> Result<T, EvalError> {
    evaluate_within(model, BASE_STEPS, work)
}

pub(super) fn evaluate_global<T: Send>(
    model: &AnyModel,
    work: impl Fn() -> T + Sync,
) -> Result<T, EvalError> {
    evaluate_within(model, BASE_STEPS * GLOBAL_FACTOR, work)
}

/// With that many steps in an empty model.
#[inline]
pub(crate) fn evaluate_within<T: Send>(
    model: &AnyModel,
    base_steps: i64,
    work: impl Fn() -> T + Sync,
) -> Result<T, EvalError> {
    let attempt = || {
        STATE.with(|state| {
            state.schema.set(Some(model.schema));
            state
                .steps
                .set(base_steps + STEPS_PER_VALUE * model.pool.cells.len() as i64);
            state.depth.set(0);
            state.stop.set(None);
            state.stack_start.set(stack_position());
        });
        Identity::restart();
        let result = work();
        STATE.with(|state| state.stop.get()).map_or(Ok(result), Err)
    };
    let outcome = match attempt() {
        Err(Stop::NeedsStack) => parallel::on_deep_stack(attempt),
        outcome => outcome,
    };
    outcome.map_err(|stop| {
        if let Stop::Failed(error) = stop {
            error
        } else {
            EvalError::TooDeep
        }
    })
}

/// Takes the failure so far, and lets the evaluation go on with a rule's worth of steps.
pub(super) fn take_failure() -> Option<EvalError> {
    STATE.with(|state| {
        let Some(Stop::Failed(error)) = state.stop.get() else {
            return None;
        };
        state.stop.set(None);
        state.steps.set(BASE_STEPS * GLOBAL_FACTOR);
        Some(error)
    })
}

/// The schema of the running evaluation.
#[inline]
pub(crate) fn schema() -> &'static Schema {
    STATE
        .with(|state| state.schema.get())
        .expect("generated code runs inside `evaluate`")
}

/// Whether the evaluation may take that many more steps.
#[inline]
pub(crate) fn spend(steps: usize) -> bool {
    STATE.with(|state| {
        let left = state.steps.get().saturating_sub_unsigned(steps as u64);
        state.steps.set(left);
        if left < 0 {
            state.abandon(Stop::Failed(EvalError::TooLong));
        }
        left >= 0
    })
}

/// Whether an interpreter may nest further. If not, the evaluation starts again on a deeper stack, or fails.
#[inline]
pub fn has_stack() -> bool {
    STATE.with(|state| {
        let lacks_stack = state.lacks_stack();
        if lacks_stack {
            state.abandon(Stop::NeedsStack);
        }
        !lacks_stack
    })
}

/// One level of recursion, until it is dropped.
pub struct Level(());

/// Goes one level deeper, unless the evaluation is out of depth or steps.
#[inline]
pub fn enter() -> Option<Level> {
    let has_room = STATE.with(|state| {
        if state.depth.get() == MAX_DEPTH {
            state.abandon(Stop::Failed(EvalError::TooDeep));
        } else if state.lacks_stack() {
            state.abandon(Stop::NeedsStack);
        }
        let has_room = spend(1);
        state.depth.set(state.depth.get() + u32::from(has_room));
        has_room
    });
    has_room.then(|| Level(()))
}

impl Level {
    /// Counts a level that a native function takes in a loop where its translation recurses.
    pub(crate) fn deeper(&self, levels: u32) -> bool {
        STATE.with(|state| {
            if state.depth.get() + levels > MAX_DEPTH {
                state.abandon(Stop::Failed(EvalError::TooDeep));
            }
        });
        spend(1)
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        STATE.with(|state| state.depth.set(state.depth.get() - 1));
    }
}
