//! The tables in which a generated crate describes its schema. All of it is constant data.

use std::any::Any;

pub use Bound::{At, Computed, Open};

pub use super::Caches;

/// An entity or a defined type, by its place in the schema's tables: entities first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ty(pub u16);

impl Ty {
    pub const NONE: Self = Self(u16::MAX);

    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// An attribute, by the entity whose text holds it and its place there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Attr {
    pub(crate) entity: Ty,
    pub(crate) index: u16,
}

impl Attr {
    pub(crate) const NONE: Self = Self::new(Ty::NONE, 0);

    pub const fn new(entity: Ty, index: u16) -> Self {
        Self { entity, index }
    }
}

/// Code that a table points to. Only the layer that runs it knows its type.
pub type Handle = &'static (dyn Any + Sync);

pub struct Entity {
    pub name: &'static str,
    /// The declaring schema, if it is not the main one.
    pub schema: Option<&'static str>,
    pub is_abstract: bool,
    pub supertypes: &'static [Ty],
    pub combinations: &'static [Subtypes],
    pub attributes: &'static [Attribute],
    pub unique: &'static [Unique],
    pub rules: &'static [Rule],
}

impl Entity {
    pub const EMPTY: Self = Self {
        name: "",
        schema: None,
        is_abstract: false,
        supertypes: &[],
        combinations: &[],
        attributes: &[],
        unique: &[],
        rules: &[],
    };
}

/// Which subtypes may or must occur together.
pub enum Subtypes {
    Entity(Ty),
    /// ONEOF over plain entities, the common case.
    OneEntity(&'static [Ty]),
    OneOf(&'static [Subtypes]),
    And(&'static [Subtypes]),
    AndOr(&'static [Subtypes]),
    TotalOver(&'static [Ty]),
}

pub struct Attribute {
    pub(crate) name: &'static str,
    pub(crate) source: Source,
    /// The first declaration, if this is a later one.
    pub(crate) redeclares: Option<Attr>,
}

pub(crate) enum Source {
    Explicit {
        ty: Type,
        optional: bool,
    },
    Derived {
        compute: Handle,
        holds_select: bool,
    },
    /// `ty` is the referring entity, or a SET or BAG of it.
    Inverse {
        ty: Type,
        via: Attr,
    },
}

pub const fn explicit(name: &'static str, ty: Type) -> Attribute {
    Attribute {
        name,
        source: Source::Explicit {
            ty,
            optional: false,
        },
        redeclares: None,
    }
}

pub const fn optional(name: &'static str, ty: Type) -> Attribute {
    Attribute {
        name,
        source: Source::Explicit { ty, optional: true },
        redeclares: None,
    }
}

pub const fn derived(name: &'static str, compute: Handle) -> Attribute {
    Attribute {
        name,
        source: Source::Derived {
            compute,
            holds_select: false,
        },
        redeclares: None,
    }
}

/// A derived attribute whose type is a select, or an aggregate of one.
pub const fn derived_select(name: &'static str, compute: Handle) -> Attribute {
    Attribute {
        name,
        source: Source::Derived {
            compute,
            holds_select: true,
        },
        redeclares: None,
    }
}

pub const fn inverse(name: &'static str, ty: Type, via: Attr) -> Attribute {
    Attribute {
        name,
        source: Source::Inverse { ty, via },
        redeclares: None,
    }
}

impl Attribute {
    pub const fn redeclares(self, first: Attr) -> Self {
        Self {
            redeclares: Some(first),
            ..self
        }
    }
}

pub struct Unique {
    pub label: &'static str,
    pub attributes: &'static [Attr],
}

pub struct Rule {
    pub label: &'static str,
    pub text: &'static str,
    /// The attributes of SELF that a finding shows.
    pub reads: &'static [Attr],
    pub check: Handle,
}

pub struct Defined {
    pub name: &'static str,
    pub schema: Option<&'static str>,
    pub underlying: Underlying,
    pub rules: &'static [Rule],
}

impl Defined {
    pub const EMPTY: Self = Self {
        name: "",
        schema: None,
        underlying: Underlying::Select(&[]),
        rules: &[],
    };
}

pub enum Underlying {
    Type(Type),
    /// The items in upper case.
    Enumeration(&'static [&'static str]),
    /// The entities and other types admitted, nested selects flattened.
    Select(&'static [Ty]),
    /// A select, and the selects inside it that have rules of their own.
    Nested(&'static [Ty], &'static [Ty]),
}

#[derive(Clone, Copy)]
pub enum Type {
    Integer,
    Real,
    Number,
    Logical,
    Boolean,
    String(Width),
    Binary(Width),
    Entity(Ty),
    Select(Ty),
    /// A defined type that is no select.
    Defined(Ty),
    Aggregate(Aggregate),
    Generic,
    GenericEntity,
}

#[derive(Clone, Copy)]
pub enum Width {
    Any,
    Max(Bound),
    Fixed(Bound),
}

#[derive(Clone, Copy)]
pub enum Bound {
    Open,
    At(i64),
    Computed(Handle),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AggregateKind {
    Array,
    List,
    Set,
    Bag,
    /// An initialiser that has no target yet, or a list where the schema has none.
    General,
}

#[derive(Clone, Copy)]
pub struct Aggregate {
    pub(crate) kind: AggregateKind,
    pub(crate) low: Bound,
    pub(crate) high: Bound,
    pub(crate) optional: bool,
    pub(crate) unique: bool,
    pub(crate) member: &'static Type,
}

impl Aggregate {
    /// The least and the most members, as far as they are constants.
    #[cfg(any(feature = "migrate", feature = "xml"))]
    pub(crate) fn sizes(&self) -> (usize, usize) {
        let size = |count: i64| count.max(0) as usize;
        match (self.kind, self.low, self.high) {
            (AggregateKind::Array, Bound::At(low), Bound::At(high)) => {
                let count = size(high.saturating_sub(low).saturating_add(1));
                (count, count)
            }
            (AggregateKind::Array, ..) => (0, usize::MAX),
            (_, low, high) => {
                let constant = |bound| {
                    if let Bound::At(count) = bound {
                        Some(size(count))
                    } else {
                        None
                    }
                };
                (
                    constant(low).unwrap_or(0),
                    constant(high).unwrap_or(usize::MAX),
                )
            }
        }
    }

    pub(crate) const fn of(kind: AggregateKind) -> Self {
        Self {
            kind,
            low: Bound::At(0),
            high: Bound::Open,
            optional: false,
            unique: false,
            member: &Type::Generic,
        }
    }
}

macro_rules! aggregate_types {
    ($($name:ident $kind:ident),*) => {$(
        pub const fn $name(low: Bound, high: Bound, member: &'static Type) -> Type {
            Type::Aggregate(Aggregate { low, high, member, ..Aggregate::of(AggregateKind::$kind) })
        }
    )*};
}

aggregate_types!(array Array, list List, set Set, bag Bag, general General);

impl Type {
    pub const fn unique(self) -> Self {
        if let Self::Aggregate(aggregate) = self {
            Self::Aggregate(Aggregate {
                unique: true,
                ..aggregate
            })
        } else {
            self
        }
    }

    pub const fn sparse(self) -> Self {
        if let Self::Aggregate(aggregate) = self {
            Self::Aggregate(Aggregate {
                optional: true,
                ..aggregate
            })
        } else {
            self
        }
    }
}

pub struct Global {
    pub name: &'static str,
    /// The schema that declares it, unless that is the main one.
    pub schema: Option<&'static str>,
    /// The schemas whose files it does not govern, because they do not interface its schema or one of its entities.
    pub except_in: Schemas,
    /// The label and text of each WHERE rule.
    pub rules: &'static [(&'static str, &'static str)],
    pub run: Handle,
}

/// What the bindings say of the schema's layout in XML. `express_ir::xml` describes each field.
#[derive(Clone, Copy)]
pub struct Xml {
    pub root: &'static str,
    pub prefix: &'static str,
    pub is_written: bool,
    pub repeats_officially: bool,
    pub namespaces: &'static [&'static str],
    pub omitted: &'static [&'static str],
    pub inverses: &'static [&'static str],
    pub repeated_inverses: &'static [&'static str],
    pub flat_lists: &'static [&'static str],
    pub row_lists: &'static [&'static str],
    pub knots: &'static [&'static str],
}

/// The schema's code as text, for the machine.
#[derive(Clone, Copy)]
pub struct Listing {
    pub text: &'static str,
    /// The key of each function that a native one stands for, with that.
    pub natives: &'static [(&'static str, Handle)],
}

/// A hand-written check of something that the specification says in prose.
pub struct Informal {
    pub name: &'static str,
    pub run: Handle,
}

/// A note for the findings that a defect of the schema causes.
pub struct Erratum {
    pub rule: &'static str,
    pub note: &'static str,
    pub applies: Handle,
}

/// A name that some schemas have for an entity or a type, by USE FROM.
pub struct Alias {
    pub name: &'static str,
    pub ty: Ty,
    pub schemas: Schemas,
}

/// Some of a crate's schemas: runs of their names, each from its start to before its end. Hundreds of
/// modules that use one another take a few runs.
pub type Schemas = &'static [(usize, usize)];
