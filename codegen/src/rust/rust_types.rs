//! The Rust type of a value: owned, for a struct's field, or borrowed, for a view's getter.

use express_parser::ast::{Target, Type, Underlying};
use proc_macro2::TokenStream;
use quote::quote;

use super::module::Module;

pub(super) fn owned(module: &Module<'_>, ty: &Type) -> TokenStream {
    match ty {
        Type::Integer => quote!(i64),
        Type::Real { .. } | Type::Number => quote!(f64),
        Type::Logical => quote!(Logical),
        Type::Boolean => quote!(bool),
        Type::String(_) => quote!(String),
        Type::Binary(_) => quote!(Binary),
        Type::Generic { .. } => quote!(Data),
        Type::Named(reference) => owned_named(module, reference.target),
        Type::Aggregate(aggregate) => {
            let member = optional_if(aggregate.optional, owned(module, &aggregate.member));
            quote!(Vec<#member>)
        }
    }
}

pub(super) fn owned_named(module: &Module<'_>, target: Target) -> TokenStream {
    let name = module.type_name(target);
    if let Target::Entity(_) = target {
        let id = module.import("Id");
        return quote!(#id<#name>);
    }
    quote!(#name)
}

/// The type of a parameter that users give. Any aggregate may have `?` among its members.
pub(super) fn argument(module: &Module<'_>, ty: &Type) -> TokenStream {
    fn wanted(module: &Module<'_>, ty: &Type) -> TokenStream {
        let Some(aggregate) = module.schema.aggregate(ty) else {
            return owned(module, ty);
        };
        let member = wanted(module, &aggregate.member);
        quote!(Vec<#member>)
    }
    let runtime = module.import("runtime");
    let wanted = wanted(module, ty);
    quote!(impl #runtime::Argument<'m, #wanted>)
}

pub(super) fn borrowed(module: &Module<'_>, ty: &Type) -> TokenStream {
    match ty {
        Type::String(_) => quote!(&'m str),
        Type::Generic { entity: true, .. } => quote!(Instance<'m>),
        Type::Generic { .. } => quote!(Field<'m>),
        Type::Named(reference) => borrowed_named(module, reference.target),
        Type::Aggregate(aggregate) => {
            let member = optional_if(aggregate.optional, borrowed(module, &aggregate.member));
            quote!(List<'m, #member>)
        }
        _ => owned(module, ty),
    }
}

pub(super) fn borrowed_named(module: &Module<'_>, mut target: Target) -> TokenStream {
    let schema = module.schema;
    if let Target::Type(id) = target {
        let base = schema.base_type(id);
        match &schema[base].underlying {
            Underlying::Type(ty) if !schema.is_select(id) => return borrowed(module, ty),
            _ => target = Target::Type(base),
        }
    }
    if module.names.types[&target].view.is_none() {
        return owned_named(module, target);
    }
    let view = module.view_name(target);
    quote!(#view<'m>)
}

pub(super) fn optional_if(is_optional: bool, ty: TokenStream) -> TokenStream {
    if is_optional { quote!(Option<#ty>) } else { ty }
}
