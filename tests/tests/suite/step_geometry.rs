//! STEP's kinds of curve and surface against closed forms, and the units of its contexts.

use std::f64::consts::FRAC_1_SQRT_2 as HALF_ROOT;

use express_tests::shapes::*;

use crate::geometry::assert_near;
use crate::support::{findings, model, view};

/// A context #5 in degrees and #6 in radians, and #7 with no units. The operator #27 mirrors x, and doubles.
const SCENE: &str = "#1=(NAMED_UNIT()PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
    #2=MEASURE_WITH_UNIT(MEASURE(0.017453292519943295),#1); #3=(CONVERSION_BASED_UNIT(#2)NAMED_UNIT()PLANE_ANGLE_UNIT());
    #5=GLOBAL_UNIT_ASSIGNED_CONTEXT((#3)); #6=GLOBAL_UNIT_ASSIGNED_CONTEXT((#1)); #7=REPRESENTATION_CONTEXT();
    #8=REPRESENTATION((#99),#5);
    #10=CARTESIAN_POINT((0.,0.)); #11=CARTESIAN_POINT((2.,0.)); #12=CARTESIAN_POINT((2.,2.)); #13=CARTESIAN_POINT((0.,2.));
    #14=CARTESIAN_POINT((0.,0.,0.)); #15=CARTESIAN_POINT((1.,0.,0.)); #16=CARTESIAN_POINT((1.,0.,3.)); #17=CARTESIAN_POINT((0.,2.,0.));
    #20=AXIS2_PLACEMENT_2D(#10,$); #21=AXIS2_PLACEMENT_3D(#14,$,$); #22=AXIS1_PLACEMENT(#14,$);
    #23=DIRECTION((0.,0.,1.)); #24=VECTOR(#23,4.); #25=DIRECTION((-1.,0.,0.));
    #27=CARTESIAN_TRANSFORMATION_OPERATOR(#25,$,#16,2.);
    #30=CIRCLE(#20,2.); #31=CIRCLE(#21,2.); #32=POLYLINE((#15,#16)); #33=SPHERICAL_SURFACE(#21,2.); #34=PLANE(#21);
    #35=BEZIER_SURFACE(1,1,((#14,#17),(#15,#16)));";

fn scene(data: &str) -> Model {
    model(&format!("{SCENE}{data}"))
}

#[test]
fn curves_give_their_closed_forms() {
    let rational = "(BEZIER_CURVE()B_SPLINE_CURVE(2,(#11,#12,#13))CURVE()\
        RATIONAL_B_SPLINE_CURVE((1.,0.7071067811865476,1.))REPRESENTATION_ITEM())";
    let cases: &[(&str, f64, &[f64])] = &[
        ("CIRCLE(#20,2.)", 90.0, &[0.0, 2.0]),
        ("PARABOLA(#20,-2.)", 3.0, &[-18.0, -12.0]),
        ("HYPERBOLA(#20,4.,8.)", 2.0_f64.ln(), &[5.0, 6.0]),
        ("UNIFORM_CURVE(2,(#10,#11,#12))", 0.0, &[1.0, 0.0]),
        ("QUASI_UNIFORM_CURVE(2,(#10,#11,#12,#13))", 1.0, &[2.0, 1.0]),
        ("BEZIER_CURVE(1,(#10,#11,#12))", 1.5, &[2.0, 1.0]),
        (rational, 0.5, &[2.0 * HALF_ROOT; 2]),
        ("OFFSET_CURVE_2D(#30,0.5)", 90.0, &[0.0, 1.5]),
        ("OFFSET_CURVE_3D(#31,-1.,#23)", 180.0, &[-3.0, 0.0, 0.0]),
        (
            "CURVE_REPLICA(#31,#27)",
            45.0,
            &[1.0 - 4.0 * HALF_ROOT, 4.0 * HALF_ROOT, 3.0],
        ),
        (
            "TRIMMED_CURVE(#40,(#41),(#10),.F.,.CARTESIAN.); #40=PARABOLA(#20,1.); #41=CARTESIAN_POINT((9.,6.))",
            1.0,
            &[4.0, 4.0],
        ),
        (
            "SURFACE_CURVE(#32,(#40),.PCURVE_S1.); #40=PCURVE(#34,#41); #41=REPRESENTATION((#30),#7)",
            90.0,
            &[0.0, 2.0, 0.0],
        ),
    ];
    for (curve, parameter, expected) in cases {
        let model = scene(&format!("#99={curve};"));
        assert_near(
            view::<Curve>(&model, 99).point_at(*parameter).expect(curve),
            expected,
        );
    }
}

#[test]
fn surfaces_give_their_closed_forms() {
    let patches = "RECTANGULAR_COMPOSITE_SURFACE(((#40),(#41))); #40=SURFACE_PATCH(#35,.T.,.T.); #41=SURFACE_PATCH(#35,.F.,.T.)";
    for (surface, [u, v], expected) in [
        ("CONICAL_SURFACE(#21,1.,45.)", [90.0, 2.0], [0.0, 3.0, 2.0]),
        (
            "DEGENERATE_TOROIDAL_SURFACE(#21,1.,2.,.F.)",
            [0.0, 180.0],
            [-1.0, 0.0, 0.0],
        ),
        (
            "SURFACE_OF_LINEAR_EXTRUSION(#31,#24)",
            [90.0, 0.5],
            [0.0, 2.0, 2.0],
        ),
        (
            "SURFACE_OF_REVOLUTION(#32,#22)",
            [90.0, 0.5],
            [0.0, 1.0, 1.5],
        ),
        ("OFFSET_SURFACE(#33,1.)", [30.0, 90.0], [0.0, 0.0, 3.0]),
        ("SURFACE_REPLICA(#34,#27)", [1.0, 2.0], [-1.0, 4.0, 3.0]),
        (patches, [1.25, 0.0], [0.75, 0.0, 0.0]),
    ] {
        let model = scene(&format!("#99={surface};"));
        assert_near(
            view::<Surface>(&model, 99).point_at(u, v).expect(surface),
            &expected,
        );
    }
}

#[test]
fn a_replica_of_a_point() {
    let model = scene("#99=POINT_REPLICA(#15,#27);");
    assert_near(
        view::<Point>(&model, 99).location().unwrap(),
        &[-1.0, 0.0, 3.0],
    );
}

#[test]
fn a_bounded_surface_knows_its_inside_from_its_pcurves() {
    let model = scene(
        "#40=REPRESENTATION((#30),#7); #41=PCURVE(#34,#40); #42=SURFACE_CURVE(#31,(#41),.CURVE_3D.);
         #43=COMPOSITE_CURVE_SEGMENT(.T.,#42); #44=COMPOSITE_CURVE((#43)); #99=CURVE_BOUNDED_SURFACE(#34,(#44),.F.);",
    );
    let disc = view::<Surface>(&model, 99).to_surface().unwrap();
    assert_near(
        disc.nearest_point([1.0, 0.5, 9.0]).unwrap().1,
        &[1.0, 0.5, 0.0],
    );
    assert_near(
        disc.nearest_point([3.0, 4.0, 9.0]).unwrap().1,
        &[1.2, 1.6, 0.0],
    );
}

#[test]
fn each_representation_has_its_own_unit_of_angles() {
    let mut model = scene("#99=CIRCLE(#20,1.); #40=CIRCLE(#20,1.); #41=REPRESENTATION((#40),#6);");
    let turn = |model: &Model, number| {
        view::<Curve>(model, number)
            .parameter_range()
            .map(|range| range.end)
    };
    assert_eq!(turn(&model, 99), Ok(360.0));
    assert_eq!(turn(&model, 40), Ok(std::f64::consts::TAU));
    assert!(
        turn(&model, 30)
            .unwrap_err()
            .to_string()
            .contains("it is in no representation")
    );

    // An edit forgets what was worked out.
    model.remove(41).unwrap();
    model.remove(6).unwrap();
    assert_eq!(turn(&model, 40), Ok(360.0));
}

#[test]
fn points_and_pcurves_are_checked_against_their_ranges() {
    let model = scene(
        "#40=POINT_ON_CURVE(#32,1.); #41=POINT_ON_CURVE(#32,1.5); #42=POINT_ON_SURFACE(#35,0.5,2.);
         #43=POLYLINE((#10,#11)); #44=REPRESENTATION((#43),#7); #99=PCURVE(#35,#44);",
    );
    assert_eq!(
        findings(&model),
        [
            "#41 informal point_on_curve.within_range",
            "#42 informal point_on_surface.within_range",
            "#99 informal pcurve.within_surface",
        ]
    );
}
