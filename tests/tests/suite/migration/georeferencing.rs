//! A model keeps its place on the map.

use super::{
    assert_has, assert_unharmed, fault_text, line, losses, migrate_fault, migrate_text,
    new_findings,
};
use crate::support::text;

#[test]
fn the_property_sets_become_entities() {
    for schema in [&ifc4::SCHEMA, &ifc4x3::SCHEMA] {
        let (model, report) = migrate_fault("epset", schema);
        assert_unharmed(&report);
        assert_eq!(
            line(&model, 23),
            "#23=IFCMAPCONVERSION(#5,#26,500000.,5400000.,100.,$,$,$)"
        );
        assert_eq!(
            line(&model, 26),
            "#26=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$)"
        );
        assert_eq!(model.instances_of("IfcProperty").len(), 0);
    }
}

#[test]
fn the_entities_become_property_sets_and_come_back() {
    let (lower, report) = migrate_fault("georef", &ifc2x3::SCHEMA);
    assert!(
        losses(&report)
            .iter()
            .all(|loss| loss.contains("a new IfcOwnerHistory")),
        "{report}"
    );
    // The file has a placement that places nothing, which IFC2X3 does not allow.
    assert_eq!(new_findings(&report), ["inverse - [4]"]);
    assert_has(
        &lower,
        &[
            "'ePSet_MapConversion'",
            "('Eastings',$,IFCLENGTHMEASURE(500000.),#19)",
            "('MapUnit',$,IFCIDENTIFIER('METRE'),$)",
            "$,$,(#1),#21)",
        ],
    );
    let (model, report) = migrate_text(&text(&lower), &ifc4::SCHEMA);
    assert_unharmed(&report);
    for number in [20, 21] {
        assert!(
            fault_text("georef").contains(&line(&model, number)),
            "{}",
            line(&model, number)
        );
    }
}

#[test]
fn a_unit_is_found_by_its_name_and_an_unknown_property_is_a_loss() {
    let with = |name: &str, value: &str| {
        let property =
            format!("$,(#25,#30)); #30=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('{value}'),$);");
        migrate_text(
            &fault_text("epset").replace("$,(#25));", &property),
            &ifc4::SCHEMA,
        )
    };
    let (model, report) = with("MapUnit", "millimeter");
    assert_unharmed(&report);
    assert_has(
        &model,
        &["$,$,#31)", "#31=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"],
    );
    for (name, value) in [("MapUnit", "cubit"), ("Surveyor", "us")] {
        assert_eq!(
            losses(&with(name, value).1),
            ["value dropped: IfcPropertySet.HasProperties (#25,#30) [26]"]
        );
    }
}

#[test]
fn sets_that_say_too_little_stay_as_they_are() {
    let (model, report) = migrate_text(
        &fault_text("epset").replace("'Northings'", "'Y'"),
        &ifc4::SCHEMA,
    );
    assert_unharmed(&report);
    assert_eq!(model.instances_of("IfcPropertySet").len(), 2);
}
