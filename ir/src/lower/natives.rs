//! Matches the bindings with the schema: native functions.

use express_parser::Schema;
use express_parser::ast::{AlgorithmId, AlgorithmKind, Target};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bindings::{Entries, Function};
use crate::fingerprint::{deep, fingerprint};

/// The path of the hand-written function for each bound one. A binding holds only for the body that
/// it was written for.
pub(super) fn natives(
    schema: &Schema,
    bindings: &Entries,
    warnings: &mut Vec<String>,
) -> FxHashMap<Target, String> {
    let mut natives = FxHashMap::default();
    let mut seen = FxHashSet::default();
    for name in bindings.functions.iter().map(|binding| &binding.name) {
        if !seen.insert(name.to_ascii_lowercase()) {
            continue;
        }
        let mut alternatives: Vec<&Function> = bindings.functions.iter().collect();
        alternatives.retain(|binding| binding.name.eq_ignore_ascii_case(name));
        let Some(id) = bindable(schema, &alternatives) else {
            if !alternatives.iter().all(|binding| binding.optional) {
                warnings.push(format!(
                    "the schema has no function {name}, so its binding is not used"
                ));
            }
            continue;
        };

        let body = |binding: &Function| {
            if binding.deep {
                deep(schema, id)
            } else {
                fingerprint(schema, id)
            }
        };
        match alternatives.iter().find(|binding| binding.fingerprint.has(&body(binding))) {
            Some(binding) => {
                natives.insert(Target::Algorithm(id), binding.native.clone());
            }
            None if alternatives.iter().all(|binding| binding.is_silent || binding.except.contains(&body(binding))) => {}
            None => warnings.push(format!(
                "{}: the native binding of {name} is stale: it was written for another body than this \
                 (fingerprint {}), so the compiled translation is used; to bind this body, put that fingerprint \
                 in the bindings",
                schema.place(schema[id].name.span),
                body(alternatives[0])
            )),
        }
    }
    natives
}

/// The function that bindings of one name are for. Only a deep fingerprint covers a global rule.
fn bindable(schema: &Schema, alternatives: &[&Function]) -> Option<AlgorithmId> {
    let Target::Algorithm(id) = schema.find(&alternatives[0].name)? else {
        return None;
    };
    match schema[id].kind {
        AlgorithmKind::Function => Some(id),
        AlgorithmKind::Rule if alternatives.iter().all(|binding| binding.deep) => Some(id),
        _ => None,
    }
}
