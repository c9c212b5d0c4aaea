//! Each construct of the language, through the code generated from `tests/schemas`.

use express_runtime::{AnyModel, Logical};
use express_tests::{algorithms, hierarchy, interfaces, names, operators, types, wording};

use crate::support::{assert_findings, findings, model, text, view};

/// Every rule gives what the first letter of its label says: TRUE, FALSE, UNKNOWN or an error.
fn assert_verdicts_follow_labels(model: &AnyModel, schema_text: &str) {
    let mut labels = Vec::new();
    for (rule, verdict) in model.instances().flat_map(|instance| instance.verdicts()) {
        let (_, label) = rule.split_once('.').unwrap();
        let expected = match &label[..2] {
            "t_" => Some(Logical::True),
            "f_" => Some(Logical::False),
            "u_" => Some(Logical::Unknown),
            "e_" => None,
            _ => panic!("the label of {rule} does not say what it gives"),
        };
        assert_eq!(verdict.ok(), expected, "{rule}");
        labels.push(label.to_owned());
    }
    for line in schema_text.lines() {
        let label = line.split_whitespace().next().unwrap_or_default();
        if ["t_", "f_", "u_", "e_"]
            .iter()
            .any(|start| label.starts_with(start))
        {
            assert!(labels.iter().any(|run| run == label), "{label} did not run");
        }
    }
}

#[test]
fn operators_and_built_in_functions() {
    let model = model::<operators::Schema>(
        r#"#1=LOGIC($,.U.); #2=NUMBERS(); #3=STRINGS('h\X\F4tel',"316");
        #4=AGGREGATES((1,2,2),(2,1,2),(2,3),(5,$,7),((7)));
        #5=INSTANCES(#6,#7,#8,#9,DEPTH(1.),(WEIGHT(1.),DEPTH(2.)),3.,(WEIGHT(0.),DEPTH(0.)));
        #6=SPOT(1,2); #7=SPOT(1,2); #8=RING(#8); #9=RING(#10); #10=RING(#9);"#,
    );
    assert_verdicts_follow_labels(&model, include_str!("../../schemas/operators.exp"));
}

#[test]
fn the_language_is_as_the_standard_words_it() {
    let model = model::<wording::Schema>(
        "#1=LEAF(1,$); #2=LEAF(1,$); #3=LEAF(1,2); #5=HOLDER(#4);
         #4=PROBE(#1,#2,#3,LEN(1.),ANG(1.),LBL('x'),TXT('x'),4,(1,2),(1,2),(1,2),2.,(1,$),-7,-2);",
    );
    for (rule, verdict) in model.instance(4).unwrap().verdicts() {
        // IFC4X3 spells the names of types in mixed case, so they match in any.
        let is_false = ["probe.typeof_upper_case", "probe.control_is_false"].contains(&&*rule);
        assert_eq!(verdict, Ok(Logical::from(!is_false)), "{rule}");
    }
}

const PROBE: &str = "#1=PROBE(#2); #2=POINTER('p',(1.,2.));";

#[test]
fn statements_functions_and_procedures() {
    let model = model::<algorithms::Schema>(&format!("{PROBE} #3=ONES(50);"));
    assert_verdicts_follow_labels(&model, include_str!("../../schemas/algorithms.exp"));
}

#[test]
fn a_derived_instance_is_a_view_like_any_other() {
    let model = model::<algorithms::Schema>(PROBE);
    let probe = view::<algorithms::Probe>(&model, 1);
    let flipped = probe.flipped().unwrap();
    assert!(flipped.is_computed());
    assert_eq!(
        [probe.stored_number(), flipped.stored_number()],
        [Some(1), None]
    );
    assert_eq!(
        flipped.to_struct().unwrap(),
        algorithms::Pointer::new("p".into(), vec![-1.0, 2.0])
    );
    assert_eq!(probe.flipped(), Some(flipped));
    let squares = probe.squares().unwrap();
    assert_eq!(
        (squares.first_index(), squares.at(3), squares.get(0)),
        (2, Some(9), Some(4))
    );
}

#[test]
fn a_global_rule_that_cannot_be_evaluated_hides_no_other() {
    assert_findings::<algorithms::Schema>("#1=POINTER('p',());", &[]);
    assert_findings::<algorithms::Schema>(
        "#1=ITEM(''); #2=ITEM('b');",
        &[
            "global few_items.all_named",
            "global few_items.3",
            "evaluation few_items.ends",
        ],
    );
}

#[test]
fn a_diamond_inherits_an_attribute_once() {
    use hierarchy::*;
    let mut model: Model = model("#1=AMPHIBIAN('X1',$,'Duck',4,'Duck');");
    let amphibian = view::<Amphibian>(&model, 1);
    assert_eq!(
        (amphibian.plate(), amphibian.wheels()),
        (Some("X1"), Some(4))
    );
    assert_eq!(findings(&model), ["#1 where amphibian.two_names"]);
    model
        .update(amphibian.id(), |it: &mut Amphibian| {
            it.boat_name = "Drake".into()
        })
        .unwrap();
    let amphibian = view::<Amphibian>(&model, 1);
    assert_eq!(
        (amphibian.name(), amphibian.as_boat().name()),
        (Some("Duck"), Some("Drake"))
    );
    assert_eq!(
        amphibian.attribute("boat.name").unwrap().to(),
        Some("Drake")
    );
    assert_eq!(findings(&model), [""; 0]);
}

#[test]
fn a_complex_instance_is_each_of_its_entities() {
    use hierarchy::*;
    let line = "#1=(BOAT('')CAR('Kit',*)TRICYCLE()VEHICLE('X1',$));";
    let mut model: Model = model(line);
    assert_eq!(view::<Car>(&model, 1).wheels(), Some(3));
    assert_eq!(
        (
            model.all::<Boat>().len(),
            model.all::<Vehicle>().len(),
            model.all::<Lorry>().len()
        ),
        (1, 1, 0)
    );
    assert_eq!(model.instance(1).unwrap().entity_name(), "boat+tricycle");
    assert_eq!(findings(&model), ["#1 where boat.christened"]);
    assert!(text(&model).contains(line));
    model
        .update(Id::<Car>::new(1), |car| car.name = "Cat".into())
        .unwrap();
    assert!(text(&model).contains(&line.replace("Kit", "Cat")));
}

#[test]
fn constraints_on_subtypes() {
    for (instance, expected) in [
        ("(CAR('c',4)INSURED()RENTED()VEHICLE('X',$))", &[][..]),
        ("(ADULT()DRIVER()PERSON())", &[]),
        (
            "VEHICLE('X',$)",
            &["entity: vehicle is abstract: use one of its subtypes"],
        ),
        (
            "RENTED('X',$)",
            &["entity: the subtypes of vehicle do not allow rented alone"],
        ),
        (
            "DRIVER()",
            &["entity: every person must be one of adult, child"],
        ),
        (
            "(ADULT()CHILD()PERSON())",
            &["entity: the subtypes of person do not allow adult together with child"],
        ),
        (
            "(ADULT()DRIVER())",
            &["entity: the complex instance lacks its supertype person"],
        ),
        (
            "(ADULT()GARAGE((),$,$)PERSON())",
            &["entity: person and garage are unrelated and cannot be combined"],
        ),
        (
            "(ADULT()ELF(1)PERSON())",
            &["entity: hierarchy has no entity ELF"],
        ),
        (
            "(CAR('c')INSURED()RENTED()VEHICLE('X',$))",
            &["attribute: car has 2 attributes, but 1 value"],
        ),
    ] {
        let expected: Vec<String> = expected
            .iter()
            .map(|finding| format!("#1 {finding}"))
            .collect();
        assert_eq!(
            findings(&model::<hierarchy::Schema>(&format!("#1={instance};"))),
            expected
        );
    }
}

#[test]
fn redeclared_attributes_keep_their_place() {
    use hierarchy::*;
    let mut model = Model::new();
    let lorry = model.insert(Lorry {
        plate: "X1".into(),
        cargo: 2000.0,
    });
    model.insert(Tricycle::new("X2".into(), "Trike".into()));
    model.insert(Garage::new(vec![lorry.into(), lorry.into()]));
    assert!(text(&model).contains("#1=LORRY('X1',LITRES(2000.));\n#2=TRICYCLE('X2',$,'Trike',*);"));
    let lorry = model.get(lorry).unwrap();
    assert!(matches!(
        (lorry.cargo(), lorry.load()),
        (Some(2000.0), Some(QuantityView::Litres(2000.0)))
    ));
    assert_eq!(
        findings(&model),
        [
            "#1 inverse: garages: exactly 1 garage should refer to it through parked, but the model has 2",
            "#1 where lorry.fits"
        ]
    );
    for (load, expected) in [
        ("$", "#1 attribute: load is required, but is $"),
        (
            "WORDS('sand')",
            "#1 attribute: load should be litres (REAL), but is WORDS('sand')",
        ),
        ("LITRES(0.)", "#1 where litres.positive"),
    ] {
        assert_findings::<Schema>(
            &format!("#1=LORRY('X',{load}); #2=GARAGE((#1),$,$);"),
            &[expected],
        );
    }
}

#[test]
fn unique_covers_the_whole_tuple_and_all_subtypes() {
    assert_findings::<hierarchy::Schema>(
        "#1=CAR('X',$,'c',4); #2=BOAT('X',$,'b'); #3=BOAT('x',$,'b');
         #4=GARAGE((),'a','b'); #5=GARAGE((),'a','c'); #6=GARAGE((),'a','b'); #7=GARAGE((),'a',$); #8=GARAGE((),'a',$);",
        &["#2 unique vehicle.plates", "#6 unique garage.address"],
    );
}

#[test]
fn an_attribute_of_a_subtype_is_indeterminate_on_others() {
    assert_findings::<hierarchy::Schema>("#1=BOAT('X',$,'b'); #2=GARAGE((#1),$,$);", &[]);
    assert_findings::<hierarchy::Schema>(
        "#1=CAR('X',$,'c',6); #2=GARAGE((#1),$,$);",
        &["#2 where garage.no_heavy_cars"],
    );
}

#[test]
fn widths_and_computed_bounds() {
    let model = model::<types::Schema>(r#"#1=SIZED('abc',"0A5",4,(1.5,$));"#);
    let sized = view::<types::Sized>(&model, 1);
    assert_eq!(
        (sized.window().unwrap().at(4), sized.window().unwrap().at(5)),
        (Some(Some(1.5)), Some(None))
    );
    assert_eq!(sized.mask().unwrap().to_bytes(), [0xA5]);
    assert_eq!(findings(&model), [""; 0]);
    assert_findings::<types::Schema>(
        r#"#1=SIZED('ab',"31FF",4,($,1.,2.));"#,
        &[
            "#1 attribute: code should have exactly 3 characters, but has 2",
            "#1 attribute: mask should have at most 8 bits, but has 9",
            "#1 attribute: window should have exactly 2 members, but has 3",
            "#1 where sized.starts_at_n",
        ],
    );
}

#[test]
fn extensions_widen_their_base_and_not_one_another() {
    use types::*;
    let model: Model = model("#1=CLUB(); #2=PAINTED(.AMBER.,.RED.,.T.,#1); #3=CLUB_LINK(#1);");
    let expected = Painted::new(
        Colour::Amber,
        FlagColour::Red,
        Grade::T,
        Id::<Club>::new(1).into(),
    );
    assert_eq!(view::<Painted>(&model, 2).to_struct().unwrap(), expected);
    assert_eq!(findings(&model), [""; 0]);
    assert_findings::<Schema>(
        "#2=PAINTED(.WHITE.,.AMBER.,.F.,#2); #3=CLUB_LINK(#2);",
        &[
            "#2 attribute: flag should be flag_colour, but is .AMBER., which is not one of its items",
            "#2 attribute: owner should be owner, but is #2, which is painted",
            "#2 where painted.not_failed",
            "#3 attribute: target should be club, but is #2, which is painted",
        ],
    );
}

#[test]
fn rules_of_types_run_wherever_a_value_sits() {
    use types::*;
    for (held, expected) in [
        ("DIGIT(3),DIGITS((1,2)),GRADE(.F.)", &[][..]),
        ("DIGIT(-1)", &["#1 where count.not_negative"]),
        ("DIGIT(7)", &["#1 where small.not_seven"]),
        (
            "TREES((TREES((DIGITS((12,1))))))",
            &["#1 where digit.below_ten", "#1 where digits.rising"],
        ),
        (
            "DIGITS((1,1))",
            &["#1 attribute: held[1] should have distinct members, but has 1 twice"],
        ),
        (
            "DIGIT(1),DIGIT(1)",
            &["#1 attribute: held should have distinct members, but has DIGIT(1) twice"],
        ),
        (
            "COUNT(1)",
            &["#1 attribute: held[1] should be tree, but is COUNT(1)"],
        ),
        (
            "1",
            &["#1 attribute: held[1] should be tree, but is 1, which does not name its type"],
        ),
    ] {
        assert_findings::<Schema>(&format!("#1=HOLDER(({held}));"), expected);
    }
    let mut model = Model::new();
    let holder = Holder::new(vec![Tree::Trees(vec![
        Tree::Digit(4),
        Tree::Grade(Grade::T),
    ])]);
    let id = model.insert(holder.clone());
    assert_eq!(model.get(id).unwrap().to_struct().unwrap(), holder);
    let Some(TreeView::Trees(trees)) = model.get(id).unwrap().first() else {
        panic!("a derived select keeps its type")
    };
    assert!(matches!(
        trees.to_vec()[..],
        [TreeView::Digit(4), TreeView::Grade(Grade::T)]
    ));
}

#[test]
fn schemas_use_one_another_under_other_names() {
    assert_eq!(interfaces::SCHEMA.name(), "shop");
    assert_findings::<interfaces::Schema>("#1=WARE(10.); #2=OFFER(#1,20.);", &[]);
    assert_findings::<interfaces::Schema>(
        "#1=ARTICLE(10.); #2=OFFER(#1,250.);",
        &[
            "#2 where price.below_limit",
            "#2 where offer.fair",
            "#2 where offer.affordable",
        ],
    );
}

#[test]
fn awkward_names_stay_apart() {
    use names::*;
    let mut model = Model::new();
    let value = Loop {
        id: "a".into(),
        match_: Option_::Some,
        new: vec![],
        my_name: 1,
        my_name_2: 2,
        number: Other::Result,
    };
    let id = model.insert(value);
    model.insert(CameraView {});
    model.insert(CameraView2 {});
    model.insert(Result_ {});
    let it = model.get(id).unwrap();
    assert_eq!(
        (it.id(), it.id_(), it.my_name_2()),
        (id, Some("a"), Some(2))
    );
    assert_eq!(
        [it.match_rule(), it.rule_2(), it.quoted(), it.calls()],
        [Ok(Logical::True); 4]
    );
    model
        .set(id.number(), "id", "\"*/ ``` \\ {} '\n\u{202E}")
        .unwrap();
    assert_eq!(findings(&model), ["#1 where loop.quoted"]);
}

#[test]
fn the_example_schema_runs() {
    use express_example::*;
    let model: Model = model(
        "#1=GRAFTED_TREE('P1',$,.PEAR.,2020,(0.,12.5),.APPLE.); #2=HARVEST(#1,(MASS(4.),CRATE_COUNT(2)));",
    );
    assert_eq!(
        view::<Tree>(&model, 1).yield_by_year().unwrap().at(2021),
        Some(12.5)
    );
    assert_eq!(view::<Harvest>(&model, 2).total(), Some(40.0));
    assert_eq!(
        findings(&model),
        [
            "#1 where grafted_tree.graft_takes",
            "global pears_need_partners.never_one_pear"
        ]
    );
}

#[test]
fn a_global_rule_governs_the_schemas_that_have_its_entities() {
    let found = |schema| {
        findings(
            &interfaces::Model::parse(crate::support::file(
                schema,
                "#1=ARTICLE(1.); #2=ARTICLE(2.);",
            ))
            .unwrap(),
        )
    };
    assert_eq!(found("SHOP"), ["global few_articles.one"]);
    assert_eq!(found("ARITHMETIC"), [""; 0]);
    assert_eq!(
        found("CATALOGUE"),
        ["global few_articles.one", "global has_cover.one"]
    );
}

#[test]
fn a_complex_instance_is_inserted_by_its_entities() {
    use hierarchy::*;
    let mut model = Model::new();
    let values = [
        ("plate", "X1".into()),
        ("car.name", "Kit".into()),
        ("boat.name", "Duck".into()),
    ];
    let number = model.insert_by_name(&["Tricycle", "boat"], values).unwrap();
    assert!(text(&model).contains("#1=(BOAT('Duck')CAR('Kit',*)TRICYCLE()VEHICLE('X1',$));"));
    assert_eq!(view::<Car>(&model, number).wheels(), Some(3));
    assert_eq!(findings(&model), [""; 0]);

    model
        .insert_by_name(&["vehicle", "boat"], [("plate", "X2".into())])
        .unwrap();
    assert!(text(&model).contains("#2=BOAT('X2',$,$);"));
}

#[test]
fn a_refused_instance_leaves_nothing_behind() {
    let mut model = hierarchy::Model::new();
    for (entities, attribute, expected) in [
        (&["elf"][..], "plate", "hierarchy has no entity elf"),
        (
            &["adult", "child"],
            "plate",
            "do not allow adult together with child",
        ),
        (&["boat", "car"], "wings", "wings"),
        (&[], "plate", "at least one entity"),
    ] {
        let error = model
            .insert_by_name(entities, [(attribute, "X".into())])
            .unwrap_err();
        assert!(
            error.to_string().contains(expected),
            "{entities:?}: {error}"
        );
        assert!(model.is_empty());
    }
}
