//! What every XSD has: the root with its header, and the types that entities stand on.

use express_vocabulary::xml::names::{self, AGGREGATE_TYPE, BINARY, HEADER, UNIT};

use super::XsdWriter;
use super::node::{Node, named, node};

const KINDS_OF_AGGREGATE: [&str; 8] = [
    "array",
    "list",
    "set",
    "bag",
    "array-unique",
    "array-optional",
    "array-optional-unique",
    "list-unique",
];

pub(super) fn optional_attribute(name: &str, ty: &str) -> Node {
    named("attribute", name)
        .with("type", ty)
        .with("use", "optional")
}

pub(super) fn list_of(item: &str) -> Node {
    node("simpleType").child(node("list").with("itemType", item))
}

pub(super) fn facet(kind: &'static str, value: impl std::fmt::Display) -> Node {
    node(kind).with("value", value)
}

pub(super) fn enumeration<'i>(
    name: &str,
    base: &str,
    items: impl IntoIterator<Item = &'i str>,
) -> Node {
    let items = items.into_iter().map(|item| facet("enumeration", item));
    named("simpleType", name).child(node("restriction").with("base", base).children(items))
}

/// The content of a complex type that extends another. `content` is `simpleContent` or `complexContent`.
pub(super) fn extension(
    content: &'static str,
    base: &str,
    children: impl IntoIterator<Item = Node>,
) -> Node {
    node(content).child(node("extension").with("base", base).children(children))
}

fn indices() -> Node {
    node("simpleType")
        .child(node("restriction").children([list_of("xs:integer"), facet("minLength", 1)]))
}

impl XsdWriter<'_> {
    pub(super) fn document_types(&self) -> Vec<Node> {
        let root = self.xml.root();
        let fields = names::HEADER_FIELDS.map(|name| {
            let ty = if name == names::TIME_STAMP {
                "xs:dateTime"
            } else {
                "xs:string"
            };
            named("element", name).with("type", ty).with("minOccurs", 0)
        });
        let header = named("element", HEADER)
            .with("minOccurs", 0)
            .child(node("complexType").child(node("sequence").children(fields)));
        let addresses = self.own("Seq-anyURI");
        let instances = node("choice")
            .occurring(0, None)
            .child(node("element").with("ref", self.own("Entity")));
        vec![
            named("element", UNIT)
                .with("type", self.own(UNIT))
                .with("abstract", true),
            named("simpleType", "Seq-anyURI").child(node("list").with("itemType", "xs:anyURI")),
            named("complexType", UNIT).with("abstract", true).children([
                node("sequence").child(header),
                optional_attribute("id", "xs:ID"),
                optional_attribute("express", &addresses),
                optional_attribute("configuration", &addresses),
            ]),
            named("element", root)
                .with("type", self.own(root))
                .with("substitutionGroup", self.own(UNIT)),
            named("complexType", root).child(extension(
                "complexContent",
                &self.own(UNIT),
                [instances],
            )),
        ]
    }

    pub(super) fn instance_attributes(&self) -> Node {
        node("attributeGroup").with("ref", self.own("instanceAttributes"))
    }

    pub(super) fn base_types(&self) -> Vec<Node> {
        let references = [
            optional_attribute("href", "xs:anyURI"),
            optional_attribute("ref", "xs:IDREF"),
            self.instance_attributes(),
        ];
        let position = named("attribute", "pos")
            .with("use", "optional")
            .child(indices());
        let extra_bits = optional_attribute("extraBits", "xs:integer");
        vec![
            named("element", "Entity")
                .with("type", self.own("Entity"))
                .with("abstract", true)
                .with("nillable", true),
            named("complexType", "Entity")
                .with("abstract", true)
                .children(references),
            named("attributeGroup", "instanceAttributes").children([
                optional_attribute("id", "xs:ID"),
                optional_attribute("path", "xs:NMTOKENS"),
                position,
            ]),
            named("attribute", "arraySize").child(indices()),
            named("attribute", "itemType").child(list_of("xs:QName")),
            named("attribute", "cType").child(list_of(&self.own(AGGREGATE_TYPE))),
            enumeration(AGGREGATE_TYPE, "xs:normalizedString", KINDS_OF_AGGREGATE),
            named("complexType", BINARY).child(extension(
                "simpleContent",
                "xs:hexBinary",
                [extra_bits],
            )),
            enumeration(
                "logical",
                "xs:normalizedString",
                ["false", "true", "unknown"],
            ),
        ]
    }
}
