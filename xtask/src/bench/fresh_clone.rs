//! What a newcomer waits for: the README's two commands in a fresh clone, beside the first release's.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::Result;

use super::row;
use crate::programs::{cargo, output};

const FIRST_RELEASE: &str = "2c0bcc5";

pub(super) fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let today = clone(folder.path(), "HEAD")?;
    let first = clone(folder.path(), FIRST_RELEASE)?;
    for arguments in ["xtask regen", "test --workspace"] {
        let ours = seconds(&today, arguments)?;
        let theirs = seconds(&first, arguments)?;
        row(
            &format!("`cargo {arguments}` in a fresh clone"),
            format_args!("{ours:.0} s"),
            format_args!("the first release: {theirs:.0} s"),
            format_args!("{:.2} times the time", ours / theirs),
        );
    }
    Ok(())
}

/// A clone at a revision, with its dependencies downloaded.
pub(super) fn clone(parent: &Path, revision: &str) -> Result<PathBuf> {
    let clone = parent.join(revision);
    output(
        Command::new("git")
            .arg("clone")
            .arg(crate::root())
            .arg(&clone),
    )?;
    output(
        Command::new("git")
            .current_dir(&clone)
            .args(["checkout", revision]),
    )?;
    for workspace in [".", "xtask/launcher"] {
        output(&mut cargo(&clone.join(workspace), "fetch"))?;
    }
    Ok(clone)
}

fn seconds(clone: &Path, arguments: &str) -> Result<f64> {
    let mut command = cargo(clone, arguments);
    command
        .env_remove("EXPRESS_SCHEMA_DIR")
        .env_remove("CARGO_TARGET_DIR");
    let start = Instant::now();
    output(&mut command)?;
    Ok(start.elapsed().as_secs_f64())
}
