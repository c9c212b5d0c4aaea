//! What becomes of the instances of one entity.

use std::sync::Arc;

use super::given::Given;
use super::natives::Native;
use super::report::ChangeKind;
use crate::schema::def::{Attr, Type};
use crate::schema::{Column, Layout, Schema};

pub(super) struct EntityPlan {
    /// The old entity's name.
    pub name: String,
    /// The old layout; `None` in the plan for removed records.
    pub layout: Option<Arc<Layout>>,
    pub fate: Fate,
    /// The old attributes, by position.
    pub old: Vec<OldColumn>,
    /// The new attributes, by position.
    pub new: Vec<NewColumn>,
    /// The positions of the old attributes that have no successor.
    pub leftovers: Vec<usize>,
    pub natives: Vec<Native>,
    /// What the report says of each instance that has this plan.
    pub remarks: Vec<(ChangeKind, String)>,
    /// Whether each instance counts as changed even if no value does. It is false only for one that is kept,
    /// with no entity or attribute renamed or replaced.
    pub counts_as_changed: bool,
    /// Whether the instances have too few or too many values.
    pub is_miscounted: bool,
    /// Whether each attribute keeps its position, so that a miscounted instance can be copied as it is.
    pub keeps_places: bool,
    /// Whether an instance that cannot be completed has a fallback left.
    pub can_fall_back: bool,
}

pub(super) enum Fate {
    Kept(Arc<Layout>),
    /// Neither schema knows it, so it stays as it is.
    Carried(Arc<Layout>),
    /// Its value at this position takes the place of each reference.
    Unwrapped(usize),
    /// A native conversion gives a value for each reference.
    Converted,
    Dropped {
        /// Whether a table says that nothing is lost by it.
        is_exact: bool,
    },
}

impl Fate {
    /// `None` if the new model does not have the instance.
    pub fn layout(&self) -> Option<&Arc<Layout>> {
        match self {
            Self::Kept(layout) | Self::Carried(layout) => Some(layout),
            Self::Unwrapped(_) | Self::Converted | Self::Dropped { .. } => None,
        }
    }

    /// Whether the instance becomes a value in those that refer to it.
    pub fn is_value(&self) -> bool {
        matches!(self, Self::Unwrapped(_) | Self::Converted)
    }
}

#[derive(Clone)]
pub(super) struct OldColumn {
    pub name: String,
    /// `None` where the old schema does not say.
    pub declarer: Option<&'static str>,
    /// `None` where the old schema does not say.
    pub ty: Option<Type>,
    pub is_required: bool,
    pub derived: Option<Attr>,
    /// Whether it is no loss to drop its value.
    pub is_exact: bool,
    /// The one value that says nothing, so that it is no loss to drop it.
    pub implied: Option<Given>,
}

pub(super) struct NewColumn {
    pub name: &'static str,
    pub ty: Type,
    pub narrowed: Vec<&'static Type>,
    pub is_required: bool,
    pub is_derived: bool,
    /// The position of its old attribute.
    pub source: Option<usize>,
    /// If it has none, the derived or inverse attribute of its name that the old entity has.
    pub computed: Option<Attr>,
    /// The value that a table gives.
    pub value: Option<Given>,
    /// The type that a table gives to an old value that has none, if the attribute is now a select.
    pub type_for_bare_value: Option<String>,
    /// Whether a table says that its value is no loss.
    pub is_exact: bool,
    /// Whether a fallback keeps the old entity's name in it.
    pub holds_old_name: bool,
}

impl NewColumn {
    pub fn of(schema: &Schema, column: &Column) -> Self {
        Self {
            name: schema.attribute(column.attr).name,
            ty: *column.ty,
            narrowed: column.narrowed.clone(),
            is_required: !column.optional,
            is_derived: column.derived,
            source: None,
            computed: None,
            value: None,
            type_for_bare_value: None,
            is_exact: false,
            holds_old_name: false,
        }
    }

    /// The last redeclaration that a file spells as it does the first declaration.
    pub fn narrowest(&self) -> Type {
        match (self.ty, self.narrowed.last()) {
            (Type::Select(_), _) | (_, None) => self.ty,
            (_, Some(&&narrowed)) => narrowed,
        }
    }
}

impl EntityPlan {
    /// For the records of instances that were removed before the migration.
    pub fn of_removed() -> Self {
        Self::dropping(String::new())
    }

    pub fn dropping(name: String) -> Self {
        Self {
            name,
            layout: None,
            fate: Fate::Dropped { is_exact: false },
            old: Vec::new(),
            new: Vec::new(),
            leftovers: Vec::new(),
            natives: Vec::new(),
            remarks: Vec::new(),
            counts_as_changed: true,
            is_miscounted: false,
            keeps_places: false,
            can_fall_back: false,
        }
    }

    pub fn position(&self, attribute: &str) -> Option<usize> {
        self.old
            .iter()
            .position(|column| column.name.eq_ignore_ascii_case(attribute))
    }

    /// The old layout and the new one, as far as there are any.
    pub fn layouts(&self) -> impl Iterator<Item = &Layout> {
        self.layout
            .iter()
            .chain(self.fate.layout())
            .map(|layout| &**layout)
    }

    /// Whether the instances become a supertype or a proxy, for want of a successor.
    pub fn loses_entity(&self) -> bool {
        self.remarks
            .iter()
            .any(|(kind, _)| *kind == ChangeKind::EntityLost)
    }

    /// The name of the old attribute that a new one takes its value from.
    pub fn old_name_of(&self, attribute: &str) -> Option<&str> {
        let column = self.new.iter().find(|column| column.name == attribute)?;
        Some(&self.old[column.source?].name)
    }

    pub fn remark_on_columns(&mut self, new_entity: &str) {
        let entity = &self.name;
        for (at, column) in self.new.iter().enumerate() {
            let name = column.name;
            self.remarks.push(
                match column.source.map(|from| (from, &self.old[from].name)) {
                    None => (ChangeKind::AttributeAdded, format!("{new_entity}.{name}")),
                    Some((_, old)) if !old.eq_ignore_ascii_case(name) => (
                        ChangeKind::AttributeRenamed,
                        format!("{entity}.{old} becomes {name}"),
                    ),
                    Some((from, _)) if from != at => {
                        (ChangeKind::AttributeMoved, format!("{new_entity}.{name}"))
                    }
                    Some(_) => continue,
                },
            );
        }
        for &position in &self.leftovers {
            self.remarks.push((
                ChangeKind::AttributeRemoved,
                format!("{entity}.{}", self.old[position].name),
            ));
        }
    }
}
