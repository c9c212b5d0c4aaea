//! What the start and the end of each element do. The open elements are a stack on the heap, so no
//! nesting can overflow the thread's.

use super::lists::position;
use super::markup::{Markup, local};
use super::names::{Meaning, Member};
use super::notes::cut;
use super::prolog::CONTAINERS;
use super::{Reading, linking};
use crate::formats::xml::forms::levels;
use crate::formats::xml::{COMPLEX, MEMBER_PATH, header};
use crate::schema::def::{Aggregate, Attr, Ty, Type};
use crate::store::Record;
use crate::store::cell::{Cell, tag};

/// Values may hold values this deep. With their types and rows, that stays within what a model allows.
const MAX_VALUE_DEPTH: usize = 8;

/// An open element.
pub(super) enum Frame<'t> {
    /// It holds instances.
    Container,
    Header,
    HeaderField(usize),
    Instance(u32),
    Value(Value<'t>),
    /// It has been reported. The instances in it are still read.
    Unknown,
    /// It refers to an instance, and should be empty.
    Reference,
    Skipped,
}

/// An element that holds a value, as text or as further elements.
pub(super) struct Value<'t> {
    ty: Type,
    target: Target,
    /// The type that the value names in a select.
    names: Option<Ty>,
    /// Where its members start in the reader's stacks.
    first: usize,
    first_position: usize,
    depth: usize,
    is_nil: bool,
    sizes: Option<&'t str>,
    extra_bits: usize,
}

/// Where a value goes.
#[derive(Clone, Copy)]
enum Target {
    Explicit {
        index: u32,
        position: usize,
        ty: Type,
    },
    Inverse {
        index: u32,
        via: Attr,
    },
    /// Into the value around it.
    Member,
    Nowhere,
}

impl<'t> Reading<'t> {
    /// The frame of an element that starts.
    #[inline]
    pub(super) fn start(&mut self, name: &'t str, markup: &Markup<'t>) -> Frame<'t> {
        match self.frames.last() {
            None => Frame::Container,
            Some(&Frame::Instance(index)) => self.in_instance(index, name, markup),
            Some(Frame::Value(_)) => self.in_value(name, markup),
            Some(Frame::Container) => self.in_container(name, markup),
            Some(Frame::Unknown) => match self.entity_of(name, markup) {
                Some(kind) => self.instance(Some(kind), markup, Target::Nowhere),
                None => Frame::Unknown,
            },
            Some(Frame::Header) => match header::FIELDS.iter().position(|field| *field == name) {
                Some(field) => Frame::HeaderField(field),
                None => self.unknown(name, "the header", markup),
            },
            Some(Frame::HeaderField(_)) => self.unknown(name, "the header", markup),
            Some(Frame::Reference) => {
                self.warning("an element with `ref` has content, which was passed over");
                Frame::Skipped
            }
            Some(Frame::Skipped) => Frame::Skipped,
        }
    }

    #[inline]
    pub(super) fn end(&mut self, frame: Frame<'t>) {
        match frame {
            Frame::Value(value) => self.end_value(&value),
            Frame::HeaderField(field) => {
                let separator = if self.header[field].is_empty() {
                    ""
                } else {
                    ", "
                };
                self.header[field].extend([separator, &self.content]);
            }
            _ => {}
        }
        self.content.clear();
    }

    #[cold]
    fn unknown(&mut self, name: &str, place: &str, markup: &Markup<'t>) -> Frame<'t> {
        self.error(format!(
            "<{}> is no element of {place}, and was not read",
            cut(name)
        ));
        self.skipped.extend(markup.id);
        Frame::Unknown
    }

    /// The kind of instance that an element's name and `xsi:type` give.
    #[inline]
    fn entity_of(&mut self, name: &str, markup: &Markup<'t>) -> Option<u32> {
        if let Some(parts) = markup.parts.filter(|_| name == COMPLEX) {
            return self.names.complex_kind(parts);
        }
        match self.names.meaning(markup.ty.map_or(name, local)) {
            Meaning::Entity(kind) => Some(kind),
            _ => None,
        }
    }

    fn in_container(&mut self, name: &'t str, markup: &Markup<'t>) -> Frame<'t> {
        if let Some(kind) = self.entity_of(name, markup) {
            return self.instance(Some(kind), markup, Target::Nowhere);
        }
        match name {
            "header" | "iso_10303_28_header" => Frame::Header,
            "express" | "schema_population" | "configuration" => Frame::Skipped,
            _ if CONTAINERS.contains(&name) => Frame::Container,
            _ => self.unknown(markup.ty.unwrap_or(name), self.schema.name(), markup),
        }
    }

    /// The id that an element refers to. An instance may have an `href` of its own, as a link.
    #[inline]
    fn referent(&mut self, markup: &Markup<'t>) -> Option<&'t str> {
        if markup.reference.is_some()
            && markup.id.is_some()
            && markup.id != markup.reference
            && !self.attributes.is_empty()
        {
            self.warning(
                "an instance has a `ref` beside its own id and values; the `ref` was passed over",
            );
            return None;
        }
        if markup.reference.is_some() || markup.id.is_some() || !self.attributes.is_empty() {
            return markup.reference;
        }
        let href = markup.href?;
        self.warning("`href` was read as `ref`");
        Some(href.strip_prefix('#').unwrap_or(href))
    }

    /// An element that is an instance, or refers to one.
    #[inline]
    fn instance(&mut self, kind: Option<u32>, markup: &Markup<'t>, target: Target) -> Frame<'t> {
        let (value, frame) = match (self.referent(markup), kind) {
            (Some(id), _) => (self.reference(id), Frame::Reference),
            (None, Some(kind))
                if !markup.is_nil() || markup.id.is_some() || !self.attributes.is_empty() =>
            {
                let index = self.define(kind, markup.id);
                (Cell::instance(index), Frame::Instance(index))
            }
            (None, _) => (Cell::UNSET, Frame::Reference),
        };
        let order = markup
            .path
            .and_then(|path| path.strip_prefix(MEMBER_PATH)?.parse().ok());
        self.deliver(value, target, order);
        frame
    }

    /// Adds an instance with the values of its XML attributes.
    fn define(&mut self, kind: u32, id: Option<&'t str>) -> u32 {
        let index = self.records.len() as u32;
        let blank = &self.names.kinds[kind as usize].blank;
        let (start, length) = (self.pool.cells.len() as u32, blank.len() as u32);
        self.pool.cells.extend_from_slice(blank);
        let (number, line) = (self.number_for(id, index), self.line() as u32);
        self.records.push(Record {
            number,
            start,
            length,
            layout: kind,
            line,
        });

        for at in 0..self.attributes.len() {
            let (name, written) = self.attributes[at];
            let Some(Member::Explicit { position, ty }) =
                self.names.kinds[kind as usize].member(name)
            else {
                let entity = &self.names.kinds[kind as usize].layout.name;
                self.error(format!(
                    "{entity} has no attribute {}, so its value was not read",
                    cut(name)
                ));
                continue;
            };
            let text = self.unescaped(written);
            let (value, needs_shape) = self.parse(&text, ty, 0);
            self.set(index, position, value, needs_shape);
        }
        index
    }

    #[inline]
    fn set(&mut self, index: u32, position: usize, value: Cell, needs_shape: bool) {
        let record = self.records[index as usize];
        let slot = &mut self.pool.cells[record.start as usize + position];
        match *slot {
            _ if value == Cell::UNSET => {}
            Cell::UNSET => *slot = value,
            Cell::DERIVED => self.warning("a derived attribute has a value, which was passed over"),
            _ => {
                let entity = &self.names.kinds[record.layout as usize].layout.name;
                self.error(format!(
                    "an attribute of {entity} is given twice, and only the first was read"
                ));
            }
        }
        if needs_shape {
            self.nets.push((index, position));
        }
    }

    /// Puts an instance where it belongs. `order` is its owner's place in an omitted list.
    #[inline]
    fn deliver(&mut self, value: Cell, target: Target, order: Option<u32>) {
        match target {
            Target::Member => self.members.push(value),
            _ if value == Cell::UNSET => {}
            Target::Explicit {
                index,
                position,
                ty,
            } if matches!(self.schema.unwrapped(ty), Type::Aggregate(_)) => {
                self.warning(
                    "the element of a list is itself an instance, which was read as a member",
                );
                self.additions
                    .push(linking::Addition::member(index, position, value));
            }
            Target::Explicit {
                index, position, ..
            } => self.set(index, position, value, false),
            Target::Inverse { index, via } => {
                let line = self.line();
                self.inverses.push(linking::Inverse {
                    referrer: value,
                    via,
                    owner: index,
                    order,
                    line,
                });
            }
            Target::Nowhere => {}
        }
    }

    #[inline]
    fn in_instance(&mut self, index: u32, name: &'t str, markup: &Markup<'t>) -> Frame<'t> {
        let kind = &mut self.names.kinds[self.records[index as usize].layout as usize];
        let (target, ty) = match kind.member(name) {
            Some(Member::Explicit { position, ty }) => (
                Target::Explicit {
                    index,
                    position,
                    ty,
                },
                ty,
            ),
            Some(Member::Inverse { via, ty }) => (Target::Inverse { index, via }, ty),
            None => {
                let entity = kind.layout.name.clone();
                return self.unknown(name, &entity, markup);
            }
        };
        if markup.reference.is_some() && (markup.id.is_none() || self.attributes.is_empty()) {
            return self.instance(None, markup, target);
        }

        let has_content =
            markup.id.is_some() || markup.href.is_some() || !self.attributes.is_empty();
        match markup
            .ty
            .map(|name| (name, self.names.meaning(local(name))))
        {
            Some((_, Meaning::Entity(kind))) => self.instance(Some(kind), markup, target),
            Some((_, Meaning::Defined(named)))
                if matches!(self.schema.unwrapped(ty), Type::Select(_)) =>
            {
                self.value(Type::Defined(named), target, Some(named), markup, 0)
            }
            Some((name, Meaning::Unknown)) => self.unknown(name, self.schema.name(), markup),
            _ if has_content => match self.declared_entity(ty, target) {
                Some(kind) => self.instance(Some(kind), markup, target),
                None if markup.href.is_some() => self.instance(None, markup, target),
                None => self.value(ty, target, None, markup, 0),
            },
            _ => self.value(ty, target, None, markup, 0),
        }
    }

    /// The entity that an attribute's element may itself be an instance of.
    fn declared_entity(&mut self, ty: Type, target: Target) -> Option<u32> {
        let ty = match target {
            Target::Inverse { .. } => levels(self.schema, ty).1,
            _ => ty,
        };
        match self.schema.unwrapped(ty) {
            Type::Entity(entity) => Some(self.names.kind_of(&[entity])),
            _ => None,
        }
    }

    #[inline]
    fn value(
        &mut self,
        ty: Type,
        target: Target,
        names: Option<Ty>,
        markup: &Markup<'t>,
        depth: usize,
    ) -> Frame<'t> {
        if let Some(&(name, _)) = self.attributes.first() {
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
    fn in_value(&mut self, name: &'t str, markup: &Markup<'t>) -> Frame<'t> {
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
            Meaning::Defined(named) => self.value(
                Type::Defined(named),
                Target::Member,
                is_in_select.then_some(named),
                markup,
                depth + 1,
            ),
            Meaning::Bare(bare) => self.value(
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
    fn end_value(&mut self, value: &Value<'t>) {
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
