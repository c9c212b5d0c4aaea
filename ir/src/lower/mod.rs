//! From the checked tree to the lowered form.

mod algorithms;
mod conversions;
mod entry_bounds;
mod errata;
mod expressions;
mod natives;
mod places;
mod schemas;
mod scope;
mod statements;
mod tables;

pub use tables::constant_bound;

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use express_parser::ast::{self, AlgorithmKind, AttributeId, Target};
use express_parser::{Diagnostic, Schema};
use rustc_hash::FxHashMap;

use crate::bindings::Entries;
use crate::{Body, BodyId, Erratum, Function, Program};

/// The runtime numbers entities and types in 15 bits, and keeps two numbers for itself.
const MAX_NUMBERED: usize = i16::MAX as usize - 2;

#[derive(Debug)]
pub enum Error {
    /// The condition of an erratum has errors.
    Erratum(Vec<Diagnostic>),
    /// The schema passes a limit; the text says where and which.
    Limit(String),
}

/// Lowers a schema. It recurses as deeply as the schema nests, so it needs a deep stack.
pub fn lower<'s>(mut schema: Cow<'s, Schema>, bindings: &Entries) -> Result<Program<'s>, Error> {
    check_size(&schema)?;
    let mut warnings = Vec::new();
    let checked_errata = errata::check(&mut schema, bindings, &mut warnings)?;
    let mut natives = natives::natives(&schema, bindings, &mut warnings);

    let main = schema.name();
    let (order, callable) = in_order(&schema, main);
    let whole = Whole {
        schema: &schema,
        main,
        order: &order,
        by_name: OnceCell::new(),
        failure: RefCell::default(),
    };
    let mut bodies = Bodies::default();

    let mut functions = Vec::new();
    for &target in &callable {
        let body = bodies.add(algorithms::function(&whole, target));
        functions.push(Function {
            target,
            body,
            native: natives.remove(&target),
        });
    }
    let entities = schema
        .entity_ids()
        .map(|id| tables::entity(&whole, id, &mut bodies))
        .collect();
    let types = schema
        .type_ids()
        .map(|id| tables::defined_type(&whole, id, &mut bodies))
        .collect();
    let errata = checked_errata
        .into_iter()
        .map(|checked| erratum(&whole, checked, &mut bodies))
        .collect();
    if let Some(failure) = whole.failure.take() {
        return Err(Error::Limit(failure));
    }

    let scopes = schemas::in_order(&schema);
    Ok(Program {
        names: scopes.iter().map(|scope| scope.name.text.clone()).collect(),
        aliases: schemas::aliases(&scopes),
        globals: schemas::globals(&schema, &scopes, global_rules(&schema, &callable)),
        body_of: functions
            .iter()
            .map(|function| (function.target, function.body))
            .collect(),
        labels: bindings.labels(),
        bodies: bodies.0,
        schema,
        order,
        entities,
        types,
        functions,
        errata,
        warnings,
    })
}

fn erratum(whole: &Whole<'_>, checked: errata::Checked, bodies: &mut Bodies) -> Erratum {
    let errata::Checked {
        owner,
        rule,
        note,
        when,
    } = checked;
    let name = format!("the erratum of {rule}");
    let body = match owner {
        Target::Algorithm(global) => algorithms::global_condition(whole, name, global, &when),
        _ => algorithms::condition(whole, name, &when),
    };
    Erratum {
        rule,
        note,
        is_global: matches!(owner, Target::Algorithm(_)),
        applies: bodies.add(body),
    }
}

fn check_size(schema: &Schema) -> Result<(), Error> {
    let attributes: usize = schema
        .entity_ids()
        .map(|id| schema[id].attributes.len())
        .sum();
    let types = schema.entity_ids().len() + schema.type_ids().len();
    if attributes.max(types) > MAX_NUMBERED {
        return Err(Error::Limit(format!(
            "{} is too large: a crate holds at most {MAX_NUMBERED} entities and types, and as many attributes",
            schema.name()
        )));
    }
    Ok(())
}

/// The entities and types, and the algorithms and constants. The order of the text plays no part.
fn in_order(schema: &Schema, main: &str) -> (Vec<Target>, Vec<Target>) {
    let mut targets: Vec<Target> = schema.declarations().collect();
    targets.sort_by_cached_key(|&target| {
        let (name, scope) = schema.declaration(target)?;
        let homes: Vec<String> = schema
            .enclosing(scope)
            .map(|scope| schema[scope].name.key())
            .collect();
        let is_entity = matches!(target, Target::Entity(_));
        let is_in_main = schema[scope].name.is(main);
        // Of several with one name, a file's keyword means the first.
        Some((
            !is_entity,
            name.text.to_ascii_uppercase(),
            homes.len(),
            !is_in_main,
            homes,
        ))
    });
    targets.retain(|target| !matches!(target, Target::Constraint(_)));
    targets
        .into_iter()
        .partition(|target| matches!(target, Target::Entity(_) | Target::Type(_)))
}

fn global_rules(schema: &Schema, callable: &[Target]) -> Vec<ast::AlgorithmId> {
    let rule = |target: &Target| match *target {
        Target::Algorithm(id) if schema[id].kind == AlgorithmKind::Rule => Some(id),
        _ => None,
    };
    callable.iter().filter_map(rule).collect()
}

#[derive(Default)]
struct Bodies(Vec<Body>);

impl Bodies {
    fn add(&mut self, body: Body) -> BodyId {
        self.0.push(body);
        BodyId(self.0.len() - 1)
    }
}

/// What lowering any one body needs to know of the whole schema.
struct Whole<'s> {
    schema: &'s Schema,
    main: &'s str,
    order: &'s [Target],
    by_name: OnceCell<FxHashMap<String, Arc<[AttributeId]>>>,
    /// The first limit that was passed.
    failure: RefCell<Option<String>>,
}

impl Whole<'_> {
    /// Every attribute of a name. A redeclaration counts only if it renames.
    fn attributes_named(&self, name: &ast::Name) -> Arc<[AttributeId]> {
        let schema = self.schema;
        let by_name = self.by_name.get_or_init(|| {
            let mut lists: FxHashMap<String, Vec<AttributeId>> = FxHashMap::default();
            for &target in self.order {
                let Target::Entity(entity) = target else {
                    break;
                };
                for id in schema.own_attributes(entity) {
                    let ast::Attribute { name, root, .. } = &schema[id];
                    if *root == id || !schema[*root].name.is(&name.text) {
                        lists.entry(name.key()).or_default().push(id);
                    }
                }
            }
            lists
                .into_iter()
                .map(|(name, list)| (name, list.into()))
                .collect()
        });
        by_name.get(&name.key()).cloned().unwrap_or_default()
    }
}
