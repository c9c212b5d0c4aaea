//! Places and curves are compared, and the report opens with what the products lose. Wrong tables do the harm here.

use express_runtime::migrate::{Migration, Report};

use super::{losses, read_ifc};
use crate::support::file;

const MODEL: &str = "#1=IFCCARTESIANPOINT((1.,2.,3.)); #2=IFCDIRECTION((0.,0.,1.)); #3=IFCDIRECTION((1.,0.,0.));
    #4=IFCAXIS2PLACEMENT3D(#1,#2,#3); #5=IFCLOCALPLACEMENT($,#4); #6=IFCLOCALPLACEMENT(#5,#4);
    #7=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#4,$); #8=IFCELLIPSE(#4,2.,1.); #9=IFCPOLYLINE((#1,#1));
    #10=IFCSHAPEREPRESENTATION(#7,'Axis','Curve3D',(#8,#9)); #11=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));
    #12=IFCCOLUMN('0000000000000000000012',$,'Post',$,$,#6,#11,$,$);";

fn report_with(rule: &str) -> Report {
    let migration =
        Migration::to(&ifc4x3::SCHEMA).table(&format!("format = 1\nentities = [{rule}]"));
    migration
        .unwrap()
        .run(read_ifc(&file("IFC4", MODEL)))
        .unwrap()
        .1
}

#[track_caller]
fn assert_opens_with(report: &Report, sentence: &str) {
    let opening = format!(
        "{sentence}\n  #12 IfcColumn (GlobalId '0000000000000000000012', Name 'Post')\n\nloss: "
    );
    assert!(report.to_string().starts_with(&opening), "{report}");
}

#[test]
fn a_product_that_moves_or_turns_is_a_loss() {
    let report = report_with(
        "{ name = 'IfcAxis2Placement3D', renamed = { Axis = 'RefDirection', RefDirection = 'Axis' } }",
    );
    assert_opens_with(&report, "1 product loses its place");
    let expected =
        "geometry changed: IfcColumn.ObjectPlacement it moves from (2, 4, 6) to (4, 0, 4) [12]";
    assert!(losses(&report).contains(&expected.to_owned()), "{report}");
    assert!(
        losses(&report).contains(&"geometry changed: IfcAxis2Placement3D it turns [4]".to_owned())
    );
}

#[test]
fn a_curve_with_other_points_is_a_loss() {
    let report = report_with(
        "{ name = 'IfcEllipse', renamed = { SemiAxis1 = 'SemiAxis2', SemiAxis2 = 'SemiAxis1' } }",
    );
    assert_eq!(
        losses(&report),
        ["geometry changed: IfcEllipse a point of it moves from (3, 2, 3) to (2, 2, 3) [8]"]
    );
}

#[test]
fn the_report_opens_with_the_products_that_are_harmed() {
    let dropping = |entities: &str| report_with(&format!("{{ name = [{entities}], drop = true }}"));
    assert_opens_with(
        &dropping("'IfcEllipse'"),
        "1 product loses part of its shape",
    );
    assert_opens_with(
        &dropping("'IfcColumn'"),
        "1 product becomes a more general kind",
    );
    let report = dropping("'IfcEllipse', 'IfcPolyline'");
    assert_opens_with(&report, "1 product loses its shape");
    let json: serde_json::Value = serde_json::from_str(&report.json().to_string()).unwrap();
    assert_eq!(
        json["consequences"][0]["products"][0]["labels"]["Name"],
        "Post"
    );
}
