//! Reads the values that our own writer puts into processing instructions, as Part 21 text.

use std::fmt::Write;

use super::Reading;
use super::elements::Frame;
use super::names::Member;
use crate::formats::part21::{self, Opened};
use crate::formats::xml::notes::Notes;
use crate::formats::xml::{EXACT_HEADER, EXACT_VALUE};
use crate::store::cell::Cell;
use crate::store::{AnyModel, Data, Field, Statement};

#[derive(Default)]
pub(super) struct Exact<'t> {
    header: Option<&'t str>,
    values: Vec<ExactValue<'t>>,
}

struct ExactValue<'t> {
    index: u32,
    position: usize,
    text: &'t str,
    line: usize,
}

impl<'t> Reading<'t> {
    pub(super) fn instruction(&mut self, target: &str, content: &'t str) {
        if target == EXACT_HEADER {
            self.exact.header = Some(content);
        }
        let (EXACT_VALUE, Some(&Frame::Instance(index))) = (target, self.frames.last()) else {
            return;
        };
        let (name, text) = content.trim_start().split_once(' ').unwrap_or_default();
        let line = self.line();
        match self.names.kinds[self.records[index as usize].layout as usize].member(name) {
            Some(Member::Explicit { position, .. }) => self.exact.values.push(ExactValue {
                index,
                position,
                text,
                line,
            }),
            _ => self.error(format!(
                "<?{EXACT_VALUE}?> names no attribute, and was not read"
            )),
        }
    }
}

impl Exact<'_> {
    /// Whether a list is given whole, so that it needs no shape.
    pub fn positions(&self) -> impl Iterator<Item = (u32, usize)> {
        self.values
            .iter()
            .map(|value| (value.index, value.position))
    }

    /// Reads all as one file, in which each value is an instance.
    pub fn apply(self, model: &mut AnyModel, notes: &mut Notes<'_>) {
        if self.header.is_none() && self.values.is_empty() {
            return;
        }
        let mut text = format!(
            "ISO-10303-21;HEADER;{}ENDSEC;DATA;",
            self.header.unwrap_or_default()
        );
        for (number, value) in (1_u64..).zip(&self.values) {
            let _ = write!(text, "#{number}=VALUE({});", value.text);
        }
        text += "ENDSEC;END-ISO-10303-21;";
        let schema = model.schema;
        let Ok(given) = part21::read(Opened::whole(text.into_bytes()), None, &[], |_| Ok(schema))
        else {
            return notes.error(
                1,
                format!("<?{EXACT_HEADER}?> holds no header, so no such instruction was read"),
            );
        };

        for (
            number,
            ExactValue {
                index,
                position,
                line,
                ..
            },
        ) in (1_u64..).zip(self.values)
        {
            let fields = given
                .instance(number)
                .map(|instance| instance.fields().collect::<Vec<_>>());
            let Some(value) = fields
                .filter(|fields| fields.len() == 1)
                .and_then(|fields| fields[0].to_data())
            else {
                notes.error(
                    line,
                    format!("<?{EXACT_VALUE}?> holds no value, and was not read"),
                );
                continue;
            };
            let at = model.records[index as usize].start as usize + position;
            model.pool.cells[at] = model.store_over(Cell::UNSET, &value);
        }
        if self.header.is_some() {
            copy_header(&given, model);
        }
    }
}

fn copy_header(given: &AnyModel, model: &mut AnyModel) {
    let mut entries = Vec::new();
    for (keyword, _, fields) in given.header_entries() {
        if let Some(values) = fields.into_iter().map(Field::to_data).collect() {
            let values = Some(model.store_over(Cell::UNSET, &Data::List(values)));
            entries.push(Statement::Keyword {
                keyword: keyword.to_owned(),
                values,
                line: None,
            });
        }
    }
    model.surroundings.header = entries;
}
