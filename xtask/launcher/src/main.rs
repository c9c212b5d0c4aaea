//! Runs `regen` and `diff` from the build that is quickest to make. Other commands get a larger one.

use std::path::Path;
use std::process::{Command, ExitCode};

/// The options of Cargo that make the build for these arguments; `None` if this one serves.
fn larger_build(arguments: &[String]) -> Option<[&'static str; 2]> {
    let has = |wanted: &str| arguments.iter().any(|argument| argument == wanted);
    match arguments.first()?.as_str() {
        _ if has("--help") || has("-h") => None,
        "regen" if has("--download") => Some(["--features", "download"]),
        "regen" | "diff" | "help" => None,
        _ => Some(["--profile", "checks"]),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os()
        .skip(1)
        .map(|argument| argument.to_string_lossy().into_owned())
        .collect();
    let Some(build) = larger_build(&arguments) else {
        return xtask::main();
    };

    let launcher = Path::new(env!("CARGO_MANIFEST_DIR"));
    let status = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["run", "--bin", "xtask-larger"])
        .args(build)
        .arg("--manifest-path")
        .arg(launcher.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(launcher.join("../../target/xtask"))
        .arg("--")
        .args(std::env::args_os().skip(1))
        .status();
    match status.map(|status| status.code()) {
        Ok(Some(0)) => ExitCode::SUCCESS,
        Ok(Some(1)) => ExitCode::FAILURE,
        Ok(_) => ExitCode::from(2),
        Err(error) => {
            eprintln!("error: cannot run cargo: {error}");
            ExitCode::from(2)
        }
    }
}
