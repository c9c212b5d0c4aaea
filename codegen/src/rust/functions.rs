//! Prints the public module of functions: a typed call for each FUNCTION at the top of a schema.

use std::collections::BTreeSet;

use express_ir::{AggregateType, Bound, DataType, Form, Width};
use express_parser::Schema;
use express_parser::ast::{AlgorithmId, Expr, ExprKind, Target, Type, UnaryOp, Underlying};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use rayon::prelude::*;

use super::context::Context;
use super::docs::{doc, express, inner_doc};
use super::identifiers::snake_case;
use super::module::Module;
use super::names::public_function;
use super::rust_types::{argument, borrowed};
use super::tables;
use super::tokens::{format, ident};
use crate::Error;

const ABOUT: &str = "The schema's functions, with typed arguments and results.

Each takes the model first. For the other arguments, pass what a getter or another function gives: \
see [`Argument`](express_runtime::Argument).

A result of `None` is EXPRESS's `?`; a LOGICAL function gives UNKNOWN for it. A result that is not a plain number, logical or stored instance is \
kept in the model until its next edit.";

pub(super) fn module(context: &Context<'_>) -> Result<String, Error> {
    let schema = &*context.program.schema;
    let functions = context.program.functions.par_iter();
    let callable = functions.filter_map(|function| public_function(schema, function.target));
    let print = |(id, result)| {
        let module = Module::new(context, None);
        let subject = || module.describe(Some(Target::Algorithm(id)));
        let text = format([function(&module, id, result)], subject)?;
        Ok((text, module.take_imports().from_root))
    };
    let printed: Vec<(String, BTreeSet<&str>)> =
        callable.map(print).collect::<Result<_, Error>>()?;

    let module = Module::new(context, None);
    let mut head = vec![inner_doc(ABOUT)];
    if !printed.is_empty() {
        let mut imports = module.take_imports();
        imports.from_root.extend(["Model", "algorithms", "runtime"]);
        imports
            .from_root
            .extend(printed.iter().flat_map(|(_, names)| names));
        head.push(module.uses(&imports));
    }
    let mut texts = vec![format(head, || module.describe(None))?];
    texts.extend(printed.into_iter().map(|(text, _)| text));
    Ok(texts.join("\n"))
}

fn function(module: &Module<'_>, id: AlgorithmId, result: &Type) -> TokenStream {
    const ANY: &Type = &Type::Generic {
        entity: false,
        label: None,
    };

    let schema = module.schema;
    let parameters = schema[id].parameters.iter().map(|&id| &schema[id]);
    let names = parameter_names(module, parameters.clone().map(|it| &*it.name.text));
    let declared: Vec<&Type> = parameters
        .map(|it| it.declared.as_ref().unwrap_or(ANY))
        .collect();
    let arguments = declared.iter().map(|ty| argument(module, ty));
    let table = |ty: &Type| tables::data_type(module, &described(schema, ty));
    let tables = declared.iter().map(|ty| table(ty));
    let result_table = table(result);
    let (method, result) = if is_logical(schema, result) {
        (quote!(verdict), quote!(Verdict))
    } else {
        let result = borrowed(module, result);
        (
            quote!(call),
            quote!(Result<Option<#result>, runtime::EvalError>),
        )
    };

    let docs = doc(&express(module.printer().signature(id)));
    let name = ident(&module.names.functions[&Target::Algorithm(id)]);
    let body = &module.program[module.program.body_of[&Target::Algorithm(id)]];
    let as_value = (body.result == Some(Form::Logical)).then(|| quote!(.into()));
    let count = Literal::usize_unsuffixed(names.len());
    // The lifetime needs a name only to tie the arguments to the model.
    let lints = names
        .is_empty()
        .then(|| quote!(#[allow(clippy::needless_lifetimes)]));
    quote! {
        #docs #[inline] #lints
        pub fn #name<'m>(model: &'m Model #(, #names: #arguments)*) -> #result {
            static TYPES: call::Signature<#count> = call::Signature([#(#tables),*], #result_table);
            TYPES.#method(model, [#(#names.pass()),*], |[#(#names),*]| algorithms::#name(#(#names),*) #as_value)
        }
    }
}

fn is_logical(schema: &Schema, ty: &Type) -> bool {
    match (ty, ty.innermost_target()) {
        (Type::Named(_), Some(Target::Type(id))) => {
            matches!(
                schema[schema.base_type(id)].underlying,
                Underlying::Type(Type::Logical)
            )
        }
        _ => matches!(ty, Type::Logical),
    }
}

/// Distinct names for the parameters that follow `model`.
pub(super) fn parameter_names<'n>(
    module: &Module<'_>,
    names: impl Iterator<Item = &'n str>,
) -> Vec<Ident> {
    let mut taken = vec!["model".to_owned()];
    for name in names {
        let is_taken = |name: &str| taken.iter().any(|other| other == name);
        taken.push(
            module
                .names
                .values
                .first_unused(&snake_case(name), is_taken),
        );
    }
    taken[1..].iter().map(|name| ident(name)).collect()
}

/// The type for the runtime's table, without the widths and bounds that only a call can work out.
fn described(schema: &Schema, ty: &Type) -> DataType {
    match ty {
        Type::Integer => DataType::Integer,
        Type::Real { .. } => DataType::Real,
        Type::Number => DataType::Number,
        Type::Logical => DataType::Logical,
        Type::Boolean => DataType::Boolean,
        Type::String(_) => DataType::String(Width::Any),
        Type::Binary(_) => DataType::Binary(Width::Any),
        Type::Generic { entity: true, .. } => DataType::GenericEntity,
        Type::Generic { .. } => DataType::Generic,
        Type::Named(reference) => match reference.target {
            Target::Entity(id) => DataType::Entity(id),
            Target::Type(id) if schema.is_select(id) => DataType::Select(id),
            Target::Type(id) => DataType::Defined(id),
            _ => DataType::Generic,
        },
        Type::Aggregate(aggregate) => {
            let (low, high) = match &aggregate.bounds {
                Some((low, high)) => (literal(low), literal(high)),
                None => (Bound::Open, Bound::Open),
            };
            DataType::Aggregate(Box::new(AggregateType {
                kind: aggregate.kind,
                low,
                high,
                is_unique: false,
                is_sparse: false,
                member: described(schema, &aggregate.member),
            }))
        }
    }
}

fn literal(bound: &Expr) -> Bound {
    match &bound.kind {
        ExprKind::Integer(value) => Bound::At(*value),
        ExprKind::Unary(UnaryOp::Minus, operand) => match operand.kind {
            ExprKind::Integer(value) => Bound::At(-value),
            _ => Bound::Open,
        },
        _ => Bound::Open,
    }
}
