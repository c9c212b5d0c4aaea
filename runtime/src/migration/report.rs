//! What a migration changed and what it lost, as data, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use crate::report::json::string;
use crate::words::{Printable, counted};

/// All that a migration did. It displays as text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The schema that the model named.
    pub from: String,
    /// The schema that it names now.
    pub to: String,
    /// The changes that lose nothing, and then the losses.
    pub changes: Vec<Change>,
}

/// One change, made to any number of instances.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What happened.
    pub kind: ChangeKind,
    /// To which entity or attribute, as in `IfcSpace.InteriorOrExteriorSpace`.
    pub subject: String,
    /// How often.
    pub count: usize,
    /// Whether the new model says less than the old one, or says what the old one did not.
    pub is_loss: bool,
    /// Each value that was dropped or made up, as a file spells it, with its instances' numbers.
    pub values: Vec<(String, Vec<u64>)>,
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident = $name:literal,)*) => {
        /// The kinds of change in a migration.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum ChangeKind { $($(#[$doc])* $kind,)* }

        impl ChangeKind {
            /// Its name in a report, such as `value dropped`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$kind => $name,)* }
            }
        }
    };
}

kinds! {
    /// An entity has another name.
    EntityRenamed = "entity renamed",
    /// An entity became the successor that a table names.
    EntityReplaced = "entity replaced",
    /// An entity with no successor became a supertype or a proxy.
    EntityLost = "entity lost",
    /// An attribute has another name.
    AttributeRenamed = "attribute renamed",
    /// An attribute has another place.
    AttributeMoved = "attribute moved",
    /// An attribute is new. It is unset, unless another change says otherwise.
    AttributeAdded = "attribute added",
    /// An attribute is gone. If it had a value, another change says what became of that.
    AttributeRemoved = "attribute removed",
    /// A value has another form, and means the same.
    ValueConverted = "value converted",
    /// A value has no place in the new schema.
    ValueDropped = "value dropped",
    /// The new schema asks for a value that the old model did not have.
    ValueMadeUp = "value made up",
    /// An instance became a value in those that referred to it.
    InstanceUnwrapped = "instance unwrapped",
    /// An instance is new.
    InstanceAdded = "instance added",
    /// An instance has no place in the new schema.
    InstanceDropped = "instance dropped",
    /// The result is not valid, such as where a required reference stays unset.
    Invalid = "left invalid",
}

impl ChangeKind {
    /// Whether it is a loss, unless a table calls it exact.
    pub(super) fn may_lose(self) -> bool {
        use ChangeKind::*;
        matches!(
            self,
            EntityLost | ValueDropped | ValueMadeUp | InstanceDropped | Invalid
        )
    }
}

/// Collects the changes.
#[derive(Default)]
pub(super) struct Log(FxHashMap<(bool, ChangeKind, String), Entry>);

#[derive(Default)]
struct Entry {
    count: usize,
    values: FxHashMap<String, Vec<u64>>,
}

impl Log {
    pub fn count(&mut self, kind: ChangeKind, subject: String, count: usize) {
        self.0.entry((false, kind, subject)).or_default().count += count;
    }

    pub fn list(
        &mut self,
        kind: ChangeKind,
        is_loss: bool,
        subject: String,
        value: String,
        instance: u64,
    ) {
        let entry = self.0.entry((is_loss, kind, subject)).or_default();
        entry.count += 1;
        entry.values.entry(value).or_default().push(instance);
    }

    pub fn into_changes(self) -> Vec<Change> {
        let mut entries = Vec::from_iter(self.0);
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        let change = |((is_loss, kind, subject), entry): ((bool, ChangeKind, String), Entry)| {
            let mut values = Vec::from_iter(entry.values);
            values.sort_by(|a, b| (a.1.first(), &a.0).cmp(&(b.1.first(), &b.0)));
            Change {
                kind,
                subject,
                count: entry.count,
                is_loss,
                values,
            }
        };
        entries.into_iter().map(change).collect()
    }
}

impl Report {
    /// How many values or instances were dropped or made up, without those that a table calls exact.
    pub fn losses(&self) -> usize {
        let losses = self.changes.iter().filter(|change| change.is_loss);
        losses.map(|change| change.count).sum()
    }

    /// The report as one line of JSON.
    pub fn json(&self) -> impl Display {
        fmt::from_fn(|f| {
            let (from, to, losses) = (string(&self.from), string(&self.to), self.losses());
            write!(
                f,
                r#"{{"from":{from},"to":{to},"losses":{losses},"changes":["#
            )?;
            separated(f, ",", &self.changes, write_json)?;
            f.write_str("]}")
        })
    }
}

fn separated<T>(
    f: &mut Formatter<'_>,
    separator: &str,
    members: &[T],
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for (position, member) in members.iter().enumerate() {
        f.write_str(if position == 0 { "" } else { separator })?;
        write(f, member)?;
    }
    Ok(())
}

fn write_json(f: &mut Formatter<'_>, change: &Change) -> fmt::Result {
    let Change { count, is_loss, .. } = change;
    let (kind, subject) = (change.kind.name(), string(&change.subject));
    write!(
        f,
        r#"{{"kind":"{kind}","subject":{subject},"count":{count},"loss":{is_loss},"values":["#
    )?;
    separated(f, ",", &change.values, |f, (value, instances)| {
        write!(f, r#"{{"value":{},"instances":["#, string(value))?;
        separated(f, ",", instances, |f, number| number.fmt(f))?;
        f.write_str("]}")
    })?;
    f.write_str("]}")
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for group in self
            .changes
            .chunk_by(|a, b| (a.is_loss, a.kind) == (b.is_loss, b.kind))
        {
            let label = if group[0].is_loss { "loss: " } else { "" };
            let total: usize = group.iter().map(|change| change.count).sum();
            writeln!(f, "{label}{} ({total})", group[0].kind.name())?;
            for change in group {
                writeln!(f, "  {} ({})", Printable(&change.subject), change.count)?;
                for (value, instances) in &change.values {
                    write!(f, "      {}: ", Printable(value))?;
                    separated(f, ", ", instances, |f, number| write!(f, "#{number}"))?;
                    writeln!(f)?;
                }
            }
            writeln!(f)?;
        }

        write!(f, "{} to {}: ", Printable(&self.from), self.to)?;
        let changes = counted(
            self.changes.iter().map(|change| change.count).sum(),
            "change",
        );
        match self.losses() {
            _ if self.changes.is_empty() => f.write_str("no changes"),
            0 => write!(f, "{changes}, nothing lost"),
            losses => write!(f, "{changes}, {losses} with a loss"),
        }
    }
}
