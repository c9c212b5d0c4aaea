//! Checks a model against all that its schema says.

mod aggregates;
mod header;
mod informal;
mod instance;
mod plan;
mod rules;
mod selection;
mod unique;
mod values;

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use informal::{InformalCheck, Remark, Remarks, remarks};
use plan::{CheckPlan, TASK_SIZE, Task};
use selection::{Check, Selection};

use crate::finding::{Finding, Kind};
use crate::parallel;
use crate::schema::Schema;
use crate::store::AnyModel;

/// Where a finding stands in the report.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// With the instance of that index.
    Instance(u32),
    /// After those about instances.
    Last,
}

type Ranked = (Rank, Finding);

/// Which checks to run, and whom to tell of progress.
///
/// A pattern is a kind (`where`), a rule (`IfcWall.CorrectPredefinedType`) or a rule's declarer
/// (`IfcWall`), in any case; or `errata`, for the findings that a defect of the schema explains.
/// Selecting a rule also selects its failure to run.
///
/// ```
/// use express_runtime::Validation;
///
/// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
/// assert_eq!(Validation::new().only("where").run(&model).len(), 1);
/// assert!(Validation::new().skip("IfcWall").run(&model).is_empty());
/// # Ok::<(), ifc4x3::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Validation<'p> {
    selection: Selection,
    has_checked_patterns: bool,
    progress: Option<&'p (dyn Fn(usize, usize) + Sync)>,
}

impl AnyModel {
    /// Everything that is wrong with the model: first the file's text and header, then each instance
    /// in file order, then the global rules.
    ///
    /// ```
    /// # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
    /// let findings = model.validate();
    /// assert_eq!(findings[0].rule.as_deref(), Some("IfcWall.CorrectPredefinedType"));
    /// assert_eq!(findings[0].instance, Some(9));
    /// # Ok::<(), ifc4x3::Error>(())
    /// ```
    pub fn validate(&self) -> Vec<Finding> {
        Validation::new().run(self)
    }
}

impl<'p> Validation<'p> {
    /// A validation that reports everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs only what matches this pattern or another given here. A pattern that can match nothing under the
    /// model's schema gets a finding, since the model would otherwise look valid.
    #[must_use]
    pub fn only(mut self, pattern: impl Into<String>) -> Self {
        self.selection.only.push(pattern.into());
        self
    }

    /// Leaves out what matches this pattern.
    #[must_use]
    pub fn skip(mut self, pattern: impl Into<String>) -> Self {
        self.selection.skip.push(pattern.into());
        self
    }

    /// For a caller with models of several schemas, which has seen that each pattern fits one of them.
    #[doc(hidden)]
    #[must_use]
    pub fn with_checked_patterns(self) -> Self {
        Self {
            has_checked_patterns: true,
            ..self
        }
    }

    /// Calls `report(done, total)` as the work goes on, from any thread.
    #[must_use]
    pub fn on_progress(self, report: &'p (dyn Fn(usize, usize) + Sync)) -> Self {
        Self {
            progress: Some(report),
            ..self
        }
    }

    /// Whether a pattern could match any finding under that schema.
    pub fn is_known_pattern(schema: &Schema, pattern: &str) -> bool {
        if pattern.eq_ignore_ascii_case(selection::ERRATA) {
            return true;
        }
        let mut checks: Vec<Check<'_>> = Kind::ALL.iter().copied().map(Check::of_kind).collect();
        for entity in schema.entities {
            for rule in entity.rules {
                checks.push(Check::rule(Kind::Where, entity.name, rule.label));
            }
            for clause in entity.unique {
                checks.push(Check::rule(Kind::Unique, entity.name, clause.label));
            }
        }
        for defined in schema.types {
            for rule in defined.rules {
                checks.push(Check::rule(Kind::Where, defined.name, rule.label));
            }
        }
        for global in schema.globals {
            for (label, _) in global.rules {
                checks.push(Check::rule(Kind::Global, global.name, label));
            }
        }
        for check in schema.informal {
            checks.push(Check::named(Kind::Informal, check.name));
        }
        checks.into_iter().any(|check| check.matches(pattern))
    }

    /// The findings, in the order of [`AnyModel::validate`].
    pub fn run(&self, model: &AnyModel) -> Vec<Finding> {
        let plan = CheckPlan::new(model, &self.selection);
        let stages = plan.stages(model, &self.selection);
        let total = stages.iter().map(Vec::len).sum();
        let done = AtomicUsize::new(0);
        let perform = |task: Task| {
            let found = perform(task, &plan, model);
            if let Some(report) = self.progress {
                report(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            }
            found
        };

        // A small model is not worth the start of threads.
        let outcomes = if model.records.len() <= TASK_SIZE {
            stages.map(|tasks| Vec::from_iter(tasks.into_iter().map(perform)))
        } else {
            let [first, informal, second] = stages;
            let ([first, second], informal) = parallel::join(
                || [first, second].map(|tasks| parallel::map(tasks, perform)),
                || parallel::map(informal, perform),
            );
            [first, informal, second]
        };

        let mut placed = Vec::new();
        let mut unchecked = Vec::new();
        for (found, passed_over) in outcomes.into_iter().flatten() {
            placed.extend(found);
            unchecked.extend(passed_over);
        }
        placed.extend(informal::warnings(model, &unchecked));
        placed.sort_by_cached_key(|(rank, finding)| (*rank, finding.kind));

        let mut findings = model.read_findings.clone();
        findings.extend(header::check(model));
        findings.extend(placed.into_iter().map(|(_, finding)| finding));
        findings.retain(|finding| self.selection.reports(finding));
        if !self.has_checked_patterns {
            let patterns = self.selection.only.iter();
            let unknown = patterns.filter(|pattern| !Self::is_known_pattern(model.schema, pattern));
            findings.splice(
                0..0,
                unknown.map(|pattern| unknown_pattern(model.schema, pattern)),
            );
        }
        findings
    }
}

fn unknown_pattern(schema: &Schema, pattern: &str) -> Finding {
    let message = format!(
        "the pattern '{pattern}' for `only` matches no kind, rule or declarer of {}",
        schema.name()
    );
    Finding::new(Kind::Evaluation, message)
}

fn perform(
    task: Task,
    plan: &CheckPlan,
    model: &AnyModel,
) -> (Vec<Ranked>, Vec<informal::Unchecked>) {
    let found = match task {
        Task::Referrers => {
            model.prepare_inverses();
            Vec::new()
        }
        Task::Instances(range) => instance::check(model, plan, range),
        Task::Unique(entity, clause) => unique::check(model, entity, clause),
        Task::Global(global, selected) => rules::check_global(model, global, &selected),
        Task::Informal(check) => return informal::check(model, check),
    };
    (found, Vec::new())
}

impl fmt::Debug for Validation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validation")
            .field("only", &self.selection.only)
            .field("skip", &self.selection.skip)
            .finish_non_exhaustive()
    }
}
