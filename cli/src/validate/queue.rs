//! Works on several files at once, and lets each print in its turn.
//!
//! One large model keeps every core busy by itself, and many small ones do not. So files start in order,
//! as long as the sizes of those that have not yet printed fit a budget. A larger file runs alone.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// How many bytes of text may be in work at once.
const BUDGET: u64 = 64 << 20;
/// More threads than cores, as one that is done waits for its turn.
const THREADS_PER_CORE: usize = 4;
/// As much as the main thread has.
const STACK: usize = 8 << 20;

#[derive(Default)]
struct State {
    started: usize,
    ended: usize,
    bytes_in_work: u64,
}

struct Queue {
    sizes: Vec<u64>,
    state: Mutex<State>,
    has_changed: Condvar,
}

/// One file's place in the queue. Dropping it lets the next file print.
pub struct Ticket<'q> {
    queue: &'q Queue,
    position: usize,
}

/// The results of `work` for each position, in order. A size of `None` may be anything.
pub fn run<R: Send>(
    sizes: Vec<Option<u64>>,
    work: impl Fn(usize, &Ticket<'_>) -> R + Sync,
) -> Vec<R> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let threads = sizes.len().min(cores * THREADS_PER_CORE);
    let queue = Queue {
        sizes: sizes
            .iter()
            .map(|size| size.unwrap_or(BUDGET).min(BUDGET))
            .collect(),
        state: Mutex::default(),
        has_changed: Condvar::new(),
    };
    let results = Mutex::new(Vec::new());
    let serve = || {
        while let Some(ticket) = queue.next() {
            let result = work(ticket.position, &ticket);
            ticket.wait_for_turn();
            lock(&results).push(result);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system has no more threads, this one does the work.
            drop(
                thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, serve),
            );
        }
        serve();
    });
    results.into_inner().unwrap_or_else(PoisonError::into_inner)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Queue {
    fn wait_until(&self, holds: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let waited = self
            .has_changed
            .wait_while(lock(&self.state), |state| !holds(state));
        waited.unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self) -> Option<Ticket<'_>> {
        let next_size = |state: &State| self.sizes.get(state.started);
        let mut state = self.wait_until(|state| {
            next_size(state).is_none_or(|size| state.bytes_in_work + size <= BUDGET)
        });
        state.bytes_in_work += *next_size(&state)?;
        let position = state.started;
        state.started += 1;
        Some(Ticket {
            queue: self,
            position,
        })
    }
}

impl Ticket<'_> {
    pub fn has_turn(&self) -> bool {
        lock(&self.queue.state).ended == self.position
    }

    /// Returns once every earlier file has ended.
    pub fn wait_for_turn(&self) {
        drop(self.queue.wait_until(|state| state.ended == self.position));
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        let mut state = self.queue.wait_until(|state| state.ended == self.position);
        state.ended += 1;
        state.bytes_in_work -= self.queue.sizes[self.position];
        self.queue.has_changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn small_files_run_side_by_side_and_end_in_order() {
        // Neither passes the barrier unless the other has started.
        let both = Barrier::new(2);
        let positions = run(vec![Some(1); 50], |position, _| {
            if position < 2 {
                both.wait();
            }
            position
        });
        assert_eq!(positions, Vec::from_iter(0..50));
    }

    #[test]
    fn the_files_in_work_fit_the_budget() {
        let sizes = [
            Some(BUDGET / 3),
            Some(1),
            None,
            Some(BUDGET / 2),
            Some(5 * BUDGET),
        ]
        .repeat(20);
        let loads = run(sizes, |_, ticket| {
            let state = lock(&ticket.queue.state);
            ticket.queue.sizes[state.ended..state.started]
                .iter()
                .sum::<u64>()
        });
        assert_eq!(loads.into_iter().max(), Some(BUDGET));
    }
}
