//! A valid IFC model stays valid, wherever that takes no guess.

use express_runtime::migrate::Migration;

use super::{
    OWNER, assert_has, assert_unharmed, fault_text, line, losses, migrate, migrate_fault,
    migrate_text, read_ifc,
};

#[test]
fn north_a_history_and_a_style_meet_the_rules_of_ifc4() {
    for schema in [&ifc4::SCHEMA, &ifc4x3::SCHEMA] {
        let (model, report) = migrate_fault("north", schema);
        assert_unharmed(&report);
        assert_eq!(model.validate(), []);
        assert_has(
            &model,
            &[
                "$,.ADDED.,0,$,$,0)",
                "#14=IFCDOORTYPE(",
                "#11,#17)",
                "#17=IFCDIRECTION((0.,1.))",
            ],
        );
        assert!(model.instance(12).is_none());
    }
}

#[test]
fn a_change_without_a_date_is_lost() {
    let (model, report) = migrate_text(
        &fault_text("north").replace(".ADDED.", ".MODIFIED."),
        &ifc4::SCHEMA,
    );
    assert_eq!(model.validate(), []);
    assert_eq!(
        losses(&report),
        ["value dropped: IfcOwnerHistory.ChangeAction .MODIFIED. [5]"]
    );
}

#[test]
fn a_direction_that_is_north_and_an_axis_stays_in_space() {
    let text =
        fault_text("north").replace("(#10,$,$)", "(#10,#12,#20); #20=IFCDIRECTION((1.,0.,0.))");
    let (model, report) = migrate_text(&text, &ifc4::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(line(&model, 12), "#12=IFCDIRECTION((0.,1.,0.))");
}

#[test]
fn a_style_says_nothing_of_the_kind_and_a_flag_that_is_off_is_no_loss() {
    let (model, report) = migrate_fault("doorstyle", &ifc4x3::SCHEMA);
    assert_has(
        &model,
        &[
            "'Yard gate',$,$,$,$,$,$,.NOTDEFINED.,.SINGLE_SWING_LEFT.",
            "$,.NOTDEFINED.,.SINGLE_PANEL.",
        ],
    );
    assert_eq!(
        losses(&report),
        ["value dropped: IfcElectricHeaterType.PredefinedType .ELECTRICCABLEHEATER. [13]"]
    );

    let sizeable = fault_text("doorstyle").replacen(".F.,.F.", ".F.,.T.", 1);
    let (_, report) = migrate_text(&sizeable, &ifc4x3::SCHEMA);
    assert_eq!(
        losses(&report)[0],
        "value dropped: IfcDoorStyle.Sizeable .T. [10]"
    );
}

#[test]
fn general_types_and_kinds_of_the_user() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        &format!(
            "{OWNER} #1=IFCBEAM('0000000000000000000001',#94,$,$,$,$,$,$);
             #2=IFCTYPEPRODUCT('0000000000000000000002',#94,'t',$,$,$,$,$);
             #3=IFCRELDEFINESBYTYPE('0000000000000000000003',#94,$,$,(#1),#2);
             #4=IFCCOLUMNTYPE('0000000000000000000004',#94,'c',$,$,$,$,$,$,.USERDEFINED.);
             #5=IFCPROCEDURE('0000000000000000000005',#94,'p',$,$,'id',.USERDEFINED.,'Flush');"
        ),
    );
    assert_unharmed(&report);
    assert_has(
        &model,
        &[
            "#2=IFCBEAMTYPE(",
            "$,'',.USERDEFINED.)",
            "'p',$,'Flush','id',$,.USERDEFINED.)",
        ],
    );
}

#[test]
fn an_opening_leaves_its_storey() {
    let (model, report) = migrate(
        "IFC4",
        &ifc4x3::SCHEMA,
        "#1=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,$);
         #2=IFCOPENINGELEMENT('0000000000000000000002',$,$,$,$,$,$,$,$);
         #3=IFCRELVOIDSELEMENT('0000000000000000000003',$,$,$,#1,#2);
         #4=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000004',$,$,$,(#1,#2),#5);
         #5=IFCBUILDINGSTOREY('0000000000000000000005',$,$,$,$,$,$,$,$,$);
         #6=IFCOPENINGELEMENT('0000000000000000000006',$,$,$,$,$,$,$,$);
         #7=IFCRELVOIDSELEMENT('0000000000000000000007',$,$,$,#1,#6);
         #8=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000008',$,$,$,(#6),#5);",
    );
    assert_unharmed(&report);
    assert!(line(&model, 4).ends_with("(#1),#5)") && model.instance(8).is_none());
}

#[test]
fn a_representation_gets_the_type_that_fits_its_items() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCCARTESIANPOINT((1.,0.,0.)); #3=IFCCARTESIANPOINT((0.,1.,0.));
         #4=IFCPOLYLOOP((#1,#2,#3)); #5=IFCFACEOUTERBOUND(#4,.T.); #6=IFCFACE((#5)); #7=IFCCLOSEDSHELL((#6));
         #8=IFCFACETEDBREP(#7); #9=IFCAXIS2PLACEMENT3D(#1,$,$); #10=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#9,$);
         #11=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#10,$,.MODEL_VIEW.,$);
         #12=IFCSHAPEREPRESENTATION(#11,$,'SurfaceModel',(#8)); #13=IFCREPRESENTATIONMAP(#9,#12);",
    );
    assert_unharmed(&report);
    assert_eq!(
        line(&model, 12),
        "#12=IFCSHAPEREPRESENTATION(#11,'Body','Brep',(#8))"
    );
}

#[test]
fn an_invalid_unit_of_a_release_in_between_is_passed_on() {
    let (model, report) = Migration::to(&ifc4x3::SCHEMA)
        .run(read_ifc(&fault_text("kilo")))
        .unwrap();
    assert_eq!(line(&model, 1), "#1=IFCSIUNIT(*,.MASSUNIT.,$,.KILO.)");
    assert_eq!(
        (report.losses(), report.new_findings[0].kind.name()),
        (0, "attribute")
    );
}

#[test]
fn a_layer_with_a_style_holds_the_items_of_its_representations() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCCARTESIANPOINT((1.,0.,0.)); #3=IFCAXIS2PLACEMENT3D(#1,$,$);
         #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#3,$); #5=IFCSHAPEREPRESENTATION(#4,'a','GeometricSet',(#1,#2));
         #6=IFCREPRESENTATIONMAP(#3,#5); #7=IFCPRESENTATIONLAYERWITHSTYLE('all',$,(#5),$,.T.,.F.,.F.,());
         #8=IFCPRESENTATIONLAYERASSIGNMENT('own',$,(#2),$);",
    );
    assert_unharmed(&report);
    assert_has(&model, &["'all',$,(#1),"]);
}
