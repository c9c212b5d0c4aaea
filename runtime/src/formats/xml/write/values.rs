//! Values as elements. Each function says whether a reader gets the very value back.

use std::fmt::Write;

use express_vocabulary::xml::names::{self, ARRAY_SIZE, EXTRA_BITS};

use super::Writing;
use super::text::{hexadecimal, is_plain_binary};
use crate::formats::xml::forms::{is_flat, levels};
use crate::schema::def::{Ty, Type};
use crate::store::cell::{Cell, tag};
use crate::store::{Field, Instance};

/// A value that is nested deeper in elements than this is left to a processing instruction.
const MAX_DEPTH: usize = 8;

/// The element of a value whose type has no name.
fn bare_wrapper(ty: Type) -> &'static str {
    match ty {
        Type::Integer => names::INTEGER,
        Type::Boolean => "boolean",
        Type::Logical => "logical",
        Type::String(_) => "string",
        Type::Binary(_) => names::BINARY,
        _ => names::REAL,
    }
}

impl Writing<'_> {
    /// The entity that an element names for an instance, where `declared` is wanted.
    fn entity_name(&self, value: Cell, declared: Type) -> Option<Ty> {
        let schema = self.model.schema;
        let declared = match schema.unwrapped(declared) {
            Type::Entity(entity) => Some(entity),
            Type::Select(select) => schema
                .members(select)
                .iter()
                .copied()
                .find(|&ty| schema.is_entity(ty)),
            _ => return None,
        };
        match self.model.origin().field(value) {
            Field::Instance(instance) => self
                .plans
                .of_instance(instance.index()?)
                .leaves
                .first()
                .copied(),
            Field::Dangling(_) => declared,
            _ => None,
        }
    }

    /// An element that refers to an instance. Without a `name` it is called after the instance's entity.
    pub(super) fn reference(
        &mut self,
        name: Option<&str>,
        value: Cell,
        declared: Type,
        further: &str,
    ) -> bool {
        let Some(entity) = self.entity_name(value, declared) else {
            return false;
        };
        let number = self
            .model
            .pool
            .number(value)
            .unwrap_or_else(|| Instance::stored(self.model, value.start() as u32).number());
        let is_declared =
            matches!(self.model.schema.unwrapped(declared), Type::Entity(own) if own == entity);
        let entity = self.plans.name(entity);
        self.indent();
        let _ = match name {
            Some(name) if !is_declared => write!(self.out, r#"<{name} xsi:type="{entity}""#),
            _ => write!(self.out, "<{}", name.unwrap_or(entity)),
        };
        let _ = writeln!(self.out, r#" ref="i{number}" xsi:nil="true"{further}/>"#);
        true
    }

    /// An element of that name, with the value inside. `further` are its XML attributes.
    pub(super) fn holder(&mut self, name: &str, value: Cell, ty: Type, further: &str) -> bool {
        let schema = self.model.schema;
        let (levels, leaf) = levels(schema, ty);
        match schema.unwrapped(leaf) {
            _ if self.reads_as_unset(value, ty) => false,
            _ if !levels.is_empty() => self.list(name, value, levels.len(), leaf, further),
            Type::Select(_) => self.around(name, further, |writing| writing.member(value, ty, "")),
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
        self.depth += 1;
        let is_exact = content(self);
        self.depth -= 1;
        self.indent();
        let _ = writeln!(self.out, "</{name}>");
        is_exact
    }

    fn text_element(&mut self, name: &str, value: Cell, ty: Type, further: &str) -> bool {
        self.indent();
        let _ = write!(self.out, "<{name}{further}");
        let is_exact = match (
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
                is_plain_binary(encoded)
            }
            _ => {
                self.out.push('>');
                self.flat(value, ty)
            }
        };
        let _ = writeln!(self.out, "</{name}>");
        is_exact
    }

    /// A member of a list or a select, as an element called after its entity or type.
    fn member(&mut self, value: Cell, ty: Type, further: &str) -> bool {
        let schema = self.model.schema;
        match (schema.unwrapped(ty), ty) {
            (Type::Select(_), _) if value.tag() == tag::TYPED => {
                value.ty() != Ty::NONE
                    && self.depth < MAX_DEPTH
                    && self.wrapper(value.ty(), self.model.pool.inner(value), further)
            }
            (Type::Entity(_) | Type::Select(_), _) => self.reference(None, value, ty, further),
            (_, Type::Defined(named)) => self.wrapper(named, value, further),
            (bare, _) => self.text_element(&names::wrapper(bare_wrapper(bare)), value, ty, further),
        }
    }

    fn wrapper(&mut self, named: Ty, value: Cell, further: &str) -> bool {
        let schema = self.model.schema;
        let (name, ty) = (names::wrapper(self.plans.name(named)), Type::Defined(named));
        if is_flat(schema, ty) {
            return self.text_element(&name, value, ty, further);
        }
        self.holder(&name, value, ty, further)
    }

    /// The values inside `depth` levels of lists, each with its indices. `None` if a level is missing or empty.
    fn leaves(
        &self,
        list: Cell,
        depth: usize,
        path: &mut Vec<usize>,
        leaves: &mut Vec<(Vec<usize>, Cell)>,
    ) -> Option<()> {
        let members = self
            .model
            .pool
            .as_list(list)
            .filter(|members| !members.is_empty())?;
        for (index, &member) in members.iter().enumerate() {
            path.push(index);
            match depth {
                1 => leaves.push((path.clone(), member)),
                _ => self.leaves(member, depth - 1, path, leaves)?,
            }
            path.pop();
        }
        Some(())
    }

    fn list(&mut self, name: &str, list: Cell, depth: usize, leaf: Type, further: &str) -> bool {
        let Some(members) = self.model.pool.as_list(list) else {
            return false;
        };
        if depth == 1 || members.is_empty() {
            return self.around(name, further, |writing| {
                let mut is_exact = true;
                for &member in members {
                    is_exact &= writing.member(member, leaf, "");
                }
                is_exact
            });
        }

        let mut leaves = Vec::new();
        if self
            .leaves(list, depth, &mut Vec::new(), &mut leaves)
            .is_none()
        {
            return false;
        }
        let joined = |numbers: &mut dyn Iterator<Item = usize>| {
            Vec::from_iter(numbers.map(|number| number.to_string())).join(" ")
        };
        let sizes: Vec<usize> = (0..depth)
            .map(|level| {
                leaves
                    .iter()
                    .map(|(path, _)| path[level] + 1)
                    .max()
                    .unwrap_or(0)
            })
            .collect();
        let is_regular = sizes
            .iter()
            .try_fold(1_usize, |count, &size| count.checked_mul(size))
            == Some(leaves.len());
        let further = match is_regular {
            true => format!(
                r#"{further} {}:{ARRAY_SIZE}="{}""#,
                self.model.schema.xml.prefix,
                joined(&mut sizes.into_iter())
            ),
            false => further.to_owned(),
        };
        self.around(name, &further, |writing| {
            let mut is_exact = is_regular || depth == 2;
            for (path, member) in leaves {
                let position = if is_regular {
                    String::new()
                } else {
                    format!(r#" pos="{}""#, joined(&mut path.into_iter()))
                };
                is_exact &= writing.member(member, leaf, &position);
            }
            is_exact
        })
    }

    /// An element for each inner list, with its values as text.
    pub(super) fn rows(&mut self, name: &str, list: Cell, ty: Type) -> bool {
        let schema = self.model.schema;
        let (Type::Aggregate(outer), Some(rows)) =
            (schema.unwrapped(ty), self.model.pool.as_list(list))
        else {
            return false;
        };
        let row_name = names::wrapper(&names::row(match levels(schema, ty).1 {
            Type::Defined(named) => self.plans.name(named),
            bare => bare_wrapper(bare),
        }));
        self.around(name, "", |writing| {
            let mut is_exact = true;
            for &row in rows {
                is_exact &= writing.text_element(&row_name, row, *outer.member, "");
            }
            is_exact
        })
    }
}
