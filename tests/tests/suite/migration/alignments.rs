//! The alignments of IFC4X1, and what is placed along them.

use express_runtime::{AnyModel, ifc};

use super::{
    assert_has, assert_near, assert_unharmed, fault_text, line, migrate_fault, migrate_text, place,
};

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

#[test]
fn a_linear_placement_is_relative_to_its_alignment() {
    let (model, report) = migrate_fault("linear", &ifc4x3::SCHEMA);
    assert_unharmed(&report);
    assert_near(place(&model, 19)[0], [1050.0, 2002.0, 11.0]);

    let offset = "#18=IFCLINEARPLACEMENT(#30,#17,$,$); #30=IFCOFFSETCURVEBYDISTANCES(#15,(#31),$);
        #31=IFCDISTANCEEXPRESSION(0.,3.,$,$,$);";
    let text = fault_text("linear").replace("#18=IFCLINEARPLACEMENT(#15,#17,$,$);", offset);
    let (model, _) = migrate_text(&text, &ifc4x3::SCHEMA);
    assert_near(place(&model, 19)[0], [1050.0, 2005.0, 11.0]);
}

#[test]
fn going_down_a_linear_placement_becomes_a_local_one_in_the_same_place() {
    let (model, _) = migrate_fault("linear", &ifc4x3::SCHEMA);
    for schema in [&ifc4::SCHEMA, &ifc2x3::SCHEMA] {
        let (lower, report) = migrate_text(&crate::support::text(&model), schema);
        assert!(line(&lower, 18).starts_with("#18=IFCLOCALPLACEMENT(#9,"));
        assert_near(place(&lower, 19)[0], [1050.0, 2002.0, 11.0]);
        assert!(!report.to_string().contains("place\n"), "{report}");
    }
}

#[test]
fn vertical_stations_count_from_the_first_station() {
    let (model, report) = migrate_fault("startdist", &ifc4x3::SCHEMA);
    assert_unharmed(&report);
    assert_near(point_of_axis(&model, 0.0), [0.0, 0.0, 10.0]);
    assert_near(point_of_axis(&model, 100.0), [100.0, 0.0, 20.0]);
    assert_has(
        &model,
        &[
            "('Station',$,IFCLENGTHMEASURE(-40.),$)",
            "'Pset_Stationing'",
            ".STATION.",
        ],
    );
}
