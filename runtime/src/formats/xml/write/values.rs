//! Values as elements. Each function says whether the value fits its type well enough to be written.

use std::fmt::Write;

use express_vocabulary::xml::names::{self, EXTRA_BITS};

use super::Writing;
use super::text::{hexadecimal, is_plain_binary};
use crate::formats::xml::forms::{Nesting, is_flat, nesting};
use crate::schema::def::{Ty, Type};
use crate::store::Field;
use crate::store::cell::{Cell, tag};

/// A value that is nested deeper in elements than this is left to a processing instruction.
const MAX_DEPTH: usize = 8;

impl<'m> Writing<'m> {
    /// What wrappers call a type that is no aggregate.
    pub(super) fn wrapped_name(&self, ty: Type) -> &'m str {
        match ty {
            Type::Defined(named) => self.plans.name(named),
            Type::Integer => names::INTEGER,
            Type::Boolean => "boolean",
            Type::Logical => "logical",
            Type::String(_) => "string",
            Type::Binary(_) => names::BINARY,
            _ => names::REAL,
        }
    }

    /// Notes that a part of a valid value has no form. The rest is still written, so that the file stays valid.
    pub(super) fn leave_out(&mut self) {
        self.is_partial = true;
        self.needs_version_2 = true;
    }

    pub(super) fn nil(&mut self, name: &str, further: &str) {
        self.indent();
        let _ = writeln!(self.out, r#"<{name}{further} xsi:nil="true"/>"#);
    }

    /// An element of that name, with the value inside. `further` are its XML attributes.
    pub(super) fn holder(&mut self, name: &str, value: Cell, ty: Type, further: &str) -> bool {
        let schema = self.model.schema;
        let Nesting { levels, innermost } = nesting(schema, ty);
        match schema.unwrapped(innermost) {
            _ if self.reads_as_unset(value, ty) => false,
            _ if !levels.is_empty() => self.list(name, value, ty, further),
            Type::Select(_) | Type::Generic | Type::GenericEntity => {
                self.around(name, further, |writing| writing.member(value, ty, ""))
            }
            _ => self.text_element(name, value, ty, further),
        }
    }

    pub(super) fn around(
        &mut self,
        name: &str,
        further: &str,
        content: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        self.indent();
        let _ = writeln!(self.out, "<{name}{further}>");
        let content_start = self.out.len();
        self.depth += 1;
        let fits = content(self);
        self.depth -= 1;
        if self.out.len() == content_start {
            // Where the XSD allows no element, it allows no white space either.
            self.out
                .replace_range(content_start - ">\n".len().., "/>\n");
        } else {
            self.indent();
            let _ = writeln!(self.out, "</{name}>");
        }
        fits
    }

    pub(super) fn text_element(
        &mut self,
        name: &str,
        value: Cell,
        ty: Type,
        further: &str,
    ) -> bool {
        self.indent();
        let _ = write!(self.out, "<{name}{further}");
        let fits = match (
            self.model.schema.unwrapped(ty),
            self.model.origin().field(value),
        ) {
            (Type::Binary(_), Field::Binary(encoded)) => {
                let _ = match hexadecimal(encoded) {
                    (digits, 0) => write!(self.out, ">{digits}"),
                    (digits, extra_bits) => {
                        write!(self.out, r#" {EXTRA_BITS}="{extra_bits}">{digits}"#)
                    }
                };
                if !is_plain_binary(encoded) {
                    self.leave_out();
                }
                true
            }
            _ => {
                self.out.push('>');
                self.flat(value, ty)
            }
        };
        let _ = writeln!(self.out, "</{name}>");
        fits
    }

    /// A member of a list or a select, as an element called after its entity or type.
    pub(super) fn member(&mut self, value: Cell, ty: Type, further: &str) -> bool {
        match self.model.schema.unwrapped(ty) {
            Type::Select(_) if value.tag() == tag::TYPED => match value.ty() {
                Ty::NONE => false,
                named if self.depth >= MAX_DEPTH => {
                    self.nil(&names::wrapper(self.plans.name(named)), further);
                    self.leave_out();
                    true
                }
                named => self.wrapper(Type::Defined(named), self.model.pool.inner(value), further),
            },
            Type::Entity(_) | Type::Select(_) | Type::Generic | Type::GenericEntity => {
                self.reference(None, value, ty, further)
            }
            _ => self.wrapper(ty, value, further),
        }
    }

    fn wrapper(&mut self, ty: Type, value: Cell, further: &str) -> bool {
        let name = names::wrapper(self.wrapped_name(ty));
        if is_flat(self.model.schema, ty) {
            return self.text_element(&name, value, ty, further);
        }
        self.holder(&name, value, ty, further)
    }
}
