//! Prints the root of the crate, and lays the modules out.

use express_parser::ast::Target;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::context::Context;
use super::docs::doc;
use super::names::TypeNames;
use super::tokens::{format, ident};
use super::{Files, Layout, front_page};
use crate::{Error, Summary};

/// The version of the runtime's hidden interface, as its `id_type!` knows it.
const INTERFACE: u32 = 3;

/// In a user's private module, what the user does not need is unused, and clippy judges the schema's names.
const PRIVATE_LINTS: &str = "#[allow(dead_code, unused_imports, clippy::enum_variant_names, clippy::module_inception, \
                             clippy::upper_case_acronyms, clippy::wrong_self_convention)]\n";

/// Translated code keeps the shape of the schema's text, also where clippy would like another.
const TRANSLATION_LINTS: [&str; 9] = [
    "approx_constant",
    "collapsible_if",
    "explicit_counter_loop",
    "if_same_then_else",
    "ifs_same_cond",
    "needless_late_init",
    "never_loop",
    "only_used_in_recursion",
    "too_many_arguments",
];

/// The text of each module.
pub(super) struct Modules {
    /// Of the entities and types, in the program's order.
    pub declarations: Vec<String>,
    pub algorithms: String,
    pub functions: String,
    pub tables: String,
    pub listing: String,
}

struct Tree {
    layout: Layout,
    files: Files,
}

impl Tree {
    /// The declaration of a module, whose text goes into `path` or into the declaration itself.
    fn declare(&mut self, head: &str, path: &str, text: String) -> String {
        if self.layout == Layout::Inline {
            return format!("{head} {{\n{text}}}\n");
        }
        self.files.push((format!("src/{path}.rs"), text));
        format!("{head};\n")
    }

    /// The lines of `entities` or `types` for one of its modules.
    fn index_entry(&mut self, folder: &str, names: &TypeNames, text: String) -> String {
        let TypeNames { name, view, module } = names;
        let allowance = if module == folder {
            "#[allow(clippy::module_inception)]\n"
        } else {
            ""
        };
        let head = format!("{allowance}pub(super) mod {module}");
        let declaration = self.declare(&head, &format!("{folder}/{module}"), text);
        // A glob here would cost rustc 25 seconds on IFC: it resolves each anew after every macro.
        match view {
            Some(view) => format!("{declaration}pub use {module}::{{{name}, {view}}};\n"),
            None => format!("{declaration}pub use {module}::{name};\n"),
        }
    }
}

pub(super) fn assemble(
    context: &Context<'_>,
    modules: Modules,
    summary: &Summary,
) -> Result<Files, Error> {
    let mut tree = Tree {
        layout: context.layout,
        files: Files::new(),
    };
    let mut entities = String::new();
    let mut types = String::new();
    for (target, text) in context.program.order.iter().zip(modules.declarations) {
        let names = &context.names.types[target];
        match target {
            Target::Entity(_) => entities += &tree.index_entry("entities", names, text),
            _ => types += &tree.index_entry("types", names, text),
        }
    }

    let mut items = vec![front_page::docs(context, summary)];
    if context.layout != Layout::Inline {
        let lints = TRANSLATION_LINTS.map(ident);
        items.push(quote!(#![allow(#(clippy::#lints),*)]));
    }
    items.push(exports(context));
    items.extend(model_types(context));
    let mut root = format(items, || "the crate's root".to_owned())?;
    // Included text can have no inner attribute, so there each module gets the allowances.
    let lints = if context.layout == Layout::Inline {
        let paths = TRANSLATION_LINTS.map(|lint| format!("clippy::{lint}"));
        format!("{PRIVATE_LINTS}#[allow({})]\n", paths.join(", "))
    } else {
        String::new()
    };
    for (head, path, text) in [
        ("mod entities", "entities", entities),
        ("mod types", "types", types),
        ("pub mod functions", "functions", modules.functions),
        (
            "#[doc(hidden)]\npub mod algorithms",
            "algorithms",
            modules.algorithms,
        ),
        ("mod listing", "listing", modules.listing),
        ("mod tables", "tables", modules.tables),
    ] {
        root += "\n";
        root += &tree.declare(&format!("{lints}{head}"), path, text);
    }
    tree.files.push(("src/lib.rs".to_owned(), root));
    Ok(tree.files)
}

/// An allowance for an item of the root, which a user's module may not need.
fn may_be_unused(context: &Context<'_>) -> Option<TokenStream> {
    (context.layout == Layout::Inline).then(|| quote!(#[allow(unused_imports, dead_code)]))
}

fn exports(context: &Context<'_>) -> TokenStream {
    let program = context.program;
    let unused = may_be_unused(context);
    let entities = (!program.entities.is_empty()).then(|| quote!(entities::*,));
    let types = (!program.types.is_empty()).then(|| quote!(types::*,));
    let any = (!context.searches.is_empty()).then(|| quote!(any,));
    quote! {
        #unused pub use express_runtime::{self as runtime, Binary, Error, Finding, List, Logical, Verdict};
        #unused pub use self::{#entities tables::SCHEMA, #types};
        #[allow(unused_imports)]
        use self::tables::{#any ty};
    }
}

fn model_types(context: &Context<'_>) -> [TokenStream; 4] {
    let name = context.program.schema.name();
    let unused = may_be_unused(context);
    let model_doc = doc(&format!("A model of `{name}`."));
    let schema_doc = doc(&format!("Stands for `{name}` in [`Model`]."));
    let interface = Literal::u32_unsuffixed(INTERFACE);
    [
        quote!(#model_doc #unused pub type Model = express_runtime::Model<Schema>;),
        quote!(#schema_doc #[derive(Debug)] pub enum Schema {}),
        quote! {
            impl express_runtime::SchemaType for Schema {
                #[inline]
                fn schema() -> &'static express_runtime::Schema { &SCHEMA }
            }
        },
        quote!(express_runtime::id_type!(interface = #interface);),
    ]
}
