//! The Rust type of a value: owned, for a struct's field, or borrowed, for a view's getter.

use express_parser::ast::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::emitter::Emitter;

impl Emitter<'_> {
    pub fn owned_type(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::Integer => quote!(i64),
            Type::Real { .. } | Type::Number => quote!(f64),
            Type::Logical => quote!(Logical),
            Type::Boolean => quote!(bool),
            Type::String(_) => quote!(String),
            Type::Binary(_) => quote!(Binary),
            Type::Generic { .. } => quote!(Data),
            Type::Named(reference) => self.owned_named(reference.target),
            Type::Aggregate(aggregate) => {
                let member = optional_if(aggregate.optional, self.owned_type(&aggregate.member));
                quote!(Vec<#member>)
            }
        }
    }

    pub fn owned_named(&mut self, target: Target) -> TokenStream {
        let name = self.type_name(target);
        if let Target::Entity(_) = target {
            let id = self.import("Id");
            return quote!(#id<#name>);
        }
        quote!(#name)
    }

    pub fn borrowed_type(&mut self, ty: &Type) -> TokenStream {
        match ty {
            Type::String(_) => quote!(&'m str),
            Type::Generic { entity: true, .. } => quote!(Instance<'m>),
            Type::Generic { .. } => quote!(Field<'m>),
            Type::Named(reference) => self.borrowed_named(reference.target),
            Type::Aggregate(aggregate) => {
                let member = optional_if(aggregate.optional, self.borrowed_type(&aggregate.member));
                quote!(List<'m, #member>)
            }
            _ => self.owned_type(ty),
        }
    }

    pub fn borrowed_named(&mut self, target: Target) -> TokenStream {
        let schema = self.schema;
        let target = match target {
            Target::Type(id) => match &schema[schema.base_type(id)].underlying {
                Underlying::Type(ty) if !schema.is_select(id) => return self.borrowed_type(ty),
                _ => Target::Type(schema.base_type(id)),
            },
            entity => entity,
        };
        if self.context.names.types[&target].view.is_empty() {
            return self.owned_named(target);
        }
        let view = self.view_name(target);
        quote!(#view<'m>)
    }
}

pub(super) fn optional_if(is_optional: bool, ty: TokenStream) -> TokenStream {
    if is_optional { quote!(Option<#ty>) } else { ty }
}
