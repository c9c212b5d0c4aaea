//! Prints one lowered body as a Rust function or closure. It decides nothing about its meaning.

mod code;
mod expression;
mod mutability;
mod operators;
mod statement;
mod variables;

use express_ir::{Body, BodyId, Form, Op, Role, Statement};
use express_parser::ast::EntityId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::module::Module;
use statement::Surroundings;
use variables::Variables;

pub(super) struct BodyWriter<'w, 'c> {
    module: &'w Module<'c>,
    body: &'c Body,
    variables: Variables,
    /// The entity that `Self` stands for.
    entity: Option<EntityId>,
}

impl<'w, 'c> BodyWriter<'w, 'c> {
    pub fn new(module: &'w Module<'c>, body: BodyId) -> Self {
        let body = &module.program[body];
        Self {
            module,
            body,
            variables: Variables::new(body, &module.names.values),
            entity: None,
        }
    }

    /// For a function in an entity's `impl`.
    pub fn within(self, entity: EntityId) -> Self {
        Self {
            entity: Some(entity),
            ..self
        }
    }

    /// A function, a procedure or a constant.
    pub fn function(&self, name: &Ident) -> TokenStream {
        let parameters: Vec<Ident> = self
            .body
            .parameters
            .iter()
            .map(|&var| self.variables.binding(var))
            .collect();
        let signature = self.signature(name, &parameters);
        let guard = self.depth_guard();
        let statements = self.statements();
        quote!(#signature { #guard #statements })
    }

    /// A function of the same signature that only calls a hand-written one.
    pub fn forwarding(&self, name: &Ident, native: &syn::Path) -> TokenStream {
        let parameters: Vec<Ident> = self
            .body
            .parameters
            .iter()
            .map(|&var| self.variables.name(var))
            .collect();
        let signature = self.signature(name, &parameters);
        quote!(#signature { #native(#(#parameters),*) })
    }

    pub fn global_rule(&self, name: &Ident) -> TokenStream {
        let statements = self.statements();
        quote!(pub fn #name(global_rule: &mut GlobalRule<'_>) { #statements })
    }

    /// A rule or a derivation.
    pub fn function_of_self(&self, name: &Ident) -> TokenStream {
        let this = self.self_parameter();
        let statements = self.statements();
        match self.body.result {
            Some(Form::Logical) => {
                quote!(fn #name(#this: &Value<'_>) -> Logical { #statements })
            }
            _ => quote!(fn #name<'m>(#this: &Value<'m>) -> Value<'m> { #statements }),
        }
    }

    /// A bound or the condition of an erratum.
    pub fn closure_of_self(&self) -> TokenStream {
        let this = self.self_parameter();
        let statements = self.statements();
        match &self.body.statements[..] {
            [Statement::Return(Some(value))] => self.closure(Some((&Op::This, this)), value),
            _ => quote!(|#this| { #statements }),
        }
    }

    fn self_parameter(&self) -> TokenStream {
        let mut is_used = false;
        self.body
            .each_expression(&mut |expr| is_used |= expr.op == Op::This);
        if is_used { quote!(this) } else { quote!(_this) }
    }

    fn signature(&self, name: &Ident, parameters: &[Ident]) -> TokenStream {
        // The model's lifetime needs a name only to tie values together.
        let is_named = parameters.len() > 1 || self.body.result == Some(Form::Value);
        let generics = is_named.then(|| quote!(<'m>));
        let lifetime = if is_named { quote!('m) } else { quote!('_) };
        let types = self
            .body
            .parameters
            .iter()
            .map(|&var| match self.body[var].role {
                Role::VarParameter => quote!(&mut Value<#lifetime>),
                Role::Captured => quote!(&Shared<#lifetime>),
                _ => quote!(&Value<#lifetime>),
            });
        let result = self.body.result.map(|form| match form {
            Form::Value => quote!(-> Value<'m>),
            Form::Logical => quote!(-> Logical),
        });
        quote!(pub fn #name #generics (#(#parameters: #types),*) #result)
    }

    /// What ends a recursion that goes too deep.
    fn depth_guard(&self) -> Option<TokenStream> {
        let nothing = self.body.result.map(|form| match form {
            Form::Value => quote!(INDETERMINATE),
            Form::Logical => quote!(UNKNOWN),
        });
        self.body
            .is_recursive
            .then(|| quote!(let Some(_level) = enter() else { return #nothing };))
    }

    fn statements(&self) -> TokenStream {
        self.block(&self.body.statements, Surroundings::FUNCTION)
    }
}
