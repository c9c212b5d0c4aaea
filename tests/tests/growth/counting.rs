//! Counts what a piece of work allocates, at two sizes.

use std::alloc::System;
use std::sync::{Mutex, PoisonError};

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// Linear work grows 10 times, and quadratic work 100 times. A table that doubles may grow 16 times.
const MOST_GROWTH: f64 = 20.0;

/// How many times the allocations or their bytes grow from a tenth of `size` to all of it.
pub fn growth(size: usize, work: impl Fn(usize)) -> f64 {
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    let count = |size| {
        let region = Region::new(ALLOCATOR);
        work(size);
        region.change()
    };
    // The first run also pays for what a process sets up once.
    count(size / 10);
    let small = count(size / 10);
    let large = count(size);
    let calls = large.allocations as f64 / small.allocations as f64;
    let bytes = large.bytes_allocated as f64 / small.bytes_allocated as f64;
    calls.max(bytes)
}

#[track_caller]
pub fn assert_linear(size: usize, work: impl Fn(usize)) {
    let growth = growth(size, work);
    assert!(
        growth < MOST_GROWTH,
        "ten times the input allocates {growth:.1} times as much"
    );
}
