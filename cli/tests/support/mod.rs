//! Runs `expressc` in a folder of its own.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod plots;

use std::process::{Command, Stdio};

use serde_json::Value;

pub const MODEL: &str = include_str!("../../../examples/pavilion.ifc");
pub const SCHEMA: &str = include_str!("../../../schema/orchard.exp");

/// A folder with `m.ifc` and `s.exp`. If it gets a folder `schemas`, that is `$EXPRESS_SCHEMA_DIR`.
pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
            .with("m.ifc", MODEL)
            .with("s.exp", SCHEMA)
    }

    pub fn with(self, name: &str, text: &str) -> Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .current_dir(&self.0)
            .args(arguments.split(' '))
            .env_remove("EXPRESS_SCHEMA_DIR")
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR_FORCE");
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        if self.0.path().join("schemas").exists() {
            command.env("EXPRESS_SCHEMA_DIR", "schemas");
        }
        command
    }

    /// Standard output and standard error.
    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> (String, String) {
        let done = self.command(arguments).output().unwrap();
        let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(done.status.code(), Some(status), "{arguments}: {out}{err}");
        (out, err)
    }

    #[track_caller]
    pub fn json(&self, arguments: &str, status: i32) -> Value {
        serde_json::from_str(&self.run(arguments, status).0).unwrap()
    }
}
