//! A migration's report names all that is wrong with its result, and all that is missing from it.

use std::collections::BTreeSet;

use express_codegen::{Breaks, ChangeLog};
use express_runtime::migrate::{Migration, Report};
use express_runtime::{AnyModel, Finding, Instance, Kind, Reader};

use super::dice::{Dice, Outcome, check};
use super::models::FIRST_MARK;
use super::read;
use super::revisions::{Case, first_error};
use super::text;

/// The marks of the values in a piece of a file.
fn marks(text: &str) -> BTreeSet<usize> {
    let numbers = text.split(|character: char| !character.is_ascii_digit());
    let numbers = numbers.filter_map(|digits| digits.parse().ok());
    numbers.filter(|&number| number >= FIRST_MARK).collect()
}

fn has_loss_at(report: &Report, number: u64) -> bool {
    let losses = report.changes.iter().filter(|change| change.is_loss);
    losses
        .flat_map(|change| &change.values)
        .any(|(_, instances)| instances.contains(&number))
}

/// Each instance keeps its number and, unless the report says otherwise, its values.
fn check_instance(old: Instance<'_>, result: &AnyModel, report: &Report) -> Result<(), String> {
    let number = old.number();
    if has_loss_at(report, number) {
        return Ok(());
    }
    let new = result
        .instance(number)
        .ok_or(format!("#{number} is gone"))?;
    if marks(&old.to_string()) != marks(&new.to_string()) {
        return Err(format!("{old} became {new}"));
    }
    Ok(())
}

/// A finding is one that the source had, or the report names it. A new fault of structure is a loss too.
fn check_finding(finding: &Finding, earlier: &[Finding], report: &Report) -> Result<(), String> {
    let is_same = |old: &Finding| {
        (old.kind, &old.rule, old.instance) == (finding.kind, &finding.rule, finding.instance)
    };
    if earlier.iter().any(is_same) {
        return Ok(());
    }
    let is_named = report.new_findings.iter().any(|named| {
        let has_instance = finding
            .instance
            .is_none_or(|number| named.instances.contains(&number));
        named.kind == finding.kind && named.rule == finding.rule && has_instance
    });
    if !is_named {
        return Err(format!("the report does not name: {finding}"));
    }
    let is_structural = matches!(finding.kind, Kind::Entity | Kind::Attribute);
    if is_structural
        && !finding
            .instance
            .is_some_and(|number| has_loss_at(report, number))
    {
        return Err(format!("it is no loss that: {finding}"));
    }
    Ok(())
}

fn check_migration(case: &Case, migration: &Migration) -> Result<(), String> {
    let [old_schema, new_schema] = case.schemas;
    let source = read(old_schema, &case.instances);
    let (result, report) = migration
        .run(source.clone())
        .map_err(|error| error.to_string())?;
    let written = text(&result);
    let reopened = Reader::assuming(new_schema).parse(&written).unwrap();

    let earlier = source.validate();
    let mut instances = source.instances();
    let checked = instances
        .try_for_each(|old| check_instance(old, &reopened, &report))
        .and_then(|()| {
            reopened
                .validate()
                .iter()
                .try_for_each(|new| check_finding(new, &earlier, &report))
        });
    let data = written.split_once("DATA;").map_or("", |(_, data)| data);
    checked.map_err(|fault| format!("{fault}\n\n{report}\n{data}"))
}

fn the_report_is_whole(dice: &mut Dice) -> Outcome {
    let has_faults = dice.one_in(3);
    let Some(case) = Case::any(dice, has_faults) else {
        return Outcome::Passed;
    };
    let mut migration = Migration::to(case.schemas[1]);
    if dice.one_in(2) {
        let [old, new] = case.snapshots();
        migration = migration
            .table(&ChangeLog::first_table(&old, &new))
            .unwrap();
    }
    match check_migration(&case, &migration) {
        Ok(()) => Outcome::Holds,
        Err(fault) => case.fails(&fault),
    }
}

#[test]
fn a_migration_reports_each_new_fault_and_each_lost_value() {
    check(0..450, 3, the_report_is_whole);
}

fn nothing_is_lost_needlessly(dice: &mut Dice) -> Outcome {
    let Some(case) = Case::any(dice, false) else {
        return Outcome::Passed;
    };
    let [old, new] = case.snapshots();
    let source = read(case.schemas[0], &case.instances);
    if ChangeLog::between(&old, &new).breaks(Breaks::Data) || first_error(&source).is_some() {
        return Outcome::Passed;
    }
    let table = ChangeLog::first_table(&old, &new);
    let migration = Migration::to(case.schemas[1]).table(&table).unwrap();
    let (_, report) = migration.run(source).unwrap();
    if report.losses() > 0 || !report.new_findings.is_empty() {
        return case.fails(&format!("{report}\n{table}"));
    }
    Outcome::Holds
}

#[test]
fn a_revision_that_breaks_no_data_loses_none() {
    check(0..200, 10, nothing_is_lost_needlessly);
}
