//! Migrates the shared models, and holds each result against the model that it came from.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use express_runtime::geometry::reading::Builder;
use express_runtime::migrate::{ChangeKind, Migration};
use express_runtime::{AnyModel, Field, Finding, Kind, Reader, Schema};

use crate::models;

/// How far a point may move, in the model's units.
const TOLERANCE: f64 = 1e-6;

pub fn check(shared: &Path, files: &[PathBuf]) -> Result<bool> {
    let reader = models::reader(shared)?;
    let ap214 = models::load(shared, "schemas/step/AP214E3.exp")?;
    let mut has_passed = true;
    for file in files {
        let old = reader.open(file)?;
        let is_ifc = old.schema().name().starts_with("IFC");
        let outcome = if is_ifc {
            check_ifc(file, &old)
        } else {
            check_one(&old, old.clone(), ap214)
        };
        let name = file.file_name().unwrap_or_default().display();
        match outcome.and_then(|summary| check_same_schema(&old).map(|()| summary)) {
            Ok(summary) => println!("migration of {name}: {summary}"),
            Err(error) => {
                println!("FAILED: migration of {name}: {error}");
                has_passed = false;
            }
        }
    }
    Ok(has_passed)
}

fn check_ifc(file: &Path, old: &AnyModel) -> Result<String> {
    // A user seldom has the schema of a release in between, and reads the file by a neighbour's.
    if old.schema().name().starts_with("IFC4X") && !std::ptr::eq(old.schema(), &ifc4x3::SCHEMA) {
        for neighbour in [&ifc4::SCHEMA, &ifc4x3::SCHEMA] {
            check_one(
                old,
                Reader::assuming(neighbour).open(file)?,
                &ifc4x3::SCHEMA,
            )?;
        }
    }
    let (lowest, report) = Migration::to(&ifc2x3::SCHEMA).run(old.clone())?;
    let invalid = report
        .changes
        .iter()
        .filter(|change| change.kind == ChangeKind::Invalid);
    check_whole(
        old,
        &reopened(&lowest)?,
        invalid.map(|change| change.count).sum(),
    )
    .map_err(|error| anyhow::anyhow!("down to IFC2X3: {error}"))?;
    check_one(old, old.clone(), &ifc4x3::SCHEMA)
}

fn bytes(model: &AnyModel) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    model.write(&mut bytes)?;
    Ok(bytes)
}

pub fn reopened(model: &AnyModel) -> Result<AnyModel> {
    Ok(Reader::new(&[model.schema()]).parse(bytes(model)?)?)
}

fn check_same_schema(old: &AnyModel) -> Result<()> {
    let (same, report) = Migration::to(old.schema()).run(old.clone())?;
    let keeps_name = old
        .header()
        .schemas
        .iter()
        .any(|name| old.schema().is_called(name));
    ensure!(report.changes.is_empty(), "to its own schema:\n{report}");
    ensure!(
        !keeps_name || bytes(&same)? == bytes(old)?,
        "to its own schema, the file differs"
    );
    Ok(())
}

/// `old` is the model by its own schema, and `input` the same file as the migration gets it.
fn check_one(old: &AnyModel, input: AnyModel, schema: &'static Schema) -> Result<String> {
    let (new, report) = Migration::to(schema).run(input)?;
    let new = reopened(&new)?;
    let [before, after] = check_whole(old, &new, 0)?;
    let curves = check_curves(old, &new)?;

    let rules = |findings: Vec<Finding>| {
        BTreeSet::from_iter(findings.into_iter().filter_map(|finding| finding.rule))
    };
    let newly_failing = Vec::from_iter(rules(after).difference(&rules(before)).cloned());
    let losses = report.losses();
    Ok(format!(
        "{losses} losses; {curves} curves give the same points; newly failing: [{}]",
        newly_failing.join(", ")
    ))
}

/// Every product is still there, and the model has no more faults of structure than those `announced`.
/// It gives both models' findings.
fn check_whole(old: &AnyModel, new: &AnyModel, announced: usize) -> Result<[Vec<Finding>; 2]> {
    let ids = |model: &AnyModel| {
        let products = model.instances_of("IfcProduct");
        BTreeSet::from_iter(
            products.filter_map(|product| product.fields().next().and_then(Field::to::<String>)),
        )
    };
    ensure!(ids(old).is_subset(&ids(new)), "a product is lost");

    let findings = [old.validate(), new.validate()];
    for kind in [Kind::Entity, Kind::Attribute] {
        let [before, after] = findings
            .each_ref()
            .map(|all| Vec::from_iter(all.iter().filter(|found| found.kind == kind)));
        if let Some(last) = after
            .last()
            .filter(|_| after.len() > before.len() + announced)
        {
            anyhow::bail!(
                "{} {kind} findings for {}, such as: {last}",
                after.len(),
                before.len()
            );
        }
    }
    Ok(findings)
}

/// How many curves were compared.
fn check_curves(old: &AnyModel, new: &AnyModel) -> Result<usize> {
    let family = models::family(old);
    let (mut old_builder, mut new_builder) = (Builder::new(family, old), Builder::new(family, new));
    let mut count = 0;
    for instance in old.instances_of(family.curves.entity) {
        let Ok(before) = old_builder.curve(instance) else {
            continue;
        };
        let number = instance.number();
        let successor = new
            .instance(number)
            .ok_or_else(|| anyhow::anyhow!("the curve #{number} is lost"))?;
        let after = new_builder.curve(successor)?;
        for share in [0.0, 0.13, 0.5, 0.77, 1.0] {
            let range = before.range();
            let at = if range.is_bounded() {
                range.at(share)
            } else {
                share
            };
            let Ok(expected) = before.point_at(at) else {
                continue;
            };
            let found = after.point_at(at)?;
            let is_near =
                (0..3).all(|axis| (expected.xyz[axis] - found.xyz[axis]).abs() <= TOLERANCE);
            ensure!(
                is_near,
                "#{number} at {at} was {:?} and is {:?}",
                expected.xyz,
                found.xyz
            );
        }
        count += 1;
    }
    Ok(count)
}
