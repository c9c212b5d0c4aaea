//! The runtime's hand-written functions and checks, by the paths that bindings give them.

use express_ir::bindings::{Entries, Function};
use express_parser::Schema;
use express_parser::ast::{AlgorithmKind, Target};
use express_runtime::generated::GlobalRule;
use express_runtime::generated::def::{InformalCheck, Native};
use express_runtime::generated::machine::NativeCode;
use express_runtime::{ifc, step};

fn code(path: &str) -> Option<NativeCode> {
    let mut all = ifc::native::TABLE.iter().chain(step::native::TABLE);
    all.find(|(own, _)| *own == path).map(|&(_, code)| code)
}

pub(crate) fn function(path: &str) -> Option<Native> {
    match code(path)? {
        NativeCode::Function { run, .. } => Some(run),
        _ => None,
    }
}

pub(crate) fn global_rule(path: &str) -> Option<fn(&mut GlobalRule<'_>)> {
    match code(path)? {
        NativeCode::GlobalRule(run) => Some(run),
        _ => None,
    }
}

pub(crate) fn informal(path: &str) -> Option<InformalCheck> {
    match code(path)? {
        NativeCode::Informal(check) => Some(check),
        _ => None,
    }
}

/// Takes out the bindings whose code is not here, and gives a warning for each.
pub(crate) fn drop_unknown(bindings: &mut Entries, schema: &Schema) -> Vec<String> {
    let mut warnings = Vec::new();
    bindings.functions.retain(|binding| {
        let fits = can_run(binding, schema);
        if !fits && !binding.is_silent {
            warnings.push(format!(
                "{} cannot run without a build, so {} is interpreted",
                binding.native, binding.name
            ));
        }
        fits
    });
    bindings.informal.retain(|check| {
        let is_known = informal(&check.native).is_some();
        if !is_known {
            warnings.push(format!(
                "{} cannot run without a build, so {} is not checked",
                check.native, check.name
            ));
        }
        is_known
    });
    warnings
}

/// Whether the native code is here, and takes what the schema's algorithm takes.
fn can_run(binding: &Function, schema: &Schema) -> bool {
    let Some(Target::Algorithm(id)) = schema.find(&binding.name) else {
        // Lowering tells of a function that the schema lacks.
        return true;
    };
    if schema[id].kind == AlgorithmKind::Rule {
        return global_rule(&binding.native).is_some();
    }
    let parameters = schema[id].parameters.len();
    matches!(code(&binding.native), Some(NativeCode::Function { arity, .. }) if arity == parameters)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_family_s_bindings_name_just_what_its_table_has() {
        for (bindings, table) in [
            (ifc::BINDINGS, ifc::native::TABLE),
            (step::BINDINGS, step::native::TABLE),
        ] {
            let bindings = Entries::parse(bindings).unwrap();
            let functions = bindings.functions.iter().map(|function| &*function.native);
            let checks = bindings.informal.iter().map(|check| &*check.native);
            assert_eq!(
                BTreeSet::from_iter(functions.chain(checks)),
                BTreeSet::from_iter(table.iter().map(|&(path, _)| path))
            );
        }
    }
}
