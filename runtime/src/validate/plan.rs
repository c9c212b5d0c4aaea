//! The work that a selection asks for on one model, decided before any of it runs.

use std::ops::Range;

use super::selection::{Check, Selection};
use crate::eval::code::{Condition, behind};
use crate::finding::Kind;
use crate::parallel;
use crate::schema::def::{self, Ty};
use crate::store::AnyModel;

/// Instances are checked this many to a task.
pub(super) const TASK_SIZE: usize = 4096;

/// A WHERE rule to run.
#[derive(Clone, Copy)]
pub(super) struct Planned {
    pub declarer: Ty,
    pub rule: &'static def::Rule,
    pub condition: Condition,
}

/// What is checked on each instance.
pub(super) struct CheckPlan {
    pub checks_entities: bool,
    pub checks_attributes: bool,
    pub checks_inverses: bool,
    /// Whether values are walked, for their own checks or for the rules of their types.
    pub walks_values: bool,
    /// The WHERE rules to run, by the number of an instance's layout.
    pub rules_of_layouts: Vec<Vec<Planned>>,
    /// The WHERE rules to run, by the index of a type.
    rules_of_types: Vec<Vec<Planned>>,
}

pub(super) enum Task {
    Referrers,
    Instances(Range<usize>),
    Unique(Ty, &'static def::Unique),
    /// A global rule, and for each of its WHERE rules whether it runs.
    Global(&'static def::Global, Vec<bool>),
    Informal(&'static def::Informal),
}

impl CheckPlan {
    pub fn new(model: &AnyModel, selection: &Selection) -> Self {
        let schema = model.schema;
        let planned = |declarer: Ty, rule: &'static def::Rule| {
            let check = Check::rule(Kind::Where, schema.type_name(declarer), rule.label);
            selection.runs(check).then(|| Planned {
                declarer,
                rule,
                condition: *behind(rule.check),
            })
        };

        let mut rules_of_layouts = Vec::new();
        for layout in &model.layouts {
            let rules = layout.rules.iter();
            rules_of_layouts.push(
                rules
                    .filter_map(|&(entity, rule)| planned(entity, rule))
                    .collect(),
            );
        }

        let mut rules_of_types = vec![Vec::new(); schema.entities.len()];
        for (ty, defined) in schema.defined_types().zip(schema.types) {
            rules_of_types.push(
                defined
                    .rules
                    .iter()
                    .filter_map(|rule| planned(ty, rule))
                    .collect(),
            );
        }

        let checks_attributes = selection.runs(Check::of_kind(Kind::Attribute));
        Self {
            checks_entities: selection.runs(Check::of_kind(Kind::Entity)),
            checks_attributes,
            checks_inverses: selection.runs(Check::of_kind(Kind::Inverse)),
            walks_values: checks_attributes || rules_of_types.iter().any(|rules| !rules.is_empty()),
            rules_of_layouts,
            rules_of_types,
        }
    }

    pub fn rules_of_type(&self, ty: Ty) -> &[Planned] {
        &self.rules_of_types[ty.index()]
    }

    /// The tasks of the first stage, the informal checks, and the tasks of the second stage.
    /// The reverse index is built beside the work that seldom needs it, and before the rest.
    /// An informal check is one long task, so it runs beside both stages.
    pub fn stages(&self, model: &AnyModel, selection: &Selection) -> [Vec<Task>; 3] {
        let schema = model.schema;
        let mut first = Vec::new();
        if self.checks_inverses {
            first.push(Task::Referrers);
        }
        for entity in schema.entity_types() {
            for clause in schema.entity(entity).unique {
                let check = Check::rule(Kind::Unique, schema.type_name(entity), clause.label);
                if selection.runs(check) {
                    first.push(Task::Unique(entity, clause));
                }
            }
        }

        let mut informal = Vec::new();
        for check in schema.informal {
            if selection.runs(Check::named(Kind::Informal, check.name)) {
                informal.push(Task::Informal(check));
            }
        }

        let mut second = global_tasks(model, selection);
        if self.visits_instances() {
            let ranges = parallel::pieces(model.records.len(), TASK_SIZE);
            second.extend(ranges.into_iter().map(Task::Instances));
        }
        [first, informal, second]
    }

    fn visits_instances(&self) -> bool {
        let has_rules = self.rules_of_layouts.iter().any(|rules| !rules.is_empty());
        self.checks_entities || self.checks_inverses || self.walks_values || has_rules
    }
}

fn global_tasks(model: &AnyModel, selection: &Selection) -> Vec<Task> {
    let governing = model.schema.governing(&model.header().schemas);
    let mut tasks = Vec::new();
    for global in model.schema.globals {
        let is_in_force = governing.iter().any(|&name| {
            model
                .schema
                .names_of(global.except_in)
                .all(|exempt| exempt != name)
        });
        let labels = global.rules.iter().map(|(label, _)| *label);
        let selected: Vec<bool> = labels
            .map(|label| selection.runs(Check::rule(Kind::Global, global.name, label)))
            .collect();
        if is_in_force && selected.contains(&true) {
            tasks.push(Task::Global(global, selected));
        }
    }
    tasks
}
