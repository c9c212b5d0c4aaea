//! The layout's own names, and how those of a schema keep clear of them.
//!
//! A name that is taken gets its owner's in front, as in `product.id`. No name of EXPRESS has a dot or a dash, so
//! neither that nor a name such as `label-wrapper` can be one of the schema's.

pub const DEFAULT_ROOT: &str = "expressXML";
pub const DEFAULT_PREFIX: &str = "exp";
/// Followed by its name, it is the namespace of a schema whose bindings give none.
pub const PLAIN_NAMESPACE: &str = "urn:express:";
/// The namespace of `xsi:type` and `xsi:nil`.
pub const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The root's abstract element, and its type.
pub const UNIT: &str = "uos";
pub const HEADER: &str = "header";
/// The only field of the header that is no plain text.
pub const TIME_STAMP: &str = "time_stamp";
pub const HEADER_FIELDS: [&str; 8] = [
    "name",
    TIME_STAMP,
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];
/// The element of an instance of several entities, and its attribute that lists them.
pub const COMPLEX: &str = "complexEntity";
pub const COMPLEX_PARTS: &str = "entities";
/// The XML attributes of an element that holds a value. No instance has them, so a schema may use these names.
pub const OF_HOLDERS: [&str; 4] = [ARRAY_SIZE, EXTRA_BITS, "cType", "itemType"];
pub const ARRAY_SIZE: &str = "arraySize";
pub const EXTRA_BITS: &str = "extraBits";
/// The type that lists the kinds of aggregate.
pub const AGGREGATE_TYPE: &str = "aggregateType";

// What wrappers call the simple types. Those of the others are keywords of EXPRESS.
pub const INTEGER: &str = "long";
pub const REAL: &str = "double";
pub const BINARY: &str = "hexBinary";

const WRAPPER_SUFFIX: &str = "-wrapper";

/// The XML attributes that any instance may have. `xmlns` would declare a namespace.
const TAKEN_BY_INSTANCES: [&str; 7] = ["id", "ref", "href", "path", "pos", COMPLEX_PARTS, "xmlns"];
const TAKEN_BY_TYPES: [&str; 3] = [UNIT, AGGREGATE_TYPE, BINARY];
const TAKEN_BY_ELEMENTS: [&str; 2] = [HEADER, COMPLEX];
const TAKEN_BY_WRAPPERS: [&str; 2] = [INTEGER, REAL];
const TAKEN_PREFIXES: [&str; 4] = ["xml", "xmlns", "xs", "xsi"];

/// An entity or a defined type.
#[derive(Debug, Clone, Copy)]
pub struct Declaration<'n> {
    /// The schema that declares it.
    pub home: &'n str,
    pub name: &'n str,
    pub is_entity: bool,
    /// Whether its name alone means a declaration of another schema.
    pub is_hidden: bool,
}

impl Declaration<'_> {
    /// Its name in a document whose root element is called `root`.
    pub fn name_in(&self, root: &str) -> String {
        let Self { home, name, .. } = *self;
        let taken_by_its_kind = if self.is_entity {
            TAKEN_BY_ELEMENTS
        } else {
            TAKEN_BY_WRAPPERS
        };
        let is_taken =
            name == root || TAKEN_BY_TYPES.contains(&name) || taken_by_its_kind.contains(&name);
        owned_if(is_taken || self.is_hidden, home, name)
    }
}

/// Among namesakes in several schemas, the one with the least rank keeps the plain name.
pub fn rank(home: &str, main_schema: &str) -> impl Ord + use<> {
    (
        !home.eq_ignore_ascii_case(main_schema),
        home.to_ascii_uppercase(),
    )
}

/// An attribute's name. `is_hidden` says that an earlier attribute has the same, and is explicit or a kept inverse.
pub fn attribute(entity: &str, name: &str, is_hidden: bool) -> String {
    owned_if(
        is_hidden || TAKEN_BY_INSTANCES.contains(&name),
        entity,
        name,
    )
}

fn owned_if(is_taken: bool, owner: &str, name: &str) -> String {
    if is_taken {
        format!("{owner}.{name}")
    } else {
        name.to_owned()
    }
}

/// The owner and the name, if an owner stands in front.
pub fn split_owner(name: &str) -> Option<(&str, &str)> {
    name.split_once('.')
}

/// The element that holds one value of a type.
pub fn wrapper(ty: &str) -> String {
    format!("{ty}{WRAPPER_SUFFIX}")
}

/// The type that an element names. IFC2X3's layout has it without the suffix.
pub fn wrapped(element: &str) -> &str {
    element.strip_suffix(WRAPPER_SUFFIX).unwrap_or(element)
}

/// The type of an inner list with values of that type.
pub fn row(ty: &str) -> String {
    format!("Seq-{ty}")
}

/// The type of a named list's text.
pub fn flat_list(ty: &str) -> String {
    format!("List-{ty}")
}

pub fn is_list(element: &str) -> bool {
    element.starts_with("Seq-") || element.starts_with("List-")
}

/// The prefix of the schema's namespace.
pub fn prefix(wanted: Option<&str>) -> &str {
    let free = wanted.filter(|wanted| !TAKEN_PREFIXES.contains(wanted));
    free.unwrap_or(DEFAULT_PREFIX)
}
