//! Gives a schema rules that read all that a rule can read, and that a given model meets.

use express_runtime::Finding;

use super::dice::Dice;
use super::outline::{AttributeOutline, Clause, Outline, Type};
use super::schemas::any_name;
use super::{load, read};

/// `None` if the schema has a mistake.
pub fn add_rules_that_hold(dice: &mut Dice, outline: &mut Outline, instances: &str) -> Option<()> {
    for at in 0..outline.entities.len() {
        for _ in 0..dice.below(4) {
            add_rule(dice, outline, at);
        }
        if dice.one_in(3) {
            add_inverse(dice, outline, at);
        }
        if dice.one_in(6) {
            add_unique(dice, outline, at);
        }
        if dice.one_in(4) {
            let entity = outline.entities[at].name.clone();
            let text = format!(
                "SIZEOF({entity}) {} {}",
                any_comparison(dice),
                dice.below(6)
            );
            let name = outline.new_name('r');
            outline.global_rules.push((entity, Clause { name, text }));
        }
    }

    let findings = read(load(&outline.to_string())?, instances).validate();
    let is_about = |finding: &Finding, name: &str| {
        let label = finding
            .rule
            .as_deref()
            .and_then(|rule| rule.rsplit('.').next());
        label == Some(name) || finding.attribute == Some(name)
    };
    let holds = |clause: &Clause| {
        !findings
            .iter()
            .any(|finding| is_about(finding, &clause.name))
    };
    for entity in &mut outline.entities {
        entity.rules.retain(holds);
        entity.inverses.retain(holds);
        entity.uniques.retain(holds);
    }
    outline.global_rules.retain(|(_, rule)| holds(rule));
    Some(())
}

fn any_comparison(dice: &mut Dice) -> &'static str {
    dice.pick(&["=", "<>", "<=", ">="])
}

fn any_attribute(dice: &mut Dice, outline: &Outline, entity: &str) -> Option<AttributeOutline> {
    let lineage = outline.lineage(entity);
    let attributes = Vec::from_iter(lineage.iter().flat_map(|owner| &owner.attributes));
    Some(attributes[dice.position(&attributes)?].clone())
}

pub fn add_rule(dice: &mut Dice, outline: &mut Outline, at: usize) -> Option<()> {
    let entity = outline.entities[at].name.clone();
    let text = match any_attribute(dice, outline, &entity).filter(|_| !dice.one_in(4)) {
        Some(attribute) => condition_on(dice, outline, &attribute.name, &attribute.ty),
        None if dice.one_in(6) => "k = 2".to_owned(),
        None => condition_on(dice, outline, "SELF", &Type::Named(entity)),
    };
    let text = if dice.one_in(2) {
        format!("NOT ({text})")
    } else {
        text
    };
    let name = outline.new_name('r');
    outline.entities[at].rules.push(Clause { name, text });
    Some(())
}

fn condition_on(dice: &mut Dice, outline: &Outline, value: &str, ty: &Type) -> String {
    let named = any_name(dice, outline, outline.types.len()).to_uppercase();
    let number = match (dice.below(8), outline.underlying(ty)) {
        (0 | 1, _) => return format!("'S.{named}' IN TYPEOF({value})"),
        (2, _) if dice.one_in(2) => format!("kinds({value})"),
        (2, _) => format!("SIZEOF(TYPEOF({value}))"),
        (3, Type::Aggregate(aggregate)) => {
            return condition_on(dice, outline, &format!("{value}[1]"), &aggregate.member);
        }
        (_, Type::Aggregate(_)) => {
            let function =
                dice.pick(&["HIBOUND", "LOBOUND", "top", "SIZEOF", "HIINDEX", "LOINDEX"]);
            format!("{function}({value})")
        }
        (_, Type::Named(name)) if outline.definition(name).is_none() => {
            let user = dice.pick(&outline.entities);
            match (dice.below(4), dice.position(&user.attributes)) {
                (0, _) => format!("SIZEOF(ROLESOF({value}))"),
                (1, Some(at)) => {
                    let role =
                        format!("S.{}.{}", user.name, user.attributes[at].name).to_uppercase();
                    format!("SIZEOF(USEDIN({value}, '{role}'))")
                }
                (2, _) => format!("SIZEOF(USEDIN({value}, ''))"),
                _ => match any_attribute(dice, outline, name) {
                    Some(next) => {
                        return condition_on(
                            dice,
                            outline,
                            &format!("{value}.{}", next.name),
                            &next.ty,
                        );
                    }
                    None => format!("kinds({value})"),
                },
            }
        }
        (_, Type::Simple("INTEGER" | "REAL" | "NUMBER")) => value.to_owned(),
        (4, _) => return format!("EXISTS({value})"),
        _ => {
            return format!(
                "'{}' IN TYPEOF({value})",
                dice.pick(&["STRING", "LOGICAL", "BOOLEAN", "REAL", "LIST"])
            );
        }
    };
    format!("{number} {} {}", any_comparison(dice), dice.below(4))
}

pub fn add_inverse(dice: &mut Dice, outline: &mut Outline, at: usize) -> Option<()> {
    let refers_here = |attribute: &AttributeOutline| {
        let mut ty = &attribute.ty;
        while let Type::Aggregate(aggregate) = ty {
            ty = &aggregate.member;
        }
        attribute.is_stored()
            && matches!(ty, Type::Named(name) if outline.is_a(&outline.entities[at].name, name))
    };
    let mut roles = Vec::new();
    for user in &outline.entities {
        let lineage = outline.lineage(&user.name);
        let attributes = lineage.iter().flat_map(|owner| &owner.attributes);
        roles.extend(
            attributes
                .filter(|own| refers_here(own))
                .map(|own| format!("{} FOR {}", user.name, own.name)),
        );
    }
    let role = &roles[dice.position(&roles)?];
    let text = format!(
        "{} OF {role}",
        dice.pick(&["SET", "SET [0:1]", "BAG [0:2]", "SET [1:?]"])
    );
    let name = outline.new_name('v');
    outline.entities[at].inverses.push(Clause { name, text });
    Some(())
}

pub fn add_unique(dice: &mut Dice, outline: &mut Outline, at: usize) -> Option<()> {
    let text = any_attribute(dice, outline, &outline.entities[at].name)?.name;
    let name = outline.new_name('u');
    outline.entities[at].uniques.push(Clause { name, text });
    Some(())
}
