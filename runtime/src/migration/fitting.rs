//! Fits one value to the type of its new attribute.

use super::given::Given;
use super::natives::Native;
use super::plan::Fate;
use super::report::ChangeKind;
use super::run::Run;
use super::table::look_up;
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

impl Run<'_> {
    /// Whether a value that is no list and names no type is of a plain type. `layout` is that of its instance.
    #[inline]
    fn is_of(&self, schema: &Schema, cell: Cell, layout: Option<&Layout>, ty: Type) -> bool {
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

    fn field(&self, cell: Cell) -> Field<'_> {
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
                Some(model.layout(cell.start() as u32)),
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
            tag::INSTANCE => match self.fate(cell) {
                Fate::Kept(kept) => layout = Some(&**kept),
                Fate::Carried(_) => return Some(cell),
                Fate::Dropped(_) => return self.lose(cell),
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
        if self.is_of(self.new, cell, layout, wanted) {
            return Some(cell);
        }
        if matches!(wanted, Type::Generic) || self.was_faulty(cell, old) {
            return self.carry(cell);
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

    /// Calls `then` with the value that an instance has become, and the old type of that.
    pub(super) fn with_value_of<T>(
        &mut self,
        reference: Cell,
        new: Type,
        then: impl FnOnce(&mut Self, Cell, Option<Type>) -> Option<T>,
    ) -> Option<T> {
        let index = reference.start() as u32;
        let plan = self.source.plan(index).clone();
        let wanted = match new {
            Type::Defined(ty) => self.new.type_name(ty),
            _ => "",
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
            self.mark_used(reference);
        }
        result
    }

    /// A value that is passed on unchecked. Only its types' numbers and its references have to change.
    pub(super) fn carry(&mut self, cell: Cell) -> Option<Cell> {
        match cell.tag() {
            tag::INSTANCE => match self.fate(cell) {
                Fate::Kept(_) | Fate::Carried(_) => Some(cell),
                Fate::Dropped(_) => self.lose(cell),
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
                Some(self.pool().push_typed(ty, &name, inner))
            }
            _ => Some(cell),
        }
    }

    fn type_name(&self, typed: Cell) -> &str {
        match typed.ty() {
            Ty::NONE => self.source.model.pool.unknown_type(typed),
            ty => self.source.model.schema.type_name(ty),
        }
    }

    fn fit_typed(&mut self, cell: Cell, select: Ty) -> Option<Cell> {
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
            return Some(self.pool().push_typed(Some(ty), "", fitted));
        }

        let name = self.type_name(cell).to_owned();
        let wrapped = self.wrapped(inner, old, Some(&name), select)?;
        self.note(ChangeKind::ValueConverted, cell);
        Some(wrapped)
    }

    /// The value as a member of a select. `name` is that of its old type.
    fn wrapped(
        &mut self,
        cell: Cell,
        old: Option<Type>,
        name: Option<&str>,
        select: Ty,
    ) -> Option<Cell> {
        let mut names: Vec<&str> = name.into_iter().collect();
        for table in self.tables {
            names.extend(
                names
                    .last()
                    .and_then(|name| look_up(&table.types, name))
                    .map(String::as_str),
            );
        }
        let old_schema = self.source.model.schema;
        if let Some(Type::Defined(ty)) = old {
            names.extend(old_schema.chain(ty).map(|ty| old_schema.type_name(ty)));
        }
        let new = self.new;
        let members = new
            .members(select)
            .iter()
            .copied()
            .filter(|&ty| !new.is_entity(ty));
        let named = names.iter().filter_map(|name| new.defined_named(name));
        let named: Vec<Ty> = named
            .filter(|ty| new.members(select).contains(ty))
            .collect();

        let attempt = |run: &mut Self, ty: Ty| {
            let fitted = run.fit(cell, old, Type::Defined(ty))?;
            Some(run.pool().push_typed(Some(ty), "", fitted))
        };
        if let Some(found) = named
            .iter()
            .find_map(|&ty| self.without_loss(|run| attempt(run, ty)))
        {
            return Some(found);
        }
        if let Some(&ty) = named.first() {
            return attempt(self, ty);
        }

        // No name leads to a member. One that holds the value as it is will do.
        let is_list = cell.tag() == tag::LIST;
        let holds = |&ty: &Ty| match new.unwrapped(Type::Defined(ty)) {
            Type::Aggregate(_) => is_list,
            ty => {
                self.is_of(new, cell, None, ty)
                    || matches!((ty, cell.tag()), (Type::Real, tag::INTEGER))
            }
        };
        let fitting: Vec<Ty> = members.filter(holds).collect();
        let Some(&first) = fitting.first() else {
            return self.lose(cell);
        };
        let wrapped = attempt(self, first)?;
        // A number of another named type may mean something else, and a choice among several is a guess.
        if fitting.len() > 1 || name.is_some() && cell.tag() != tag::ITEM {
            self.note_new(ChangeKind::ValueMadeUp, wrapped);
        }
        Some(wrapped)
    }

    fn converted(&mut self, cell: Cell, old: Option<Type>, new: Type) -> Option<Cell> {
        let old_schema = self.source.model.schema;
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
                let name = match old {
                    Some(Type::Defined(ty)) if self.wrap.is_none() => {
                        Some(old_schema.type_name(ty).to_owned())
                    }
                    _ => self.wrap.clone(),
                };
                self.wrapped(cell, old, name.as_deref(), select)
            }
            (_, tag::LIST) => self.only_member(cell, old, new),
            (Type::Real, tag::INTEGER) => Some(Cell::real(cell.as_integer() as f64)),
            (Type::Integer, _) if cell.is_real() && cell.as_real().abs() < i64::MAX as f64 => {
                let whole = self.pool().push_integer(cell.as_real().round() as i64);
                Some(if cell.as_real().fract() == 0.0 {
                    whole
                } else {
                    self.replace(cell, whole)
                })
            }
            (Type::String(width), tag::ITEM | tag::TEXT) => self.text(cell, width),
            (Type::Defined(enumeration), tag::ITEM | tag::TEXT | tag::LOGICAL) => {
                self.item(cell, old, enumeration)
            }
            _ => self.lose(cell),
        }
    }

    fn is_list_of_instances(&self, cell: Cell) -> bool {
        let members = self.source.model.pool.as_list(cell);
        members.is_some_and(|members| matches!(members, [only] if only.tag() == tag::INSTANCE))
    }

    /// Notes that one value is dropped and another stands in its place.
    fn replace(&mut self, old: Cell, new: Cell) -> Cell {
        self.note(ChangeKind::ValueDropped, old);
        self.note_new(ChangeKind::ValueMadeUp, new);
        new
    }

    /// A text that is too long is cut.
    fn text(&mut self, cell: Cell, width: Width) -> Option<Cell> {
        let text = self.pool().str(cell).to_owned();
        if has_width(width, || text.chars().count()) {
            return Some(self.pool().push_str(tag::TEXT, &text));
        }
        let Width::Max(Bound::At(most)) = width else {
            return self.lose(cell);
        };
        let start: String = text.chars().take(most as usize).collect();
        self.note(ChangeKind::ValueDropped, cell);
        Some(self.pool().push_str(tag::TEXT, &start))
    }

    /// The item of that name, or of the name that the tables give.
    fn item(&mut self, cell: Cell, old: Option<Type>, enumeration: Ty) -> Option<Cell> {
        let mut name = match self.field(cell) {
            Field::Text(text) => text.to_ascii_uppercase(),
            other => other.item().unwrap_or_default().to_owned(),
        };
        let old_type = match old {
            Some(Type::Defined(ty)) => self.source.model.schema.type_name(ty),
            _ => "",
        };
        let types = [old_type, self.new.type_name(enumeration)];
        let mut is_exact = true;
        for rule in self.tables.iter().flat_map(|table| &table.items) {
            let applies = types
                .iter()
                .any(|name| rule.name.eq_ignore_ascii_case(name));
            if applies && self.new.item_position(enumeration, &name).is_none() {
                let nearest = look_up(&rule.becomes, &name);
                is_exact &= nearest.is_none();
                name = nearest
                    .or(look_up(&rule.renamed, &name))
                    .unwrap_or(&name)
                    .to_ascii_uppercase();
            }
        }
        if self.new.item_position(enumeration, &name).is_none() {
            return self.lose(cell);
        }
        let item = self.store(&Given::item(&name))?;
        Some(if is_exact {
            item
        } else {
            self.replace(cell, item)
        })
    }
}
