//! What is settled before printing, and never changes: names, and who refers to whom.

use std::collections::BTreeMap;

use express_ir::{Op, Program, Search, Statement, Step};
use express_parser::Schema;
use express_parser::ast::{EntityId, Target, TypeId};
use rustc_hash::FxHashMap;

use super::Layout;
use super::names::RustNames;
use crate::Generator;

pub(super) struct Context<'p> {
    pub program: &'p Program<'p>,
    pub generator: &'p Generator<'p>,
    pub layout: Layout,
    /// The crate's name in Rust, if the code is a crate.
    pub library: Option<&'p str>,
    pub names: RustNames,
    pub listing_names: express_ir::listing::ListingKeys,
    /// For each entity or type, the entities with an explicit attribute that admits it by name.
    pub referrers: FxHashMap<Target, Vec<EntityId>>,
    /// For each entity or type, the selects that list it.
    pub selects: FxHashMap<Target, Vec<TypeId>>,
    /// The searches among all attributes of one name, by that name in upper case.
    pub searches: BTreeMap<String, &'p Search>,
}

impl<'p> Context<'p> {
    pub fn new(
        program: &'p Program<'p>,
        generator: &'p Generator<'p>,
        library: Option<&'p str>,
    ) -> Self {
        Self {
            program,
            generator,
            layout: library.map_or(Layout::Inline, |_| Layout::Files),
            library,
            names: RustNames::new(program, &generator.bindings),
            listing_names: express_ir::listing::ListingKeys::new(program),
            referrers: referrers(program),
            selects: selects(program),
            searches: searches(program),
        }
    }
}

fn referrers(program: &Program<'_>) -> FxHashMap<Target, Vec<EntityId>> {
    let mut referrers: FxHashMap<Target, Vec<EntityId>> = FxHashMap::default();
    for &target in &program.order {
        let Target::Entity(entity) = target else {
            continue;
        };
        for admitted in admitted_by(&program.schema, entity) {
            let list = referrers.entry(admitted).or_default();
            if list.last() != Some(&entity) {
                list.push(entity);
            }
        }
    }
    referrers
}

/// What the entity's own explicit attributes name, with the members of selects.
fn admitted_by(schema: &Schema, entity: EntityId) -> Vec<Target> {
    let mut admitted = Vec::new();
    let explicit = schema[entity]
        .attributes
        .iter()
        .filter(|attribute| attribute.is_explicit());
    for target in explicit.filter_map(|attribute| attribute.ty.innermost_target()) {
        if let Target::Type(id) = target {
            admitted.extend(&schema[id].members);
        }
        admitted.push(target);
    }
    admitted
}

fn selects(program: &Program<'_>) -> FxHashMap<Target, Vec<TypeId>> {
    let schema = &*program.schema;
    let mut selects: FxHashMap<Target, Vec<TypeId>> = FxHashMap::default();
    for id in schema.type_ids().filter(|&id| schema.base_type(id) == id) {
        for &member in &schema[id].members {
            selects.entry(member).or_default().push(id);
        }
    }
    selects
}

fn searches<'p>(program: &'p Program<'_>) -> BTreeMap<String, &'p Search> {
    let mut all = Vec::new();
    for body in &program.bodies {
        body.each_expression(&mut |expr| {
            if let Op::Find(search) = &expr.op {
                all.push(search);
            }
        });
        body.each_statement(&mut |statement| {
            let Statement::Assign { path, .. } = statement else {
                return;
            };
            for step in path {
                if let Step::Attribute(search) = step {
                    all.push(search);
                }
            }
        });
    }
    all.retain(|search| search.is_by_name);
    all.into_iter()
        .map(|search| (search.name.to_ascii_uppercase(), search))
        .collect()
}
