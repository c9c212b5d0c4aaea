//! What one release of IFC says in one way, and the next in another.

use super::{
    OWNER, assert_has, assert_unharmed, data, fault_text, line, losses, migrate, migrate_fault,
    migrate_text,
};
use crate::support::text;

#[test]
fn references_name_their_documents_and_libraries() {
    let (model, report) = migrate_fault("document", &ifc4::SCHEMA);
    assert_unharmed(&report);
    assert_has(
        &model,
        &[
            "a.pdf',$,$,$,#12)",
            "'X1','n',$,$,#16)",
            "'application/pdf'",
            ",'pdf',",
        ],
    );

    let (lower, report) = migrate_text(&text(&model), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(
        &lower,
        &[
            "'Manual',$,(#11),",
            "$,(#15))",
            "IFCDOCUMENTELECTRONICFORMAT($,'application','pdf')",
        ],
    );
}

#[test]
fn a_notation_becomes_a_reference() {
    let below =
        "#20=IFCCLASSIFICATIONNOTATIONFACET('L6'); #21=IFCCLASSIFICATIONITEM(#20,#10,'Parts');
        #22=IFCCLASSIFICATIONITEMRELATIONSHIP(#21,(#12)); #14=";
    for (text, source) in [
        (fault_text("classnot"), 10),
        (fault_text("classnot").replace("#14=", below), 21),
    ] {
        let (model, report) = migrate_text(&text, &ifc4::SCHEMA);
        assert_unharmed(&report);
        assert_eq!(
            line(&model, 13),
            format!("#13=IFCCLASSIFICATIONREFERENCE($,'L681','Walls',#{source},$,$)")
        );
        assert!(line(&model, 15).ends_with("(#14),#13)"));
    }
}

#[test]
fn a_count_with_a_fraction_becomes_a_number_and_comes_back() {
    let (model, report) = migrate_fault("count", &ifc4x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(
        &model,
        &["#20=IFCQUANTITYNUMBER('Bags',$,$,2.5,$) #21=IFCQUANTITYCOUNT('Doors',$,$,4,$)"],
    );
    let (model, report) = migrate_text(&text(&model), &ifc4::SCHEMA);
    assert_unharmed(&report);
    assert_has(&model, &["#20=IFCQUANTITYCOUNT('Bags',$,$,2.5,$)"]);
}

#[test]
fn a_part_of_a_facility_keeps_its_kind() {
    let (model, report) = migrate_fault("facilitypart", &ifc4x3::SCHEMA);
    assert_unharmed(&report);
    assert_has(
        &model,
        &[
            "#21=IFCROADPART(",
            ".ELEMENT.,.LONGITUDINAL.,.CARRIAGEWAY.)",
        ],
    );

    let (model, report) = migrate_fault("kerb", &ifc4x3::SCHEMA);
    assert_eq!(report.losses(), 0, "{report}");
    assert_has(
        &model,
        &[
            "('Mountable',$,IFCBOOLEAN(.T.),$)",
            ".FLEXIBLE.) #12=IFCBRIDGEPART(",
            ".VERTICAL.,.PIER.) #13=IFCROADPART(",
            ".LATERAL.,.CARRIAGEWAY.) #14=IFCBRIDGEPART(",
            ".LATERAL.,.SUPERSTRUCTURE.)",
        ],
    );
}

#[test]
fn a_panel_is_no_distribution_board() {
    let panel = "#1=IFCELECTRICDISTRIBUTIONPOINT('0000000000000000000001',#94,$,$,$,$,$,$,.GASDETECTORPANEL.,$);";
    let (model, report) = migrate("IFC2X3", &ifc4::SCHEMA, &format!("{OWNER} {panel}"));
    assert_unharmed(&report);
    assert_has(
        &model,
        &["#1=IFCUNITARYCONTROLELEMENT(", ".GASDETECTIONPANEL."],
    );
}

#[test]
fn the_properties_of_materials_and_profiles_go_down() {
    let (model, report) = migrate_fault("material4", &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(
        line(&model, 22),
        "#22=IFCEXTENDEDMATERIALPROPERTIES(#20,(#21),'measured','Heat')"
    );

    let original = "#1=IFCMATERIAL('m'); #2=IFCGENERALMATERIALPROPERTIES(#1,$,$,2400.); #3=IFCCARTESIANPOINT((0.,0.)); \
        #4=IFCAXIS2PLACEMENT2D(#3,$); #5=IFCCIRCLEPROFILEDEF(.AREA.,$,#4,1.); #6=IFCGENERALPROFILEPROPERTIES('p',#5,$,6.,$,$,3.);";
    let (up, _) = migrate("IFC2X3", &ifc4x3::SCHEMA, original);
    let (down, report) = migrate_text(&text(&up), &ifc2x3::SCHEMA);
    assert_unharmed(&report);
    assert_eq!(data(&down), original.replace(';', ""));
}

#[test]
fn constituents_become_a_list_of_materials() {
    let (model, report) = migrate(
        "IFC4",
        &ifc2x3::SCHEMA,
        "#1=IFCMATERIAL('m',$,$); #2=IFCMATERIALCONSTITUENT('Frame',$,#1,$,$); #3=IFCMATERIALCONSTITUENTSET($,$,(#2));",
    );
    assert_eq!(line(&model, 3), "#3=IFCMATERIALLIST((#1))");
    assert_eq!(
        losses(&report),
        ["value dropped: IfcMaterialConstituent.Name 'Frame' [2]"]
    );
}

#[test]
fn going_down_no_value_states_something_false() {
    let (model, report) = migrate_fault("space4", &ifc2x3::SCHEMA);
    assert_has(
        &model,
        &[
            ".ELEMENT.,.NOTDEFINED.,$)",
            "#12=IFCMONETARYUNIT(.EUR.) #14=IFCPROPERTYSINGLEVALUE('d',$,IFCLABEL('2020-01-01'),$)",
            "#16=IFCPROPERTYSINGLEVALUE('d',$,IFCREAL(2.),$) #17=IFCPROPERTYSINGLEVALUE('d',$,IFCLENGTHMEASURE(2.),$)",
        ],
    );
    let lost = losses(&report).join("\n");
    assert!(
        lost.contains("IFCMONETARYUNIT('RUB')") && lost.contains("IFCSOUNDPOWERLEVELMEASURE(2.)"),
        "{lost}"
    );
}
