//! Everything that is settled before emitting: names, bindings, and who refers to whom.

use express_parser::ast::*;
use express_parser::print::Printer;
use express_parser::{Schema, Source};
use rustc_hash::FxHashMap;

use super::Layout;
use super::names::Names;
use crate::fingerprint::fingerprint;
use crate::{Error, Generator, Summary};

/// The runtime numbers entities and types in 15 bits, and keeps two numbers for itself.
const MAX_NUMBERED: usize = i16::MAX as usize - 2;

pub(super) struct Context<'s> {
    pub schema: &'s Schema,
    pub generator: &'s Generator<'s>,
    pub layout: Layout,
    pub names: Names,
    /// The path of the hand-written function that stands for each bound one.
    pub natives: FxHashMap<AlgorithmId, &'s str>,
    pub errata: Vec<Erratum<'s>>,
    /// For each entity or type, the entities with an explicit attribute that admits it by name.
    pub referrers: FxHashMap<Target, Vec<EntityId>>,
    /// For each entity, the selects that list it.
    pub selects: FxHashMap<Target, Vec<TypeId>>,
    pub summary: Summary,
}

pub(super) struct Erratum<'s> {
    pub rule: String,
    pub note: &'s str,
    pub when: Expr,
}

impl<'s> Context<'s> {
    /// `extended` holds the schema if the conditions of errata have to be added to it.
    pub fn new(
        generator: &'s Generator<'s>,
        layout: Layout,
        extended: &'s mut Option<Schema>,
    ) -> Result<Self, Error> {
        let mut summary = count(generator.schema);
        let errata = match generator.bindings.errata.is_empty() {
            true => Vec::new(),
            false => {
                check_errata(generator, extended.insert(generator.schema.clone()), &mut summary.warnings)?
            }
        };
        let schema = extended.as_ref().unwrap_or(generator.schema);
        check_limits(schema)?;
        let names = Names::new(schema, &generator.bindings);
        let (mut referrers, mut selects) = (FxHashMap::default(), FxHashMap::default());
        for &target in &names.order {
            match target {
                Target::Entity(id) => note_references(schema, id, &mut referrers),
                Target::Type(id) if schema.base_type(id) == id => {
                    schema[id]
                        .members
                        .iter()
                        .for_each(|&member| selects.entry(member).or_insert_with(Vec::new).push(id));
                }
                _ => {}
            }
        }
        let natives = bind(generator, &mut summary);
        Ok(Self { schema, generator, layout, names, natives, errata, referrers, selects, summary })
    }

    pub fn printer(&self) -> Printer<'s> {
        Printer::new(self.schema)
    }
}

fn count(schema: &Schema) -> Summary {
    let rules = (schema.entity_ids().map(|id| &schema[id].rules))
        .chain(schema.type_ids().map(|id| &schema[id].rules))
        .chain(schema.algorithm_ids().map(|id| &schema[id].rules));
    Summary {
        entities: schema.entity_ids().len(),
        types: schema.type_ids().len(),
        rules: rules.map(Vec::len).sum(),
        functions: schema.algorithm_ids().filter(|&id| schema[id].kind != AlgorithmKind::Rule).count(),
        ..Summary::default()
    }
}

fn check_limits(schema: &Schema) -> Result<(), Error> {
    let attributes: usize = schema.entity_ids().map(|id| schema[id].attributes.len()).sum();
    if attributes.max(schema.entity_ids().len() + schema.type_ids().len()) > MAX_NUMBERED {
        let limit =
            format!("a crate holds at most {MAX_NUMBERED} entities and types, and as many attributes");
        return Err(Error::Invalid(format!("{} is too large: {limit}", schema.name())));
    }
    Ok(())
}

fn note_references(schema: &Schema, entity: EntityId, referrers: &mut FxHashMap<Target, Vec<EntityId>>) {
    let explicit = schema[entity].attributes.iter().filter(|attribute| attribute.is_explicit());
    for target in explicit.filter_map(|attribute| attribute.ty.innermost_target()) {
        let members = if let Target::Type(id) = target { &schema[id].members[..] } else { &[] };
        for &admitted in members.iter().chain([&target]) {
            let list = referrers.entry(admitted).or_default();
            if list.last() != Some(&entity) {
                list.push(entity);
            }
        }
    }
}

/// A binding holds only for the body that it was written for.
fn bind<'s>(generator: &'s Generator<'s>, summary: &mut Summary) -> FxHashMap<AlgorithmId, &'s str> {
    let (schema, bindings) = (generator.schema, &generator.bindings);
    let mut natives = FxHashMap::default();
    for alternatives in bindings.functions.iter().enumerate().filter_map(|(position, first)| {
        let is_same = |other: &&crate::bindings::Function| other.name.eq_ignore_ascii_case(&first.name);
        let is_first = !bindings.functions[..position].iter().any(|other| is_same(&other));
        is_first.then(|| bindings.functions.iter().filter(is_same).collect::<Vec<_>>())
    }) {
        let name = &alternatives[0].name;
        match schema.find(name) {
            Some(Target::Algorithm(id)) if schema[id].kind == AlgorithmKind::Function => {
                let body = fingerprint(schema, id);
                if let Some(binding) = alternatives.iter().find(|binding| binding.fingerprint == body) {
                    natives.insert(id, &*binding.native);
                    summary.natives.push(schema[id].name.to_string());
                } else {
                    summary.warnings.push(format!(
                        "{}: the native binding of {name} is stale: it was written for another body than this \
                         (fingerprint {body}), so the compiled translation is used",
                        schema.place(schema[id].name.span)
                    ));
                }
            }
            _ if alternatives.iter().all(|binding| binding.optional) => {}
            _ => summary
                .warnings
                .push(format!("the schema has no function {name}, so its binding is not used")),
        }
    }
    for method in
        bindings.methods.iter().filter(|it| !matches!(schema.find(&it.entity), Some(Target::Entity(_))))
    {
        summary.warnings.push(format!(
            "the schema has no entity {}, so the method {} is left out",
            method.entity, method.name
        ));
    }
    natives
}

fn check_errata<'s>(
    generator: &'s Generator<'s>,
    schema: &mut Schema,
    warnings: &mut Vec<String>,
) -> Result<Vec<Erratum<'s>>, Error> {
    let mut errata = Vec::new();
    for erratum in &generator.bindings.errata {
        let Some((owner, rule)) = find_rule(schema, &erratum.rule) else {
            warnings.push(format!("the schema has no rule {}, so its erratum is not used", erratum.rule));
            continue;
        };
        let source = Source::new(format!("the erratum of {rule}"), erratum.when.as_deref().unwrap_or("TRUE"));
        match schema.check_condition(owner, source) {
            Ok(when) => errata.push(Erratum { rule, note: &erratum.note, when }),
            Err(diagnostics) => return Err(Error::Schema(diagnostics)),
        }
    }
    Ok(errata)
}

/// The declarer of `Declarer.Label`, and that name as the schema spells it.
fn find_rule(schema: &Schema, name: &str) -> Option<(Target, String)> {
    let (declarer, label) = name.split_once('.')?;
    let owner = schema.find(declarer)?;
    let rules = match owner {
        Target::Entity(id) => &schema[id].rules,
        Target::Type(id) => &schema[id].rules,
        _ => return None,
    };
    let rule = rules.iter().find(|rule| rule.label.is(label))?;
    Some((owner, format!("{}.{}", schema.declaration(owner)?.0, rule.label)))
}
