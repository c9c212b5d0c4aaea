//! Validates Part 21 files: `validate [--format text|json] [--all] [--skip KIND|RULE] FILE...`
//!
//! Exits with 0 if no file has errors, 1 if one has, and 2 if one could not be read.

use std::io::{Write, stdout};
use std::process::ExitCode;

use express_runtime::report::{Printable, Report};
use express_runtime::{Reader, Validation};

fn usage() -> ExitCode {
    eprintln!("usage: validate [--format text|json] [--all] [--skip KIND|RULE] FILE...");
    ExitCode::from(2)
}

fn main() -> ExitCode {
    let (mut files, mut format, mut all) = (Vec::new(), "text".to_owned(), false);
    let mut validation = Validation::new();
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "--all" => all = true,
            "--skip" => match arguments.next().unwrap_or_default().to_str() {
                Some(pattern) if Validation::is_known_pattern(SCHEMA, pattern) => {
                    validation = validation.skip(pattern)
                }
                _ => return usage(),
            },
            "--format" => format = arguments.next().unwrap_or_default().to_string_lossy().into_owned(),
            flag if flag.starts_with("--format=") => format = flag["--format=".len()..].to_owned(),
            flag if flag.starts_with('-') => return usage(),
            _ => files.push(argument.clone()),
        }
    }
    if files.is_empty() || !["text", "json"].contains(&&*format) {
        return usage();
    }
    let mut status = 0;
    for file in files {
        let name = file.to_string_lossy();
        match Reader::new(&[SCHEMA]).open(&file) {
            Ok(model) => {
                let findings = validation.run(&model);
                let report = Report::new(&name, &model, &findings).show_all(all);
                status = status.max(u8::from(report.has_errors()));
                let text = if format == "json" { report.json().to_string() } else { report.to_string() };
                if writeln!(stdout(), "{text}").is_err() {
                    break;
                }
            }
            Err(error) => {
                eprintln!("error: cannot read {}: {}", Printable(&name), Printable(error));
                status = 2;
            }
        }
    }
    ExitCode::from(status)
}
