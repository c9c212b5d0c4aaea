//! Reads the old model by attributes' names, which a table may give where the schema lacks them.

use std::cell::OnceCell;

use super::checks::findings::OldFindings;
use super::given::Given;
use super::plan::EntityPlan;
use crate::schema::Schema;
use crate::schema::def::Type;
use crate::store::cell::{Cell, tag};
use crate::store::{AnyModel, Field, FromField, Instance};

/// The old model, and the plan of each of its instances. New values are added to its pool; no old one changes.
pub(super) struct OldModel {
    pub model: AnyModel,
    pub findings: OldFindings,
    pub new: &'static Schema,
    pub plans: Vec<std::rc::Rc<EntityPlan>>,
    pub plan_of_instance: Vec<u32>,
    /// Each instance with one that refers to it, sorted.
    pub uses: OnceCell<Vec<(u32, u32)>>,
}

impl OldModel {
    pub fn plan(&self, index: u32) -> &std::rc::Rc<EntityPlan> {
        &self.plans[self.plan_of_instance[index as usize] as usize]
    }

    pub fn at(&self, index: u32) -> Old<'_> {
        Old {
            source: self,
            index,
        }
    }

    /// The store's own index leaves out the instances that the schema does not know.
    pub fn users(&self, index: u32) -> impl Iterator<Item = u32> {
        let uses = self.uses.get_or_init(|| {
            let mut uses = Vec::new();
            for user in self.model.instances().filter_map(Instance::index) {
                for &cell in self.model.values(user) {
                    self.model
                        .pool
                        .references(cell, &mut |used| uses.push((used, user)));
                }
            }
            uses.sort_unstable();
            uses.dedup();
            uses
        });
        let from_first = &uses[uses.partition_point(|&(used, _)| used < index)..];
        from_first
            .iter()
            .map_while(move |&(used, user)| (used == index).then_some(user))
    }
}

/// An instance of the old model.
#[derive(Clone, Copy)]
pub(crate) struct Old<'s> {
    pub(super) source: &'s OldModel,
    pub(super) index: u32,
}

/// An old attribute and the new one that takes its value. A type has a name unless it is simple or an aggregate.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'s> {
    pub old_name: &'s str,
    pub old_type: Option<&'static str>,
    pub new_name: &'static str,
    pub new_type: Option<&'static str>,
}

fn name_of(schema: &Schema, ty: Option<Type>) -> Option<&'static str> {
    match ty {
        Some(Type::Defined(ty) | Type::Select(ty) | Type::Entity(ty)) => Some(schema.type_name(ty)),
        _ => None,
    }
}

impl PartialEq for Old<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl From<Old<'_>> for Given {
    fn from(old: Old<'_>) -> Self {
        Self::Old(Cell::instance(old.index))
    }
}

impl<'s> Old<'s> {
    pub fn stored(self) -> Instance<'s> {
        Instance::stored(&self.source.model, self.index)
    }

    pub fn is_a(self, entity: &str) -> bool {
        self.stored().entity_name().eq_ignore_ascii_case(entity) || self.stored().is_a(entity)
    }

    pub fn has(self, attribute: &str) -> bool {
        self.source.plan(self.index).position(attribute).is_some()
    }

    /// `None` if it is unset, or there is no such attribute.
    fn cell(self, attribute: &str) -> Option<Cell> {
        let position = self.source.plan(self.index).position(attribute)?;
        let cell = *self.source.model.values(self.index).get(position)?;
        (cell != Cell::UNSET).then_some(cell)
    }

    pub fn given(self, attribute: &str) -> Option<Given> {
        self.cell(attribute).map(Given::Old)
    }

    pub fn field(self, attribute: &str) -> Option<Field<'s>> {
        Some(self.source.model.origin().field(self.cell(attribute)?))
    }

    pub fn value<T: FromField<'s>>(self, attribute: &str) -> Option<T> {
        self.field(attribute)?.untyped().to()
    }

    pub fn real(self, attribute: &str) -> Option<f64> {
        match self.field(attribute)?.untyped() {
            Field::Real(value) => Some(value),
            Field::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    pub fn item(self, attribute: &str) -> Option<&'s str> {
        self.field(attribute)?.item()
    }

    fn at(self, cell: Cell) -> Option<Self> {
        (cell.tag() == tag::INSTANCE).then(|| Self {
            index: cell.instance_index(),
            ..self
        })
    }

    pub fn instance(self, attribute: &str) -> Option<Self> {
        self.at(self.cell(attribute)?)
    }

    /// The instances in a list; `None` if it holds anything else.
    pub fn instances(self, attribute: &str) -> Option<Vec<Self>> {
        let members = self.source.model.pool.as_list(self.cell(attribute)?)?;
        members.iter().map(|&member| self.at(member)).collect()
    }

    /// Those that refer to it, in file order.
    pub fn users(self) -> impl Iterator<Item = Self> {
        self.source
            .users(self.index)
            .map(move |index| Self { index, ..self })
    }

    /// The model's instances of an entity.
    pub fn all(self, entity: &str) -> impl Iterator<Item = Self> + use<'s> {
        let indices = self
            .source
            .model
            .instances_of(entity)
            .filter_map(Instance::index);
        indices.map(move |index| Self { index, ..self })
    }

    /// The attributes that the new entity lacks, each with the name of its defined type, if it has one.
    pub fn leftovers(self) -> impl Iterator<Item = (&'s str, Option<&'static str>)> {
        let plan = self.source.plan(self.index);
        plan.leftovers.iter().map(move |&position| {
            let column = &plan.old[position];
            (
                column.name.as_str(),
                name_of(self.source.model.schema, column.ty),
            )
        })
    }

    /// The attributes that both entities have.
    pub fn pairs(self) -> impl Iterator<Item = Pair<'s>> {
        let plan = self.source.plan(self.index);
        plan.new.iter().filter_map(move |new| {
            let old = &plan.old[new.source?];
            Some(Pair {
                old_name: &old.name,
                old_type: name_of(self.source.model.schema, old.ty),
                new_name: new.name,
                new_type: name_of(self.source.new, Some(new.ty)),
            })
        })
    }

    /// Whether the new model has it, as an instance of that entity or of a subtype.
    pub fn becomes(self, entity: &str) -> bool {
        let layout = self.source.plan(self.index).fate.layout();
        let entity = self.source.new.entity_named(entity);
        layout
            .zip(entity)
            .is_some_and(|(layout, entity)| layout.is(entity))
    }

    /// Whether its new entity requires that attribute.
    pub fn needs(self, attribute: &str) -> bool {
        let mut columns = self.source.plan(self.index).new.iter();
        columns.any(|column| column.is_required && column.name == attribute)
    }

    /// The entity of that name, as the new schema spells it.
    pub fn new_entity(self, name: &str) -> Option<&'static str> {
        let new = self.source.new;
        new.entity_named(name).map(|entity| new.type_name(entity))
    }

    pub fn has_new_item(self, enumeration: &str, item: &str) -> bool {
        let new = self.source.new;
        new.defined_named(enumeration)
            .is_some_and(|ty| new.item_position(ty, item).is_some())
    }

    /// The attribute of that name in an entity of the new schema, as that spells it.
    pub fn new_attribute(self, entity: &str, name: &str) -> Option<&'static str> {
        let new = self.source.new;
        let attr = new
            .layout(new.entity_named(entity)?)
            .attribute_named(name)?;
        Some(new.attribute(attr).name)
    }

    /// Those of an entity that have it in an attribute, alone or in a list.
    pub fn users_through(self, entity: &'s str, attribute: &'s str) -> impl Iterator<Item = Self> {
        self.users().filter(move |user| {
            let mut has_it = false;
            if let Some(cell) = user.cell(attribute).filter(|_| user.is_a(entity)) {
                let pool = &self.source.model.pool;
                pool.references(cell, &mut |index| has_it |= index == self.index);
            }
            has_it
        })
    }

    /// Whether nothing but `owner` refers to it.
    pub fn belongs_to(self, owner: Self) -> bool {
        self.users().all(|user| user == owner)
    }
}
