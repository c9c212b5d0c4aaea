//! Random programs in two schemas, with renamed imports, derived instances, computed bounds and side effects.
//!
//! A rule whose label starts with `law` must not be FALSE, whatever the program does. Each other rule shows a value.

use crate::dice::Dice;

/// The text of the two schemas, and instances of them.
#[derive(Default)]
pub struct Program {
    interfaces: String,
    main: String,
    base: String,
    pub instances: String,
}

impl Program {
    /// Each part has entities and functions of its own.
    pub fn random(dice: &mut Dice, parts: usize) -> Self {
        let mut program = Self::default();
        for part in 0..parts {
            let Self {
                interfaces,
                main,
                base,
                instances,
            } = Self::part(dice, 10 * part);
            let numbered = |text: String| text.replace('§', &part.to_string());
            program.interfaces += &numbered(interfaces);
            program.main += &numbered(main);
            program.base += &numbered(base);
            program.instances += &numbered(instances);
        }
        program
    }

    pub fn schemas(&self) -> String {
        let Self {
            interfaces,
            main,
            base,
            ..
        } = self;
        format!(
            "SCHEMA s;\n{interfaces}{main}END_SCHEMA;\nSCHEMA t;\nREFERENCE FROM s;\n{base}END_SCHEMA;\n"
        )
    }

    /// `§` stands for the part's number.
    fn part(dice: &mut Dice, first_number: usize) -> Self {
        let verb = dice.pick(&["USE", "REFERENCE"]);
        let (renaming, link) = dice.pick(&[("", "link§"), (" AS tie§", "tie§")]);
        let name = |dice: &mut Dice| {
            format!(
                "{}.{}§",
                dice.pick(&["S", "T"]),
                dice.pick(&["LINK", "TIE", "OWN", "E"])
            )
        };
        let (ty, role) = (name(dice), format!("{}.HELD", name(dice)));
        let [first, second] = [(); 2].map(|()| instance(dice, "SELF", 2));
        let shown = condition(dice, Place::Rule, 2);

        let main = format!(
            "ENTITY pt§; x : INTEGER; DERIVE next : pt§ := pt§(x + 1); END_ENTITY;
ENTITY row§; lo : INTEGER; v : ARRAY [lo : lo + 1] OF INTEGER; END_ENTITY;
ENTITY e§; n : INTEGER; l : LIST OF INTEGER; y : {link};
DERIVE pts : LIST OF pt§ := [pt§(0), pt§(n)]; one : pt§ := pt§(n); first : pt§ := pts[1];
  result : INTEGER := effects§(n, l, SELF); holds : LOGICAL := {shown};
WHERE
  shows_result : NOT EXISTS(result); shows_holds : NOT EXISTS(holds);
  law_same : {first} :=: {first};
  law_same_in_loop : SIZEOF(QUERY(i <* l | {first} :=: {second})) = count_if§(l, {first} :=: {second});
  law_type : ('{ty}' IN TYPEOF(y)) = (['{ty}'] <= TYPEOF(y));
  law_own_type : own_type§(n);
  law_role : (SIZEOF(USEDIN(SELF, '{role}')) > 0) = ('{role}' IN ROLESOF(SELF));
  law_computed_role : SIZEOF(USEDIN(SELF, '{role}')) = SIZEOF(USEDIN(SELF, same_text§('{role}')));
  law_bounds : keeps_bounds§(n, l, SELF, [7, 8], [[1, 2]]);
  law_constructed : (LOINDEX(row§(n, [1, 2]).v) = n) AND (changed_row§(n).v[n + 1] = 9);
END_ENTITY;
FUNCTION count_if§(l : LIST OF INTEGER; holds : LOGICAL) : INTEGER;
  IF holds THEN RETURN (SIZEOF(l)); END_IF; RETURN (0); END_FUNCTION;
FUNCTION same_text§(text : STRING) : STRING; RETURN (text); END_FUNCTION;
FUNCTION own_type§(n : INTEGER) : LOGICAL; TYPE own§ = INTEGER; END_TYPE; LOCAL v : own§ := n + 0; END_LOCAL;
  RETURN (('{ty}' IN TYPEOF(v)) = (['{ty}'] <= TYPEOF(v))); END_FUNCTION;
FUNCTION changed_row§(n : INTEGER) : row§; LOCAL r : row§ := row§(n, [1, 2]); END_LOCAL;
  r.v[n + 1] := 9; RETURN (r); END_FUNCTION;
{}{}",
            effects(dice),
            keeps_bounds(dice)
        );
        let [e, link_number] = [1, 2].map(|offset| first_number + offset);
        let members = Vec::from_iter((0..dice.below(4)).map(|_| dice.below(4).to_string()));
        Self {
            interfaces: format!("{verb} FROM t (link§{renaming});\n"),
            main,
            base: "ENTITY link§; held : e§; END_ENTITY;\n".to_owned(),
            instances: format!(
                "#{e}=E§({},({}),#{link_number});\n#{link_number}=LINK§(#{e});\n",
                dice.below(4),
                members.join(",")
            ),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Rule,
    /// Among a function's variables, where `bump` counts its calls in `c`.
    Function,
    /// The same, but before `t`, `w` and `b` are declared.
    Bound,
}

const BUMP: &str = "FUNCTION bump(k : INTEGER) : INTEGER; c := c + 1; RETURN (k); END_FUNCTION;
  PROCEDURE refill; w := [3, 4]; END_PROCEDURE;";

fn effects(dice: &mut Dice) -> String {
    let [low, high] = [(); 2].map(|()| integer(dice, Place::Bound, 1));
    format!(
        "FUNCTION effects§(n : INTEGER; l : LIST OF INTEGER; x : e§) : INTEGER; {BUMP}
  LOCAL c : INTEGER := 0; t : INTEGER := 0; w : ARRAY [{low} : 9] OF INTEGER := [1, 2]; b : LIST [0 : {high}] OF INTEGER := [];
  END_LOCAL;
  {} RETURN (1000 * c + NVL(t, 0)); END_FUNCTION;\n",
        statements(dice, 2)
    )
}

fn keeps_bounds(dice: &mut Dice) -> String {
    format!(
        "FUNCTION keeps_bounds§(n : INTEGER; l : LIST OF INTEGER; x : e§; p : ARRAY [n : n + 1] OF INTEGER;
    q : LIST OF ARRAY [n : n + 1] OF INTEGER) : LOGICAL; {BUMP}
  LOCAL c : INTEGER := 0; t : INTEGER := 0; w : ARRAY [n : n + 1] OF INTEGER; b : LIST [0 : n] OF INTEGER := []; END_LOCAL;
  {} {}
  RETURN ([LOINDEX(w), LOINDEX(p), LOINDEX(q[1]), HIBOUND(b)] = [x.n : 4]); END_FUNCTION;\n",
        statements(dice, 2),
        dice.pick(&["w := [5, 6];", "refill;"])
    )
}

fn statements(dice: &mut Dice, depth: usize) -> String {
    (0..=dice.below(3))
        .map(|_| statement(dice, depth) + " ")
        .collect()
}

fn statement(dice: &mut Dice, depth: usize) -> String {
    let value = integer(dice, Place::Function, 2);
    match dice.below(if depth == 0 { 6 } else { 8 }) {
        0 => format!("t := {value};"),
        1 => format!("t := t + {value};"),
        2 => format!("n := {value};"),
        3 => format!("b := [{value}];"),
        4 => format!("w := [{value}, 2];"),
        5 => "refill;".to_owned(),
        6 => format!(
            "IF {} THEN {} END_IF;",
            condition(dice, Place::Function, 2),
            statements(dice, depth - 1)
        ),
        _ => format!(
            "REPEAT k{depth} := 1 TO 2; {} END_REPEAT;",
            statements(dice, depth - 1)
        ),
    }
}

fn integer(dice: &mut Dice, place: Place, depth: usize) -> String {
    let inner = |dice: &mut Dice| integer(dice, place, depth - 1);
    match (dice.below(if depth == 0 { 3 } else { 8 }), place) {
        (0, _) => dice.below(4).to_string(),
        (2, Place::Function) => dice.pick(&["t", "c", "LOINDEX(w)", "SIZEOF(b)"]).to_owned(),
        (1 | 2, _) => "n".to_owned(),
        (3 | 4, Place::Function | Place::Bound) => format!("bump({})", inner(dice)),
        (5, _) => {
            let source = dice.pick(&["l", if place == Place::Function { "w" } else { "l" }]);
            format!(
                "SIZEOF(QUERY(i{depth} <* {source} | {}))",
                condition(dice, place, depth - 1)
            )
        }
        (6, _) => format!("{}.x", instance(dice, owner(place), 1)),
        _ => format!("({} + {})", inner(dice), inner(dice)),
    }
}

fn condition(dice: &mut Dice, place: Place, depth: usize) -> String {
    let inner = |dice: &mut Dice| condition(dice, place, depth - 1);
    let owner = owner(place);
    match dice.below(if depth == 0 { 3 } else { 6 }) {
        0 => format!(
            "({} :=: {})",
            instance(dice, owner, 1),
            instance(dice, owner, 1)
        ),
        1 => format!("({} IN {owner}.pts)", instance(dice, owner, 1)),
        2 if place != Place::Rule => format!("(bump(n) > {})", dice.below(3)),
        2 | 3 => format!(
            "({} < {})",
            integer(dice, place, depth),
            integer(dice, place, depth)
        ),
        4 => format!("({} AND {})", inner(dice), inner(dice)),
        _ => format!("({} OR {})", inner(dice), inner(dice)),
    }
}

fn owner(place: Place) -> &'static str {
    if place == Place::Rule { "SELF" } else { "x" }
}

/// An instance that a derived attribute builds.
fn instance(dice: &mut Dice, owner: &str, most_steps: usize) -> String {
    let start = dice.pick(&["pts[1]", "pts[2]", "one", "first"]);
    format!(
        "{owner}.{start}{}",
        ".next".repeat(dice.below(most_steps + 1))
    )
}
