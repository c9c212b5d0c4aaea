//! Writes a model in IFC4's layout. Each instance stands at the top, in file order, with its number in its id.

mod document;
mod instances;
mod inverses;
mod lists;
mod plan;
mod references;
mod text;
mod values;

use std::collections::BTreeMap;
use std::io::{self, Write};

pub(super) use document::visible_header;
use inverses::Inverses;
pub(super) use plan::ElementPlans;

use super::instructions::InstructionFormat;
use crate::error::Error;
use crate::finding::{Finding, Kind};
use crate::store::{AnyModel, Instance};
use crate::words::counted;

/// The text is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

const NO_FORM: &str = "has a value that the official layout has no form for; we read it back, but other tools may not";

struct Writing<'m> {
    model: &'m AnyModel,
    plans: &'m ElementPlans<'m>,
    out: String,
    depth: usize,
    // The writers of a value's parts set these. `instances.rs` reads and clears them when the value ends.
    has_line_break: bool,
    has_guessed_text: bool,
    /// What was written is valid, but is not the whole value.
    is_partial: bool,
    /// Version 1 of instructions left this whole element out, so only version 2 can describe what was written.
    needs_version_2: bool,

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
        let plans = ElementPlans::of(self);
        let inverses = Inverses::of(self, &plans);
        let mut writing = Writing::new(self, &plans);

        writing.open_document()?;
        for index in self.instances().filter_map(Instance::index) {
            writing.write_instance(index, &inverses)?;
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

/// A document of these instances as the layout shows them, with no instructions and no inverses.
/// `format_of` takes an instance and the position of a value.
pub(super) fn visible_instances(
    model: &AnyModel,
    plans: &ElementPlans<'_>,
    instances: impl Iterator<Item = u32>,
    format_of: impl Fn(u32, usize) -> InstructionFormat,
) -> String {
    let mut writing = Writing::new(model, plans);
    writing.open_root();
    for index in instances {
        let element = writing.open_instance(index, &Inverses::default(), &|position| {
            format_of(index, position)
        });
        writing.close_instance(&element);
    }
    format!("{}</{}>", writing.out, model.schema.xml.root)
}

impl<'m> Writing<'m> {
    fn new(model: &'m AnyModel, plans: &'m ElementPlans<'m>) -> Self {
        Self {
            model,
            plans,
            out: String::new(),
            depth: 1,
            has_line_break: false,
            has_guessed_text: false,
            is_partial: false,
            needs_version_2: false,
            warnings: BTreeMap::new(),
        }
    }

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
}
