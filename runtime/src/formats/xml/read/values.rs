//! The elements that hold an attribute's value: a wrapped scalar, a list, or the instances of one.

use express_vocabulary::xml::names::{ARRAY_SIZE, COMPLEX, OF_HOLDERS};

use super::Reading;
use super::elements::{Destination, OpenElement, OpenValue};
use super::lists::{ReadValue, StatedPosition};
use super::markup::Markup;
use super::names::Meaning;
use crate::formats::xml::forms::nesting;
use crate::formats::xml::notes::cut;
use crate::schema::def::{Aggregate, Ty, Type};
use crate::store::cell::{Cell, tag};

/// Values may hold values this deep. With their types and rows, that stays within what a model allows.
const MAX_VALUE_DEPTH: usize = 8;

impl<'t> Reading<'t> {
    #[inline]
    pub(super) fn start_value(
        &mut self,
        ty: Type,
        target: Destination,
        type_in_select: Option<Ty>,
        markup: &Markup<'t>,
        depth: usize,
    ) -> OpenElement<'t> {
        let mut xml_attribute_names = self.attributes.iter().map(|&(name, _)| name);
        if let Some(name) = xml_attribute_names.find(|name| !OF_HOLDERS.contains(name)) {
            self.error(format!(
                "the XML attribute {} stands on no instance, and was not read",
                cut(name)
            ));
        }
        let extra_bits = markup.extra_bits.map_or(0, |text| self.extra_bits(text));
        OpenElement::Value(OpenValue {
            ty,
            target,
            type_in_select,
            first_member: self.members.len(),
            first_position: self.positions.len(),
            depth,
            is_nil: markup.is_nil(),
            has_child_element: false,
            sizes: markup.sizes,
            extra_bits,
        })
    }

    #[cold]
    fn extra_bits(&mut self, text: &str) -> usize {
        text.parse().unwrap_or_else(|_| {
            self.error(format!(
                "extraBits=\"{}\" is no count, and was read as 0",
                cut(text)
            ));
            0
        })
    }

    #[inline]
    pub(super) fn start_child_of_value(
        &mut self,
        name: &'t str,
        markup: &Markup<'t>,
    ) -> OpenElement<'t> {
        let Some(OpenElement::Value(value)) = self.open_elements.last_mut() else {
            return OpenElement::Skipped;
        };
        value.has_child_element = true;
        let OpenValue {
            ty,
            target,
            depth,
            first_member,
            first_position,
            ..
        } = *value;
        let meaning = match markup.parts.is_some() || markup.ty.is_some() {
            true => self
                .kind_of_element(name, markup)
                .map_or_else(|| self.names.meaning(name), Meaning::Entity),
            false => self.names.meaning(name),
        };
        let may_be_own_attribute = !self.has_only_holders || matches!(meaning, Meaning::Unknown);
        if may_be_own_attribute
            && self.members.len() == first_member
            && let Some(index) = self.become_instance(name, meaning)
        {
            return self.start_child_of_instance(index, name, markup);
        }

        self.drop_unused_position(first_position);
        if let Some(position) = markup.position.and_then(|text| self.numbers("pos", text)) {
            let member = self.members.len();
            self.positions.push(StatedPosition { member, position });
        }
        self.start_member(name, meaning, markup, ty, target, depth)
    }

    /// The element of a member of the open value, which has that type, destination and depth.
    #[inline]
    fn start_member(
        &mut self,
        name: &'t str,
        meaning: Meaning,
        markup: &Markup<'t>,
        ty: Type,
        target: Destination,
        depth: usize,
    ) -> OpenElement<'t> {
        let member = match self.schema.unwrapped(ty) {
            Type::Aggregate(aggregate) => *aggregate.member,
            _ => ty,
        };
        let mut leaf = self.schema.unwrapped(member);
        if matches!(leaf, Type::Aggregate(_)) {
            leaf = self.schema.unwrapped(nesting(self.schema, leaf).innermost);
        }
        let is_in_select = matches!(leaf, Type::Select(_) | Type::Generic);
        let has_unknown_type = markup.reference.is_none()
            && markup
                .ty
                .is_some_and(|ty| matches!(self.names.meaning(ty), Meaning::Unknown));
        match meaning {
            Meaning::Entity(_) if has_unknown_type => {
                self.report_unknown(markup.ty.unwrap_or(name), self.schema.name(), markup)
            }
            Meaning::Entity(kind) if matches!(target, Destination::Inverse { .. }) => {
                self.start_instance(Some(kind), markup, target)
            }
            Meaning::Entity(kind) => self.start_instance(Some(kind), markup, Destination::Member),
            _ if name == COMPLEX && markup.reference.is_some() => {
                self.start_instance(None, markup, Destination::Member)
            }
            _ if depth >= MAX_VALUE_DEPTH || markup.reference.is_some() => {
                self.report_unknown(name, "a value", markup)
            }
            Meaning::Bare {
                namesake: Some(named),
                ..
            } if is_in_select => self.start_value(
                Type::Defined(named),
                Destination::Member,
                Some(named),
                markup,
                depth + 1,
            ),
            Meaning::Defined(named) => self.start_value(
                Type::Defined(named),
                Destination::Member,
                is_in_select.then_some(named),
                markup,
                depth + 1,
            ),
            Meaning::Bare { ty: bare, .. } => self.start_value(
                if is_in_select { bare } else { leaf },
                Destination::Member,
                None,
                markup,
                depth + 1,
            ),
            Meaning::Row => self.start_value(member, Destination::Member, None, markup, depth + 1),
            Meaning::Unknown => {
                self.report_unknown(markup.ty.unwrap_or(name), self.schema.name(), markup)
            }
        }
    }

    /// An element with no XML attributes turns out to be an instance once its first child is an attribute.
    #[inline]
    fn become_instance(&mut self, child: &str, meaning: Meaning) -> Option<u32> {
        let Some(&OpenElement::Value(OpenValue { ty, target, .. })) = self.open_elements.last()
        else {
            return None;
        };
        let holds_instance = matches!(
            target,
            Destination::Inverse {
                is_repeated: false,
                ..
            }
        ) && matches!(meaning, Meaning::Entity(_));
        let kind = self.declared_kind(ty, target).filter(|_| !holds_instance)?;
        self.names.kinds[kind as usize].member(child)?;

        let index = self.define_without_attributes(kind, target);
        *self.open_elements.last_mut()? = OpenElement::Instance(index);
        Some(index)
    }

    /// Adds an instance with no values. `self.attributes` belongs to another element, so it is set aside meanwhile.
    fn define_without_attributes(&mut self, kind: u32, target: Destination) -> u32 {
        let attributes = std::mem::take(&mut self.attributes);
        let index = self.define(kind, None);
        self.attributes = attributes;
        self.deliver(Cell::instance(index), target, None);
        index
    }

    /// Where an attribute's element is itself the instance, an empty one is an instance with no values.
    fn try_end_as_empty_instance(&mut self, value: &OpenValue<'t>) -> bool {
        let is_instance = match value.target {
            Destination::Explicit { .. } => !self.has_only_holders,
            Destination::Inverse { is_repeated, .. } => is_repeated,
            Destination::Member | Destination::Nowhere => false,
        };
        let declared = self.declared_kind(value.ty, value.target);
        let Some(kind) = declared.filter(|_| is_instance) else {
            return false;
        };
        let layout = &self.names.kinds[kind as usize].layout;
        if layout
            .leaves()
            .any(|entity| self.schema.entity(entity).is_abstract)
        {
            let name = layout.name.clone();
            self.warning(format!(
                "an empty element of the abstract {name} was read as no value"
            ));
        } else {
            self.define_without_attributes(kind, value.target);
        }
        true
    }

    #[inline]
    pub(super) fn end_value(&mut self, value: &OpenValue<'t>) {
        let count = self.members.len() - value.first_member;
        let has_text = !self.content.trim_ascii().is_empty();
        if !value.has_child_element
            && !has_text
            && !value.is_nil
            && self.try_end_as_empty_instance(value)
        {
            return;
        }
        if count > 0 && has_text {
            self.stray_text();
        }
        let ReadValue {
            mut cell,
            needs_shape,
        } = match self.schema.unwrapped(value.ty) {
            _ if count == 0 && value.is_nil && !has_text => ReadValue::whole(Cell::UNSET),
            Type::Aggregate(aggregate) if count > 0 => self.end_list(value, &aggregate),
            // An attribute may have no value in place of an empty list, but a member may not.
            Type::Aggregate(_) if !has_text && matches!(value.target, Destination::Member) => {
                ReadValue::whole(self.pool.push_members(tag::LIST, &[]))
            }
            _ if count > 0 => {
                if count > 1 {
                    self.error("an element holds several values where one belongs, and only the first was read");
                }
                ReadValue::whole(self.members[value.first_member])
            }
            _ => {
                let content = std::mem::take(&mut self.content);
                let parsed = self.parse(&content, value.ty, value.extra_bits);
                self.content = content;
                parsed
            }
        };
        self.members.truncate(value.first_member);
        self.positions.truncate(value.first_position);
        if let Some(ty) = value.type_in_select.filter(|_| cell != Cell::UNSET) {
            cell = self.pool.push_typed(ty, cell);
        }

        match value.target {
            Destination::Explicit {
                index, position, ..
            } => self.set(index, position, ReadValue { cell, needs_shape }),
            Destination::Member if cell == Cell::UNSET && !value.is_nil && !has_text => {
                self.error("an element has no value, and was left out")
            }
            Destination::Member => self.members.push(cell),
            Destination::Inverse { .. } if count > 0 || has_text => {
                self.error("an inverse attribute holds a value, which was not read")
            }
            Destination::Inverse { .. } | Destination::Nowhere => {}
        }
    }

    fn end_list(&mut self, value: &OpenValue<'t>, aggregate: &Aggregate) -> ReadValue {
        // The element of a named list may hold that type's own element.
        let is_nested = matches!(self.schema.unwrapped(*aggregate.member), Type::Aggregate(_));
        if let [only] = self.members[value.first_member..]
            && only.tag() == tag::LIST
            && !is_nested
        {
            return ReadValue::whole(only);
        }
        self.drop_unused_position(value.first_position);
        if self.positions.len() > value.first_position {
            let depth = nesting(self.schema, value.ty).levels.len();
            self.arrange(value.first_member, value.first_position, depth);
        }
        let sizes = value.sizes.filter(|_| is_nested);
        let sizes = sizes
            .and_then(|text| self.numbers(ARRAY_SIZE, text))
            .unwrap_or_default();
        self.finish_list(value.first_member, aggregate, &sizes)
    }
}
