//! The syntax tree. The parser builds it, and the checker fills in the fields marked *resolved*.
//!
//! It is shared with `express-codegen` and is no part of the stable interface.

mod declarations;
mod expressions;
mod statements;
mod types;

pub use declarations::*;
pub use express_vocabulary::{BinaryOp, Builtin};
pub use expressions::*;
pub use statements::*;
pub use types::*;

/// A range of bytes in one of the sources.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// The form in which names are compared.
    pub fn key(&self) -> String {
        self.text.to_ascii_lowercase()
    }

    pub fn is(&self, other: &str) -> bool {
        self.text.eq_ignore_ascii_case(other)
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

/// A use of a name. Resolving it also respells it as it was declared.
#[derive(Debug, Clone)]
pub struct Reference {
    pub name: Name,
    /// *Resolved.*
    pub target: Target,
}

impl Reference {
    pub fn entity(&self) -> Option<EntityId> {
        self.target.as_entity()
    }
}

impl From<Name> for Reference {
    fn from(name: Name) -> Self {
        Self {
            name,
            target: Target::Unresolved,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Target {
    Unresolved,
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
    Constraint(ConstraintId),
    Variable(VariableId),
    Builtin(Builtin),
}

impl From<EntityId> for Target {
    fn from(id: EntityId) -> Self {
        Self::Entity(id)
    }
}

impl From<TypeId> for Target {
    fn from(id: TypeId) -> Self {
        Self::Type(id)
    }
}

impl Target {
    pub(crate) fn as_entity(self) -> Option<EntityId> {
        match self {
            Self::Entity(id) => Some(id),
            _ => None,
        }
    }

    pub(crate) fn as_type(self) -> Option<TypeId> {
        match self {
            Self::Type(id) => Some(id),
            _ => None,
        }
    }

    pub(crate) fn is_entity(self) -> bool {
        matches!(self, Self::Entity(_))
    }

    /// Whether it is an entity or a defined type.
    pub(crate) fn is_named_type(self) -> bool {
        matches!(self, Self::Entity(_) | Self::Type(_))
    }
}

/// Declares an id for each table of a `Schema`, so that `schema[id]` gives the item.
macro_rules! ids {
    ($($id:ident: $item:ident in $table:ident $(, listed by $all:ident)?;)*) => {$(
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub usize);

        impl std::ops::Index<$id> for crate::Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }

        impl std::ops::IndexMut<$id> for crate::Schema {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0]
            }
        }

        $(#[doc(hidden)]
        impl crate::Schema {
            pub fn $all(&self) -> impl ExactSizeIterator<Item = $id> + use<> {
                (0..self.$table.len()).map($id)
            }
        })?
    )*};
}

ids! {
    ScopeId: Scope in scopes, listed by scope_ids;
    EntityId: Entity in entities, listed by entity_ids;
    TypeId: DefinedType in types, listed by type_ids;
    AlgorithmId: Algorithm in algorithms, listed by algorithm_ids;
    ConstantId: Constant in constants, listed by constant_ids;
    ConstraintId: SubtypeConstraint in constraints, listed by constraint_ids;
    VariableId: Variable in variables;
}

/// An attribute, by the entity whose text holds it and its place there.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AttributeId {
    pub entity: EntityId,
    pub index: usize,
}

impl std::ops::Index<AttributeId> for crate::Schema {
    type Output = Attribute;

    fn index(&self, id: AttributeId) -> &Attribute {
        &self[id.entity].attributes[id.index]
    }
}

impl std::ops::IndexMut<AttributeId> for crate::Schema {
    fn index_mut(&mut self, id: AttributeId) -> &mut Attribute {
        &mut self[id.entity].attributes[id.index]
    }
}
