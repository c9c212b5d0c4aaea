//! One Rust module: how it names the items of others, and the imports that follow from that.

use std::cell::RefCell;
use std::collections::BTreeSet;

use express_ir::Program;
use express_parser::Schema;
use express_parser::ast::{AttributeId, EntityId, Target};
use express_parser::print::Printer;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Layout;
use super::context::Context;
use super::names::RustNames;
use super::tokens::{Group, format, ident};
use crate::Error;

pub(super) struct Module<'c> {
    pub context: &'c Context<'c>,
    pub program: &'c Program<'c>,
    pub schema: &'c Schema,
    pub names: &'c RustNames,
    /// The entity or type that it declares. The other modules lie directly below the root.
    own: Option<Target>,
    /// All that changes while a module is printed. Nothing reads it before the end.
    imports: RefCell<Imports<'c>>,
}

#[derive(Default)]
pub(super) struct Imports<'c> {
    pub from_root: BTreeSet<&'c str>,
    pub functions: BTreeSet<&'c str>,
}

impl<'c> Module<'c> {
    pub fn new(context: &'c Context<'c>, own: Option<Target>) -> Self {
        Self {
            context,
            program: context.program,
            schema: &context.program.schema,
            names: &context.names,
            own,
            imports: RefCell::default(),
        }
    }

    pub fn printer(&self) -> Printer<'c> {
        Printer::new(self.schema)
    }

    /// The path from this module to the root.
    pub fn root(&self) -> &'static str {
        match (self.context.layout, self.own) {
            (Layout::Files, _) => "crate",
            (Layout::Inline, None) => "super",
            (Layout::Inline, Some(_)) => "super::super",
        }
    }

    /// Imports a name from the root.
    pub fn import(&self, name: &'c str) -> Ident {
        self.imports.borrow_mut().from_root.insert(name);
        ident(name)
    }

    pub fn type_name(&self, target: impl Into<Target>) -> Ident {
        self.import(&self.names.types[&target.into()].name)
    }

    pub fn view_name(&self, target: impl Into<Target>) -> Ident {
        self.import(self.names.view(target))
    }

    /// `ty::Name`.
    pub fn ty(&self, target: impl Into<Target>) -> TokenStream {
        let module = self.import("ty");
        let name = ident(&self.names.types[&target.into()].name);
        quote!(#module::#name)
    }

    /// `Entity::ATTRIBUTE`.
    pub fn attr(&self, id: AttributeId) -> TokenStream {
        self.attr_within(None, id)
    }

    /// [`Self::attr`] where `Self` may stand for an entity.
    pub fn attr_within(&self, entity: Option<EntityId>, id: AttributeId) -> TokenStream {
        let declarer = if entity == Some(id.entity) {
            ident("Self")
        } else {
            self.type_name(id.entity)
        };
        let name = ident(&self.names.attribute(id).to_ascii_uppercase());
        quote!(#declarer::#name)
    }

    /// An algorithm's or a constant's function.
    pub fn function(&self, target: Target) -> Ident {
        let name = &self.names.functions[&target];
        self.imports.borrow_mut().functions.insert(name);
        ident(name)
    }

    /// What has been imported so far, which the module then forgets.
    pub fn take_imports(&self) -> Imports<'c> {
        self.imports.take()
    }

    /// Formats the items after their imports.
    pub fn finish(self, items: Vec<Group>) -> Result<String, Error> {
        let mut imports = self.take_imports();
        if let Some(own) = self.own {
            let names = &self.names.types[&own];
            imports.from_root.remove(&*names.name);
            if let Some(view) = &names.view {
                imports.from_root.remove(&**view);
            }
        }
        let groups = [self.uses(&imports).into()].into_iter().chain(items);
        format(groups, || self.describe(self.own))
    }

    pub fn uses(&self, imports: &Imports<'_>) -> TokenStream {
        let root: Vec<Ident> = self.root().split("::").map(ident).collect();
        let mut uses = quote!(
            use express_runtime::generated::*;
        );
        for (module, names) in [
            (quote!(algorithms::), &imports.functions),
            (quote!(), &imports.from_root),
        ] {
            if !names.is_empty() {
                let names = names.iter().copied().map(ident);
                uses.extend(quote!(use #(#root::)* #module {#(#names),*};));
            }
        }
        uses
    }

    /// A declaration with its place, or else the schema, for an error.
    pub fn describe(&self, target: Option<Target>) -> String {
        match target.and_then(|target| self.schema.declaration(target)) {
            Some((name, _)) => format!("{}: `{name}`", self.schema.place(name.span)),
            None => self.schema.name().to_owned(),
        }
    }
}
