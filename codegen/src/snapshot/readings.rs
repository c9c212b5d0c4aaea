//! What a piece of printed EXPRESS reads of a model and of its schema.

use std::collections::BTreeSet;
use std::fmt;

use super::spelling::tokens;

/// The words that TYPEOF gives beside the names of a schema.
const SIMPLE_TYPES: [&str; 11] = [
    "array", "bag", "binary", "boolean", "integer", "list", "logical", "number", "real", "set",
    "string",
];

/// The operators whose result depends on the kind of an aggregate.
const KIND_OPERATORS: [&str; 9] = ["=", "<>", ":=:", ":<>:", "+", "-", "*", "<=", ">="];

/// The attribute that a built-in function is called on; `None` if it could be any value.
pub(crate) type Operand = Option<String>;

/// All names are in lower case.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Reading {
    /// A name that stands alone.
    Name(String),
    /// A name after a dot.
    Attribute(String),
    /// An attribute beside one of [`KIND_OPERATORS`].
    Combined(String),
    /// Which instances are of an entity: as a population, a group or a role.
    Instances(String),
    /// A role of USEDIN or ROLESOF, by its attribute.
    Role(String),
    /// Roles that the text does not spell out.
    AnyRole,
    /// A type's name in a string.
    TypeName(String),
    TypeOf(Operand),
    /// Two results of TYPEOF, held against each other.
    TypesCompared,
    /// A result of TYPEOF, for anything but a test of names that the text spells out.
    AnyTypeName,
    /// HIBOUND or LOBOUND.
    Bounds(Operand),
}

/// What a name that stands alone can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// An attribute of SELF, unless a query declares it.
    Entity,
    /// A variable, or a value of a defined type.
    Elsewhere,
}

pub(crate) fn readings(text: &str, setting: Setting) -> BTreeSet<Reading> {
    let tokens = tokens(text);
    let scan = Scan {
        tokens: &tokens,
        setting,
    };
    (0..tokens.len())
        .flat_map(|at| scan.readings_at(at))
        .collect()
}

struct Scan<'t> {
    tokens: &'t [String],
    setting: Setting,
}

fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic())
}

fn is_string(token: &str) -> bool {
    token.starts_with('\'')
}

impl Scan<'_> {
    /// Empty beyond either end.
    fn token(&self, at: usize, step: isize) -> &str {
        let found = at
            .checked_add_signed(step)
            .and_then(|at| self.tokens.get(at));
        found.map_or("", String::as_str)
    }

    fn readings_at(&self, at: usize) -> Vec<Reading> {
        let token = self.tokens[at].clone();
        match (self.token(at, -1), token.as_str()) {
            (_, text) if is_string(text) => {
                in_string(&text.trim_matches('\'').to_ascii_lowercase())
            }
            (_, "hibound" | "lobound") => vec![Reading::Bounds(self.operand(at))],
            (_, "typeof") => [
                Some(Reading::TypeOf(self.operand(at))),
                self.use_of_types(at),
            ]
            .into_iter()
            .flatten()
            .collect(),
            (_, "rolesof") => vec![Reading::AnyRole],
            (_, "usedin") => {
                let end = self.partner(at + 1, 1);
                let is_spelt_out = is_string(self.token(end, -1)) && self.token(end, -2) == ",";
                if is_spelt_out {
                    Vec::new()
                } else {
                    vec![Reading::AnyRole]
                }
            }
            ("\\", _) => vec![Reading::Instances(token)],
            (before, word) if is_word(word) => {
                let mut found = Vec::new();
                if self.is_beside_kind_operator(at) {
                    found.push(Reading::Combined(token.clone()));
                }
                found.push(if before == "." {
                    Reading::Attribute(token)
                } else {
                    Reading::Name(token)
                });
                found
            }
            _ => Vec::new(),
        }
    }

    /// The position of the bracket that matches the one at `start`, searching in a direction.
    fn partner(&self, start: usize, step: isize) -> usize {
        let mut depth = 0;
        let mut at = start;
        loop {
            match self.token(at, 0) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            match at.checked_add_signed(step) {
                Some(next) if depth != 0 && next < self.tokens.len() => at = next,
                _ => return at,
            }
        }
    }

    fn is_beside_kind_operator(&self, at: usize) -> bool {
        if matches!(self.token(at, 1), "." | "[" | "(" | "\\") {
            return false;
        }
        let mut start = at;
        while start >= 2 && matches!(self.token(start, -1), "." | "\\") {
            start -= 2;
        }
        KIND_OPERATORS.contains(&self.token(at, 1))
            || KIND_OPERATORS.contains(&self.token(start, -1))
    }

    /// That of the call whose name is at `call`. A member counts as its aggregate.
    fn operand(&self, call: usize) -> Operand {
        let mut last = self.partner(call + 1, 1).checked_sub(1)?;
        while self.token(last, 0) == "]" {
            last = self.partner(last, -1).checked_sub(1)?;
        }
        let name = self.token(last, 0);
        let is_variable = self
            .tokens
            .windows(2)
            .any(|pair| pair[0] == name && pair[1] == "<*");
        let is_own = last == call + 2 && self.setting == Setting::Entity && !is_variable;
        (is_word(name) && (is_own || self.token(last, -1) == ".")).then(|| name.to_owned())
    }

    /// `None` where the TYPEOF at `call` is only tested for names that are spelt out.
    fn use_of_types(&self, call: usize) -> Option<Reading> {
        let end = self.partner(call + 1, 1);
        let is_list_of_strings = |bracket: usize, step: isize| {
            let other = self.partner(bracket, step);
            let inside = self.tokens.get(bracket.min(other) + 1..bracket.max(other));
            inside.is_some_and(|inside| inside.iter().all(|token| is_string(token) || token == ","))
        };
        let before = (self.token(call, -2), self.token(call, -1));
        let after = (self.token(end, 1), self.token(end, 2));
        match (before, after) {
            ((name, "in"), _) if is_string(name) && self.token(call, -3) != "+" => None,
            (("]", "*" | "<="), _) if is_list_of_strings(call - 2, -1) => None,
            (_, ("*" | ">=", "[")) if is_list_of_strings(end + 2, 1) => None,
            (_, ("=" | "<>", "typeof")) => Some(Reading::TypesCompared),
            ((")", "=" | "<>"), _) if self.token(self.partner(call - 2, -1), -1) == "typeof" => {
                None
            }
            _ => Some(Reading::AnyTypeName),
        }
    }
}

/// `text` is in lower case, and has `*` for the schema's own name.
fn in_string(text: &str) -> Vec<Reading> {
    if SIMPLE_TYPES.contains(&text) {
        return vec![Reading::TypeName(text.to_owned())];
    }
    let is_name =
        |part: &&str| is_word(part) && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let parts = Vec::from_iter(text.split('.').skip(1));
    match parts[..] {
        _ if !parts.iter().all(is_name) => Vec::new(),
        [name] => vec![Reading::TypeName(name.to_owned())],
        [entity, attribute] => vec![
            Reading::Instances(entity.to_owned()),
            Reading::Role(attribute.to_owned()),
        ],
        _ => Vec::new(),
    }
}

/// One word of a snapshot file.
impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Attribute(name) => write!(f, "attribute:{name}"),
            Self::Combined(name) => write!(f, "combined:{name}"),
            Self::Instances(name) => write!(f, "instances:{name}"),
            Self::Role(name) => write!(f, "role:{name}"),
            Self::AnyRole => f.write_str("role:?"),
            Self::TypeName(name) => write!(f, "type:{name}"),
            Self::TypesCompared => f.write_str("type:="),
            Self::AnyTypeName => f.write_str("type:?"),
            Self::TypeOf(operand) => write!(f, "typeof:{}", operand.as_deref().unwrap_or("?")),
            Self::Bounds(operand) => write!(f, "bounds:{}", operand.as_deref().unwrap_or("?")),
        }
    }
}

impl Reading {
    pub fn from_word(word: &str) -> Self {
        let (sort, name) = word.split_once(':').unwrap_or(("name", word));
        let operand = (name != "?").then(|| name.to_owned());
        match (sort, name) {
            ("attribute", _) => Self::Attribute(name.to_owned()),
            ("combined", _) => Self::Combined(name.to_owned()),
            ("instances", _) => Self::Instances(name.to_owned()),
            ("role", _) => operand.map_or(Self::AnyRole, Self::Role),
            ("type", "=") => Self::TypesCompared,
            ("type", _) => operand.map_or(Self::AnyTypeName, Self::TypeName),
            ("typeof", _) => Self::TypeOf(operand),
            ("bounds", _) => Self::Bounds(operand),
            _ => Self::Name(name.to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Without the plain names.
    fn words(text: &str) -> String {
        let found = readings(text, Setting::Entity);
        for reading in &found {
            assert_eq!(Reading::from_word(&reading.to_string()), *reading);
        }
        let special = found
            .iter()
            .filter(|reading| !matches!(reading, Reading::Name(_)));
        Vec::from_iter(special.map(Reading::to_string)).join(" ")
    }

    #[test]
    fn what_expressions_read() {
        for (text, expected) in [
            ("SIZEOF(l) > HIINDEX(l)", ""),
            (
                "HIBOUND(l[1]) > LOBOUND(a.m)",
                "attribute:m bounds:l bounds:m",
            ),
            ("QUERY(x <* l | HIBOUND(x) > 1)", "bounds:?"),
            ("'*.V' IN TYPEOF(r)", "type:v typeof:r"),
            ("TYPEOF(r) * ['*.V', 'SET']", "type:set type:v typeof:r"),
            ("TYPEOF(r) <> TYPEOF(q)", "typeof:q typeof:r type:="),
            ("(p + 'V') IN TYPEOF(f(r))", "combined:p typeof:? type:?"),
            ("USEDIN(SELF\\e, '*.U.R')", "instances:e instances:u role:r"),
            ("USEDIN(SELF, n)", "role:?"),
        ] {
            assert_eq!(words(text), expected, "{text}");
        }
    }

    #[test]
    fn an_edited_snapshot_may_have_any_text() {
        for text in [
            "TYPEOF",
            "TYPEOF(",
            "] * TYPEOF(]",
            ") = TYPEOF(x)",
            "HIBOUND()",
            "TYPEOF(x) * [",
        ] {
            assert!(!words(text).is_empty(), "{text}");
        }
    }
}
