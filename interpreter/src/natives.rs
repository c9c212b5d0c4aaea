//! The runtime's hand-written functions and checks, by the paths that bindings give them.

use express_ir::bindings::{Entries, Function};
use express_parser::Schema;
use express_parser::ast::{AlgorithmKind, Target};
use express_runtime::generated::def::{InformalCheck, Native, remarks};
use express_runtime::generated::{GlobalRule, Value};
use express_runtime::ifc::native as ifc;
use express_runtime::step::native as step;

type Code = for<'m> fn(&[Value<'m>]) -> Value<'m>;

pub(crate) fn function(path: &str) -> Option<Native> {
    let (native, _) = function_with_arity(path)?;
    Some(Native(native))
}

/// The function, and how many arguments it takes.
fn function_with_arity(path: &str) -> Option<(Code, usize)> {
    Some(match path.strip_prefix("express_runtime::")? {
        "ifc::native::list_to_array" => (|x| ifc::list_to_array(&x[0], &x[1], &x[2]), 3),
        "ifc::native::make_array_of_array" => (
            |x| ifc::make_array_of_array(&x[0], &x[1], &x[2], &x[3], &x[4]),
            5,
        ),
        "ifc::native::curve_dim_2x3" => (|x| ifc::curve_dim_2x3(&x[0]), 1),
        "ifc::native::curve_dim_4" => (|x| ifc::curve_dim_4(&x[0]), 1),
        "ifc::native::curve_dim_4x3" => (|x| ifc::curve_dim_4x3(&x[0]), 1),
        "step::native::using_items" => (|x| step::using_items(&x[0], &x[1]), 2),
        "step::native::using_representations" => (|x| step::using_representations(&x[0]), 1),
        _ => return None,
    })
}

pub(crate) fn global_rule(path: &str) -> Option<fn(&mut GlobalRule<'_>)> {
    match path.strip_prefix("express_runtime::")? {
        "step::native::compatible_dimension" => Some(step::compatible_dimension),
        _ => None,
    }
}

pub(crate) fn informal(path: &str) -> Option<InformalCheck> {
    Some(InformalCheck(
        match path.strip_prefix("express_runtime::")? {
            "ifc::native::malformed_global_ids" => {
                |model| remarks(ifc::malformed_global_ids(model))
            }
            "ifc::native::placement_cycles" => |model| remarks(ifc::placement_cycles(model)),
            "ifc::native::points_off_curve" => |model| remarks(ifc::points_off_curve(model)),
            "ifc::native::points_off_surface" => |model| remarks(ifc::points_off_surface(model)),
            "ifc::native::pcurves_off_surface" => |model| remarks(ifc::pcurves_off_surface(model)),
            "ifc::native::curve_indices" => |model| remarks(ifc::curve_indices(model)),
            "ifc::native::face_indices" => |model| remarks(ifc::face_indices(model)),
            "ifc::native::colour_indices" => |model| remarks(ifc::colour_indices(model)),
            "ifc::native::texture_indices" => |model| remarks(ifc::texture_indices(model)),
            "step::native::points_off_curve" => |model| remarks(step::points_off_curve(model)),
            "step::native::points_off_surface" => |model| remarks(step::points_off_surface(model)),
            "step::native::pcurves_off_surface" => {
                |model| remarks(step::pcurves_off_surface(model))
            }
            _ => return None,
        },
    ))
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
    function_with_arity(&binding.native)
        .is_some_and(|(_, arity)| arity == schema[id].parameters.len())
}
