//! IFC's attributes whose meaning or default changed between releases.

use super::{
    assert_has, assert_near, assert_unharmed, data, fault_text, line, losses, migrate,
    migrate_fault, migrate_text, place,
};
use crate::support::text;

#[test]
fn a_rigid_support_stays_rigid_both_ways() {
    let (model, report) = migrate_fault("stiffness", &ifc4::SCHEMA);
    assert_unharmed(&report);
    let short = line(&model, 1).replace("IFCBOOLEAN", "");
    assert_eq!(
        short,
        "#1=IFCBOUNDARYNODECONDITION('fixed',(.T.),(.T.),(.T.),(.F.),(.F.),(.T.))"
    );

    let (model, report) = migrate_fault("stiffness4", &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(
        line(&model, 1),
        "#1=IFCBOUNDARYNODECONDITION('fixed',-1.,-1.,-1.,0.,$,$)"
    );

    let all = "#1=IFCBOUNDARYNODECONDITIONWARPING($,-1.,0.,5.,$,-1.,5.,-1.) #2=IFCBOUNDARYFACECONDITION($,-1.,0.,5.) \
        #3=IFCBOUNDARYEDGECONDITION($,-1.,0.,5.,-1.,0.,5.)";
    let (up, _) = migrate("IFC2X3", &ifc4x3::SCHEMA, &all.replace(')', ");"));
    assert!(!data(&up).contains("-1."), "{}", data(&up));
    let (down, report) = migrate_text(&text(&up), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(data(&down), all);
}

#[test]
fn a_spring_of_minus_one_does_not_become_rigid() {
    let spring = "#1=IFCBOUNDARYNODECONDITION($,IFCLINEARSTIFFNESSMEASURE(-1.),$,$,$,$,$);";
    let (model, report) = migrate("IFC4", &ifc2x3::SCHEMA, spring);
    assert_eq!(
        (data(&model), report.losses()),
        ("#1=IFCBOUNDARYNODECONDITION($,$,$,$,$,$,$)".to_owned(), 1)
    );
}

#[test]
fn a_grid_placement_is_relative_to_its_grid() {
    let (model, report) = migrate_fault("grid", &ifc4x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(line(&model, 23), "#23=IFCGRIDPLACEMENT(#12,#22,$)");

    let (model, report) = migrate_fault("grid43", &ifc4::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(line(&model, 36), "#36=IFCGRIDPLACEMENT(#34,#35)");
}

#[test]
fn a_grid_placement_that_cannot_be_said_keeps_its_place() {
    let (model, _) = migrate_fault("grid43", &ifc2x3::SCHEMA);
    assert_near(place(&model, 37)[0], [96.0, 206.0, 3.0]);
    assert_near(place(&model, 37)[1], [-1.0, 0.0, 0.0]);

    let elsewhere = fault_text("grid43").replace("IFCGRIDPLACEMENT(#24", "IFCGRIDPLACEMENT(#4");
    let (model, report) = migrate_text(&elsewhere, &ifc4::SCHEMA);
    assert_near(place(&model, 37)[0], [6.0, 4.0, 0.0]);
    assert!(
        losses(&report)
            .iter()
            .all(|loss| loss.starts_with("value dropped")),
        "{report}"
    );
}

#[test]
fn in_ifc2x3_each_product_has_its_own_placement() {
    let shared = fault_text("down-mesh")
        .replace("#38=IFCLOCALPLACEMENT($,#3);", "")
        .replace("#38", "#4");
    let (_, report) = migrate_text(&shared, &ifc2x3::SCHEMA);
    assert_eq!(report.new_findings, []);
}

#[test]
fn the_defaults_of_a_profile_are_written_out_and_zeros_left_out_again() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        "#1=IFCCARTESIANPOINT((0.,0.)); #2=IFCAXIS2PLACEMENT2D(#1,$);
         #3=IFCLSHAPEPROFILEDEF(.AREA.,$,#2,9.,$,1.,$,$,$,$,$);
         #4=IFCASYMMETRICISHAPEPROFILEDEF(.AREA.,$,#2,8.,9.,1.,2.,0.5,6.,$,$,$);",
    );
    assert_unharmed(&report);
    assert_has(
        &model,
        &["#2,9.,9.,1.,0.,0.,0.)", "#2,8.,9.,1.,2.,0.5,6.,2.,0.5,"],
    );
    let (model, report) = migrate_text(&text(&model), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(&model, &["#2,9.,9.,1.,$,$,0.,$,$)"]);
}
