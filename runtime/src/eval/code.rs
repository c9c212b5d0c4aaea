//! What the handles in a schema's tables stand for, and how to run each.

use std::any::Any;

use super::{GlobalRule, Value};
use crate::logical::Logical;
use crate::schema::def::Handle;

/// A derived attribute or a computed bound, given SELF.
#[derive(Clone, Copy)]
pub enum Derivation {
    Compiled(for<'m> fn(&Value<'m>) -> Value<'m>),
    Interpreted(&'static (dyn for<'m> Fn(&Value<'m>) -> Value<'m> + Sync)),
}

/// A WHERE rule or the condition of an erratum, given SELF.
#[derive(Clone, Copy)]
pub enum Condition {
    Compiled(fn(&Value<'_>) -> Logical),
    Interpreted(&'static (dyn Fn(&Value<'_>) -> Logical + Sync)),
}

/// A global RULE: its statements, and then each of its WHERE rules.
#[derive(Clone, Copy)]
pub enum GlobalBody {
    Compiled(fn(&mut GlobalRule<'_>)),
    Interpreted(&'static (dyn Fn(&mut GlobalRule<'_>) + Sync)),
}

/// A hand-written function that stands for one of the schema's.
#[derive(Clone, Copy)]
pub struct Native(pub for<'m> fn(&[Value<'m>]) -> Value<'m>);

/// The code behind a handle.
#[inline]
pub(crate) fn behind<Code: Any>(handle: Handle) -> &'static Code {
    let code: &'static dyn Any = handle;
    code.downcast_ref()
        .expect("each table of a schema holds handles of its own kind")
}

#[inline]
pub(crate) fn derive<'m>(derivation: Handle, this: &Value<'m>) -> Value<'m> {
    match behind(derivation) {
        Derivation::Compiled(compute) => compute(this),
        Derivation::Interpreted(compute) => compute(this),
    }
}

impl Condition {
    #[inline]
    pub(crate) fn on(self, this: &Value<'_>) -> Logical {
        match self {
            Self::Compiled(check) => check(this),
            Self::Interpreted(check) => check(this),
        }
    }
}

impl GlobalBody {
    pub(super) fn run(self, rule: &mut GlobalRule<'_>) {
        match self {
            Self::Compiled(run) => run(rule),
            Self::Interpreted(run) => run(rule),
        }
    }
}
