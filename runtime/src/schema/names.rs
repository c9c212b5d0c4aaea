//! A schema's name as files write it.

use super::Schema;
use super::def::Alias;

impl Schema {
    /// Whether this schema reads files whose FILE_SCHEMA is `name`: in any case, with or without an
    /// object identifier, with dots or spaces for underscores, or with a suffix such as `_CC2`.
    pub fn reads(&self, name: &str) -> bool {
        self.lists(name) || self.length_of_stem(name).is_some()
    }

    /// Whether `name` is the very name of one of its schemas.
    #[doc(hidden)]
    pub fn is_called(&self, name: &str) -> bool {
        self.names
            .iter()
            .any(|own| own.eq_ignore_ascii_case(bare_name(name)))
    }

    /// Whether it is called so, or was generated to read files of that name too.
    #[doc(hidden)]
    pub fn lists(&self, name: &str) -> bool {
        self.is_called(name)
            || self
                .also_reads
                .iter()
                .any(|other| other.eq_ignore_ascii_case(bare_name(name)))
    }

    /// The length of the longest of its names that `name` is a variant of.
    pub(crate) fn length_of_stem(&self, name: &str) -> Option<usize> {
        let stems = self.names.iter().filter(|own| is_variant_of(name, own));
        stems.map(|own| own.len()).max()
    }

    /// The schemas whose global rules hold for a file: those that it names, and the main one if that builds on them.
    pub(crate) fn governing(&self, named: &[String]) -> Vec<&'static str> {
        let mut found = self.named_by(named);
        let is_interfaced = |alias: &Alias| {
            found.contains(&self.home(alias.ty))
                && self.names_of(alias.schemas).any(|user| user == self.name())
        };
        if !found.contains(&self.name()) && self.aliases.iter().any(is_interfaced) {
            found.push(self.name());
        }
        found
    }

    /// The name of a rule's schema, if there are several.
    pub(crate) fn if_one_of_several(&self, home: &'static str) -> Option<&'static str> {
        (self.names.len() > 1).then_some(home)
    }

    /// Those of the crate's schemas that a FILE_SCHEMA names, or else the main one.
    fn named_by(&self, named: &[String]) -> Vec<&'static str> {
        let mut found = self.names.to_vec();
        found.retain(|own| {
            named
                .iter()
                .any(|name| own.eq_ignore_ascii_case(bare_name(name)))
        });
        if !found.is_empty() {
            return found;
        }
        let stems = self
            .names
            .iter()
            .filter(|own| named.iter().any(|name| is_variant_of(name, own)));
        vec![
            stems
                .max_by_key(|own| own.len())
                .copied()
                .unwrap_or(self.name()),
        ]
    }
}

/// A FILE_SCHEMA entry without its object identifier.
pub(crate) fn bare_name(name: &str) -> &str {
    let name = name.trim();
    let end = name.find(|c: char| c == '{' || c.is_whitespace());
    &name[..end.unwrap_or(name.len())]
}

/// A FILE_SCHEMA entry as the name of a schema: in upper case, with `_` between its words, and with no identifier.
pub fn plain_name(name: &str) -> String {
    let before_identifier = name.split('{').next().unwrap_or_default();
    let words = before_identifier.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_").to_ascii_uppercase()
}

/// Whether a FILE_SCHEMA entry is a schema's name, however it is spelt, perhaps with a suffix.
pub fn is_variant_of(name: &str, schema: &str) -> bool {
    match plain_name(name).strip_prefix(&plain_name(schema)) {
        Some(suffix) => suffix.is_empty() || suffix.starts_with('_'),
        None => false,
    }
}
