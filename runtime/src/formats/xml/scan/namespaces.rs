//! Which namespace each prefix stands for, at the element at hand.

use express_vocabulary::xml::names::XSI_NAMESPACE;
use quick_xml::name::{
    Namespace, NamespaceError, NamespaceResolver, PrefixDeclaration, QName, ResolveResult,
};
use rustc_hash::FxHashSet;

use super::Texts;
use crate::formats::xml::notes::{Notes, cut};

/// The namespace of the attributes that declare namespaces.
pub(in crate::formats::xml) const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";
/// That of `xml:lang` and `xml:space`.
pub(in crate::formats::xml) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// Each look-up goes through the declarations in scope.
const MAX_DECLARATIONS: usize = 1000;
const MAX_REMEMBERED: usize = 8;

pub(super) struct Namespaces<'t> {
    resolver: NamespaceResolver,
    /// The depth of each open element that declares something.
    declaring: Vec<usize>,
    /// That of a name with no prefix. It is empty if there is none.
    pub default: &'t str,
    /// Prefixes that were looked up since the scope last changed. The resolver lends its answers only briefly.
    remembered: Vec<(&'t str, &'t str)>,
    all: FxHashSet<&'t str>,
    texts: &'t Texts,
}

impl<'t> Namespaces<'t> {
    pub fn new(texts: &'t Texts) -> Self {
        let mut resolver = NamespaceResolver::default();
        resolver.set_max_namespace_bindings(MAX_DECLARATIONS);
        Self {
            resolver,
            declaring: Vec::new(),
            default: "",
            remembered: Vec::new(),
            all: FxHashSet::default(),
            texts,
        }
    }

    /// Drops what was declared by elements at this depth or below, which have ended.
    #[inline]
    pub fn enter(&mut self, depth: usize) {
        while self.declaring.pop_if(|own| *own >= depth).is_some() {
            self.resolver.pop();
            self.changed();
        }
    }

    #[cold]
    pub fn declare(
        &mut self,
        prefix: PrefixDeclaration<'_>,
        namespace: &str,
        depth: usize,
        notes: &mut Notes<'_>,
    ) {
        let name = match prefix {
            PrefixDeclaration::Default if [XML_NAMESPACE, XMLNS_NAMESPACE].contains(&namespace) => {
                return notes.breach(format_args!(
                    "'{namespace}' cannot be the default namespace"
                ));
            }
            PrefixDeclaration::Named(name) if namespace.is_empty() => {
                return notes.breach(format_args!(
                    "the prefix {} is declared with no namespace",
                    cut(name)
                ));
            }
            PrefixDeclaration::Default => None,
            PrefixDeclaration::Named(name) => Some(name),
        };
        // Some writers repeat their declarations on every element.
        if name != Some("xmlns") && self.look_up(name).unwrap_or_default() == namespace {
            return;
        }
        if self.declaring.last() != Some(&depth) {
            self.declaring.push(depth);
            self.resolver.set_level(self.declaring.len() as u16);
        }
        match self.resolver.add(prefix, Namespace(namespace)) {
            Ok(()) => self.changed(),
            Err(NamespaceError::TooManyBindings(_)) => notes.error_here(format!(
                "more than {MAX_DECLARATIONS} namespaces are declared at once, and the rest were not read"
            )),
            Err(fault) => notes.breach(cut(&fault.to_string())),
        }
    }

    #[cold]
    fn changed(&mut self) {
        self.remembered.clear();
        self.default = self.look_up(None).unwrap_or_default();
    }

    #[cold]
    fn look_up(&mut self, prefix: Option<&str>) -> Option<&'t str> {
        let name = prefix.map_or_else(String::new, |prefix| format!("{prefix}:"));
        let (ResolveResult::Bound(Namespace(namespace)), _) =
            self.resolver.resolve_element(QName(&name))
        else {
            return None;
        };
        if !self.all.contains(namespace) {
            self.all.insert(self.texts.keep(namespace.to_owned()));
        }
        self.all.get(namespace).copied()
    }

    /// A prefix that is not declared is reported, and taken for what it most likely means.
    #[inline]
    pub fn of_prefix(&mut self, prefix: &'t str, notes: &mut Notes<'_>) -> &'t str {
        if let Some(&(_, namespace)) = self.remembered.iter().find(|(own, _)| *own == prefix) {
            return namespace;
        }
        let Some(namespace) = self.look_up(Some(prefix)) else {
            notes.breach(format_args!("the prefix {} is not declared", cut(prefix)));
            return if prefix == "xsi" { XSI_NAMESPACE } else { "" };
        };
        if self.remembered.len() < MAX_REMEMBERED {
            self.remembered.push((prefix, namespace));
        }
        namespace
    }
}
