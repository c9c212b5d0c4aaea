//! Doc comments. Text from a schema goes into them only as printed from the tree, inside a fence.

use express_parser::ast::{AttributeId, AttributeKind, Target};
use proc_macro2::TokenStream;
use quote::quote;

use super::module::Module;
use super::tokens::Group;

const WIDTH: usize = 88;

/// Doc attributes, one for each line; long lines are wrapped unless they are rows of a table.
pub(super) fn doc(text: &str) -> TokenStream {
    let lines = lines(text);
    quote!(#(#[doc = #lines])*)
}

/// An item of a module, with its docs.
pub(super) fn documented(text: &str, code: TokenStream) -> Group {
    let mut comment = String::new();
    for line in lines(text) {
        comment.extend(["///", &line, "\n"]);
    }
    Group { comment, code }
}

/// [`doc`] for the enclosing module.
pub(super) fn inner_doc(text: &str) -> TokenStream {
    let lines = lines(text);
    quote!(#(#![doc = #lines])*)
}

fn lines(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in text.trim_end().lines() {
        let line = line.replace(char::is_control, " ");
        let is_row = line.starts_with('|');
        let wrapped = if is_row { vec![line] } else { wrap(&line, "") };
        for part in wrapped {
            lines.push(format!(" {part}").trim_end().to_owned());
        }
    }
    lines
}

/// Breaks at spaces that are outside strings and code spans.
fn wrap(line: &str, hang: &str) -> Vec<String> {
    if line.len() < WIDTH {
        return vec![line.to_owned()];
    }
    let indent = &line[..line.len() - line.trim_start().len()];
    let mut quote = None;
    let mut previous = ' ';
    let is_break = |c: char| {
        // An apostrophe inside a word opens no string.
        let opens = c == '`' || c == '\'' && !previous.is_alphanumeric();
        previous = c;
        match quote {
            None if opens => quote = Some(c),
            Some(open) if c == open => quote = None,
            _ => {}
        }
        c == ' ' && quote.is_none()
    };
    let mut lines = vec![indent.to_owned()];
    for word in line.trim_start().split(is_break).collect::<Vec<_>>() {
        match lines.last_mut() {
            Some(last) if last.trim().is_empty() => *last += word,
            Some(last) if last.len() + word.len() < WIDTH => *last += &format!(" {word}"),
            _ => lines.push(format!("{indent}{hang}{word}")),
        }
    }
    lines
}

/// EXPRESS in a fence that nothing inside can close.
pub(super) fn fenced(lines: impl IntoIterator<Item = String>) -> String {
    let text = lines
        .into_iter()
        .flat_map(|line| wrap(&line, "    "))
        .collect::<Vec<_>>()
        .join("\n");
    let fence = crate::markdown::backticks(&text, 3);
    format!("{fence}text\n{text}\n{fence}\n")
}

/// EXPRESS in a code span if it is short and plain, else in a fence.
pub(super) fn express(line: String) -> String {
    if line.len() < WIDTH && !line.contains('`') {
        format!("`{line}`\n")
    } else {
        fenced([line])
    }
}

/// `Name : TYPE`, as a doc comment.
pub(super) fn attribute_doc(module: &Module<'_>, id: AttributeId) -> TokenStream {
    let attribute = &module.schema[id];
    let clause = match attribute.kind {
        AttributeKind::Explicit { .. } => "",
        AttributeKind::Derived(_) => "DERIVE ",
        AttributeKind::Inverse(_) => "INVERSE ",
    };
    let text = module.printer().attribute(attribute);
    doc(&express(format!("{clause}{} : {text}", attribute.name)))
}

pub(super) fn rule_doc(rule: &express_ir::Rule) -> TokenStream {
    doc(&express(format!("WHERE {} : {}", rule.label, rule.text)))
}

/// A rule as its declaration has it.
pub(super) fn rule_line(rule: &express_ir::Rule) -> String {
    format!("{} : {};", rule.label, rule.text)
}

/// A link to an entity or type, by its EXPRESS name.
fn link(module: &Module<'_>, target: Target) -> String {
    let name = module
        .schema
        .declaration(target)
        .map_or("", |(name, _)| &name.text);
    let rust_name = &module.names.types[&target].name;
    format!("[`{name}`]({}::{rust_name})", module.root())
}

/// A paragraph of links, or nothing if there are none.
pub(super) fn links(
    module: &Module<'_>,
    title: &str,
    targets: impl IntoIterator<Item: Into<Target>>,
) -> String {
    let links: Vec<String> = targets
        .into_iter()
        .map(|target| link(module, target.into()))
        .collect();
    if links.is_empty() {
        return String::new();
    }
    format!("\n{title}: {}.\n", links.join(", "))
}

/// Lets a search of the docs find the schema's spelling.
pub(super) fn alias(module: &Module<'_>, target: Target) -> Option<TokenStream> {
    let (name, _) = module.schema.declaration(target)?;
    let name = &name.text;
    (*name != module.names.types[&target].name).then(|| quote!(#[doc(alias = #name)]))
}
