//! Compares points with the reference's.

use std::process::Command;

use anyhow::Result;

use crate::programs::{self, Tally};

/// The largest error that is put down to rounding.
const TOLERANCE: f64 = 1e-9;

/// The exit status of `expressc` when the model has errors.
const MODEL_HAS_ERRORS: i32 = 1;

fn numbers(text: &str) -> Result<Vec<f64>> {
    let mut numbers = Vec::new();
    for word in text.split_whitespace() {
        numbers.push(word.parse()?);
    }
    Ok(numbers)
}

/// Absolute for a coordinate up to 1, and relative above that.
fn error(ours: f64, theirs: f64) -> f64 {
    (ours - theirs).abs() / theirs.abs().max(1.0)
}

/// Evaluates the point of each row of `points.tsv`.
pub fn compare(
    rows: &[[String; 5]],
    expressc: &dyn Fn(&str) -> Command,
    tally: &mut Tally,
) -> Result<()> {
    let mut worst: f64 = 0.0;
    for [file, instance, entity, parameters, coordinates] in rows {
        let mut point = expressc("point");
        point.args([file, instance]);
        point.args(parameters.split_whitespace());
        let ours = numbers(&programs::output_within(&mut point, MODEL_HAS_ERRORS)?)?;
        let theirs = numbers(coordinates)?;

        let mut agrees = ours.len() == theirs.len();
        for (&our_coordinate, &their_coordinate) in ours.iter().zip(&theirs) {
            let error = error(our_coordinate, their_coordinate);
            agrees &= error <= TOLERANCE;
            worst = worst.max(error);
        }
        tally.check(agrees, || {
            format!("{file} #{instance} {entity} at ({parameters}): {ours:?}, not {theirs:?}")
        });
    }
    println!(
        "points: {} compared; the largest error is {worst:.1e} (relative above 1)",
        rows.len()
    );
    Ok(())
}
