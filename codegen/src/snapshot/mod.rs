//! A schema as sorted facts. Layout, remarks and the order of declarations make no difference to it.

mod capture;
pub(crate) mod readings;
mod shape;
pub(crate) mod spelling;
mod text;

use std::collections::BTreeMap;

/// The most entities that a lineage lists, so that an edited snapshot cannot overflow the stack.
const MAX_LINEAGE: usize = 1000;

/// A schema as sorted facts. It displays as a file in insta's format, which [`Snapshot::from_source`] reads.
#[derive(Debug, Clone)]
pub struct Snapshot {
    pub(crate) schema: String,
    /// By name in lower case.
    pub(crate) declarations: BTreeMap<String, Declaration>,
    /// If not, it came from a file, which keeps the order only of attributes and items.
    pub(crate) is_from_schema: bool,
}

/// An entity, a type, an algorithm or a constant.
#[derive(Debug, Clone)]
pub(crate) struct Declaration {
    pub name: String,
    pub kind: Kind,
    /// A type's definition, an algorithm's signature, or a constant's type and value.
    pub head: String,
    /// Attributes and items are in their declared order.
    pub facts: Vec<Fact>,
    /// An algorithm's lines, if this came from a schema and not from a file.
    pub lines: Vec<String>,
}

/// One thing that a declaration says, such as an attribute or a rule.
#[derive(Debug, Clone)]
pub(crate) struct Fact {
    pub aspect: Aspect,
    /// Empty for an aspect that a declaration has once.
    pub name: String,
    pub value: String,
    /// Whether `+` and `*` are known to be associative in its expression. A file does not say.
    pub regroups: bool,
}

/// Defines an enum, and the word that stands for each variant in a snapshot file.
macro_rules! worded {
    ($(#[$doc:meta])* enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }

            fn from_word(word: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|variant| variant.word() == word)
            }
        }
    };
}

worded! {
    /// What a declaration declares.
    enum Kind {
        Entity = "ENTITY",
        Type = "TYPE",
        Enumeration = "ENUMERATION",
        Select = "SELECT",
        Function = "FUNCTION",
        Procedure = "PROCEDURE",
        Rule = "RULE",
        Constant = "CONSTANT",
    }
}

worded! {
    /// What a fact is about.
    enum Aspect {
        Abstract = "abstract",
        /// A name given by `USE FROM .. AS`.
        Alias = "alias",
        /// An expression compares the enumeration's items by `<` or `>`.
        Ordered = "ordered",
        Supertypes = "supertypes",
        /// The combinations of subtypes that are allowed.
        Subtypes = "subtypes",
        /// An explicit attribute.
        Attribute = "attribute",
        /// An explicit attribute that redeclares an inherited one.
        Redeclares = "redeclares",
        Derive = "derive",
        Inverse = "inverse",
        /// An enumeration's item.
        Item = "item",
        /// A select's member.
        Member = "member",
        /// The fingerprint of an algorithm.
        Body = "body",
        /// What an algorithm says, however it is spelt. The first release wrote none.
        Shape = "shape",
        /// The variables of a global rule, which its WHERE rules use.
        Locals = "locals",
        /// What an algorithm reads. The first two releases wrote none.
        Reads = "reads",
        Unique = "unique",
        Where = "where",
    }
}

impl Fact {
    fn new(aspect: Aspect, name: impl ToString, value: impl Into<String>) -> Self {
        Self {
            aspect,
            name: name.to_string(),
            value: value.into(),
            regroups: false,
        }
    }

    /// Whether it is an attribute of any kind.
    pub fn is_attribute(&self) -> bool {
        use Aspect::*;
        matches!(self.aspect, Attribute | Redeclares | Derive | Inverse)
    }
}

impl Declaration {
    /// A declaration that has no facts yet.
    fn new(name: String, kind: Kind, head: String) -> Self {
        Self {
            name,
            kind,
            head,
            facts: Vec::new(),
            lines: Vec::new(),
        }
    }

    pub fn facts(&self, aspect: Aspect) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.aspect == aspect)
    }

    /// The value of an aspect that a declaration has once; empty if it lacks it.
    pub fn value(&self, aspect: Aspect) -> &str {
        self.facts(aspect).next().map_or("", |fact| &fact.value)
    }

    pub fn has(&self, aspect: Aspect) -> bool {
        self.facts(aspect).next().is_some()
    }
}

impl Snapshot {
    pub(crate) fn get(&self, name: &str) -> Option<&Declaration> {
        self.declarations.get(&name.to_ascii_lowercase())
    }

    pub(crate) fn entities(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations
            .values()
            .filter(|declaration| declaration.kind == Kind::Entity)
    }

    /// An entity's lineage without the entity itself.
    pub(crate) fn ancestors(&self, entity: &str) -> Vec<&Declaration> {
        let mut lineage = self.lineage(entity);
        lineage.pop();
        lineage
    }

    /// An entity's supertypes in the order of a file's attributes, and last the entity itself.
    pub(crate) fn lineage(&self, entity: &str) -> Vec<&Declaration> {
        let mut lineage = Vec::new();
        self.add_lineage(entity, &mut Vec::new(), &mut lineage);
        lineage
    }

    /// `entered` ends the walk in an edited snapshot whose supertypes run in a circle.
    fn add_lineage<'s>(
        &'s self,
        entity: &str,
        entered: &mut Vec<&'s str>,
        lineage: &mut Vec<&'s Declaration>,
    ) {
        let Some(entity) = self.get(entity) else {
            return;
        };
        if entered.contains(&entity.name.as_str()) || entered.len() >= MAX_LINEAGE {
            return;
        }

        entered.push(&entity.name);
        for supertype in entity.value(Aspect::Supertypes).split(", ") {
            self.add_lineage(supertype, entered, lineage);
        }
        lineage.push(entity);
    }

    /// Those in an entity's lineage that declare an attribute of that name. To redeclare is not to declare.
    pub(crate) fn declarers(&self, entity: &str, attribute: &str) -> Vec<&Declaration> {
        let declares = |fact: &Fact| {
            fact.is_attribute()
                && fact.name.eq_ignore_ascii_case(attribute)
                && !fact.value.starts_with("SELF\\")
        };
        let mut lineage = self.lineage(entity);
        lineage.retain(|owner| owner.facts.iter().any(declares));
        lineage
    }

    /// Whether `entity` is `supertype`, or inherits from it.
    pub(crate) fn is_a(&self, entity: &str, supertype: &str) -> bool {
        self.lineage(entity)
            .iter()
            .any(|ancestor| ancestor.name.eq_ignore_ascii_case(supertype))
    }
}
