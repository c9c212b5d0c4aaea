//! What the start and the end of each element do. The open elements are a stack on the heap, so no
//! nesting can overflow the thread's.

use express_vocabulary::xml::names::{COMPLEX, HEADER, HEADER_FIELDS, TIME_STAMP};

use super::lists::ReadValue;
use super::markup::Markup;
use super::names::{Meaning, Member};
use super::prolog::CONTAINERS;
use super::{Reading, linking};
use crate::formats::xml::MEMBER_PATH;
use crate::formats::xml::forms::nesting;
use crate::formats::xml::notes::cut;
use crate::formats::xml::scan::Name;
use crate::schema::def::{Attr, Ty, Type};
use crate::store::Record;
use crate::store::cell::Cell;

/// An open element.
pub(super) enum OpenElement<'t> {
    /// It holds instances.
    Container,
    Header,
    HeaderField(usize),
    Instance(u32),
    Value(OpenValue<'t>),
    /// It has been reported. The instances in it are still read.
    Unknown,
    /// It refers to an instance, or is nil.
    MustBeEmpty,
    Skipped,
}

/// An element that holds a value, as text or as further elements.
pub(super) struct OpenValue<'t> {
    pub ty: Type,
    pub target: Destination,
    /// The type that the value names in a select.
    pub type_in_select: Option<Ty>,
    /// Where its members start in the reader's stacks.
    pub first_member: usize,
    pub first_position: usize,
    pub depth: usize,
    pub is_nil: bool,
    pub has_child_element: bool,
    pub sizes: Option<&'t str>,
    pub extra_bits: usize,
}

/// Where a value goes.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    Explicit {
        index: u32,
        position: usize,
        ty: Type,
    },
    Inverse {
        index: u32,
        via: Attr,
        is_repeated: bool,
    },
    /// Into the value around it.
    Member,
    Nowhere,
}

impl<'t> Reading<'t> {
    /// Handles a start tag, and gives the element to push on the stack.
    #[inline]
    pub(super) fn start(&mut self, name: &'t str, markup: &Markup<'t>) -> OpenElement<'t> {
        match self.open_elements.last() {
            // Any element of the XSD may be the root, and an instance may stand after the root's end.
            None => match self
                .kind_of_element(name, markup)
                .filter(|_| name != self.schema.xml.root)
            {
                Some(kind) => self.start_instance(Some(kind), markup, Destination::Nowhere),
                None => OpenElement::Container,
            },
            Some(&OpenElement::Instance(index)) => {
                self.start_child_of_instance(index, name, markup)
            }
            Some(OpenElement::Value(_)) => self.start_child_of_value(name, markup),
            Some(OpenElement::Container) => self.start_child_of_container(name, markup),
            Some(OpenElement::Unknown) => match self.kind_of_element(name, markup) {
                Some(kind) => self.start_instance(Some(kind), markup, Destination::Nowhere),
                None => OpenElement::Unknown,
            },
            Some(OpenElement::Header) => {
                match HEADER_FIELDS.iter().position(|field| *field == name) {
                    Some(field) => OpenElement::HeaderField(field),
                    None => self.report_unknown(name, "the header", markup),
                }
            }
            Some(OpenElement::HeaderField(_)) => self.report_unknown(name, "the header", markup),
            Some(OpenElement::MustBeEmpty) => {
                self.warning(
                    "an element with `ref` or `xsi:nil` has content, which was passed over",
                );
                OpenElement::Skipped
            }
            Some(OpenElement::Skipped) => OpenElement::Skipped,
        }
    }

    #[inline]
    pub(super) fn end(&mut self, element: OpenElement<'t>) {
        match element {
            OpenElement::Value(value) => self.end_value(&value),
            OpenElement::HeaderField(field) => {
                let separator = if self.header[field].is_empty() {
                    ""
                } else {
                    ", "
                };
                let text = match HEADER_FIELDS[field] {
                    TIME_STAMP => self.content.trim_ascii(),
                    _ => &self.content,
                };
                self.header[field].extend([separator, text]);
            }
            _ => {}
        }
        self.content.clear();
    }

    #[cold]
    pub(super) fn report_unknown(
        &mut self,
        name: &str,
        place: &str,
        markup: &Markup<'t>,
    ) -> OpenElement<'t> {
        self.error(format!(
            "<{}> is no element of {place}, and was not read",
            cut(name)
        ));
        self.skipped.extend(markup.id);
        OpenElement::Unknown
    }

    /// Reports an element of another namespace, unless it is inside one that is not read.
    #[cold]
    pub(super) fn report_foreign(
        &mut self,
        name: Name<'t>,
        markup: &Markup<'t>,
    ) -> OpenElement<'t> {
        match self.open_elements.last() {
            Some(OpenElement::Unknown) => OpenElement::Unknown,
            Some(OpenElement::Skipped) => OpenElement::Skipped,
            _ => {
                self.error(format!(
                    "<{}> is of the namespace '{}', and was not read",
                    cut(name.written),
                    cut(name.namespace)
                ));
                self.skipped.extend(markup.id);
                OpenElement::Unknown
            }
        }
    }

    /// The kind of instance that an element's name and `xsi:type` give.
    #[inline]
    pub(super) fn kind_of_element(&mut self, name: &str, markup: &Markup<'t>) -> Option<u32> {
        if let Some(parts) = markup.parts.filter(|_| name == COMPLEX) {
            return self.names.complex_kind(parts);
        }
        match self.names.meaning(markup.ty.unwrap_or(name)) {
            Meaning::Entity(kind) => Some(kind),
            _ => None,
        }
    }

    fn start_child_of_container(&mut self, name: &'t str, markup: &Markup<'t>) -> OpenElement<'t> {
        // An earlier version of this crate also gave this name to an entity's element. That has an id, and the header has none.
        if name == HEADER && markup.id.is_none() {
            return OpenElement::Header;
        }
        if let Some(kind) = self.kind_of_element(name, markup) {
            return self.start_instance(Some(kind), markup, Destination::Nowhere);
        }
        match name {
            HEADER | "iso_10303_28_header" => OpenElement::Header,
            "express" | "schema_population" | "configuration" => OpenElement::Skipped,
            _ if CONTAINERS.contains(&name) => OpenElement::Container,
            _ => self.report_unknown(markup.ty.unwrap_or(name), self.schema.name(), markup),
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
        if markup.reference.is_some() && !self.attributes.is_empty() {
            self.warning("an element with `ref` has values, which were passed over");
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
    pub(super) fn start_instance(
        &mut self,
        kind: Option<u32>,
        markup: &Markup<'t>,
        target: Destination,
    ) -> OpenElement<'t> {
        let (value, element) = match (self.referent(markup), kind) {
            (Some(id), _) => (self.reference(id), OpenElement::MustBeEmpty),
            (None, Some(kind))
                if !markup.is_nil() || markup.id.is_some() || !self.attributes.is_empty() =>
            {
                let index = self.define(kind, markup.id);
                (Cell::instance(index), OpenElement::Instance(index))
            }
            (None, _) => (Cell::UNSET, OpenElement::MustBeEmpty),
        };
        let order = markup.path.and_then(|path| {
            let mut words = path.split_ascii_whitespace();
            words.find_map(|word| word.strip_prefix(MEMBER_PATH)?.parse().ok())
        });
        self.deliver(value, target, order);
        element
    }

    /// Adds an instance with the values of its XML attributes.
    pub(super) fn define(&mut self, kind: u32, id: Option<&'t str>) -> u32 {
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
            let (name, text) = self.attributes[at];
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
            let value = self.parse(text, ty, 0);
            self.set(index, position, value);
        }
        index
    }

    #[inline]
    pub(super) fn set(&mut self, index: u32, position: usize, read: ReadValue) {
        let ReadValue {
            cell: value,
            needs_shape,
        } = read;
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
            self.unshaped_lists.push((index, position));
        }
    }

    /// Puts an instance where it belongs. If it stands under an inverse, `order` is the position of the enclosing
    /// instance in this one's list, which the file omits.
    #[inline]
    pub(super) fn deliver(&mut self, value: Cell, target: Destination, order: Option<u32>) {
        match target {
            Destination::Member => self.members.push(value),
            _ if value == Cell::UNSET => {}
            Destination::Explicit {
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
            Destination::Explicit {
                index, position, ..
            } => self.set(index, position, ReadValue::whole(value)),
            Destination::Inverse { index, via, .. } => {
                let line = self.line();
                self.inverses.push(linking::Inverse {
                    referrer: value,
                    via,
                    owner: index,
                    order,
                    line,
                });
            }
            Destination::Nowhere => {}
        }
    }

    #[inline]
    pub(super) fn start_child_of_instance(
        &mut self,
        index: u32,
        name: &'t str,
        markup: &Markup<'t>,
    ) -> OpenElement<'t> {
        let kind = &mut self.names.kinds[self.records[index as usize].layout as usize];
        let (target, ty) = match kind.member(name) {
            Some(Member::Explicit { position, ty }) => (
                Destination::Explicit {
                    index,
                    position,
                    ty,
                },
                ty,
            ),
            Some(Member::Inverse {
                via,
                ty,
                is_repeated,
            }) => (
                Destination::Inverse {
                    index,
                    via,
                    is_repeated,
                },
                ty,
            ),
            None => {
                let entity = kind.layout.name.clone();
                return self.report_unknown(name, &entity, markup);
            }
        };
        if markup.reference.is_some() && (markup.id.is_none() || self.attributes.is_empty()) {
            return self.start_instance(None, markup, target);
        }

        let has_content =
            markup.id.is_some() || markup.href.is_some() || !self.attributes.is_empty();
        match markup.ty.map(|name| (name, self.names.meaning(name))) {
            Some((_, Meaning::Entity(kind))) => self.start_instance(Some(kind), markup, target),
            Some((
                _,
                Meaning::Defined(named)
                | Meaning::Bare {
                    namesake: Some(named),
                    ..
                },
            )) if matches!(self.schema.unwrapped(ty), Type::Select(_)) => {
                self.start_value(Type::Defined(named), target, Some(named), markup, 0)
            }
            Some((name, Meaning::Unknown)) => self.report_unknown(name, self.schema.name(), markup),
            _ if has_content => match self.declared_kind(ty, target) {
                Some(kind) => self.start_instance(Some(kind), markup, target),
                None if markup.href.is_some() => self.start_instance(None, markup, target),
                None => self.start_value(ty, target, None, markup, 0),
            },
            _ => self.start_value(ty, target, None, markup, 0),
        }
    }

    /// The entity that an attribute's element may itself be an instance of.
    pub(super) fn declared_kind(&mut self, ty: Type, target: Destination) -> Option<u32> {
        let ty = match target {
            Destination::Inverse { .. } => nesting(self.schema, ty).innermost,
            _ => ty,
        };
        match self.schema.unwrapped(ty) {
            Type::Entity(entity) => Some(self.names.kind_of(&[entity])),
            _ => None,
        }
    }
}
