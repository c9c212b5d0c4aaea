//! From values to cells, so that users can borrow a derived value like a stored one.

use super::entities::Built;
use super::{Value, enter};
use crate::schema::def::{AggregateKind, Ty};
use crate::store::cell::{Cell, tag};
use crate::store::pool::Pool;
use crate::store::{AnyModel, Binary};

/// Whether a value stands inside its type's name, as the members of a select do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Named,
    Bare,
}

impl Naming {
    pub fn of(holds_select: bool) -> Self {
        if holds_select {
            Self::Named
        } else {
            Self::Bare
        }
    }
}

pub(super) struct Freezer<'m> {
    pub model: &'m AnyModel,
    pub pool: Pool,
}

impl Freezer<'_> {
    pub fn freeze(&mut self, value: &Value<'_>, naming: Naming) -> Cell {
        let Some(_frame) = enter() else {
            return Cell::UNSET;
        };
        let cell = match value {
            Value::Indeterminate => Cell::UNSET,
            Value::Integer(value, _) => self.pool.push_integer(*value),
            Value::Real(value, _) => Cell::real(*value),
            Value::Logical(value, _) => Cell::logical(*value),
            Value::Text(text, _) => self.pool.push_str(tag::TEXT, text),
            Value::Binary(bits, _) => {
                let binary: Binary = bits.chars().map(|bit| bit == '1').collect();
                self.pool.push_str(tag::BINARY, &binary.to_string())
            }
            Value::Item(name, _) => self.pool.push_str(tag::ITEM, name),
            Value::Instance(_, index) => Cell::instance(*index),
            Value::Built(built) => self.entity(built),
            Value::Stored(..) | Value::Aggregate(..) => self.aggregate(value, naming),
        };
        match value.ty() {
            Ty::NONE => cell,
            ty if naming == Naming::Named => self.pool.push_typed(ty, cell),
            _ => cell,
        }
    }

    fn entity(&mut self, built: &Built<'_>) -> Cell {
        let mut values = vec![Cell::UNSET; built.values.len()];
        for column in &built.layout.columns {
            let Some(value) = built.values.get(column.position) else {
                continue;
            };
            values[column.position] = if column.derived {
                Cell::DERIVED
            } else {
                self.freeze(
                    value,
                    Naming::of(self.model.schema.holds_select(column.attr)),
                )
            };
        }
        values.insert(0, self.model.computed.layout_number(&built.layout));
        self.pool.push_members(tag::BUILT, &values)
    }

    fn aggregate(&mut self, aggregate: &Value<'_>, naming: Naming) -> Cell {
        let mut cells: Vec<Cell> = aggregate
            .members()
            .map(|member| self.freeze(&member, naming))
            .collect();
        if aggregate.kind() != Some(AggregateKind::Array) {
            return self.pool.push_members(tag::LIST, &cells);
        }
        cells.insert(
            0,
            Cell::narrow_integer(aggregate.first_index()).unwrap_or(Cell::UNSET),
        );
        self.pool.push_members(tag::ARRAY, &cells)
    }
}
