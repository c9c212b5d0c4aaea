//! The schemas that FILE_SCHEMA and the data sections name.

use std::collections::HashSet;

use super::{Checker, HeaderPlace};
use crate::finding::Kind;
use crate::schema::{Schema, bare_name};
use crate::store::{DataSection, Field};

fn quoted(text: &str) -> String {
    Field::Text(text).brief()
}

/// Whether it is a name in upper case, perhaps with an object identifier in braces. A name that
/// is spelt just as its schema declares it passes too.
fn is_well_spelt(identifier: &str, schema: &Schema) -> bool {
    let name = bare_name(identifier);
    let is_in_name = |byte: u8| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_';
    let Some(rest) = identifier.strip_prefix(name).map(str::trim_start) else {
        return false;
    };
    (name.bytes().all(is_in_name) || schema.names.contains(&name))
        && (rest.is_empty() || rest.starts_with('{') && rest.ends_with('}'))
}

impl Checker<'_> {
    pub(super) fn schemas(&mut self) {
        let named = self.model.header().schemas;
        let sections = self.model.data_sections();
        let place = HeaderPlace::line(
            self.model
                .header_entry("FILE_SCHEMA")
                .and_then(|(line, _)| line),
        );
        self.file_schema(&named, &sections, place);
        self.sections(&named, &sections);
    }

    fn sections(&mut self, named: &[String], sections: &[DataSection<'_>]) {
        let listed: HashSet<String> = named
            .iter()
            .map(|name| bare_name(name).to_ascii_uppercase())
            .collect();
        let mut names = HashSet::new();
        for section in sections {
            let problem = match section.arguments {
                Some((name, _)) if !names.insert(name) => {
                    format!("two data sections are called {}", quoted(name))
                }
                Some((name, schema)) if !listed.contains(&bare_name(schema).to_ascii_uppercase()) => {
                    format!(
                        "the section {} is of {}, which FILE_SCHEMA does not name",
                        quoted(name),
                        quoted(schema)
                    )
                }
                Some((name, schema)) if section.is_foreign => format!(
                    "the section {} is of {}, but the file was read as {}; its instances are kept, and were not checked",
                    quoted(name),
                    quoted(schema),
                    self.model.schema.name()
                ),
                None if section.has_values => {
                    "DATA should have no arguments, or a name and a schema, as in DATA('a',('IFC4'))"
                        .to_owned()
                }
                None if sections.len() > 1 => {
                    "each of several data sections should have a name and a schema, as in DATA('a',('IFC4'))"
                        .to_owned()
                }
                _ => continue,
            };
            self.warning(HeaderPlace::line(section.line), problem);
        }
    }

    fn file_schema(&mut self, named: &[String], sections: &[DataSection<'_>], place: HeaderPlace) {
        let schema = self.model.schema;
        let Some(first) = named.first() else { return };
        if !named.iter().any(|name| schema.is_called(name)) {
            // Whoever chose the schema may have said more than this.
            let is_said = self
                .model
                .read_findings
                .iter()
                .any(|finding| finding.kind == Kind::Header);
            if !is_said {
                self.warning(
                    place,
                    format!(
                        "FILE_SCHEMA names {}; the file was read as {}",
                        quoted(first),
                        schema.name()
                    ),
                );
            }
            return;
        }

        let mut seen = HashSet::new();
        for name in named {
            if !seen.insert(bare_name(name).to_ascii_uppercase()) {
                self.warning(place, format!("FILE_SCHEMA names {} twice", quoted(name)));
            } else if !is_well_spelt(name, schema) {
                let form =
                    "a name in upper case, with nothing after it but an identifier in braces";
                self.warning(
                    place,
                    format!("FILE_SCHEMA should have {form}, but has {}", quoted(name)),
                );
            }
        }
        if seen.len() > 1 && sections.iter().all(|section| section.arguments.is_none()) {
            let count = seen.len();
            let message = format!(
                "FILE_SCHEMA names {count} schemas, but DATA does not say which is its own; the file was read as {}",
                schema.name()
            );
            self.warning(place, message);
        }
    }
}
