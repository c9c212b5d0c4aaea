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

/// Rare cases: a thin tube, a shallow valley beside a pole, and parameters within rounding of a knot.
const RARE_SEEDS: [u64; 6] = [18196, 23263, 30533, 47089, 57613, 61198];

/// Runs a check on each seed, and names those on which it panics.
fn for_seeds(usual_count: u64, check: fn(&mut Rng)) {
    let seeds: Vec<u64> = match std::env::var("EXPRESS_SEEDS") {
        Ok(range) => {
            let (start, end) = range.split_once("..").expect("a range, as in 0..1000");
            (start.parse().unwrap()..end.parse().unwrap()).collect()
        }
        Err(_) => (0..usual_count).chain(RARE_SEEDS).collect(),
    };
    let fails =
        |&seed: &u64| std::panic::catch_unwind(|| check(&mut Rng::with_seed(seed))).is_err();
    let failed = Vec::from_iter(seeds.into_iter().filter(fails).take(5));
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}
