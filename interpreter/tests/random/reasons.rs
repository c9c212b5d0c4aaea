//! Each fact of a reason is true of the model, whatever a function has done to its variables.

use express_test_support::facts::Audit;

use crate::dice::{self, Dice, Outcome};

const PROCEDURES: &str = "PROCEDURE turn(VAR items : LIST OF INTEGER); INSERT(items, 7, 0); END_PROCEDURE;
    PROCEDURE look(items : LIST OF INTEGER; VAR fine : BOOLEAN);
      REPEAT j := 1 TO SIZEOF(items); IF items[j] > 1 THEN fine := FALSE; END_IF; END_REPEAT; END_PROCEDURE;";

fn number(dice: &mut Dice) -> &'static str {
    dice.pick(&[
        "2",
        "x",
        "y",
        "m[1]",
        "m[2]",
        "own.n",
        "own.total",
        "SIZEOF(m)",
    ])
}

fn test(dice: &mut Dice) -> String {
    format!(
        "({} {} {})",
        number(dice),
        dice.pick(&["=", "<>", "<", ">="]),
        number(dice)
    )
}

fn statement(dice: &mut Dice) -> String {
    match dice.below(10) {
        0 => format!("x := {};", number(dice)),
        1 => format!("y := {};", number(dice)),
        2 => format!("y := y + {};", number(dice)),
        3 => format!("m[1] := {};", number(dice)),
        4 => dice
            .pick(&["turn(m);", "REMOVE(m, 1);", "m := [5, 6];"])
            .to_owned(),
        5 => "look(m, ok);".to_owned(),
        6 => format!("IF {} THEN ok := FALSE; END_IF;", test(dice)),
        7 => format!(
            "IF {} THEN RETURN ({}); END_IF;",
            test(dice),
            dice.pick(&["TRUE", "FALSE"])
        ),
        8 => "REPEAT i := 1 TO SIZEOF(m); IF m[i] = x THEN RETURN (TRUE); END_IF; END_REPEAT;"
            .to_owned(),
        _ => "REPEAT i := 1 TO SIZEOF(m); y := y + m[i]; END_REPEAT;".to_owned(),
    }
}

fn facts_are_true(dice: &mut Dice) -> Outcome {
    let body = Vec::from_iter((0..=dice.below(4)).map(|_| statement(dice))).join("\n");
    let results = [
        "ok".to_owned(),
        "FALSE".to_owned(),
        test(dice),
        format!("{} OR {}", test(dice), test(dice)),
    ];
    let text = format!(
        "SCHEMA s; ENTITY e; n : INTEGER; l : LIST OF INTEGER; DERIVE total : INTEGER := l[1] + l[2];
         WHERE w : f(n, l, SELF); END_ENTITY; {PROCEDURES}
         FUNCTION f(x : INTEGER; m : LIST OF INTEGER; own : e) : BOOLEAN;
           LOCAL y : INTEGER := 0; ok : BOOLEAN := TRUE; END_LOCAL;\n{body}\nRETURN ({}); END_FUNCTION; END_SCHEMA;",
        dice.pick(&results)
    );
    let instance = |number| {
        format!(
            "#{number}=E({},({},{},{}));\n",
            dice.below(4),
            dice.below(4),
            dice.below(4),
            dice.below(4)
        )
    };
    let instances: String = (1..6).map(instance).collect();
    let model = crate::read(crate::load(&text).expect("it has no mistake"), &instances);

    let mut audit = Audit::default();
    model
        .validate()
        .iter()
        .for_each(|finding| audit.add(&model, finding));
    match audit.refuted.first() {
        Some(fact) => Outcome::Fails(format!("{fact}\n{text}\n{instances}")),
        None if audit.confirmed == 0 => Outcome::Passed,
        None => Outcome::Holds,
    }
}

#[test]
fn each_fact_of_a_reason_is_true() {
    dice::check(0..400, 4, facts_are_true);
}
