//! Reads what a page of the manual has a reader do.

/// One thing to do or to check, from a fenced block.
#[derive(Debug, PartialEq)]
pub(super) enum ManualStep {
    /// From a `console` block: a line after `$`, and the lines up to the next.
    Run {
        command: String,
        output: Vec<String>,
    },
    /// From a block below `<!-- write: PATH -->`.
    Write { path: String, text: String },
    /// From a block below `<!-- from: PATH -->`, which quotes that file.
    Quote { path: String, text: String },
}

/// Marks a `console` block that needs files from outside the repository.
const NEEDS_SHARED: &str = "needs: shared";

/// The steps in order: those that need outside files, or all the others. Both have those that write a file.
pub(super) fn steps(page: &str, with_shared: bool) -> Vec<ManualStep> {
    let parts: Vec<&str> = page.split("```").collect();
    let mut steps = Vec::new();
    for [before, block] in parts.as_chunks().0 {
        let (language, text) = block.split_once('\n').unwrap_or((block, ""));
        let instruction = instruction_at_end(before).unwrap_or_default();
        let writes_a_file = instruction.starts_with("write: ");
        if with_shared != (instruction == NEEDS_SHARED) && !writes_a_file {
            continue;
        }
        let text = text.to_owned();
        match instruction.split_once(": ") {
            Some(("write", path)) => steps.push(ManualStep::Write {
                path: path.into(),
                text,
            }),
            Some(("from", path)) => steps.push(ManualStep::Quote {
                path: path.into(),
                text,
            }),
            _ if language == "console" => steps.extend(commands(&text)),
            _ => {}
        }
    }
    // A file is written only for a later step, and its folder may come from a step that is left out.
    while let Some(ManualStep::Write { .. }) = steps.last() {
        steps.pop();
    }
    steps
}

fn instruction_at_end(prose: &str) -> Option<&str> {
    let last_line = prose.trim_end().lines().last()?;
    last_line.strip_prefix("<!-- ")?.strip_suffix(" -->")
}

fn commands(block: &str) -> Vec<ManualStep> {
    let mut runs: Vec<(String, Vec<String>)> = Vec::new();
    for line in block.lines() {
        match (line.strip_prefix("$ "), runs.last_mut()) {
            (None, Some((command, _))) if command.ends_with('\\') => {
                *command += &format!("\n{line}")
            }
            (None, Some((_, output))) => output.push(line.to_owned()),
            (command, _) => runs.push((command.unwrap_or(line).to_owned(), Vec::new())),
        }
    }
    runs.into_iter()
        .map(|(command, output)| ManualStep::Run { command, output })
        .collect()
}

/// Whether these lines are the text. A line of `...` stands for any number of lines, and one that ends in
/// ` ...` for any that starts so.
pub(super) fn shows(shown: &[&str], real: &[&str]) -> bool {
    let Some((first, rest)) = shown.split_first() else {
        return real.is_empty();
    };
    if first.trim() == "..." {
        return (0..=real.len()).any(|skipped| shows(rest, &real[skipped..]));
    }
    let fits = |line: &str| match first.strip_suffix(" ...") {
        Some(start) => line.starts_with(start),
        None => line.trim_end() == *first,
    };
    real.first().is_some_and(|line| fits(line)) && shows(rest, &real[1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_dots_excuse_a_difference() {
        let real = ["one", "two words", "three"];
        assert!(shows(&["one", "two ...", "three"], &real));
        assert!(shows(&["...", "three"], &real));
        for wrong in [
            &["one", "three"][..],
            &["one", "two", "..."],
            &["...", "two words"],
            &[],
        ] {
            assert!(!shows(wrong, &real), "{wrong:?}");
        }
    }

    #[test]
    fn a_block_that_needs_outside_files_runs_apart() {
        let page =
            "```console\n$ a \\\n  b\nout\n```\n<!-- needs: shared -->\n```console\n$ c\n```\n";
        let run = |command: &str, output: &[&str]| ManualStep::Run {
            command: command.to_owned(),
            output: output.iter().map(|&line| line.to_owned()).collect(),
        };
        assert_eq!(steps(page, false), [run("a \\\n  b", &["out"])]);
        assert_eq!(steps(page, true), [run("c", &[])]);
    }

    #[test]
    fn a_file_is_not_written_if_no_step_follows() {
        let page = "<!-- write: a/b -->\n```text\nc\n```\n```console\n$ d\n```\n";
        assert_eq!(steps(page, false).len(), 2);
        assert_eq!(steps(page, true), []);
    }
}
