//! What a listing calls each type, attribute and routine.

use std::fmt;

use super::escapes::{escaped, unescaped};

const DEFINED_TYPE: &str = "$";
const GLOBAL_RULE: &str = "!";
const NAMESAKE: char = '~';
const SEARCH: char = '*';
const NO_TYPE: char = '?';

/// The key of a routine that nothing asks for by name.
pub const UNNAMED: &str = "-";

/// Names are counted apart in each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum NameSpace {
    Entity,
    DefinedType,
    GlobalRule,
    /// Functions, procedures and constants.
    Routine,
}

/// As in `tree`, `$mass`, `!tags_are_unique`, or `tree~1` for the second entity of that name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Key<'k> {
    pub space: NameSpace,
    pub name: &'k str,
    /// How many of that name come before it.
    pub earlier: usize,
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.space {
            NameSpace::DefinedType => DEFINED_TYPE,
            NameSpace::GlobalRule => GLOBAL_RULE,
            NameSpace::Entity | NameSpace::Routine => "",
        })?;
        f.write_str(self.name)?;
        match self.earlier {
            0 => Ok(()),
            earlier => write!(f, "{NAMESAKE}{earlier}"),
        }
    }
}

impl<'k> Key<'k> {
    /// Reads the key of an entity or a defined type.
    pub fn of_type(text: &'k str) -> Option<Self> {
        let space = if text.starts_with(DEFINED_TYPE) {
            NameSpace::DefinedType
        } else {
            NameSpace::Entity
        };
        let earlier = match text.split_once(NAMESAKE) {
            Some((_, count)) => count.parse().ok()?,
            None => 0,
        };
        let name = plain_name(text);
        Some(Self {
            space,
            name,
            earlier,
        })
    }
}

/// A type's or a routine's name as the schema has it.
pub fn plain_name(key: &str) -> &str {
    let mut marks = [DEFINED_TYPE, GLOBAL_RULE].into_iter();
    let name = marks.find_map(|mark| key.strip_prefix(mark)).unwrap_or(key);
    name.split_once(NAMESAKE).map_or(name, |(name, _)| name)
}

/// A WHERE rule of an entity or a type.
pub fn of_rule(declarer: impl fmt::Display, label: &str) -> String {
    format!("{declarer}.{label}")
}

/// What derives an attribute, which is given by its position in its entity's own text.
pub fn of_derivation(entity: impl fmt::Display, index: usize) -> String {
    format!("{entity}={index}")
}

/// `tree.2` is the third attribute in that entity's own text.
pub fn of_attribute(entity: &str, index: usize) -> String {
    format!("{entity}.{index}")
}

/// The key of the attribute's entity, and its index.
pub fn attribute_in(key: &str) -> Option<(&str, usize)> {
    let (entity, index) = key.split_once('.')?;
    Some((entity, index.parse().ok()?))
}

/// The line that lists every attribute of a name.
pub fn of_search(attribute: &str) -> String {
    format!("{SEARCH}{}", attribute.to_ascii_lowercase())
}

pub fn is_search(key: &str) -> bool {
    key.starts_with(SEARCH)
}

/// What stands for a type where a literal, such as `'SCHEMA.NAME'`, names none.
pub fn of_unknown_type(literal: &str) -> String {
    escaped(&format!("{NO_TYPE}{literal}"))
}

/// The literal of such a key.
pub fn unknown_type_in(key: &str) -> Option<String> {
    Some(unescaped(key)?.strip_prefix(NO_TYPE)?.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_key_of_a_type_reads_back() {
        for space in [NameSpace::Entity, NameSpace::DefinedType] {
            for earlier in [0, 12] {
                let key = Key {
                    space,
                    name: "tree",
                    earlier,
                };
                assert_eq!(Key::of_type(&key.to_string()), Some(key));
                assert_eq!(unknown_type_in(&key.to_string()), None);
            }
        }
        let unknown = of_unknown_type("S.NO TYPE");
        assert_eq!(unknown_type_in(&unknown).as_deref(), Some("S.NO TYPE"));
    }
}
