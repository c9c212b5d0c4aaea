//! Properties that need no expected answer, on seeded random splines that are made to be hard.
//!
//! `EXPRESS_SEEDS=0..100000` takes a long run.

mod boxes;
mod conversions;
mod derivatives;
mod edits;
mod hard;
mod measures;
mod meshes;
mod nearest;

use fastrand::Rng;

/// Runs a check on each seed, and names those on which it panics.
fn for_seeds(usual_count: u64, check: fn(&mut Rng)) {
    let seeds = match std::env::var("EXPRESS_SEEDS") {
        Ok(range) => {
            let (start, end) = range.split_once("..").expect("a range, as in 0..1000");
            start.parse().unwrap()..end.parse().unwrap()
        }
        Err(_) => 0..usual_count,
    };
    let fails =
        |&seed: &u64| std::panic::catch_unwind(|| check(&mut Rng::with_seed(seed))).is_err();
    let failed = Vec::from_iter(seeds.filter(fails).take(5));
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}
