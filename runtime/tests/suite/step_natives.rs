//! STEP's native functions against EXPRESS that means the same, on random models.

use std::fmt::Write;

use express_interpreter::{Interpreter, Source};
use express_runtime::{AnyModel, Data, Reader, Schema};

use crate::support::{file, findings};

const NATIVES: [&str; 3] = [
    "using_items",
    "using_representations",
    "compatible_dimension",
];

/// The little of ISO 10303-43 that the natives need, in our own words.
const SCHEMA: &str = "SCHEMA s;
ENTITY representation_item; parts : LIST OF GENERIC_ENTITY;
DERIVE
  above : SET OF GENERIC_ENTITY := using_items(SELF, []);
  above_but_parts : SET OF GENERIC_ENTITY := using_items(SELF, parts);
  homes : SET OF representation := using_representations(SELF);
END_ENTITY;
ENTITY founded_item; parts : LIST OF GENERIC_ENTITY; END_ENTITY;
ENTITY bystander; parts : LIST OF GENERIC_ENTITY; END_ENTITY;
ENTITY cartesian_point SUBTYPE OF (representation_item); coordinates : LIST OF INTEGER; END_ENTITY;
ENTITY direction SUBTYPE OF (representation_item); direction_ratios : LIST OF INTEGER; END_ENTITY;
ENTITY representation; items : LIST OF GENERIC_ENTITY; place : geometric_representation_context; END_ENTITY;
ENTITY geometric_representation_context; coordinate_space_dimension : OPTIONAL INTEGER;
INVERSE representations_in_context : SET OF representation FOR place;
END_ENTITY;

FUNCTION using_items (start : GENERIC_ENTITY; path : SET OF GENERIC_ENTITY) : SET OF GENERIC_ENTITY;
  LOCAL users : BAG OF GENERIC_ENTITY := USEDIN(start, ''); found : SET OF GENERIC_ENTITY := []; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(users);
    IF (EXISTS(users[i]\\representation_item) OR EXISTS(users[i]\\founded_item)) AND NOT (users[i] IN path + start) THEN
      found := found + users[i] + using_items(users[i], path + start);
    END_IF;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;

FUNCTION using_representations (start : GENERIC_ENTITY) : SET OF representation;
  LOCAL above : SET OF GENERIC_ENTITY := using_items(start, []); found : SET OF representation := []; END_LOCAL;
  found := found + USEDIN(start, 'S.REPRESENTATION.ITEMS');
  REPEAT i := 1 TO SIZEOF(above); found := found + USEDIN(above[i], 'S.REPRESENTATION.ITEMS'); END_REPEAT;
  RETURN (found);
END_FUNCTION;

FUNCTION misfits (item : GENERIC_ENTITY; size : INTEGER; path : SET OF GENERIC_ENTITY) : LOGICAL;
  RETURN ((SIZEOF(QUERY(r <* USEDIN(item, 'S.REPRESENTATION.ITEMS') | r.place.coordinate_space_dimension <> size)) > 0)
    OR (SIZEOF(QUERY(user <* USEDIN(item, '') |
      EXISTS(user\\representation_item) AND NOT (user IN path) AND misfits(user, size, path + user))) > 0));
END_FUNCTION;

RULE compatible_dimension FOR (cartesian_point, direction);
WHERE
  wr1 : SIZEOF(QUERY(x <* cartesian_point | misfits(x, HIINDEX(x.coordinates), []))) = 0;
  wr2 : SIZEOF(QUERY(x <* direction | misfits(x, HIINDEX(x.direction_ratios), []))) = 0;
END_RULE;
END_SCHEMA;";

fn bindings(fingerprints: &[String]) -> Interpreter {
    let mut toml = "format = 1\n".to_owned();
    for name in NATIVES {
        let native = format!("express_runtime::step::native::{name}");
        let entry = format!(
            "name = {name:?}\nfingerprint = {fingerprints:?}\ndeep = true\nnative = {native:?}"
        );
        writeln!(toml, "[[functions]]\n{entry}").unwrap();
    }
    Interpreter::new().bindings(&toml).unwrap()
}

/// Bindings for the text of [`SCHEMA`], by the fingerprints that the warnings give.
fn bound() -> Interpreter {
    let stale = bindings(&[]).load(&[Source::new("s.exp", SCHEMA)]).unwrap();
    let fingerprint =
        |warning: &String| warning.split_once("(fingerprint ").unwrap().1[..16].to_owned();
    bindings(&Vec::from_iter(stale.warnings.iter().map(fingerprint)))
}

/// The schema with its natives, and without.
fn schemas() -> [&'static Schema; 2] {
    [bound(), bound().without_natives()].map(|interpreter| {
        let loaded = interpreter.load(&[Source::new("s.exp", SCHEMA)]).unwrap();
        assert_eq!(loaded.warnings, [""; 0]);
        loaded.schema
    })
}

fn random_model(random: &mut fastrand::Rng) -> String {
    const ITEMS: u64 = 8;
    let has_cycles = random.bool();
    let parts = |random: &mut fastrand::Rng, below: u64| {
        let limit = if has_cycles { ITEMS + 1 } else { below };
        let count = if limit > 1 { random.usize(..3) } else { 0 };
        Vec::from_iter((0..count).map(|_| format!("#{}", random.u64(1..limit)))).join(",")
    };

    let mut data = String::new();
    for number in 1..=ITEMS {
        let parts = parts(random, number);
        let sizes = ["1,2", "1,2,3", "1,2,3"][random.usize(..3)];
        let instance = match random.usize(..6) {
            0 => format!("FOUNDED_ITEM(({parts}))"),
            1 => format!("BYSTANDER(({parts}))"),
            2 => format!("CARTESIAN_POINT(({parts}),({sizes}))"),
            3 => format!("DIRECTION(({parts}),({sizes}))"),
            _ => format!("REPRESENTATION_ITEM(({parts}))"),
        };
        writeln!(data, "#{number}={instance};").unwrap();
    }
    for (number, dimension) in [(20, "3"), (21, "3"), (22, "2"), (23, "$")] {
        writeln!(
            data,
            "#{number}=GEOMETRIC_REPRESENTATION_CONTEXT({dimension});"
        )
        .unwrap();
    }
    // A few models have more representations than the table keeps for one item.
    let representations = if random.u8(..10) == 0 { 150 } else { 3 };
    for number in 100..100 + representations {
        let items = parts(random, ITEMS + 1);
        writeln!(
            data,
            "#{number}=REPRESENTATION(({items}),#{});",
            random.u8(20..24)
        )
        .unwrap();
    }
    data
}

/// The findings, and each derived value with its members in order.
fn account(model: &AnyModel) -> Vec<String> {
    let mut lines = findings(model);
    for item in model.instances_of("representation_item") {
        for name in ["above", "above_but_parts", "homes"] {
            lines.push(format!(
                "#{} {name} = {}",
                item.number(),
                item.attribute(name).unwrap()
            ));
        }
    }
    lines
}

#[test]
fn natives_agree_with_express_before_and_after_an_edit() {
    let schemas = schemas();
    let mut failing = 0;
    for seed in 0..400 {
        let text = file("S", &random_model(&mut fastrand::Rng::with_seed(seed)));
        let [mut native, mut plain] =
            schemas.map(|schema| Reader::assuming(schema).parse(&text).unwrap());
        let expected = account(&plain);
        assert_eq!(account(&native), expected, "seed {seed}: {text}");
        failing += usize::from(
            expected
                .iter()
                .any(|line| line.contains("compatible_dimension")),
        );

        for model in [&mut native, &mut plain] {
            model
                .set(100u64, "items", Data::List(vec![Data::Reference(8)]))
                .unwrap();
        }
        assert_eq!(
            account(&native),
            account(&plain),
            "seed {seed}, edited: {text}"
        );
    }
    assert!(
        (50..350).contains(&failing),
        "the rule fails on {failing} models"
    );
}

#[test]
fn a_deep_binding_goes_stale_with_a_function_that_it_calls() {
    let changed = SCHEMA.replace("found + users[i] + using_items", "found + using_items");
    let loaded = bound().load(&[Source::new("s.exp", &changed)]).unwrap();
    let [items, representations] = &loaded.warnings[..] else {
        panic!("{:?}", loaded.warnings)
    };
    assert!(items.contains("using_items is stale"), "{items}");
    assert!(
        representations.contains("using_representations is stale"),
        "{representations}"
    );
}
