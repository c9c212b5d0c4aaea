//! Checks a model against all that its schema says.

mod finding;
mod header;
mod instance;
mod rules;
mod unique;
mod values;

use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use finding::{Finding, Kind, Severity};

use crate::schema::def::{self, Ty};
use crate::{AnyModel, Schema, parallel};

/// Instances are checked this many to a task.
const TASK_SIZE: usize = 4096;

/// A finding with the index of its instance, by which findings are ordered.
type Placed = (u32, Finding);

/// The place of findings about no instance, which come last.
const NO_INSTANCE: u32 = u32::MAX;

/// Which findings to report, and whom to tell of progress.
///
/// A pattern is a kind (`where`), a rule (`IfcWall.CorrectPredefinedType`) or a rule's declarer
/// (`IfcWall`), in any case.
#[derive(Clone, Default)]
pub struct Validation<'p> {
    only: Vec<String>,
    skip: Vec<String>,
    progress: Option<&'p (dyn Fn(usize, usize) + Sync)>,
}

enum Task {
    Referrers,
    Instances(Range<usize>),
    Unique(Ty, &'static def::Unique),
    Global(&'static def::Global),
    Informal(&'static def::Informal),
}

impl AnyModel {
    /// Everything that is wrong with the model: first the file's text and header, then each instance
    /// in file order, then the global rules.
    pub fn validate(&self) -> Vec<Finding> {
        Validation::new().run(self)
    }
}

impl<'p> Validation<'p> {
    /// A validation that reports everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports only what matches this pattern or another given here.
    #[must_use]
    pub fn only(mut self, pattern: impl Into<String>) -> Self {
        self.only.push(pattern.into());
        self
    }

    /// Leaves out what matches this pattern.
    #[must_use]
    pub fn skip(mut self, pattern: impl Into<String>) -> Self {
        self.skip.push(pattern.into());
        self
    }

    /// Calls `report(done, total)` as the work goes on, from any thread.
    #[must_use]
    pub fn on_progress(self, report: &'p (dyn Fn(usize, usize) + Sync)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// Whether a pattern could match any finding under that schema.
    pub fn is_known_pattern(schema: &Schema, pattern: &str) -> bool {
        let of_entities = schema.entities.iter().flat_map(|entity| {
            let labels =
                entity.rules.iter().map(|rule| rule.label).chain(entity.unique.iter().map(|it| it.label));
            labels.map(|label| (entity.name, label))
        });
        let of_types = schema.types.iter().flat_map(|ty| ty.rules.iter().map(|rule| (ty.name, rule.label)));
        let global = schema.globals.iter().flat_map(|it| it.rules.iter().map(|(label, _)| (it.name, *label)));
        let rules =
            of_entities.chain(of_types).chain(global).map(|(declarer, label)| format!("{declarer}.{label}"));
        let mut rules = rules.chain(schema.informal.iter().map(|check| check.name.to_owned()));
        Kind::ALL.iter().any(|&kind| matches(pattern, kind, None))
            || rules.any(|rule| matches(pattern, Kind::Where, Some(&rule)))
    }

    fn wants(&self, kind: Kind, rule: Option<&str>) -> bool {
        let any = |patterns: &[String]| patterns.iter().any(|pattern| matches(pattern, kind, rule));
        (self.only.is_empty() || any(&self.only)) && !any(&self.skip)
    }

    /// The findings, in the order of [`AnyModel::validate`].
    pub fn run(&self, model: &AnyModel) -> Vec<Finding> {
        let stages = self.tasks(model);
        let (done, total) = (AtomicUsize::new(0), stages.iter().map(Vec::len).sum());
        let perform = |task: Task| {
            let found = task.perform(model);
            self.progress.inspect(|report| report(done.fetch_add(1, Ordering::Relaxed) + 1, total));
            found
        };
        let mut placed: Vec<Placed> = Vec::new();
        for tasks in stages {
            if model.records.len() <= TASK_SIZE {
                placed.extend(tasks.into_iter().flat_map(perform));
            } else {
                placed.extend(parallel::map(tasks, perform).into_iter().flatten());
            }
        }
        placed.sort_by_cached_key(|(index, finding)| (*index, finding.kind));
        let mut findings = model.read_findings.clone();
        findings.extend(header::check(model));
        findings.extend(placed.into_iter().map(|(_, finding)| finding));
        findings.retain(|finding| self.wants(finding.kind, finding.rule.as_deref()));
        findings
    }

    /// The reverse index is built beside the work that seldom needs it, and before the rest.
    fn tasks(&self, model: &AnyModel) -> [Vec<Task>; 2] {
        let schema = model.schema;
        let mut first = vec![Task::Referrers];
        for entity in schema.entity_types() {
            first.extend(schema.entity(entity).unique.iter().map(|clause| Task::Unique(entity, clause)));
        }
        first.extend(
            schema.informal.iter().filter(|it| self.wants(Kind::Informal, Some(it.name))).map(Task::Informal),
        );
        let is_wanted = |global: &&def::Global| {
            let is_wanted = |rule: String| self.wants(Kind::Global, Some(&rule));
            let only_failures = self.only.iter().any(|pattern| matches(pattern, Kind::Evaluation, None));
            only_failures
                || global.rules.iter().map(|(label, _)| format!("{}.{label}", global.name)).any(is_wanted)
        };
        let governing = schema.governing(&model.header().schemas);
        let in_force = schema
            .globals
            .iter()
            .filter(|global| !governing.iter().all(|name| global.except_in.contains(name)));
        let globals = in_force.filter(is_wanted).map(Task::Global);
        let instances = parallel::pieces(model.records.len(), TASK_SIZE).into_iter().map(Task::Instances);
        [first, globals.chain(instances).collect()]
    }
}

impl Task {
    fn perform(self, model: &AnyModel) -> Vec<Placed> {
        match self {
            Self::Referrers => {
                model.build_referrers();
                Vec::new()
            }
            Self::Instances(range) => instance::check(model, range),
            Self::Unique(entity, clause) => unique::check(model, entity, clause),
            Self::Global(global) => rules::check_global(model, global),
            Self::Informal(check) => rules::check_informal(model, check),
        }
    }
}

fn matches(pattern: &str, kind: Kind, rule: Option<&str>) -> bool {
    let declarer = rule.and_then(|rule| rule.split('.').next());
    [Some(kind.name()), rule, declarer].into_iter().flatten().any(|name| name.eq_ignore_ascii_case(pattern))
}

impl fmt::Debug for Validation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validation")
            .field("only", &self.only)
            .field("skip", &self.skip)
            .finish_non_exhaustive()
    }
}
