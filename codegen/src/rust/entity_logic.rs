//! Prints an entity's derivations and rules, and the table that tells the runtime of them.

use express_ir::AttributeSource;
use express_parser::ast::{AttributeId, EntityId, UniqueClause};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::body::BodyWriter;
use super::docs::{attribute_doc, rule_doc};
use super::module::Module;
use super::tables::{self, list_field};
use super::tokens::ident;

pub(super) fn items(module: &Module<'_>, id: EntityId) -> Vec<TokenStream> {
    let name = module.type_name(id);
    let mut items = Vec::new();
    for members in [functions(module, id), constants(module, id)] {
        if !members.is_empty() {
            items.push(quote!(impl #name { #members }));
        }
    }
    items.push(table(module, id));
    items
}

fn functions(module: &Module<'_>, id: EntityId) -> TokenStream {
    let entity = &module.program.entities[id.0];
    let names = &module.names.members[id.0];
    let function = |body, name: &str| {
        BodyWriter::new(module, body)
            .within(id)
            .function_of_self(&ident(name))
    };
    let mut functions = TokenStream::new();
    for attribute in module.schema.own_attributes(id) {
        if let AttributeSource::Derived { body, .. } = entity.attributes[attribute.index].source {
            functions.extend(attribute_doc(module, attribute));
            functions.extend(function(body, &names.attributes[attribute.index]));
        }
    }
    for (rule, name) in entity.rules.iter().zip(&names.rules) {
        functions.extend(rule_doc(rule));
        functions.extend(function(rule.body, name));
    }
    functions
}

/// An `Attr` for each of the entity's own attributes.
fn constants(module: &Module<'_>, id: EntityId) -> TokenStream {
    let ty = module.ty(id);
    let mut constants = TokenStream::new();
    for (index, method) in module.names.members[id.0].attributes.iter().enumerate() {
        let name = ident(&method.to_ascii_uppercase());
        let index = Literal::usize_unsuffixed(index);
        constants.extend(quote!(pub(crate) const #name: Attr = Attr::new(#ty, #index);));
    }
    constants
}

fn table(module: &Module<'_>, id: EntityId) -> TokenStream {
    let declared = &module.schema[id];
    let lowered = &module.program.entities[id.0];
    let name = module.type_name(id);

    let supertypes = declared
        .supertypes
        .iter()
        .map(|supertype| module.ty(supertype.target));
    let combinations = lowered
        .combinations
        .iter()
        .map(|subtypes| tables::subtypes(module, subtypes));
    let attributes = module
        .schema
        .own_attributes(id)
        .map(|id| attribute(module, id));
    let unique = declared.unique.iter().map(|clause| unique(module, clause));
    let rules = lowered
        .rules
        .iter()
        .zip(&module.names.members[id.0].rules)
        .map(|(rule, method)| {
            let method = ident(method);
            tables::rule(module, rule, &quote!(#name::#method))
        });
    let lists = [
        list_field("supertypes", supertypes),
        list_field("combinations", combinations),
        list_field("attributes", attributes),
        list_field("unique", unique),
        list_field("rules", rules),
    ];
    let names = tables::name_fields(&declared.name.text, lowered.home.as_deref());
    let is_abstract = declared.is_abstract.then(|| quote!(is_abstract: true,));
    let has_all_fields =
        lowered.home.is_some() && declared.is_abstract && lists.iter().all(Option::is_some);
    let rest = (!has_all_fields).then(|| quote!(..def::Entity::EMPTY));
    quote! {
        pub(in super::super) static DEF: def::Entity =
            def::Entity { #names #is_abstract #(#lists)* #rest };
    }
}

fn unique(module: &Module<'_>, clause: &UniqueClause) -> TokenStream {
    let label = &clause.label.text;
    let attributes = clause
        .attributes
        .iter()
        .map(|path| module.attr(path.target));
    quote!(def::Unique { label: #label, attributes: &[#(#attributes),*] })
}

fn attribute(module: &Module<'_>, id: AttributeId) -> TokenStream {
    let name = &module.schema[id].name.text;
    let attribute = &module.program.entities[id.entity.0].attributes[id.index];
    let mut entry = match &attribute.source {
        AttributeSource::Explicit { ty, is_optional } => {
            let kind = ident(if *is_optional { "optional" } else { "explicit" });
            let ty = tables::data_type(module, ty);
            quote!(def::#kind(#name, #ty))
        }
        AttributeSource::Derived { holds_select, .. } => {
            let kind = ident(if *holds_select {
                "derived_select"
            } else {
                "derived"
            });
            let entity = module.type_name(id.entity);
            let method = ident(module.names.attribute(id));
            quote!(def::#kind(#name, &def::Derivation::Compiled(#entity::#method)))
        }
        AttributeSource::Inverse { ty, via } => {
            let ty = tables::data_type(module, ty);
            let via = module.attr(*via);
            quote!(def::inverse(#name, #ty, #via))
        }
    };
    if let Some(first) = attribute.redeclares {
        let first = module.attr(first);
        entry.extend(quote!(.redeclares(#first)));
    }
    entry
}
