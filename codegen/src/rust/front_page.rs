//! Prints the docs of a crate's root: how to use it, with an example from its own schema.

use std::cmp::Reverse;

use express_parser::ast::Target;
use proc_macro2::TokenStream;
use quote::quote;

use super::context::Context;
use super::docs::inner_doc;
use crate::Summary;

const GUIDE: &str = "| to | use |
|---|---|
| open, edit, validate and save | [`Model`] |
| read an instance | its entity's view, with a method for each attribute and rule |
| add an instance | its entity's struct, and `Model::insert` |
| find one by a UNIQUE key | the entity's `by_` function |
| call a function of the schema | [`functions`] |
| read by names, choose checks, print reports | [`runtime`] |

The features `parallel` and `zip` are on by default. `xml`, `migrate` and `serde` are off.";

pub(super) fn docs(context: &Context<'_>, summary: &Summary) -> TokenStream {
    let Some(library) = context.library else {
        return quote!();
    };
    let name = context.program.schema.name();
    let counts = Summary {
        natives: Vec::new(),
        ..summary.clone()
    };
    let credit = context.generator.credit.as_deref().unwrap_or_default();
    let opening = inner_doc(&format!(
        "Reads, validates and writes models of the EXPRESS schema `{name}`."
    ));
    // Code must not be wrapped as prose is.
    let example = example(context, library)
        .into_iter()
        .map(|line| format!(" {line}"));
    let rest = inner_doc(&format!("\nIt has {counts}.\n\n{GUIDE}\n\n{credit}"));
    quote!(#opening #![doc = ""] #(#![doc = #example])* #rest)
}

fn example(context: &Context<'_>, library: &str) -> Vec<String> {
    let mut lines = vec![
        "```no_run".to_owned(),
        format!("let model = {library}::Model::open(\"path/to/model\")?;"),
    ];
    if let Some((entity, getter)) = sample(context) {
        lines.push(format!("for view in model.all::<{library}::{entity}>() {{"));
        lines.push(format!(
            "    println!(\"{{}}: {{:?}}\", view.id(), view.{getter}());"
        ));
        lines.push("}".to_owned());
    }
    lines.extend(
        [
            "for finding in model.validate() {",
            "    println!(\"{finding}\");",
            "}",
        ]
        .map(str::to_owned),
    );
    lines.push(format!("# Ok::<(), {library}::Error>(())"));
    lines.push("```".to_owned());
    lines
}

/// An entity with its first getter. Of those that have one it has the most subtypes, so most models have instances of it.
fn sample<'c>(context: &'c Context<'_>) -> Option<(&'c str, &'c str)> {
    let schema = &*context.program.schema;
    let candidates = schema.entity_ids().filter_map(|id| {
        let getter = context.names.members[id.0].attributes.first()?;
        let name = &context.names.types[&Target::Entity(id)].name;
        Some((
            Reverse(schema[id].family.len()),
            name.as_str(),
            getter.as_str(),
        ))
    });
    candidates.min().map(|(_, entity, getter)| (entity, getter))
}
