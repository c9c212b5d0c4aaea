//! Says why a rule is FALSE, by running it again in the machine and following what decided it.
//!
//! Only a rule that has failed comes here. Compiled and interpreted schemas have the same listing, so
//! they give the same reasons.

mod alternatives;
mod comparisons;
mod conditions;
mod facts;
mod members;
mod origins;
mod recorder;
mod replay;
mod values;
mod writing;

use facts::{Detail, Facts};
use replay::{Call, CallKind};
use writing::Alias;

use crate::eval::{self, INDETERMINATE, Value};
use crate::finding::Finding;
use crate::machine::{Program, key_of_global, key_of_rule};
use crate::schema::def::{Global, Ty};
use crate::store::{AnyModel, Instance};

/// The steps that tracing may take in an empty model. A larger one gets more, as for a rule.
const STEPS_FOR_RULE: i64 = 2_000_000;
const STEPS_FOR_GLOBAL_RULE: i64 = 50_000_000;

impl Finding {
    /// With the reason why a WHERE rule of an entity or a type is FALSE on `this`.
    pub(crate) fn explained<'m>(
        self,
        model: &'m AnyModel,
        (declarer, label): (Ty, &str),
        this: &(dyn Fn() -> Value<'m> + Sync),
    ) -> Self {
        let key = key_of_rule(model.schema, declarer, label);
        self.traced(model, &key, CallKind::Rule, STEPS_FOR_RULE, this)
    }

    /// With the reason why the WHERE rule at a position in a global rule is FALSE.
    pub(crate) fn explained_globally(
        self,
        model: &AnyModel,
        global: &Global,
        position: usize,
    ) -> Self {
        let key = key_of_global(model.schema, global);
        self.traced(
            model,
            &key,
            CallKind::GlobalRule(position),
            STEPS_FOR_GLOBAL_RULE,
            &|| INDETERMINATE,
        )
    }

    fn traced<'m>(
        self,
        model: &'m AnyModel,
        key: &str,
        kind: CallKind,
        steps: i64,
        this: &(dyn Fn() -> Value<'m> + Sync),
    ) -> Self {
        let program = Program::for_tracing(model.schema);
        let Some(position) = program.position(key) else {
            return self;
        };
        let trace = || {
            let call = Call {
                model,
                program,
                routine: program.routine(position),
                kind,
                this: this(),
                this_alias: Alias::This,
                arguments: Vec::new(),
            };
            let mut facts = Facts::default();
            call.replay(None)
                .explain_statement(Detail::FULL, &mut facts);
            facts.finish(&call.this)
        };
        let Ok((reason, related)) = eval::evaluate_within(model, steps, trace) else {
            return self;
        };
        let numbers = related
            .into_iter()
            .map(|index| Instance::stored(model, index).number());
        Self {
            reason,
            ..self.with_related(numbers)
        }
    }
}
