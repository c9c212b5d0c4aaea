//! What each element's and attribute's name means, worked out when it is first met.

use std::sync::Arc;

use express_vocabulary::xml::names::{self, BINARY, INTEGER, REAL};
use rustc_hash::FxHashMap;

use crate::formats::xml::forms;
use crate::schema::def::{Attr, Ty, Type, Width};
use crate::schema::{Layout, Schema};
use crate::store::cell::Cell;

/// What an element stands for, where an instance or a value may stand.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// By its number among the kinds.
    Entity(u32),
    Defined(Ty),
    /// A value of no named type, such as `double-wrapper`. In a select it means the namesake, if the schema has one.
    Bare {
        ty: Type,
        namesake: Option<Ty>,
    },
    /// An inner list.
    Row,
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Explicit {
        position: usize,
        ty: Type,
    },
    /// With `is_repeated`, its element is a referrer, and does not hold them.
    Inverse {
        via: Attr,
        ty: Type,
        is_repeated: bool,
    },
}

impl Member {
    fn inverse(schema: &Schema, attr: Attr) -> Option<Self> {
        let (ty, via) = forms::inverse(schema, attr)?;
        let is_repeated = forms::is_listed(schema.xml.repeated_inverses, schema, attr);
        Some(Self::Inverse {
            via,
            ty,
            is_repeated,
        })
    }
}

/// The instances of one layout.
pub(super) struct InstanceKind {
    pub layout: Arc<Layout>,
    /// The values of one that states none.
    pub blank: Vec<Cell>,
    /// An entity has few attributes, so a list is quicker than a table.
    members: Vec<(Box<str>, Member)>,
}

/// Other spellings of an entity's attributes are remembered up to this many names.
const MAX_MEMBERS: usize = 256;

impl InstanceKind {
    fn new(layout: Arc<Layout>) -> Self {
        let mut blank = vec![Cell::UNSET; layout.columns.len()];
        let mut members = Vec::new();
        for column in &layout.columns {
            if column.derived {
                blank[column.position] = Cell::DERIVED;
            }
            let member = Member::Explicit {
                position: column.position,
                ty: *column.ty,
            };
            members.push((forms::attribute_name(&layout, column.attr).into(), member));
        }
        for attr in layout
            .attributes()
            .filter(|&attr| forms::is_kept_inverse(layout.schema, attr))
        {
            let name = forms::attribute_name(&layout, attr);
            members
                .extend(Member::inverse(layout.schema, attr).map(|member| (name.into(), member)));
        }
        Self {
            layout,
            blank,
            members,
        }
    }

    #[inline]
    pub fn member(&mut self, name: &str) -> Option<Member> {
        match self.members.iter().find(|(own, _)| **own == *name) {
            Some(&(_, member)) => Some(member),
            None => self.other_member(name),
        }
    }

    /// An inverse that the layout does not keep, or a name in another case.
    fn other_member(&mut self, name: &str) -> Option<Member> {
        let attr = self.layout.attribute_named(name)?;
        let member = match self.layout.column(attr) {
            Some(column) => Member::Explicit {
                position: column.position,
                ty: *column.ty,
            },
            None => Member::inverse(self.layout.schema, attr)?,
        };
        if self.members.len() < MAX_MEMBERS {
            self.members.push((name.into(), member));
        }
        Some(member)
    }
}

pub(super) struct KnownNames {
    schema: &'static Schema,
    pub kinds: Vec<InstanceKind>,
    /// Those words of the layout's holders that are also attributes of this schema.
    pub shared_words: Vec<&'static str>,
    meanings: FxHashMap<Box<str>, Meaning>,
    by_entities: FxHashMap<Vec<Ty>, u32>,
}

impl KnownNames {
    pub fn new(schema: &'static Schema) -> Self {
        let attributes = schema.entities.iter().flat_map(|entity| entity.attributes);
        let mut shared_words = Vec::from_iter(attributes.map(|attribute| attribute.name));
        shared_words.retain(|name| names::OF_HOLDERS.contains(name));
        Self {
            schema,
            kinds: Vec::new(),
            shared_words,
            meanings: FxHashMap::default(),
            by_entities: FxHashMap::default(),
        }
    }

    pub fn kind_of(&mut self, entities: &[Ty]) -> u32 {
        if let Some(&known) = self.by_entities.get(entities) {
            return known;
        }
        let shape = Layout::of_entities(self.schema, entities).shape_in_file();
        self.kinds
            .push(InstanceKind::new(self.schema.layout_of_shape(&shape)));
        self.by_entities
            .insert(entities.to_vec(), self.kinds.len() as u32 - 1);
        self.kinds.len() as u32 - 1
    }

    /// `None` unless each word is an entity.
    pub fn complex_kind(&mut self, words: &str) -> Option<u32> {
        const MAX_PARTS: usize = 256;
        let entities: Option<Vec<Ty>> = words
            .split_whitespace()
            .map(|name| self.entity_named(name))
            .collect();
        Some(self.kind_of(&entities.filter(|all| (1..=MAX_PARTS).contains(&all.len()))?))
    }

    #[inline]
    pub fn meaning(&mut self, name: &str) -> Meaning {
        match self.meanings.get(name) {
            Some(&meaning) => meaning,
            None => self.new_meaning(name),
        }
    }

    fn entity_named(&self, name: &str) -> Option<Ty> {
        let schema = self.schema;
        let with_owner =
            || forms::declared_with_owner(schema, name).filter(|&ty| schema.is_entity(ty));
        schema.entity_named(name).or_else(with_owner)
    }

    fn defined_named(&self, name: &str) -> Option<Ty> {
        let schema = self.schema;
        let with_owner =
            || forms::declared_with_owner(schema, name).filter(|&ty| !schema.is_entity(ty));
        schema.defined_named(name).or_else(with_owner)
    }

    fn new_meaning(&mut self, name: &str) -> Meaning {
        let wrapped = names::wrapped(name);
        let defined = self.defined_named(wrapped);
        let meaning = match (self.entity_named(name), bare_type(wrapped), defined) {
            (Some(entity), ..) => Meaning::Entity(self.kind_of(&[entity])),
            (_, Some(ty), namesake) => Meaning::Bare { ty, namesake },
            (.., Some(ty)) => Meaning::Defined(ty),
            _ if names::is_list(name) => Meaning::Row,
            _ => return Meaning::Unknown,
        };
        self.meanings.insert(name.into(), meaning);
        meaning
    }
}

fn bare_type(name: &str) -> Option<Type> {
    Some(match name {
        REAL | "decimal" => Type::Real,
        INTEGER | "integer" => Type::Integer,
        "boolean" | "logical" => Type::Logical,
        "string" => Type::String(Width::Any),
        BINARY | "base64Binary" => Type::Binary(Width::Any),
        _ => return None,
    })
}
