//! What the outer elements say: whether this is a model, and of which schema.

use express_vocabulary::xml::names::{DEFAULT_ROOT, PLAIN_NAMESPACE, UNIT};
use quick_xml::events::Event;

use crate::error::Error;
use crate::schema::Schema;

/// The elements around the instances, in the two layouts.
pub(super) const CONTAINERS: [&str; 4] = ["ifcXML", DEFAULT_ROOT, "iso_10303_28", UNIT];
/// The outer elements come within this many.
const MAX_OUTER_ELEMENTS: usize = 32;

#[derive(Default)]
pub(super) struct Prolog {
    /// Whether each attribute is an element that holds its value, as in IFC2X3's layout.
    pub has_only_holders: bool,
    schema_name: Option<String>,
    /// The namespaces and other addresses, the most telling first.
    addresses: Vec<String>,
}

impl Prolog {
    pub fn of(text: &str, known: &[&Schema]) -> Result<Self, Error> {
        let mut prolog = Self::default();
        let mut reader = quick_xml::Reader::from_str(text);
        let mut count = 0;
        while count < MAX_OUTER_ELEMENTS {
            let start = match reader.read_event() {
                Ok(Event::Start(start) | Event::Empty(start)) => start,
                Ok(Event::Eof) | Err(_) => break,
                Ok(_) => continue,
            };
            let name = start.local_name().into_inner();
            let mut roots = CONTAINERS
                .into_iter()
                .chain(known.iter().map(|schema| schema.xml.root));
            let is_container = roots.any(|root| root.eq_ignore_ascii_case(name));
            if count == 0 && !is_container && !start.attributes_raw().contains(PLAIN_NAMESPACE) {
                let what = if name.eq_ignore_ascii_case("html") {
                    "an HTML page".to_owned()
                } else {
                    format!(
                        "XML whose root is <{}>",
                        super::notes::cut(name).escape_debug()
                    )
                };
                return Err(Error::NotPart21(format!(
                    "this is {what}, not an ISO 10303-21 (.ifc, .stp) or ifcXML file"
                )));
            }
            prolog.has_only_holders |= name == "iso_10303_28";

            let mut addresses = Vec::new();
            for attribute in start.attributes().map_while(Result::ok) {
                let value = attribute.value.into_owned();
                match attribute.key.into_inner() {
                    "schema_name" if name == "express" => prolog.schema_name = Some(value),
                    "xmlns" => addresses.insert(0, value),
                    _ => addresses.push(value),
                }
            }
            if is_container || count == 0 {
                prolog.addresses.splice(..0, addresses);
            }
            count += 1;
        }
        if count == 0 {
            return Err(Error::NotPart21(
                "this XML is truncated or damaged before its first element".to_owned(),
            ));
        }
        Ok(prolog)
    }

    /// The schema's name, as FILE_SCHEMA would have it.
    pub fn schema_name(&self, known: &[&Schema]) -> Option<String> {
        let by_address = |address: &String| match known
            .iter()
            .find(|schema| schema.xml.namespaces.contains(&&**address))
        {
            Some(schema) => Some(schema.name().to_owned()),
            None => address
                .strip_prefix(PLAIN_NAMESPACE)
                .map(str::to_owned)
                .or_else(|| release_in(address)),
        };
        let name = self
            .schema_name
            .clone()
            .or_else(|| self.addresses.iter().find_map(by_address))?;
        Some(name.to_ascii_uppercase())
    }

    /// The file's namespace, unless it has one of the schema's.
    pub fn other_namespace(&self, schema: &Schema) -> Option<&str> {
        let is_own = |address: &String| schema.xml.namespaces.contains(&&**address);
        if self.addresses.iter().any(is_own) {
            return None;
        }
        let telling = self
            .addresses
            .iter()
            .find(|address| release_in(address).is_some());
        Some(
            telling
                .or(self.addresses.first())
                .map_or("", String::as_str),
        )
    }
}

/// The release of IFC that an address names, such as `.../IFC2x3/FINAL` or `.../IFC4/3/ADD2`.
fn release_in(address: &str) -> Option<String> {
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
