//! What a program needs to pick a schema for a file, before the file is read.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::schema::Schema;

/// What a file tells of its schema.
pub struct Wanted<'f> {
    /// The entries of FILE_SCHEMA.
    pub names: &'f [String],
    /// The text after the header.
    pub(super) data: &'f [u8],
}

/// The schema that a program has picked.
pub struct Choice {
    /// What the file is read by.
    pub schema: &'static Schema,
    /// It takes the place of the usual warning that FILE_SCHEMA names another schema.
    pub warning: Option<String>,
}

impl Wanted<'_> {
    /// The names of the entities and types that the file uses, in upper case. It takes a pass over the
    /// file, and a remark may add a word.
    pub fn keywords(&self) -> BTreeSet<String> {
        let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        if self.data.starts_with(b"<") {
            let names =
                FxHashSet::from_iter(self.data.split(|&byte| byte == b'<').map(declared_in));
            return names
                .into_iter()
                .map(|name| String::from_utf8_lossy(name).to_ascii_uppercase())
                .collect();
        }
        let outside_strings = self.data.split(|&byte| byte == b'\'').step_by(2);
        let mut words = FxHashSet::default();
        for text in outside_strings {
            for bracket in memchr::memchr_iter(b'(', text) {
                let before = text[..bracket].trim_ascii_end();
                let length = before
                    .iter()
                    .rev()
                    .take_while(|byte| is_in_word(byte))
                    .count();
                words.insert(&before[before.len() - length..]);
            }
        }
        words.remove(&b""[..]);
        words
            .into_iter()
            .map(|word| String::from_utf8_lossy(word).to_ascii_uppercase())
            .collect()
    }

    /// How many of these keywords a schema knows.
    pub fn count_known(keywords: &BTreeSet<String>, schema: &Schema) -> usize {
        let is_known = |word: &&String| {
            schema.entity_named(word).is_some() || schema.defined_named(word).is_some()
        };
        keywords.iter().filter(is_known).count()
    }
}

/// The entity or type that a tag names, as `label` in `<a:shop.label-wrapper>`.
fn declared_in(tag: &[u8]) -> &[u8] {
    let is_in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_:.".contains(byte);
    let name = &tag[..tag.iter().take_while(is_in_name).count()];
    let mut parts = name.rsplit(|byte| b":.".contains(byte));
    parts.next().unwrap_or_default()
}
