//! Small schemas on which the routes once disagreed, or a reason misled.

use express_interpreter::{Interpreter, Source};
use express_runtime::report::Report;
use express_runtime::{AnyModel, Finding, Kind, Reader, Validation};
use express_test_support::{fault_path, file};

fn both_routes() -> [Interpreter; 2] {
    [Interpreter::new(), Interpreter::new().without_passes()]
}

fn fault(name: &str, interpreter: Interpreter) -> AnyModel {
    let source = Source::read(fault_path(&format!("language/{name}.exp"))).unwrap();
    let schema = interpreter.main_schema("s").load(&[source]).unwrap().schema;
    Reader::assuming(schema)
        .open(fault_path(&format!("language/{name}.p21")))
        .unwrap()
}

fn model(schemas: &str, named: &str, instances: &str) -> AnyModel {
    let interpreter = Interpreter::new()
        .bindings("format = 1\nlabels = ['tag']")
        .unwrap();
    let schema = interpreter
        .load(&[Source::new("s.exp", schemas)])
        .unwrap()
        .schema;
    Reader::assuming(schema)
        .parse(file(named, instances))
        .unwrap()
}

fn failed_rules(model: &AnyModel) -> Vec<String> {
    model
        .validate()
        .into_iter()
        .filter_map(|finding| finding.rule)
        .collect()
}

#[test]
fn names_identities_and_bounds_hold_by_both_routes() {
    for name in ["referenced", "referenced-role", "hoisted", "computed-bound"] {
        for interpreter in both_routes() {
            assert_eq!(failed_rules(&fault(name, interpreter)), [""; 0], "{name}");
        }
    }
}

#[test]
fn bounds_are_worked_out_on_entry() {
    for interpreter in both_routes() {
        let model = fault("late-bound", interpreter);
        let value = |name| {
            model
                .instance(1)
                .unwrap()
                .attribute(name)
                .unwrap()
                .to::<i64>()
        };
        assert_eq!(
            ["whole", "members", "param"].map(value),
            [Some(1), Some(1), Some(0)]
        );
    }
}

#[test]
fn derived_instances_differ_by_owner_and_attribute_and_once_they_are_changed() {
    let schema = "SCHEMA s; ENTITY pt; x : INTEGER; END_ENTITY;
        ENTITY box; held : pt; DERIVE inner : pt := held; END_ENTITY;
        ENTITY e; other : OPTIONAL e; DERIVE a : pt := pt(0); b : pt := pt(0); also_a : pt := a;
        WHERE by_attribute : a :<>: b; by_owner : a :<>: other.a; passed_on : a :=: also_a; fresh : pt(0) :<>: pt(0);
          changed : a :<>: moved(a); kept : keeps(pt(0)); END_ENTITY;
        FUNCTION moved(p : pt) : pt; p.x := 0; RETURN (p); END_FUNCTION;
        FUNCTION keeps(p : pt) : LOGICAL; RETURN (box(p).inner :=: p); END_FUNCTION; END_SCHEMA;";
    assert_eq!(
        failed_rules(&model(schema, "S", "#1=E(#2); #2=E(#1);")),
        [""; 0]
    );
}

const OFFICE: &str = "SCHEMA office; USE FROM base;
    RULE walls_are_high FOR (wall); WHERE high : SIZEOF(QUERY(w <* wall | w.height < 2)) = 0; END_RULE; END_SCHEMA;
    SCHEMA base; ENTITY wall; tag : STRING; height : INTEGER; WHERE positive : height > 0; END_ENTITY; END_SCHEMA;
    SCHEMA apart; ENTITY thing; END_ENTITY; END_SCHEMA;";

#[test]
fn the_rules_of_a_schema_run_on_the_files_of_one_that_it_uses() {
    let model = model(OFFICE, "BASE", "#1=WALL('North',0);");
    let findings = model.validate();
    let whose = Vec::from_iter(
        findings
            .iter()
            .map(|finding| (finding.rule.as_deref(), finding.declared_in)),
    );
    assert_eq!(
        whose,
        [
            (Some("wall.positive"), Some("base")),
            (Some("walls_are_high.high"), Some("office"))
        ]
    );

    let report = Report::new("m.p21", &model, &findings);
    let text = report.to_string();
    assert!(
        text.contains("  schema: office\n") && text.contains("related: #1 wall (tag 'North')"),
        "{text}"
    );
    assert!(
        report
            .json()
            .to_string()
            .contains(r#""declared_in":"office""#)
    );
}

#[test]
fn they_do_not_run_on_the_files_of_an_unrelated_schema() {
    let schemas = OFFICE.replace(
        "SIZEOF(QUERY(w <* wall | w.height < 2)) = 0",
        "SIZEOF(wall) > 0",
    );
    assert_eq!(
        failed_rules(&model(&schemas, "BASE", "")),
        ["walls_are_high.high"]
    );
    assert_eq!(failed_rules(&model(&schemas, "APART", "")), [""; 0]);
}

#[test]
fn the_alternate_form_of_a_finding_has_its_reason() {
    let finding = &model(OFFICE, "BASE", "#1=WALL('North',0);").validate()[0];
    assert_eq!(
        format!("{finding:#}"),
        format!("{finding}; reason: height is 0, which is not above 0")
    );
}

#[test]
fn a_pattern_for_only_that_matches_nothing_gets_a_finding() {
    let model = model(OFFICE, "BASE", "#1=WALL('North',3);");
    let [Finding { kind, message, .. }] = &Validation::new()
        .only("wall.postive")
        .only("where")
        .run(&model)[..]
    else {
        panic!("there should be one");
    };
    assert!(
        *kind == Kind::Evaluation && message.contains("'wall.postive'"),
        "{message}"
    );
    assert_eq!(
        Validation::new()
            .only("wall.positive")
            .skip("nothing")
            .run(&model),
        []
    );
}

fn reasons(model: &AnyModel) -> String {
    let line = |finding: Finding| {
        format!(
            "{}: {}\n",
            finding.rule.unwrap(),
            finding.reason.unwrap_or_default()
        )
    };
    model
        .validate()
        .into_iter()
        .filter(|finding| finding.rule.is_some())
        .map(line)
        .collect()
}

#[test]
fn each_way_of_deciding_has_a_true_reason() {
    insta::assert_snapshot!(reasons(&fault("reasons", Interpreter::new())));
}

#[test]
fn reasons_that_once_misled() {
    let schema = "SCHEMA s; TYPE kind = ENUMERATION OF (a, b, c, d); END_TYPE;
        ENTITY part; END_ENTITY; ENTITY bolt SUBTYPE OF (part); size : INTEGER; END_ENTITY;
        ENTITY WALL; END_ENTITY;
        ENTITY stack; sizes : LIST OF INTEGER; DERIVE high : BOOLEAN := sizes[1] > 9; both : INTEGER := sizes[1] + sizes[2]; END_ENTITY;
        ENTITY e; k : kind; p : part; w : WALL; l, none : LIST OF INTEGER; text : STRING; s : stack; next : e;
        WHERE
          alternatives : (k = a) OR (k = b) OR (k = c);
          other_entity : EXISTS(p\\bolt.size);
          other_schema : 'T.WALL' IN TYPEOF(w);
          one_of_two : SIZEOF(QUERY(i <* [l[1]] | i > 0)) = 2;
          more_than_one : SIZEOF(QUERY(i <* l | i > 1)) > 1;
          sizes : SIZEOF(none) = SIZEOF([l[1]]);
          nothing_to_search : has_nine(none);
          long_list : text IN ['one', 'two', 'three', 'four', 'five', 'six'];
          long_text : text = 'a text that is much longer than the sixty bytes that a value of the model gets';
          derived_logical : s.high;
          derived_sum : s.both > 9;
          long_path : next.next.next.next.next.next.next.next.next.next.k = a;
          reused_set : second_round(l);
          by_else : either(l[1]);
        END_ENTITY;
        FUNCTION has_nine(l : LIST OF INTEGER) : BOOLEAN;
          REPEAT i := 1 TO SIZEOF(l); IF l[i] = 9 THEN RETURN (TRUE); END_IF; END_REPEAT; RETURN (FALSE); END_FUNCTION;
        FUNCTION second_round(l : LIST OF INTEGER) : BOOLEAN; LOCAL seen : SET OF INTEGER := []; END_LOCAL;
          seen := seen + l[1]; seen := seen + l[1]; IF SIZEOF(seen) = 0 THEN RETURN (TRUE); END_IF;
          seen := []; seen := seen + l[2]; RETURN (SIZEOF(seen) = 2); END_FUNCTION;
        FUNCTION either(n : INTEGER) : BOOLEAN;
          IF n = 7 THEN RETURN (TRUE); ELSE IF n = 8 THEN RETURN (TRUE); ELSE RETURN (FALSE); END_IF; END_IF; END_FUNCTION;
        END_SCHEMA;";
    let instances =
        "#1=E(.D.,#2,#3,(1,2),(),'seven',#4,#1); #2=PART(); #3=WALL(); #4=STACK((1,2));";
    insta::assert_snapshot!(reasons(&model(schema, "S", instances)));
}
