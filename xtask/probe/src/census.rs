//! Builds every curve, surface and point of some models, and evaluates each once.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use express_runtime::geometry::reading::{Builder, Built};
use express_runtime::geometry::{Cause, ParameterRange};
use express_runtime::{AnyModel, Instance};

use crate::models;

/// The one kind that is left out, since it takes a loft of profiles.
const LEFT_OUT: &str = "IfcSectionedSurface";

fn middle(range: ParameterRange) -> f64 {
    if range.is_bounded() {
        range.at(0.5)
    } else {
        0.0
    }
}

fn evaluate<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<()> {
    if builder.family.curves.has(instance) {
        let curve = builder.curve(instance)?;
        curve.point_at(middle(curve.range()))?;
    } else if builder.family.surfaces.has(instance) {
        let surface = builder.surface(instance)?;
        let [u, v] = surface.ranges().map(middle);
        surface.point_at(u, v)?;
    } else {
        builder.point(instance)?;
    }
    Ok(())
}

fn items(model: &AnyModel) -> impl Iterator<Item = Instance<'_>> {
    let family = models::family(model);
    let entities = [
        family.curves.entity,
        "IfcCurveSegment",
        family.surfaces.entity,
        family.points.entity,
    ];
    entities
        .into_iter()
        .flat_map(|entity| model.instances_of(entity))
}

pub fn check(shared: &Path, files: &[PathBuf]) -> Result<bool> {
    let reader = models::reader(shared)?;
    let mut total = 0;
    let mut unread = 0;
    let mut faulty = 0;
    let mut unsupported: BTreeMap<String, usize> = BTreeMap::new();
    for file in files {
        let Ok(model) = reader.open(file) else {
            unread += 1;
            continue;
        };
        let mut builder = Builder::new(models::family(&model), &model);
        let mut faults = Vec::new();
        for instance in items(&model) {
            total += 1;
            match evaluate(&mut builder, instance) {
                Ok(()) => {}
                Err(error) if error.cause == Cause::NotSupported => {
                    *unsupported.entry(error.entity).or_default() += 1
                }
                Err(error) => faults.push(error),
            }
        }
        if let Some(first) = faults.first() {
            println!(
                "{}: {} with faults, such as {first}",
                file.display(),
                faults.len()
            );
        }
        faulty += faults.len();
    }

    let read = files.len() - unread;
    println!(
        "census: {total} curves, surfaces and points in {read} models ({unread} more cannot be read)"
    );
    println!("census: {faulty} have faulty data; not supported: {unsupported:?}");
    unsupported.remove(LEFT_OUT);
    Ok(total > 0 && unsupported.is_empty())
}
