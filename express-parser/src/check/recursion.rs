//! Finds the algorithms that can reach themselves, and refuses constants that do.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::ast::Target;
use crate::diagnostic::Problem;

/// For each declaration, the algorithms and constants that it uses directly.
pub(crate) type Uses = FxHashMap<Target, FxHashSet<Target>>;

impl Checker<'_> {
    pub(super) fn find_recursion(&mut self) {
        let mut uses = Uses::default();
        for &(user, used) in &self.uses {
            uses.entry(user).or_default().insert(used);
        }

        for user in members_of_cycles(&uses) {
            match user {
                Target::Algorithm(id) => self.schema[id].is_recursive = true,
                Target::Constant(id) => {
                    let name = &self.schema[id].name;
                    let message = format!("the value of `{name}` depends on itself");
                    self.problems
                        .push(Problem::error("constant-cycle", name.span, message));
                }
                _ => {}
            }
        }
        self.schema.uses = uses;
    }
}

/// The declarations that can reach themselves, in linear time, by Kosaraju's strong components.
fn members_of_cycles(uses: &Uses) -> Vec<Target> {
    let mut users = Uses::default();
    for (&user, all_used) in uses {
        for &used in all_used {
            users.entry(used).or_default().insert(user);
        }
    }

    let mut members = Vec::new();
    let mut seen = FxHashSet::default();
    let finished = walk(uses, uses.keys().copied(), &mut FxHashSet::default());
    for start in finished.into_iter().rev() {
        let component = walk(&users, [start], &mut seen);
        let uses_itself = |target| uses.get(&target).is_some_and(|used| used.contains(&target));
        if component.len() > 1 || component.iter().copied().any(uses_itself) {
            members.extend(component);
        }
    }
    members
}

/// Searches depth first from the starts, and skips what is in `seen`.
/// Gives each declaration when the search has finished with it.
fn walk(
    edges: &Uses,
    starts: impl IntoIterator<Item = Target>,
    seen: &mut FxHashSet<Target>,
) -> Vec<Target> {
    enum Visit {
        Enter(Target),
        Leave(Target),
    }

    let mut finished = Vec::new();
    let mut pending: Vec<Visit> = starts.into_iter().map(Visit::Enter).collect();
    while let Some(step) = pending.pop() {
        match step {
            Visit::Enter(target) if seen.insert(target) => {
                pending.push(Visit::Leave(target));
                let next = edges.get(&target).into_iter().flatten();
                pending.extend(next.copied().map(Visit::Enter));
            }
            Visit::Enter(_) => {}
            Visit::Leave(target) => finished.push(target),
        }
    }
    finished
}
