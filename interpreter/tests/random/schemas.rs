//! Makes random schemas, without rules.

use super::dice::Dice;
use super::outline::{
    Aggregate, AttributeOutline, Collection, Definition, EntityOutline, Outline, Type,
};

const SIMPLE_TYPES: [&str; 7] = [
    "INTEGER", "REAL", "STRING", "NUMBER", "BOOLEAN", "LOGICAL", "BINARY",
];

const COLLECTIONS: [Collection; 6] = [
    Collection::List,
    Collection::Set,
    Collection::Bag,
    Collection::UniqueList,
    Collection::Array,
    Collection::ArrayWithGaps,
];

pub fn any_schema(dice: &mut Dice) -> Outline {
    let mut outline = Outline::default();
    for _ in 0..=dice.below(6) {
        add_entity(dice, &mut outline);
    }
    for _ in 0..dice.below(7) {
        add_type(dice, &mut outline);
    }
    for at in 0..outline.entities.len() {
        for _ in 0..dice.below(4) {
            add_attribute(dice, &mut outline, at);
        }
        if dice.one_in(3) {
            add_redeclaration(dice, &mut outline, at);
        }
        if !outline
            .direct_subtypes(&outline.entities[at].name)
            .is_empty()
        {
            outline.entities[at].is_abstract = dice.one_in(4);
            outline.entities[at].keeps_subtypes_apart = dice.one_in(4);
        }
    }
    outline
}

pub fn add_entity(dice: &mut Dice, outline: &mut Outline) {
    let mut supertypes: Vec<String> = Vec::new();
    for _ in 0..dice.pick(&[0, 1, 1, 1, 2]) {
        if let Some(at) = dice.position(&outline.entities)
            && !supertypes.contains(&outline.entities[at].name)
        {
            supertypes.push(outline.entities[at].name.clone());
        }
    }
    let name = outline.new_name('e');
    outline.entities.push(EntityOutline {
        name,
        supertypes,
        ..EntityOutline::default()
    });
}

pub fn add_type(dice: &mut Dice, outline: &mut Outline) {
    let definition = match dice.below(5) {
        0 | 1 => Definition::Built(any_base(dice, outline, outline.types.len())),
        2 => Definition::Enumeration((0..=dice.below(3)).map(|_| outline.new_name('i')).collect()),
        _ => {
            let count = outline.types.len();
            let mut members =
                Vec::from_iter((0..=dice.below(3)).map(|_| any_name(dice, outline, count)));
            members.sort();
            members.dedup();
            Definition::Select(members)
        }
    };
    let name = outline.new_name('t');
    outline.types.push((name, definition));
}

pub fn add_attribute(dice: &mut Dice, outline: &mut Outline, entity: usize) {
    let mut attribute = AttributeOutline {
        name: outline.new_name('a'),
        ty: any_type(dice, outline, outline.types.len()),
        is_optional: dice.one_in(3),
        origin: None,
        derivation: None,
    };
    if dice.one_in(6) {
        let lineage = outline.lineage(&outline.entities[entity].name);
        let known = Vec::from_iter(lineage.iter().flat_map(|owner| &owner.attributes));
        (attribute.ty, attribute.derivation) = match dice.position(&known) {
            Some(at) => (known[at].ty.clone(), Some(known[at].name.clone())),
            None => (Type::Simple("INTEGER"), Some("k + 1".to_owned())),
        };
    }
    outline.entities[entity].attributes.push(attribute);
}

/// Narrows an inherited attribute that nothing has redeclared yet, or derives it.
pub fn add_redeclaration(dice: &mut Dice, outline: &mut Outline, entity: usize) -> Option<()> {
    let lineage = outline.lineage(&outline.entities[entity].name);
    let ancestors = &lineage[..lineage.len() - 1];
    let owner = ancestors[dice.position(ancestors)?];
    let mut attribute = owner.attributes[dice.position(&owner.attributes)?].clone();
    let all = outline
        .entities
        .iter()
        .flat_map(|entity| &entity.attributes);
    if !attribute.is_stored() || all.filter(|other| other.name == attribute.name).count() > 1 {
        return None;
    }
    attribute.origin = Some(owner.name.clone());
    attribute.is_optional &= dice.one_in(2);
    attribute.ty = narrowed(dice, outline, &attribute.ty);
    if matches!(
        outline.underlying(&attribute.ty),
        Type::Simple("INTEGER" | "REAL")
    ) && dice.one_in(2)
    {
        attribute.derivation = Some("7".to_owned());
    }
    outline.entities[entity].attributes.push(attribute);
    Some(())
}

fn narrowed(dice: &mut Dice, outline: &Outline, ty: &Type) -> Type {
    match ty {
        Type::Simple("NUMBER") => Type::Simple(dice.pick(&["INTEGER", "REAL"])),
        Type::Simple("LOGICAL") => Type::Simple("BOOLEAN"),
        Type::Simple("STRING") => Type::Text {
            width: 6,
            is_fixed: dice.one_in(2),
        },
        Type::Named(name) => {
            let narrower = match outline.definition(name) {
                Some(Definition::Select(members)) => members.iter().map(String::as_str).collect(),
                _ => outline.direct_subtypes(name),
            };
            let name = dice
                .position(&narrower)
                .map_or(name.as_str(), |at| narrower[at]);
            Type::Named(name.to_owned())
        }
        Type::Aggregate(aggregate) => Type::Aggregate(Aggregate {
            high: aggregate.high.or(Some(aggregate.low + 1)),
            member: Box::new(narrowed(dice, outline, &aggregate.member)),
            ..*aggregate
        }),
        Type::Simple(_) | Type::Text { .. } => ty.clone(),
    }
}

/// An entity, or one of the first `known` types.
pub fn any_name(dice: &mut Dice, outline: &Outline, known: usize) -> String {
    let types = outline.types[..known].iter().map(|(name, _)| name);
    let entities = outline.entities.iter().map(|entity| &entity.name);
    dice.pick(&Vec::from_iter(types.chain(entities)))
        .to_string()
}

/// It names only the first `known` types.
pub fn any_type(dice: &mut Dice, outline: &Outline, known: usize) -> Type {
    match dice.below(10) {
        0..=2 => Type::Simple(dice.pick(&SIMPLE_TYPES)),
        3 => Type::Text {
            width: 4 + dice.below(4),
            is_fixed: dice.one_in(3),
        },
        4..=7 => Type::Named(any_name(dice, outline, known)),
        _ => {
            let member = any_type(dice, outline, known);
            any_aggregate(dice, member)
        }
    }
}

/// What a defined type may be built on: no entity and no select.
pub fn any_base(dice: &mut Dice, outline: &Outline, known: usize) -> Type {
    match any_type(dice, outline, known) {
        Type::Named(name)
            if matches!(
                outline.definition(&name),
                None | Some(Definition::Select(_))
            ) =>
        {
            Type::Simple("REAL")
        }
        base => base,
    }
}

pub fn any_aggregate(dice: &mut Dice, member: Type) -> Type {
    let kind = dice.pick(&COLLECTIONS);
    let low = dice.below(3);
    let high = (kind.is_array() || dice.one_in(2)).then(|| low.max(1) + dice.below(2));
    Type::Aggregate(Aggregate {
        kind,
        low,
        high,
        member: Box::new(member),
    })
}
