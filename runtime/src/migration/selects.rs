//! Finds the member of a select that a value belongs to.

use super::report::ChangeKind;
use super::run::MigrationRun;
use super::table::look_up;
use crate::schema::def::{Ty, Type};
use crate::store::cell::{Cell, tag};

impl MigrationRun<'_> {
    /// A value that names its type.
    pub(super) fn fit_typed(&mut self, cell: Cell, select: Ty) -> Option<Cell> {
        let inner = self.pool().inner(cell);
        let old = (cell.ty() != Ty::NONE).then_some(Type::Defined(cell.ty()));
        let namesake = match self.namesakes.get(cell.ty().index()) {
            Some(&known) => known,
            None => self.new.defined_named(self.type_name(cell)),
        };
        if let Some(ty) = namesake.filter(|ty| self.new.members(select).contains(ty))
            && let Some(fitted) = self.without_loss(|run| run.fit(inner, old, Type::Defined(ty)))
        {
            if fitted == inner && cell.ty() != Ty::NONE {
                return Some(Cell::pair(tag::TYPED, ty.0, cell.start()));
            }
            return Some(self.pool().push_typed(ty, fitted));
        }

        let name = self.type_name(cell).to_owned();
        let first_note = self.notes.len();
        let wrapped = self.wrapped(inner, old, Some(&name), select);
        // What is dropped is reported with its type's name.
        for note in &mut self.notes[first_note..] {
            if note.kind == ChangeKind::ValueDropped && note.value == inner && !note.is_new {
                note.value = cell;
            }
        }
        wrapped.inspect(|_| self.note(ChangeKind::ValueConverted, cell))
    }

    /// A value that stood in an attribute of a plain type.
    pub(super) fn fit_bare(&mut self, cell: Cell, old: Option<Type>, select: Ty) -> Option<Cell> {
        let name = match old {
            Some(Type::Defined(ty)) if self.type_for_bare_value.is_none() => {
                Some(self.source.model.schema.type_name(ty).to_owned())
            }
            _ => self.type_for_bare_value.clone(),
        };
        self.wrapped(cell, old, name.as_deref(), select)
    }

    /// The value as a member of a select. `name` is that of its old type.
    fn wrapped(
        &mut self,
        cell: Cell,
        old: Option<Type>,
        name: Option<&str>,
        select: Ty,
    ) -> Option<Cell> {
        let named = self.members_for(old, name, select);
        for &member in &named {
            if let Some(found) = self.without_loss(|run| run.as_member(cell, old, member)) {
                return Some(found);
            }
        }
        if let Some(&member) = named.first() {
            return self.as_member(cell, old, member);
        }
        if let Some(member) = name.and_then(|name| self.nearest_member(name, select)) {
            let nearest = self.as_member(cell, None, member)?;
            return Some(self.replace(cell, nearest));
        }

        // No name leads to a member. One that holds the value as it is will do, unless it may mean something else.
        let is_anonymous = name.is_none() || cell.tag() == tag::ITEM;
        let mut holders = Vec::new();
        for &member in self.new.members(select) {
            let may_pass = is_anonymous || old.is_some() && self.is_built_on(member, name);
            if may_pass && self.can_hold(member, cell) {
                holders.push(member);
            }
        }
        let Some(&first) = holders.first() else {
            return self.lose(cell);
        };
        let wrapped = self.as_member(cell, old, first)?;
        if holders.len() > 1 {
            self.note_new(ChangeKind::ValueMadeUp, wrapped);
        }
        Some(wrapped)
    }

    fn as_member(&mut self, cell: Cell, old: Option<Type>, member: Ty) -> Option<Cell> {
        let fitted = self.fit(cell, old, Type::Defined(member))?;
        Some(self.pool().push_typed(member, fitted))
    }

    /// The select's members that have the type's name, that a table allows, or that the type is built on.
    fn members_for(&self, old: Option<Type>, name: Option<&str>, select: Ty) -> Vec<Ty> {
        let old_schema = self.source.model.schema;
        let mut names: Vec<&str> = name.into_iter().collect();
        if let Some(name) = name {
            names.extend(self.allowed_types(name));
        }
        if let Some(Type::Defined(ty)) = old {
            names.extend(old_schema.chain(ty).map(|ty| old_schema.type_name(ty)));
        }
        names
            .into_iter()
            .filter_map(|name| self.member_named(name, select))
            .collect()
    }

    fn member_named(&self, name: &str, select: Ty) -> Option<Ty> {
        let ty = self.new.defined_named(name)?;
        self.new.members(select).contains(&ty).then_some(ty)
    }

    fn nearest_member(&self, name: &str, select: Ty) -> Option<Ty> {
        let mut nearest = self
            .tables
            .iter()
            .filter_map(|table| look_up(&table.nearest_types, name));
        nearest.find_map(|name| self.member_named(name, select))
    }

    fn is_built_on(&self, member: Ty, name: Option<&str>) -> bool {
        let base = name.and_then(|name| self.new.defined_named(name));
        self.new.chain(member).any(|ty| Some(ty) == base)
    }

    fn can_hold(&self, member: Ty, cell: Cell) -> bool {
        if self.new.is_entity(member) {
            return false;
        }
        match (self.new.unwrapped(Type::Defined(member)), cell.tag()) {
            (Type::Aggregate(_), found) => found == tag::LIST,
            (Type::Real, tag::INTEGER) => true,
            (ty, _) => self.is_of(self.new, cell, None, ty),
        }
    }
}
