//! What each element's and attribute's name means, worked out when it is first met.

use std::sync::Arc;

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
    /// A value of no named type, such as `double-wrapper`.
    Bare(Type),
    /// An inner list.
    Row,
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Explicit { position: usize, ty: Type },
    Inverse { via: Attr, ty: Type },
}

/// The instances of one layout.
pub(super) struct Kind {
    pub layout: Arc<Layout>,
    /// The values of one that states none.
    pub blank: Vec<Cell>,
    /// An entity has few attributes, so a list is quicker than a table.
    members: Vec<(Box<str>, Member)>,
}

/// Other spellings of an entity's attributes are remembered up to this many names.
const MAX_MEMBERS: usize = 256;

impl Kind {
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
            members.push((forms::name(&layout, column.attr).into(), member));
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

    /// An inverse, or a name in another case.
    fn other_member(&mut self, name: &str) -> Option<Member> {
        let attr = self.layout.attribute_named(name)?;
        let member = match self.layout.column(attr) {
            Some(column) => Member::Explicit {
                position: column.position,
                ty: *column.ty,
            },
            None => forms::inverse(self.layout.schema, attr)
                .map(|(ty, via)| Member::Inverse { via, ty })?,
        };
        if self.members.len() < MAX_MEMBERS {
            self.members.push((name.into(), member));
        }
        Some(member)
    }
}

pub(super) struct Names {
    schema: &'static Schema,
    pub kinds: Vec<Kind>,
    meanings: FxHashMap<Box<str>, Meaning>,
    by_entities: FxHashMap<Vec<Ty>, u32>,
}

impl Names {
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            kinds: Vec::new(),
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
            .push(Kind::new(self.schema.layout_of_shape(&shape)));
        self.by_entities
            .insert(entities.to_vec(), self.kinds.len() as u32 - 1);
        self.kinds.len() as u32 - 1
    }

    /// `None` unless each word is an entity.
    pub fn complex_kind(&mut self, words: &str) -> Option<u32> {
        const MAX_PARTS: usize = 256;
        let entities: Option<Vec<Ty>> = words
            .split_whitespace()
            .map(|name| self.schema.entity_named(name))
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

    fn new_meaning(&mut self, name: &str) -> Meaning {
        let plain = name.strip_suffix("-wrapper").unwrap_or(name);
        let meaning = match (
            self.schema.entity_named(name),
            self.schema.defined_named(plain),
            plain,
        ) {
            (Some(entity), ..) => Meaning::Entity(self.kind_of(&[entity])),
            (_, Some(ty), _) => Meaning::Defined(ty),
            (.., "double" | "decimal") => Meaning::Bare(Type::Real),
            (.., "long" | "integer") => Meaning::Bare(Type::Integer),
            (.., "boolean" | "logical") => Meaning::Bare(Type::Logical),
            (.., "string") => Meaning::Bare(Type::String(Width::Any)),
            (.., "hexBinary" | "base64Binary") => Meaning::Bare(Type::Binary(Width::Any)),
            _ if name.starts_with("Seq-") || name.starts_with("List-") => Meaning::Row,
            _ => return Meaning::Unknown,
        };
        self.meanings.insert(name.into(), meaning);
        meaning
    }
}
