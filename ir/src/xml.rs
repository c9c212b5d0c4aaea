//! What bindings say of a schema's layout in XML, where that departs from the conventions.

use std::collections::BTreeMap;

use express_vocabulary::xml::names;
use serde::Deserialize;

/// The `[xml]` table of bindings. Attributes are given as `Entity.Attribute`.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Xml {
    root: Option<String>,
    prefix: Option<String>,
    /// By the schema's name. The first is written.
    namespaces: BTreeMap<String, Vec<String>>,
    /// The schemas whose files have another layout, which is only read.
    only_read: Vec<String>,
    /// The schemas whose official XSD allows one element of a repeated inverse.
    never_repeated: Vec<String>,
    pub omitted: Vec<String>,
    /// The inverses that are elements around their members.
    pub inverses: Vec<String>,
    /// The inverses with an element for each member.
    pub repeated_inverses: Vec<String>,
    /// The lists that are XML attributes, though that loses spaces or shapes.
    pub flat_lists: Vec<String>,
    /// The lists of lists with an element for each inner list.
    pub row_lists: Vec<String>,
    /// The attributes that have a net's multiplicities and degree in its first direction.
    pub knots: Vec<String>,
}

pub fn is_listed(list: &[String], name: &str) -> bool {
    list.iter().any(|own| own.eq_ignore_ascii_case(name))
}

impl Xml {
    pub fn root(&self) -> &str {
        self.root.as_deref().unwrap_or(names::DEFAULT_ROOT)
    }

    pub fn prefix(&self) -> &str {
        names::prefix(self.prefix.as_deref())
    }

    /// There is at least one.
    pub fn namespaces(&self, schema: &str) -> Vec<String> {
        let own = self
            .namespaces
            .iter()
            .find(|(name, all)| name.eq_ignore_ascii_case(schema) && !all.is_empty());
        own.map_or_else(
            || vec![names::PLAIN_NAMESPACE.to_owned() + &schema.to_ascii_uppercase()],
            |(_, all)| all.clone(),
        )
    }

    pub fn is_written(&self, schema: &str) -> bool {
        !is_listed(&self.only_read, schema)
    }

    pub fn repeats_officially(&self, schema: &str) -> bool {
        !is_listed(&self.never_repeated, schema)
    }

    /// The root and the prefix are written as they are, so they have to be names.
    pub(crate) fn check(&self) -> Result<(), String> {
        let is_name = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        match [self.root(), self.prefix()]
            .iter()
            .find(|name| !is_name(name))
        {
            Some(name) => Err(format!("'{}' cannot be a name in XML", name.escape_debug())),
            None => Ok(()),
        }
    }

    pub(crate) fn extend(&mut self, more: Self) {
        self.root = more.root.or(self.root.take());
        self.prefix = more.prefix.or(self.prefix.take());
        self.namespaces.extend(more.namespaces);
        self.only_read.extend(more.only_read);
        self.never_repeated.extend(more.never_repeated);
        self.omitted.extend(more.omitted);
        self.inverses.extend(more.inverses);
        self.repeated_inverses.extend(more.repeated_inverses);
        self.flat_lists.extend(more.flat_lists);
        self.row_lists.extend(more.row_lists);
        if !more.knots.is_empty() {
            self.knots = more.knots;
        }
    }
}
