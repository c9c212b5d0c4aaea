//! Follows the manual's commands.
#![cfg(unix)]

use std::path::Path;

#[test]
fn every_command_prints_what_the_manual_shows() {
    let expressc = Path::new(env!("CARGO_BIN_EXE_expressc"));
    let workshop = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    let faults = xtask::manual::follow(expressc, &workshop, &[]).unwrap();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
