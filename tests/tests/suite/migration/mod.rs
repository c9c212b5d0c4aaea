//! Migration, and what its tests share.

mod alignments;
mod checks;
mod consequences;
mod gaps;
mod georeferencing;
mod ifc;
mod meanings;
mod parameters;
mod schedules;
mod schemas;
mod shapes;
mod successors;
mod validity;
mod values;

use express_interpreter::{Interpreter, Source};
use express_runtime::migrate::{Migration, Report};
use express_runtime::{AnyModel, Error, Kind, Reader, Schema};

use crate::support::{bytes, fault_path, file, ifc_reader};

fn schema(declarations: &str) -> &'static Schema {
    let source = Source::new("s.exp", &format!("SCHEMA s; {declarations} END_SCHEMA;"));
    Interpreter::new().load(&[source]).unwrap().schema
}

fn try_migrate(old: &str, new: &str, table: &str, data: &str) -> Result<(AnyModel, Report), Error> {
    let model = Reader::assuming(schema(old))
        .parse(file("S", data))
        .unwrap();
    Migration::to(schema(new))
        .table(&format!("format = 1\n{table}"))?
        .run(model)
}

/// Migrates the model in a folder of `tests/faults/revisions`, with its table if it has one.
fn migrate_revision(name: &str) -> (AnyModel, Report) {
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
fn new_findings(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in &report.new_findings {
        let rule = finding.rule.as_deref().unwrap_or("-");
        lines.push(format!("{} {rule} {:?}", finding.kind, finding.instances));
    }
    lines
}

/// The instances, on one line.
pub fn data(model: &AnyModel) -> String {
    Vec::from_iter(model.instances().map(|instance| instance.to_string())).join(" ")
}

/// Each lost value, as `kind subject value #1`.
fn losses(report: &Report) -> Vec<String> {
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
fn assert_migrates([old, new]: [&str; 2], table: &str, [before, after]: [&str; 2], lost: &[&str]) {
    let (model, report) = try_migrate(old, new, table, before).unwrap();
    assert_eq!(data(&model), after);
    assert_eq!(losses(&report), lost);
}

#[track_caller]
fn assert_revision(name: &str, after: &str, lost: &[&str]) {
    let (model, report) = migrate_revision(name);
    assert_eq!(data(&model), after);
    assert_eq!(losses(&report), lost);
}

/// A file of `tests/faults/migration`.
fn fault_text(name: &str) -> String {
    std::fs::read_to_string(fault_path(&format!("migration/{name}.ifc"))).unwrap()
}

/// Reads a release in between by its neighbour, as the command line does.
fn read_ifc(text: &str) -> AnyModel {
    let neighbour = if text.contains("IFC4X3_RC") {
        &ifc4x3::SCHEMA
    } else {
        &ifc4::SCHEMA
    };
    let model = ifc_reader().parse(text);
    model
        .or_else(|_| Reader::assuming(neighbour).parse(text))
        .unwrap()
}

/// The result as a file has it. It has no fault of structure.
#[track_caller]
fn migrate_text(text: &str, to: &'static Schema) -> (AnyModel, Report) {
    let (new, report) = Migration::to(to).run(read_ifc(text)).unwrap();
    let new = ifc_reader().parse(bytes(&new)).unwrap();
    assert_eq!(new.schema().name(), to.name());
    for finding in new.validate() {
        assert!(
            !matches!(finding.kind, Kind::Entity | Kind::Attribute),
            "{finding}\n{}",
            data(&new)
        );
    }
    (new, report)
}

#[track_caller]
fn migrate(from: &str, to: &'static Schema, instances: &str) -> (AnyModel, Report) {
    migrate_text(&file(from, instances), to)
}

#[track_caller]
fn migrate_fault(name: &str, to: &'static Schema) -> (AnyModel, Report) {
    migrate_text(&fault_text(name), to)
}

#[track_caller]
fn assert_near(found: [f64; 3], expected: [f64; 3]) {
    let is_near = (0..3).all(|axis| (found[axis] - expected[axis]).abs() < 1e-9);
    assert!(is_near, "{found:?} should be {expected:?}");
}

/// Each part is in the model's text.
#[track_caller]
fn assert_has(model: &AnyModel, parts: &[&str]) {
    let text = data(model);
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

#[track_caller]
fn assert_unharmed(report: &Report) {
    assert!(
        report.losses() == 0 && report.new_findings.is_empty(),
        "{report}"
    );
}

/// The origin and the x axis of a product, in the world.
fn place(model: &AnyModel, number: u64) -> [[f64; 3]; 2] {
    let transform = express_runtime::ifc::world_placement(&model.instance(number).unwrap());
    let rows = transform.unwrap().matrix();
    [3, 0].map(|column| [0, 1, 2].map(|row| rows[row][column]))
}

fn line(model: &AnyModel, number: u64) -> String {
    model.instance(number).unwrap().to_string()
}

const OWNER: &str = "#90=IFCPERSON($,'P',$,$,$,$,$,$); #91=IFCORGANIZATION($,'O',$,$,$); #92=IFCPERSONANDORGANIZATION(#90,#91,$);
    #93=IFCAPPLICATION(#91,'1','A','A'); #94=IFCOWNERHISTORY(#92,#93,$,.NOCHANGE.,$,$,$,0);";
