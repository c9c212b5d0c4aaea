//! The stiffness of a support. IFC2X3 writes -1 for a rigid one and 0 for a free one; IFC4 writes TRUE and FALSE.

use crate::migration::{Draft, Given, Old};

const RIGID: f64 = -1.0;
const FREE: f64 = 0.0;

pub(super) fn as_flags(condition: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in condition.pairs() {
        if let Some(stiffness @ (RIGID | FREE)) = condition.real(pair.old_name) {
            draft = draft.with(
                pair.new_name,
                Given::typed("IfcBoolean", stiffness == RIGID),
            );
        }
    }
    Some(draft)
}

pub(super) fn as_numbers(condition: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in condition.pairs() {
        if let Some(is_rigid) = condition.value::<bool>(pair.old_name) {
            draft = draft.with(pair.new_name, if is_rigid { RIGID } else { FREE });
        } else if condition.real(pair.old_name) == Some(RIGID) {
            // A spring of -1 would be read as rigid.
            draft = draft.with(pair.new_name, None).losing(pair.old_name);
        }
    }
    Some(draft)
}
