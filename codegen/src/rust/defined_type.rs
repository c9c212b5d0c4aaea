//! Prints the module of one TYPE: an alias, an enumeration or a select, with its rules.

use express_ir::Underlying;
use express_parser::ast::{self, Target, Ty, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::body::BodyWriter;
use super::docs::{alias, doc, documented, express, fenced, rule_line};
use super::module::Module;
use super::names::{borrows, rule_name, variant_names};
use super::rust_types::{borrowed_named, owned, owned_named};
use super::tables::{self, list_field};
use super::tokens::{Group, ident};

pub(super) fn items(module: &Module<'_>, id: TypeId) -> Vec<Group> {
    let lowered = &module.program.types[id.0];
    let mut declarations = declaration(module, id).into_iter();
    let first = declarations.next().unwrap_or_default();
    let mut items = vec![documented(&page(module, id), first)];
    items.extend(declarations.map(Group::from));

    let mut taken: Vec<String> = Vec::new();
    let mut rules = Vec::new();
    for rule in &lowered.rules {
        let is_taken = |name: &str| taken.iter().any(|other| other == name);
        let name = module
            .names
            .values
            .first_unused(&rule_name(&rule.label), is_taken);
        let function = ident(&name);
        taken.push(name);
        let about = express(format!("{} : {}", rule.label, rule.text));
        let definition = BodyWriter::new(module, rule.body).function_of_self(&function);
        items.push(documented(&about, definition));
        rules.push(tables::rule(module, rule, &quote!(#function)));
    }

    let names = tables::name_fields(&module.schema[id].name.text, lowered.home.as_deref());
    let underlying = underlying(module, id);
    let rules = list_field("rules", rules);
    let has_all_fields = lowered.home.is_some() && rules.is_some();
    let rest = (!has_all_fields).then(|| quote!(..def::Defined::EMPTY));
    let table = quote! {
        pub(in super::super) static DEF: def::Defined =
            def::Defined { #names underlying: #underlying, #rules #rest };
    };
    items.push(table.into());
    items
}

fn declaration(module: &Module<'_>, id: TypeId) -> Vec<TokenStream> {
    let schema = module.schema;
    let alias = alias(module, Target::Type(id));
    let head = quote!(#alias);
    match &schema[id].underlying {
        _ if schema.is_select(id) && schema.base_type(id) == id => select(module, id, &head),
        ast::Underlying::Type(ty) => {
            let name = module.type_name(id);
            let aliased = owned(module, ty);
            vec![quote!(#head pub type #name = #aliased;)]
        }
        _ => enumeration(module, id, &head),
    }
}

fn page(module: &Module<'_>, id: TypeId) -> String {
    let ast::DefinedType {
        name, underlying, ..
    } = &module.schema[id];
    let printed = || module.printer().underlying(underlying);
    let mut text = match underlying {
        ast::Underlying::Enumeration(_) => format!("The enumeration `{name}`.\n"),
        ast::Underlying::Select(_) => format!("The select `{name}`.\n\n{}", fenced([printed()])),
        ast::Underlying::Type(_) => express(format!("TYPE {name} = {}", printed())),
    };
    let rules = &module.program.types[id.0].rules;
    if !rules.is_empty() {
        text += "\n# Rules\n\n";
        text += &fenced(rules.iter().map(rule_line));
    }
    text
}

/// `#[non_exhaustive]` if another schema may add to the type.
fn openness(module: &Module<'_>, id: TypeId) -> Option<TokenStream> {
    module.schema.is_open(id).then(|| quote!(#[non_exhaustive]))
}

fn enumeration(module: &Module<'_>, id: TypeId, head: &TokenStream) -> Vec<TokenStream> {
    let name = module.type_name(id);
    let open = openness(module, id);
    let items = &module.schema[id].items;
    let variants: Vec<Ident> = variant_names(items)
        .iter()
        .map(|variant| ident(variant))
        .collect();
    let texts = items.iter().map(|item| item.to_ascii_uppercase());
    module.import("ty");
    vec![
        quote!(#head #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)] #open pub enum #name { #(#variants),* }),
        quote!(enumeration!(#name #(, #variants = #texts)*);),
    ]
}

/// The variant of a select for one of its members.
fn variant(module: &Module<'_>, member: Target) -> Ident {
    ident(&module.names.types[&member].name)
}

fn select(module: &Module<'_>, id: TypeId, head: &TokenStream) -> Vec<TokenStream> {
    let name = module.type_name(id);
    let open = openness(module, id);
    let mut variants = Vec::new();
    let mut entities = Vec::new();
    let mut types = Vec::new();
    for &member in &module.schema[id].members {
        let variant = variant(module, member);
        let content = owned_named(module, member);
        variants.push(quote!(#variant(#content)));
        match member {
            Target::Entity(_) => entities.push(variant),
            _ => types.push(variant),
        }
    }
    let mut items = vec![
        quote!(#head #[derive(Debug, Clone, PartialEq)] #open pub enum #name { #(#variants),* }),
    ];

    let mut names = quote!(#name);
    if module.names.types[&Target::Type(id)].view.is_some() {
        let view = module.view_name(id);
        names.extend(quote!(and #view));
        items.push(select_view(module, id));
    }
    module.import("ty");
    module.import("Schema");
    items.push(quote!(select!(#names, entities [#(#entities),*], types [#(#types),*]);));
    items
}

fn select_view(module: &Module<'_>, id: TypeId) -> TokenStream {
    let schema = module.schema;
    let members = &schema[id].members;
    let mut variants = Vec::new();
    for &member in members {
        let variant = variant(module, member);
        let content = borrowed_named(module, member);
        variants.push(quote!(#variant(#content)));
    }
    if !members.iter().any(|&member| borrows(schema, member)) {
        // Something has to use the lifetime.
        variants.push(quote!(#[doc(hidden)] _Unlisted(&'m std::convert::Infallible)));
    }

    // A binary is owned, and an open select may gain one.
    let has_binary = members
        .iter()
        .any(|&member| schema.plain(&member.into()) == Ty::Binary);
    let copy = (!has_binary && !schema.is_open(id)).then(|| quote!(Copy,));
    let open = openness(module, id);
    let view = module.view_name(id);
    let docs = doc(&format!(
        "A [`{}`] as a getter gives it, borrowed from the model.",
        module.type_name(id)
    ));
    quote!(#docs #[derive(Debug, Clone, #copy PartialEq)] #open pub enum #view<'m> { #(#variants),* })
}

/// A `def::Underlying`.
fn underlying(module: &Module<'_>, id: TypeId) -> TokenStream {
    match &module.program.types[id.0].underlying {
        Underlying::Type(ty) => {
            let ty = tables::data_type(module, ty);
            quote!(def::Underlying::Type(#ty))
        }
        Underlying::Enumeration(_) => {
            let name = module.type_name(id);
            quote!(def::Underlying::Enumeration(#name::NAMES))
        }
        Underlying::Select { members, nested } => {
            let members = tables::types(module, members);
            if nested.is_empty() {
                return quote!(def::Underlying::Select(#members));
            }
            let nested = tables::types(module, nested);
            quote!(def::Underlying::Nested(#members, #nested))
        }
    }
}
