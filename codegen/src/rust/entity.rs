//! Prints the module of one ENTITY: its struct, its view, and then its logic.

use express_ir::bindings::Method;
use express_parser::ast::{AttributeId, AttributeKind, EntityId, Target, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::{alias, attribute_doc, doc, documented, rule_doc};
use super::module::Module;
use super::rust_types::{borrowed, optional_if, owned};
use super::tokens::{Group, from_binding, ident};
use super::{entity_docs, entity_logic, keys};
use crate::Error;

pub(super) fn items(module: &Module<'_>, id: EntityId) -> Result<Vec<Group>, Error> {
    let mut items = record(module, id);
    items.push(keys::searches(module, id).into());
    items.push(view(module, id));
    items.push(view_methods(module, id)?.into());
    items.extend(entity_logic::items(module, id).into_iter().map(Group::from));
    items.push(traits(module, id).into());
    Ok(items)
}

/// The struct and its `new`, or an empty enum for an abstract entity.
fn record(module: &Module<'_>, id: EntityId) -> Vec<Group> {
    let schema = module.schema;
    let name = module.type_name(id);
    let page = entity_docs::page(module, id);
    let alias = alias(module, Target::Entity(id));
    if schema[id].is_abstract {
        return vec![documented(
            &page,
            quote!(#alias #[derive(Debug)] pub enum #name {}),
        )];
    }

    let mut fields = Vec::new();
    let mut required = Vec::new();
    let mut values = Vec::new();
    for &(ref field, attribute) in &module.names.members[id.0].fields {
        let field = ident(field);
        let docs = attribute_doc(module, attribute);
        let ty = owned(module, &schema[attribute].ty);
        if schema[attribute].is_optional() {
            fields.push(quote!(#docs pub #field: Option<#ty>));
            values.push(quote!(#field: None));
        } else {
            fields.push(quote!(#docs pub #field: #ty));
            required.push(quote!(#field: #ty));
            values.push(quote!(#field));
        }
    }
    let allowance = required
        .is_empty()
        .then(|| quote!(#[allow(clippy::new_without_default)]));
    let record =
        quote!(#alias #[derive(Debug, Clone, PartialEq)] pub struct #name { #(#fields),* });
    let constructor = quote! {
        impl #name {
            #[doc = " The required attributes in file order; the optional ones are left out."]
            #[inline]
            #allowance
            pub fn new(#(#required),*) -> Self { Self { #(#values),* } }
        }
    };
    vec![documented(&page, record), constructor.into()]
}

fn view(module: &Module<'_>, id: EntityId) -> Group {
    let name = module.type_name(id);
    let view = module.view_name(id);
    let inner = match module.schema[id].supertypes.first() {
        Some(first) => module.view_name(first.target),
        None => ident("Instance"),
    };
    let about = format!(
        "Reads an instance of [`{name}`]. Inherited methods are those of [`{inner}`].\n\n\
         A getter gives `None` for a missing value and for one of the wrong type."
    );
    let derives = quote!(#[derive(Clone, Copy, PartialEq, Eq, Hash)]);
    documented(&about, quote!(#derives pub struct #view<'m>(#inner<'m>);))
}

fn view_methods(module: &Module<'_>, id: EntityId) -> Result<TokenStream, Error> {
    let entity = &module.schema[id];
    let names = &module.names.members[id.0];
    let name = module.type_name(id);
    let mut methods = Vec::new();
    for attribute in module.schema.own_attributes(id) {
        methods.push(getter(module, attribute));
    }
    for (rule, method) in module.program.entities[id.0].rules.iter().zip(&names.rules) {
        let docs = rule_doc(rule);
        let method = ident(method);
        methods.push(quote!(#docs #[inline] pub fn #method(self) -> Verdict { self.verdict_of(#name::#method) }));
    }
    for (supertype, method) in entity.supertypes.iter().skip(1).zip(&names.upcasts) {
        methods.push(upcast(module, supertype.target, &ident(method)));
    }
    for method in &module.context.generator.bindings.entries.methods {
        if entity.name.is(&method.entity) {
            methods.push(bound_method(method)?);
        }
    }
    if methods.is_empty() {
        return Ok(quote!());
    }
    let view = module.view_name(id);
    Ok(quote!(impl<'m> #view<'m> { #(#methods)* }))
}

fn getter(module: &Module<'_>, id: AttributeId) -> TokenStream {
    let attribute = &module.schema[id];
    let docs = attribute_doc(module, id);
    let method = ident(module.names.attribute(id));
    let attr = module.attr(id);
    let is_like_a_trait = method == "neg" || method == "into_iter";
    let allowance = is_like_a_trait.then(|| quote!(#[allow(clippy::should_implement_trait)]));
    let head = quote!(#docs #[inline] #allowance pub fn #method(self));
    if let (AttributeKind::Inverse(_), Type::Aggregate(_)) = (&attribute.kind, &attribute.ty)
        && let Some(referrer) = attribute.ty.innermost_target()
    {
        let entity = module.type_name(referrer);
        let view = module.view_name(referrer);
        return quote!(#head -> Vec<#view<'m>> { self.read_inverse::<#entity>(#attr) });
    }
    let result = optional_if(true, borrowed(module, &attribute.ty));
    quote!(#head -> #result { self.read(#attr) })
}

fn upcast(module: &Module<'_>, supertype: Target, method: &Ident) -> TokenStream {
    let name = module.type_name(supertype);
    let view = module.view_name(supertype);
    let docs = doc(&format!("The same instance as its supertype [`{name}`]."));
    quote!(#docs #[inline] pub fn #method(self) -> #view<'m> { self.read_as::<#name>() })
}

fn bound_method(method: &Method) -> Result<TokenStream, Error> {
    let mut names: Vec<Ident> = Vec::new();
    let mut types: Vec<syn::Type> = Vec::new();
    for parameter in &method.parameters {
        let (name, ty) = parameter.split_once(':').unwrap_or((parameter, ""));
        names.push(from_binding(name)?);
        types.push(from_binding(ty)?);
    }
    let name: Ident = from_binding(&method.name)?;
    let result: syn::Type = from_binding(&method.returns)?;
    let native: syn::Path = from_binding(&method.native)?;
    let docs = doc(&method.doc);
    Ok(
        quote!(#docs pub fn #name(self #(, #names: #types)*) -> #result { #native(&self #(, #names)*) }),
    )
}

/// The calls of the runtime's macros, which implement its traits.
fn traits(module: &Module<'_>, id: EntityId) -> TokenStream {
    let entity = &module.schema[id];
    let name = module.type_name(id);
    let view = module.view_name(id);
    for used_by_macros in ["Id", "Schema", "ty"] {
        module.import(used_by_macros);
    }

    let extends = entity.supertypes.first().map(|first| {
        let first = module.type_name(first.target);
        quote!(extends #first)
    });
    let wider = wider_types(module, id)
        .into_iter()
        .map(|target| module.type_name(target));
    let mut calls = quote!(entity!(#name, #view #extends, within [#(#wider),*]););
    if entity.family.len() > 1 {
        calls.extend(quote!(supertype!(#name);));
    }
    if !entity.is_abstract {
        let fields = module.names.members[id.0]
            .fields
            .iter()
            .map(|(field, _)| ident(field));
        calls.extend(quote!(record!(#name, #view #(, #fields)*);));
    }
    calls
}

/// The entity's supertypes, nearest first, and then the selects that admit it.
fn wider_types(module: &Module<'_>, id: EntityId) -> Vec<Target> {
    let lineage = module.schema[id]
        .lineage
        .iter()
        .rev()
        .map(|&entity| Target::Entity(entity));
    let mut selects = Vec::new();
    for entity in lineage.clone() {
        let listing = module.context.selects.get(&entity).into_iter().flatten();
        selects.extend(listing.map(|&select| Target::Type(select)));
    }
    selects.sort_by_key(|select| &module.names.types[select].name);
    selects.dedup();
    lineage.skip(1).chain(selects).collect()
}
