//! Prints an entity's searches by key: `by_global_id` for `UNIQUE GlobalId`.

use express_parser::ast::EntityId;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::doc;
use super::functions::parameter_names;
use super::module::Module;
use super::names::Key;
use super::rust_types::argument;
use super::tokens::ident;

pub(super) fn searches(module: &Module<'_>, id: EntityId) -> TokenStream {
    let keys = &module.names.members[id.0].keys;
    if keys.is_empty() {
        return quote!();
    }
    let entity = module.type_name(id);
    let searches = keys.iter().map(|key| search(module, id, key));
    quote!(impl #entity { #(#searches)* })
}

fn search(module: &Module<'_>, id: EntityId, key: &Key) -> TokenStream {
    let Key {
        clause,
        method,
        attributes,
    } = key;
    let schema = module.schema;
    let spelt: Vec<&str> = attributes
        .iter()
        .map(|&(_, id)| &*schema[id].name.text)
        .collect();
    let names = parameter_names(module, spelt.iter().copied());
    let types = attributes
        .iter()
        .map(|&(_, id)| argument(module, &schema[id].ty));
    let mut in_clause_order: Vec<_> = attributes.iter().zip(&names).collect();
    in_clause_order.sort_by_key(|&(&(position, _), _)| position);
    let in_clause_order = in_clause_order.into_iter().map(|(_, name)| name);

    let docs = doc(&format!(
        "The instance with this `{}`, found through an index. If a faulty model has several, it is the first.",
        spelt.join("` and `")
    ));
    let method = ident(method);
    let model = module.import("Model");
    let view = module.view_name(id);
    let clause = Literal::usize_unsuffixed(*clause);
    quote! {
        #docs
        pub fn #method<'m>(model: &'m #model #(, #names: #types)*) -> Option<#view<'m>> {
            model.by_clause::<Self>(#clause, &[#(#in_clause_order.pass()),*])
        }
    }
}
