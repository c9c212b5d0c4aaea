//! A check that cannot do its work says so.

use express_runtime::{Finding, Kind, Severity, Validation};
use ifc4x3::*;

use crate::geometry::{SCENE, trimmed};
use crate::support::{brief, model};

/// The spline surface #40, over 0 to 1 in u and v.
const PATCH: &str = "#40=IFCBSPLINESURFACEWITHKNOTS(1,1,((#14,#15),(#15,#14)),.UNSPECIFIED.,.F.,.F.,.F.,\
    (2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.);";

fn informal_findings(data: &str) -> Vec<Finding> {
    Validation::new()
        .only("informal")
        .run(&model::<Schema>(&format!("{SCENE}{PATCH}{data}")))
}

#[test]
fn geometry_that_cannot_be_read() {
    let deep: String = (100..200)
        .map(|number| trimmed(number, number + 1, "0.", "1.", 'T'))
        .collect();
    for (data, check, cause) in [
        (
            "#41=IFCCIRCLE(#20,0.); #99=IFCPOINTONCURVE(#41,0.);",
            "IfcPointOnCurve.WithinRange",
            "not positive",
        ),
        (
            "#99=IFCPOINTONCURVE(#31,1.E308);",
            "IfcPointOnCurve.WithinRange",
            "too large",
        ),
        (
            "#99=IFCPOINTONSURFACE(#40,$,0.);",
            "IfcPointOnSurface.WithinRange",
            "PointParameterU is missing",
        ),
        (
            &(trimmed(41, 41, "0.", "1.", 'T') + "#99=IFCPCURVE(#40,#41);"),
            "IfcPcurve.WithinSurface",
            "itself",
        ),
        (
            &(deep + "#99=IFCPCURVE(#40,#100);"),
            "IfcPcurve.WithinSurface",
            "more than 64 levels",
        ),
    ] {
        let found = informal_findings(data);
        let [only] = &found[..] else {
            panic!("{cause}: {found:?}")
        };
        assert_eq!(brief(only), format!("#99 evaluation {check}"));
        assert!(
            only.severity == Severity::Error && only.message.contains(cause),
            "{only}"
        );
    }
}

#[test]
fn a_spent_budget_is_reported_and_hides_no_plain_fault() {
    // Each level doubles the one below, and a trim has to be sampled.
    let mut data = String::new();
    for level in 100..130 {
        let below = if level == 100 { 33 } else { level - 1 };
        let segment = level + 100;
        data += &format!("#{segment}=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#{below});");
        data += &format!("#{level}=IFCCOMPOSITECURVE((#{segment},#{segment}),.F.);");
    }
    for number in 1000..2000 {
        data += &trimmed(number, 129, "0.", "1.E9", 'T');
        data += &format!("#{}=IFCPCURVE(#40,#{number});", number + 1000);
    }
    let found = informal_findings(&(data + "#5000=IFCPCURVE(#40,#30);"));
    let (last, others) = found.split_last().unwrap();
    assert_eq!(brief(last), "#5000 informal IfcPcurve.WithinSurface");
    assert_eq!(others.len(), 1000);
    assert!(
        others
            .iter()
            .all(|found| found.kind == Kind::Evaluation && found.message.contains("budget"))
    );
}

#[test]
fn a_kind_that_is_not_evaluated_gets_one_warning() {
    let found = informal_findings(
        "#41=IFCSECTIONEDSURFACE(#33,(),()); #42=IFCPCURVE(#41,#33); #43=IFCPCURVE(#41,#35);
         #44=IFCPOINTONSURFACE(#41,0.,0.);",
    );
    let [only] = &found[..] else {
        panic!("{found:?}")
    };
    assert_eq!(
        (only.severity, only.kind),
        (Severity::Warning, Kind::Evaluation)
    );
    assert_eq!(
        only.message,
        "IfcSectionedSurface is not evaluated yet, so IfcPointOnSurface.WithinRange and \
         IfcPcurve.WithinSurface did not run on 3 instances"
    );
}

#[test]
fn a_format_wider_than_the_limit_is_no_indeterminate_value() {
    use express_runtime::generated::{evaluate, val};

    let model = Model::new();
    let exists = |format: &'static str| evaluate(&model, || val(1).format(format).exists());
    assert_eq!(exists("1000I"), Ok(Logical::True));
    assert_eq!(exists("1001I"), Err(express_runtime::EvalError::TooLong));
}
