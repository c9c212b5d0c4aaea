//! A compiled schema, and the layouts of instances that follow from it.

mod combination;
#[doc(hidden)]
pub mod def;
mod describe;
mod layout;
mod names;

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use def::{Aggregate, Attr, Ty, Type, Underlying};
pub(crate) use layout::{Column, InstanceShape, Layout, Slot, is_user_defined};
pub(crate) use names::bare_name;
pub use names::{is_variant_of, plain_name};
use rustc_hash::FxHashMap;

/// A compiled schema: the `SCHEMA` of a generated crate.
pub struct Schema {
    #[doc(hidden)]
    pub names: &'static [&'static str],
    #[doc(hidden)]
    pub also_reads: &'static [&'static str],
    #[doc(hidden)]
    pub entities: &'static [&'static def::Entity],
    #[doc(hidden)]
    pub types: &'static [&'static def::Defined],
    #[doc(hidden)]
    pub aliases: &'static [def::Alias],
    #[doc(hidden)]
    pub globals: &'static [def::Global],
    #[doc(hidden)]
    pub informal: &'static [def::Informal],
    #[doc(hidden)]
    pub errata: &'static [def::Erratum],
    #[doc(hidden)]
    pub labels: &'static [&'static str],
    #[doc(hidden)]
    pub owners: &'static [&'static str],
    #[doc(hidden)]
    pub belongs_to: &'static [&'static str],
    #[doc(hidden)]
    pub xml: def::Xml,
    #[doc(hidden)]
    pub listing: def::Listing,
    #[doc(hidden)]
    pub caches: Caches,
}

/// What is worked out from a schema when first needed, so that start-up costs nothing.
#[derive(Default)]
pub struct Caches {
    simple: OnceLock<Box<[OnceLock<Arc<Layout>>]>>,
    constructed: OnceLock<Mutex<FxHashMap<Vec<Ty>, Arc<Layout>>>>,
    qualified: OnceLock<Box<[OnceLock<Vec<String>>]>>,
    native: OnceLock<Box<dyn Any + Send + Sync>>,
    /// The listing, made ready to trace rules with.
    pub(crate) traced: OnceLock<Box<dyn Any + Send + Sync>>,
}

#[doc(hidden)]
impl Caches {
    pub const fn new() -> Self {
        Self {
            simple: OnceLock::new(),
            constructed: OnceLock::new(),
            qualified: OnceLock::new(),
            native: OnceLock::new(),
            traced: OnceLock::new(),
        }
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name()).finish()
    }
}

fn compare_upper(a: &str, b: &str) -> Ordering {
    a.bytes()
        .map(|byte| byte.to_ascii_uppercase())
        .cmp(b.bytes().map(|byte| byte.to_ascii_uppercase()))
}

impl Schema {
    /// The name after SCHEMA, such as `IFC4X3_ADD2`.
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    #[inline]
    pub(crate) fn is_entity(&self, ty: Ty) -> bool {
        ty.index() < self.entities.len()
    }

    #[inline]
    pub(crate) fn entity(&self, ty: Ty) -> &'static def::Entity {
        self.entities[ty.index()]
    }

    /// `None` for an entity and for the marks that are no type.
    #[inline]
    pub(crate) fn defined(&self, ty: Ty) -> Option<&'static def::Defined> {
        self.types
            .get(ty.index().wrapping_sub(self.entities.len()))
            .copied()
    }

    pub(crate) fn has_subtype_among(&self, entity: Ty, others: &[Ty]) -> bool {
        others
            .iter()
            .any(|&other| self.entity(other).supertypes.contains(&entity))
    }

    pub(crate) fn attribute(&self, attr: Attr) -> &'static def::Attribute {
        &self.entity(attr.entity).attributes[usize::from(attr.index)]
    }

    pub(crate) fn root(&self, attr: Attr) -> Attr {
        self.attribute(attr).redeclares.unwrap_or(attr)
    }

    /// The attributes that some inverse attribute follows, sorted.
    pub(crate) fn inverted_attributes(&self) -> Vec<Attr> {
        let mut followed = Vec::new();
        for attribute in self.entities.iter().flat_map(|entity| entity.attributes) {
            if let def::Source::Inverse { via, .. } = attribute.source {
                followed.push(via);
            }
        }
        followed.sort_unstable();
        followed
    }

    pub(crate) fn entity_types(&self) -> impl Iterator<Item = Ty> + use<> {
        (0..self.entities.len() as u16).map(Ty)
    }

    pub(crate) fn defined_types(&self) -> impl Iterator<Item = Ty> + use<> {
        let first = self.entities.len();
        let end = first + self.types.len();
        (first as u16..end as u16).map(Ty)
    }

    pub(crate) fn type_name(&self, ty: Ty) -> &'static str {
        self.defined(ty)
            .map_or_else(|| self.entity(ty).name, |defined| defined.name)
    }

    /// The schema that declares an entity or a type.
    pub(crate) fn home(&self, ty: Ty) -> &'static str {
        let home = match self.defined(ty) {
            Some(defined) => defined.schema,
            None => self.entity(ty).schema,
        };
        home.unwrap_or(self.name())
    }

    /// What a file calls an entity: its name, or its alias if that name means another schema's entity.
    pub(crate) fn keyword(&self, entity: Ty) -> String {
        let aliases = self.aliases.iter().filter(|alias| alias.ty == entity);
        let own = self.type_name(entity);
        let mut names = std::iter::once(own).chain(aliases.map(|alias| alias.name));
        let name = names.find(|name| self.entity_named(name) == Some(entity));
        name.unwrap_or(own).to_ascii_uppercase()
    }

    pub(crate) fn entity_named(&self, name: &str) -> Option<Ty> {
        let at = self
            .entities
            .partition_point(|entity| compare_upper(entity.name, name).is_lt());
        let found = self
            .entities
            .get(at)
            .filter(|entity| entity.name.eq_ignore_ascii_case(name));
        if found.is_some() {
            return Some(Ty(at as u16));
        }
        self.alias(name).filter(|&ty| self.is_entity(ty))
    }

    /// The entity that a user names.
    pub(crate) fn entity_asked_for(&self, name: &str) -> Result<Ty, crate::error::Error> {
        self.entity_named(name).ok_or_else(|| {
            let problem = format!("{} has no entity {}", self.name(), name.escape_debug());
            crate::error::Error::Entities(problem)
        })
    }

    pub(crate) fn defined_named(&self, name: &str) -> Option<Ty> {
        let at = self
            .types
            .partition_point(|defined| compare_upper(defined.name, name).is_lt());
        let found = self
            .types
            .get(at)
            .filter(|defined| defined.name.eq_ignore_ascii_case(name));
        if found.is_some() {
            return Some(Ty((self.entities.len() + at) as u16));
        }
        self.alias(name).filter(|&ty| !self.is_entity(ty))
    }

    fn alias(&self, name: &str) -> Option<Ty> {
        self.aliases
            .iter()
            .find(|alias| alias.name.eq_ignore_ascii_case(name))
            .map(|alias| alias.ty)
    }

    /// `SCHEMA.NAME` in upper case: first as declared, then as other schemas USE or REFERENCE it.
    pub(crate) fn qualified_names(&'static self, ty: Ty) -> &'static [String] {
        let count = self.entities.len() + self.types.len();
        let all = self
            .caches
            .qualified
            .get_or_init(|| (0..count).map(|_| OnceLock::new()).collect());
        all[ty.index()].get_or_init(|| {
            let qualify =
                |schema: &str, name: &str| format!("{schema}.{name}").to_ascii_uppercase();
            let mut names = vec![qualify(self.home(ty), self.type_name(ty))];
            for alias in self.aliases.iter().filter(|alias| alias.ty == ty) {
                names.extend(
                    self.names_of(alias.schemas)
                        .map(|schema| qualify(schema, alias.name)),
                );
            }
            names
        })
    }

    pub(crate) fn names_of(&self, schemas: def::Schemas) -> impl Iterator<Item = &'static str> {
        schemas
            .iter()
            .flat_map(|&(start, end)| &self.names[start..end])
            .copied()
    }

    /// The members of a select; empty for any other type.
    #[inline]
    pub(crate) fn members(&self, select: Ty) -> &'static [Ty] {
        match self.defined(select).map(|defined| &defined.underlying) {
            Some(Underlying::Select(members) | Underlying::Nested(members, _)) => members,
            _ => &[],
        }
    }

    /// A defined type and those that it renames.
    pub(crate) fn chain(&self, ty: Ty) -> impl Iterator<Item = Ty> {
        std::iter::successors(self.defined(ty).map(|_| ty), |&ty| {
            match self.defined(ty)?.underlying {
                Underlying::Type(Type::Defined(next)) => Some(next),
                _ => None,
            }
        })
    }

    /// The type without the defined types around it; enumerations and selects stay.
    #[inline]
    pub(crate) fn plain(&self, mut ty: &'static Type) -> &'static Type {
        while let Type::Defined(named) = ty
            && let Some(def::Defined {
                underlying: Underlying::Type(underlying),
                ..
            }) = self.defined(*named)
        {
            ty = underlying;
        }
        ty
    }

    /// As [`Self::plain`], for a type that is in no table.
    #[cfg(any(feature = "migrate", feature = "xml"))]
    #[inline]
    pub(crate) fn unwrapped(&self, mut ty: Type) -> Type {
        while let Type::Defined(named) = ty
            && let Some(Underlying::Type(underlying)) =
                self.defined(named).map(|defined| &defined.underlying)
        {
            ty = *underlying;
        }
        ty
    }

    /// The aggregate that a type is; for any other type, a list of anything.
    #[inline]
    pub(crate) fn aggregate(&self, ty: &'static Type) -> &'static Aggregate {
        const ANY: &Aggregate = &Aggregate::of(def::AggregateKind::General);
        if let Type::Aggregate(aggregate) = self.plain(ty) {
            aggregate
        } else {
            ANY
        }
    }

    /// Whether an attribute's type is a select, or an aggregate of one.
    pub(crate) fn holds_select(&self, attr: Attr) -> bool {
        match &self.attribute(attr).source {
            def::Source::Derived { holds_select, .. } => *holds_select,
            def::Source::Explicit { ty, .. } | def::Source::Inverse { ty, .. } => {
                self.is_or_holds_select(ty)
            }
        }
    }

    pub(crate) fn is_or_holds_select(&self, ty: &'static Type) -> bool {
        let mut ty = self.plain(ty);
        while let Type::Aggregate(aggregate) = ty {
            ty = self.plain(aggregate.member);
        }
        matches!(ty, Type::Select(_) | Type::Generic)
    }

    /// The items of an enumeration, through any renaming.
    pub(crate) fn items(&self, ty: Ty) -> Option<&'static [&'static str]> {
        match self.defined(self.chain(ty).last()?)?.underlying {
            Underlying::Enumeration(items) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn item_position(&self, enumeration: Ty, name: &str) -> Option<usize> {
        self.items(enumeration)?
            .iter()
            .position(|item| *item == name)
    }

    /// The layout of an instance of one entity.
    pub(crate) fn layout(&'static self, entity: Ty) -> &'static Arc<Layout> {
        let all = self
            .caches
            .simple
            .get_or_init(|| self.entities.iter().map(|_| OnceLock::new()).collect());
        all[entity.index()].get_or_init(|| Arc::new(Layout::of_entities(self, &[entity])))
    }

    /// The layout of an instance that a file spells so.
    pub(crate) fn layout_of_shape(&'static self, shape: &InstanceShape) -> Arc<Layout> {
        if let InstanceShape::Simple(keyword) = shape
            && let Some(entity) = self.entity_named(keyword)
            && self.layout(entity).shape == *shape
        {
            return self.layout(entity).clone();
        }
        Arc::new(Layout::of_shape(self, shape.clone()))
    }

    /// The layout of a value that a rule joins from these entities.
    pub(crate) fn joined_layout(&'static self, mut entities: Vec<Ty>) -> Arc<Layout> {
        entities.sort_unstable();
        entities.dedup();
        let mut known = self
            .caches
            .constructed
            .get_or_init(Mutex::default)
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        known
            .entry(entities)
            .or_insert_with_key(|entities| Arc::new(Layout::of_entities(self, entities)))
            .clone()
    }

    /// The one value in which native functions keep the names that they have looked up.
    pub(crate) fn native<T: Any + Send + Sync>(&self, build: impl FnOnce() -> T) -> Option<&T> {
        self.caches
            .native
            .get_or_init(|| Box::new(build()))
            .downcast_ref()
    }
}
