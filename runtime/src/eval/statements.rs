//! What statements need: loops, assignment through qualifiers, and global rules.

use std::cell::{LazyCell, RefCell};

use super::budget::{evaluate_global, take_failure};
use super::code::{GlobalBody, behind};
use super::members::Members;
use super::{INDETERMINATE, Value, spend};
use crate::logical::{Logical, Verdict};
use crate::schema::def::{self, AggregateKind, Attr, Ty};
use crate::store::AnyModel;

/// The values of a REPEAT's variable; none if a bound is `?` or the step is 0.
#[inline]
pub fn repeat<'m>(
    from: impl Into<Value<'m>>,
    to: impl Into<Value<'m>>,
    by: impl Into<Value<'m>>,
) -> Counter<'m> {
    Counter {
        next: from.into(),
        last: to.into(),
        step: by.into(),
    }
}

pub struct Counter<'m> {
    next: Value<'m>,
    last: Value<'m>,
    step: Value<'m>,
}

impl<'m> Iterator for Counter<'m> {
    type Item = Value<'m>;

    fn next(&mut self) -> Option<Value<'m>> {
        // Nearly every loop counts integers up by one.
        if let (Value::Integer(next, _), Value::Integer(last, _), Value::Integer(1, _)) =
            (&mut self.next, &self.last, &self.step)
            && *next < *last
        {
            let current = *next;
            *next += 1;
            return spend(1).then(|| current.into());
        }

        self.next.real()?;
        let is_within = match self.step.real()? {
            0.0 => return None,
            0.0.. => self.next.le(&self.last),
            _ => self.next.ge(&self.last),
        };
        if !is_within.is_true() || !spend(1) {
            return None;
        }
        let following = match (&self.next, &self.step) {
            // Past the last integer the loop ends, where `+` would go on with a real.
            (Value::Integer(next, _), Value::Integer(step, _)) => {
                next.checked_add(*step).map_or(INDETERMINATE, Value::from)
            }
            (next, step) => next + step,
        };
        Some(std::mem::replace(&mut self.next, following).with_ty(Ty::NONE))
    }
}

/// The iterations of a REPEAT without a variable, which end with the budget.
pub fn forever() -> impl Iterator<Item = ()> {
    std::iter::from_fn(|| spend(1).then_some(()))
}

/// A value that a loop reads on every iteration: worked out on the first.
pub fn lazily<'m, F: FnOnce() -> Value<'m>>(compute: F) -> LazyCell<Value<'m>, F> {
    LazyCell::new(compute)
}

/// One qualifier on the left of `:=`.
pub enum Step<'a, 'm> {
    Index(Value<'m>),
    IndexOrNext(Value<'m>),
    Attribute(&'a [Attr]),
}

/// `[index]`.
pub fn at<'a, 'm>(index: impl Into<Value<'m>>) -> Step<'a, 'm> {
    Step::Index(index.into())
}

/// `[index]` of a list that grows if the index is one past its end.
pub fn at_or_next<'a, 'm>(index: impl Into<Value<'m>>) -> Step<'a, 'm> {
    Step::IndexOrNext(index.into())
}

/// `.attribute`: the first of the candidates that the value has.
pub fn attr<'m>(candidates: &[Attr]) -> Step<'_, 'm> {
    Step::Attribute(candidates)
}

impl<'m> Value<'m> {
    /// Assigns to a part of the value. An index out of range makes the aggregate `?`, and assigning
    /// into `?` does nothing.
    pub fn set(&mut self, path: &[Step<'_, 'm>], value: Self) {
        let Some((step, rest)) = path.split_first() else {
            *self = value;
            return;
        };
        let part = match step {
            Step::Attribute(candidates) => self
                .pick(candidates)
                .and_then(|attr| self.attribute_mut(attr)),
            Step::Index(index) if matches!(self, Self::Text(..) | Self::Binary(..)) => {
                *self = self.spliced(index, index, value);
                return;
            }
            Step::Index(index) => self.member_mut(index),
            Step::IndexOrNext(index) => {
                if self.position_of(index) == self.len()
                    && let Some(members) = self.members_mut()
                {
                    members.items_mut().push(Self::Indeterminate);
                }
                self.member_mut(index)
            }
        };
        if let Some(part) = part {
            part.set(rest, value);
        }
    }

    fn member_mut(&mut self, index: &Self) -> Option<&mut Self> {
        let length = self.len()?;
        let Some(position) = self
            .position_of(index)
            .filter(|&position| position < length)
        else {
            *self = Self::Indeterminate;
            return None;
        };
        self.members_mut()?.items_mut().get_mut(position)
    }
}

/// A variable that nested algorithms use too.
pub struct Shared<'m>(RefCell<Value<'m>>);

impl<'m> Shared<'m> {
    pub fn new(value: Value<'m>) -> Self {
        Self(RefCell::new(value))
    }

    pub fn value(&self) -> Value<'m> {
        self.0.borrow().clone()
    }

    pub fn set(&self, path: &[Step<'_, 'm>], value: Value<'m>) {
        self.0.borrow_mut().set(path, value);
    }
}

/// Every instance of an entity, as a SET.
pub(crate) fn population(model: &AnyModel, entity: Ty) -> Value<'_> {
    let indices = model.population(entity).into_iter();
    let instances = indices.map(|index| Value::Instance(model, index));
    Members::new(AggregateKind::Set, 1, instances.collect()).into()
}

/// One run of a global RULE.
pub struct GlobalRule<'m> {
    model: &'m AnyModel,
    /// Set if the statements before WHERE could not be evaluated.
    setup_failure: Option<crate::error::EvalError>,
    /// For each WHERE rule, whether it runs.
    selected: &'m [bool],
    verdicts: Vec<Verdict>,
}

impl<'m> GlobalRule<'m> {
    /// The verdict of each of the rule's WHERE rules; UNKNOWN for one that is not selected.
    pub(crate) fn run(
        model: &'m AnyModel,
        body: def::Handle,
        selected: &'m [bool],
    ) -> Vec<Verdict> {
        let verdicts = evaluate_global(model, || {
            let mut rule = GlobalRule {
                model,
                setup_failure: None,
                selected,
                verdicts: Vec::new(),
            };
            behind::<GlobalBody>(body).run(&mut rule);
            rule.verdicts
        });
        verdicts.unwrap_or_else(|error| vec![Err(error); selected.len()])
    }

    pub(crate) fn model(&self) -> &'m AnyModel {
        self.model
    }

    /// Every instance of an entity, as a SET.
    pub fn population(&self, entity: Ty) -> Value<'m> {
        population(self.model, entity)
    }

    /// Evaluates the next WHERE rule. One that fails to evaluate does not hide the others.
    pub fn check(&mut self, condition: impl FnOnce() -> Logical) {
        let verdict = self.verdict(condition);
        self.verdicts.push(verdict);
    }

    fn verdict(&mut self, condition: impl FnOnce() -> Logical) -> Verdict {
        if !self.selected[self.verdicts.len()] {
            return Ok(Logical::Unknown);
        }
        if self.setup_failure.is_none() {
            self.setup_failure = take_failure();
        }
        if let Some(error) = self.setup_failure {
            return Err(error);
        }
        let result = condition();
        match take_failure() {
            Some(error) => Err(error),
            None => Ok(result),
        }
    }
}
