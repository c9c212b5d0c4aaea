//! The pieces of the constant tables that describe a schema to the runtime.

use express_ir::{AggregateType, Bound, DataType, Rule, Subtypes, Width};
use express_parser::ast::{AggregateKind, Target};
use proc_macro2::TokenStream;
use quote::quote;

use super::body::BodyWriter;
use super::module::Module;
use super::tokens::{ident, integer};

/// `name: &[..],`, or nothing for an empty list, which the table's `EMPTY` supplies.
pub(super) fn list_field(
    name: &str,
    items: impl IntoIterator<Item = TokenStream>,
) -> Option<TokenStream> {
    let name = ident(name);
    let items: Vec<TokenStream> = items.into_iter().collect();
    (!items.is_empty()).then(|| quote!(#name: &[#(#items),*],))
}

/// The `name` field and, for a declaration outside the main schema, `schema`.
pub(super) fn name_fields(name: &str, home: Option<&str>) -> TokenStream {
    let home = home.map(|home| quote!(schema: Some(#home),));
    quote!(name: #name, #home)
}

/// A `&[Ty]`.
pub(super) fn types(module: &Module<'_>, targets: &[impl Into<Target> + Copy]) -> TokenStream {
    let types = targets.iter().map(|&target| module.ty(target));
    quote!(&[#(#types),*])
}

/// A `def::Type`.
pub(super) fn data_type(module: &Module<'_>, ty: &DataType) -> TokenStream {
    let (variant, content) = match ty {
        DataType::Integer => ("Integer", None),
        DataType::Real => ("Real", None),
        DataType::Number => ("Number", None),
        DataType::Logical => ("Logical", None),
        DataType::Boolean => ("Boolean", None),
        DataType::Generic => ("Generic", None),
        DataType::GenericEntity => ("GenericEntity", None),
        DataType::String(size) => ("String", Some(width(module, *size))),
        DataType::Binary(size) => ("Binary", Some(width(module, *size))),
        DataType::Entity(id) => ("Entity", Some(module.ty(*id))),
        DataType::Select(id) => ("Select", Some(module.ty(*id))),
        DataType::Defined(id) => ("Defined", Some(module.ty(*id))),
        DataType::Aggregate(ty) => return aggregate(module, ty),
    };
    let variant = ident(variant);
    let content = content.map(|content| quote!((#content)));
    quote!(def::Type::#variant #content)
}

fn width(module: &Module<'_>, width: Width) -> TokenStream {
    let (variant, size) = match width {
        Width::Any => return quote!(def::Width::Any),
        Width::Max(size) => (quote!(Max), size),
        Width::Fixed(size) => (quote!(Fixed), size),
    };
    let size = bound(module, size);
    quote!(def::Width::#variant(#size))
}

fn aggregate(module: &Module<'_>, aggregate: &AggregateType) -> TokenStream {
    let kind = match aggregate.kind {
        AggregateKind::Array => quote!(array),
        AggregateKind::List => quote!(list),
        AggregateKind::Set => quote!(set),
        AggregateKind::Bag => quote!(bag),
        AggregateKind::General => quote!(general),
    };
    let low = bound(module, aggregate.low);
    let high = bound(module, aggregate.high);
    let member = data_type(module, &aggregate.member);
    let unique = aggregate.is_unique.then(|| quote!(.unique()));
    let sparse = aggregate.is_sparse.then(|| quote!(.sparse()));
    quote!(def::#kind(#low, #high, &#member) #unique #sparse)
}

fn bound(module: &Module<'_>, bound: Bound) -> TokenStream {
    match bound {
        Bound::Open => quote!(def::Open),
        Bound::At(value) => {
            let value = integer(value);
            quote!(def::At(#value))
        }
        Bound::Computed(body) => {
            let compute = BodyWriter::new(module, body).closure_of_self();
            quote!(def::Computed(&def::Derivation::Compiled(#compute)))
        }
    }
}

/// A `def::Subtypes`.
pub(super) fn subtypes(module: &Module<'_>, expression: &Subtypes) -> TokenStream {
    let list = |terms: &[Subtypes]| {
        let terms = terms.iter().map(|term| subtypes(module, term));
        quote!(&[#(#terms),*])
    };
    let (variant, content) = match expression {
        Subtypes::Entity(id) => (quote!(Entity), module.ty(*id)),
        Subtypes::OneEntity(ids) => (quote!(OneEntity), types(module, ids)),
        Subtypes::TotalOver(ids) => (quote!(TotalOver), types(module, ids)),
        Subtypes::OneOf(terms) => (quote!(OneOf), list(terms)),
        Subtypes::And(terms) => (quote!(And), list(terms)),
        Subtypes::AndOr(terms) => (quote!(AndOr), list(terms)),
    };
    quote!(def::Subtypes::#variant(#content))
}

/// A `def::Rule` that the function `check` evaluates.
pub(super) fn rule(module: &Module<'_>, rule: &Rule, check: &TokenStream) -> TokenStream {
    let Rule { label, text, .. } = rule;
    let reads = rule.reads.iter().map(|&id| module.attr(id));
    quote! {
        def::Rule { label: #label, text: #text, reads: &[#(#reads),*], check: &def::Condition::Compiled(#check) }
    }
}
