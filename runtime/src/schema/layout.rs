//! Where an instance keeps each attribute. An instance's type is a set of entities, so single,
//! multiple and complex inheritance are one case.

use std::sync::OnceLock;

use super::def::{self, Attr, Handle, Source, Ty, Type};
use super::{Schema, combination};

/// In `first_slot`: the instance is not of that type.
const ABSENT: u16 = u16::MAX;
/// The position of an attribute that a complex instance leaves out. It is past the end of any values.
const NO_PLACE: u32 = u32::MAX;

/// Whether a keyword is of the kind that a file may define for itself, as `!MINE` is.
pub(crate) fn is_user_defined(keyword: &str) -> bool {
    keyword.starts_with('!')
}

/// How a file spells an instance's type, in upper case.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum InstanceShape {
    Simple(String),
    /// Each entity with the number of values written for it.
    Complex(Vec<(String, usize)>),
}

impl InstanceShape {
    fn keywords(&self) -> Vec<&str> {
        match self {
            Self::Simple(keyword) => vec![keyword],
            Self::Complex(parts) => parts.iter().map(|(keyword, _)| &**keyword).collect(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Slot {
    /// The position is past the end if the file leaves the attribute out.
    Explicit {
        position: u32,
        ty: &'static Type,
        has_computed_bound: bool,
    },
    Derived(Handle),
    Inverse {
        ty: &'static Type,
        via: Attr,
    },
}

/// An attribute that has a place in a file.
pub(crate) struct Column {
    /// The first declaration.
    pub attr: Attr,
    pub position: usize,
    /// The type first declared, which says how a file spells the value.
    pub ty: &'static Type,
    /// The types of its redeclarations.
    pub narrowed: Vec<&'static Type>,
    pub optional: bool,
    /// Redeclared as DERIVE: `*` in a file.
    pub derived: bool,
}

impl Column {
    /// False if a complex instance leaves the attribute out.
    pub fn has_place(&self) -> bool {
        self.position != NO_PLACE as usize
    }
}

pub(crate) struct Layout {
    pub schema: &'static Schema,
    pub shape: InstanceShape,
    /// The most specific entities, and any keyword that names no entity.
    pub parts: Vec<String>,
    /// The parts, joined by `+`.
    pub name: String,
    /// Every entity of the instance, supertypes first.
    pub entities: Vec<Ty>,
    pub columns: Vec<Column>,
    /// Each inverse attribute that can have too few or too many members.
    pub bounded_inverses: Vec<Attr>,
    /// Whether one of those may be wrong when it is empty.
    pub may_need_referrers: bool,
    pub rules: Vec<(Ty, &'static def::Rule)>,
    /// Why the schema has no such instances.
    pub faults: Vec<String>,
    /// Whether the schema knows every entity named.
    pub is_known: bool,
    /// Whether it is for the instances of a data section of another schema.
    pub is_foreign: bool,
    /// For each entity of the instance, where its slots start; 0 for each select that admits it.
    first_slot: Box<[u16]>,
    slots: Vec<Slot>,
    type_names: OnceLock<Vec<&'static str>>,
}

impl Layout {
    pub fn of_shape(schema: &'static Schema, shape: InstanceShape) -> Self {
        let keywords = shape.keywords();
        let known: Vec<Ty> = keywords
            .iter()
            .filter_map(|keyword| schema.entity_named(keyword))
            .collect();
        let unknown: Vec<&str> = keywords
            .into_iter()
            .filter(|keyword| schema.entity_named(keyword).is_none())
            .collect();
        let mut layout = Self::unfilled(schema, shape.clone(), &known);
        if let InstanceShape::Complex(parts) = &shape {
            layout.place_parts(parts);
            layout
                .faults
                .extend(combination::faults_of_listing(&layout, &known));
        }
        layout.fill();
        if !unknown.is_empty() {
            layout.mark_unknown(&unknown);
        }
        layout
    }

    /// Records the keywords that name no entity. They replace any other fault.
    fn mark_unknown(&mut self, unknown: &[&str]) {
        self.is_known = false;
        // Reading has warned of a user-defined entity, which no schema has.
        let missing = unknown.iter().filter(|name| !is_user_defined(name));
        self.faults = missing
            .map(|name| format!("{} has no entity {name}", self.schema.name()))
            .collect();

        self.parts
            .extend(unknown.iter().map(|&name| name.to_owned()));
        self.name = self.parts.join("+");
    }

    /// Whether it is several entities, none of which is a subtype of all the others.
    #[cfg(feature = "migrate")]
    pub fn is_complex(&self) -> bool {
        self.parts.len() > 1
    }

    /// A layout that has only its shape: no entity, no attribute and no fault.
    pub fn foreign(schema: &'static Schema, shape: InstanceShape) -> Self {
        let parts = Vec::from_iter(shape.keywords().into_iter().map(str::to_owned));
        Self {
            name: parts.join("+"),
            parts,
            is_known: false,
            is_foreign: true,
            ..Self::unfilled(schema, shape, &[])
        }
    }

    /// The layout of these entities and their supertypes, with every attribute in lineage order.
    pub fn of_entities(schema: &'static Schema, entities: &[Ty]) -> Self {
        let mut layout = Self::unfilled(schema, InstanceShape::Complex(Vec::new()), entities);
        layout.shape = InstanceShape::Simple(layout.name.to_ascii_uppercase());
        layout.fill();
        layout
    }

    /// How a file spells an instance of these entities: simply, if one is a subtype of all the others.
    pub fn shape_in_file(&self) -> InstanceShape {
        let schema = self.schema;
        let has_all = |&&entity: &&Ty| schema.layout(entity).entities.len() == self.entities.len();
        if let Some(&only) = self.entities.iter().find(has_all) {
            return InstanceShape::Simple(schema.keyword(only));
        }
        let mut parts = Vec::new();
        for &entity in &self.entities {
            let own = self
                .columns
                .iter()
                .filter(|column| column.attr.entity == entity);
            parts.push((schema.keyword(entity), own.count()));
        }
        parts.sort();
        InstanceShape::Complex(parts)
    }

    fn unfilled(schema: &'static Schema, shape: InstanceShape, listed: &[Ty]) -> Self {
        let mut entities = Vec::new();
        for &entity in listed {
            add_lineage(schema, entity, &mut entities);
        }
        let leaves = leaves_among(schema, &entities);
        let mut leaves = Vec::from_iter(leaves.map(|leaf| schema.entity(leaf).name));
        leaves.sort_unstable();
        let columns = columns_of(schema, &entities);
        Self {
            schema,
            shape,
            name: leaves.join("+"),
            parts: leaves.into_iter().map(str::to_owned).collect(),
            entities,
            columns,
            bounded_inverses: Vec::new(),
            may_need_referrers: false,
            rules: Vec::new(),
            faults: Vec::new(),
            is_known: true,
            is_foreign: false,
            first_slot: Box::default(),
            slots: Vec::new(),
            type_names: OnceLock::new(),
        }
    }

    /// Moves each column to where a complex instance's text has it.
    fn place_parts(&mut self, parts: &[(String, usize)]) {
        for column in &mut self.columns {
            column.position = NO_PLACE as usize;
        }
        let mut start = 0;
        for (keyword, count) in parts {
            let entity = self.schema.entity_named(keyword);
            let own = self
                .columns
                .iter_mut()
                .filter(|column| Some(column.attr.entity) == entity);
            for (column, position) in own.zip(start..start + count) {
                column.position = position;
            }
            start += count;
        }
        self.columns.sort_by_key(|column| column.position);
    }

    fn fill(&mut self) {
        let schema = self.schema;
        if self.entities.is_empty() {
            return;
        }
        self.first_slot = vec![ABSENT; schema.entities.len() + schema.types.len()].into();
        self.fill_slots_and_rules();
        self.mark_selects();
        self.bounded_inverses = self
            .attributes()
            .filter(|&attr| self.is_bounded_inverse(attr))
            .collect();
        self.may_need_referrers = !self
            .bounded_inverses
            .iter()
            .all(|&attr| self.may_be_empty(attr));
        self.faults.extend(combination::faults(self));
    }

    fn fill_slots_and_rules(&mut self) {
        let schema = self.schema;
        let mut redeclarations = Vec::new();
        for entity in self.entities.clone() {
            self.first_slot[entity.index()] = self.slots.len() as u16;
            let rules = schema.entity(entity).rules;
            self.rules.extend(rules.iter().map(|rule| (entity, rule)));
            for (attr, attribute) in own_attributes(schema, entity) {
                let slot = self.declare(attribute.redeclares.unwrap_or(attr), attribute);
                if let Some(root) = attribute.redeclares.and_then(|root| self.slot_index(root)) {
                    // One branch of a diamond may derive what another only narrows.
                    let stays_derived = matches!(
                        (self.slots[root], slot),
                        (Slot::Derived(_), Slot::Explicit { .. })
                    );
                    if !stays_derived {
                        self.slots[root] = slot;
                    }
                    redeclarations.push((self.slots.len(), root));
                }
                self.slots.push(slot);
            }
        }
        for (later, root) in redeclarations {
            self.slots[later] = self.slots[root];
        }
    }

    /// Marks each select that admits the instance.
    fn mark_selects(&mut self) {
        let schema = self.schema;
        for select in schema.defined_types() {
            let admits = |&member: &Ty| schema.is_entity(member) && self.is(member);
            if schema.members(select).iter().any(admits) {
                self.first_slot[select.index()] = 0;
            }
        }
    }

    fn is_bounded_inverse(&self, attr: Attr) -> bool {
        let Some(Slot::Inverse { ty, .. }) = self.slot(attr) else {
            return false;
        };
        let Type::Aggregate(aggregate) = ty else {
            return true;
        };
        !matches!(
            (aggregate.low, aggregate.high),
            (def::Bound::At(0), def::Bound::Open)
        )
    }

    fn declare(&mut self, root: Attr, attribute: &'static def::Attribute) -> Slot {
        let column = self.columns.iter_mut().find(|column| column.attr == root);
        match &attribute.source {
            Source::Explicit { ty, optional } => {
                let mut position = NO_PLACE;
                if let Some(column) = column {
                    column.optional &= optional;
                    if attribute.redeclares.is_some() {
                        column.narrowed.push(ty);
                    }
                    position = column.position as u32;
                }
                Slot::Explicit {
                    position,
                    ty,
                    has_computed_bound: has_computed_bound(self.schema, ty),
                }
            }
            Source::Derived { compute, .. } => {
                if let Some(column) = column {
                    column.derived = true;
                }
                Slot::Derived(*compute)
            }
            Source::Inverse { ty, via } => Slot::Inverse { ty, via: *via },
        }
    }

    fn may_be_empty(&self, inverse: Attr) -> bool {
        let Some(Slot::Inverse {
            ty: Type::Aggregate(aggregate),
            ..
        }) = self.slot(inverse)
        else {
            return false;
        };
        matches!(
            (aggregate.low, aggregate.high),
            (def::At(0), def::At(0..) | def::Open)
        )
    }

    /// What TYPEOF gives: the qualified names of its entities, and of the selects that admit it.
    pub fn type_names(&self) -> &[&'static str] {
        self.type_names.get_or_init(|| {
            let selects = self.schema.defined_types().filter(|&ty| self.is(ty));
            let types = self.entities.iter().copied().chain(selects);
            types
                .flat_map(|ty| self.schema.qualified_names(ty))
                .map(String::as_str)
                .collect()
        })
    }

    /// Whether the instance is of that entity, or is admitted by that select.
    #[inline]
    pub fn is(&self, ty: Ty) -> bool {
        self.first_slot
            .get(ty.index())
            .is_some_and(|&first| first != ABSENT)
    }

    #[inline]
    fn slot_index(&self, attr: Attr) -> Option<usize> {
        let first = *self
            .first_slot
            .get(attr.entity.index())
            .filter(|&&first| first != ABSENT)?;
        Some(usize::from(first) + usize::from(attr.index))
    }

    #[inline]
    pub fn slot(&self, attr: Attr) -> Option<Slot> {
        self.slots.get(self.slot_index(attr)?).copied()
    }

    pub fn column(&self, attr: Attr) -> Option<&Column> {
        let root = self.schema.root(attr);
        self.columns.iter().find(|column| column.attr == root)
    }

    /// The most specific entities. A complex instance has several.
    #[cfg(feature = "xml")]
    pub fn leaves(&self) -> impl Iterator<Item = Ty> {
        leaves_among(self.schema, &self.entities)
    }

    pub fn placed_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.has_place())
    }

    /// Every attribute once, by its first declaration.
    pub fn attributes(&self) -> impl Iterator<Item = Attr> {
        let all = self
            .entities
            .iter()
            .flat_map(|&entity| own_attributes(self.schema, entity));
        all.filter(|(_, attribute)| attribute.redeclares.is_none())
            .map(|(attr, _)| attr)
    }

    /// The attribute called `name` or `entity.name`, in any case; the nearest declaration wins.
    pub fn attribute_named(&self, name: &str) -> Option<Attr> {
        if let Some((entity, name)) = name.split_once('.') {
            let entity = self
                .schema
                .entity_named(entity)
                .filter(|&entity| self.is(entity))?;
            return self.schema.layout(entity).attribute_named(name);
        }
        let mut nearest_first = self
            .entities
            .iter()
            .rev()
            .flat_map(|&entity| own_attributes(self.schema, entity));
        nearest_first
            .find(|(_, attribute)| attribute.name.eq_ignore_ascii_case(name))
            .map(|(attr, _)| attr)
    }

    /// The nearest attribute whose name differs only in case and underscores, and that name.
    pub fn attribute_like(&self, name: &str) -> Option<(Attr, &'static str)> {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            let letters = name.bytes().filter(|&letter| letter != b'_');
            letters.map(|letter| letter.to_ascii_lowercase())
        }
        let nearest_first = self.entities.iter().rev();
        nearest_first
            .flat_map(|&entity| own_attributes(self.schema, entity))
            .map(|(attr, attribute)| (attr, attribute.name))
            .find(|(_, own)| letters(own).eq(letters(name)))
    }
}

/// A column for each explicit attribute, in the order of first declaration.
fn columns_of(schema: &Schema, entities: &[Ty]) -> Vec<Column> {
    let mut columns = Vec::new();
    for &entity in entities {
        for (attr, attribute) in own_attributes(schema, entity) {
            if let Source::Explicit { ty, optional } = &attribute.source
                && attribute.redeclares.is_none()
            {
                columns.push(Column {
                    attr,
                    position: columns.len(),
                    ty,
                    narrowed: Vec::new(),
                    optional: *optional,
                    derived: false,
                });
            }
        }
    }
    columns
}

fn leaves_among(schema: &Schema, entities: &[Ty]) -> impl Iterator<Item = Ty> {
    let all = entities.iter().copied();
    all.filter(move |&entity| !schema.has_subtype_among(entity, entities))
}

fn own_attributes(
    schema: &Schema,
    entity: Ty,
) -> impl Iterator<Item = (Attr, &'static def::Attribute)> + use<> {
    (0..)
        .map(move |index| Attr::new(entity, index))
        .zip(schema.entity(entity).attributes)
}

fn add_lineage(schema: &Schema, entity: Ty, lineage: &mut Vec<Ty>) {
    if !lineage.contains(&entity) {
        for &supertype in schema.entity(entity).supertypes {
            add_lineage(schema, supertype, lineage);
        }
        lineage.push(entity);
    }
}

/// Whether a bound inside the type depends on the instance. An array's size tells its upper one.
fn has_computed_bound(schema: &Schema, ty: &'static Type) -> bool {
    let Type::Aggregate(aggregate) = schema.plain(ty) else {
        return false;
    };
    let is_computed = |bound| matches!(bound, def::Bound::Computed(_));
    let is_array = aggregate.kind == def::AggregateKind::Array;
    is_computed(aggregate.low)
        || is_computed(aggregate.high) && !is_array
        || has_computed_bound(schema, aggregate.member)
}
