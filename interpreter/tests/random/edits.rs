//! Revises a schema at random. The result may have a mistake.

use super::dice::Dice;
use super::outline::{AttributeOutline, Clause, Definition, EntityOutline, Outline, Type};
use super::rules::{add_inverse, add_rule, add_unique};
use super::schemas::{
    add_attribute, add_entity, add_redeclaration, add_type, any_aggregate, any_base, any_name,
    any_type,
};

/// The text of the next revision.
pub fn any_revision(dice: &mut Dice, old: &Outline) -> String {
    let mut outline = old.clone();
    for _ in 0..dice.pick(&[1, 1, 1, 2, 2, 5]) {
        match dice.below(3) {
            0 => edit_attribute(dice, &mut outline),
            1 => edit_entity(dice, &mut outline),
            _ => edit_type(dice, &mut outline),
        };
    }
    let text = outline.to_string();
    if !dice.one_in(5) {
        return text;
    }
    // It may be the name of nothing. `k` is a constant, which an attribute of that name hides.
    let old_name = format!(
        "{}{}",
        dice.pick(&['a', 'e', 't']),
        dice.below(outline.names_given + 1)
    );
    let new_name = dice.pick(&["renamed", "renamed", "k"]);
    let text = with_word_replaced(&text, &old_name, new_name);
    if dice.one_in(4) {
        return text;
    }
    with_word_replaced(&text, &old_name.to_uppercase(), &new_name.to_uppercase())
}

fn is_outside_word(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}

pub fn with_word_replaced(text: &str, old: &str, new: &str) -> String {
    let replaced = |piece: &str| match piece.strip_prefix(old) {
        Some(rest) if rest.chars().all(is_outside_word) => format!("{new}{rest}"),
        _ => piece.to_owned(),
    };
    text.split_inclusive(is_outside_word)
        .map(replaced)
        .collect()
}

/// Takes out the clauses that would have no meaning without that name.
fn forget(outline: &mut Outline, name: &str) {
    let is_free = |clause: &Clause| clause.text.split(is_outside_word).all(|word| word != name);
    for entity in &mut outline.entities {
        entity.rules.retain(is_free);
        entity.inverses.retain(is_free);
        entity.uniques.retain(is_free);
    }
    outline.global_rules.retain(|(_, rule)| is_free(rule));
}

/// A type that is near the old one.
fn varied(dice: &mut Dice, outline: &Outline, ty: &Type, known: usize) -> Type {
    match (dice.below(6), ty) {
        (0, _) => any_type(dice, outline, known),
        (1, Type::Aggregate(aggregate)) => (*aggregate.member).clone(),
        (1, _) => any_aggregate(dice, ty.clone()),
        (2, Type::Aggregate(aggregate)) => any_aggregate(dice, (*aggregate.member).clone()),
        (choice, Type::Aggregate(aggregate)) => {
            let mut aggregate = aggregate.clone();
            match choice {
                3 => aggregate.high = aggregate.high.map(|high| high + 1),
                4 => aggregate.low = aggregate.low.saturating_sub(1),
                _ => *aggregate.member = varied(dice, outline, &aggregate.member, known),
            }
            Type::Aggregate(aggregate)
        }
        (2, Type::Named(_)) => outline.underlying(ty).clone(),
        (2, _) | (_, Type::Named(_)) => Type::Named(any_name(dice, outline, known)),
        (_, Type::Simple("BOOLEAN" | "LOGICAL")) => {
            Type::Simple(dice.pick(&["LOGICAL", "BOOLEAN"]))
        }
        (_, Type::Simple("STRING") | Type::Text { .. }) => Type::Text {
            width: 4 + dice.below(8),
            is_fixed: dice.one_in(3),
        },
        (_, Type::Simple(_)) => Type::Simple(dice.pick(&["NUMBER", "REAL", "INTEGER", "STRING"])),
    }
}

fn edit_attribute(dice: &mut Dice, outline: &mut Outline) -> Option<()> {
    let owner = dice.position(&outline.entities)?;
    let at = dice.position(&outline.entities[owner].attributes)?;
    let mut attribute = outline.entities[owner].attributes.remove(at);
    match dice.below(10) {
        0..=4 => attribute.ty = varied(dice, outline, &attribute.ty, outline.types.len()),
        5 => attribute.is_optional ^= true,
        6 => toggle_derivation(&mut attribute),
        7 => {
            forget(outline, &attribute.name);
            return Some(());
        }
        _ => {
            let name = &outline.entities[owner].name;
            let is_kin = |other: &EntityOutline| {
                outline.is_a(name, &other.name) || outline.is_a(&other.name, name)
            };
            let kin = Vec::from_iter(
                (0..outline.entities.len()).filter(|&at| is_kin(&outline.entities[at])),
            );
            let attributes = &mut outline.entities[dice.pick(&kin)].attributes;
            attributes.insert(dice.below(attributes.len() + 1), attribute);
            return Some(());
        }
    }
    outline.entities[owner].attributes.insert(at, attribute);
    Some(())
}

fn toggle_derivation(attribute: &mut AttributeOutline) {
    attribute.derivation = match attribute.derivation {
        Some(_) => None,
        None => Some("?".to_owned()),
    };
}

fn edit_entity(dice: &mut Dice, outline: &mut Outline) -> Option<()> {
    let at = dice.position(&outline.entities)?;
    match dice.below(14) {
        0 => add_attribute(dice, outline, at),
        1 => add_redeclaration(dice, outline, at)?,
        2 => add_entity(dice, outline),
        3 => add_inverse(dice, outline, at)?,
        4 if dice.one_in(2) => add_unique(dice, outline, at)?,
        4 => add_rule(dice, outline, at)?,
        5 => outline.entities[at].is_abstract ^= true,
        6 => outline.entities[at].keeps_subtypes_apart ^= true,
        7 => _ = outline.entities[at].supertypes.pop(),
        8 => outline.entities[at].supertypes.reverse(),
        9 | 10 => {
            let supertype = outline.entities[dice.position(&outline.entities[..at])?]
                .name
                .clone();
            outline.entities[at].supertypes.push(supertype);
        }
        11 => {
            let name = outline.new_name('e');
            let supertypes =
                std::mem::replace(&mut outline.entities[at].supertypes, vec![name.clone()]);
            outline.entities.insert(
                at,
                EntityOutline {
                    name,
                    supertypes,
                    ..EntityOutline::default()
                },
            );
        }
        12 => {
            let attribute = AttributeOutline {
                name: "k".to_owned(),
                ty: Type::Simple("INTEGER"),
                is_optional: false,
                origin: None,
                derivation: Some("5".to_owned()),
            };
            outline.entities[at].attributes.push(attribute);
        }
        _ if outline.entities.len() > 1 => remove_entity(outline, at),
        _ => {}
    }
    Some(())
}

/// Its subtypes get its supertypes.
fn remove_entity(outline: &mut Outline, at: usize) {
    let removed = outline.entities.remove(at);
    forget(outline, &removed.name);
    for entity in &mut outline.entities {
        if let Some(at) = entity
            .supertypes
            .iter()
            .position(|name| *name == removed.name)
        {
            entity
                .supertypes
                .splice(at..=at, removed.supertypes.clone());
        }
    }
}

fn edit_type(dice: &mut Dice, outline: &mut Outline) -> Option<()> {
    if outline.types.is_empty() || dice.one_in(6) {
        add_type(dice, outline);
        return Some(());
    }
    let at = dice.position(&outline.types)?;
    let mut definition = outline.types[at].1.clone();
    match (dice.below(4), &mut definition) {
        (0, Definition::Built(base)) => *base = any_base(dice, outline, at),
        (_, Definition::Built(base)) => *base = varied(dice, outline, base, at),
        (0, Definition::Enumeration(names) | Definition::Select(names)) => {
            _ = names.remove(dice.position(names)?)
        }
        (1, Definition::Enumeration(names) | Definition::Select(names)) => names.reverse(),
        (_, Definition::Enumeration(items)) => items.insert(0, outline.new_name('i')),
        (_, Definition::Select(members)) => members.push(any_name(dice, outline, at)),
    }
    outline.types[at].1 = definition;
    Some(())
}
