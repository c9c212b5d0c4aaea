//! A schema in a form that is easy to edit, and its text. No two things in it have the same name.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Default)]
pub struct Outline {
    /// Each is built on earlier ones only.
    pub types: Vec<(String, Definition)>,
    /// Supertypes come before their subtypes.
    pub entities: Vec<EntityOutline>,
    /// An entity, and a condition on its population.
    pub global_rules: Vec<(String, Clause)>,
    pub names_given: usize,
}

#[derive(Clone)]
pub enum Definition {
    Built(Type),
    Enumeration(Vec<String>),
    Select(Vec<String>),
}

#[derive(Clone, PartialEq)]
pub enum Type {
    /// Its keyword.
    Simple(&'static str),
    Text {
        width: usize,
        is_fixed: bool,
    },
    Named(String),
    Aggregate(Aggregate),
}

#[derive(Clone, PartialEq)]
pub struct Aggregate {
    pub kind: Collection,
    pub low: usize,
    pub high: Option<usize>,
    pub member: Box<Type>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Collection {
    List,
    UniqueList,
    Set,
    Bag,
    Array,
    ArrayWithGaps,
}

#[derive(Clone, Default)]
pub struct EntityOutline {
    pub name: String,
    pub supertypes: Vec<String>,
    pub is_abstract: bool,
    pub keeps_subtypes_apart: bool,
    pub attributes: Vec<AttributeOutline>,
    pub inverses: Vec<Clause>,
    pub uniques: Vec<Clause>,
    pub rules: Vec<Clause>,
}

#[derive(Clone)]
pub struct AttributeOutline {
    pub name: String,
    pub ty: Type,
    pub is_optional: bool,
    /// The supertype whose attribute this one redeclares.
    pub origin: Option<String>,
    pub derivation: Option<String>,
}

/// `name : text;`
#[derive(Clone)]
pub struct Clause {
    pub name: String,
    pub text: String,
}

/// What rules may use.
const PRELUDE: &str = "SCHEMA s;
CONSTANT k : INTEGER := 2; END_CONSTANT;
FUNCTION kinds(x : GENERIC) : INTEGER; RETURN (SIZEOF(TYPEOF(x))); END_FUNCTION;
FUNCTION top(x : AGGREGATE OF GENERIC) : INTEGER; RETURN (HIBOUND(x)); END_FUNCTION;
";

impl Collection {
    pub fn is_array(self) -> bool {
        matches!(self, Self::Array | Self::ArrayWithGaps)
    }
}

impl AttributeOutline {
    /// Whether it has a place of its own in a file.
    pub fn is_stored(&self) -> bool {
        self.origin.is_none() && self.derivation.is_none()
    }
}

impl Outline {
    pub fn new_name(&mut self, initial: char) -> String {
        self.names_given += 1;
        format!("{initial}{}", self.names_given)
    }

    pub fn definition(&self, name: &str) -> Option<&Definition> {
        let (_, definition) = self.types.iter().find(|(own, _)| own == name)?;
        Some(definition)
    }

    /// The type without the names that wrap it, but for those of entities, enumerations and selects.
    pub fn underlying<'a>(&'a self, ty: &'a Type) -> &'a Type {
        match ty {
            Type::Named(name) => match self.definition(name) {
                Some(Definition::Built(base)) => self.underlying(base),
                _ => ty,
            },
            _ => ty,
        }
    }

    /// The supertypes in the order of a file's attributes, and last the entity itself.
    pub fn lineage(&self, name: &str) -> Vec<&EntityOutline> {
        let mut lineage: Vec<&EntityOutline> = Vec::new();
        let Some(entity) = self.entities.iter().find(|entity| entity.name == name) else {
            return lineage;
        };
        for ancestor in entity.supertypes.iter().flat_map(|name| self.lineage(name)) {
            if lineage.iter().all(|known| known.name != ancestor.name) {
                lineage.push(ancestor);
            }
        }
        lineage.push(entity);
        lineage
    }

    pub fn is_a(&self, entity: &str, supertype: &str) -> bool {
        self.lineage(entity).iter().any(|own| own.name == supertype)
    }

    pub fn direct_subtypes(&self, name: &str) -> Vec<&str> {
        let is_subtype = |entity: &&EntityOutline| entity.supertypes.iter().any(|own| own == name);
        let subtypes = self.entities.iter().filter(is_subtype);
        subtypes.map(|entity| entity.name.as_str()).collect()
    }

    fn write_entity(&self, f: &mut Formatter<'_>, entity: &EntityOutline) -> fmt::Result {
        write!(f, "ENTITY {}", entity.name)?;
        let subtypes = self.direct_subtypes(&entity.name);
        let has_oneof = entity.keeps_subtypes_apart && subtypes.len() > 1;
        if entity.is_abstract {
            write!(f, " ABSTRACT")?;
        }
        if has_oneof {
            write!(f, " SUPERTYPE OF (ONEOF ({}))", subtypes.join(", "))?;
        }
        if !entity.supertypes.is_empty() {
            write!(f, " SUBTYPE OF ({})", entity.supertypes.join(", "))?;
        }
        write!(f, ";")?;
        let attributes = entity.attributes.iter();
        let (derived, explicit): (Vec<_>, Vec<_>) =
            attributes.partition(|own| own.derivation.is_some());
        write_section(f, "", &explicit)?;
        write_section(f, " DERIVE", &derived)?;
        write_section(f, " INVERSE", &entity.inverses)?;
        write_section(f, " UNIQUE", &entity.uniques)?;
        write_section(f, " WHERE", &entity.rules)?;
        writeln!(f, " END_ENTITY;")
    }
}

fn write_section(f: &mut Formatter<'_>, keyword: &str, members: &[impl Display]) -> fmt::Result {
    if !members.is_empty() {
        f.write_str(keyword)?;
    }
    members
        .iter()
        .try_for_each(|member| write!(f, " {member};"))
}

impl Display for Outline {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(PRELUDE)?;
        for (name, definition) in &self.types {
            let text = match definition {
                Definition::Built(base) => base.to_string(),
                Definition::Enumeration(items) => format!("ENUMERATION OF ({})", items.join(", ")),
                Definition::Select(members) => format!("SELECT ({})", members.join(", ")),
            };
            writeln!(f, "TYPE {name} = {text}; END_TYPE;")?;
        }
        for entity in &self.entities {
            self.write_entity(f, entity)?;
        }
        for (entity, rule) in &self.global_rules {
            writeln!(
                f,
                "RULE all_{} FOR ({entity}); WHERE {rule}; END_RULE;",
                rule.name
            )?;
        }
        f.write_str("END_SCHEMA;\n")
    }
}

impl Display for Clause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} : {}", self.name, self.text)
    }
}

impl Display for AttributeOutline {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(origin) = &self.origin {
            write!(f, "SELF\\{origin}.")?;
        }
        let Self { name, ty, .. } = self;
        match &self.derivation {
            Some(expression) => write!(f, "{name} : {ty} := {expression}"),
            None if self.is_optional => write!(f, "{name} : OPTIONAL {ty}"),
            None => write!(f, "{name} : {ty}"),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simple(keyword) => f.write_str(keyword),
            Self::Text {
                width,
                is_fixed: true,
            } => write!(f, "STRING({width}) FIXED"),
            Self::Text { width, .. } => write!(f, "STRING({width})"),
            Self::Named(name) => f.write_str(name),
            Self::Aggregate(Aggregate {
                kind,
                low,
                high,
                member,
            }) => {
                let (keyword, qualifier) = match kind {
                    Collection::List => ("LIST", ""),
                    Collection::UniqueList => ("LIST", "UNIQUE "),
                    Collection::Set => ("SET", ""),
                    Collection::Bag => ("BAG", ""),
                    Collection::Array => ("ARRAY", ""),
                    Collection::ArrayWithGaps => ("ARRAY", "OPTIONAL "),
                };
                let high = high.map_or("?".to_owned(), |high| high.to_string());
                write!(f, "{keyword} [{low}:{high}] OF {qualifier}{member}")
            }
        }
    }
}
