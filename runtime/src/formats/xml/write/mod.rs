//! Writes a model in IFC4's layout. Each instance stands at the top, in file order, with its number in its id.

mod document;
mod inverses;
mod plan;
mod text;
mod values;

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{self, Write};

use express_vocabulary::xml::names::{COMPLEX, COMPLEX_PARTS};
use inverses::{Carried, Inverses};
use plan::{Member, Plans, Role};

use super::forms::{Form, levels};
use super::{EXACT_VALUE, MEMBER_PATH};
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::formats::part21;
use crate::store::cell::Cell;
use crate::store::{AnyModel, Instance};
use crate::words::counted;

/// The text is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

const NO_FORM: &str = "has a value that the official layout has no form for; we read it back, but other tools may not";
const LINE_BREAK: &str = "has a tab or a line break, which other tools may read as a space";
const GUESSED_TEXT: &str = "has a text whose encoding was guessed; it is written as it was read";
const REPEATED: &str = "has several members, and the official XSD allows one; we read them back, but other tools may not";

struct Writing<'m> {
    model: &'m AnyModel,
    plans: &'m Plans<'m>,
    out: String,
    depth: usize,
    /// Of the value at hand.
    has_line_break: bool,
    has_guessed_text: bool,
    has_replaced_character: bool,
    /// For each attribute and cause: the first instance, and how many there are.
    warnings: BTreeMap<(String, &'static str), (Option<u64>, usize)>,
}

fn refusal(problem: String) -> Error {
    io::Error::new(io::ErrorKind::Unsupported, problem).into()
}

impl AnyModel {
    /// Writes the model as ifcXML in IFC4's layout, so that reading it back gives the same model. It needs
    /// the `xml` feature. The result has a warning for each attribute that other tools may read otherwise.
    ///
    /// # Errors
    /// If writing fails; if the model is of IFC2X3; or if it has what XML cannot hold, such as an instance
    /// of an unknown entity. The error names it.
    pub fn write_xml(&self, mut out: impl Write) -> Result<Vec<Finding>, Error> {
        self.check_for_xml()?;
        let plans = Plans::of(self);
        let inverses = Inverses::of(self, &plans);
        let mut writing = Writing {
            model: self,
            plans: &plans,
            out: String::new(),
            depth: 1,
            has_line_break: false,
            has_guessed_text: false,
            has_replaced_character: false,
            warnings: BTreeMap::new(),
        };

        writing.open_document()?;
        for index in self.instances().filter_map(Instance::index) {
            writing.instance(index, &inverses)?;
            if writing.out.len() >= PIECE_BYTES {
                out.write_all(writing.out.as_bytes())?;
                writing.out.clear();
            }
        }
        writeln!(out, "{}</{}>", writing.out, self.schema.xml.root)?;
        out.flush()?;
        Ok(writing.into_warnings())
    }
}

impl Writing<'_> {
    fn indent(&mut self) {
        self.out.extend(std::iter::repeat_n("  ", self.depth));
    }

    fn warn(&mut self, subject: String, cause: &'static str, instance: Option<u64>) {
        self.warnings
            .entry((subject, cause))
            .or_insert((instance, 0))
            .1 += 1;
    }

    fn into_warnings(self) -> Vec<Finding> {
        let warning =
            |((subject, cause), (instance, count)): ((String, &str), (Option<u64>, usize))| {
                let others = if count > 1 {
                    format!(" (and in {})", counted(count - 1, "other instance"))
                } else {
                    String::new()
                };
                Finding {
                    instance,
                    ..Finding::warning(Kind::Syntax, format!("{subject} {cause}{others}"))
                }
            };
        self.warnings.into_iter().map(warning).collect()
    }

    fn instance(&mut self, index: u32, inverses: &Inverses) -> Result<(), Error> {
        let instance = Instance::stored(self.model, index);
        let (entity, number) = (instance.entity_name(), instance.number());
        let plans = self.plans;
        let plan = plans.of_instance(index);
        let element = match plan.leaves[..] {
            [only] => plans.name(only),
            _ => COMPLEX,
        };
        let _ = write!(self.out, r#"  <{element} id="i{number}""#);
        if element == COMPLEX {
            self.warn(
                entity.to_owned(),
                "is several entities at once; we read that back, but the XSD has no form for it",
                Some(number),
            );
            let _ = write!(
                self.out,
                r#" {COMPLEX_PARTS}="{}""#,
                Vec::from_iter(plan.leaves.iter().map(|&leaf| plans.name(leaf))).join(" ")
            );
        }

        let mut inexact = Vec::new();
        let is_xml_attribute = |member: &&Member| {
            matches!(
                member.role,
                Role::Explicit {
                    form: Form::Attribute,
                    ..
                }
            )
        };
        for member in plan.members.iter().filter(is_xml_attribute) {
            inexact.extend(self.explicit(instance, member, inverses));
        }
        self.out += ">\n";
        let content_start = self.out.len();
        self.depth = 2;
        for member in plan
            .members
            .iter()
            .filter(|member| !is_xml_attribute(member))
        {
            match member.role {
                Role::Explicit { .. } => inexact.extend(self.explicit(instance, member, inverses)),
                Role::Inverse { is_repeated, .. } => {
                    self.inverse(instance, member, is_repeated, inverses.under(index))
                }
            }
        }
        for (name, value) in inexact {
            let cannot = || {
                instance.misfit(
                    name,
                    format!(
                        "is {}, which XML cannot hold",
                        self.model.origin().field(value).brief()
                    ),
                )
            };
            let text = part21::value_text(self.model, value).ok_or_else(cannot)?;
            let _ = writeln!(
                self.out,
                "    <?{EXACT_VALUE} {name} {}?>",
                without_closing(&text)
            );
            self.warn(format!("{entity}.{name}"), NO_FORM, Some(number));
        }

        if self.out.len() == content_start {
            self.out
                .replace_range(content_start - ">\n".len().., "/>\n");
        } else {
            let _ = writeln!(self.out, "  </{element}>");
        }
        Ok(())
    }

    /// Writes what the layout has a form for. It gives the name and the value if that is not the whole.
    fn explicit<'p>(
        &mut self,
        instance: Instance<'_>,
        member: &'p Member,
        inverses: &Inverses,
    ) -> Option<(&'p str, Cell)> {
        let Role::Explicit {
            position,
            form,
            is_derived,
        } = member.role
        else {
            return None;
        };
        let (name, value) = (&*member.name, instance.cells()[position]);
        let start = self.out.len();
        let is_exact = match form {
            _ if is_derived => value == Cell::DERIVED,
            _ if value == Cell::UNSET => true,
            Form::Omitted => !inverses.incomplete.contains(&(instance.index()?, position)),
            Form::Instance => self.reference(Some(name), value, member.ty, ""),
            Form::Holder => self.holder(name, value, member.ty, ""),
            Form::Rows => self.rows(name, value, member.ty),
            Form::Attribute => {
                let _ = write!(self.out, r#" {name}=""#);
                let is_exact = self.flat(value, member.ty);
                self.out.push('"');
                is_exact
            }
        };
        // Part of a faulty value could mislead a reader.
        if !is_exact && form != Form::Attribute {
            self.out.truncate(start);
        }

        for (flag, cause) in [
            (std::mem::take(&mut self.has_line_break), LINE_BREAK),
            (std::mem::take(&mut self.has_guessed_text), GUESSED_TEXT),
        ] {
            if flag {
                self.warn(
                    format!("{}.{name}", instance.entity_name()),
                    cause,
                    Some(instance.number()),
                );
            }
        }
        let is_whole = !std::mem::take(&mut self.has_replaced_character) && is_exact;
        (!is_whole).then_some((name, value))
    }

    fn inverse(
        &mut self,
        instance: Instance<'_>,
        member: &Member,
        is_repeated: bool,
        all: &[Carried],
    ) {
        let (_, declared) = levels(self.model.schema, member.ty);
        let model = self.model;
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
        if is_repeated && carried.len() > 1 && !self.model.schema.xml.repeats_officially {
            self.warn(
                format!("{}.{}", instance.entity_name(), member.name),
                REPEATED,
                Some(instance.number()),
            );
        }
    }
}

/// Part 21 text for a processing instruction, which `?>` would end. That can only stand in a string.
fn without_closing(text: &str) -> String {
    text.replace("?>", r"?\X\3E")
}
