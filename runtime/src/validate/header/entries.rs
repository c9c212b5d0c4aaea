//! The header's entries: which there are, in what order, and the types of their values.

use super::time_stamp::is_time_stamp;
use super::{Checker, HeaderPlace};
use crate::schema::is_user_defined;
use crate::store::{Field, Statement};
use crate::words::miscounted;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// A string of at most this many characters.
    Text(usize),
    /// A list of one such string or more.
    Texts(usize),
}

type HeaderAttribute = (&'static str, Form);

/// The standard's limits on the header's strings, in characters.
const WIDTH: usize = 256;
const SCHEMA_NAME_WIDTH: usize = 1024;

/// The entries that every header starts with.
const REQUIRED: [(&str, &[HeaderAttribute]); 3] = [
    (
        "FILE_DESCRIPTION",
        &[
            ("description", Form::Texts(WIDTH)),
            ("implementation_level", Form::Text(WIDTH)),
        ],
    ),
    (
        "FILE_NAME",
        &[
            ("name", Form::Text(WIDTH)),
            ("time_stamp", Form::Text(WIDTH)),
            ("author", Form::Texts(WIDTH)),
            ("organization", Form::Texts(WIDTH)),
            ("preprocessor_version", Form::Text(WIDTH)),
            ("originating_system", Form::Text(WIDTH)),
            ("authorization", Form::Text(WIDTH)),
        ],
    ),
    (
        "FILE_SCHEMA",
        &[("schema_identifiers", Form::Texts(SCHEMA_NAME_WIDTH))],
    ),
];

/// The standard's other entries, with their numbers of attributes.
const OPTIONAL: [(&str, usize); 4] = [
    ("FILE_POPULATION", 3),
    ("SCHEMA_POPULATION", 1),
    ("SECTION_LANGUAGE", 2),
    ("SECTION_CONTEXT", 2),
];

/// Each is an edition and a class of conformance. Before its corrigendum, the first edition had only the class.
const LEVELS: [&str; 9] = ["1", "2", "2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"];

impl Checker<'_> {
    pub(super) fn entries(&mut self) {
        for (entry, attributes) in REQUIRED {
            self.required_entry(entry, attributes);
        }
        self.order();
        self.further_entries();
    }

    fn required_entry(&mut self, entry: &str, attributes: &[HeaderAttribute]) {
        let Some((line, values)) = self.model.header_entry(entry) else {
            // Reading has reported an entry that it skipped.
            let is_skipped = |statement: &Statement| match statement {
                Statement::Unread(text) => text.starts_with(entry.as_bytes()),
                Statement::Keyword { .. } => false,
            };
            if !self.model.surroundings.header.iter().any(is_skipped) {
                self.error(HeaderPlace::default(), format!("the header lacks {entry}"));
            }
            return;
        };
        if values.len() != attributes.len() {
            return self.error(
                HeaderPlace::line(line),
                miscounted(entry, attributes.len(), values.len()),
            );
        }
        for (&attribute, value) in attributes.iter().zip(values) {
            self.value(entry, attribute, value, line);
        }
    }

    fn value(
        &mut self,
        entry: &str,
        (name, form): HeaderAttribute,
        value: Field<'_>,
        line: Option<usize>,
    ) {
        let place = HeaderPlace {
            line,
            attribute: Some(name),
        };
        let should_be = |wanted: &str| {
            format!(
                "{entry}'s {name} should be {wanted}, but is {}",
                value.brief()
            )
        };
        let (members, width, wanted) = match (form, value) {
            (Form::Text(width), _) => (vec![value], width, "a string"),
            (Form::Texts(width), Field::List(list)) => {
                (list.to_vec(), width, "a list of one string or more")
            }
            (Form::Texts(_), _) => {
                return self.error(place, should_be("a list of one string or more"));
            }
        };
        // Widely used writers leave the author out in this way, and nothing is lost by it.
        if members.is_empty() && entry != "FILE_SCHEMA" {
            return self.warning(place, should_be(wanted));
        }
        if members.is_empty()
            || !members
                .iter()
                .all(|member| matches!(member, Field::Text(_)))
        {
            return self.error(place, should_be(wanted));
        }

        let texts = members.into_iter().filter_map(Field::to::<&str>);
        let longest = texts.map(|text| text.chars().count()).max().unwrap_or(0);
        if longest > width {
            self.warning(
                place,
                format!(
                    "{entry}'s {name} should have at most {width} characters, but has {longest}"
                ),
            );
        }
        match (name, value) {
            // A blank one states no time, as a blank author states no name.
            ("time_stamp", Field::Text(text)) if !text.is_empty() && !is_time_stamp(text) => {
                self.warning(
                    place,
                    should_be("a date and time such as '2026-01-31T14:30:00'"),
                );
            }
            ("implementation_level", Field::Text(text)) if !LEVELS.contains(&text) => {
                self.warning(place, should_be("one of the standard's, such as '2;1'"));
            }
            _ => {}
        }
    }

    fn order(&mut self) {
        let mut last = None;
        for (keyword, line, _) in self.model.header_entries() {
            let Some(position) = position_among_required(keyword) else {
                continue;
            };
            if last.is_some_and(|last| last >= position) {
                let message = "the header should have FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA once each, in that order";
                return self.error(HeaderPlace::line(line), message.to_owned());
            }
            last = Some(position);
        }
    }

    fn further_entries(&mut self) {
        let entries: Vec<_> = self.model.header_entries().collect();
        let last_required = entries
            .iter()
            .rposition(|(keyword, ..)| position_among_required(keyword).is_some());
        for (position, (keyword, line, values)) in entries.into_iter().enumerate() {
            if position_among_required(keyword).is_some() {
                continue;
            }
            let place = HeaderPlace::line(line);
            match OPTIONAL.iter().find(|(known, _)| *known == keyword) {
                Some(&(_, count)) if count != values.len() => {
                    self.warning(place, miscounted(keyword, count, values.len()))
                }
                None if !is_user_defined(keyword) => {
                    self.warning(
                        place,
                        format!(
                            "{keyword} is no entry of the standard; a user's own starts with `!`"
                        ),
                    );
                }
                _ => {}
            }
            if last_required.is_some_and(|last| position < last) {
                self.warning(
                    place,
                    format!(
                        "{keyword} should come after FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA"
                    ),
                );
            }
            if values.into_iter().any(holds_reference) {
                self.warning(
                    place,
                    format!("{keyword} refers to an instance, which no entry of the header may"),
                );
            }
        }
    }
}

fn position_among_required(keyword: &str) -> Option<usize> {
    REQUIRED.iter().position(|(entry, _)| *entry == keyword)
}

fn holds_reference(value: Field<'_>) -> bool {
    match value.untyped() {
        Field::Instance(_) | Field::Dangling(_) => true,
        Field::List(members) => members.iter().any(holds_reference),
        _ => false,
    }
}
