//! Prints the module that describes the whole schema to the runtime.

use express_ir::bindings::Entries;
use express_ir::{Alias, Erratum, Global, Schemas};
use express_parser::ast::Target;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::body::BodyWriter;
use super::context::Context;
use super::docs::doc;
use super::module::Module;
use super::tokens::{format, from_binding, ident};
use crate::Error;

pub(super) fn module(context: &Context<'_>) -> Result<String, Error> {
    let module = Module::new(context, None);
    let items = [
        table(&module)?,
        global_errata(&module),
        searches(&module),
        type_numbers(&module),
    ];
    let mut imports = module.take_imports();
    for declared_here in ["any", "ty"] {
        imports.from_root.remove(declared_here);
    }
    let groups = [module.uses(&imports)].into_iter().chain(items);
    format(groups, || module.describe(None))
}

fn table(module: &Module<'_>) -> Result<TokenStream, Error> {
    let program = module.program;
    let names = &program.names;
    let also_reads = &module.context.generator.also_reads;
    let labels = &program.labels;
    let Entries {
        owners, belongs_to, ..
    } = &module.context.generator.bindings.entries;
    let globals = program.globals.iter().map(|rule| global(module, rule));
    let xml = xml(module);
    let informal = informal(module)?;
    let errata = program
        .errata
        .iter()
        .enumerate()
        .map(|(position, entry)| erratum(module, position, entry));
    let aliases = program.aliases.iter().map(|entry| alias(module, entry));

    let natives = natives(module)?;

    let mut entities = Vec::new();
    let mut types = Vec::new();
    for target in &program.order {
        let (folder, list) = match target {
            Target::Entity(_) => (module.import("entities"), &mut entities),
            _ => (module.import("types"), &mut types),
        };
        let file = ident(&module.names.types[target].module);
        list.push(quote!(&#folder::#file::DEF));
    }
    Ok(quote! {
        #[doc = " The compiled schema, for [`Reader`](express_runtime::Reader)."]
        pub static SCHEMA: express_runtime::Schema = express_runtime::Schema {
            names: &[#(#names),*],
            also_reads: &[#(#also_reads),*],
            labels: &[#(#labels),*],
            owners: &[#(#owners),*],
            belongs_to: &[#(#belongs_to),*],
            xml: #xml,
            globals: &[#(#globals),*],
            informal: &[#(#informal),*],
            errata: &[#(#errata),*],
            aliases: &[#(#aliases),*],
            entities: &[#(#entities),*],
            types: &[#(#types),*],
            listing: def::Listing { text: super::listing::TEXT, natives: &[#(#natives),*] },
            caches: def::Caches::new(),
        };
    })
}

fn xml(module: &Module<'_>) -> TokenStream {
    let xml = &module.context.generator.bindings.entries.xml;
    let name = &module.program.names[0];
    let (root, prefix) = (xml.root(), xml.prefix());
    let (is_written, repeats_officially) = (xml.is_written(name), xml.repeats_officially(name));
    let lists = [
        ("namespaces", &xml.namespaces(name)),
        ("omitted", &xml.omitted),
        ("inverses", &xml.inverses),
        ("repeated_inverses", &xml.repeated_inverses),
        ("flat_lists", &xml.flat_lists),
        ("row_lists", &xml.row_lists),
        ("knots", &xml.knots),
    ];
    let lists = lists.iter().map(|(field, texts)| {
        let field = ident(field);
        quote!(#field: &[#(#texts),*])
    });
    quote! {
        def::Xml {
            root: #root,
            prefix: #prefix,
            is_written: #is_written,
            repeats_officially: #repeats_officially,
            #(#lists,)*
        }
    }
}

fn global(module: &Module<'_>, global: &Global) -> TokenStream {
    let name = &module.schema[global.rule].name.text;
    let home = match &global.home {
        Some(home) => quote!(Some(#home)),
        None => quote!(None),
    };
    let except_in = schemas(&global.except_in);
    let rules = global
        .rules
        .iter()
        .map(|(label, text)| quote!((#label, #text)));
    let run = module.function(Target::Algorithm(global.rule));
    quote! {
        def::Global {
            name: #name,
            schema: #home,
            except_in: #except_in,
            rules: &[#(#rules),*],
            run: &def::GlobalBody::Compiled(#run),
        }
    }
}

/// The functions that have natives, by their keys in the listing.
fn natives(module: &Module<'_>) -> Result<Vec<TokenStream>, Error> {
    let mut entries = Vec::new();
    for function in &module.program.functions {
        let body = &module.program[function.body];
        // A global rule has no result, and nothing calls it.
        if let (Some(native), Some(_)) = (&function.native, body.result) {
            let key = module.context.listing_names.key(function.body);
            let native: syn::Path = from_binding(native)?;
            let positions = (0..body.parameters.len()).map(Literal::usize_unsuffixed);
            entries.push(quote!((#key, &def::Native(|_given| #native(#(&_given[#positions]),*)))));
        }
    }
    Ok(entries)
}

/// The module that holds the listing. Its text has nothing that a Rust string would have to escape.
pub(super) fn listing(context: &Context<'_>) -> String {
    let text = express_ir::listing::of_rules(context.program, &context.listing_names);
    format!(
        "/// The rules and functions once more, in the form in which the runtime traces why a rule fails.\n\
         pub const TEXT: &str = \"\\\n{text}\";\n"
    )
}

fn informal(module: &Module<'_>) -> Result<Vec<TokenStream>, Error> {
    let mut entries = Vec::new();
    for check in &module.context.generator.bindings.entries.informal {
        let name = &check.name;
        let run: syn::Path = from_binding(&check.native)?;
        entries.push(quote! {
            def::Informal { name: #name, run: &def::InformalCheck(|model| def::remarks(#run(model))) }
        });
    }
    Ok(entries)
}

fn erratum(module: &Module<'_>, position: usize, erratum: &Erratum) -> TokenStream {
    let Erratum { rule, note, .. } = erratum;
    let writer = BodyWriter::new(module, erratum.applies);
    let applies = if erratum.is_global {
        let name = erratum_function(position);
        quote!(def::GlobalBody::Compiled(#name))
    } else {
        let closure = writer.closure_of_self();
        quote!(def::Condition::Compiled(#closure))
    };
    quote!(def::Erratum { rule: #rule, note: #note, applies: &#applies })
}

/// EXPRESS has no name that starts so.
fn erratum_function(position: usize) -> Ident {
    ident(&format!("_erratum_{position}"))
}

/// The conditions of the errata of global rules, which are too long for a table.
fn global_errata(module: &Module<'_>) -> TokenStream {
    let mut functions = TokenStream::new();
    for (position, erratum) in module.program.errata.iter().enumerate() {
        if erratum.is_global {
            functions.extend(doc(&format!(
                "Whether its erratum explains a finding of `{}`.",
                erratum.rule
            )));
            functions.extend(
                BodyWriter::new(module, erratum.applies).global_rule(&erratum_function(position)),
            );
        }
    }
    functions
}

fn alias(module: &Module<'_>, alias: &Alias) -> TokenStream {
    let name = &alias.name;
    let ty = module.ty(alias.target);
    let schemas = schemas(&alias.schemas);
    quote!(def::Alias { name: #name, ty: #ty, schemas: #schemas })
}

/// A `def::Schemas`.
fn schemas(runs: &Schemas) -> TokenStream {
    let runs = runs.iter().map(|run| {
        let [start, end] = [run.start, run.end].map(Literal::usize_unsuffixed);
        quote!((#start, #end))
    });
    quote!(&[#(#runs),*])
}

fn searches(module: &Module<'_>) -> TokenStream {
    let mut tables = Vec::new();
    for (name, search) in &module.context.searches {
        let name = ident(name);
        let attrs = search.candidates.iter().map(|&id| module.attr(id));
        tables.push(quote!(pub const #name: &[express_runtime::generated::Attr] = &[#(#attrs),*];));
    }
    if tables.is_empty() {
        return quote!();
    }
    quote! {
        #[doc = " Every attribute of one name, for values whose entity the schema does not say."]
        pub mod any { use super::*; #(#tables)* }
    }
}

fn type_numbers(module: &Module<'_>) -> TokenStream {
    let names = module
        .program
        .order
        .iter()
        .map(|target| ident(&module.names.types[target].name));
    quote! {
        #[doc = " The number of each entity and type: its place in the tables above."]
        #[allow(non_upper_case_globals, dead_code)]
        pub mod ty { express_runtime::type_numbers!(#(#names),*); }
    }
}
