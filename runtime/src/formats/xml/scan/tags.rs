//! A start tag: its names with their namespaces, and its attributes' values as XML normalises them.

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use quick_xml::events::attributes::Attribute as Written;
use quick_xml::name::{PrefixDeclaration, QName};
use rustc_hash::FxHashSet;

use super::characters::{self, is_allowed, is_name, length_of_plain_name};
use super::{Scanner, XMLNS_NAMESPACE};
use crate::formats::xml::notes::{Notes, cut};

/// Up to so many attributes are compared pair by pair.
const FEW: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::formats::xml) struct Name<'t> {
    /// With its prefix, if it has one.
    pub written: &'t str,
    pub local: &'t str,
    /// Empty for a name in no namespace.
    pub namespace: &'t str,
}

#[derive(Clone, Copy)]
pub(in crate::formats::xml) struct TagAttribute<'t> {
    pub name: Name<'t>,
    pub value: &'t str,
}

impl<'t> Name<'t> {
    #[inline]
    pub fn prefix(&self) -> Option<&'t str> {
        let length = self
            .written
            .len()
            .checked_sub(self.local.len() + ":".len())?;
        self.written.get(..length)
    }

    /// With no namespace yet.
    #[inline]
    fn checked(written: &'t str, notes: &mut Notes<'_>) -> Self {
        let plain = length_of_plain_name(written);
        let local = match written.as_bytes().get(plain) {
            None if plain > 0 => written,
            Some(b':') if plain > 0 && is_name(&written[plain + 1..]) => &written[plain + 1..],
            _ => local_part_of_odd(written, notes),
        };
        Self {
            written,
            local,
            namespace: "",
        }
    }
}

#[cold]
fn local_part_of_odd<'t>(written: &'t str, notes: &mut Notes<'_>) -> &'t str {
    match written.split_once(':') {
        Some((prefix, local)) if is_name(prefix) && is_name(local) => return local,
        None if is_name(written) => {}
        _ => notes.breach(format_args!("'{}' cannot be a name", cut(written))),
    }
    written
}

impl<'t> Scanner<'t> {
    /// The element's name. Its attributes are left in `self.attributes`.
    #[inline]
    pub(super) fn read_tag(&mut self, start: &BytesStart<'_>, notes: &mut Notes<'_>) -> Name<'t> {
        let mut name = Name::checked(self.kept(start.name().0), notes);
        self.namespaces.enter(self.open.len());
        self.attributes.clear();
        if !start.attributes_raw().is_empty() {
            self.read_attributes(start, notes);
        }
        name.namespace = self.namespace_of(name.prefix(), notes);
        name
    }

    /// A name that is the value of an attribute of the tag at hand.
    #[inline]
    pub fn resolve(&mut self, written: &'t str, notes: &mut Notes<'_>) -> Name<'t> {
        let colon = written.bytes().position(|byte| byte == b':');
        Name {
            written,
            local: colon.map_or(written, |colon| &written[colon + 1..]),
            namespace: self.namespace_of(colon.map(|colon| &written[..colon]), notes),
        }
    }

    #[inline]
    fn namespace_of(&mut self, prefix: Option<&'t str>, notes: &mut Notes<'_>) -> &'t str {
        match prefix {
            Some(prefix) => self.namespaces.of_prefix(prefix, notes),
            None => self.namespaces.default,
        }
    }

    #[inline]
    fn read_attributes(&mut self, start: &BytesStart<'_>, notes: &mut Notes<'_>) {
        let element = start.name().0;
        // The parser's check for repeated names allocates for each tag, and knows no namespaces.
        for attribute in start.attributes().with_checks(false) {
            let Ok(attribute) = attribute else {
                notes.breach(format_args!(
                    "an attribute of <{}> is not written as name=\"value\", and was not read",
                    cut(element)
                ));
                continue;
            };
            let before = self.range_of(attribute.key.0).start.wrapping_sub(1);
            if !self
                .text
                .as_bytes()
                .get(before)
                .is_some_and(u8::is_ascii_whitespace)
            {
                notes.breach(format_args!(
                    "no space stands between two attributes of <{}>",
                    cut(element)
                ));
            }
            let mut name = Name::checked(self.kept(attribute.key.0), notes);
            let value = self.normalised(self.kept(&attribute.value), notes);
            if name.written.starts_with("xmlns") {
                self.declare(&mut name, value, notes);
            }
            self.attributes.push(TagAttribute { name, value });
        }

        // A prefix may be declared after its use.
        for TagAttribute { name, .. } in &mut self.attributes {
            if let Some(prefix) = name.prefix().filter(|_| name.namespace.is_empty()) {
                name.namespace = self.namespaces.of_prefix(prefix, notes);
            }
        }
        if self.may_repeat_a_name() {
            self.drop_repeated(element, notes);
        }
    }

    #[cold]
    fn declare(&mut self, name: &mut Name<'t>, namespace: &str, notes: &mut Notes<'_>) {
        let prefix = match name.prefix() {
            Some("xmlns") => PrefixDeclaration::Named(name.local),
            None if name.local == "xmlns" => PrefixDeclaration::Default,
            _ => return,
        };
        name.namespace = XMLNS_NAMESPACE;
        self.namespaces
            .declare(prefix, namespace, self.open.len(), notes);
    }

    #[inline]
    fn may_repeat_a_name(&self) -> bool {
        let all = &self.attributes;
        let repeats = |at: usize| {
            all[..at]
                .iter()
                .any(|earlier| earlier.name.local == all[at].name.local)
        };
        all.len() > FEW || (1..all.len()).any(repeats)
    }

    #[cold]
    fn drop_repeated(&mut self, element: &str, notes: &mut Notes<'_>) {
        let mut seen = FxHashSet::default();
        self.attributes.retain(|TagAttribute { name, .. }| {
            let is_first = seen.insert((name.namespace, name.prefix().is_some(), name.local));
            if !is_first {
                notes.breach(format_args!(
                    "<{}> has the attribute {} twice, and only the first was read",
                    cut(element),
                    cut(name.written)
                ));
            }
            is_first
        });
    }

    #[inline]
    fn normalised(&self, written: &'t str, notes: &mut Notes<'_>) -> &'t str {
        let is_special = |byte: u8| (byte == b'&') | (byte == b'<') | (byte < b' ');
        if written
            .bytes()
            .fold(false, |any, byte| any | is_special(byte))
        {
            return self.unescaped(written, notes);
        }
        written
    }

    #[cold]
    fn unescaped(&self, written: &'t str, notes: &mut Notes<'_>) -> &'t str {
        if written.contains('<') {
            notes.breach(format_args!("the value '{}' has a <", cut(written)));
        }
        let attribute = Written {
            key: QName(""),
            value: written.into(),
        };
        let Ok(value) = attribute.normalized_value(XmlVersion::Implicit1_0) else {
            notes.error_here(format!(
                "'{}' has an & that starts no reference of XML's own; it was kept as it is",
                cut(written)
            ));
            return written;
        };
        // Those that stand in the text as they are have been reported.
        if written.chars().all(is_allowed) {
            let forbidden = value.chars().filter(|&character| !is_allowed(character));
            forbidden.for_each(|character| characters::report(character, notes));
        }
        self.keep(value.into_owned())
    }
}
