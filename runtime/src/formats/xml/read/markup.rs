//! The attributes of a start tag, apart into those that XML and its layout define, and the schema's.

use express_vocabulary::xml::names::{
    ARRAY_SIZE, COMPLEX_PARTS, EXTRA_BITS, OF_HOLDERS, XSI_NAMESPACE,
};

use super::Reading;
use super::elements::OpenElement;
use super::prolog::release_in;
use crate::formats::xml::notes::cut;
use crate::formats::xml::scan::{Name, Scanner, TagAttribute, XML_NAMESPACE, XMLNS_NAMESPACE};

/// The layout's own attributes, without white space around them.
#[derive(Default)]
pub(super) struct Markup<'t> {
    pub id: Option<&'t str>,
    pub reference: Option<&'t str>,
    pub href: Option<&'t str>,
    /// A name of another vocabulary has its prefix or its namespace in front, so that no look-up finds it.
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
        matches!(self.nil, Some("true" | "1"))
    }
}

impl<'t> Reading<'t> {
    /// Whether names in this namespace are the model's.
    #[inline]
    pub(super) fn is_own(&mut self, namespace: &'t str) -> bool {
        namespace == self.namespace || self.is_also_own(namespace)
    }

    /// Producers leave the namespace out, use those of ISO 10303-28's editions, and mix those of IFC's releases.
    fn is_also_own(&mut self, namespace: &'t str) -> bool {
        if let Some(&is_own) = self.other_namespaces.get(namespace) {
            return is_own;
        }
        let is_usual = namespace.is_empty()
            || self.schema.xml.namespaces.contains(&namespace)
            || namespace.starts_with("urn:") && namespace.contains("10303");
        let is_of_a_release = !is_usual && release_in(namespace).is_some();
        if is_of_a_release && !self.has_only_holders && !self.namespace.is_empty() {
            self.warning(format!(
                "the namespace '{}' is not the root's; its names were read as {}'s",
                cut(namespace),
                self.schema.name()
            ));
        }
        self.other_namespaces
            .insert(namespace, is_usual || is_of_a_release);
        is_usual || is_of_a_release
    }

    /// Leaves the schema's attributes in `self.attributes`.
    #[inline]
    pub(super) fn markup(&mut self, scanner: &mut Scanner<'t>) -> Markup<'t> {
        let mut markup = Markup::default();
        self.attributes.clear();
        for &TagAttribute { name, value } in &scanner.attributes {
            let slot = match name.written {
                _ if name.prefix().is_some() => self.qualified(name, value, &mut markup),
                "id" => Some(&mut markup.id),
                "ref" => Some(&mut markup.reference),
                "href" => Some(&mut markup.href),
                "path" => Some(&mut markup.path),
                "pos" => Some(&mut markup.position),
                COMPLEX_PARTS => Some(&mut markup.parts),
                "xmlns" => None,
                word => {
                    if !OF_HOLDERS.contains(&word) || self.names.shared_words.contains(&word) {
                        self.attributes.push((word, value));
                    }
                    slot_of_holder(word, &mut markup)
                }
            };
            if let Some(slot) = slot {
                *slot = Some(value.trim_ascii());
            }
        }
        if let Some(written) = markup.ty {
            let ty = scanner.resolve(written, &mut self.notes);
            if self.is_own(ty.namespace) {
                markup.ty = Some(ty.local);
            } else if ty.prefix().is_none() {
                markup.ty = Some(scanner.keep(format!("{{{}}}{written}", ty.namespace)));
            }
        }
        markup
    }

    #[inline]
    fn qualified<'m>(
        &mut self,
        name: Name<'t>,
        value: &'t str,
        markup: &'m mut Markup<'t>,
    ) -> Option<&'m mut Option<&'t str>> {
        match (name.namespace, name.local) {
            (XSI_NAMESPACE, "type") => return Some(&mut markup.ty),
            (XSI_NAMESPACE, "nil") => return Some(&mut markup.nil),
            (XSI_NAMESPACE, "schemaLocation" | "noNamespaceSchemaLocation") => {}
            (XML_NAMESPACE | XMLNS_NAMESPACE, _) => {}
            (namespace, _) if !self.is_own(namespace) => self.foreign_attribute(name),
            (_, "pos") => return Some(&mut markup.position),
            (_, word) if OF_HOLDERS.contains(&word) => return slot_of_holder(word, markup),
            // No attribute of a schema has a namespace, so this one is reported as unknown.
            _ => self.attributes.push((name.written, value)),
        }
        None
    }

    #[cold]
    fn foreign_attribute(&mut self, name: Name<'t>) {
        if matches!(
            self.open_elements.last(),
            None | Some(OpenElement::Unknown | OpenElement::Skipped)
        ) {
            return;
        }
        self.warning(format!(
            "the attribute {} is of the namespace '{}', and was passed over",
            cut(name.written),
            cut(name.namespace)
        ));
    }

    /// An earlier version of this crate wrote an attribute called `xmlns` under that name, where it declares a namespace.
    /// This takes it for the value that it was meant to be.
    #[cold]
    pub(super) fn take_xmlns_as_value(
        &mut self,
        name: Name<'t>,
        attributes: &[TagAttribute<'t>],
        markup: &Markup<'t>,
    ) {
        let declares = attributes
            .iter()
            .any(|attribute| attribute.name.written == "xmlns");
        if declares
            && markup.id.is_some()
            && let Some(kind) = self.kind_of_element(name.written, markup)
            && self.names.kinds[kind as usize].member("xmlns").is_some()
        {
            self.attributes.push(("xmlns", name.namespace));
            self.other_namespaces.insert(name.namespace, true);
        }
    }
}

#[inline]
fn slot_of_holder<'m, 't>(
    word: &str,
    markup: &'m mut Markup<'t>,
) -> Option<&'m mut Option<&'t str>> {
    match word {
        ARRAY_SIZE => Some(&mut markup.sizes),
        EXTRA_BITS => Some(&mut markup.extra_bits),
        _ => None,
    }
}
