//! Whether a model can be written as XML at all, and the start of its document.

use std::fmt::Write as _;

use express_vocabulary::xml::names::{HEADER, HEADER_FIELDS, TIME_STAMP, XSI_NAMESPACE};

use super::{NO_FORM, Writing, refusal, text};
use crate::error::Error;
use crate::formats::part21;
use crate::formats::xml::scan::is_allowed;
use crate::formats::xml::{header, instructions};
use crate::store::{AnyModel, Field, Header, Statement};
use crate::words::{Printable, miscounted};

impl AnyModel {
    pub(super) fn check_for_xml(&self) -> Result<(), Error> {
        let name = self.schema.name();
        if !self.schema.xml.is_written {
            return Err(refusal(format!(
                "{name} has a layout of XML that is read but not written; move the model to a later release first, with `expressc migrate`"
            )));
        }
        let surroundings = &self.surroundings;
        let interludes = surroundings
            .interludes
            .iter()
            .map(|(_, statement)| statement);
        let others = [
            &surroundings.opening,
            &surroundings.header,
            &surroundings.preface,
            &surroundings.trailer,
        ];
        for statement in others.into_iter().flatten().chain(interludes) {
            if let Statement::Unread(text) = statement {
                return Err(refusal(format!(
                    "XML has no place for the file's text {}",
                    Printable(Field::Text(&String::from_utf8_lossy(text)).brief())
                )));
            }
        }

        for instance in self.instances() {
            let (layout, count) = (instance.layout(), instance.cells().len());
            let problem = if !layout.is_known {
                format!("{name} has no entity {}", layout.name)
            } else if count != layout.columns.len() || layout.placed_columns().count() != count {
                miscounted(&layout.name, layout.columns.len(), count)
            } else if self.numbers.get(instance.number()) != instance.index() {
                "its number is used twice".to_owned()
            } else {
                continue;
            };
            return Err(refusal(format!(
                "XML cannot hold #{}: {problem}",
                instance.number()
            )));
        }
        Ok(())
    }
}

/// The header's fields as the layout shows them.
pub(in crate::formats::xml) fn visible_header(header: &Header) -> [String; 8] {
    let mut texts = header::texts(header);
    for (field, text) in HEADER_FIELDS.into_iter().zip(&mut texts) {
        *text = text.replace(|character| !is_allowed(character), "\u{FFFD}");
        if field == TIME_STAMP && !is_date_time(text) {
            text.clear();
        }
    }
    texts
}

impl Writing<'_> {
    pub(super) fn open_root(&mut self) {
        let schema = self.model.schema;
        let (root, prefix) = (schema.xml.root, schema.xml.prefix);
        let mut namespace = String::new();
        text::escape(&mut namespace, schema.xml.namespaces.first().unwrap_or(&""));
        self.out += "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
        let _ = writeln!(
            self.out,
            r#"<{root} xmlns="{namespace}" xmlns:{prefix}="{namespace}" xmlns:xsi="{XSI_NAMESPACE}">"#
        );
    }

    pub(super) fn open_document(&mut self) -> Result<(), Error> {
        self.open_root();
        let texts = visible_header(&self.model.header());
        self.around(HEADER, "", |writing| {
            let fields = HEADER_FIELDS.iter().zip(&texts);
            for (field, text) in fields.filter(|(_, text)| !text.is_empty()) {
                let _ = write!(writing.out, "    <{field}>");
                text::escape(&mut writing.out, text);
                let _ = writeln!(writing.out, "</{field}>");
            }
            true
        });

        let name = self.model.schema.name().to_ascii_uppercase();
        let mut read_back = AnyModel::without_header(self.model.schema);
        read_back.set_header(&header::from_texts(texts, &name));
        let entries = part21::header_text(self.model)?;
        if entries != part21::header_text(&read_back)? {
            for (target, content) in [
                (instructions::HEADER, entries),
                (instructions::SCHEMA, name),
            ] {
                let _ = writeln!(self.out, "  {}", instructions::written(target, &content));
            }
            self.warn("the header".to_owned(), NO_FORM, None);
        }
        let sections = self.model.data_sections();
        if sections.len() > 1 || sections.iter().any(|section| section.has_values) {
            self.warn(
                "the file".to_owned(),
                "has named or several DATA sections, which become one",
                None,
            );
        }
        Ok(())
    }
}

/// Whether it is a date and time as XML Schema has them, such as `2026-01-31T14:30:00+01:00`.
fn is_date_time(text: &str) -> bool {
    let Some((start, rest)) = text.split_at_checked("2026-01-31T14:30:00".len()) else {
        return false;
    };
    let zone = match rest.strip_prefix('.') {
        Some(fraction) if fraction.starts_with(|c: char| c.is_ascii_digit()) => {
            fraction.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        _ => rest,
    };
    let has_zone = matches!(
        zone.as_bytes(),
        [] | [b'Z']
            | [
                b'+' | b'-',
                b'0',
                b'0'..=b'9',
                b':',
                b'0'..=b'5',
                b'0'..=b'9'
            ]
            | [
                b'+' | b'-',
                b'1',
                b'0'..=b'3',
                b':',
                b'0'..=b'5',
                b'0'..=b'9'
            ]
            | [b'+' | b'-', b'1', b'4', b':', b'0', b'0']
    );
    let is_leap_second = start.ends_with("60");
    has_zone && !is_leap_second && humantime::parse_rfc3339(&format!("{start}Z")).is_ok()
}
