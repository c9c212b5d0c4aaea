//! The attributes of a start tag, apart into those that XML and its layout define, and the schema's.

use std::borrow::Cow;
use std::ops::Range;

use express_vocabulary::xml::names::{ARRAY_SIZE, COMPLEX_PARTS, EXTRA_BITS, OF_HOLDERS};
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use quick_xml::events::attributes::Attribute;
use quick_xml::name::QName;

use super::Reading;
use super::notes::cut;

/// The layout's own attributes, as they are written.
#[derive(Default)]
pub(super) struct Markup<'t> {
    pub id: Option<&'t str>,
    pub reference: Option<&'t str>,
    pub href: Option<&'t str>,
    pub ty: Option<&'t str>,
    pub position: Option<&'t str>,
    pub path: Option<&'t str>,
    pub sizes: Option<&'t str>,
    pub extra_bits: Option<&'t str>,
    pub parts: Option<&'t str>,
    nil: Option<&'t str>,
}

impl Markup<'_> {
    pub fn is_nil(&self) -> bool {
        self.nil
            .is_some_and(|value| matches!(value.trim_ascii(), "true" | "1"))
    }
}

/// A name without its prefix.
#[inline]
pub(super) fn local(name: &str) -> &str {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => &name[colon + 1..],
        None => name,
    }
}

impl<'t> Reading<'t> {
    /// The same part of the text, for as long as that lives. The parser lends it only for one event.
    #[inline]
    pub(super) fn kept(&self, part: &str) -> &'t str {
        self.text.get(self.range_of(part)).unwrap_or_default()
    }

    #[inline]
    fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        start..start.wrapping_add(part.len())
    }

    /// Leaves the schema's attributes in `self.attributes`.
    #[inline]
    pub(super) fn markup(&mut self, start: &BytesStart<'_>) -> Markup<'t> {
        let mut markup = Markup::default();
        self.attributes.clear();
        if start.attributes_raw().is_empty() {
            return markup;
        }
        for attribute in start.attributes().with_checks(false) {
            let Ok(attribute) = attribute else {
                self.error(format!(
                    "the attributes of <{}> are not well formed, and only the first were read",
                    cut(start.name().0)
                ));
                break;
            };
            let (name, value) = (self.kept(attribute.key.0), self.kept(&attribute.value));
            let slot = match name {
                "id" => &mut markup.id,
                "ref" => &mut markup.reference,
                "xsi:type" => &mut markup.ty,
                "xsi:nil" => &mut markup.nil,
                "href" => &mut markup.href,
                "path" => &mut markup.path,
                COMPLEX_PARTS => &mut markup.parts,
                "xmlns" => continue,
                _ if self.names.shared_words.contains(&name) => {
                    self.attributes.push((name, value));
                    if name != EXTRA_BITS {
                        continue;
                    }
                    &mut markup.extra_bits
                }
                _ => match local(name) {
                    "pos" => &mut markup.position,
                    ARRAY_SIZE => &mut markup.sizes,
                    EXTRA_BITS => &mut markup.extra_bits,
                    own if OF_HOLDERS.contains(&own) => continue,
                    own if own.len() == name.len() => {
                        self.attributes.push((name, value));
                        continue;
                    }
                    "type" => &mut markup.ty,
                    "nil" => &mut markup.nil,
                    // Namespaces' declarations, and the attributes of other vocabularies.
                    _ => continue,
                },
            };
            *slot = Some(value);
        }
        markup
    }

    /// An attribute's text, with its references to characters resolved.
    #[inline]
    pub(super) fn unescaped(&mut self, written: &'t str) -> Cow<'t, str> {
        if !written.bytes().any(|byte| byte == b'&' || byte < b' ') {
            return written.into();
        }
        let attribute = Attribute {
            key: QName(""),
            value: written.into(),
        };
        attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .unwrap_or_else(|_| {
                self.error(format!(
                    "'{}' has an & that starts no reference of XML's own; it was kept as it is",
                    cut(written)
                ));
                written.into()
            })
    }
}
