//! The last lines of `regen`: what it wrote, what it left and why, and what to run next.

use std::fmt;

/// What became of a crate or a snapshot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Written,
    Current,
    Pending,
    Stale,
    SchemaIsAbsent,
    SchemaHasErrors,
}

const HEADINGS: [(Fate, &str); 6] = [
    (Fate::Written, "Wrote"),
    (Fate::Current, "Up to date"),
    (Fate::Pending, "Left for review"),
    (Fate::Stale, "Out of date"),
    (Fate::SchemaIsAbsent, "Left, as the schema is absent"),
    (Fate::SchemaHasErrors, "Left, as the schema has errors"),
];

/// The first of these fates that anything has had decides the next step.
const NEXT_STEPS: [(Fate, &str); 4] = [
    (
        Fate::SchemaHasErrors,
        "mend the errors above, then run `cargo xtask regen` again",
    ),
    (Fate::Stale, "run `cargo xtask regen`"),
    (Fate::Pending, "run `cargo insta review`"),
    (
        Fate::Written,
        "review with `git diff schema generated`, then run `cargo test --workspace`",
    ),
];

#[derive(Default)]
pub(super) struct Summary(Vec<(Fate, String)>);

impl Summary {
    pub fn note(&mut self, fate: Fate, path: impl Into<String>) {
        self.0.push((fate, path.into()));
    }

    pub fn has(&self, wanted: Fate) -> bool {
        self.0.iter().any(|&(fate, _)| fate == wanted)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.has(Fate::Written) {
            writeln!(f, "Wrote nothing.")?;
        }
        for (wanted, heading) in HEADINGS {
            let with_this_fate = self.0.iter().filter(|&&(fate, _)| fate == wanted);
            let paths: Vec<&str> = with_this_fate.map(|(_, path)| path.as_str()).collect();
            if paths.is_empty() {
                continue;
            }
            writeln!(f, "{heading}: {}.", paths.join(", "))?;
            if wanted == Fate::SchemaIsAbsent {
                writeln!(
                    f,
                    "  A committed crate works without its schema. To get the schemas, run \
                     `cargo xtask regen --download`,\n  \
                     put them in schema/, or set EXPRESS_SCHEMA_DIR to their folder."
                )?;
            }
        }
        let step = NEXT_STEPS.iter().find(|&&(fate, _)| self.has(fate));
        let when_idle = "run `cargo test --workspace`, or follow docs/tutorial.md";
        write!(f, "Next: {}.", step.map_or(when_idle, |(_, step)| step))
    }
}
