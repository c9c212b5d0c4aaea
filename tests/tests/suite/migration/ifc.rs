//! Migration between IFC's releases, by the tables that come with the runtime.

use express_runtime::migrate::Migration;

use super::{OWNER, data, line, migrate};
use crate::support::{bytes, fault_path, ifc_reader, view};

#[test]
fn successors_styles_and_proxies() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4x3::SCHEMA,
        &format!(
            "{OWNER} #1=IFCWINDOWSTYLE('0000000000000000000001',#94,'W',$,$,$,$,$,.NOTDEFINED.,.SINGLE_PANEL.,.T.,.F.);
             #2=IFCEQUIPMENTELEMENT('0000000000000000000002',#94,$,$,$,$,$,'tag');
             #3=IFCELECTRICALELEMENT('0000000000000000000003',#94,$,$,'Lamp',$,$,$);
             #4=IFCCURVESTYLE('a',$,$,$); #5=IFCPRESENTATIONSTYLEASSIGNMENT((#4)); #6=IFCSTYLEDITEM($,(#5),$);
             #7=IFCPROPERTYSINGLEVALUE('n','said',IFCCOUNTMEASURE(1.5),$); #8=IFCMONETARYUNIT(.EUR.);"
        ),
    );
    for expected in [
        "#1=IFCWINDOWTYPE('0000000000000000000001',#94,'W',$,$,$,$,$,$,.NOTDEFINED.,.SINGLE_PANEL.,.T.,$)",
        "#2=IFCBUILDINGELEMENTPROXY('0000000000000000000002',#94,'IfcEquipmentElement',$,'IfcEquipmentElement',$,$,'tag',$)",
        "#3=IFCBUILDINGELEMENTPROXY('0000000000000000000003',#94,'IfcElectricalElement',$,'IfcElectricalElement: Lamp',$,$,$,$)",
        "#6=IFCSTYLEDITEM($,(#4),$) #7=IFCPROPERTYSINGLEVALUE('n','said',IFCNUMERICMEASURE(1.5),$) #8=IFCMONETARYUNIT('EUR')",
    ] {
        assert!(data(&model).contains(expected), "{}", data(&model));
    }
    assert_eq!(report.losses(), 2, "{report}");
}

#[test]
fn dates_become_texts() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        &format!(
            "{OWNER} #1=IFCCALENDARDATE(3,2,2001); #2=IFCCOORDINATEDUNIVERSALTIMEOFFSET(5,30,.BEHIND.); #3=IFCLOCALTIME(9,5,7.5,#2,1);
             #4=IFCDATEANDTIME(#1,#3); #5=IFCCLASSIFICATION('s','e',#1,'n');
             #6=IFCWORKPLAN('0000000000000000000006',#94,$,$,$,'id',#4,$,$,90.,$,#1,$,$,$);"
        ),
    );
    assert_eq!(
        line(&model, 5),
        "#5=IFCCLASSIFICATION('s','e','2001-02-03','n',$,$,$)"
    );
    assert!(
        line(&model, 6).ends_with(
            "'id','2001-02-03T09:05:07.5-04:30',$,$,'PT90S',$,'2001-02-03T00:00:00',$,$)"
        )
    );
    assert_eq!(report.losses(), 0, "{report}");
}

#[test]
fn a_bezier_curve_keeps_its_points() {
    let points: String = (1..=5)
        .map(|n| format!("#{n}=IFCCARTESIANPOINT(({n}.,{}.));", n * n % 7))
        .collect();
    let instances = points
        + "#8=IFCBEZIERCURVE(4,(#1,#2,#3,#4,#5),.UNSPECIFIED.,.F.,.F.);
           #9=IFCRATIONALBEZIERCURVE(2,(#1,#2,#3,#4,#5),.UNSPECIFIED.,.F.,.F.,(1.,2.,1.,0.5,1.));";
    let old: ifc2x3::Model = crate::support::model(&instances);
    let (new, report) = migrate("IFC2X3", &ifc4x3::SCHEMA, &instances);
    let new = ifc4x3::Model::try_from(new).unwrap();
    assert_eq!((new.validate(), report.losses()), (vec![], 0));
    for (number, at) in [(8, 0.3), (8, 1.0), (9, 0.3), (9, 1.7)] {
        let before = view::<ifc2x3::IfcCurve>(&old, number).point_at(at).unwrap();
        assert_eq!(
            view::<ifc4x3::IfcCurve>(&new, number).point_at(at).unwrap(),
            before
        );
    }
}

#[test]
fn the_attributes_of_a_material_become_properties() {
    let (model, report) = migrate(
        "IFC2X3",
        &ifc4::SCHEMA,
        "#1=IFCMATERIAL('m'); #2=IFCGENERALMATERIALPROPERTIES(#1,$,$,2400.);",
    );
    assert!(data(&model).ends_with(
        "#2=IFCMATERIALPROPERTIES('IfcGeneralMaterialProperties',$,(#3),#1) #3=IFCPROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE(2400.),$)"
    ));
    assert_eq!(report.losses(), 0);
}

#[test]
fn an_early_alignment_is_read_without_its_schema() {
    let (model, report) = migrate(
        "IFC4X1",
        &ifc4x3::SCHEMA,
        "#1=IFCCARTESIANPOINT((1.,2.)); #2=IFCCIRCULARARCSEGMENT2D(#1,0.,100.,50.,.F.); #3=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#2);
         #4=IFCALIGNMENT2DHORIZONTAL($,(#3)); #5=IFCALIGNMENT2DVERSEGPARABOLICARC($,$,$,0.,100.,5.,0.1,1000.,.T.);
         #6=IFCALIGNMENT2DVERTICAL((#5)); #7=IFCALIGNMENTCURVE(#4,#6,$);
         #8=IFCDISTANCEEXPRESSION(50.,$,$,$,.T.); #9=IFCLINEARPLACEMENT(#7,#8,$,$);",
    );
    assert_eq!(report.losses(), 0, "{report}");
    let model = ifc4x3::Model::try_from(model).unwrap();
    let expected = [
        1.0 + 50.0 * 1_f64.sin(),
        2.0 - 50.0 * (1.0 - 1_f64.cos()),
        5.0 + 5.0 - 1.25,
    ];
    let found = view::<ifc4x3::IfcPoint>(&model, 8).location().unwrap().xyz;
    assert!(
        (0..3).all(|axis| (found[axis] - expected[axis]).abs() < 1e-9),
        "{found:?}"
    );
}

#[test]
fn going_down_keeps_every_product() {
    let pavilion = ifc_reader()
        .open(fault_path("../../examples/pavilion.ifc"))
        .unwrap();
    let instances = data(&pavilion).replace(") #", "); #")
        + "; #900=IFCBRIDGE('0000000000000000000900',$,$,$,$,$,$,$,$,$);";
    let (model, report) = migrate("IFC4X3_ADD2", &ifc2x3::SCHEMA, &instances);
    assert_eq!(
        model.instances_of("IfcProduct").len(),
        pavilion.instances_of("IfcProduct").len() + 1
    );
    assert!(
        line(&model, 900).starts_with("#900=IFCBUILDING(")
            && line(&model, 900).contains("'IfcBridge'")
    );
    assert!(report.losses() > 0);
}

#[test]
fn to_its_own_schema_even_a_faulty_model_stays_as_it_is() {
    let mut count = 0;
    for entry in std::fs::read_dir(fault_path("models")).unwrap() {
        let Ok(old) = ifc_reader().open(entry.unwrap().path()) else {
            continue;
        };
        if old
            .header()
            .schemas
            .first()
            .is_some_and(|name| old.schema().is_called(name))
        {
            let (new, report) = Migration::to(old.schema()).run(old.clone()).unwrap();
            assert_eq!(
                (bytes(&new), report.changes),
                (bytes(&old), vec![]),
                "{}",
                data(&old)
            );
            count += 1;
        }
    }
    assert!(count > 5);
}
