//! Compares the published crates' interfaces with a release's, by cargo-semver-checks.

use anyhow::Result;

use super::Release;
use crate::programs::{self, Tally};

/// What the runtime re-exports from `express-geometry`. The tool does not follow a re-export from another crate,
/// so it calls these missing. `runtime/tests/reexports.rs` holds their paths instead.
const REEXPORTED: [&str; 2] = ["express_runtime::spline", "express_runtime::geometry::"];

/// Whether a report names faults, and each is a re-exported item that the tool cannot see.
fn misses_only_reexports(report: &str) -> bool {
    let is_reexport = |line: &str| {
        let path = line.split_whitespace().nth(1).unwrap_or_default();
        line.contains(", previously in file")
            && REEXPORTED.iter().any(|start| path.starts_with(start))
    };
    let faults: Vec<&str> = report
        .split("Failed in:\n")
        .skip(1)
        .flat_map(|section| section.lines().take_while(|line| !line.is_empty()))
        .collect();
    !faults.is_empty() && faults.into_iter().all(is_reexport)
}

pub(super) fn check(release: &Release, tally: &mut Tally) -> Result<()> {
    let Release {
        commit, libraries, ..
    } = *release;
    for name in libraries {
        let arguments =
            format!("semver-checks --baseline-rev {commit} --release-type minor -p {name}");
        let done = programs::cargo(&crate::root(), &arguments).output()?;
        let out = String::from_utf8_lossy(&done.stdout);
        tally.check(done.status.success() || misses_only_reexports(&out), || {
            let err = String::from_utf8_lossy(&done.stderr);
            format!("{name}:\n{out}{err}")
        });
    }
    println!("cargo-semver-checks: {} crates compared", libraries.len());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::misses_only_reexports;

    #[test]
    fn only_reexported_items_are_excused() {
        let moved =
            "Failed in:\n  struct express_runtime::spline::Knots, previously in file a.rs:9\n\n";
        let lost = "Failed in:\n  struct express_runtime::Model, previously in file b.rs:1\n\n";
        assert!(misses_only_reexports(moved));
        assert!(!misses_only_reexports(&format!("{moved}{lost}")));
        assert!(!misses_only_reexports("error: the crate does not build"));
    }
}
