//! Checks each instance: its entity, the number of its values, its inverses and its rules.

use std::ops::Range;

use super::plan::{CheckPlan, Planned};
use super::{Rank, Ranked, rules};
use crate::error::EvalError;
use crate::eval::code::derive;
use crate::eval::{self, Value};
use crate::finding::{Finding, Kind};
use crate::schema::def::{Attr, Bound, Handle, Type};
use crate::schema::{InstanceShape, Layout, Slot};
use crate::store::{AnyModel, Instance};
use crate::words::miscounted;

/// Collects the findings of one instance after another.
pub(super) struct Checker<'m> {
    pub model: &'m AnyModel,
    pub plan: &'m CheckPlan,
    pub index: u32,
    /// The attribute whose value is being checked.
    pub attr: Attr,
    /// The index of each list that the value lies in, outermost first.
    pub path: Vec<i64>,
    /// The findings of the current attribute start here.
    pub first_of_attribute: usize,
    pub found: Vec<Ranked>,
}

pub(super) fn check(model: &AnyModel, plan: &CheckPlan, range: Range<usize>) -> Vec<Ranked> {
    let mut checker = Checker {
        model,
        plan,
        index: 0,
        attr: Attr::NONE,
        path: Vec::new(),
        first_of_attribute: 0,
        found: Vec::new(),
    };
    for index in range.filter(|&index| model.records[index].is_live()) {
        checker.index = index as u32;
        checker.instance();
    }
    checker.found
}

impl<'m> Checker<'m> {
    pub fn subject(&self) -> Instance<'m> {
        Instance::stored(self.model, self.index)
    }

    #[cold]
    pub fn report(&mut self, finding: Finding) {
        self.found
            .push((Rank::Instance(self.index), finding.about(self.subject())));
    }

    fn instance(&mut self) {
        let Self {
            model, plan, index, ..
        } = *self;
        let record = &model.records[index as usize];
        let layout = &**model.layout(index);
        let cells = model.values(index);
        if layout.is_foreign {
            return;
        }
        if plan.checks_entities {
            for fault in &layout.faults {
                self.report(Finding::new(Kind::Entity, fault));
            }
        }
        if plan.checks_attributes {
            if model.numbers.get(record.number) != Some(index) {
                self.report_number_used_twice();
            }
            if cells.len() != layout.columns.len()
                || matches!(layout.shape, InstanceShape::Complex(_))
            {
                self.count_values(layout, cells.len());
            }
        }
        if plan.walks_values {
            for column in &layout.columns {
                if let Some(&cell) = cells.get(column.position) {
                    self.column(column, cell);
                }
            }
        }
        if plan.checks_inverses && (layout.may_need_referrers || model.may_have_inverses(index)) {
            for &attr in &layout.bounded_inverses {
                self.inverse(layout, attr);
            }
        }
        self.where_rules(&plan.rules_of_layouts[record.layout as usize]);
    }

    #[inline]
    fn where_rules(&mut self, planned: &[Planned]) {
        let Self { model, index, .. } = *self;
        let this = || Value::Instance(model, index);
        for &Planned {
            declarer,
            rule,
            condition,
        } in planned
        {
            let verdict = eval::evaluate(model, || condition.on(&this()));
            if let Some(finding) = rules::violation(model, declarer, rule, verdict, &this) {
                self.report(Finding {
                    values: rules::values_read(self.subject(), rule),
                    ..finding
                });
            }
        }
    }

    #[cold]
    fn report_number_used_twice(&mut self) {
        let number = self.subject().number();
        let place = match self.model.instance(number).and_then(Instance::line) {
            Some(line) => format!("; references go to the instance on line {line}"),
            None => String::new(),
        };
        let message = format!("the number #{number} is used twice{place}");
        self.report(Finding::new(Kind::Attribute, message));
    }

    fn count_values(&mut self, layout: &Layout, found: usize) {
        let schema = self.model.schema;
        let mut compare = |name: &str, expected: usize, found: usize| {
            if expected != found {
                self.report(Finding::new(
                    Kind::Attribute,
                    miscounted(name, expected, found),
                ));
            }
        };
        match &layout.shape {
            InstanceShape::Simple(_) if layout.is_known => {
                compare(&layout.name, layout.columns.len(), found)
            }
            InstanceShape::Simple(_) => {}
            InstanceShape::Complex(parts) => {
                for (keyword, found) in parts {
                    let Some(entity) = schema.entity_named(keyword) else {
                        continue;
                    };
                    let own = layout
                        .columns
                        .iter()
                        .filter(|column| column.attr.entity == entity)
                        .count();
                    compare(schema.type_name(entity), own, *found);
                }
            }
        }
    }

    fn inverse(&mut self, layout: &Layout, attr: Attr) {
        let Some(Slot::Inverse { ty, via }) = layout.slot(attr) else {
            return;
        };
        self.attr = attr;
        let mut count = 0;
        self.model.each_inverse(self.index, ty, via, |_| count += 1);
        let (low, high, member) = match ty {
            Type::Aggregate(aggregate) => (aggregate.low, aggregate.high, aggregate.member),
            single => (Bound::At(1), Bound::At(1), single),
        };
        let low = self.bound(low);
        let high = self.bound(high);
        if let Some(wanted) = unmet_size(count, low, high) {
            let mut referrers = Vec::new();
            let number = |referrer| Instance::stored(self.model, referrer).number();
            self.model.each_inverse(self.index, ty, via, |referrer| {
                referrers.push(number(referrer))
            });
            let schema = self.model.schema;
            let name = schema.attribute(attr).name;
            let referrer = schema.describe(member);
            let via = schema.attribute(via).name;
            let message = format!(
                "{name}: {wanted} {referrer} should refer to it through {via}, but the model has {count}"
            );
            self.report(Finding {
                attribute: Some(name),
                ..Finding::new(Kind::Inverse, message).with_related(referrers.into_iter())
            });
        }
    }

    /// A bound's value for this instance; `None` if it is open or `?`.
    #[inline]
    pub fn bound(&mut self, bound: Bound) -> Option<i64> {
        match bound {
            Bound::Open => None,
            Bound::At(bound) => Some(bound),
            Bound::Computed(compute) => self.computed_bound(compute),
        }
    }

    fn computed_bound(&mut self, derivation: Handle) -> Option<i64> {
        let Self { model, index, .. } = *self;
        let compute = || derive(derivation, &Value::Instance(model, index)).integer();
        match eval::evaluate(model, compute) {
            Ok(bound) => bound,
            Err(error) => {
                self.report_failure("a bound", error);
                None
            }
        }
    }

    /// Reports that something about the current attribute cannot be evaluated.
    #[cold]
    pub fn report_failure(&mut self, what: &str, error: EvalError) {
        let schema = self.model.schema;
        let name = schema.attribute(self.attr).name;
        let message = format!("{what} of {name} cannot be evaluated: {error}");
        let rule = Some(format!("{}.{name}", schema.type_name(self.attr.entity)));
        self.report(Finding {
            attribute: Some(name),
            rule,
            ..Finding::new(Kind::Evaluation, message)
        });
    }
}

/// What the size should be, in words, if it is not.
#[inline]
pub(super) fn unmet_size(size: usize, low: Option<i64>, high: Option<i64>) -> Option<String> {
    match (low, high) {
        (Some(low), Some(high)) if low == high && size as i64 != low => {
            Some(format!("exactly {low}"))
        }
        (Some(low), _) if (size as i64) < low => Some(format!("at least {low}")),
        (_, Some(high)) if size as i64 > high => Some(format!("at most {high}")),
        _ => None,
    }
}
