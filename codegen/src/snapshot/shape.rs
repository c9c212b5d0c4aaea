//! An algorithm's *shape*: a hash of its text in one spelling, and then the names that the hash leaves out.
//!
//! ```text
//! 9f2c41d07be3a655 ifcline.pnt ifcpoint.dim ifccurvedim
//! ```
//!
//! The names are of attributes and of called algorithms. Two shapes with one hash differ at most in
//! those, so a comparison can see that a function only follows a rename.

use express_ir::fingerprint::digest;
use express_parser::Schema;
use express_parser::ast::AlgorithmId;
use express_parser::print::Printer;

use super::spelling;

pub(super) fn shape(schema: &Schema, id: AlgorithmId) -> String {
    let mut lines = Printer::resolved(schema).algorithm(id);
    // A global rule's WHERE rules are facts of their own.
    lines.truncate(
        lines
            .iter()
            .position(|line| line == "WHERE")
            .unwrap_or(lines.len()),
    );

    // Its own name comes first and is not listed, so a renamed algorithm is known again.
    let mut names = vec![schema[id].name.key()];
    let mut variables = Vec::new();
    let mut tokens = spelling::normal(&lines.join(" "), &|_, _| false, true);
    tokens[1] = format!("@{}", names[0]);
    for token in &mut tokens {
        if let Some(name) = name_in(token) {
            *token = format!("{}{}", &token[..1], position(&mut names, name));
        } else if token.starts_with('$') {
            *token = format!("${}", position(&mut variables, token.clone()));
        }
    }
    names[0] = digest(&tokens.join(" "));
    names.join(" ")
}

/// `entity.attribute` for an attribute or a role, and the name of a called algorithm.
fn name_in(token: &str) -> Option<String> {
    if let Some(resolved) = token.strip_prefix('@') {
        return Some(resolved.replace('@', "."));
    }
    let role = token.strip_prefix("'*.")?.strip_suffix('\'')?;
    let is_role = role.matches('.').count() == 1 && super::text::is_name(role);
    is_role.then(|| role.to_ascii_lowercase())
}

/// Adds the name if it is new.
fn position(known: &mut Vec<String>, name: String) -> usize {
    known
        .iter()
        .position(|other| *other == name)
        .unwrap_or_else(|| {
            known.push(name);
            known.len() - 1
        })
}
