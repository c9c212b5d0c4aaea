//! Values in a few words.

use super::facts::cut;
use crate::eval::Value;
use crate::store::{Field, Instance};

const MAX_TEXT_BYTES: usize = 60;
const MEMBERS_SHOWN: usize = 4;

/// As [`written`], but an instance has its entity too, and `?` and `()` are in words.
pub(super) fn described(value: &Value<'_>) -> String {
    match value {
        Value::Indeterminate => "not set".to_owned(),
        Value::Instance(model, index) => {
            let instance = Instance::stored(model, *index);
            cut(
                format!("#{} {}", instance.number(), instance.entity_name()),
                2 * MAX_TEXT_BYTES,
            )
        }
        Value::Stored(..) | Value::Aggregate(..) if value.len() == Some(0) => "empty".to_owned(),
        _ => written(value),
    }
}

/// As a file would have it.
pub(super) fn written(value: &Value<'_>) -> String {
    written_within(value, 2)
}

/// Whether `subject is value` would say one thing twice, as in `#12 is #12`.
pub(super) fn is_just_the_value(subject: &str, value: &Value<'_>) -> bool {
    subject == written(value)
}

fn written_within(value: &Value<'_>, levels: usize) -> String {
    match value {
        Value::Indeterminate => "?".to_owned(),
        Value::Integer(number, _) => number.to_string(),
        Value::Real(number, _) => format!("{number:?}"),
        Value::Logical(logical, _) => logical.to_string(),
        Value::Text(text, _) => cut(Field::Text(text).brief(), MAX_TEXT_BYTES),
        Value::Binary(bits, _) => cut(format!("%{}", &**bits), MAX_TEXT_BYTES),
        Value::Item(item, _) => cut(format!(".{item}."), MAX_TEXT_BYTES),
        Value::Instance(model, index) => format!("#{}", Instance::stored(model, *index).number()),
        Value::Built(built) => format!("a computed {}", built.layout.name),
        Value::Stored(..) | Value::Aggregate(..) if levels == 0 => "(...)".to_owned(),
        Value::Stored(..) | Value::Aggregate(..) => {
            let members = value.members().take(MEMBERS_SHOWN);
            let mut shown: Vec<String> = members
                .map(|member| written_within(&member, levels - 1))
                .collect();
            if value.len() > Some(MEMBERS_SHOWN) {
                shown.push("...".to_owned());
            }
            format!("({})", shown.join(", "))
        }
    }
}
