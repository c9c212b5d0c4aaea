//! Values in a few words.

use super::facts::cut;
use crate::eval::Value;
use crate::store::{Field, Instance};

/// How much of a value is written.
#[derive(Clone, Copy)]
struct Room {
    text_bytes: usize,
    members: usize,
}

/// For a value from the model, which may be of any size.
const BRIEF: Room = Room {
    text_bytes: 60,
    members: 4,
};
/// For one that the schema asks for. The user has to see all of that.
const WHOLE: Room = Room {
    text_bytes: 1000,
    members: 100,
};

/// As [`written`], but an instance has its entity too, and `?` and `()` are in words.
pub(super) fn described(value: &Value<'_>) -> String {
    match value {
        Value::Indeterminate => "not set".to_owned(),
        Value::Instance(model, index) => {
            let instance = Instance::stored(model, *index);
            cut(
                format!("#{} {}", instance.number(), instance.entity_name()),
                2 * BRIEF.text_bytes,
            )
        }
        Value::Stored(..) | Value::Aggregate(..) if value.len() == Some(0) => "empty".to_owned(),
        _ => written(value),
    }
}

/// As a file would have it.
pub(super) fn written(value: &Value<'_>) -> String {
    written_within(value, BRIEF, 2)
}

/// As [`described`], for a value that the schema states.
pub(super) fn demanded(value: &Value<'_>) -> String {
    match value {
        Value::Text(..) | Value::Binary(..) | Value::Item(..) => written_within(value, WHOLE, 0),
        _ if value.len() > Some(0) => written_within(value, WHOLE, 2),
        _ => described(value),
    }
}

/// Whether `subject is value` would say one thing twice, as in `#12 is #12`.
pub(super) fn is_just_the_value(subject: &str, value: &Value<'_>) -> bool {
    subject == written(value)
}

fn written_within(value: &Value<'_>, room: Room, levels: usize) -> String {
    match value {
        Value::Indeterminate => "?".to_owned(),
        Value::Integer(number, _) => number.to_string(),
        Value::Real(number, _) => format!("{number:?}"),
        Value::Logical(logical, _) => logical.to_string(),
        Value::Text(text, _) => {
            let start = &text[..text.floor_char_boundary(room.text_bytes)];
            cut(Field::Text(start).to_string(), room.text_bytes)
        }
        Value::Binary(bits, _) => cut(format!("%{}", &**bits), room.text_bytes),
        Value::Item(item, _) => cut(format!(".{item}."), room.text_bytes),
        Value::Instance(model, index) => format!("#{}", Instance::stored(model, *index).number()),
        Value::Built(built) => format!("a computed {}", built.layout.name),
        Value::Stored(..) | Value::Aggregate(..) if levels == 0 => "(...)".to_owned(),
        Value::Stored(..) | Value::Aggregate(..) => {
            let members = value.members().take(room.members);
            let mut shown: Vec<String> = members
                .map(|member| written_within(&member, room, levels - 1))
                .collect();
            if value.len() > Some(room.members) {
                shown.push("...".to_owned());
            }
            format!("({})", shown.join(", "))
        }
    }
}
