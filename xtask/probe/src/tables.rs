//! Compares points and placements with the reference's tables.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use express_runtime::geometry::reading::{Attributes, Builder, LENGTH, size};
use express_runtime::geometry::{Cause, GeometryError};
use express_runtime::{AnyModel, Instance, Reader, ifc};

use crate::gaps::distance;
use crate::models;

/// How far a row of a table is from our answer. The row's columns start with its file and instance.
type Compare = fn(Instance<'_>, &[&str]) -> Result<f64>;

/// Each table, with the error that it allows and the unit of that.
const TABLES: [(&str, Compare, f64, &str); 3] = [
    ("step/points.tsv", step_point, 1e-9, "(relative above 1)"),
    ("alignment/points.tsv", alignment_point, 1e-5, "m"),
    ("alignment/placements.tsv", placement, 1e-5, "m"),
];

/// Rows in which the reference is at fault, by file and instance. Their distance is 463 feet past the end
/// of the curve. The reference goes straight on there, and we have to give the error that says so.
const PAST_THE_END: [[&str; 2]; 2] = [[IMPERIAL, "61"], [IMPERIAL, "68"]];
const IMPERIAL: &str = "alignment/validation/pass-als017-scenario02-imperial_not_applicable.ifc";

/// An axis may be off by a tenth of what an origin may, in metres.
const AXIS_WEIGHT: f64 = 10.0;

pub fn check(shared: &Path) -> Result<bool> {
    let reader = models::reader(shared)?;
    let mut has_passed = true;
    for (table, compare, tolerance, unit) in TABLES {
        let text = std::fs::read_to_string(shared.join(table)).context(table)?;
        let rows: Vec<Vec<&str>> = text
            .lines()
            .map(|line| line.split('\t').collect())
            .collect();
        ensure!(!rows.is_empty(), "{table} has no rows");
        let worst = compare_rows(&reader, shared, &rows, compare, tolerance)?;
        println!(
            "{table}: {} rows; the largest error is {worst:.1e} {unit}",
            rows.len()
        );
        has_passed &= worst <= tolerance;
    }
    Ok(has_passed)
}

/// The largest error. Each row that is off by more than the tolerance is printed.
fn compare_rows(
    reader: &Reader,
    shared: &Path,
    rows: &[Vec<&str>],
    compare: Compare,
    tolerance: f64,
) -> Result<f64> {
    let mut worst: f64 = 0.0;
    for of_file in rows.chunk_by(|a, b| a[0] == b[0]) {
        let model = reader
            .open(shared.join(of_file[0][0]))
            .context(of_file[0][0].to_owned())?;
        for row in of_file {
            let instance = model
                .instance(row[1].parse::<u64>()?)
                .context("no such instance")?;
            let mut outcome = compare(instance, row);
            if PAST_THE_END.contains(&[row[0], row[1]]) {
                outcome = expect_past_the_end(outcome);
            }
            let outcome = outcome.map_err(|error| error.to_string());
            if !outcome.as_ref().is_ok_and(|&error| error <= tolerance) {
                println!("FAILED: {}: {outcome:?}", row[..4].join(" "));
            }
            worst = worst.max(
                outcome
                    .ok()
                    .filter(|error| !error.is_nan())
                    .unwrap_or(f64::INFINITY),
            );
        }
    }
    Ok(worst)
}

fn expect_past_the_end(outcome: Result<f64>) -> Result<f64> {
    let Err(error) = outcome else {
        bail!("it should be past the end");
    };
    match error.downcast_ref() {
        Some(GeometryError {
            cause: Cause::PastEnd { .. },
            ..
        }) => Ok(0.0),
        _ => Err(error),
    }
}

fn numbers(text: &str) -> Result<Vec<f64>> {
    Ok(text
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}

/// Our point and the row's.
fn points(instance: Instance<'_>, row: &[&str]) -> Result<[[f64; 3]; 2]> {
    let model = instance.model();
    let mut builder = Builder::new(models::family(model), model);
    let ours = match numbers(row[3])?[..] {
        [] => builder.point(instance)?,
        [t] => builder.curve(instance)?.point_at(t)?,
        [u, v] => builder.surface(instance)?.point_at(u, v)?,
        _ => bail!("too many parameters"),
    };
    let theirs = numbers(row[4])?;
    ensure!(
        ours.len() == theirs.len(),
        "{ours:?} has another dimension than {theirs:?}"
    );
    Ok([
        ours.xyz(),
        std::array::from_fn(|axis| theirs.get(axis).copied().unwrap_or(0.0)),
    ])
}

fn step_point(instance: Instance<'_>, row: &[&str]) -> Result<f64> {
    let [ours, theirs] = points(instance, row)?;
    Ok(distance(ours, theirs) / distance(theirs, [0.0; 3]).max(1.0))
}

fn alignment_point(instance: Instance<'_>, row: &[&str]) -> Result<f64> {
    let [ours, theirs] = points(instance, row)?;
    Ok(distance(ours, theirs) * metres(instance.model())?)
}

fn placement(product: Instance<'_>, row: &[&str]) -> Result<f64> {
    let ours = ifc::world_placement(&product)?.matrix();
    let theirs = numbers(row[5])?;
    ensure!(theirs.len() == 16, "expected 16 numbers");
    let error = |column: usize| {
        let [ours, theirs] =
            [ours.as_flattened(), &theirs].map(|matrix| [0, 4, 8].map(|row| matrix[row + column]));
        distance(ours, theirs)
    };
    let of_axes = (0..3).map(error).fold(0.0, f64::max);
    Ok(f64::max(
        error(3) * metres(product.model())?,
        AXIS_WEIGHT * of_axes,
    ))
}

/// The metres in an IFC model's unit of length.
fn metres(model: &AnyModel) -> Result<f64> {
    let project = model
        .instances_of("IfcProject")
        .next()
        .context("no project")?;
    let units: Vec<Instance<'_>> = project
        .value::<Instance<'_>>("UnitsInContext")?
        .value("Units")?;
    let is_for_lengths = |unit: &Instance<'_>| {
        unit.attribute("UnitType")
            .is_ok_and(|kind| kind.item() == Some("LENGTHUNIT"))
    };
    Ok(size(
        units
            .into_iter()
            .find(is_for_lengths)
            .context("no unit of length")?,
        LENGTH,
    )?)
}
