//! Migrates IFC models to each built-in release, and holds the report against what the saved result really has.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use express_runtime::migrate::{Migration, Report};
use express_runtime::{AnyModel, Finding, Kind, Reader, Schema, Severity};

use crate::migrations::reopened;
use crate::models;

/// With `stay_valid`, a valid model must also be valid in each later release.
pub fn check(files: &[PathBuf], stay_valid: bool) -> Result<bool> {
    let reader = models::built_in();
    let (mut migrations, mut valid_upgrades, mut failures) = (0, 0, 0);
    for file in files {
        // A release in between is read by a neighbour's schema.
        let by_neighbour = |_| Reader::assuming(&ifc4::SCHEMA).open(file);
        let source = match reader.open(file).or_else(by_neighbour) {
            Ok(source) => source,
            Err(error) => {
                println!("not migrated: {error}");
                continue;
            }
        };
        let earlier = source.validate();
        let is_valid = earlier
            .iter()
            .all(|finding| finding.severity != Severity::Error);
        let mut is_later = false;
        for schema in models::BUILT_IN {
            if source
                .header()
                .schemas
                .iter()
                .any(|name| schema.is_called(name))
            {
                is_later = true;
                continue;
            }
            let must_be_valid = stay_valid && is_valid && is_later;
            migrations += 1;
            valid_upgrades += usize::from(must_be_valid);
            if let Err(error) = check_one(&source, &earlier, schema, must_be_valid) {
                println!("FAILED: {} to {}: {error}", file.display(), schema.name());
                failures += 1;
            }
        }
    }
    println!(
        "new findings: {migrations} migrations, of which {valid_upgrades} must stay valid; {failures} failed"
    );
    Ok(failures == 0 && migrations > 0)
}

fn identity(finding: &Finding) -> (Kind, Option<String>, Option<u64>) {
    let rule = finding.rule.as_deref().map(str::to_ascii_lowercase);
    (finding.kind, rule, finding.instance)
}

fn is_named(finding: &Finding, report: &Report) -> bool {
    report.new_findings.iter().any(|named| {
        let has_instance = finding
            .instance
            .is_none_or(|number| named.instances.contains(&number));
        named.kind == finding.kind && named.rule == finding.rule && has_instance
    })
}

fn check_one(
    source: &AnyModel,
    earlier: &[Finding],
    schema: &'static Schema,
    must_be_valid: bool,
) -> Result<()> {
    let (result, report) = Migration::to(schema).run(source.clone())?;
    let known = BTreeSet::from_iter(earlier.iter().map(identity));
    for finding in reopened(&result)?.validate() {
        if !known.contains(&identity(&finding)) && !is_named(&finding, &report) {
            bail!("the report does not name: {finding}");
        }
        if must_be_valid && finding.severity == Severity::Error {
            bail!("it was valid, and now has: {finding}");
        }
    }
    Ok(())
}
