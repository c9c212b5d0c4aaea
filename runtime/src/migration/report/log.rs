//! Collects the changes of a migration.

use rustc_hash::FxHashMap;

use super::{Change, ChangeKind, Scope};

#[derive(Default)]
pub(in crate::migration) struct Log(FxHashMap<(bool, ChangeKind, String), LogEntry>);

#[derive(Default)]
struct LogEntry {
    count: usize,
    values: FxHashMap<String, Vec<u64>>,
    scope: Option<Scope>,
}

/// One change that the report lists with its value.
pub(in crate::migration) struct Item {
    pub kind: ChangeKind,
    pub is_loss: bool,
    pub subject: String,
    pub value: String,
    pub instance: Option<u64>,
}

impl Log {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count(&mut self, kind: ChangeKind, subject: String, count: usize) {
        self.0.entry((false, kind, subject)).or_default().count += count;
    }

    /// The items of one subject share a scope, so only the first is asked for it.
    pub fn list(&mut self, item: Item, scope: impl FnOnce() -> Scope) {
        let key = (item.is_loss, item.kind, item.subject);
        let entry = self.0.entry(key).or_default();
        entry.count += 1;
        entry.scope.get_or_insert_with(scope);
        let instances = entry.values.entry(item.value).or_default();
        instances.extend(item.instance);
    }

    pub fn has_match(&self, pattern: &str) -> bool {
        self.0.values().any(|entry| entry.is_matched_by(pattern))
    }

    pub fn into_changes(self, accepted: &[String]) -> Vec<Change> {
        let mut entries = Vec::from_iter(self.0);
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        let mut changes = Vec::new();
        for ((is_loss, kind, subject), entry) in entries {
            let is_accepted =
                is_loss && accepted.iter().any(|pattern| entry.is_matched_by(pattern));
            let mut values = Vec::from_iter(entry.values);
            values.sort_by(|a, b| (a.1.first(), &a.0).cmp(&(b.1.first(), &b.0)));
            changes.push(Change {
                kind,
                subject,
                count: entry.count,
                is_loss,
                is_accepted,
                values,
            });
        }
        changes
    }
}

impl LogEntry {
    fn is_matched_by(&self, pattern: &str) -> bool {
        self.scope
            .as_ref()
            .is_some_and(|scope| scope.is_matched_by(pattern))
    }
}
