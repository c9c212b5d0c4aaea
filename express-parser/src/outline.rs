//! What a schema file declares, found in one pass over its bytes. Checking it would take far longer.

use crate::lexemes::{Lexeme, Lexemes};

/// One SCHEMA of a file. Names are in upper case.
#[derive(Default)]
pub struct Outline {
    pub name: String,
    /// The schemas that it uses or references.
    pub imports: Vec<String>,
    /// Its entities and types.
    pub declared: Vec<String>,
}

pub fn outlines(text: &[u8]) -> Vec<Outline> {
    let mut outlines: Vec<Outline> = Vec::new();
    let mut words = Lexemes::of(text).filter_map(|(_, lexeme)| match lexeme {
        Lexeme::Word(word) => Some(word),
        _ => None,
    });
    while let Some(word) = words.next() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
        let mut next_name = || {
            words
                .next()
                .map(|name| String::from_utf8_lossy(name).to_ascii_uppercase())
        };
        if is("SCHEMA") {
            outlines.extend(next_name().map(|name| Outline {
                name,
                ..Outline::default()
            }));
        } else if let Some(outline) = outlines.last_mut() {
            if is("ENTITY") || is("TYPE") {
                outline.declared.extend(next_name());
            } else if is("FROM") {
                outline.imports.extend(next_name());
            }
        }
    }
    outlines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remarks_and_strings_declare_nothing() {
        let text = "(* SCHEMA a; (* *) SCHEMA b; *) -- SCHEMA c;
            schema Shop 'ENTITY x'; USE FROM Tools; ENTITY (* the *) item; END_ENTITY; END_SCHEMA;
            SCHEMA tools; TYPE size_2 = REAL; END_TYPE; (* unclosed";
        let found = outlines(text.as_bytes());
        let names: Vec<&str> = found.iter().map(|outline| &*outline.name).collect();
        assert_eq!(names, ["SHOP", "TOOLS"]);
        assert_eq!(found[0].imports, ["TOOLS"]);
        assert_eq!(found[0].declared, ["ITEM"]);
        assert_eq!(found[1].declared, ["SIZE_2"]);
    }
}
