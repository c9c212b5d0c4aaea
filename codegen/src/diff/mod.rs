//! What changed between two revisions of a schema, and what each change breaks.
//! `docs/schema-revisions.md` has the catalogue that this follows.

mod algorithms;
mod collisions;
mod combinations;
mod declarations;
mod dependants;
mod excerpt;
mod first_table;
mod inheritance;
mod members;
mod parsed_type;
mod readers;
mod renames;
mod render;
mod respelling;
mod side_effects;
mod type_names;
mod type_text;
mod types;

use renames::Renames;
use respelling::respelt;
use side_effects::SideEffects;

use crate::Error;
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// The values of [`Change::subject`] that decide whether a subtype inherits a change, or how it is shown.
mod subject {
    pub const ORDER: &str = "order of its list";
    pub const SCHEMA: &str = "schema";
    pub const ABSTRACTNESS: &str = "abstractness";
    pub const SUPERTYPES: &str = "supertypes";
    pub const SUBTYPES: &str = "subtypes";
}

/// The changes from one revision of a schema to another. It displays as text for a terminal.
///
/// ```
/// use express_codegen::{Breaks, ChangeLog, Snapshot, Source};
///
/// let snapshot = |text| Snapshot::from_source(&Source::new("shop.exp", text));
/// let old = snapshot("SCHEMA shop; ENTITY item; price : INTEGER; END_ENTITY; END_SCHEMA;")?;
/// let new = snapshot("SCHEMA shop; ENTITY item; price : REAL; END_ENTITY; END_SCHEMA;")?;
/// assert!(ChangeLog::between(&old, &new).breaks(Breaks::Api));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ChangeLog {
    /// The changes, by declaration.
    pub changes: Vec<Change>,
}

/// One change, at the declaration whose text has it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Change {
    /// The entity, type, algorithm, constant or schema.
    pub declaration: String,
    /// The attribute, rule, item or member, by its new name; `None` for the whole declaration.
    pub member: Option<String>,
    /// What happened.
    pub change: ChangeKind,
    /// What it was; for a renaming, the old name.
    pub old: Option<String>,
    /// What it is.
    pub new: Option<String>,
    /// What it breaks.
    pub breaks: Vec<Breaks>,
    /// A rule that reads what changed, if that is why it breaks data.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub read_by: Option<String>,
    /// What kind of thing changed, in words, such as `attribute`.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub subject: &'static str,
    /// How many subtypes inherit the change.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub subtypes: usize,
    /// The lines of an algorithm that differ, after `-` or `+`, if both sides came from schemas.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub lines: Vec<String>,
    /// What else a reader needs to know, such as where a removed attribute went.
    #[cfg_attr(feature = "serde", serde(skip))]
    note: Option<String>,
    /// The kind of fact that changed; `None` for the declaration itself.
    #[cfg_attr(feature = "serde", serde(skip))]
    aspect: Option<Aspect>,
}

/// What happened to a declaration or a member.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It is new.
    Added,
    /// It is gone.
    Removed,
    /// It says something else.
    Modified,
    /// It has another name, and is otherwise the same.
    Renamed,
}

/// Whom a change hurts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Breaks {
    /// A file that was valid may now be invalid, or be read differently.
    Data,
    /// Rust written against the old crate may no longer compile.
    Api,
}

/// What a change breaks: one answer for each variant of [`Breaks`].
#[derive(Clone, Copy)]
struct Effect {
    data: bool,
    api: bool,
}

impl Effect {
    const NONE: Self = Self {
        data: false,
        api: false,
    };
    const DATA: Self = Self {
        data: true,
        api: false,
    };
    const API: Self = Self {
        data: false,
        api: true,
    };
    const BOTH: Self = Self {
        data: true,
        api: true,
    };
}

/// The two revisions being compared, and the attributes that were renamed between them.
#[derive(Clone, Copy)]
struct Revisions<'s> {
    old: &'s Snapshot,
    new: &'s Snapshot,
    renames: &'s Renames,
}

impl Change {
    fn new(
        subject: &'static str,
        change: ChangeKind,
        old: Option<&str>,
        new: Option<&str>,
    ) -> Self {
        let text = |text: Option<&str>| text.filter(|text| !text.is_empty()).map(str::to_owned);
        Self {
            declaration: String::new(),
            member: None,
            change,
            old: text(old),
            new: text(new),
            breaks: Vec::new(),
            subject,
            subtypes: 0,
            lines: Vec::new(),
            note: None,
            read_by: None,
            aspect: None,
        }
    }

    fn added(subject: &'static str, new: &str) -> Self {
        Self::new(subject, ChangeKind::Added, None, Some(new))
    }

    fn removed(subject: &'static str, old: &str) -> Self {
        Self::new(subject, ChangeKind::Removed, Some(old), None)
    }

    fn modified(subject: &'static str, old: &str, new: &str) -> Self {
        Self::new(subject, ChangeKind::Modified, Some(old), Some(new))
    }

    fn renamed(subject: &'static str, old: &str, new: &str) -> Self {
        Self::new(subject, ChangeKind::Renamed, Some(old), Some(new))
    }

    fn of_aspect(mut self, aspect: Aspect) -> Self {
        self.aspect = Some(aspect);
        self
    }

    fn breaking(mut self, effect: Effect) -> Self {
        if effect.data {
            self.breaks.push(Breaks::Data);
        }
        if effect.api {
            self.breaks.push(Breaks::Api);
        }
        self
    }
}

impl ChangeLog {
    /// Every change from `old` to `new`.
    pub fn between(old: &Snapshot, new: &Snapshot) -> Self {
        let side_effects = SideEffects::between(old, new);
        // Renames are found by what stays the same, and then explain more.
        let old = &respelt(old, new, &Renames::default());
        let renames = &Renames::between(old, new);
        let old = &respelt(old, new, renames);
        let mut changes = Revisions { old, new, renames }.changes();
        for change in &mut changes {
            side_effects.mark(change);
        }
        Self { changes }
    }

    /// The changes to one entity, the inherited ones included.
    ///
    /// # Errors
    /// If neither revision has an entity of that name.
    pub fn of_entity(old: &Snapshot, new: &Snapshot, entity: &str) -> Result<Self, Error> {
        let is_in_old = has_entity(old, entity);
        let is_in_new = has_entity(new, entity);
        if !is_in_old && !is_in_new {
            let names = old
                .entities()
                .chain(new.entities())
                .map(|known| known.name.as_str());
            let hint = express_parser::words::hint(entity, names);
            return Err(Error::Invalid(format!(
                "neither revision has an entity `{entity}`{hint}"
            )));
        }

        // An entity that is added or removed inherits no changes.
        let inherits_from = |supertype: &str| {
            is_in_old && is_in_new && (old.is_a(entity, supertype) || new.is_a(entity, supertype))
        };
        let mut log = Self::between(old, new);
        log.changes.retain(|change| {
            let is_own = change.declaration.eq_ignore_ascii_case(entity);
            match change.subject {
                subject::SCHEMA => false,
                // A subtype inherits neither of these.
                subject::ABSTRACTNESS | subject::SUBTYPES => is_own,
                _ => is_own || inherits_from(&change.declaration),
            }
        });
        Ok(log)
    }

    /// Whether any change breaks that.
    pub fn breaks(&self, what: Breaks) -> bool {
        self.changes
            .iter()
            .any(|change| change.breaks.contains(&what))
    }
}

impl Declaration {
    /// Whether it has a member of that aspect and name.
    fn has_named(&self, aspect: Aspect, name: &str) -> bool {
        self.facts(aspect).any(|fact| same(&fact.name, name))
    }
}

fn has_entity(side: &Snapshot, name: &str) -> bool {
    side.get(name)
        .is_some_and(|declaration| declaration.kind == Kind::Entity)
}

/// Whether two pieces of printed EXPRESS say the same. Case counts only inside strings.
fn same(a: &str, b: &str) -> bool {
    if a == b {
        return true;
    }
    // Most pairs already differ without their case, and finding that out allocates nothing.
    a.eq_ignore_ascii_case(b)
        && express_ir::fingerprint::without_case(a) == express_ir::fingerprint::without_case(b)
}
