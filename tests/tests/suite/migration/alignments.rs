//! The alignments of IFC4X1, and what is placed along them.

use express_runtime::{AnyModel, ifc};

use super::{assert_near, fault_text, migrate_fault, migrate_text};

fn point_of_axis(model: &AnyModel, distance: f64) -> [f64; 3] {
    let axis = ifc::curve(&model.instance(15).unwrap()).unwrap();
    axis.point_at(distance).unwrap().xyz
}

#[test]
fn a_vertical_part_with_no_segments_leaves_the_horizontal_curve() {
    for name in ["empty-vertical", "shifted"] {
        let (model, report) = migrate_fault(name, &ifc4x3::SCHEMA);
        assert_eq!(
            model.instance(15).unwrap().entity_name(),
            "IfcCompositeCurve"
        );
        assert_eq!(model.instance(19).unwrap().entity_name(), "IfcColumn");
        assert_near(point_of_axis(&model, 30.0), [30.0, 0.0, 0.0]);
        assert_eq!(report.losses(), 0, "{report}");
    }
}

#[test]
fn an_angle_unit_with_a_prefix_is_converted() {
    let (model, report) = migrate_fault("millirad", &ifc4x3::SCHEMA);
    let (sin, cos) = 0.5_f64.sin_cos();
    assert_near(point_of_axis(&model, 50.0), [50.0 * cos, 50.0 * sin, 11.0]);
    assert_eq!(report.losses(), 0, "{report}");
}

#[test]
fn an_instance_that_fails_late_leaves_the_others_their_numbers() {
    // The distance #17 needs the curve, and refers to it only through the placement that uses both.
    let text = fault_text("linear").replace("(#10,0.,100.)", "(#10,$,100.)");
    let (model, report) = migrate_text(&text, &ifc4x3::SCHEMA);
    assert!(model.instance(17).is_none() && report.losses() > 0);
    assert_eq!(model.instance(16).unwrap().entity_name(), "IfcAlignment");
    assert_eq!(model.instance(19).unwrap().entity_name(), "IfcColumn");
}
