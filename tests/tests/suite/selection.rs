//! `only` and `skip` decide what runs.

use std::sync::Mutex;

use express_runtime::generated::def::{self, Ty};
use express_runtime::generated::{FALSE, GlobalRule, Logical};
use express_runtime::{Kind, Reader, Schema, Validation};

use crate::support::{file, model};

/// The checks of [`TELLTALE`] that have run.
static RAN: Mutex<Vec<&str>> = Mutex::new(Vec::new());

fn tell(name: &'static str) -> Logical {
    RAN.lock().unwrap().push(name);
    FALSE
}

fn global(rule: &mut GlobalRule<'_>) {
    rule.check(|| tell("all.first"));
    rule.check(|| tell("all.second"));
}

/// A schema whose checks tell when they run, which no generated rule can.
static TELLTALE: Schema = Schema {
    names: &["TELLTALE"],
    also_reads: &[],
    owners: &[],
    belongs_to: &[],
    xml: express_example::SCHEMA.xml,
    listing: def::Listing {
        text: "",
        natives: &[],
    },
    entities: &[&def::Entity {
        name: "thing",
        attributes: &[def::explicit("size", def::Type::Defined(Ty(1)))],
        rules: &[
            def::Rule {
                label: "first",
                text: "",
                reads: &[],
                check: &def::Condition::Compiled(|_| tell("thing.first")),
            },
            def::Rule {
                label: "second",
                text: "",
                reads: &[],
                check: &def::Condition::Compiled(|_| tell("thing.second")),
            },
        ],
        ..def::Entity::EMPTY
    }],
    types: &[&def::Defined {
        name: "size",
        underlying: def::Underlying::Type(def::Type::Integer),
        rules: &[def::Rule {
            label: "first",
            text: "",
            reads: &[],
            check: &def::Condition::Compiled(|_| tell("size.first")),
        }],
        ..def::Defined::EMPTY
    }],
    aliases: &[],
    globals: &[def::Global {
        name: "all",
        schema: None,
        except_in: &[],
        rules: &[("first", ""), ("second", "")],
        run: &def::GlobalBody::Compiled(global),
    }],
    informal: &[],
    errata: &[],
    labels: &[],
    caches: def::Caches::new(),
};

#[test]
fn what_is_not_selected_does_not_run() {
    let model = Reader::assuming(&TELLTALE)
        .parse(file("TELLTALE", "#1=THING(1);"))
        .unwrap();
    let new = Validation::new;
    for (validation, expected) in [
        (
            new(),
            &[
                "all.first",
                "all.second",
                "size.first",
                "thing.first",
                "thing.second",
            ][..],
        ),
        (new().skip("where"), &["all.first", "all.second"]),
        (new().only("attribute"), &[]),
        (new().only("THING").skip("thing.first"), &["thing.second"]),
        (new().only("size"), &["size.first"]),
        (new().only("all.second"), &["all.second"]),
    ] {
        let mut reported: Vec<String> = validation
            .run(&model)
            .into_iter()
            .filter_map(|found| found.rule)
            .collect();
        reported.sort();
        assert_eq!(
            std::mem::take(&mut *RAN.lock().unwrap()),
            expected,
            "{validation:?}"
        );
        assert_eq!(reported, expected, "{validation:?}");
    }
}

#[test]
fn selecting_a_rule_selects_its_failure_to_run() {
    let mut data = "#1=IFCCARTESIANPOINT((0.,0.,0.)); #2=IFCAXIS2PLACEMENT3D(#1,$,$);
        #3=IFCBLOCK(#2,1.,1.,1.); #10=IFCBLOCK(#2,1.,1.,1.);"
        .to_owned();
    for number in 11..=1110 {
        data += &format!(
            "#{number}=IFCBOOLEANRESULT(.DIFFERENCE.,#{},#3);",
            number - 1
        );
    }
    let model: ifc4x3::Model = model(&data);
    let new = Validation::new;
    for (validation, failures) in [
        (new(), 76),
        (new().only("where"), 76),
        (new().only("IfcBooleanResult.SameDim"), 76),
        (new().only("evaluation"), 76),
        (new().only("global"), 0),
        (new().skip("where"), 0),
        (new().only("where").skip("evaluation"), 0),
    ] {
        let kinds: Vec<Kind> = validation
            .run(&model)
            .iter()
            .map(|finding| finding.kind)
            .collect();
        assert_eq!(kinds, vec![Kind::Evaluation; failures], "{validation:?}");
    }
}
