//! A copy of the repository that the manual's commands may change.

use std::ffi::OsString;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::programs::{all_files_below, output};
use crate::regen;

/// What the commands may change, and so is copied. All else is a link.
const COPIED: [&str; 3] = ["examples", "schema", "generated/example"];
const LINKED: [&str; 16] = [
    "bench",
    "cli",
    "codegen",
    "express-parser",
    "files",
    "generated/ifc2x3",
    "generated/ifc4",
    "generated/ifc4x3",
    "geometry",
    "interpreter",
    "ir",
    "plot",
    "runtime",
    "tests",
    "vocabulary",
    "xtask",
];

pub(super) struct Scratch {
    root: PathBuf,
    builds: PathBuf,
    search_path: OsString,
}

impl Scratch {
    pub fn new(expressc: &Path, workshop: &Path, shared: &[(&str, PathBuf)]) -> Result<Self> {
        let root = workshop.join("repository");
        if root.exists() {
            fs::remove_dir_all(&root)?;
        }
        fs::create_dir_all(root.join("target"))?;
        fs::copy(crate::root().join("Cargo.toml"), root.join("Cargo.toml"))?;
        for folder in COPIED {
            copy(folder, &root)?;
        }
        for name in LINKED {
            symlink(crate::root().join(name), root.join(name))?;
        }
        for (name, file) in shared {
            symlink(file.canonicalize()?, root.join(name))?;
        }
        for arguments in [
            ["init", "--quiet"].as_slice(),
            &["add", "schema", "generated/example"],
        ] {
            output(Command::new("git").current_dir(&root).args(arguments))?;
        }

        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders = expressc.parent().map(Path::to_owned).into_iter();
        Ok(Self {
            root,
            builds: workshop.join("builds"),
            search_path: std::env::join_paths(folders.chain(std::env::split_paths(&inherited)))?,
        })
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.root.join(relative)
    }

    /// All that a command prints, as a terminal would show it.
    pub fn run(&self, command: &str) -> Result<String> {
        let mut printed = Vec::new();
        if command == "cargo xtask regen" {
            // The alias would build this very code again.
            regen::run(
                &self.root,
                None,
                &regen::RegenOptions::default(),
                &mut printed,
            )?;
        } else {
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1\n{command}")])
                .current_dir(&self.root)
                .env("PATH", &self.search_path)
                .env("CARGO_TARGET_DIR", &self.builds)
                .env("CARGO_NET_OFFLINE", "true")
                .env("CARGO_PROFILE_DEV_DEBUG", "false")
                .env("CARGO_INCREMENTAL", "0")
                .env("GIT_CONFIG_GLOBAL", "/dev/null")
                .env_remove("CLICOLOR_FORCE")
                .env_remove("EXPRESS_SCHEMA_DIR");
            printed = shell.output()?.stdout;
        }
        Ok(String::from_utf8(printed)?)
    }
}

/// Leaves out the official schemas, which a developer may have downloaded and a reader has not.
fn copy(folder: &str, to: &Path) -> Result<()> {
    let root = crate::root();
    for file in all_files_below(&root.join(folder))? {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with("IFC") {
            continue;
        }
        let copy = to.join(file.strip_prefix(&root)?);
        fs::create_dir_all(copy.parent().unwrap_or(to))?;
        fs::copy(&file, copy)?;
    }
    Ok(())
}
