//! Makes random models. Each number and text has a mark: a number of four digits that no other value has.

use super::dice::Dice;
use super::outline::{
    Aggregate, AttributeOutline, Collection, Definition, EntityOutline, Outline, Type,
};

pub const FIRST_MARK: usize = 1000;

/// What a faulty model has in place of a right value.
const WRONG_VALUES: [&str; 9] = [
    "$", "*", "#999", "#1", "'wrong'", "3.5", ".WRONG.", "()", "WRONG(1)",
];

struct Maker<'a> {
    dice: &'a mut Dice,
    outline: &'a Outline,
    /// The entities of each instance.
    instances: Vec<Vec<&'a EntityOutline>>,
    next_mark: usize,
    has_faults: bool,
}

/// Instances of each entity, as a file has them. Without faults, they nearly always fit their types.
pub fn any_model(dice: &mut Dice, outline: &Outline, has_faults: bool) -> String {
    let mut instances = Vec::new();
    for entity in outline.entities.iter().filter(|entity| !entity.is_abstract) {
        let lineage = outline.lineage(&entity.name);
        instances.extend(vec![lineage.clone(); 1 + dice.below(2)]);
        if dice.one_in(2) {
            let other = dice.pick(&outline.entities);
            instances.extend(combination(lineage, outline.lineage(&other.name)));
        }
    }
    let mut maker = Maker {
        dice,
        outline,
        instances,
        next_mark: FIRST_MARK,
        has_faults,
    };
    let lines =
        (0..maker.instances.len()).map(|at| format!("#{}={};\n", number(at), maker.instance(at)));
    lines.collect()
}

/// With gaps, so that a position is not taken for a number.
fn number(position: usize) -> usize {
    1 + position * 3
}

/// The parts of a complex instance, if the schema allows it.
fn combination<'a>(
    first: Vec<&'a EntityOutline>,
    second: Vec<&'a EntityOutline>,
) -> Option<Vec<&'a EntityOutline>> {
    let longest = first.len().max(second.len());
    let is_concrete = !second.last()?.is_abstract;
    let count = first.len() + second.len();
    let mut parts = [first, second].concat();
    parts.sort_by_key(|part| &part.name);
    parts.dedup_by_key(|part| &part.name);
    let is_allowed = is_concrete && parts.iter().all(|part| !part.keeps_subtypes_apart);
    (is_allowed && longest < parts.len() && parts.len() < count).then_some(parts)
}

impl Maker<'_> {
    fn instance(&mut self, at: usize) -> String {
        let parts = self.instances[at].clone();
        let mut values = Vec::new();
        for part in &parts {
            let stored = part
                .attributes
                .iter()
                .filter(|attribute| attribute.is_stored());
            values.push(Vec::from_iter(
                stored.map(|attribute| self.attribute(attribute, &parts)),
            ));
        }
        let record = |part: &EntityOutline, values: &[String]| {
            format!("{}({})", part.name.to_uppercase(), values.join(","))
        };
        match parts
            .iter()
            .find(|part| self.outline.lineage(&part.name).len() == parts.len())
        {
            Some(leaf) => record(leaf, &values.concat()),
            None => {
                let records = parts
                    .iter()
                    .zip(&values)
                    .map(|(part, values)| record(part, values));
                format!("({})", String::from_iter(records))
            }
        }
    }

    fn attribute(&mut self, declared: &AttributeOutline, parts: &[&EntityOutline]) -> String {
        let mut all = parts.iter().flat_map(|part| &part.attributes);
        let redeclared = all.find(|other| other.origin.is_some() && other.name == declared.name);
        let attribute = redeclared.unwrap_or(declared);
        if attribute.derivation.is_some() {
            return "*".to_owned();
        }
        if attribute.is_optional && self.dice.one_in(4) {
            return "$".to_owned();
        }
        // A file spells a value as the first declaration's type asks.
        self.value(&attribute.ty, &declared.ty)
    }

    fn value(&mut self, ty: &Type, spelt_as: &Type) -> String {
        if self.has_faults && self.dice.one_in(12) {
            return self.dice.pick(&WRONG_VALUES).to_string();
        }
        let outline = self.outline;
        let is_select =
            |name: &str| matches!(outline.definition(name), Some(Definition::Select(_)));
        let is_in_select = matches!(spelt_as, Type::Named(name) if is_select(name));
        match ty {
            Type::Simple(keyword) => self.simple(keyword),
            Type::Text { width, is_fixed } => {
                let length = if *is_fixed {
                    *width
                } else {
                    4 + self.dice.below(width - 3)
                };
                format!("'{:x<length$}'", self.mark())
            }
            Type::Aggregate(aggregate) => match outline.underlying(spelt_as) {
                Type::Aggregate(first) => self.aggregate(aggregate, &first.member),
                _ => self.aggregate(aggregate, &aggregate.member),
            },
            Type::Named(name) => match outline.definition(name) {
                None => self.reference(name),
                Some(Definition::Select(members)) => {
                    let member = Type::Named(self.dice.pick(members));
                    self.value(&member, ty)
                }
                Some(_) if is_in_select => {
                    format!("{}({})", name.to_uppercase(), self.value(ty, ty))
                }
                Some(Definition::Built(base)) => self.value(base, base),
                Some(Definition::Enumeration(items)) => {
                    format!(".{}.", self.dice.pick(items).to_uppercase())
                }
            },
        }
    }

    fn mark(&mut self) -> usize {
        self.next_mark += 1;
        self.next_mark
    }

    fn simple(&mut self, keyword: &str) -> String {
        match keyword {
            "INTEGER" => self.mark().to_string(),
            "REAL" | "NUMBER" => format!("{}{}", self.mark(), self.dice.pick(&[".", ".25"])),
            "STRING" => format!(
                "'{}{}'",
                self.mark(),
                self.dice.pick(&["", "x", " and more", " <&> "])
            ),
            "BOOLEAN" => self.dice.pick(&[".T.", ".F."]).to_string(),
            "LOGICAL" => self.dice.pick(&[".T.", ".F.", ".U."]).to_string(),
            _ => self
                .dice
                .pick(&["\"0AB\"", "\"0\"", "\"31\"", "\"0C\""])
                .to_string(),
        }
    }

    fn reference(&mut self, entity: &str) -> String {
        let fits = |at: &usize| self.instances[*at].iter().any(|part| part.name == entity);
        let targets = Vec::from_iter((0..self.instances.len()).filter(fits));
        format!("#{}", number(self.dice.pick(&targets)))
    }

    fn aggregate(&mut self, aggregate: &Aggregate, spelt_as: &Type) -> String {
        let Aggregate {
            kind,
            low,
            high,
            member,
        } = aggregate;
        let room = high.unwrap_or(low + 2) - low + 1;
        let length = if kind.is_array() {
            room
        } else {
            low + self.dice.below(room)
        };
        let is_unique = matches!(kind, Collection::Set | Collection::UniqueList);
        let mut members = Vec::new();
        for _ in 0..length * 3 {
            if members.len() == length {
                break;
            }
            let is_gap = *kind == Collection::ArrayWithGaps && self.dice.one_in(3);
            let value = if is_gap {
                "$".to_owned()
            } else {
                self.value(member, spelt_as)
            };
            if !is_unique || !members.contains(&value) {
                members.push(value);
            }
        }
        format!("({})", members.join(","))
    }
}
