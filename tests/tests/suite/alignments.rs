//! IFC's offsets, spirals and alignments.

use std::f64::consts::PI;

use express_interpreter::{Interpreter, Source};
use express_runtime::Reader;
use ifc4x3::*;

use crate::geometry::{SCENE, assert_curve, assert_near};
use crate::geometry_faults::assert_fault;
use crate::support::{file, model, view};

pub fn segment(number: u64, placement: u64, [start, length]: [f64; 2], parent: u64) -> String {
    format!(
        "#{number}=IFCCURVESEGMENT(.CONTINUOUS.,#{placement},IFCLENGTHMEASURE({start:?}),IFCLENGTHMEASURE({length:?}),#{parent});"
    )
}

/// #53 runs for 10 along x, and then turns right by a quarter of radius 2. #58 climbs it by 3 in 4, from a height of 2.
pub fn road() -> String {
    let segments = [
        segment(51, 20, [3.0, 10.0], 31),
        segment(52, 50, [0.0, -PI], 30),
        segment(57, 56, [0.0, 20.0], 31),
    ];
    segments.concat()
        + "#49=IFCCARTESIANPOINT((10.,0.)); #50=IFCAXIS2PLACEMENT2D(#49,$); #53=IFCCOMPOSITECURVE((#51,#52),.F.);
           #55=IFCDIRECTION((4.,3.)); #56=IFCAXIS2PLACEMENT2D(#12,#55); #58=IFCGRADIENTCURVE((#57),.F.,#53,$);"
}

#[test]
fn offsets_go_to_the_left() {
    assert_curve(
        "#99=IFCOFFSETCURVE2D(#30,0.5,.F.);",
        360.0,
        &[(90.0, &[0.0, 1.5])],
    );
    assert_curve(
        "#40=IFCPOLYLINE((#14,#15)); #99=IFCOFFSETCURVE3D(#40,2.,.F.,#26);",
        1.0,
        &[(0.2, &[2.0, 0.0, 1.0])],
    );
}

#[test]
fn bare_spirals_and_polynomials() {
    let fresnel =
        [0.779_893_400_376_822_8, 0.438_259_147_390_354_8].map(|part| part * 3.0 * PI.sqrt());
    let half_circle = "#99=IFCTHIRDORDERPOLYNOMIALSPIRAL(#20,0.,$,$,-2.);".to_owned();
    // Over its segment, a whole wave of sine turns back as far as it turned.
    let sine = format!(
        "#99=IFCSINESPIRAL(#20,5.,$,$); {}",
        segment(40, 20, [0.0, 7.0], 99)
    );
    let curve = |data: &str| {
        view::<IfcCurve>(&model(&format!("{SCENE}{data}")), 99)
            .to_curve()
            .unwrap()
    };

    assert_near(
        curve("#99=IFCCLOTHOID(#20,3.);").point_at(1.0).unwrap(),
        &fresnel,
    );
    assert_near(
        curve(&half_circle).point_at(2.0 * PI).unwrap(),
        &[0.0, -4.0],
    );
    assert!((curve(&sine).curvature(1.75).unwrap() - 0.2).abs() < 1e-15);
    assert!(curve(&sine).tangent(7.0).unwrap()[1].abs() < 1e-15);
    let cubic = curve("#99=IFCPOLYNOMIALCURVE(#22,(0.,1.),(1.,0.,0.,2.),(0.,3.));");
    assert_near(cubic.point_at(2.0).unwrap(), &[2.0, 17.0, 11.0]);
}

#[test]
fn a_gradient_lifts_its_base_and_a_cant_lifts_that() {
    let end = 10.0 + PI;
    let height = 2.0 + 0.75 * end;
    let gradient = road() + "#99=IFCGRADIENTCURVE((#57),.F.,#53,$);";
    assert_curve(
        &gradient,
        end,
        &[(4.0, &[4.0, 0.0, 5.0]), (end, &[12.0, -2.0, height])],
    );

    // From no cant to 2 over ten of the base, as a clothoid's curvature grows.
    let cant = road()
        + &segment(61, 20, [0.0, 10.0], 60)
        + "#60=IFCCLOTHOID(#20,7.); #62=IFCCARTESIANPOINT((10.,2.)); #63=IFCAXIS2PLACEMENT2D(#62,$);
           #99=IFCSEGMENTEDREFERENCECURVE((#61),.F.,#58,#63);";
    assert_curve(&cant, 10.0, &[(4.0, &[4.0, 0.0, 5.8])]);
}

#[test]
fn a_marker_of_the_end_that_was_left_at_the_start_is_passed_over() {
    let data =
        road() + &segment(60, 20, [0.0, 0.0], 31) + "#99=IFCGRADIENTCURVE((#57,#60),.F.,#53,$);";
    assert_curve(&data, 10.0 + PI, &[(4.0, &[4.0, 0.0, 5.0])]);
}

#[test]
fn distances_along_follow_the_curve_s_frame() {
    let data = road()
        + "#60=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(4.),1.,5.,10.,#58);
           #61=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(3.),1.,$,$,#34);
           #62=IFCPOINTBYDISTANCEEXPRESSION(IFCPARAMETERVALUE(2.5),0.5,$,$,#34);
           #99=IFCOFFSETCURVEBYDISTANCES(#34,(#61,#62),$);";
    let model: Model = model(&format!("{SCENE}{data}"));
    for (point, expected) in [
        (60, [9.0, 1.0, 15.0]),
        (61, [1.0, 1.0, 0.0]),
        (62, [1.0, 1.5, 0.0]),
    ] {
        assert_near(
            view::<IfcPoint>(&model, point).location().unwrap(),
            &expected,
        );
    }
    assert_curve(
        &data,
        8.0,
        &[(1.0, &[1.0, 1.0, 0.0]), (4.5, &[1.5, 1.375, 0.0])],
    );
    assert_eq!(
        view::<IfcCurveSegment>(&model, 52)
            .to_curve()
            .unwrap()
            .curvature(1.0),
        Ok(0.5)
    );
}

#[test]
fn faulty_alignments() {
    let composite = "#99=IFCCOMPOSITECURVE((#40),.F.);";
    let wound = segment(40, 20, [0.0, 1e6], 41) + "#41=IFCCLOTHOID(#20,1.);" + composite;
    let tiny_term = segment(40, 20, [0.0, 1.0], 41) + "#41=IFCCLOTHOID(#20,1.E-200);" + composite;
    for (data, instance, words) in [
        (wound, 40, "the spiral does not converge"),
        (tiny_term, 40, "the spiral does not converge"),
        (
            segment(40, 20, [0.0, 9.0], 33) + composite,
            40,
            "the distance 9.0 is past an end",
        ),
        (
            segment(40, 20, [0.0, 1.0], 99) + composite,
            99,
            "it refers to itself",
        ),
        (
            "#99=IFCCOSINESPIRAL(#20,1.,$);".to_owned(),
            99,
            "none uses it",
        ),
        (
            road() + "#99=IFCGRADIENTCURVE((#52,#57),.F.,#53,$);",
            99,
            "not in the order",
        ),
        (
            "#40=IFCPOLYLINE((#14,#15)); #99=IFCOFFSETCURVE3D(#40,2.,.F.,#25);".to_owned(),
            99,
            "along its reference",
        ),
    ] {
        assert_fault(&data, 0.5, instance, words);
    }
}

/// The little of IFC4X1 that its alignments need.
const EARLY: &str = "SCHEMA early;
TYPE kind = ENUMERATION OF (biquadraticparabola, blosscurve, clothoidcurve, cosinecurve, cubicparabola, sinecurve); END_TYPE;
ENTITY IfcCartesianPoint; Coordinates : LIST OF REAL; END_ENTITY;
ENTITY IfcAlignmentCurve; Horizontal, Vertical : OPTIONAL parts; END_ENTITY;
ENTITY parts; Segments : LIST OF GENERIC_ENTITY; END_ENTITY;
ENTITY part; CurveGeometry : IfcCurveSegment2D; END_ENTITY;
ENTITY IfcCurveSegment2D; StartPoint : IfcCartesianPoint; StartDirection, SegmentLength : REAL; END_ENTITY;
ENTITY transition SUBTYPE OF (IfcCurveSegment2D);
  StartRadius, EndRadius : OPTIONAL REAL; IsStartRadiusCCW, IsEndRadiusCCW : BOOLEAN; TransitionCurveType : kind;
END_ENTITY;
ENTITY slope; StartDistAlong, HorizontalLength, StartHeight, StartGradient : REAL; END_ENTITY;
ENTITY parabolic SUBTYPE OF (slope); ParabolaConstant : REAL; IsConvex : BOOLEAN; END_ENTITY;
END_SCHEMA;";

#[test]
fn the_alignments_of_ifc4x1() {
    let schema = Interpreter::new()
        .load(&[Source::new("early.exp", EARLY)])
        .unwrap()
        .schema;
    let curve = |data: &str| {
        let text = file("EARLY", &format!("#1=IFCCARTESIANPOINT((0.,0.)); {data}"));
        let model = Reader::assuming(schema).parse(&text).unwrap();
        runtime::ifc::curve(&model.instance(9).unwrap()).unwrap()
    };

    // The share of the change in curvature that each kind has made after a quarter of its length.
    for (kind, share) in [
        ("CLOTHOIDCURVE", 0.25),
        ("CUBICPARABOLA", 0.25),
        ("BLOSSCURVE", 0.15625),
        ("BIQUADRATICPARABOLA", 0.125),
        ("COSINECURVE", (1.0 - 0.5_f64.sqrt()) / 2.0),
        ("SINECURVE", 0.25 - 0.5 / PI),
    ] {
        let curve = curve(&format!(
            "#9=TRANSITION(#1,0.,8.,$,1000.,.T.,.F.,.{kind}.);"
        ));
        for (distance, share) in [(2.0, share), (6.0, 1.0 - share)] {
            assert!(
                (curve.curvature(distance).unwrap() * 1000.0 - share).abs() < 1e-4,
                "{kind}"
            );
        }
        assert!(curve.point_at(8.0).unwrap()[1] < 0.0, "{kind} turns right");
    }

    let crest = curve(
        "#2=IFCCURVESEGMENT2D(#1,1.5707963267948966,30.); #3=PART(#2); #4=PARTS((#3));
         #5=PARABOLIC(0.,20.,7.,0.1,100.,.T.); #6=PARTS((#5)); #9=IFCALIGNMENTCURVE(#4,#6);",
    );
    assert_eq!(crest.range().end, 20.0);
    assert_near(crest.point_at(10.0).unwrap(), &[0.0, 10.0, 7.5]);
}
