//! The elements that hold an attribute's value: a wrapped scalar, a list, or the instances of one.

use express_vocabulary::xml::names::{COMPLEX, OF_HOLDERS};

use super::Reading;
use super::elements::{Frame, Target, Value};
use super::lists::position;
use super::markup::Markup;
use super::names::Meaning;
use crate::formats::xml::forms::levels;
use crate::formats::xml::notes::cut;
use crate::schema::def::{Aggregate, Ty, Type};
use crate::store::cell::{Cell, tag};

/// Values may hold values this deep. With their types and rows, that stays within what a model allows.
const MAX_VALUE_DEPTH: usize = 8;

impl<'t> Reading<'t> {
    #[inline]
    pub(super) fn value(
        &mut self,
        ty: Type,
        target: Target,
        names: Option<Ty>,
        markup: &Markup<'t>,
        depth: usize,
    ) -> Frame<'t> {
        let mut names_given = self.attributes.iter().map(|&(name, _)| name);
        if let Some(name) = names_given.find(|name| !OF_HOLDERS.contains(name)) {
            self.error(format!(
                "the XML attribute {} stands on no instance, and was not read",
                cut(name)
            ));
        }
        Frame::Value(Value {
            ty,
            target,
            names,
            first: self.members.len(),
            first_position: self.positions.len(),
            depth,
            is_nil: markup.is_nil(),
            sizes: markup.sizes,
            extra_bits: markup
                .extra_bits
                .and_then(|text| text.parse().ok())
                .unwrap_or(0),
        })
    }

    #[inline]
    pub(super) fn in_value(&mut self, name: &'t str, markup: &Markup<'t>) -> Frame<'t> {
        let Some(&Frame::Value(Value {
            ty,
            target,
            depth,
            first,
            ..
        })) = self.frames.last()
        else {
            return Frame::Skipped;
        };
        let meaning = match markup.parts.is_some() || markup.ty.is_some() {
            true => self
                .entity_of(name, markup)
                .map_or_else(|| self.names.meaning(name), Meaning::Entity),
            false => self.names.meaning(name),
        };
        let may_be_own_attribute = !self.has_only_holders || matches!(meaning, Meaning::Unknown);
        if may_be_own_attribute
            && self.members.len() == first
            && let Some(index) = self.become_instance(name, meaning)
        {
            return self.in_instance(index, name, markup);
        }

        self.positions.extend(markup.position.and_then(position));
        let member = match self.schema.unwrapped(ty) {
            Type::Aggregate(aggregate) => *aggregate.member,
            _ => ty,
        };
        let mut leaf = self.schema.unwrapped(member);
        if matches!(leaf, Type::Aggregate(_)) {
            leaf = self.schema.unwrapped(levels(self.schema, leaf).1);
        }
        let is_in_select = matches!(leaf, Type::Select(_) | Type::Generic);
        match meaning {
            Meaning::Entity(kind) if matches!(target, Target::Inverse { .. }) => {
                self.instance(Some(kind), markup, target)
            }
            Meaning::Entity(kind) => self.instance(Some(kind), markup, Target::Member),
            _ if name == COMPLEX && markup.reference.is_some() => {
                self.instance(None, markup, Target::Member)
            }
            _ if depth >= MAX_VALUE_DEPTH || markup.reference.is_some() => {
                self.unknown(name, "a value", markup)
            }
            Meaning::Bare {
                namesake: Some(named),
                ..
            } if is_in_select => self.value(
                Type::Defined(named),
                Target::Member,
                Some(named),
                markup,
                depth + 1,
            ),
            Meaning::Defined(named) => self.value(
                Type::Defined(named),
                Target::Member,
                is_in_select.then_some(named),
                markup,
                depth + 1,
            ),
            Meaning::Bare { ty: bare, .. } => self.value(
                if is_in_select { bare } else { leaf },
                Target::Member,
                None,
                markup,
                depth + 1,
            ),
            Meaning::Row => self.value(member, Target::Member, None, markup, depth + 1),
            Meaning::Unknown => self.unknown(markup.ty.unwrap_or(name), self.schema.name(), markup),
        }
    }

    /// An element with no XML attributes turns out to be an instance once its first child is an attribute.
    #[inline]
    fn become_instance(&mut self, child: &str, meaning: Meaning) -> Option<u32> {
        let Some(&Frame::Value(Value { ty, target, .. })) = self.frames.last() else {
            return None;
        };
        let holds_instance =
            matches!(target, Target::Inverse { .. }) && matches!(meaning, Meaning::Entity(_));
        let kind = if holds_instance {
            None
        } else {
            self.declared_entity(ty, target)
        }?;
        self.names.kinds[kind as usize].member(child)?;

        let attributes = std::mem::take(&mut self.attributes);
        let index = self.define(kind, None);
        self.attributes = attributes;
        self.deliver(Cell::instance(index), target, None);
        *self.frames.last_mut()? = Frame::Instance(index);
        Some(index)
    }

    #[inline]
    pub(super) fn end_value(&mut self, value: &Value<'t>) {
        let count = self.members.len() - value.first;
        let has_text = !self.content.trim_ascii().is_empty();
        if count > 0 && has_text {
            self.stray_text();
        }
        let (mut cell, needs_shape) = match self.schema.unwrapped(value.ty) {
            _ if count == 0 && value.is_nil && !has_text => (Cell::UNSET, false),
            Type::Aggregate(aggregate) if count > 0 => self.end_list(value, &aggregate),
            _ if count > 0 => {
                if count > 1 {
                    self.error("an element holds several values where one belongs, and only the first was read");
                }
                (self.members[value.first], false)
            }
            _ => {
                let content = std::mem::take(&mut self.content);
                let parsed = self.parse(&content, value.ty, value.extra_bits);
                self.content = content;
                parsed
            }
        };
        self.members.truncate(value.first);
        self.positions.truncate(value.first_position);
        if let Some(ty) = value.names.filter(|_| cell != Cell::UNSET) {
            cell = self.pool.push_typed(Some(ty), "", cell);
        }

        match value.target {
            Target::Explicit {
                index, position, ..
            } => self.set(index, position, cell, needs_shape),
            Target::Member if cell == Cell::UNSET && !value.is_nil => {
                self.error("an element has no value, and was left out")
            }
            Target::Member => self.members.push(cell),
            Target::Inverse { .. } if count > 0 || has_text => {
                self.error("an inverse attribute holds a value, which was not read")
            }
            Target::Inverse { .. } | Target::Nowhere => {}
        }
    }

    fn end_list(&mut self, value: &Value<'t>, aggregate: &Aggregate) -> (Cell, bool) {
        // The element of a named list may hold that type's own element.
        let is_nested = matches!(self.schema.unwrapped(*aggregate.member), Type::Aggregate(_));
        if let [only] = self.members[value.first..]
            && only.tag() == tag::LIST
            && !is_nested
        {
            return (only, false);
        }
        self.arrange(value.first, value.first_position);
        let sizes = value
            .sizes
            .filter(|_| is_nested)
            .into_iter()
            .flat_map(str::split_ascii_whitespace);
        let sizes: Vec<usize> = sizes.map_while(|size| size.parse().ok()).collect();
        self.finish_list(value.first, aggregate, &sizes)
    }
}
