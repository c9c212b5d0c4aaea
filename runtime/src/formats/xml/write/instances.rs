//! The element of one instance: its values, its inverses, and instructions for what those do not give whole.

use std::fmt::Write;

use express_vocabulary::xml::names::{COMPLEX, COMPLEX_PARTS};

use super::inverses::{Carried, Inverses};
use super::plan::{Member, Role};
use super::{NO_FORM, Writing};
use crate::error::Error;
use crate::formats::part21;
use crate::formats::xml::MEMBER_PATH;
use crate::formats::xml::forms::{Form, levels};
use crate::formats::xml::instructions::{self, Format};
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
    inexact: Vec<Inexact<'m>>,
}

/// A value that needs an instruction.
struct Inexact<'m> {
    attribute: &'m str,
    value: Cell,
    format: Format,
}

impl<'m> Writing<'m> {
    pub(super) fn instance(&mut self, index: u32, inverses: &Inverses) -> Result<(), Error> {
        let instance = Instance::stored(self.model, index);
        let mut element = self.open_instance(index, inverses, &|_| Format::Second);

        let mut all = Vec::new();
        for Inexact {
            attribute,
            value,
            format,
        } in element.inexact.drain(..)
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
        if inverses.uncarried.contains(&index) {
            all.push(instructions::written(
                instructions::ID,
                &format!("i{}", instance.number()),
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
        format_of: &dyn Fn(usize) -> Format,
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

        let mut inexact = Vec::new();
        for member in members.iter().filter(is_xml_attribute) {
            inexact.extend(self.explicit(instance, member, inverses, format_of));
        }
        self.out += ">\n";
        let content_start = self.out.len();
        self.depth = 2;
        for member in members.iter().filter(|member| !is_xml_attribute(member)) {
            match member.role {
                Role::Explicit { .. } => {
                    inexact.extend(self.explicit(instance, member, inverses, format_of))
                }
                Role::Inverse { is_repeated, .. } => {
                    self.inverse(instance, member, is_repeated, inverses.under(index))
                }
            }
        }
        Element {
            name,
            content_start,
            inexact,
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
        let leaves = &plans.of_instance(index).leaves;
        if let [only] = leaves[..] {
            let _ = write!(self.out, r#"  <{} id="i{number}""#, plans.name(only));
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
            r#"  <{COMPLEX} id="i{number}" {COMPLEX_PARTS}="{parts}""#
        );
        COMPLEX
    }

    /// Writes what the layout has a form for. It gives the value if that is not the whole.
    fn explicit(
        &mut self,
        instance: Instance<'_>,
        member: &'m Member,
        inverses: &Inverses,
        format_of: &dyn Fn(usize) -> Format,
    ) -> Option<Inexact<'m>> {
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
            _ if is_derived => (value != Cell::DERIVED).then_some(Format::First),
            _ if value == Cell::UNSET => None,
            Form::Omitted => inverses
                .incomplete
                .get(&(instance.index()?, position))
                .copied(),
            Form::Attribute => self.xml_attribute(member, value, format_of(position)),
            Form::Instance | Form::Holder | Form::Rows => {
                self.element(member, form, value, format_of(position))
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
        Some(Inexact {
            attribute: &member.name,
            value,
            format: format?,
        })
    }

    /// It gives the format of the instruction that the value needs, if it needs one.
    fn xml_attribute(&mut self, member: &Member, value: Cell, format: Format) -> Option<Format> {
        let start = self.out.len();
        let _ = write!(self.out, r#" {}=""#, member.name);
        let text_start = self.out.len();
        let is_exact = self.flat(value, member.ty);
        let is_partial = std::mem::take(&mut self.is_partial);
        if !is_exact
            && format == Format::Second
            && self.is_refused(&self.out[text_start..], member.ty)
        {
            self.out.truncate(start);
            return Some(Format::Second);
        }
        self.out.push('"');
        (is_partial || !is_exact).then_some(Format::First)
    }

    /// Likewise, for a value that is an element.
    fn element(
        &mut self,
        member: &Member,
        form: Form,
        value: Cell,
        format: Format,
    ) -> Option<Format> {
        let start = self.out.len();
        let fits = match form {
            Form::Instance => self.reference(Some(&member.name), value, member.ty, ""),
            Form::Rows => self.rows(&member.name, value, member.ty),
            _ => self.holder(&member.name, value, member.ty, ""),
        };
        let is_partial = std::mem::take(&mut self.is_partial);
        let needs_second_format = std::mem::take(&mut self.needs_second_format);
        // Part of a faulty value could mislead a reader.
        if !fits || needs_second_format && format == Format::First {
            self.out.truncate(start);
            return Some(Format::First);
        }
        let earliest = if needs_second_format {
            Format::Second
        } else {
            Format::First
        };
        is_partial.then_some(earliest)
    }

    fn inverse(
        &mut self,
        instance: Instance<'_>,
        member: &Member,
        is_repeated: bool,
        all: &[Carried],
    ) {
        let model = self.model;
        let (_, declared) = levels(model.schema, member.ty);
        let is_declared = |carried: &&Carried| {
            member.is_inverse_of(model.schema, carried.via, model.layout(carried.referrer))
        };
        let carried: Vec<&Carried> = all.iter().filter(is_declared).collect();
        let name = is_repeated.then_some(&*member.name);
        let write_each = |writing: &mut Self| {
            for Carried {
                referrer, order, ..
            } in &carried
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
        } else if !carried.is_empty() {
            self.around(&member.name, "", write_each);
        }
        if is_repeated && carried.len() > 1 && !model.schema.xml.repeats_officially {
            let subject = format!("{}.{}", instance.entity_name(), member.name);
            self.warn(subject, REPEATED, Some(instance.number()));
        }
    }
}
