//! Says in a finding which instance it is about.

use super::{Field, Instance};
use crate::finding::Finding;

impl Finding {
    pub(crate) fn about(self, instance: Instance<'_>) -> Self {
        Self {
            instance: Some(instance.number()),
            entity: Some(instance.entity_name().to_owned()),
            labels: instance.labels(),
            line: instance.line(),
            ..self
        }
    }
}

impl Instance<'_> {
    /// What people know it by.
    pub(crate) fn labels(self) -> Vec<(&'static str, String)> {
        let names = self.model().schema.labels.iter();
        names
            .filter_map(|&name| Some((name, label(self, name)?)))
            .collect()
    }
}

/// An explicit attribute's text, unless it is empty.
fn label(instance: Instance<'_>, name: &str) -> Option<String> {
    let layout = instance.layout();
    let column = layout.column(layout.attribute_named(name)?)?;
    match instance.stored_field(column.position) {
        value @ Field::Text(text) if !column.derived && !text.is_empty() => Some(value.brief()),
        _ => None,
    }
}
