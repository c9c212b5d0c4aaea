//! Runs a property on many seeds, and shrinks a case that fails.
//!
//! A case is made from a row of throws. Fewer and lower throws make a smaller case, so shrinking needs to know
//! nothing of what they are for. `EXPRESS_SEEDS=1000..9000` runs other seeds than the test's own.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

const MOST_SHRINKING_TRIES: usize = 3000;

pub struct Dice {
    throws: Vec<usize>,
    used: usize,
    /// `None` when throws are replayed. Those past the end are then 0.
    rng: Option<Rng>,
}

/// What a property says of one case.
pub enum Outcome {
    Holds,
    /// The case is not one that the property speaks of.
    Passed,
    Fails(String),
}

impl Dice {
    pub fn below(&mut self, limit: usize) -> usize {
        if self.used == self.throws.len() {
            let throw = self.rng.as_mut().map_or(0, |rng| rng.usize(..limit));
            self.throws.push(throw);
        }
        self.used += 1;
        self.throws[self.used - 1] % limit
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// `None` if there is nothing to pick from.
    pub fn position<T>(&mut self, choices: &[T]) -> Option<usize> {
        (!choices.is_empty()).then(|| self.below(choices.len()))
    }
}

type Property = fn(&mut Dice) -> Outcome;

/// The property must speak of at least one case in `odds`, so that it cannot hold by saying nothing.
pub fn check(seeds: Range<u64>, odds: u64, property: Property) {
    let seeds = chosen_seeds().unwrap_or(seeds);
    let mut held = 0;
    for seed in seeds.clone() {
        match run(property, Vec::new(), Some(Rng::with_seed(seed))) {
            (Outcome::Holds, _) => held += 1,
            (Outcome::Passed, _) => {}
            (Outcome::Fails(fault), throws) => {
                panic!("seed {seed}, shrunk: {}", shrunk(property, throws, fault))
            }
        }
    }
    println!("it held in {held} cases of the seeds {seeds:?}");
    assert!(held * odds >= seeds.end - seeds.start, "too few cases");
}

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("EXPRESS_SEEDS").ok()?;
    let (start, end) = text.split_once("..").expect("EXPRESS_SEEDS is START..END");
    Some(start.parse().unwrap()..end.parse().unwrap())
}

fn run(property: Property, throws: Vec<usize>, rng: Option<Rng>) -> (Outcome, Vec<usize>) {
    let mut dice = Dice {
        throws,
        used: 0,
        rng,
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| property(&mut dice)));
    dice.throws.truncate(dice.used);
    (
        outcome.unwrap_or(Outcome::Fails("it panics".to_owned())),
        dice.throws,
    )
}

/// The fault of the smallest case that is found by leaving throws out, or making them 0.
fn shrunk(property: Property, mut throws: Vec<usize>, mut fault: String) -> String {
    let size = |throws: &[usize]| (throws.len(), throws.iter().sum::<usize>());
    let mut tries = 0;
    for width in [16, 8, 4, 2, 1, 3, 1] {
        let mut start = 0;
        while start + width <= throws.len() && tries < MOST_SHRINKING_TRIES {
            let (before, after) = (&throws[..start], &throws[start + width..]);
            let candidates = [
                [before, after].concat(),
                [before, &vec![0; width], after].concat(),
            ];
            let smaller = candidates.into_iter().find_map(|candidate| {
                tries += 1;
                match run(property, candidate, None) {
                    (Outcome::Fails(fault), used) if size(&used) < size(&throws) => {
                        Some((used, fault))
                    }
                    _ => None,
                }
            });
            match smaller {
                Some(found) => (throws, fault) = found,
                None => start += width,
            }
        }
    }
    fault
}
