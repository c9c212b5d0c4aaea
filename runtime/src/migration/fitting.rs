//! Fits one value to the type of its new attribute.

use super::given::Given;
use super::natives::Native;
use super::plan::Fate;
use super::report::ChangeKind;
use super::run::MigrationRun;
use crate::logical::Logical;
use crate::schema::def::{Bound, Ty, Type, Width};
use crate::schema::{Layout, Schema};
use crate::store::cell::{Cell, tag};
use crate::store::{Binary, Field, MAX_NESTING};

fn has_width(width: Width, length: impl FnOnce() -> usize) -> bool {
    match width {
        Width::Max(Bound::At(most)) => length() as i64 <= most,
        Width::Fixed(Bound::At(size)) => length() as i64 == size,
        _ => true,
    }
}

impl MigrationRun<'_> {
    /// Whether a value that is no list and names no type is of a plain type. `layout` is that of its instance.
    #[inline]
    pub(super) fn is_of(
        &self,
        schema: &Schema,
        cell: Cell,
        layout: Option<&Layout>,
        ty: Type,
    ) -> bool {
        let pool = &self.source.model.pool;
        match (ty, cell.tag()) {
            (Type::Real | Type::Number, _) if cell.is_real() => true,
            (Type::Entity(ty) | Type::Select(ty), tag::INSTANCE) => {
                layout.is_some_and(|layout| layout.is(ty))
            }
            (Type::Integer | Type::Number, tag::INTEGER | tag::WIDE) => true,
            (Type::Logical, tag::LOGICAL) | (Type::GenericEntity, tag::INSTANCE) => true,
            (Type::Boolean, tag::LOGICAL) => cell.as_logical() != Logical::Unknown,
            (Type::String(width), tag::TEXT) => has_width(width, || pool.str(cell).chars().count()),
            (Type::Binary(width), tag::BINARY) => {
                has_width(width, || Binary::length_of(pool.str(cell)))
            }
            (Type::Defined(ty), tag::ITEM | tag::LOGICAL) => self
                .field(cell)
                .item()
                .is_some_and(|item| schema.item_position(ty, item).is_some()),
            _ => false,
        }
    }

    pub(super) fn field(&self, cell: Cell) -> Field<'_> {
        self.source.model.origin().field(cell)
    }

    /// Whether the old schema had no place for it either. Such a value is passed on as it is.
    fn was_faulty(&self, cell: Cell, old: Option<Type>) -> bool {
        let model = &self.source.model;
        let Some(old) = old.filter(|_| self.knows_old_schema) else {
            return false;
        };
        match (model.schema.unwrapped(old), cell.tag()) {
            (Type::Generic, _) | (Type::Aggregate(_), tag::LIST) => false,
            (Type::Select(select), tag::TYPED) => {
                !model.schema.members(select).contains(&cell.ty())
            }
            (ty, tag::INSTANCE) => !self.is_of(
                model.schema,
                cell,
                Some(model.layout(cell.instance_index())),
                ty,
            ),
            (ty, _) => !self.is_of(model.schema, cell, None, ty),
        }
    }

    /// The value for the `new` type; `None` if it is lost, which is noted. `old` is its type in the old schema.
    pub(super) fn fit(&mut self, cell: Cell, old: Option<Type>, new: Type) -> Option<Cell> {
        let wanted = self.new.unwrapped(new);
        let mut layout = None;
        match cell.tag() {
            tag::UNSET | tag::DERIVED | tag::INVALID | tag::NUMBERED => return Some(cell),
            tag::WIDE if self.source.model.pool.number(cell).is_some() => return Some(cell),
            tag::INSTANCE => match self.fate(cell) {
                Fate::Kept(kept) => layout = Some(&**kept),
                Fate::Carried(_) => return Some(cell),
                Fate::Dropped { .. } => return self.lose(cell),
                Fate::Unwrapped(_) | Fate::Converted if self.was_faulty(cell, old) => {
                    return self.carry(cell);
                }
                Fate::Unwrapped(_) | Fate::Converted => {
                    return self
                        .with_value_of(cell, new, |run, value, old| run.fit(value, old, new));
                }
            },
            _ => {}
        }
        let is_of_type = self.is_of(self.new, cell, layout, wanted);
        let keeps_meaning = self.keeps_meaning(old, new);
        if is_of_type && keeps_meaning && !self.is_item_renamed(cell, old, wanted) {
            return Some(cell);
        }
        if matches!(wanted, Type::Generic) || self.was_faulty(cell, old) {
            return self.carry(cell);
        }
        if !keeps_meaning {
            return self.lose(cell);
        }

        match (wanted, cell.tag()) {
            (Type::Aggregate(aggregate), tag::LIST) => self.fit_list(cell, old, &aggregate),
            (Type::Select(select), tag::TYPED) => self.fit_typed(cell, select),
            _ => {
                let converted = self.converted(cell, old, new)?;
                self.note(ChangeKind::ValueConverted, cell);
                Some(converted)
            }
        }
    }

    /// A value in another form: with its type's name or without, as a list or alone.
    fn converted(&mut self, cell: Cell, old: Option<Type>, new: Type) -> Option<Cell> {
        match (self.new.unwrapped(new), cell.tag()) {
            (_, tag::TYPED) => {
                let old = (cell.ty() != Ty::NONE).then_some(Type::Defined(cell.ty()));
                let inner = self.pool().inner(cell);
                self.fit(inner, old, new)
            }
            (Type::Aggregate(aggregate), _) => {
                let member = self.fit(cell, old, *aggregate.member)?;
                self.bounded(vec![member], None, cell, &aggregate)
            }
            (Type::Select(select), other)
                if other != tag::INSTANCE && !self.is_list_of_instances(cell) =>
            {
                self.fit_bare(cell, old, select)
            }
            (_, tag::LIST) => self.only_member(cell, old, new),
            (wanted, _) => self.fit_scalar(cell, old, wanted),
        }
    }

    fn is_list_of_instances(&self, cell: Cell) -> bool {
        let members = self.source.model.pool.as_list(cell);
        members.is_some_and(|members| matches!(members, [only] if only.tag() == tag::INSTANCE))
    }

    /// Calls `then` with the value that an instance has become, and the old type of that.
    pub(super) fn with_value_of<T>(
        &mut self,
        reference: Cell,
        new: Type,
        then: impl FnOnce(&mut Self, Cell, Option<Type>) -> Option<T>,
    ) -> Option<T> {
        let index = reference.instance_index();
        let plan = self.source.plan(index).clone();
        let wanted = match new {
            Type::Defined(ty) => Some(self.new.type_name(ty)),
            _ => None,
        };
        let (given, old) = match (&plan.fate, plan.natives.iter().find_map(Native::as_value)) {
            (&Fate::Unwrapped(position), _) => {
                let value = self.source.model.values(index).get(position).copied();
                (
                    value.filter(|&value| value != Cell::UNSET).map(Given::Old),
                    plan.old[position].ty,
                )
            }
            (_, Some(convert)) => (convert(self.source.at(index), wanted), None),
            _ => (None, None),
        };
        // Instances that unwrap to one another in a circle have no value.
        let is_circular = self.unwrapping.contains(&index) || self.unwrapping.len() > MAX_NESTING;
        let Some(value) = given
            .filter(|_| !is_circular)
            .and_then(|given| self.store(&given))
        else {
            self.lose(reference);
            return None;
        };

        self.unwrapping.push(index);
        let result = then(self, value, old);
        self.unwrapping.pop();
        if result.is_some() {
            self.mark_inlined(reference);
        }
        result
    }

    /// A value that is passed on unchecked. Only its types' numbers and its references have to change.
    pub(super) fn carry(&mut self, cell: Cell) -> Option<Cell> {
        match cell.tag() {
            tag::INSTANCE => match self.fate(cell) {
                Fate::Kept(_) | Fate::Carried(_) => Some(cell),
                Fate::Dropped { .. } => self.lose(cell),
                _ => self.with_value_of(cell, Type::Generic, |run, value, _| run.carry(value)),
            },
            tag::LIST => {
                let members = self.pool().members(cell).to_vec();
                let carried: Vec<Cell> = members
                    .iter()
                    .filter_map(|&member| self.carry(member))
                    .collect();
                Some(if carried == members {
                    cell
                } else {
                    self.pool().push_members(tag::LIST, &carried)
                })
            }
            tag::TYPED => {
                let name = self.type_name(cell).to_owned();
                let inner = self.pool().inner(cell);
                let (ty, inner) = (self.new.defined_named(&name), self.carry(inner)?);
                Some(self.pool().push_typed_by_name(ty, &name, inner))
            }
            _ => Some(cell),
        }
    }

    pub(super) fn type_name(&self, typed: Cell) -> &str {
        match typed.ty() {
            Ty::NONE => self.source.model.pool.unknown_type(typed),
            ty => self.source.model.schema.type_name(ty),
        }
    }
}
