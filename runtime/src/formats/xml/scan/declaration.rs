//! The XML declaration, as in `<?xml version="1.0" encoding="UTF-8"?>`.

use quick_xml::events::{BytesDecl, BytesStart, Event};

use crate::formats::xml::notes::Notes;

/// The encoding that the start of a file declares.
pub(super) fn encoding(start: &str) -> Option<String> {
    match quick_xml::Reader::from_str(start.trim_start()).read_event() {
        Ok(Event::Decl(declaration)) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}

/// `offset` is where its content starts.
pub(super) fn check(declaration: &BytesDecl<'_>, offset: usize, notes: &mut Notes<'_>) {
    if offset != "<?".len() {
        notes.breach("<?xml ...?> may stand only at the very start of the file");
    }
    if !is_well_formed(declaration) {
        notes.breach(
            "<?xml ...?> needs version=\"1.0\", and may then have only encoding and standalone",
        );
    }
}

fn is_well_formed(declaration: &str) -> bool {
    let tag = BytesStart::from_content(declaration, "xml".len());
    let Ok(attributes) = tag.attributes().collect::<Result<Vec<_>, _>>() else {
        return false;
    };
    let names = Vec::from_iter(attributes.iter().map(|attribute| attribute.key.0));
    let is_in_order = matches!(
        names[..],
        ["version"]
            | ["version", "encoding" | "standalone"]
            | ["version", "encoding", "standalone"]
    );
    let is_spaced = |name: &&str| {
        let before = declaration.split(name).next().unwrap_or_default();
        before.ends_with(|character: char| character.is_ascii_whitespace())
    };
    let fits = |name: &str, value: &str| match name {
        "version" => value.strip_prefix("1.").is_some_and(is_digits),
        "standalone" => matches!(value, "yes" | "no"),
        _ => is_label(value),
    };
    is_in_order
        && names.iter().all(is_spaced)
        && attributes
            .iter()
            .all(|attribute| fits(attribute.key.0, &attribute.value))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_label(text: &str) -> bool {
    let is_in_label = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    text.starts_with(|first: char| first.is_ascii_alphabetic()) && text.bytes().all(is_in_label)
}
