//! Migration between small schemas, and short forms of its report.

use express_interpreter::{Interpreter, Source};
use express_runtime::migrate::{Migration, Report};
use express_runtime::{AnyModel, Error, Reader};

use crate::{data, fault_path, file, schema};

pub fn try_migrate(
    old: &str,
    new: &str,
    table: &str,
    data: &str,
) -> Result<(AnyModel, Report), Error> {
    let model = Reader::assuming(schema(old))
        .parse(file("S", data))
        .unwrap();
    Migration::to(schema(new))
        .table(&format!("format = 1\n{table}"))?
        .run(model)
}

/// Migrates the model in a folder of `tests/faults/revisions`, with its table if it has one.
pub fn migrate_revision(name: &str) -> (AnyModel, Report) {
    let read =
        |file: &str| std::fs::read_to_string(fault_path(&format!("revisions/{name}/{file}")));
    let [old, new] = ["old.exp", "new.exp"].map(|file| {
        let source = Source::new(file, &read(file).unwrap());
        Interpreter::new().load(&[source]).unwrap().schema
    });
    let mut migration = Migration::to(new);
    if let Ok(table) = read("t.toml") {
        migration = migration.table(&table).unwrap();
    }
    let model = Reader::assuming(old).parse(read("m.p21").unwrap()).unwrap();
    migration.run(model).unwrap()
}

/// Each as `kind rule [1, 2]`.
pub fn new_findings(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in &report.new_findings {
        let rule = finding.rule.as_deref().unwrap_or("-");
        lines.push(format!("{} {rule} {:?}", finding.kind, finding.instances));
    }
    lines
}

/// Each lost value, as `kind subject value #1`.
pub fn losses(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for change in report.changes.iter().filter(|change| change.is_loss) {
        for (value, instances) in &change.values {
            lines.push(format!(
                "{}: {} {value} {instances:?}",
                change.kind.name(),
                change.subject
            ));
        }
    }
    lines
}

#[track_caller]
pub fn assert_migrates(
    [old, new]: [&str; 2],
    table: &str,
    [before, after]: [&str; 2],
    lost: &[&str],
) {
    let (model, report) = try_migrate(old, new, table, before).unwrap();
    assert_eq!(data(&model), after);
    assert_eq!(losses(&report), lost);
}

#[track_caller]
pub fn assert_revision(name: &str, after: &str, lost: &[&str]) {
    let (model, report) = migrate_revision(name);
    assert_eq!(data(&model), after);
    assert_eq!(losses(&report), lost);
}
