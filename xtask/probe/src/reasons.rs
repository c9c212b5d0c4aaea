//! Looks up each fact of each reason in its model.

use std::path::{Path, PathBuf};

use anyhow::Result;
use express_test_support::facts::Audit;

use crate::models;

/// Facts about variables and calls cannot be looked up, but most have to be.
const LEAST_SHARE: f64 = 0.75;

pub fn check(shared: &Path, files: &[PathBuf]) -> Result<bool> {
    let reader = models::reader(shared)?;
    let mut audit = Audit::default();
    for file in files {
        let model = reader.open(file)?;
        for finding in model.validate() {
            audit.add(&model, &finding);
        }
    }
    for fact in &audit.refuted {
        println!("FAILED: not true: {fact}");
    }
    let Audit {
        confirmed,
        unchecked,
        refuted,
    } = audit;
    println!(
        "facts of reasons: {confirmed} are true, {} are not, and {} cannot be looked up",
        refuted.len(),
        unchecked.len()
    );
    Ok(
        refuted.is_empty()
            && confirmed as f64 >= LEAST_SHARE * (confirmed + unchecked.len()) as f64,
    )
}
