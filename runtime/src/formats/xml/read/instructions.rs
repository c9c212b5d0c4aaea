//! Reads our own processing instructions, and applies each that still agrees with the XML beside it.

use rustc_hash::FxHashMap;

use super::Reading;
use super::agreement::{self, Claim};
use super::elements::OpenElement;
use super::names::Member;
use crate::finding::{Finding, Kind, Severity};
use crate::formats::part21::{self, Opened};
use crate::formats::xml::instructions::{HEADER, ID, InstructionFormat, SCHEMA};
use crate::formats::xml::notes::{Notes, cut};
use crate::schema::Schema;
use crate::store::cell::Cell;
use crate::store::{AnyModel, Data, Field, Statement};

#[derive(Default)]
pub(super) struct Instructions<'t> {
    /// With its line.
    header: Option<(&'t str, usize)>,
    schema: Option<&'t str>,
    values: Vec<GivenValue<'t>>,
    /// The id that an instance had when it was written.
    ids: FxHashMap<u32, &'t str>,
    /// What is wrong with the XML of a value, by instance and position. It matters only if no instruction holds.
    pub doubts: FxHashMap<(u32, usize), Option<String>>,
}

struct GivenValue<'t> {
    index: u32,
    position: usize,
    format: InstructionFormat,
    attribute: &'t str,
    text: &'t str,
    line: usize,
}

impl<'t> Reading<'t> {
    pub(super) fn instruction(&mut self, target: &str, content: &'t str) {
        let line = self.line();
        match (
            target,
            InstructionFormat::of_target(target),
            self.open_elements.last(),
        ) {
            (HEADER, ..) => self.instructions.header = Some((content, line)),
            (SCHEMA, ..) => self.instructions.schema = Some(content),
            (ID, _, Some(&OpenElement::Instance(index))) => {
                self.instructions.ids.insert(index, content);
            }
            (_, Some(format), Some(&OpenElement::Instance(index))) => {
                self.given_value(index, format, content)
            }
            (_, Some(_), _) => self.warning(format!(
                "<?{target}?> stands in no instance, and was not read"
            )),
            _ => {}
        }
    }

    fn given_value(&mut self, index: u32, format: InstructionFormat, content: &'t str) {
        let target = format.target();
        let is_space = |character: char| character.is_ascii_whitespace();
        let (attribute, text) = content.split_once(is_space).unwrap_or_default();
        let kind = &mut self.names.kinds[self.records[index as usize].layout as usize];
        let Some(Member::Explicit { position, .. }) = kind.member(attribute) else {
            return self.error(format!("<?{target}?> names no attribute, and was not read"));
        };
        if self
            .instructions
            .doubts
            .insert((index, position), None)
            .is_some()
        {
            return self.error(format!(
                "<?{target} {attribute}?> is given twice, and only the first was read"
            ));
        }
        let line = self.line();
        self.instructions.values.push(GivenValue {
            index,
            position,
            format,
            attribute,
            text,
            line,
        });
    }
}

/// Reads Part 21 text as a file of its own, so that a fault in one instruction cannot reach another.
fn parsed(schema: &'static Schema, header: &str, data: &str) -> Option<AnyModel> {
    let text = format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;");
    let file = part21::read(Opened::whole(text.into_bytes()), None, &[], |_| Ok(schema)).ok()?;
    let is_misread =
        |finding: &Finding| (finding.kind, finding.severity) == (Kind::Syntax, Severity::Error);
    (!file.read_findings.iter().any(is_misread)).then_some(file)
}

impl Instructions<'_> {
    /// `named` is the schema that the namespace names, if it is a known one.
    pub fn apply(mut self, model: &mut AnyModel, named: Option<&Schema>, notes: &mut Notes<'_>) {
        self.apply_header(model, named, notes);

        let mut claims = Vec::new();
        let mut givens = Vec::new();
        for given in &self.values {
            let Some(value) = given.data(model.schema) else {
                let target = given.format.target();
                notes.error(
                    given.line,
                    format!("<?{target}?> holds no value, and was not read"),
                );
                continue;
            };
            claims.push(Claim {
                index: given.index,
                position: given.position,
                format: given.format,
                value: model.store_over(Cell::UNSET, &value),
            });
            givens.push(given);
        }
        let verdicts = agreement::apply_agreeing_claims(model, &claims, &self.ids);
        for (given, holds) in givens.into_iter().zip(verdicts) {
            if holds {
                self.doubts.remove(&(given.index, given.position));
                continue;
            }
            let (target, attribute) = (given.format.target(), given.attribute);
            notes.warning(given.line, format!(
                "<?{target} {attribute} {}?> no longer agrees with the XML, and was passed over",
                cut(given.text)
            ));
        }
        for given in &self.values {
            if let Some(Some(doubt)) = self.doubts.remove(&(given.index, given.position)) {
                notes.error(model.records[given.index as usize].line as usize, doubt);
            }
        }
    }

    fn apply_header(&self, model: &mut AnyModel, named: Option<&Schema>, notes: &mut Notes<'_>) {
        let Some((entries, line)) = self.header else {
            return;
        };
        let Some(given) = parsed(model.schema, entries, "") else {
            return notes.error(
                line,
                format!("<?{HEADER}?> holds no header, and was not read"),
            );
        };
        let named = named.unwrap_or(model.schema);
        if agreement::header_agrees(&given.header(), self.schema, &model.header(), named) {
            copy_header(&given, model);
        } else {
            let message = format!(
                "<?{HEADER}?> no longer agrees with the XML's header or namespace, and was passed over"
            );
            notes.warning(line, message);
        }
    }
}

impl GivenValue<'_> {
    fn data(&self, schema: &'static Schema) -> Option<Data> {
        let file = parsed(schema, "", &format!("#1=VALUE({});", self.text))?;
        match file.instance(1)?.fields().collect::<Vec<_>>()[..] {
            [only] => only.to_data(),
            _ => None,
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
