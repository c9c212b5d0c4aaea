//! A document of ours as a tree, to edit it and to write it in other ways.

use std::fmt::Write;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::dice::Dice;

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
const OWN: &str = "urn:express:S";
/// The attributes whose datatypes collapse white space.
const COLLAPSED: [&str; 8] = [
    "id",
    "ref",
    "pos",
    "path",
    "entities",
    "xsi:type",
    "xsi:nil",
    "exp:arraySize",
];

#[derive(Clone, Default)]
pub struct Element {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    /// Empty for an element with children.
    pub text: String,
    pub children: Vec<Element>,
    pub instructions: Vec<String>,
}

impl Element {
    pub fn parse(xml: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut open = vec![Self::default()];
        loop {
            let innermost = open.last_mut().unwrap();
            match reader.read_event().unwrap() {
                Event::Start(start) => open.push(Self::started(&start)),
                Event::End(_) => {
                    let mut element = open.pop().unwrap();
                    if !element.children.is_empty() {
                        element.text.clear();
                    }
                    open.last_mut().unwrap().children.push(element);
                }
                Event::Text(text) => innermost.text += &text,
                Event::GeneralRef(name) => {
                    innermost.text +=
                        &quick_xml::escape::unescape(&format!("&{};", &*name)).unwrap()
                }
                Event::PI(content) => innermost.instructions.push(content.to_string()),
                Event::Eof => return open.remove(0).children.remove(0),
                _ => {}
            }
        }
    }

    fn started(start: &BytesStart<'_>) -> Self {
        let mut attributes = Vec::new();
        for attribute in start.attributes().map(Result::unwrap) {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).unwrap();
            if attribute.key.as_namespace_binding().is_none() {
                attributes.push((attribute.key.0.to_owned(), value.into_owned()));
            }
        }
        Self {
            name: start.name().0.to_owned(),
            attributes,
            ..Self::default()
        }
    }

    /// Calls `edit` on this element, and on each inside it.
    pub fn walk(&mut self, edit: &mut dyn FnMut(&mut Self)) {
        edit(self);
        self.children.iter_mut().for_each(|child| child.walk(edit));
    }

    /// The same document to any XML processor, but written as chance has it.
    pub fn written(&self, dice: &mut Dice) -> Vec<u8> {
        let mut text = String::new();
        self.write(&mut text, dice, None);
        let text = text.replace('\n', dice.pick(&["\n", "\r\n", "\r"]));
        match dice.below(4) {
            0 => text.into_bytes(),
            1 => format!(
                "\u{FEFF}<?xml version='1.0'?><?xml-stylesheet href='a'?>{text}<!-- <html> -->"
            )
            .into_bytes(),
            2 => Vec::from_iter(
                format!("\u{FEFF}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes),
            ),
            _ => Vec::from_iter(
                format!("\u{FEFF}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_be_bytes),
            ),
        }
    }

    /// `outer` has the prefixes in scope: that of the schema's namespace, and that of `xsi`'s.
    fn write(&self, out: &mut String, dice: &mut Dice, outer: Option<[&str; 2]>) {
        let mut attributes = Vec::new();
        let [own, xsi] = outer.filter(|_| !dice.one_in(6)).unwrap_or_else(|| {
            let [own, xsi, unused] =
                dice.pick(&[["exp", "xsi", "a"], ["xsi", "exp", "b"], ["a", "b", "xsi"]]);
            for (prefix, namespace) in [(own, OWN), (xsi, XSI), (unused, "urn:express:OTHER")] {
                attributes.push((format!("xmlns:{prefix}"), namespace.to_owned()));
            }
            [own, xsi]
        });
        if outer.is_none() {
            attributes.push(("xmlns".to_owned(), OWN.to_owned()));
        }
        let qualified = |name: &str, dice: &mut Dice| match dice.one_in(3) {
            true => format!("{own}:{name}"),
            false => name.to_owned(),
        };
        for (name, value) in &self.attributes {
            let mut value = if name == "xsi:type" {
                qualified(value, dice)
            } else {
                value.clone()
            };
            if COLLAPSED.contains(&name.as_str()) && dice.one_in(3) {
                value = format!(" {}\t", value.replace(' ', " \n"));
            }
            let name = match name.split_once(':') {
                Some(("xsi", local)) => format!("{xsi}:{local}"),
                Some((_, local)) => format!("{own}:{local}"),
                None => name.clone(),
            };
            attributes.insert(dice.below(attributes.len() + 1), (name, value));
        }

        let name = qualified(&self.name, dice);
        let _ = write!(out, "<{name}");
        for (name, value) in attributes {
            let (space, quote) = (dice.pick(&[" ", "\n "]), dice.pick(&['"', '\'']));
            let _ = write!(
                out,
                "{space}{name}{}{quote}{}{quote}",
                dice.pick(&["=", " = "]),
                escaped(&value, dice)
            );
        }
        let is_empty =
            self.text.is_empty() && self.children.is_empty() && self.instructions.is_empty();
        if is_empty && dice.one_in(2) {
            return out.push_str(" />");
        }
        out.push('>');
        self.write_content(out, dice, [own, xsi]);
        let _ = write!(out, "</{name}{}>", dice.pick(&["", " "]));
    }

    fn write_content(&self, out: &mut String, dice: &mut Dice, prefixes: [&str; 2]) {
        let middle = self
            .text
            .floor_char_boundary(dice.below(self.text.len() + 1));
        for part in [&self.text[..middle], &self.text[middle..]] {
            if dice.one_in(4) && !part.contains(['\r', ']']) {
                let _ = write!(out, "<![CDATA[{part}]]>");
            } else {
                *out += &escaped(part, dice);
            }
            *out += dice.pick(&["", "", "<!-- <a> -->", "<?other ?>"]);
        }
        for child in &self.children {
            *out += dice.pick(&["", "\n  ", "&#32;", "<!---->"]);
            child.write(out, dice, Some(prefixes));
        }
        for instruction in &self.instructions {
            let _ = write!(out, "<?{instruction}?>");
        }
    }
}

fn escaped(text: &str, dice: &mut Dice) -> String {
    let escapes_all = dice.one_in(5);
    String::from_iter(text.chars().map(|character| match character {
        '&' if !escapes_all => "&amp;".to_owned(),
        _ if escapes_all => format!("&#x{:X};", u32::from(character)),
        '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        _ => character.to_string(),
    }))
}
