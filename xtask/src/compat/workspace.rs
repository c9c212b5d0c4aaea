//! Copies the fixtures into a Cargo workspace that depends on today's crates.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::programs;

pub fn build_folder() -> PathBuf {
    crate::root().join("target/compat/build")
}

/// The projects with a `build.rs`, in `examples/`. A release need not have each.
const PROJECTS: [&str; 2] = ["build-script", "native-function"];
/// The same for test programs, each with its path.
const TESTS: [(&str, &str); 2] = [
    ("splines", "runtime/tests/splines.rs"),
    ("public_paths", "public_paths.rs"),
];

pub fn create(fixtures: &Path, name: &str) -> Result<PathBuf> {
    let folder = crate::root().join("target/compat").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let write = |name: &Path, contents: &[u8]| -> Result<()> {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        Ok(fs::write(path, contents)?)
    };
    for path in programs::all_files_below(fixtures)? {
        write(path.strip_prefix(fixtures)?, &fs::read(&path)?)?;
    }
    fs::create_dir(folder.join("target"))?;
    fs::copy(crate::root().join("Cargo.lock"), folder.join("Cargo.lock"))?;

    let mut members = vec!["old-example".to_owned()];
    for project in PROJECTS {
        let path = format!("examples/{project}");
        if fixtures.join(&path).exists() {
            write(
                &Path::new(&path).join("Cargo.toml"),
                project_manifest(project).as_bytes(),
            )?;
            members.push(path);
        }
    }
    for (name, text) in [
        ("Cargo.toml", root_manifest(name, &members, fixtures)),
        ("old-example/Cargo.toml", old_crate_manifest()),
        ("src/lib.rs", manual_as_doc_tests(fixtures)?),
    ] {
        write(Path::new(name), text.as_bytes())?;
    }
    Ok(folder)
}

fn dependency(name: &str, folder: &str) -> String {
    format!("{name} = {{ path = {:?} }}\n", crate::root().join(folder))
}

fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n")
}

/// Every release gets the same dependencies, so that they are built once.
fn root_manifest(name: &str, members: &[String], fixtures: &Path) -> String {
    let mut manifest = package(name);
    manifest += &format!("[workspace]\nmembers = {members:?}\nexclude = [\"target\"]\n");
    manifest += "[profile.dev]\ndebug = false\n";
    for (name, path) in TESTS {
        if fixtures.join(path).exists() {
            manifest += &format!("[[test]]\nname = {name:?}\npath = {path:?}\n");
        }
    }
    manifest += "[features]\ndefault = [\"ifc4x3/migrate\", \"ifc4x3/serde\", \"ifc4x3/xml\"]\n";
    manifest += "[dependencies]\nfastrand = \"2\"\nserde_json = \"1\"\n";
    for (name, folder) in [
        ("express-codegen", "codegen"),
        ("express-example", "generated/example"),
        ("express-geometry", "geometry"),
        ("express-interpreter", "interpreter"),
        ("express-parser", "express-parser"),
        ("express-runtime", "runtime"),
        ("ifc4", "generated/ifc4"),
        ("ifc4x3", "generated/ifc4x3"),
    ] {
        manifest += &dependency(name, folder);
    }
    manifest
}

fn project_manifest(name: &str) -> String {
    let runtime = dependency("express-runtime", "runtime");
    let codegen = dependency("express-codegen", "codegen");
    package(name) + &format!("[dependencies]\n{runtime}[build-dependencies]\n{codegen}")
}

fn old_crate_manifest() -> String {
    let library = "[lib]\npath = \"../generated/example/src/lib.rs\"\n";
    let runtime = dependency("express-runtime", "runtime");
    package("old-example") + &format!("{library}[dependencies]\n{runtime}")
}

/// A module for each page, whose samples may use `?`.
fn manual_as_doc_tests(fixtures: &Path) -> Result<String> {
    let mut modules = String::new();
    for (number, path) in programs::files_below(fixtures, &["md"])?.iter().enumerate() {
        let text = fs::read_to_string(path)?;
        let mut parts: Vec<String> = text.split("```").map(String::from).collect();
        for [before, block] in parts.as_chunks_mut().0 {
            if before.trim_end().ends_with("-->") {
                // It quotes a file, or is one that a command writes.
                *block = "text\n".to_owned();
            } else if block.starts_with("rust") && !block.contains("fn main") {
                block.push_str("Ok::<(), Box<dyn std::error::Error>>(())\n");
            }
        }
        modules += &format!("#[doc = {:?}]\nmod page_{number} {{}}\n", parts.join("```"));
    }
    Ok(modules)
}
