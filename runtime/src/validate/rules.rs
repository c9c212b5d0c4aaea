//! Turns the verdicts of rules into findings.

use super::{Rank, Ranked};
use crate::eval::code::{Condition, behind};
use crate::eval::{self, GlobalRule, Value};
use crate::finding::{Finding, Kind};
use crate::logical::{Logical, Verdict};
use crate::schema::def::{self, Ty};
use crate::store::{AnyModel, Instance};

/// Only FALSE violates a rule; one that cannot be evaluated is a finding of its own kind.
#[cold]
fn finding(
    kind: Kind,
    declarer: &str,
    label: &str,
    text: &'static str,
    verdict: Verdict,
) -> Finding {
    let rule = format!("{declarer}.{label}");
    let finding = match verdict {
        Ok(_) => Finding::new(kind, format!("{rule} is FALSE")),
        Err(error) => Finding::new(
            Kind::Evaluation,
            format!("{rule} cannot be evaluated ({error})"),
        ),
    };
    Finding {
        rule: Some(rule),
        expression: Some(text),
        ..finding
    }
}

fn is_finding(verdict: Verdict) -> bool {
    !matches!(verdict, Ok(Logical::True | Logical::Unknown))
}

/// The finding for a rule of an entity or a type, if its verdict on `this` calls for one.
#[inline]
pub(super) fn violation<'m>(
    model: &'m AnyModel,
    declarer: Ty,
    rule: &def::Rule,
    verdict: Verdict,
    this: &(dyn Fn() -> Value<'m> + Sync),
) -> Option<Finding> {
    if !is_finding(verdict) {
        return None;
    }
    let name = model.schema.type_name(declarer);
    let mut finding = finding(Kind::Where, name, rule.label, rule.text, verdict);
    if finding.kind == Kind::Where {
        finding = finding.explained(model, (declarer, rule.label), this);
    }
    let explains = |erratum: &&def::Erratum| {
        let applies = || behind::<Condition>(erratum.applies).on(&this());
        finding.kind == Kind::Where
            && finding.rule.as_deref() == Some(erratum.rule)
            && eval::evaluate(model, applies) == Ok(Logical::True)
    };
    let erratum = model.schema.errata.iter().find(explains);
    Some(Finding {
        declared_in: model.schema.if_one_of_several(model.schema.home(declarer)),
        erratum: erratum.map(|erratum| erratum.note),
        ..finding
    })
}

pub(super) fn values_read(instance: Instance<'_>, rule: &def::Rule) -> Vec<(&'static str, String)> {
    let shown = |&attr: &def::Attr| {
        instance.layout().slot(attr)?;
        let name = instance.model().schema.attribute(attr).name;
        let value = instance.field(attr).ok()?;
        Some((name, value.brief()))
    };
    rule.reads.iter().filter_map(shown).collect()
}

/// `selected` says for each of its WHERE rules whether it runs.
pub(super) fn check_global(
    model: &AnyModel,
    global: &def::Global,
    selected: &[bool],
) -> Vec<Ranked> {
    let verdicts = GlobalRule::run(model, global.run, selected);
    let mut found = Vec::new();
    for (position, ((label, text), verdict)) in global.rules.iter().zip(verdicts).enumerate() {
        if selected[position] && is_finding(verdict) {
            let mut finding = finding(Kind::Global, global.name, label, text, verdict);
            if finding.kind == Kind::Global {
                finding = finding.explained_globally(model, global, position);
            }
            let erratum = global_erratum(model, &finding);
            let declared_in = model
                .schema
                .if_one_of_several(global.schema.unwrap_or(model.schema.name()));
            found.push((
                Rank::Last,
                Finding {
                    erratum,
                    declared_in,
                    ..finding
                },
            ));
        }
    }
    found
}

/// The condition of a global rule's erratum is a global rule itself, with one WHERE rule.
fn global_erratum(model: &AnyModel, finding: &Finding) -> Option<&'static str> {
    let explains = |erratum: &&def::Erratum| {
        finding.kind == Kind::Global
            && finding.rule.as_deref() == Some(erratum.rule)
            && GlobalRule::run(model, erratum.applies, &[true]) == [Ok(Logical::True)]
    };
    let erratum = model.schema.errata.iter().find(explains)?;
    Some(erratum.note)
}
