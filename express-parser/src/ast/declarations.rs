//! Schemas and what they declare.

use rustc_hash::FxHashMap;

use super::{
    AttributeId, EntityId, Expr, Name, Reference, ScopeId, Statement, Target, Ty, Type, VariableId,
};

/// A schema, or the inside of an algorithm.
#[derive(Debug, Clone, Default)]
pub struct Scope {
    pub name: Name,
    /// `None` for a schema.
    pub parent: Option<ScopeId>,
    pub interfaces: Vec<Interface>,
    /// *Resolved:* what is declared or interfaced here, by [`Name::key`].
    pub names: FxHashMap<String, Target>,
    /// *Resolved:* the entities and types that USE FROM brings in, by the key they have here.
    pub used: Vec<(String, Target)>,
    /// *Resolved:* the same for those that only REFERENCE FROM brings in.
    pub referenced: Vec<(String, Target)>,
}

/// USE FROM or REFERENCE FROM.
#[derive(Debug, Clone)]
pub struct Interface {
    pub is_use: bool,
    pub schema: Name,
    /// Each name with its AS; empty for the whole schema.
    pub imports: Vec<(Name, Option<Name>)>,
}

#[derive(Debug, Clone, Default)]
pub struct Entity {
    pub name: Name,
    pub scope: ScopeId,
    /// Also set by a SUBTYPE_CONSTRAINT, once resolved.
    pub is_abstract: bool,
    pub combinations: Option<Subtypes>,
    pub supertypes: Vec<Reference>,
    /// Explicit, then derived, then inverse.
    pub attributes: Vec<Attribute>,
    pub unique: Vec<UniqueClause>,
    pub rules: Vec<DomainRule>,
    /// *Resolved:* every supertype once, in the order of a file's attributes, and last the entity itself.
    pub lineage: Vec<EntityId>,
    /// *Resolved:* the entities that have this one in their lineage, itself included.
    pub family: Vec<EntityId>,
}

/// A supertype expression.
#[derive(Debug, Clone)]
pub enum Subtypes {
    Entity(Reference),
    OneOf(Vec<Subtypes>),
    And(Vec<Subtypes>),
    AndOr(Vec<Subtypes>),
}

#[derive(Debug, Clone)]
pub struct SubtypeConstraint {
    pub name: Name,
    pub scope: ScopeId,
    pub entity: Reference,
    pub is_abstract: bool,
    pub total_over: Vec<Reference>,
    pub combinations: Option<Subtypes>,
}

#[derive(Debug, Clone)]
pub struct Attribute {
    /// The new name, if RENAMED.
    pub name: Name,
    pub redeclares: Option<AttributePath>,
    pub ty: Type,
    pub kind: AttributeKind,
    /// *Resolved:* the first declaration, which identifies the attribute through every redeclaration.
    pub root: AttributeId,
}

#[derive(Debug, Clone)]
pub enum AttributeKind {
    Explicit { optional: bool },
    Derived(Expr),
    Inverse(AttributePath),
}

impl Attribute {
    pub fn is_explicit(&self) -> bool {
        matches!(self.kind, AttributeKind::Explicit { .. })
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.kind, AttributeKind::Explicit { optional: true })
    }
}

/// `name`, `SELF\entity.name`, or an INVERSE's `entity.name`.
#[derive(Debug, Clone)]
pub struct AttributePath {
    pub entity: Option<Reference>,
    pub name: Name,
    /// *Resolved.*
    pub target: AttributeId,
}

#[derive(Debug, Clone)]
pub struct UniqueClause {
    /// A clause without a label is labelled by its position, from 1.
    pub label: Name,
    pub attributes: Vec<AttributePath>,
}

#[derive(Debug, Clone)]
pub struct DomainRule {
    /// A rule without a label is labelled by its position, from 1.
    pub label: Name,
    pub condition: Expr,
}

#[derive(Debug, Clone)]
pub struct DefinedType {
    pub name: Name,
    pub scope: ScopeId,
    pub underlying: Underlying,
    pub rules: Vec<DomainRule>,
    /// *Resolved:* an enumeration's items, with those of its bases and extensions.
    pub items: Vec<String>,
    /// *Resolved:* the entities and other types that a select admits, nested selects flattened.
    pub members: Vec<Target>,
    /// *Resolved:* whether an expression compares this enumeration's items by their order.
    pub is_ordered: bool,
}

#[derive(Debug, Clone)]
pub enum Underlying {
    Type(Type),
    Enumeration(Choice<Name>),
    Select(Choice<Reference>),
}

/// The body of an ENUMERATION or a SELECT.
#[derive(Debug, Clone)]
pub struct Choice<T> {
    pub extensible: bool,
    pub entities_only: bool,
    pub based_on: Option<Reference>,
    pub listed: Vec<T>,
}

#[derive(Debug, Clone)]
pub struct Constant {
    pub name: Name,
    pub scope: ScopeId,
    pub ty: Type,
    pub value: Expr,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum AlgorithmKind {
    #[default]
    Function,
    Procedure,
    Rule,
}

/// A FUNCTION, a PROCEDURE or a global RULE.
#[derive(Debug, Clone, Default)]
pub struct Algorithm {
    pub name: Name,
    pub kind: AlgorithmKind,
    pub scope: ScopeId,
    /// The scope of what it declares itself.
    pub inner: ScopeId,
    /// A rule's parameters are the populations of its FOR.
    pub parameters: Vec<VariableId>,
    pub result: Option<Type>,
    pub locals: Vec<(VariableId, Option<Expr>)>,
    pub body: Vec<Statement>,
    pub rules: Vec<DomainRule>,
    /// *Resolved:* whether it can reach itself through calls.
    pub is_recursive: bool,
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Name,
    pub kind: VariableKind,
    pub declared: Option<Type>,
    /// *Resolved.*
    pub ty: Ty,
    /// *Resolved:* whether a statement changes it or a part of it.
    pub is_assigned: bool,
    /// *Resolved:* whether a nested algorithm uses it.
    pub is_captured: bool,
}

#[derive(Debug, Clone)]
pub enum VariableKind {
    Parameter,
    VarParameter,
    Local,
    /// All instances of an entity, in a rule.
    Population,
    /// The variable of a REPEAT or a QUERY.
    Iteration,
    Alias(Expr),
}
