//! Follows the manual as a reader would, in a scratch copy of the repository.
//!
//! Every `console` block is run, and has to print what it shows. `tests/build.rs` makes doc tests of the Rust.

mod page;
mod scratch;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::programs::files_below;
use page::{ManualStep, shows};
use scratch::Scratch;

/// Follows the README and each page. Gives a description of each place where the manual is wrong.
///
/// With `shared` files, by the names that the manual has for them, it runs only the blocks that need those.
/// `workshop` is a folder to work in, which keeps Cargo's builds.
pub fn follow(expressc: &Path, workshop: &Path, shared: &[(&str, PathBuf)]) -> Result<Vec<String>> {
    let root = crate::root();
    let mut pages = files_below(&root.join("docs"), &["md"])?;
    pages.push(root.join("README.md"));

    let mut faults = Vec::new();
    let mut count = 0;
    for path in pages {
        let steps = page::steps(&std::fs::read_to_string(&path)?, !shared.is_empty());
        if steps.is_empty() {
            continue;
        }
        let name = path.strip_prefix(&root)?.display();
        let scratch = Scratch::new(expressc, workshop, shared)?;
        for step in &steps {
            let fault = take(step, &scratch).with_context(|| name.to_string())?;
            faults.extend(fault.map(|fault| format!("{name}: {fault}")));
        }
        count += steps.len();
    }
    ensure!(count > 0, "the manual has no block to run");
    Ok(faults)
}

/// What is wrong with the step, if anything.
fn take(step: &ManualStep, scratch: &Scratch) -> Result<Option<String>> {
    match step {
        ManualStep::Run { command, output } => {
            let printed = scratch.run(command)?;
            let shown: Vec<&str> = output.iter().map(String::as_str).collect();
            let is_true = shows(&shown, &Vec::from_iter(printed.lines()));
            Ok((!is_true).then(|| format!("`{command}` prints something else:\n{printed}")))
        }
        ManualStep::Write { path, text } => {
            std::fs::write(scratch.path(path), text).context(path.clone())?;
            Ok(None)
        }
        ManualStep::Quote { path, text } => {
            let file = std::fs::read_to_string(scratch.path(path)).context(path.clone())?;
            let quoted = ["..."].into_iter().chain(text.lines()).chain(["..."]);
            let is_true = shows(
                &Vec::from_iter(quoted.map(str::trim)),
                &Vec::from_iter(file.lines().map(str::trim)),
            );
            Ok((!is_true).then(|| format!("{path} does not have:\n{text}")))
        }
    }
}
