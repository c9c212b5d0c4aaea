//! An element of XML Schema, and how to print it.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, PartialEq)]
pub(super) struct Node {
    pub kind: &'static str,
    attributes: Vec<(String, String)>,
    children: Vec<Node>,
}

pub(super) fn node(kind: &'static str) -> Node {
    Node {
        kind,
        attributes: Vec::new(),
        children: Vec::new(),
    }
}

pub(super) fn named(kind: &'static str, name: impl Display) -> Node {
    node(kind).with("name", name)
}

impl Node {
    pub fn with(mut self, name: &str, value: impl Display) -> Self {
        self.attributes.push((name.to_owned(), value.to_string()));
        self
    }

    pub fn with_if(self, condition: bool, name: &str, value: impl Display) -> Self {
        if condition {
            self.with(name, value)
        } else {
            self
        }
    }

    /// With the bounds that are not the default of 1. `None` is no upper bound.
    pub fn occurring(self, least: u64, most: Option<u64>) -> Self {
        let most_text = most.map_or("unbounded".to_owned(), |most| most.to_string());
        self.with_if(least != 1, "minOccurs", least).with_if(
            most != Some(1),
            "maxOccurs",
            most_text,
        )
    }

    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|(own, _)| own == name)
            .map(|(_, value)| &**value)
    }

    fn write(&self, f: &mut Formatter<'_>, depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth);
        write!(f, "{indent}<xs:{}", self.kind)?;
        for (name, value) in &self.attributes {
            let value = value
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('"', "&quot;");
            write!(f, r#" {name}="{value}""#)?;
        }
        if self.children.is_empty() {
            return writeln!(f, "/>");
        }
        writeln!(f, ">")?;
        for child in &self.children {
            child.write(f, depth + 1)?;
        }
        writeln!(f, "{indent}</xs:{}>", self.kind)
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
