//! Fits a value to a subtype's redeclaration of its attribute. That does not change how a file spells the value.

use super::run::MigrationRun;
use crate::schema::def::{Ty, Type};
use crate::store::cell::{Cell, tag};

impl MigrationRun<'_> {
    /// `cell` fits the type that was first declared, so its own types are the new schema's.
    pub(super) fn narrow(&mut self, cell: Cell, ty: Type) -> Option<Cell> {
        match (self.new.unwrapped(ty), cell.tag()) {
            (Type::Generic, _) => Some(cell),
            (Type::Aggregate(aggregate), tag::LIST) => {
                let before = self.pool().members(cell).to_vec();
                let mut members = Vec::new();
                for &member in &before {
                    let narrowed = self.narrow(member, *aggregate.member);
                    members.extend(narrowed.or(aggregate.optional.then_some(Cell::UNSET)));
                }
                let bounded = self.bounded_anew(members, cell, &aggregate)?;
                Some(if self.pool().members(bounded) == before {
                    cell
                } else {
                    bounded
                })
            }
            (_, tag::TYPED) if cell.ty() != Ty::NONE => self.narrow_typed(cell, ty),
            (Type::Real, tag::INTEGER) => Some(cell),
            (_, tag::LIST) => self.lose_new(cell),
            _ => self.fit(cell, None, ty),
        }
    }

    fn narrow_typed(&mut self, cell: Cell, ty: Type) -> Option<Cell> {
        let schema = self.new;
        let is_built_on = |ty: Ty, base: Ty| schema.chain(ty).any(|link| link == base);
        let is_admitted = match (schema.unwrapped(ty), ty) {
            (Type::Select(select), _) => {
                let members = schema.members(select);
                let is_member = schema.chain(cell.ty()).any(|link| members.contains(&link));
                return if is_member {
                    Some(cell)
                } else {
                    self.lose_new(cell)
                };
            }
            (Type::Entity(_), _) => false,
            (_, Type::Defined(named)) => {
                is_built_on(cell.ty(), named) || is_built_on(named, cell.ty())
            }
            _ => true,
        };
        let inner = self.pool().inner(cell);
        let first_note = self.notes.len();
        if is_admitted && self.narrow(inner, ty) == Some(inner) {
            return Some(cell);
        }
        self.notes.truncate(first_note);
        self.lose_new(cell)
    }
}
