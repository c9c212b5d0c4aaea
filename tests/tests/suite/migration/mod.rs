//! Migration, and what its tests share.

mod alignments;
mod checks;
mod consequences;
mod georeferencing;
mod ifc;
mod meanings;
mod parameters;
mod schedules;
mod shapes;
mod successors;
mod validity;

use express_runtime::migrate::{Migration, Report};
use express_runtime::{AnyModel, Kind, Reader, Schema};
use express_test_support::migration::*;

use crate::support::{bytes, data, fault_path, file, ifc_reader};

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
