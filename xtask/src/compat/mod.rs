//! `cargo xtask compat`: what users wrote for an earlier release, and stored with it, still works.

mod semver;
mod workspace;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

use crate::programs::{self, Tally};
use crate::regen;

struct Release {
    /// In `compat/`.
    folder: &'static str,
    commit: &'static str,
    /// Of the names and contents of all files in the folder.
    sha256: &'static str,
    /// Its published crates.
    libraries: &'static [&'static str],
}

const RELEASES: [Release; 2] = [
    Release {
        folder: "first-release",
        commit: "2c0bcc5",
        sha256: "628b9aae550f158586b171daa5bb8388ebd5b3a11ee4f8b2cf9060ce429f2fcb",
        libraries: &[
            "express-parser",
            "express-codegen",
            "express-runtime",
            "express-example",
            "ifc2x3",
            "ifc4",
            "ifc4x3",
        ],
    },
    Release {
        folder: "second-release",
        commit: "9d83141",
        sha256: "73f4b6e19f7aaa7441efb6032552fb477057b89f17e80cf319f6517dfb6aa51d",
        libraries: &[
            "express-parser",
            "express-codegen",
            "express-interpreter",
            "express-geometry",
            "express-runtime",
            "express-example",
            "ifc2x3",
            "ifc4",
            "ifc4x3",
        ],
    },
];

/// Commands whose status a later release has corrected, each with today's. `docs/upgrading.md` tells users of each.
const CORRECTED: [(&str, i32); 1] = [(
    // `Dim` moves to a supertype and gets another expression. A change of expression in place always broke data.
    "expressc diff schema/ifc4.snap schema/ifc4x3.snap --entity IfcPointOnCurve --format markdown --fail-on data",
    1,
)];

#[derive(clap::Args)]
pub struct CompatOptions {
    /// The folder with schemas/ifc/
    shared: PathBuf,
    /// Also compare the crates' interfaces with each release's; needs cargo-semver-checks
    #[arg(long)]
    semver: bool,
}

pub fn run(options: &CompatOptions) -> Result<bool> {
    let schemas = options.shared.join("schemas/ifc");
    let schemas = schemas
        .canonicalize()
        .with_context(|| schemas.display().to_string())?;
    let mut tally = Tally::default();
    for release in &RELEASES {
        println!("{}, {}:", release.folder, release.commit);
        let fixtures = crate::root().join("compat").join(release.folder);
        let hash = hash_of(&fixtures)?;
        tally.check(hash == release.sha256, || {
            format!("compat/{} was edited: its hash is {hash}", release.folder)
        });

        let folder = workspace::create(&fixtures, release.folder)?;
        run_commands(&folder, &schemas, &mut tally)?;
        build_old_crate(&folder, &mut tally)?;
        regenerate(&folder, &schemas, &mut tally)?;
        if options.semver {
            semver::check(release, &mut tally)?;
        }
    }
    Ok(tally.passed())
}

fn hash_of(folder: &Path) -> Result<String> {
    let mut hasher = Sha256::new();
    for path in programs::all_files_below(folder)? {
        let name = path.strip_prefix(folder)?.to_string_lossy();
        hasher.update(name.replace('\\', "/"));
        hasher.update(Sha256::digest(fs::read(&path)?));
    }
    Ok(hasher
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect())
}

fn run_commands(folder: &Path, schemas: &Path, tally: &mut Tally) -> Result<()> {
    let expressc = programs::expressc()?;
    let mut search_path = vec![
        expressc
            .parent()
            .context("expressc has a folder")?
            .to_owned(),
    ];
    search_path.extend(std::env::split_paths(
        &std::env::var_os("PATH").unwrap_or_default(),
    ));
    let search_path = std::env::join_paths(search_path)?;

    let listing = fs::read_to_string(folder.join("commands.txt"))?;
    let lines: Vec<&str> = listing
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    for line in &lines {
        let (status, rest) = line
            .split_once(' ')
            .context("a line starts with a status")?;
        let (command, expected) = match rest.split_once(" => ") {
            Some((command, name)) => (command, Some(fs::read(folder.join("expected").join(name))?)),
            None => (rest, None),
        };
        let done = Command::new("sh")
            .args(["-c", command])
            .current_dir(folder)
            .env("PATH", &search_path)
            .env("EXPRESS_SCHEMA_DIR", schemas)
            .env("CARGO_TARGET_DIR", workspace::build_folder())
            .output()?;
        let corrected = CORRECTED.iter().find(|(known, _)| *known == command);
        let status = corrected.map_or(status.parse()?, |&(_, status)| status);
        let is_as_before = done.status.code() == Some(status)
            && expected.is_none_or(|expected| expected == done.stdout);
        tally.check(is_as_before, || {
            let out = String::from_utf8_lossy(&done.stdout);
            let err = String::from_utf8_lossy(&done.stderr);
            format!("`{command}` ended with {}:\n{out}{err}", done.status)
        });
    }
    println!("commands, examples and samples: {} run", lines.len());
    Ok(())
}

/// It has to build, or to stop with the one error that says what to do.
fn build_old_crate(folder: &Path, tally: &mut Tally) -> Result<()> {
    let done = programs::cargo(folder, "check -p old-example --message-format short")
        .env("CARGO_TARGET_DIR", workspace::build_folder())
        .output()?;
    let printed = String::from_utf8_lossy(&done.stderr);
    let is_from_rustc = |line: &&str| line.contains("error") && !line.contains("could not compile");
    let errors: Vec<&str> = printed.lines().filter(is_from_rustc).collect();
    let gives_advice = matches!(errors[..], [only] if only.contains("regenerate it"));
    tally.check(done.status.success() || gives_advice, || {
        format!("a crate that it generated gives:\n{printed}")
    });
    println!(
        "an old generated crate: {}",
        errors.first().unwrap_or(&"builds")
    );
    Ok(())
}

/// The old manifest and bindings give every native function, and the old snapshots show no change.
fn regenerate(folder: &Path, schemas: &Path, tally: &mut Tally) -> Result<()> {
    let options = regen::RegenOptions {
        require_all: true,
        ..regen::RegenOptions::default()
    };
    let mut printed = Vec::new();
    let passed = regen::run(folder, Some(schemas), &options, &mut printed)?;
    let printed = String::from_utf8_lossy(&printed);

    let crates = printed
        .lines()
        .filter(|line| line.starts_with("generated/"));
    let all_are_bound = crates.map(|line| line.contains("(native: ")).eq([true; 4]);
    let rewritten = printed.matches(".snap: written").count();
    let is_unchanged = printed.matches("no changes").count() == rewritten;
    let has_warnings = printed.contains(": warning: ");
    tally.check(
        passed && all_are_bound && is_unchanged && !has_warnings,
        || format!("regen with its files printed:\n{printed}"),
    );
    println!("manifest, bindings and snapshots: opened by regen");
    Ok(())
}
