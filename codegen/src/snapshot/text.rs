//! The snapshot file: insta's header, a format number, and then one fact a line, sorted.
//!
//! ```text
//! IfcLine ENTITY
//! IfcLine attribute 001 Pnt : IfcCartesianPoint
//! IfcKnotType item UNSPECIFIED : after PIECEWISE_BEZIER_KNOTS
//! ```
//!
//! An item names the one before it, and has no number, so that adding one changes two lines.

use std::collections::BTreeMap;
use std::fmt;

use express_parser::Source;

use super::{Aspect, Declaration, Fact, Kind, Snapshot};
use crate::Error;

const INSTA_HEADER: &str = "---\nsource: express-codegen\nexpression: schema\n---";
const FORMAT: &str = "express-snapshot format 1";
/// How the format line starts, whatever its number.
const ANY_FORMAT: &str = "express-snapshot format ";
/// How far down the format line may be. insta adds lines of its own to the header.
const MAX_HEADER_LINES: usize = 20;

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<String> = self.declarations.values().flat_map(lines_of).collect();
        lines.sort();
        lines.dedup();

        writeln!(f, "{INSTA_HEADER}")?;
        writeln!(f, "{FORMAT}")?;
        writeln!(f, "SCHEMA {}", self.schema)?;
        for line in lines {
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// One line for the declaration, and one for each of its facts.
fn lines_of(declaration: &Declaration) -> Vec<String> {
    let name = &declaration.name;
    let kind = declaration.kind.word();
    let mut lines = vec![format!("{name} {kind} {}", declaration.head)];
    for &aspect in Aspect::ALL {
        let facts: Vec<&Fact> = declaration.facts(aspect).collect();
        let digits = facts.len().to_string().len().max(3);
        for (index, fact) in facts.iter().enumerate() {
            let text = match aspect {
                // The zeros make the lines sort in the order of the attributes.
                Aspect::Attribute => format!("{:0digits$} {}", index + 1, name_and_value(fact)),
                Aspect::Item if index > 0 => {
                    format!("{} : after {}", fact.name, facts[index - 1].name)
                }
                _ => name_and_value(fact),
            };
            lines.push(format!("{name} {} {text}", aspect.word()));
        }
    }
    lines
}

fn name_and_value(Fact { name, value, .. }: &Fact) -> String {
    if name.is_empty() {
        value.clone()
    } else if value.is_empty() {
        name.clone()
    } else {
        format!("{name} : {value}")
    }
}

impl Snapshot {
    /// The snapshot that a source holds, or that of the schema in it.
    ///
    /// # Errors
    /// If it is a snapshot that cannot be read, or a schema with errors.
    pub fn from_source(source: &Source) -> Result<Self, Error> {
        if is_snapshot(source.text()) {
            return parse(source.name(), source.text());
        }
        let checked = express_parser::check(std::slice::from_ref(source));
        match &checked.schema {
            Some(schema) => Ok(Self::of(schema)),
            None => Err(Error::Schema(checked.diagnostics)),
        }
    }
}

fn is_snapshot(text: &str) -> bool {
    text.lines()
        .take(MAX_HEADER_LINES)
        .any(|line| line.starts_with(ANY_FORMAT))
}

fn parse(file: &str, text: &str) -> Result<Snapshot, Error> {
    let invalid = |line: usize, problem: &str| Error::Invalid(format!("{file}:{line}: {problem}"));
    let mut lines = (1..)
        .zip(text.lines().map(str::trim_end))
        .filter(|(_, line)| !line.is_empty());

    let Some((number, format)) = lines.find(|(_, line)| line.starts_with(ANY_FORMAT)) else {
        return Err(invalid(1, "this is no snapshot of a schema"));
    };
    if format != FORMAT {
        let problem = format!("expected `{FORMAT}`: a newer version wrote this snapshot");
        return Err(invalid(number, &problem));
    }
    let schema = lines
        .next()
        .and_then(|(_, line)| line.strip_prefix("SCHEMA "))
        .ok_or_else(|| invalid(number + 1, "expected `SCHEMA` and its name"))?;

    let mut declarations = BTreeMap::new();
    for (number, line) in lines {
        read_line(line, &mut declarations).map_err(|problem| invalid(number, problem))?;
    }
    for declaration in declarations.values_mut() {
        order_items(file, declaration)?;
    }
    Ok(Snapshot {
        schema: schema.to_owned(),
        declarations,
        is_from_schema: false,
    })
}

pub(super) fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    !text.is_empty() && text.chars().all(is_allowed)
}

/// Adds the declaration or the fact that a line holds.
fn read_line(
    line: &str,
    declarations: &mut BTreeMap<String, Declaration>,
) -> Result<(), &'static str> {
    let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
    let (word, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    let is_printable = line.chars().all(|c| (' '..='~').contains(&c));
    if !is_name(name) || !is_printable {
        return Err("expected a declaration's name and a fact about it, in printable ASCII");
    }
    let key = name.to_ascii_lowercase();

    if let Some(kind) = Kind::from_word(word) {
        if declarations.contains_key(&key) {
            return Err("this is declared twice");
        }
        let declaration = Declaration::new(name.to_owned(), kind, rest.to_owned());
        declarations.insert(key, declaration);
        return Ok(());
    }

    let aspect =
        Aspect::from_word(word).ok_or("expected a kind of fact, such as `attribute` or `where`")?;
    let declaration = declarations
        .get_mut(&key)
        .ok_or("this comes before its declaration")?;
    let fact = read_fact(declaration, aspect, rest)?;
    declaration.facts.push(fact);
    Ok(())
}

/// Reads the text after the aspect's word.
fn read_fact(owner: &Declaration, aspect: Aspect, text: &str) -> Result<Fact, &'static str> {
    match aspect {
        Aspect::Abstract
        | Aspect::Ordered
        | Aspect::Supertypes
        | Aspect::Subtypes
        | Aspect::Body
        | Aspect::Shape
        | Aspect::Locals
        | Aspect::Reads => Ok(Fact::new(aspect, "", text)),
        Aspect::Attribute => {
            let expected = owner.facts(aspect).count() + 1;
            match text.split_once(' ') {
                Some((number, rest)) if number.parse() == Ok(expected) => {
                    read_named_fact(aspect, rest)
                }
                _ => Err("expected the number of the next attribute"),
            }
        }
        _ => read_named_fact(aspect, text),
    }
}

fn read_named_fact(aspect: Aspect, text: &str) -> Result<Fact, &'static str> {
    let (name, value) = text.split_once(" : ").unwrap_or((text, ""));
    if !is_name(name) {
        return Err("expected a name");
    }
    Ok(Fact::new(aspect, name, value))
}

/// Puts an enumeration's items back in their declared order, by following each `after`.
fn order_items(file: &str, declaration: &mut Declaration) -> Result<(), Error> {
    let count = declaration.facts(Aspect::Item).count();
    let mut names_by_place: BTreeMap<String, String> = declaration
        .facts
        .extract_if(.., |fact| fact.aspect == Aspect::Item)
        .map(|item| (item.value, item.name))
        .collect();

    // The first item comes after nothing.
    let mut place = String::new();
    for _ in 0..count {
        let Some(name) = names_by_place.remove(&place) else {
            let problem = format!("{file}: the items of {} form no list", declaration.name);
            return Err(Error::Invalid(problem));
        };
        place = format!("after {name}");
        declaration.facts.push(Fact::new(Aspect::Item, name, ""));
    }
    Ok(())
}
