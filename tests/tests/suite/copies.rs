//! Deep copies, within a model and from one to another.

use ifc4x3::{Id, IfcPolyline, Model};

use crate::support::{lenient, model};
use express_test_support::data;

const CURVE: &str = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));#3=IFCPOLYLINE((#1,#2,#1));#4=IFCPOLYLINE((#2,#1));";

fn added(model: &Model, count: usize) -> Vec<String> {
    let all = model.instances().skip(model.len() - count);
    all.map(|instance| instance.to_string()).collect()
}

#[test]
fn a_copy_refers_to_copies_but_for_what_is_shared() {
    let mut model: Model = model(CURVE);
    assert_eq!(model.instance(2).unwrap().referrers().len(), 2);
    let copy = model.deep_copy(Id::<IfcPolyline>::new(3), |other| other.number() == 2);
    assert_eq!(copy.unwrap().number(), 6);
    assert_eq!(
        added(&model, 2),
        [
            "#5=IFCCARTESIANPOINT((0.,0.))",
            "#6=IFCPOLYLINE((#5,#2,#5))"
        ]
    );
    assert_eq!(model.instance(2).unwrap().referrers().len(), 3);
    assert_eq!(model.all::<IfcPolyline>().len(), 3);
}

#[test]
fn what_has_a_key_is_shared_and_complex_instances_are_copied() {
    let mut model = express_runtime::AnyModel::from(
        express_example::Model::open("../examples/orchard.p21").unwrap(),
    );
    let before = model.validate().len();
    let harvest = model.deep_copy(4, |_| false).unwrap();
    assert_eq!(
        model.instance(harvest).unwrap().to_string(),
        "#5=HARVEST(#3,(CRATE_COUNT(2),MASS(4.5)))"
    );

    let tree = model.deep_copy(2, |_| false).unwrap();
    model.set(tree, "tag", "P3").unwrap();
    assert!(model.instance(tree).unwrap().is_a("trained_tree"));
    assert_eq!(model.validate().len(), before);
}

#[test]
fn from_another_model_each_instance_is_copied_once() {
    let source: Model = model(CURVE);
    let mut target: Model = model("#2=IFCDIRECTION((1.,0.));");
    let copies = target.deep_copy_from(&source, [4, 3].map(Id::<IfcPolyline>::new));
    assert_eq!(copies.unwrap(), [Id::new(6), Id::new(5)]);
    assert_eq!(
        added(&target, 2),
        ["#5=IFCPOLYLINE((#3,#4,#3))", "#6=IFCPOLYLINE((#4,#3))"]
    );

    let mut other = express_runtime::AnyModel::new(&ifc4::SCHEMA);
    assert!(other.deep_copy_from(&source, [1]).is_err());
}

#[test]
fn a_long_cycle_is_copied_without_recursion() {
    const COUNT: usize = 100_000;
    let link = |at| {
        format!(
            "#{}=IFCLOCALPLACEMENT(#{},$);",
            at + 1,
            (at + 1) % COUNT + 1
        )
    };
    let text = crate::support::file("IFC4X3_ADD2", &String::from_iter((0..COUNT).map(link)));
    let mut model = express_runtime::AnyModel::from(Model::parse(text).unwrap());
    model.deep_copy(1, |_| false).unwrap();
    let last = model.instances().last().unwrap();
    assert_eq!(last.to_string(), "#200000=IFCLOCALPLACEMENT(#100001,$)");
}

#[test]
fn a_reference_to_nothing_is_refused_and_nothing_is_added() {
    let source: Model = lenient("#1=IFCCARTESIANPOINT((0.,0.));#3=IFCPOLYLINE((#1,#2));");
    let mut target: Model = model(CURVE);
    let before = data(&target);
    let error = target
        .deep_copy_from(&source, [Id::<IfcPolyline>::new(3)])
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "#3: Points cannot be copied: (#1,#2) is invalid or refers to nothing"
    );
    assert_eq!(data(&target), before);
}
