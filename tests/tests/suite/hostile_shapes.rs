//! Cycles, deep nests and large sets get the right findings. `tests/growth` counts what they cost.

use express_runtime::{EvalError, Kind};
use ifc4x3::*;

use crate::support::{assert_findings, findings, model, open_fault, view};

const PLANE: &str =
    "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$); #3=IFCPLANE(#2);
    #4=IFCCARTESIANPOINT((0.,0.)); #5=IFCAXIS2PLACEMENT2D(#4,$); #10=IFCCIRCLE(#5,1.);";

#[test]
fn a_pcurve_over_a_curve_that_is_its_own_basis() {
    let data = format!(
        "{PLANE}#20=IFCTRIMMEDCURVE(#20,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.);
        #21=IFCPCURVE(#3,#20);"
    );
    assert_findings::<Schema>(
        &data,
        &[
            "#20 where IfcTrimmedCurve.NoTrimOfBoundedCurves",
            "#21 evaluation IfcPcurve.WithinSurface",
            "#21 evaluation IfcPcurve.DimIs2D",
        ],
    );
    let model: Model = model(&data);
    assert_eq!(
        view::<IfcPcurve>(&model, 21).dim_is_2d(),
        Err(EvalError::TooDeep)
    );
    assert_eq!(view::<IfcCurve>(&model, 20).dim(), None);
    assert!(matches!(
        model.instance(20).unwrap().attribute("Dim"),
        Err(Error::Evaluation { .. })
    ));
}

#[test]
fn a_curve_that_pcurves_and_composites_share_is_sampled_once() {
    assert_eq!(findings(&open_fault("models/shared-curve.ifc")), [""; 0]);
    let found = open_fault("models/deep-pcurve-off-surface.ifc").validate();
    let [only] = &found[..] else {
        panic!("{found:?}")
    };
    assert_eq!((only.kind, only.instance), (Kind::Informal, Some(1000)));
    assert!(
        only.message.contains("the parameter 5.0 is outside"),
        "{only}"
    );
}

#[test]
fn a_types_name_matches_in_any_case_in_a_large_set_too() {
    use express_runtime::generated::{aggregate, evaluate, val};

    let words: Vec<String> = (0..50).map(|number| format!("word {number}")).collect();
    let verdicts = evaluate(&Model::new(), || {
        let add = |set, word| set + val(word);
        let set = words
            .iter()
            .map(String::as_str)
            .fold(aggregate([val("String")]).into_set(), add);
        let name = val("").type_of().at(1);
        let with_name = &set + &name;
        [
            name.is_in(&set),
            with_name.size().eq(51),
            (&set * &with_name).size().eq(51),
            !val("STRING").is_in(&set),
        ]
    });
    assert_eq!(verdicts, Ok([Logical::True; 4]));
}
