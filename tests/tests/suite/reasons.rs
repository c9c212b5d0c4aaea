//! Why a rule failed, which instances made it fail, and what its instance is part of.

use express_interpreter::{Interpreter, Source};
use express_runtime::report::Report;
use express_runtime::{AnyModel, Finding, Kind, Reader};

use crate::support::{file, model};

const POINTS: &str = "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCCARTESIANPOINT((1.,0.,0.));
    #3=IFCCARTESIANPOINT((2.,1.,0.)); #4=IFCCARTESIANPOINT((2.,1.));";

#[track_caller]
fn finding_of(model: &AnyModel, rule: &str) -> Finding {
    let findings = model.validate();
    let found = findings
        .iter()
        .find(|finding| finding.rule.as_deref() == Some(rule));
    found
        .unwrap_or_else(|| panic!("{rule} does not fire: {findings:#?}"))
        .clone()
}

#[track_caller]
fn assert_reason(model: &AnyModel, rule: &str, reason: &str, related: &[u64]) {
    let finding = finding_of(model, rule);
    assert_eq!(
        (finding.reason.as_deref(), &*finding.related),
        (Some(reason), related)
    );
}

fn ifc(data: &str) -> ifc4x3::Model {
    model(&format!("{POINTS}{data}"))
}

fn spline(points: &str, multiplicities: &str, knots: &str, weights: &str) -> ifc4x3::Model {
    ifc(&format!(
        "#9=IFCRATIONALBSPLINECURVEWITHKNOTS(1,({points}),.UNSPECIFIED.,.F.,.F.,({multiplicities}),({knots}),.UNSPECIFIED.,({weights}));"
    ))
}

#[test]
fn the_rules_of_a_spline() {
    assert_reason(
        &spline("#1,#4,#3", "2,1,2", "0.,1.,2.", "1.,1.,1."),
        "IfcBSplineCurve.SameDim",
        "ControlPointsList[2].Dim is 2, but ControlPointsList[1].Dim is 3",
        &[4],
    );
    assert_reason(
        &spline("#1,#2,#3", "2,1,2", "0.,1.,2.", "1.,-0.5,1."),
        "IfcRationalBSplineCurveWithKnots.WeightsGreaterZero",
        "in IfcCurveWeightsPositive, at i = 1: Weights[1] is -0.5, which is not above 0.0",
        &[],
    );
    assert_reason(
        &spline("#1,#2,#3", "2,1,2", "0.,3.,2.", "1.,1.,1."),
        "IfcBSplineCurveWithKnots.ConsistentBSpline",
        "in IfcConstraintsParamBSpline, at i = 3: Knots[3] is 2.0, which is not above Knots[2] = 3.0",
        &[],
    );
    assert_reason(
        &spline("#1,#2,#3", "2,2,2", "0.,1.,2.", "1.,1.,1."),
        "IfcBSplineCurveWithKnots.ConsistentBSpline",
        "in IfcConstraintsParamBSpline: Sum (from KnotMultiplicities) is 6, but Degree + UpperIndexOnControlPoints + 2 is 5",
        &[],
    );
}

#[test]
fn one_member_speaks_for_the_others_that_fail_alike() {
    let model = ifc("#5=IFCCARTESIANPOINT((3.,1.)); #9=IFCPOLYLINE((#1,#4,#2,#5));");
    assert_reason(
        &model,
        "IfcPolyline.SameDim",
        "Points[2].Dim is 2, but Points[1].Dim is 3 (likewise 1 more)",
        &[4, 5],
    );
}

#[test]
fn a_pcurve_names_its_reference_curve() {
    let model = ifc(
        "#5=IFCAXIS2PLACEMENT3D(#1,$,$); #6=IFCPLANE(#5); #7=IFCPOLYLINE((#1,#2)); #9=IFCPCURVE(#6,#7);",
    );
    assert_reason(
        &model,
        "IfcPcurve.DimIs2D",
        "ReferenceCurve.Dim is 3, not 2",
        &[7],
    );
}

#[test]
fn a_repeated_name_is_escaped_and_cut_and_has_only_its_own_properties() {
    let properties = |name: &str| {
        ifc(&format!(
            "#5=IFCPROPERTYSINGLEVALUE('{name}',$,$,$); #6=IFCPROPERTYSINGLEVALUE('Other',$,$,$);
             #7=IFCPROPERTYSINGLEVALUE('{name}',$,$,$); #9=IFCPROPERTYSET('0000000000000000000009',$,'Set',$,(#5,#6,#7));"
        ))
    };
    let rule = "IfcPropertySet.UniquePropertyNames";
    let reason =
        "in IfcUniquePropertyName: HasProperties[3].Name is 'Width', which Names has already";
    assert_reason(&properties("Width"), rule, reason, &[5, 7]);

    let hostile = properties(&format!("\\X\\1B[2J\\X\\0A{}", "x".repeat(5000)));
    let findings = [finding_of(&hostile, rule)];
    assert!(findings[0].reason.as_ref().unwrap().len() < 200);
    let text = Report::new("a.ifc", &hostile, &findings).to_string();
    let line = text.lines().find(|line| line.contains("reason:")).unwrap();
    assert!(
        !text.contains('\x1b') && line.ends_with("has already"),
        "{text}"
    );
}

#[test]
fn a_global_rule_names_its_instances_and_cuts_a_long_list() {
    let projects = |count: u64| {
        let project =
            |number: u64| format!("#{number}=IFCPROJECT('{number:022}',$,'P',$,$,$,$,$,$);");
        ifc(&(10..10 + count).map(project).collect::<String>())
    };
    let rule = "IfcSingleProjectInstance.WR1";
    assert_reason(
        &projects(2),
        rule,
        "IfcProject has 2 members, which is above 1",
        &[10, 11],
    );

    let many = projects(50);
    let findings = [finding_of(&many, rule)];
    assert_eq!(
        (findings[0].related.len(), findings[0].related_count),
        (20, 50)
    );
    assert!(
        Report::new("a.ifc", &many, &findings).to_string().contains(
            "#14 IfcProject (GlobalId '0000000000000000000014', Name 'P'), and 45 more\n"
        )
    );
}

#[test]
fn inverse_and_unique_findings_name_the_others() {
    let wall =
        |number: u64| format!("#{number}=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,$);");
    let model = ifc(&((10..13).map(wall).collect::<String>()
        + "#20=IFCSURFACESTYLE($,.BOTH.,()); #21=IFCSTYLEDITEM(#1,(#20),$); #22=IFCSTYLEDITEM(#1,(#20),$);"));
    let related = |kind: Kind| -> Vec<_> {
        let findings = model
            .validate()
            .into_iter()
            .filter(|finding| finding.kind == kind);
        findings
            .map(|finding| (finding.instance.unwrap(), finding.related))
            .collect()
    };
    assert_eq!(
        related(Kind::Unique),
        [(11, vec![10, 12]), (12, vec![10, 11])]
    );
    assert_eq!(related(Kind::Inverse), [(1, vec![21, 22])]);
}

#[test]
fn a_report_names_the_wall_and_not_the_nearer_layer() {
    let model = ifc(
        "#9=IFCPOLYLINE((#1,#4)); #10=IFCPRESENTATIONLAYERASSIGNMENT('Layer',$,(#9),$);
         #11=IFCSHAPEREPRESENTATION($,$,$,(#9)); #12=IFCPRODUCTDEFINITIONSHAPE($,$,(#11));
         #13=IFCWALL('0000000000000000000013',$,'North',$,$,$,#12,$,$);",
    );
    let findings = [finding_of(&model, "IfcPolyline.SameDim")];
    let text = Report::new("a.ifc", &model, &findings).to_string();
    assert!(
        text.contains("part of: #13 IfcWall (GlobalId '0000000000000000000013', Name 'North')"),
        "{text}"
    );
}

fn interpreted(schema: &str, data: &str) -> AnyModel {
    let schema = Interpreter::new()
        .bindings("format = 1\nlabels = ['tag']")
        .unwrap()
        .load(&[Source::new("s.exp", schema)])
        .unwrap()
        .schema;
    Reader::assuming(schema)
        .parse(file(schema.name(), data))
        .unwrap()
}

#[test]
fn the_example_schema_gives_the_same_reasons_compiled_and_interpreted() {
    let data =
        "#1=GRAFTED_TREE('T1',$,.APPLE.,1850,(3.,-1.),.QUINCE.); #2=TREE('T2',$,.PEAR.,2000,());
        #3=ROW('7',$,(#1,#2)); #4=HARVEST(#2,(CRATE_COUNT(21)));";
    let compiled: express_example::Model = model(data);
    assert_eq!(
        interpreted(include_str!("../../../schema/orchard.exp"), data).validate(),
        compiled.validate()
    );
    for (rule, reason, related) in [
        (
            "tree.planted_in_living_memory",
            "planted is 1850, which is below 1900",
            &[][..],
        ),
        (
            "mass.not_negative",
            "the value is -1.0, which is below 0.0",
            &[],
        ),
        (
            "tag.letter_then_digit",
            "the value is '7', which is not like '^#*'",
            &[],
        ),
        (
            "grafted_tree.graft_takes",
            "rootstock is .QUINCE., but fruit is .APPLE.; fruit is .APPLE., not .PEAR.",
            &[],
        ),
        (
            "row.one_fruit",
            "trees[2].fruit is .PEAR., but trees[1].fruit is .APPLE.",
            &[2],
        ),
        (
            "harvest.one_tree_fills_few_crates",
            "taken_from is of type tree; total is 378.0, which is above 20 * crate_capacity = 360.0; \
             among its terms, in total_mass: picked[1] * crate_capacity is 378.0",
            &[],
        ),
        (
            "pears_need_partners.never_one_pear",
            "the query finds 1 in tree; for example, #2.fruit is .PEAR.",
            &[2],
        ),
    ] {
        assert_reason(&compiled, rule, reason, related);
    }
}

#[test]
fn a_function_is_followed_to_what_set_its_result() {
    let schema = "SCHEMA s;
        ENTITY e; sizes : LIST OF INTEGER; WHERE flag : by_flag(sizes); search : by_search(sizes); END_ENTITY;
        FUNCTION by_flag(all : LIST OF INTEGER) : BOOLEAN;
          LOCAL ok : BOOLEAN := TRUE; size : INTEGER; END_LOCAL;
          REPEAT k := 1 TO SIZEOF(all); size := all[k]; IF size > 5 THEN ok := FALSE; END_IF; END_REPEAT;
          RETURN (ok);
        END_FUNCTION;
        FUNCTION by_search(all : LIST OF INTEGER) : BOOLEAN;
          REPEAT k := 1 TO SIZEOF(all); IF all[k] = 0 THEN RETURN (TRUE); END_IF; END_REPEAT;
          RETURN (FALSE);
        END_FUNCTION;
        END_SCHEMA;";
    let model = interpreted(schema, "#1=E((1,7,9,2));");
    assert_reason(
        &model,
        "e.flag",
        "in by_flag, at k = 2: sizes[2] is 7, which is above 5",
        &[],
    );
    assert_reason(
        &model,
        "e.search",
        "in by_search: no member of sizes matched; for example, sizes[1] is 1, not 0",
        &[],
    );
}

#[test]
fn past_the_budget_of_tracing_the_finding_stands_without_a_reason() {
    let schema = "SCHEMA s;
        ENTITY e; rounds : INTEGER; WHERE slow : counts_to(rounds); END_ENTITY;
        FUNCTION counts_to(last : INTEGER) : BOOLEAN;
          REPEAT k := 1 TO last; END_REPEAT;
          RETURN (last < 0);
        END_FUNCTION;
        END_SCHEMA;";
    let reason = |rounds: u32| {
        let finding = finding_of(&interpreted(schema, &format!("#1=E({rounds});")), "e.slow");
        assert_eq!(finding.kind, Kind::Where);
        finding.reason
    };
    assert_eq!(
        reason(1_000).as_deref(),
        Some("in counts_to: rounds is 1000, which is not below 0")
    );
    assert_eq!(reason(5_000_000), None);
}
