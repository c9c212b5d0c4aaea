//! Counts what was compiled, and says which bindings were used.

use express_ir::Program;
use express_ir::bindings::Entries;
use express_parser::ast::Target;

use crate::Summary;

pub(super) fn of(program: &Program<'_>, bindings: &Entries) -> Summary {
    let of_entities = program.entities.iter().map(|entity| entity.rules.len());
    let of_types = program.types.iter().map(|defined| defined.rules.len());
    let of_globals = program.globals.iter().map(|global| global.rules.len());
    Summary {
        entities: program.entities.len(),
        types: program.types.len(),
        rules: of_entities.chain(of_types).chain(of_globals).sum(),
        functions: program.schema.algorithm_ids().len() - program.globals.len(),
        natives: natives(program, bindings),
        warnings: warnings(program, bindings),
    }
}

/// The functions that are bound, in the order of the bindings.
fn natives(program: &Program<'_>, bindings: &Entries) -> Vec<String> {
    let mut names = Vec::new();
    for binding in &bindings.functions {
        let target = program.schema.find(&binding.name);
        let function = program
            .functions
            .iter()
            .find(|function| Some(function.target) == target);
        if let Some(function) = function
            && function.native.is_some()
            && !names.contains(&program[function.body].name)
        {
            names.push(program[function.body].name.clone());
        }
    }
    names
}

fn warnings(program: &Program<'_>, bindings: &Entries) -> Vec<String> {
    let mut warnings = program.warnings.clone();
    for method in bindings.methods.iter().filter(|method| !method.optional) {
        if !matches!(program.schema.find(&method.entity), Some(Target::Entity(_))) {
            warnings.push(format!(
                "the schema has no entity {}, so the method {} is left out",
                method.entity, method.name
            ));
        }
    }
    warnings
}
