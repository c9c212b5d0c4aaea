//! The TOML format of a migration table. `docs/migration.md` describes each key.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::given::Given;
use crate::error::Error;
use crate::schema::Schema;

const FORMAT: u32 = 1;

/// From an old name to a new one.
pub(super) type Renamings = BTreeMap<String, String>;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Table {
    format: u32,
    pub(super) from: Option<String>,
    pub(super) between: Vec<String>,
    pub(super) to: Option<String>,
    pub(super) default_item: Option<String>,
    pub(super) types: BTreeMap<String, OneOrMore>,
    pub(super) nearest_types: Renamings,
    pub(super) entities: Vec<EntityRule>,
    pub(super) items: Vec<ItemRule>,
    pub(super) fallbacks: Vec<Fallback>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct EntityRule {
    pub name: OneOrMore,
    pub renamed_to: Option<String>,
    pub becomes: Option<String>,
    pub unwrap: Option<String>,
    pub drop: bool,
    pub attributes: Vec<String>,
    pub renamed: Renamings,
    pub wrap: Renamings,
    pub values: BTreeMap<String, Given>,
    pub implied: BTreeMap<String, Given>,
    pub exact: Exact,
    pub native: OneOrMore,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "a name or a list of names")]
pub(super) enum OneOrMore {
    One(String),
    More(Vec<String>),
}

/// Which of a rule's dropped and made-up values are no loss.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged, expecting = "true, false or a list of attributes")]
pub(super) enum Exact {
    All(bool),
    Attributes(Vec<String>),
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ItemRule {
    pub name: String,
    /// The same meaning under another name.
    #[serde(default)]
    pub renamed: Renamings,
    /// The nearest meaning, which is a loss.
    #[serde(default)]
    pub becomes: Renamings,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fallback {
    pub name: String,
    pub becomes: String,
    pub old_name_in: Option<String>,
}

impl Default for OneOrMore {
    fn default() -> Self {
        Self::More(Vec::new())
    }
}

impl OneOrMore {
    pub fn all(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::More(names) => names,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.all().iter().any(|own| own.eq_ignore_ascii_case(name))
    }
}

impl Default for Exact {
    fn default() -> Self {
        Self::All(false)
    }
}

impl Exact {
    pub fn covers_all(&self) -> bool {
        matches!(self, Self::All(true))
    }

    pub fn covers(&self, attribute: &str) -> bool {
        match self {
            Self::All(is_exact) => *is_exact,
            Self::Attributes(names) => names
                .iter()
                .any(|name| name.eq_ignore_ascii_case(attribute)),
        }
    }
}

/// The entry whose key is `name`, in any case.
pub(super) fn look_up<'t, T>(map: &'t BTreeMap<String, T>, name: &str) -> Option<&'t T> {
    let (_, value) = map.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
    Some(value)
}

fn swapped(names: &Renamings) -> Renamings {
    names
        .iter()
        .map(|(old, new)| (new.clone(), old.clone()))
        .collect()
}

fn swapped_types(types: &BTreeMap<String, OneOrMore>) -> BTreeMap<String, OneOrMore> {
    let mut swapped: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (old, successors) in types {
        for new in successors.all() {
            swapped.entry(new.clone()).or_default().push(old.clone());
        }
    }
    let entries = swapped.into_iter();
    entries
        .map(|(new, old)| (new, OneOrMore::More(old)))
        .collect()
}

impl Table {
    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Head {
            format: Option<u32>,
        }
        let invalid =
            |error: toml::de::Error| Error::Table(error.to_string().trim_end().to_owned());
        let problem = match toml::from_str::<Head>(text).map_err(invalid)?.format {
            Some(FORMAT) => None,
            Some(other) => Some(format!(
                "it has format {other}, and this version reads format {FORMAT}"
            )),
            None => Some(format!("it should start with `format = {FORMAT}`")),
        };
        if let Some(problem) = problem {
            return Err(Error::Table(problem));
        }

        let table: Self = toml::from_str(text).map_err(invalid)?;
        if table.from.is_some() != table.to.is_some() {
            return Err(Error::Table(
                "it should have both `from` and `to`, or neither".to_owned(),
            ));
        }
        table.entities.iter().try_for_each(EntityRule::check)?;
        Ok(table)
    }

    /// What holds on the way back: the renamings.
    pub(super) fn reversed(&self) -> Self {
        let mut entities = Vec::new();
        for rule in &self.entities {
            for name in rule.name.all() {
                let successor = rule.renamed_to.as_ref().or(rule.becomes.as_ref());
                entities.push(EntityRule {
                    name: OneOrMore::One(successor.unwrap_or(name).clone()),
                    renamed_to: rule.renamed_to.as_ref().map(|_| name.clone()),
                    renamed: swapped(&rule.renamed),
                    ..EntityRule::default()
                });
            }
        }
        let items = self.items.iter().map(|rule| ItemRule {
            name: rule.name.clone(),
            renamed: swapped(&rule.renamed),
            becomes: Renamings::new(),
        });
        Self {
            default_item: self.default_item.clone(),
            types: swapped_types(&self.types),
            entities,
            items: items.collect(),
            fallbacks: self.fallbacks.clone(),
            ..Self::default()
        }
    }

    /// A misspelt name would apply to nothing, and its values would be dropped.
    pub(super) fn check_names(
        &self,
        old: &'static Schema,
        new: &'static Schema,
    ) -> Result<(), Error> {
        let lacks = |schema: &Schema, what: String| {
            Error::Table(format!("{} has no {what}", schema.name()))
        };
        let layout = |schema: &'static Schema, side: &str, name: &str| {
            let entity = schema.entity_named(name);
            let entity = entity
                .ok_or_else(|| lacks(schema, format!("entity {name}, as the {side} schema")))?;
            Ok::<_, Error>(schema.layout(entity))
        };
        for rule in self
            .entities
            .iter()
            .filter(|rule| rule.attributes.is_empty())
        {
            for name in rule.name.all() {
                let before = layout(old, "old", name)?;
                let mut old_names = rule
                    .renamed
                    .keys()
                    .chain(rule.implied.keys())
                    .chain(&rule.unwrap);
                if let Some(missing) = old_names.find(|name| before.attribute_named(name).is_none())
                {
                    return Err(lacks(
                        old,
                        format!("attribute {name}.{missing}, as the old schema"),
                    ));
                }
                if rule.drop || rule.unwrap.is_some() {
                    continue;
                }
                let successor = rule
                    .renamed_to
                    .as_ref()
                    .or(rule.becomes.as_ref())
                    .unwrap_or(name);
                let after = layout(new, "new", successor)?;
                let mut new_names = rule.renamed.values().chain(rule.values.keys());
                if let Some(missing) = new_names.find(|name| after.attribute_named(name).is_none())
                {
                    return Err(lacks(
                        new,
                        format!("attribute {successor}.{missing}, as the new schema"),
                    ));
                }
            }
        }
        for rule in &self.items {
            if old
                .defined_named(&rule.name)
                .or(new.defined_named(&rule.name))
                .is_none()
            {
                return Err(lacks(old, format!("enumeration {}", rule.name)));
            }
        }
        for fallback in &self.fallbacks {
            layout(new, "new", &fallback.becomes)?;
        }
        Ok(())
    }
}

impl EntityRule {
    fn check(&self) -> Result<(), Error> {
        let Some(name) = self.name.all().first() else {
            return Err(Error::Table(
                "each of its entities needs a `name`".to_owned(),
            ));
        };
        let fates = [
            self.renamed_to.is_some(),
            self.becomes.is_some(),
            self.unwrap.is_some(),
            self.drop,
        ];
        if fates.iter().filter(|&&is_given| is_given).count() > 1 {
            let problem =
                format!("{name} may have only one of `renamed_to`, `becomes`, `unwrap` and `drop`");
            return Err(Error::Table(problem));
        }
        Ok(())
    }
}
