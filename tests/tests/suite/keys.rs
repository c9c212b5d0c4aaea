//! Finding an instance by a UNIQUE key.

use express_runtime::{Data, Field};
use express_tests::hierarchy::{Garage, Model, Vehicle};

use crate::support::model;

fn town() -> Model {
    model(
        "#1=CAR('A',$,'one',4);#2=BOAT('B',$,'two');#3=CAR('B',$,'three',4);
         #4=GARAGE((),'Bath','High');#5=GARAGE((),'High','Bath');#6=GARAGE((),'Bath',$);",
    )
}

fn with_plate(model: &Model, plate: &str) -> Option<u64> {
    Vehicle::by_plate(model, plate).map(|vehicle| vehicle.number())
}

#[test]
fn a_key_finds_the_first_instance_that_has_it() {
    let model = town();
    let found = ["A", "B", "a", ""].map(|plate| with_plate(&model, plate));
    assert_eq!(found, [Some(1), Some(2), None, None]);

    // The parameters are in alphabetical order, whatever the clause's is.
    let garage = Garage::by_street_and_town(&model, "High", "Bath");
    assert_eq!(garage.unwrap().number(), 4);
    assert_eq!(
        Garage::by_street_and_town(&model, Field::Unset, "Bath"),
        None
    );
}

#[test]
fn the_index_follows_edits() {
    let mut model = town();
    assert_eq!(with_plate(&model, "B"), Some(2));
    model.remove(2).unwrap();
    assert_eq!(with_plate(&model, "B"), Some(3));

    // Enough edits to outgrow the index several times.
    for round in 0..100 {
        let plate = format!("P{round}");
        model.set(1, "plate", plate.as_str()).unwrap();
        assert_eq!(with_plate(&model, &plate), Some(1));
        assert_eq!(with_plate(&model, &format!("P{}", round - 1)), None);
    }
    let added = model.insert_by_name(&["boat"], [("plate", "A".into())]);
    assert_eq!(with_plate(&model, "A"), added.ok());
}

#[test]
fn an_instance_is_found_by_the_names_of_a_key() {
    let model = town();
    let find = |entity, key: &[(&'static str, &str)]| {
        let key = key.iter().map(|&(name, text)| (name, Data::from(text)));
        match model.find_by_key(entity, key) {
            Ok(found) => format!("{:?}", found.map(|instance| instance.number())),
            Err(error) => error.to_string(),
        }
    };
    assert_eq!(find("CAR", &[("Plate", "B")]), "Some(3)");
    assert_eq!(find("boat", &[("plate", "A")]), "None");
    assert_eq!(
        find("garage", &[("street", "Bath"), ("town", "High")]),
        "Some(5)"
    );
    assert_eq!(
        find("garage", &[("town", "Bath")]),
        "garage has no UNIQUE clause over just (town)"
    );
    assert_eq!(find("shed", &[]), "hierarchy has no entity shed");
}

#[test]
fn a_derived_key_follows_an_edit_of_another_instance() {
    use express_interpreter::{Interpreter, Source};
    let text = "SCHEMA s; ENTITY a; n : INTEGER; END_ENTITY;
        ENTITY b; of_a : a; DERIVE twice : INTEGER := 2 * of_a.n; UNIQUE twice; END_ENTITY; END_SCHEMA;";
    let schema = Interpreter::new()
        .load(&[Source::new("s.exp", text)])
        .unwrap()
        .schema;
    let file = crate::support::file("S", "#1=A(1);#2=B(#1);");
    let mut model = express_runtime::Reader::new(&[schema]).parse(file).unwrap();
    for n in [1, 5] {
        model.set(1, "n", n).unwrap();
        let found = model.find_by_key("b", [("twice", Data::from(2 * n))]);
        assert_eq!(found.unwrap().unwrap().number(), 2);
    }
}
