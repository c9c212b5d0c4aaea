//! What the outer elements say: whether this is a model, and of which schema.

use express_vocabulary::xml::names::{DEFAULT_ROOT, PLAIN_NAMESPACE, UNIT};

use crate::error::Error;
use crate::formats::xml::notes::{Notes, cut};
use crate::formats::xml::scan::{Name, Scanner, TagAttribute, Texts, Token, XMLNS_NAMESPACE};
use crate::schema::Schema;

/// The root of IFC2X3's layout.
const OLDER_ROOT: &str = "iso_10303_28";
/// The elements around the instances, in the two layouts.
pub(super) const CONTAINERS: [&str; 4] = ["ifcXML", DEFAULT_ROOT, OLDER_ROOT, UNIT];
/// The outer elements come within this many.
const MAX_OUTER_ELEMENTS: usize = 32;

#[derive(Default)]
pub(super) struct Prolog<'t> {
    /// Whether each attribute is an element that holds its value, as in IFC2X3's layout.
    pub has_only_holders: bool,
    /// The root element's own. It is empty if that has none.
    pub namespace: &'t str,
    schema_name: Option<&'t str>,
    /// The namespaces and other addresses that may name the schema, the most telling first.
    addresses: Vec<&'t str>,
}

impl<'t> Prolog<'t> {
    pub fn of(text: &'t str, texts: &'t Texts, known: &[&Schema]) -> Result<Self, Error> {
        let mut scanner = Scanner::new(text, texts);
        // Reading reports the faults.
        let mut notes = Notes::about(text);
        let mut next_element = |scanner: &mut Scanner<'t>| loop {
            if let Token::Start { name, .. } = scanner.next(false, &mut notes)? {
                return Some(name);
            }
        };
        let root = next_element(&mut scanner).ok_or_else(|| {
            Error::NotPart21("this XML is truncated or damaged before its first element".to_owned())
        })?;
        check_root(root, &scanner.attributes, known)?;
        let mut prolog = Self {
            has_only_holders: root.local == OLDER_ROOT,
            namespace: root.namespace,
            ..Self::default()
        };

        // The root's namespace says what the document is. The older root is the standard's, and not the schema's.
        let looks_further = prolog.has_only_holders || root.namespace.is_empty();
        let mut used = vec![root.namespace];
        let mut others = scanner.attributes.clone();
        for _ in 1..MAX_OUTER_ELEMENTS {
            let Some(name) = next_element(&mut scanner).filter(|_| looks_further) else {
                break;
            };
            used.push(name.namespace);
            if name.local == UNIT {
                others.splice(..0, scanner.attributes.iter().copied());
            }
            if prolog.has_only_holders && name.local == "express" {
                let mut attributes = scanner.attributes.iter();
                let named = attributes.find(|attribute| attribute.name.written == "schema_name");
                prolog.schema_name = named
                    .map(|attribute| attribute.value)
                    .or(prolog.schema_name);
            }
        }
        others.retain(|attribute| looks_further || attribute.name.namespace != XMLNS_NAMESPACE);
        prolog.addresses = used;
        prolog
            .addresses
            .extend(others.iter().map(|attribute| attribute.value.trim_ascii()));
        Ok(prolog)
    }

    /// The schema's name, as FILE_SCHEMA would have it.
    pub fn schema_name(&self, known: &[&Schema]) -> Option<String> {
        let by_address = |address: &&str| {
            let mut schemas = known.iter();
            let owner = schemas.find(|schema| schema.xml.namespaces.contains(address));
            let name = owner
                .map(|schema| schema.name())
                .or(address.strip_prefix(PLAIN_NAMESPACE));
            name.map(str::to_owned).or_else(|| release_in(address))
        };
        let stated = self.schema_name.map(str::to_owned);
        let name = stated.or_else(|| self.addresses.iter().find_map(by_address))?;
        Some(name.to_ascii_uppercase())
    }

    /// What to say if the file's namespace is none of the schema's.
    pub fn warning(&self, schema: &Schema) -> Option<String> {
        let is_own = |address: &&str| schema.xml.namespaces.contains(address);
        let mut addresses = self.addresses.iter().copied();
        let namespace = match self.has_only_holders {
            true if self.addresses.iter().any(is_own) => return None,
            true => addresses.find(|address| release_in(address).is_some()),
            false if is_own(&self.namespace) => return None,
            false => None,
        };
        let found = match namespace.unwrap_or(self.namespace) {
            "" => "the root element has no namespace".to_owned(),
            namespace => format!("the namespace is '{}'", cut(namespace)),
        };
        let own = schema.xml.namespaces.first().unwrap_or(&"");
        Some(format!(
            "{found}; the file was read as {}, whose namespace is '{own}'",
            schema.name()
        ))
    }
}

fn check_root(
    root: Name<'_>,
    attributes: &[TagAttribute<'_>],
    known: &[&Schema],
) -> Result<(), Error> {
    let mut roots = CONTAINERS
        .into_iter()
        .chain(known.iter().map(|schema| schema.xml.root));
    let mut values = attributes.iter().map(|attribute| attribute.value);
    if roots.any(|own| own.eq_ignore_ascii_case(root.local))
        || values.any(|value| value.contains(PLAIN_NAMESPACE))
    {
        return Ok(());
    }
    let what = if root.local.eq_ignore_ascii_case("html") {
        "an HTML page".to_owned()
    } else {
        format!("XML whose root is <{}>", cut(root.local).escape_debug())
    };
    Err(Error::NotPart21(format!(
        "this is {what}, not an ISO 10303-21 (.ifc, .stp) or ifcXML file"
    )))
}

/// The release of IFC that an address names, such as `.../IFC2x3/FINAL` or `.../IFC4/3/ADD2`.
pub(super) fn release_in(address: &str) -> Option<String> {
    let address = address.split_whitespace().next()?.to_ascii_uppercase();
    let mut after_each_mention = address.split("IFC").skip(1).map(str::as_bytes);
    let release = after_each_mention.find_map(|rest| match rest {
        // Exporters kept IFC2X2's namespace for IFC2X3.
        [b'2', b'X', ..] => Some("IFC2X3".to_owned()),
        [b'4', b'X' | b'_' | b'/', minor @ b'1'..=b'9', ..] => {
            Some(format!("IFC4X{}", char::from(*minor)))
        }
        [b'4', ..] => Some("IFC4".to_owned()),
        _ => None,
    })?;
    let editions = ["ADD1", "ADD2", "TC1", "RC1", "RC2", "RC3", "RC4"];
    Some(
        match editions.iter().find(|edition| address.contains(**edition)) {
            Some(edition) if release == "IFC4X3" => format!("{release}_{edition}"),
            _ => release,
        },
    )
}
