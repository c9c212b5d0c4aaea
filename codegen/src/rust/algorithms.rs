//! Prints the module of functions, procedures, constants and global rules.

use std::collections::BTreeSet;

use express_ir::Function;
use express_parser::ast::{AlgorithmKind, Target};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rayon::prelude::*;

use super::body::BodyWriter;
use super::context::Context;
use super::docs::{doc, express, inner_doc};
use super::module::{Imports, Module};
use super::tokens::{format, from_binding, ident};
use crate::Error;

/// How to read the module beside the schema.
const KEY: &str = "The schema's functions, procedures, constants and global rules, term by term in its order.

`x.at(i)` is `x[i]`, with the indices of EXPRESS. `repeat(a, b, 1)` includes both ends. A condition may be UNKNOWN, \
so `if` asks `is_true()`. `lazily` works a value out once, if a loop comes to read it.";

/// The text of one function, and what it imports from the root.
type Printed<'c> = (String, BTreeSet<&'c str>);

pub(super) fn module(context: &Context<'_>) -> Result<String, Error> {
    let functions = context.program.functions.par_iter();
    let printed: Vec<Printed<'_>> = functions
        .map(|function| print(context, function))
        .collect::<Result<_, _>>()?;
    if printed.is_empty() {
        return Ok(String::new());
    }

    let mut imports = Imports::default();
    let mut texts = Vec::new();
    for (text, from_root) in printed {
        texts.push(text);
        imports.from_root.extend(from_root);
    }
    let module = Module::new(context, None);
    texts.insert(
        0,
        format([inner_doc(KEY), module.uses(&imports)], || {
            module.describe(None)
        })?,
    );
    Ok(texts.join("\n"))
}

fn print<'c>(context: &'c Context<'c>, function: &Function) -> Result<Printed<'c>, Error> {
    let module = Module::new(context, None);
    let items = items(&module, function)?;
    let text = format(items, || module.describe(Some(function.target)))?;
    Ok((text, module.take_imports().from_root))
}

fn items(module: &Module<'_>, function: &Function) -> Result<Vec<TokenStream>, Error> {
    let docs = doc(&express(heading(module, function.target)));
    let name = module.function(function.target);
    let writer = BodyWriter::new(module, function.body);
    let is_rule = matches!(function.target, Target::Algorithm(id) if module.schema[id].kind == AlgorithmKind::Rule);
    let translated = |name: &Ident| {
        if is_rule {
            writer.global_rule(name)
        } else {
            writer.function(name)
        }
    };
    let Some(native) = &function.native else {
        let definition = translated(&name);
        return Ok(vec![quote!(#docs #definition)]);
    };

    let native: syn::Path = from_binding(native)?;
    let bound = if is_rule {
        quote!(pub fn #name(global_rule: &mut GlobalRule<'_>) { #native(global_rule) })
    } else {
        writer.forwarding(&name, &native)
    };
    let about = doc(&format!(
        "The compiled translation of [`{name}`], which tests hold the native function against."
    ));
    let other_name = module
        .names
        .values
        .first_unused(&format!("{name}_translated"), |_| false);
    let translation = translated(&ident(&other_name));
    Ok(vec![quote!(#docs #bound), quote!(#about #translation)])
}

fn heading(module: &Module<'_>, target: Target) -> String {
    match target {
        Target::Algorithm(id) => module.printer().signature(id),
        Target::Constant(id) => format!("CONSTANT {}", module.printer().constant(id)),
        other => unreachable!("{other:?} has no function"),
    }
}
