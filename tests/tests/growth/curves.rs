//! Long curves, and long chains of them.

use express_plot::{Plot, View};
use express_runtime::{Kind, Validation};
use express_test_support::{brief, findings};
use ifc4x3::*;

use crate::counting::assert_linear;
use crate::{PLANE, model, references};

#[test]
fn a_chain_of_trimmed_curves() {
    assert_linear(100_000, |size| {
        let link = |at: usize| {
            format!(
                "#{at}=IFCTRIMMEDCURVE(#{},(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.);
                #{}=IFCPCURVE(#3,#{at});\n",
                at - 1,
                at + 200_000
            )
        };
        let links: String = (11..11 + size).map(link).collect();
        let model = model(&format!("{PLANE}{links}"));
        let found = Validation::new().only("where").run(&model);
        let too_deep = found.iter().filter(|it| it.kind == Kind::Evaluation);
        assert_eq!(too_deep.count(), size - 1022);
        let dim = |number| model.get(Id::<IfcCurve>::new(number)).unwrap().dim();
        assert_eq!([dim(1032), dim(1033)], [Some(2), None]);
    });
}

#[test]
fn the_control_points_of_a_rational_curve() {
    assert_linear(20_000, |size| {
        let knots = Vec::from_iter((0..size).map(|knot| format!("{knot}."))).join(",");
        let points = vec!["#4"; size].join(",");
        let weights = "1.,".repeat(size - 1);
        let multiplicities = "1,".repeat(size - 2);
        let with_last_weight = |last: &str| {
            findings(&model(&format!(
                "{PLANE}#20=IFCRATIONALBSPLINECURVEWITHKNOTS(1,({points}),.UNSPECIFIED.,.F.,.F.,
                (2,{multiplicities}2),({knots}),.UNSPECIFIED.,({weights}{last}));"
            )))
        };
        assert_eq!(with_last_weight("1."), [""; 0]);
        assert_eq!(
            with_last_weight("0."),
            ["#20 where IfcRationalBSplineCurveWithKnots.WeightsGreaterZero"]
        );
    });
}

/// The polyline #100000 through the points from #1 on.
fn zigzag(size: usize) -> String {
    let mut data = format!("#100000=IFCPOLYLINE(({}));", references(1..size + 1));
    for at in 1..=size {
        data += &format!("#{at}=IFCCARTESIANPOINT(({at}.,{}.));", at % 2);
    }
    data
}

#[test]
fn trims_that_find_their_points_on_one_polyline() {
    assert_linear(20_000, |size| {
        let mut data = zigzag(size);
        for at in 1..size {
            let trim = 200_000 + at;
            let next = at + 1;
            data += &format!("#{trim}=IFCTRIMMEDCURVE(#100000,(#{at}),(#{next}),.T.,.CARTESIAN.);");
            // Only the last is past its trim's end.
            let parameter = if next == size { 1.5 } else { 0.5 };
            data += &format!("#{}=IFCPOINTONCURVE(#{trim},{parameter});", 300_000 + at);
        }
        let found = Validation::new().only("informal").run(&model(&data));
        let last = 300_000 + size - 1;
        assert_eq!(
            Vec::from_iter(found.iter().map(brief)),
            [format!("#{last} informal IfcPointOnCurve.WithinRange")]
        );
    });
}

#[test]
fn a_plot_of_the_points_on_one_curve() {
    assert_linear(20_000, |size| {
        let mut data = zigzag(size);
        for at in 0..size {
            data += &format!("#{}=IFCPOINTONCURVE(#100000,{at}.);", 200_000 + at);
        }
        let model = model(&data);
        let svg = Plot::of_items(&model, &[model.instance(100_000).unwrap()]).to_svg(View::Top);
        assert_eq!(svg.matches("class=\"mark\"").count(), size);
    });
}
