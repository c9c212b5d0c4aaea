//! Settles every Rust name before anything is emitted. The order of declarations plays no part.

use express_ir::{Function, Program};
use express_parser::Schema;
use express_parser::ast::{AlgorithmId, AttributeId, EntityId, Target, Ty, Type, TypeId};
use rustc_hash::FxHashMap;

use super::identifiers::{Namespace, camel_case, snake_case};
use crate::Bindings;

/// The type names that generated code and the runtime's macros use unqualified.
const TYPES: &[&str] = &[
    "Attr",
    "Binary",
    "Clone",
    "Copy",
    "Data",
    "Debug",
    "E",
    "Eq",
    "Err",
    "Field",
    "Fields",
    "From",
    "GlobalRule",
    "Hash",
    "Id",
    "Instance",
    "List",
    "Logical",
    "Error",
    "Finding",
    "Model",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "Schema",
    "Shared",
    "Some",
    "String",
    "Value",
    "Vec",
    "Verdict",
];
/// The functions and variables that generated code uses unqualified.
const VALUES: &[&str] = &[
    "aggregate",
    "at",
    "at_or_next",
    "attr",
    "binary",
    "combine",
    "construct",
    "enter",
    "evaluate",
    "forever",
    "global_rule",
    "has_stack",
    "interval",
    "lazily",
    "list_of",
    "no_such_type",
    "repeat",
    "repeated",
    "set_of",
    "this",
    "val",
];
/// The methods that every view and struct has, or calls through `Deref`.
const METHODS: &[&str] = &[
    "clone",
    "deref",
    "id",
    "new",
    "read",
    "read_as",
    "read_inverse",
    "read_struct",
    "to_struct",
    "verdict_of",
];
/// File names that Windows refuses, and the crate that the root imports from.
const MODULES: &[&str] = &["aux", "con", "express_runtime", "nul", "prn"];

#[derive(Default, Clone)]
pub(crate) struct TypeNames {
    pub name: String,
    /// Only entities and some selects have one.
    pub view: Option<String>,
    pub module: String,
}

#[derive(Default, Clone)]
pub(crate) struct MemberNames {
    /// For each of the entity's own attributes.
    pub attributes: Vec<String>,
    pub rules: Vec<String>,
    /// For each supertype after the first.
    pub upcasts: Vec<String>,
    /// The struct's fields, each with the attribute that gives its type.
    pub fields: Vec<(String, AttributeId)>,
    pub keys: Vec<Key>,
}

/// The search by one UNIQUE clause.
#[derive(Clone)]
pub(crate) struct Key {
    /// The position among the entity's clauses.
    pub clause: usize,
    pub method: String,
    /// Each with its position in the clause. They are sorted by name, as their order there means nothing.
    pub attributes: Vec<(usize, AttributeId)>,
}

pub(crate) struct RustNames {
    pub types: FxHashMap<Target, TypeNames>,
    /// By [`EntityId`].
    pub members: Vec<MemberNames>,
    /// Of algorithms and constants.
    pub functions: FxHashMap<Target, String>,
    /// What a variable may not be called.
    pub values: Namespace,
}

impl RustNames {
    /// The view of a type that has one.
    pub fn view(&self, target: impl Into<Target>) -> &str {
        let view = self.types[&target.into()].view.as_deref();
        view.expect("it has a view")
    }

    pub fn new(program: &Program<'_>, bindings: &Bindings) -> Self {
        let mut values = value_namespace();
        let mut functions = FxHashMap::default();
        // Users call these, so no other algorithm or constant may take a name from them.
        let is_public =
            |function: &&Function| public_function(&program.schema, function.target).is_some();
        let (public, others): (Vec<_>, Vec<_>) = program.functions.iter().partition(is_public);
        for function in public.into_iter().chain(others) {
            let name = function_name(&program.schema, function.target);
            functions.insert(function.target, values.claim(&name));
        }
        Self {
            types: type_names(program),
            members: member_names(program, bindings),
            functions,
            values,
        }
    }

    pub fn attribute(&self, id: AttributeId) -> &str {
        &self.members[id.entity.0].attributes[id.index]
    }
}

/// A nested algorithm's name starts with the names of those around it.
fn function_name(schema: &Schema, target: Target) -> String {
    let (name, scope) = schema.declaration(target).expect("a function is declared");
    let mut name = name.text.clone();
    for outer in schema.enclosing(scope) {
        let is_algorithm = schema[outer].parent.is_some();
        if is_algorithm {
            name = format!("{}_{name}", schema[outer].name);
        }
    }
    snake_case(&name)
}

/// A FUNCTION at the top of a schema, with its result.
pub(super) fn public_function(schema: &Schema, target: Target) -> Option<(AlgorithmId, &Type)> {
    let Target::Algorithm(id) = target else {
        return None;
    };
    let is_at_top = schema[schema[id].scope].parent.is_none();
    Some((id, schema[id].result.as_ref()?)).filter(|_| is_at_top)
}

pub(crate) fn value_namespace() -> Namespace {
    Namespace::new(VALUES)
}

pub(crate) fn type_namespace() -> Namespace {
    Namespace::new(TYPES)
}

pub(crate) fn method_namespace() -> Namespace {
    Namespace::new(METHODS)
}

pub(crate) fn view_name(type_name: &str) -> String {
    format!("{}View", type_name.trim_end_matches('_'))
}

fn type_names(program: &Program<'_>) -> FxHashMap<Target, TypeNames> {
    let schema = &*program.schema;
    let mut types = type_namespace();
    let mut modules = Namespace::new(MODULES);
    let mut all = Vec::new();
    for &target in &program.order {
        let (name, _) = schema.declaration(target).expect("a type is declared");
        let names = TypeNames {
            name: types.claim(&camel_case(&name.text)),
            view: None,
            module: modules.claim(&snake_case(&name.text)),
        };
        all.push((target, names));
    }
    // Views come second, so that an entity called `camera_view` keeps its name.
    for (target, names) in &mut all {
        let needs_view = match *target {
            Target::Type(id) => has_view(schema, id),
            _ => true,
        };
        if needs_view {
            names.view = Some(types.claim(&view_name(&names.name)));
        }
    }
    all.into_iter().collect()
}

/// Whether the type is a select with a member that borrows from the model, or that may gain one.
fn has_view(schema: &Schema, id: TypeId) -> bool {
    let is_select = schema.base_type(id) == id && schema.is_select(id);
    is_select
        && (schema.is_open(id)
            || schema[id]
                .members
                .iter()
                .any(|&member| borrows(schema, member)))
}

pub(super) fn borrows(schema: &Schema, member: Target) -> bool {
    matches!(
        schema.plain(&member.into()),
        Ty::Entity(_) | Ty::String | Ty::Aggregate(..)
    )
}

pub(crate) fn variant_names(items: &[String]) -> Vec<String> {
    let mut names = Namespace::new(&[]);
    items
        .iter()
        .map(|item| names.claim(&camel_case(item)))
        .collect()
}

/// A rule without a label has its position for one.
pub(crate) fn rule_name(label: &str) -> String {
    if label.starts_with(|c: char| c.is_ascii_digit()) {
        format!("rule_{label}")
    } else {
        snake_case(label)
    }
}

fn member_names(program: &Program<'_>, bindings: &Bindings) -> Vec<MemberNames> {
    let schema = &*program.schema;
    let mut all = vec![MemberNames::default(); program.entities.len()];
    let mut supertypes_first: Vec<EntityId> = schema.entity_ids().collect();
    supertypes_first.sort_by_key(|&id| schema[id].lineage.len());
    for id in supertypes_first {
        let entity = &schema[id];
        let mut methods = method_namespace();
        for method in &bindings.entries.methods {
            if entity.name.is(&method.entity) {
                methods.claim(&method.name);
            }
        }
        for attribute in &entity.attributes {
            all[id.0]
                .attributes
                .push(methods.claim(&snake_case(&attribute.name.text)));
        }
        for rule in &entity.rules {
            let mut name = rule_name(&rule.label.text);
            let mut getters = entity
                .lineage
                .iter()
                .flat_map(|owner| &all[owner.0].attributes);
            if getters.any(|getter| getter.trim_end_matches('_') == name) {
                name += "_rule";
            }
            all[id.0].rules.push(methods.claim(&name));
        }
        for supertype in entity.supertypes.iter().skip(1) {
            let name = format!("as_{}", snake_case(&supertype.name.text));
            all[id.0].upcasts.push(methods.claim(&name));
        }
        all[id.0].fields = field_names(schema, id);
        all[id.0].keys = keys(schema, id, &mut methods);
    }
    all
}

fn keys(schema: &Schema, entity: EntityId, methods: &mut Namespace) -> Vec<Key> {
    let name = |&(_, id): &(usize, AttributeId)| snake_case(&schema[id].name.text);
    let mut keys = Vec::new();
    for (clause, unique) in schema[entity].unique.iter().enumerate() {
        let mut attributes: Vec<_> = unique
            .attributes
            .iter()
            .map(|path| path.target)
            .enumerate()
            .collect();
        attributes.sort_by_cached_key(name);
        let names: Vec<String> = attributes.iter().map(name).collect();
        let method = methods.claim(&snake_case(&format!("by_{}", names.join("_and_"))));
        keys.push(Key {
            clause,
            method,
            attributes,
        });
    }
    keys
}

/// Attributes of the same name from two supertypes each get their declarer's name in front.
fn field_names(schema: &Schema, entity: EntityId) -> Vec<(String, AttributeId)> {
    let mut attributes = schema.file_attributes(entity);
    attributes.retain(|&id| schema[id].is_explicit());
    let mut names = Namespace::new(&[]);
    let mut fields = Vec::new();
    for &id in &attributes {
        let mut name = schema[id].name.text.clone();
        let is_shared = attributes
            .iter()
            .any(|&other| other != id && schema[other].name.is(&name));
        if is_shared {
            let declarer = &schema[schema[id].root.entity].name;
            name = format!("{declarer}_{name}");
        }
        fields.push((names.claim(&snake_case(&name)), id));
    }
    fields
}
