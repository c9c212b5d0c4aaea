//! The Rust back end. Names are settled first; then each module is printed from the lowered form.

mod algorithms;
mod body;
mod context;
mod defined_type;
mod docs;
mod entity;
mod entity_docs;
mod entity_logic;
mod front_page;
mod functions;
pub(crate) mod identifiers;
mod keys;
mod module;
pub(crate) mod names;
mod root;
mod rust_types;
mod schema_table;
mod summary;
mod tables;
mod tokens;

use std::borrow::Cow;

use context::Context;
use express_parser::ast::Target;
use module::Module;
use rayon::prelude::*;

use crate::{Error, Generator, Summary};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// A crate, with a file for each module.
    Files,
    /// One text, for `include!`.
    Inline,
}

/// Each file's path and text.
type Files = Vec<(String, String)>;

/// `library` is the crate's name in Rust. Without one, the code is one text for `include!`.
pub(crate) fn emit(
    generator: &Generator<'_>,
    library: Option<&str>,
) -> Result<(Files, Summary), Error> {
    let pool = rayon::ThreadPoolBuilder::new()
        .stack_size(express_parser::DEEP_STACK)
        .build()
        .map_err(|error| Error::Invalid(format!("cannot start a thread: {error}")))?;
    pool.install(|| compile(generator, library))
}

fn compile(generator: &Generator<'_>, library: Option<&str>) -> Result<(Files, Summary), Error> {
    let bindings = &generator.bindings.entries;
    let mut program = express_ir::lower(Cow::Borrowed(generator.schema), bindings)?;
    express_ir::passes::run_all(&mut program);

    let context = Context::new(&program, generator, library);
    let (declarations, (algorithms, (tables, listing))) = rayon::join(
        || declarations(&context),
        || {
            rayon::join(
                || algorithms::module(&context),
                || {
                    (
                        schema_table::module(&context),
                        schema_table::listing(&context),
                    )
                },
            )
        },
    );
    let modules = root::Modules {
        algorithms: algorithms?,
        functions: functions::module(&context)?,
        declarations: declarations?,
        tables: tables?,
        listing,
    };
    let summary = summary::of(&program, bindings);
    Ok((root::assemble(&context, modules, &summary)?, summary))
}

/// The module of each entity and type, in the program's order.
fn declarations(context: &Context<'_>) -> Result<Vec<String>, Error> {
    let text_of = |&target: &Target| {
        let module = Module::new(context, Some(target));
        let items = match target {
            Target::Entity(id) => entity::items(&module, id)?,
            Target::Type(id) => defined_type::items(&module, id),
            other => unreachable!("{other:?} has no module"),
        };
        module.finish(items)
    };
    context.program.order.par_iter().map(text_of).collect()
}
