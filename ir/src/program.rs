//! A whole lowered schema: what the runtime's tables say, and all its code.
//!
//! Names, supertypes and the like need no lowering, and are read from the checked schema.

use std::borrow::Cow;

use express_parser::Schema;
use express_parser::ast::{
    AggregateKind, AlgorithmId, AttributeId, ConstantId, EntityId, Target, TypeId,
};
use rustc_hash::FxHashMap;

use crate::Body;

#[derive(Debug, Clone)]
pub struct Program<'s> {
    /// The checked schema, with the conditions of errata added.
    pub schema: Cow<'s, Schema>,
    /// The main schema's name, and then the others'.
    pub names: Vec<String>,
    pub aliases: Vec<Alias>,
    /// Entities and then types, each by name. The runtime numbers them in this order.
    pub order: Vec<Target>,
    /// By [`EntityId`].
    pub entities: Vec<Entity>,
    /// By [`TypeId`].
    pub types: Vec<DefinedType>,
    /// Algorithms and constants, by name.
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    pub errata: Vec<Erratum>,
    /// The attributes that people know an instance by.
    pub labels: Vec<String>,
    pub bodies: Vec<Body>,
    /// The body of each algorithm and constant.
    pub body_of: FxHashMap<Target, BodyId>,
    /// The bindings that were not used, and why.
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct BodyId(pub usize);

impl Program<'_> {
    /// What tells a constant from the others. The order of the text plays no part.
    pub fn number_of_constant(&self, id: ConstantId) -> u32 {
        let BodyId(position) = self.body_of[&Target::Constant(id)];
        position as u32
    }
}

impl std::ops::Index<BodyId> for Program<'_> {
    type Output = Body;

    fn index(&self, id: BodyId) -> &Body {
        &self.bodies[id.0]
    }
}

#[derive(Debug, Clone)]
pub struct Function {
    /// An algorithm or a constant.
    pub target: Target,
    pub body: BodyId,
    /// The path of the hand-written function that stands for it.
    pub native: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Global {
    pub rule: AlgorithmId,
    /// The schema that declares it, unless that is the main one.
    pub home: Option<String>,
    /// The label and the text of each WHERE rule.
    pub rules: Vec<(String, String)>,
    /// The schemas whose files it does not govern.
    pub except_in: Schemas,
}

/// Runs of positions in [`Program::names`].
pub type Schemas = Vec<std::ops::Range<usize>>;

/// A name that some schemas have for an entity or a type, by USE FROM.
#[derive(Debug, Clone)]
pub struct Alias {
    pub name: String,
    pub target: Target,
    pub schemas: Schemas,
}

#[derive(Debug, Clone)]
pub struct Erratum {
    /// `Declarer.Label`.
    pub rule: String,
    pub note: String,
    pub is_global: bool,
    /// Whether the defect is the cause: given SELF, or as a global rule with one WHERE rule.
    pub applies: BodyId,
}

#[derive(Debug, Clone)]
pub struct Entity {
    /// The declaring schema, if it is not the main one.
    pub home: Option<String>,
    /// Those that the entity's own text has.
    pub attributes: Vec<Attribute>,
    pub combinations: Vec<Subtypes>,
    pub rules: Vec<Rule>,
}

#[derive(Debug, Clone)]
pub struct Attribute {
    pub source: AttributeSource,
    /// The first declaration, if this is a later one.
    pub redeclares: Option<AttributeId>,
}

#[derive(Debug, Clone)]
pub enum AttributeSource {
    Explicit { ty: DataType, is_optional: bool },
    Derived { body: BodyId, holds_select: bool },
    Inverse { ty: DataType, via: AttributeId },
}

/// Which subtypes may or must occur together.
#[derive(Debug, Clone)]
pub enum Subtypes {
    Entity(EntityId),
    /// ONEOF over plain entities.
    OneEntity(Vec<EntityId>),
    OneOf(Vec<Subtypes>),
    And(Vec<Subtypes>),
    AndOr(Vec<Subtypes>),
    TotalOver(Vec<EntityId>),
}

/// A WHERE rule of an entity or a type.
#[derive(Debug, Clone)]
pub struct Rule {
    pub label: String,
    /// In EXPRESS.
    pub text: String,
    /// The attributes of SELF that a finding shows.
    pub reads: Vec<AttributeId>,
    pub body: BodyId,
}

#[derive(Debug, Clone)]
pub struct DefinedType {
    /// The declaring schema, if it is not the main one.
    pub home: Option<String>,
    pub underlying: Underlying,
    pub rules: Vec<Rule>,
}

#[derive(Debug, Clone)]
pub enum Underlying {
    Type(DataType),
    /// The items in upper case.
    Enumeration(Vec<String>),
    Select {
        /// With nested selects flattened.
        members: Vec<Target>,
        /// The nested selects that have rules of their own.
        nested: Vec<TypeId>,
    },
}

#[derive(Debug, Clone)]
pub enum DataType {
    Integer,
    Real,
    Number,
    Logical,
    Boolean,
    String(Width),
    Binary(Width),
    Entity(EntityId),
    Select(TypeId),
    /// A defined type that is no select.
    Defined(TypeId),
    Aggregate(Box<AggregateType>),
    Generic,
    GenericEntity,
}

#[derive(Debug, Clone)]
pub struct AggregateType {
    pub kind: AggregateKind,
    pub low: Bound,
    pub high: Bound,
    pub is_unique: bool,
    /// Whether members may be left out.
    pub is_sparse: bool,
    pub member: DataType,
}

#[derive(Debug, Clone, Copy)]
pub enum Width {
    Any,
    Max(Bound),
    Fixed(Bound),
}

#[derive(Debug, Clone, Copy)]
pub enum Bound {
    Open,
    At(i64),
    /// From SELF.
    Computed(BodyId),
}
