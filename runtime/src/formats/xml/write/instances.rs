//! The element of one instance: its values, its inverses, and instructions for what those do not give whole.

use std::fmt::Write;

use express_vocabulary::xml::names::{COMPLEX, COMPLEX_PARTS};

use super::inverses::{InverseEntry, Inverses};
use super::plan::{Member, Role};
use super::{NO_FORM, Writing};
use crate::error::Error;
use crate::formats::part21;
use crate::formats::xml::MEMBER_PATH;
use crate::formats::xml::forms::{Form, nesting};
use crate::formats::xml::ids::XmlId;
use crate::formats::xml::instructions::{self, InstructionFormat};
use crate::store::Instance;
use crate::store::cell::Cell;

const LINE_BREAK: &str = "has a tab or a line break, which other tools may read as a space";
const GUESSED_TEXT: &str = "has a text whose encoding was guessed; it is written as it was read";
const REPEATED: &str = "has several members, and the official XSD allows one; we read them back, but other tools may not";
const NO_COMBINATION: &str = "is several entities that the schema does not combine; we read that back, but the XSD may have no form for it";

/// An instance's element, before its end.
pub(super) struct Element<'m> {
    name: &'m str,
    content_start: usize,
    partial_values: Vec<PartialValue<'m>>,
}

/// A value that needs an instruction.
struct PartialValue<'m> {
    attribute: &'m str,
    value: Cell,
    format: InstructionFormat,
}

impl<'m> Writing<'m> {
    pub(super) fn write_instance(&mut self, index: u32, inverses: &Inverses) -> Result<(), Error> {
        let instance = Instance::stored(self.model, index);
        let mut element = self.open_instance(index, inverses, &|_| InstructionFormat::Version2);

        let mut all = Vec::new();
        for PartialValue {
            attribute,
            value,
            format,
        } in element.partial_values.drain(..)
        {
            let cannot = || {
                let brief = self.model.origin().field(value).brief();
                instance.misfit(attribute, format!("is {brief}, which XML cannot hold"))
            };
            let text = part21::value_text(self.model, value).ok_or_else(cannot)?;
            all.push(instructions::written(
                format.target(),
                &format!("{attribute} {text}"),
            ));
            let subject = format!("{}.{attribute}", instance.entity_name());
            self.warn(subject, NO_FORM, Some(instance.number()));
        }
        if inverses.without_inverse.contains(&index) {
            all.push(instructions::written(
                instructions::ID,
                &XmlId(instance.number()).to_string(),
            ));
        }

        if self.out.len() == element.content_start && !all.is_empty() {
            // Where the XSD allows no element, it allows no white space either.
            self.out.pop();
            let _ = writeln!(self.out, "{}</{}>", all.concat(), element.name);
            return Ok(());
        }
        for instruction in all {
            let _ = writeln!(self.out, "    {instruction}");
        }
        self.close_instance(&element);
        Ok(())
    }

    /// Writes all that the layout has a form for. `format_of` takes the position of a value.
    pub(super) fn open_instance(
        &mut self,
        index: u32,
        inverses: &Inverses,
        format_of: &dyn Fn(usize) -> InstructionFormat,
    ) -> Element<'m> {
        let instance = Instance::stored(self.model, index);
        let name = self.start_tag(instance, index);
        let members = &self.plans.of_instance(index).members;
        let is_xml_attribute = |member: &&Member| {
            matches!(
                member.role,
                Role::Explicit {
                    form: Form::Attribute,
                    ..
                }
            )
        };

        let mut partial_values = Vec::new();
        for member in members.iter().filter(is_xml_attribute) {
            partial_values.extend(self.write_explicit(instance, member, inverses, format_of));
        }
        self.out += ">\n";
        let content_start = self.out.len();
        self.depth = 2;
        for member in members.iter().filter(|member| !is_xml_attribute(member)) {
            match member.role {
                Role::Explicit { .. } => partial_values
                    .extend(self.write_explicit(instance, member, inverses, format_of)),
                Role::Inverse { is_repeated, .. } => {
                    self.write_inverse(instance, member, is_repeated, inverses.under(index))
                }
            }
        }
        Element {
            name,
            content_start,
            partial_values,
        }
    }

    pub(super) fn close_instance(&mut self, element: &Element<'_>) {
        if self.out.len() == element.content_start {
            self.out
                .replace_range(element.content_start - ">\n".len().., "/>\n");
        } else {
            let _ = writeln!(self.out, "  </{}>", element.name);
        }
    }

    /// Starts the tag, and gives the element's name.
    fn start_tag(&mut self, instance: Instance<'_>, index: u32) -> &'m str {
        let (plans, number) = (self.plans, instance.number());
        let id = XmlId(number);
        let leaves = &plans.of_instance(index).leaves;
        if let [only] = leaves[..] {
            let _ = write!(self.out, r#"  <{} id="{id}""#, plans.name(only));
            return plans.name(only);
        }
        if !instance.layout().faults.is_empty() {
            self.warn(
                instance.entity_name().to_owned(),
                NO_COMBINATION,
                Some(number),
            );
        }
        let parts = Vec::from_iter(leaves.iter().map(|&leaf| plans.name(leaf))).join(" ");
        let _ = write!(
            self.out,
            r#"  <{COMPLEX} id="{id}" {COMPLEX_PARTS}="{parts}""#
        );
        COMPLEX
    }

    /// Writes an attribute. It returns the value if the XML holds only part of it, so that the caller adds an instruction.
    fn write_explicit(
        &mut self,
        instance: Instance<'_>,
        member: &'m Member,
        inverses: &Inverses,
        format_of: &dyn Fn(usize) -> InstructionFormat,
    ) -> Option<PartialValue<'m>> {
        let Role::Explicit {
            position,
            form,
            is_derived,
        } = member.role
        else {
            return None;
        };
        let value = instance.cells()[position];
        let format = match form {
            _ if is_derived => (value != Cell::DERIVED).then_some(InstructionFormat::Version1),
            _ if value == Cell::UNSET => None,
            Form::Omitted => inverses
                .incomplete
                .get(&(instance.index()?, position))
                .copied(),
            Form::Attribute => self.write_xml_attribute(member, value, format_of(position)),
            Form::Instance | Form::Holder | Form::Rows => {
                self.write_element(member, form, value, format_of(position))
            }
        };

        for (flag, cause) in [
            (std::mem::take(&mut self.has_line_break), LINE_BREAK),
            (std::mem::take(&mut self.has_guessed_text), GUESSED_TEXT),
        ] {
            if flag {
                let subject = format!("{}.{}", instance.entity_name(), member.name);
                self.warn(subject, cause, Some(instance.number()));
            }
        }
        Some(PartialValue {
            attribute: &member.name,
            value,
            format: format?,
        })
    }

    /// Writes a value as `write_as` asks. It returns the format of the instruction that the value needs, if it needs one.
    fn write_xml_attribute(
        &mut self,
        member: &Member,
        value: Cell,
        write_as: InstructionFormat,
    ) -> Option<InstructionFormat> {
        let start = self.out.len();
        let _ = write!(self.out, r#" {}=""#, member.name);
        let text_start = self.out.len();
        let is_exact = self.flat(value, member.ty);
        let is_partial = std::mem::take(&mut self.is_partial);
        if !is_exact
            && write_as == InstructionFormat::Version2
            && self.is_refused(&self.out[text_start..], member.ty)
        {
            self.out.truncate(start);
            return Some(InstructionFormat::Version2);
        }
        self.out.push('"');
        (is_partial || !is_exact).then_some(InstructionFormat::Version1)
    }

    /// Likewise, for a value that is an element.
    fn write_element(
        &mut self,
        member: &Member,
        form: Form,
        value: Cell,
        write_as: InstructionFormat,
    ) -> Option<InstructionFormat> {
        let start = self.out.len();
        let fits = match form {
            Form::Instance => self.reference(Some(&member.name), value, member.ty, ""),
            Form::Rows => self.rows(&member.name, value, member.ty),
            _ => self.holder(&member.name, value, member.ty, ""),
        };
        let is_partial = std::mem::take(&mut self.is_partial);
        let needs_version_2 = std::mem::take(&mut self.needs_version_2);
        // Part of a faulty value could mislead a reader.
        if !fits || needs_version_2 && write_as == InstructionFormat::Version1 {
            self.out.truncate(start);
            return Some(InstructionFormat::Version1);
        }
        let oldest_sufficient = if needs_version_2 {
            InstructionFormat::Version2
        } else {
            InstructionFormat::Version1
        };
        is_partial.then_some(oldest_sufficient)
    }

    fn write_inverse(
        &mut self,
        instance: Instance<'_>,
        member: &Member,
        is_repeated: bool,
        all: &[InverseEntry],
    ) {
        let model = self.model;
        let declared = nesting(model.schema, member.ty).innermost;
        let is_declared = |entry: &&InverseEntry| {
            member.is_inverse_of(model.schema, entry.via, model.layout(entry.referrer))
        };
        let entries: Vec<&InverseEntry> = all.iter().filter(is_declared).collect();
        let name = is_repeated.then_some(&*member.name);
        let write_each = |writing: &mut Self| {
            for InverseEntry {
                referrer, order, ..
            } in &entries
            {
                let path = order.map(|order| format!(r#" path="{MEMBER_PATH}{order}""#));
                writing.reference(
                    name,
                    Cell::instance(*referrer),
                    declared,
                    &path.unwrap_or_default(),
                );
            }
            true
        };

        if is_repeated {
            write_each(self);
        } else if !entries.is_empty() {
            self.around(&member.name, "", write_each);
        }
        if is_repeated && entries.len() > 1 && !model.schema.xml.repeats_officially {
            let subject = format!("{}.{}", instance.entity_name(), member.name);
            self.warn(subject, REPEATED, Some(instance.number()));
        }
    }
}
