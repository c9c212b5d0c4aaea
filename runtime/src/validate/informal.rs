//! Turns what an informal check says of each instance into findings.

use std::collections::BTreeMap;

use super::{Rank, Ranked};
use crate::eval::code::behind;
use crate::finding::{Finding, Kind};
use crate::schema::def;
use crate::store::{AnyModel, Instance};
use crate::words::counted;

/// What the handle of an informal check stands for.
#[derive(Clone, Copy)]
pub struct InformalCheck(pub for<'m> fn(&'m AnyModel) -> Remarks<'m>);

/// What an informal check says of one instance.
pub enum Remark {
    Violation(String),
    /// The check could not be made, for this cause.
    Failure(String),
    /// The check needs an entity of this name, which is not evaluated yet.
    NotSupported(String),
}

pub type Remarks<'m> = Vec<(Instance<'m>, Remark)>;

/// Users' checks give plain messages.
impl From<String> for Remark {
    fn from(message: String) -> Self {
        Self::Violation(message)
    }
}

/// What a check has said, in the one form that the validator takes.
pub fn remarks<'m>(said: Vec<(Instance<'m>, impl Into<Remark>)>) -> Remarks<'m> {
    said.into_iter()
        .map(|(instance, remark)| (instance, remark.into()))
        .collect()
}

/// An instance that a check passed over, because it needs a kind of entity that is not evaluated.
pub(super) struct Unchecked {
    entity: String,
    check: &'static str,
    rank: Rank,
}

pub(super) fn check(model: &AnyModel, check: &def::Informal) -> (Vec<Ranked>, Vec<Unchecked>) {
    let mut found = Vec::new();
    let mut unchecked = Vec::new();
    let InformalCheck(run) = behind(check.run);
    for (instance, remark) in run(model) {
        let rank = instance.index().map_or(Rank::Last, Rank::Instance);
        let finding = match remark {
            Remark::Violation(message) => Finding::new(Kind::Informal, message),
            Remark::Failure(cause) => Finding::new(
                Kind::Evaluation,
                format!("{} cannot be evaluated ({cause})", check.name),
            ),
            Remark::NotSupported(entity) => {
                unchecked.push(Unchecked {
                    entity,
                    check: check.name,
                    rank,
                });
                continue;
            }
        };
        let finding = Finding {
            rule: Some(check.name.to_owned()),
            ..finding
        };
        found.push((rank, finding.about(instance)));
    }
    (found, unchecked)
}

/// One warning for each kind of entity, however many checks and instances met it.
pub(super) fn warnings(model: &AnyModel, unchecked: &[Unchecked]) -> Vec<Ranked> {
    let mut by_entity: BTreeMap<&str, Vec<&Unchecked>> = BTreeMap::new();
    for case in unchecked {
        by_entity.entry(&case.entity).or_default().push(case);
    }

    let mut warnings = Vec::new();
    for (entity, cases) in by_entity {
        let mut checks: Vec<&str> = cases.iter().map(|case| case.check).collect();
        checks.dedup();
        let message = format!(
            "{entity} is not evaluated yet, so {} did not run on {}",
            checks.join(" and "),
            counted(cases.len(), "instance")
        );
        let first = cases[0];
        let warning = Finding {
            rule: Some(first.check.to_owned()),
            ..Finding::warning(Kind::Evaluation, message)
        };
        let warning = match first.rank {
            Rank::Instance(index) => warning.about(Instance::stored(model, index)),
            Rank::Last => warning,
        };
        warnings.push((first.rank, warning));
    }
    warnings
}
