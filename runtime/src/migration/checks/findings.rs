//! Validates the source and the result, and says what newly fails.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::finding::{Finding, Kind, Severity};
use crate::migration::old::OldModel;
use crate::migration::plan::EntityPlan;
use crate::migration::report::{ChangeKind, Item, Log, NewFinding, Scope};
use crate::store::AnyModel;
use crate::validate::Validation;

/// What makes a finding of the result the same as one of the source.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    kind: Kind,
    /// In lower case, as the attribute is.
    rule: Option<String>,
    instance: Option<u64>,
    attribute: Option<String>,
}

impl Identity {
    /// `attribute` is the name in the old schema.
    fn of(finding: &Finding, attribute: Option<&str>) -> Self {
        Self {
            kind: finding.kind,
            rule: finding.rule.as_deref().map(str::to_ascii_lowercase),
            instance: finding.instance,
            attribute: attribute.map(str::to_ascii_lowercase),
        }
    }

    /// A fault in an instance's values: in one attribute, or in their number.
    fn of_values(instance: u64, attribute: Option<&str>) -> Self {
        Self {
            kind: Kind::Attribute,
            rule: None,
            instance: Some(instance),
            attribute: attribute.map(str::to_ascii_lowercase),
        }
    }
}

/// What was wrong with the source.
pub(in crate::migration) struct OldFindings {
    counts: FxHashMap<Identity, usize>,
    /// False if the model was read by a neighbouring release. Then these only tell which values are passed on as they are.
    are_by_own_schema: bool,
}

impl OldFindings {
    pub fn of(model: &AnyModel, are_by_own_schema: bool) -> Self {
        let validation = if are_by_own_schema {
            Validation::new()
        } else {
            Validation::new().only(Kind::Attribute.name())
        };
        let mut counts = FxHashMap::default();
        for finding in validation.run(model) {
            *counts
                .entry(Identity::of(&finding, finding.attribute))
                .or_default() += 1;
        }
        Self {
            counts,
            are_by_own_schema,
        }
    }

    /// Whether an attribute's value did not fit its type.
    pub fn has_fault(&self, instance: u64, attribute: &str) -> bool {
        self.counts
            .contains_key(&Identity::of_values(instance, Some(attribute)))
    }

    /// Uses up a finding of the source that is the same, if there is one.
    fn explains(&mut self, finding: &Finding, old_attribute: Option<&str>) -> bool {
        if let Some(count @ 1..) = self.counts.get_mut(&Identity::of(finding, old_attribute)) {
            *count -= 1;
            return true;
        }
        // With a value too few or too many, each of the others may have been in the wrong place.
        let was_miscounted = |instance| {
            self.counts
                .contains_key(&Identity::of_values(instance, None))
        };
        self.are_by_own_schema
            && finding.kind == Kind::Attribute
            && finding.instance.is_some_and(was_miscounted)
    }
}

/// The result's new findings. Those about its structure are losses, and go into the log too.
pub(super) fn compare(source: &mut OldModel, result: &AnyModel, log: &mut Log) -> Vec<NewFinding> {
    let mut groups = BTreeMap::new();
    for finding in result.validate() {
        let plan = plan_of(source, result, &finding).cloned();
        let old_name = |name| plan.as_ref().and_then(|plan| plan.old_name_of(name));
        let old_attribute = finding.attribute.map(|name| old_name(name).unwrap_or(name));
        let is_old = source.findings.explains(&finding, old_attribute);
        if !is_old && matches!(finding.kind, Kind::Entity | Kind::Attribute) {
            log_fault(&finding, old_attribute, plan.as_deref(), result, log);
        }
        if is_old && source.findings.are_by_own_schema {
            continue;
        }
        let key = (finding.severity, finding.kind, finding.rule.clone());
        let group = groups.entry(key).or_insert_with(|| empty_group(&finding));
        group.count += 1;
        if group.instances.last() != finding.instance.as_ref() {
            group.instances.extend(finding.instance);
        }
    }
    groups.into_values().collect()
}

/// `None` for an instance that the source did not have.
fn plan_of<'s>(
    source: &'s OldModel,
    result: &AnyModel,
    finding: &Finding,
) -> Option<&'s Rc<EntityPlan>> {
    let index = result.numbers.get(finding.instance?)?;
    ((index as usize) < source.plan_of_instance.len()).then(|| source.plan(index))
}

fn empty_group(first: &Finding) -> NewFinding {
    NewFinding {
        severity: first.severity,
        kind: first.kind,
        rule: first.rule.clone(),
        count: 0,
        instances: Vec::new(),
        example: first.reason.as_ref().unwrap_or(&first.message).clone(),
    }
}

fn log_fault(
    finding: &Finding,
    old_attribute: Option<&str>,
    plan: Option<&EntityPlan>,
    result: &AnyModel,
    log: &mut Log,
) {
    let entity = finding.entity.clone().unwrap_or_default();
    let item = Item {
        kind: ChangeKind::Invalid,
        is_loss: finding.severity == Severity::Error,
        subject: match finding.attribute {
            Some(attribute) => format!("{entity}.{attribute}"),
            None => entity,
        },
        value: finding.message.clone(),
        instance: finding.instance,
    };
    log.list(item, || {
        let instance = finding.instance.and_then(|number| result.instance(number));
        let new = instance.map(|instance| &**instance.layout());
        let old = plan.and_then(|plan| plan.layout.as_deref());
        Scope::new(
            old.into_iter().chain(new),
            old_attribute.into_iter().chain(finding.attribute),
        )
    });
}
