//! Rules on large aggregates.

use express_interpreter::{Interpreter, Source};
use express_runtime::Reader;
use express_test_support::{file, findings};
use express_tests::algorithms;

use crate::counting::{assert_linear, growth};
use crate::{model, references};

fn ones(size: usize) -> String {
    file("ALGORITHMS", &format!("#1=ONES({size});"))
}

/// Validates `ones` with the schema given at run time.
fn interpreted(interpreter: Interpreter) -> impl Fn(usize) {
    let source = Source::new("a.exp", include_str!("../../schemas/algorithms.exp"));
    let schema = std::sync::LazyLock::new(move || interpreter.load(&[source]).unwrap().schema);
    move |size| {
        let model = Reader::assuming(*schema).parse(ones(size)).unwrap();
        assert_eq!(findings(&model), [""; 0]);
    }
}

#[test]
fn a_loop_derives_an_attribute_once() {
    assert_linear(5000, |size| {
        let model = algorithms::Model::parse(ones(size)).unwrap();
        assert_eq!(findings(&model), [""; 0]);
    });
    assert_linear(5000, interpreted(Interpreter::new()));
}

#[test]
fn without_hoisting_the_count_shows_quadratic_work() {
    let growth = growth(1000, interpreted(Interpreter::new().without_passes()));
    assert!(growth > 50.0, "{growth}");
}

/// The number's lowest bits, as `a` and `A`.
fn by_case(number: usize, bits: usize) -> String {
    let letter = |bit| if number >> bit & 1 == 1 { 'A' } else { 'a' };
    (0..bits).map(letter).collect()
}

fn findings_of_property_set(count: usize, name: impl Fn(usize) -> String) -> Vec<String> {
    let property = |at| format!("#{at}=IFCPROPERTYSINGLEVALUE('{}',$,$,$);\n", name(at));
    let properties: String = (2..count + 2).map(property).collect();
    findings(&model(&format!(
        "{properties}#1=IFCPROPERTYSET('0000000000000000000001',$,'s',$,({}));",
        references(2..count + 2)
    )))
}

#[test]
fn the_names_of_a_property_set() {
    assert_linear(50_000, |size| {
        let name = |at| format!("p{}", at % size);
        assert_eq!(findings_of_property_set(size, name), [""; 0]);
        assert_eq!(
            findings_of_property_set(size + 1, name),
            ["#1 where IfcPropertySet.UniquePropertyNames"]
        );
    });
}

#[test]
fn a_set_of_names_that_differ_only_in_case() {
    assert_linear(100_000, |size| {
        let found = findings_of_property_set(size, |at| by_case(at, 17));
        assert_eq!(found, [""; 0]);
    });
}

#[test]
fn unique_values_that_differ_only_in_case() {
    assert_linear(100_000, |size| {
        let group = |at| format!("#{at}=IFCGROUP('0{}',$,$,$,$);\n", by_case(at, 21));
        let groups: String = (1..size).map(group).collect();
        assert_eq!(findings(&model(&groups)), [""; 0]);
    });
}
