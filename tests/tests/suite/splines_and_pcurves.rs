//! B-spline curves and surfaces, pcurves and points on curves, through the committed crates: every
//! derived value, and every rule both TRUE and FALSE.

use express_runtime::Logical::{False, True};

use crate::support::{findings, model, view};

const POINTS: &str =
    "#1=IFCCARTESIANPOINT((0.,0.)); #2=IFCCARTESIANPOINT((1.,0.)); #3=IFCCARTESIANPOINT((1.,1.));
    #4=IFCCARTESIANPOINT((0.,0.,0.)); #5=IFCCARTESIANPOINT((1.,0.,0.)); #6=IFCCARTESIANPOINT((1.,1.,1.));
    #7=IFCPOLYLINE((#1,#2)); #8=IFCPOLYLINE((#4,#5)); #9=IFCAXIS2PLACEMENT3D(#4,$,$); #10=IFCPLANE(#9);";

fn curve(points: &str, multiplicities: &str, weights: &str) -> String {
    format!(
        "{POINTS} #20=IFCRATIONALBSPLINECURVEWITHKNOTS(2,({points}),.UNSPECIFIED.,.F.,.F.,\
         ({multiplicities}),(0.,1.),.UNSPECIFIED.,({weights}));"
    )
}

fn surface(weights: &str) -> String {
    format!(
        "{POINTS} #20=IFCRATIONALBSPLINESURFACEWITHKNOTS(2,1,((#4,#5),(#5,#6),(#6,#4)),.UNSPECIFIED.,.F.,.F.,.F.,\
         (3,3),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.,({weights}));"
    )
}

macro_rules! since_ifc4 {
    ($($release:ident),*) => {$(
        mod $release {
            use ::$release::*;

            use super::*;

            #[test]
            fn derived_values_of_a_rational_curve() {
                let layer = "#21=IFCPRESENTATIONLAYERASSIGNMENT('Axes',$,(#20),$);";
                let style = "#22=IFCSTYLEDITEM(#20,(#23),'Bold'); #23=IFCCURVESTYLE($,$,IFCPOSITIVELENGTHMEASURE(1.),$,$);";
                let model: Model = model(&(curve("#1,#2,#3", "3,3", "1.,0.5,2.") + layer + style));
                let curve = view::<IfcRationalBSplineCurveWithKnots>(&model, 20);
                assert_eq!(curve.upper_index_on_control_points(), Some(2));
                assert_eq!(curve.upper_index_on_knots(), Some(2));
                assert_eq!(curve.dim(), Some(2));
                let points = curve.control_points().unwrap();
                let weights = curve.weights().unwrap();
                assert_eq!([0, 2, 3].map(|index| points.at(index).map(|point| point.number())), [Some(1), Some(3), None]);
                assert_eq!((weights.first_index(), weights.to_vec()), (0, vec![1.0, 0.5, 2.0]));
                assert_eq!(curve.layer_assignment().iter().map(|layer| layer.name()).collect::<Vec<_>>(), [Some("Axes")]);
                assert_eq!(curve.styled_by_item().iter().map(|style| style.name()).collect::<Vec<_>>(), [Some("Bold")]);
                assert_eq!(findings(&model), [""; 0]);
            }

            #[test]
            fn rules_of_a_rational_curve() {
                for (points, multiplicities, weights, expected) in [
                    ("#1,#2,#3", "3,3", "1.,1.,1.", [True, True, True, True, True]),
                    ("#1,#2,#6", "3,3", "1.,1.,1.", [False, True, True, True, True]),
                    ("#1,#2,#3", "3,2", "1.,1.,1.", [True, False, True, True, True]),
                    ("#1,#2,#3", "3,3,1", "1.,1.,1.", [True, True, False, True, True]),
                    ("#1,#2,#3", "3,3", "1.,1.", [True, True, True, False, True]),
                    ("#1,#2,#3", "3,3", "0.,1.,1.", [True, True, True, True, False]),
                    ("#1,#2,#3", "3,3", "1.,1.,-1.", [True, True, True, True, False]),
                ] {
                    let model: Model = model(&curve(points, multiplicities, weights));
                    let it = view::<IfcRationalBSplineCurveWithKnots>(&model, 20);
                    let verdicts = [
                        it.same_dim(),
                        it.consistent_b_spline(),
                        it.corresponding_knot_lists(),
                        it.same_num_of_weights_and_points(),
                        it.weights_greater_zero(),
                    ];
                    assert_eq!(verdicts, expected.map(Ok), "{points} / {multiplicities} / {weights}");
                    assert_eq!(it.weights().is_some(), expected[3] == True);
                }
            }

            #[test]
            fn a_rational_surface() {
                let model: Model = model(&surface("(1.,2.),(3.,4.),(5.,6.)"));
                let it = view::<IfcRationalBSplineSurfaceWithKnots>(&model, 20);
                assert_eq!((it.u_upper(), it.v_upper(), it.dim()), (Some(2), Some(1), Some(3)));
                assert_eq!(it.control_points().unwrap().at(1).unwrap().at(1).unwrap().number(), 6);
                assert_eq!(it.weights().unwrap().at(2).unwrap().at(0), Some(5.0));
                assert_eq!(it.weight_values_greater_zero(), Ok(True));
                assert_eq!(findings(&model), [""; 0]);
                for weights in ["(0.,2.),(3.,4.),(5.,6.)", "(1.,2.),(3.,4.),(5.,-6.)"] {
                    let model: Model = super::model(&surface(weights));
                    assert_eq!(findings(&model), ["#20 where IfcRationalBSplineSurfaceWithKnots.WeightValuesGreaterZero"]);
                }
            }

            #[test]
            fn pcurves_and_points_on_curves() {
                let more = "#20=IFCPCURVE(#10,#7); #21=IFCPCURVE(#10,#8); #22=IFCPOINTONCURVE(#7,0.5); #23=IFCPOINTONCURVE(#20,0.5);";
                let model: Model = model(&format!("{POINTS}{more}"));
                let pcurves = [20, 21].map(|number| view::<IfcPcurve>(&model, number));
                assert_eq!(pcurves.map(|pcurve| (pcurve.dim_is_2d(), pcurve.dim())), [(Ok(True), Some(3)), (Ok(False), Some(3))]);
                assert_eq!([22, 23].map(|number| view::<IfcPointOnCurve>(&model, number).dim()), [Some(2), Some(3)]);
            }
        }
    )*};
}

since_ifc4!(ifc4, ifc4x3);

#[test]
fn bezier_curves_of_ifc2x3() {
    use ::ifc2x3::*;
    let bezier = |points, weights| {
        format!(
            "{POINTS} #20=IFCRATIONALBEZIERCURVE(2,({points}),.UNSPECIFIED.,.F.,.F.,({weights})); #21=IFCPOINTONCURVE(#20,0.);"
        )
    };
    let sound: Model = model(&bezier("#4,#5,#6", "1.,2.,1."));
    let curve = view::<IfcRationalBezierCurve>(&sound, 20);
    assert_eq!(
        (
            curve.upper_index_on_control_points(),
            curve.weights().unwrap().at(1)
        ),
        (Some(2), Some(2.0))
    );
    assert_eq!(
        (
            curve.control_points().unwrap().len(),
            view::<IfcPointOnCurve>(&sound, 21).dim()
        ),
        (3, Some(3))
    );
    assert_eq!([curve.wr41(), curve.wr1(), curve.wr2()], [Ok(True); 3]);
    let faulty: Model = model(&bezier("#4,#5,#1", "1.,0.,1."));
    assert_eq!(
        findings(&faulty),
        [
            "#20 where IfcBSplineCurve.WR41",
            "#20 where IfcRationalBezierCurve.WR2",
            "#21 evaluation IfcPointOnCurve.WithinRange"
        ]
    );
    assert_eq!(
        findings(&model::<Schema>(&bezier("#4,#5,#6", "1.,1."))),
        [
            "#20 where IfcRationalBezierCurve.WR1",
            "#21 evaluation IfcPointOnCurve.WithinRange"
        ]
    );
}
