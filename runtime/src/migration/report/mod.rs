//! What a migration changed and what it lost.

mod consequences;
mod json;
mod log;
mod scope;
mod text;

use std::fmt::{self, Formatter};

pub(super) use consequences::{Consequence, Harm, Product};
pub(super) use log::{Item, Log};
pub(super) use scope::{Scope, check_patterns};

use crate::finding::{Kind, Severity};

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
    /// What fails in the result and did not in the source. If the source could not be validated, it is all that fails.
    pub new_findings: Vec<NewFinding>,
    pub(super) consequences: Vec<Consequence>,
    /// Each check that could not be made, and why.
    pub(super) unchecked: Vec<String>,
}

/// A rule, or a kind of fault, that newly fails.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct NewFinding {
    /// Error or warning.
    pub severity: Severity,
    /// The kind of its findings.
    pub kind: Kind,
    /// The rule, as in [`Finding::rule`](crate::Finding::rule).
    pub rule: Option<String>,
    /// How many findings are new.
    pub count: usize,
    /// The numbers of the instances that they are about.
    pub instances: Vec<u64>,
    /// What is wrong, in the words of the first.
    pub(super) example: String,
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
    /// Whether it is a loss that an [accepted pattern](crate::migrate::Migration::accept) covers.
    pub is_accepted: bool,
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
    /// The result has a fault of structure that the source did not, such as a required value that stays unset.
    Invalid = "left invalid",
    /// A statement of the file could not be read, so it was not migrated.
    Unread = "not migrated",
    /// A product is in another place, or a curve has other points.
    GeometryChanged = "geometry changed",
}

impl ChangeKind {
    /// Whether it is a loss, unless a table calls it exact.
    pub(super) fn may_lose(self) -> bool {
        use ChangeKind::*;
        matches!(
            self,
            EntityLost | ValueDropped | ValueMadeUp | InstanceDropped
        )
    }
}

impl Report {
    /// How many values or instances were dropped or made up, without those that a table calls exact.
    pub fn losses(&self) -> usize {
        let losses = self.changes.iter().filter(|change| change.is_loss);
        losses.map(|change| change.count).sum()
    }

    /// How many of the losses no [accepted pattern](crate::migrate::Migration::accept) covers.
    pub fn unaccepted_losses(&self) -> usize {
        let is_open = |change: &&Change| change.is_loss && !change.is_accepted;
        let open = self.changes.iter().filter(is_open);
        open.map(|change| change.count).sum()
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
