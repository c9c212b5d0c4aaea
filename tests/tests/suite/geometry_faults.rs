//! Bad geometry gives an error that names the instance and the cause.

use ifc4x3::*;

use crate::geometry::{SCENE, trimmed};
use crate::support::{model, open_fault, view};

#[track_caller]
pub fn assert_fault(data: &str, parameter: f64, instance: u64, words: &str) {
    let model: Model = model(&format!("{SCENE}{data}"));
    let error = match model.instance(99).unwrap().cast::<IfcSurface>() {
        Some(surface) => surface.point_at(parameter, parameter).unwrap_err(),
        None => view::<IfcCurve>(&model, 99)
            .point_at(parameter)
            .unwrap_err(),
    };
    assert!(
        error.instance == instance && error.to_string().contains(words),
        "{error}, for {data}"
    );
}

#[test]
fn faulty_splines() {
    let sound = "#99=IFCRATIONALBSPLINECURVEWITHKNOTS(2,(#10,#11,#13),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.,(1.,2.,1.));";
    for (from, to, words) in [
        ("(0.,1.)", "(1.,0.)", "the knots decrease"),
        ("(0.,1.)", "(0.,0.5,1.)", "expected 3 multiplicities"),
        (
            "#13",
            "#13,#12",
            "expected 3 control points for these knots and this degree, found 4",
        ),
        (
            "(3,3)",
            "(3,9000000000000000000)",
            "the multiplicity of knot 2",
        ),
        ("(3,3)", "(-3,3)", "the multiplicity of knot 1"),
        (
            "(2,(",
            "(9000000000000000000,(",
            "the degree is 9000000000000000000",
        ),
        ("(2,(", "(-1,(", "the degree is -1"),
        ("2.,1.)", "0.,1.)", "weight 2 is not positive"),
        ("2.,1.)", "2.)", "expected 3 weights"),
        ("#13", "#14", "mixed dimensions"),
        (
            "#13",
            "#77",
            "its ControlPointsList is of the wrong type or refers to nothing",
        ),
        ("(0.,1.)", "$", "its Knots is missing"),
    ] {
        assert_fault(&sound.replace(from, to), 0.5, 99, words);
    }
    assert_fault(
        sound,
        1.001,
        99,
        "the parameter 1.001 is outside the range from 0.0 to 1.0",
    );
    assert_fault(sound, f64::NAN, 99, "not a finite number");
    let ragged = "#99=IFCBSPLINESURFACEWITHKNOTS(1,1,((#14,#15),(#14)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.);";
    assert_fault(ragged, 0.5, 99, "ragged");
}

#[test]
fn faulty_curves_and_surfaces() {
    let composite = |segment: &str| format!("#40={segment}; #99=IFCCOMPOSITECURVE((#40),.F.);");
    for (data, instance, words) in [
        (trimmed(99, 99, "0.", "1.", 'T'), 99, "it refers to itself"),
        (trimmed(99, 33, "0.", "2.", 'T'), 99, "outside the range"),
        (trimmed(99, 30, "#11", "#13", 'T'), 99, "not on its basis curve"),
        (composite("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#99)"), 99, "it refers to itself"),
        (composite("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#31)"), 31, "unbounded"),
        (composite("IFCCURVESEGMENT(.CONTINUOUS.,#20,$,$,#31)"), 40, "its SegmentStart is missing"),
        ("#99=IFCSECTIONEDSURFACE(#31,(),());".into(), 99, "not supported"),
        ("#99=IFCGRADIENTCURVE((),.F.,#31,$);".into(), 99, "it has no segments"),
        ("#99=IFCCIRCLE(#20,0.);".into(), 99, "its Radius is not positive"),
        ("#99=IFCPOLYLINE((#10));".into(), 99, "two points or more"),
        ("#40=IFCAXIS2PLACEMENT3D(#14,#25,#25); #99=IFCPLANE(#40);".into(), 40, "parallel"),
        (
            "#40=IFCPOINTONCURVE(#99,0.); #41=IFCAXIS2PLACEMENT2D(#40,$); #99=IFCCIRCLE(#41,1.);".into(),
            99,
            "it refers to itself",
        ),
        ("#40=IFCPOLYLINE((#14,#15)); #99=IFCPCURVE(#32,#40);".into(), 99, "mixed dimensions"),
        (
            "#40=IFCCARTESIANPOINTLIST2D(((0.,0.)),$); #99=IFCINDEXEDPOLYCURVE(#40,(IFCLINEINDEX((1,2))),$);"
                .into(),
            99,
            "index outside",
        ),
    ] {
        assert_fault(&data, 0.5, instance, words);
    }
    assert_fault("#99=IFCLINE(#10,#24);", 1e308, 99, "too large");
    assert_fault(
        "#99=IFCLINE(#10,#24);",
        f64::INFINITY,
        99,
        "not a finite number",
    );
    assert_fault(
        "#99=IFCSPHERICALSURFACE(#21,1.);",
        91.0,
        99,
        "in v of the surface #99, the parameter 91.0 is outside the range",
    );
}

#[test]
fn deep_and_doubling_definitions_end() {
    let chain: String = (99..300)
        .map(|number| {
            trimmed(
                number,
                if number == 299 { 30 } else { number + 1 },
                "0.",
                "1.",
                'T',
            )
        })
        .collect();
    assert_fault(&chain, 0.5, 99, "more than 64 levels");
    let doubled = |level: u64| {
        let parent = if level == 140 { 33 } else { level + 1 };
        let segment = level + 100;
        format!(
            "#{segment}=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#{parent}); #{level}=IFCCOMPOSITECURVE((#{segment},#{segment}),.F.);"
        )
    };
    let model: Model = model(&(SCENE.to_owned() + &(99..=140).map(doubled).collect::<String>()));
    let curve = view::<IfcCurve>(&model, 99).to_curve().unwrap();
    assert_eq!(
        (curve.range().end, curve.point_at(0.5).unwrap().to_vec()),
        (2f64.powi(42), vec![1.0, 0.0])
    );
    assert!(curve.polyline(0.1).is_err());
}

#[test]
fn a_unit_of_angles_that_cannot_be_read_is_not_taken_for_radians() {
    let degree = open_fault("models/si-degree.ifc");
    assert_eq!(
        runtime::ifc::curve(&degree.instance(2).unwrap())
            .unwrap_err()
            .to_string(),
        "#907 IfcSIUnit: it is the unit of angles, but its Name is .DEGREE.; the SI unit is .RADIAN."
    );
    for (from, to, instance) in [
        ("$,.RADIAN.", "$,.METRE.", 1),
        ("$,.RADIAN.", ".HALF.,.RADIAN.", 1),
        ("IFCUNITASSIGNMENT((#4))", "IFCUNITASSIGNMENT((#77))", 5),
        ("$,$,#5)", "$,$,#77)", 6),
    ] {
        let model: Model = model(&SCENE.replace(from, to));
        assert_eq!(
            view::<IfcCurve>(&model, 30)
                .point_at(0.0)
                .unwrap_err()
                .instance,
            instance,
            "{to}"
        );
    }
}
