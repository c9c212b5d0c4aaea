//! Turns an owned value into cells of the model's pool.

use std::collections::{HashMap, VecDeque};

use super::cell::{Cell, tag};
use super::{AnyModel, Data};
use crate::logical::Logical;

/// The strings of an old value whose spelling is kept, by their text.
type Spelt = HashMap<String, VecDeque<Cell>>;

impl AnyModel {
    /// Stores a value in place of `old`. The strings that both have keep their spelling.
    pub(crate) fn store_over(&mut self, old: Cell, value: &Data) -> Cell {
        let mut spelt = Spelt::new();
        self.pool.each_spelt(old, &mut |cell| {
            spelt
                .entry(self.pool.str(cell).to_owned())
                .or_default()
                .push_back(cell)
        });
        self.store(value, &mut spelt)
    }

    fn store(&mut self, value: &Data, spelt: &mut Spelt) -> Cell {
        match value {
            Data::Unset => Cell::UNSET,
            Data::Derived => Cell::DERIVED,
            Data::Integer(value) => self.pool.push_integer(*value),
            Data::Real(value) => Cell::real(*value),
            Data::Logical(value) => Cell::logical(*value),
            Data::Text(text) => match spelt.get_mut(text).and_then(VecDeque::pop_front) {
                Some(cell) => cell,
                None => self.pool.push_str(tag::TEXT, text),
            },
            Data::Binary(binary) => self.pool.push_str(tag::BINARY, &binary.to_string()),
            Data::Item(name) => match logical_spelt(name) {
                Some(logical) => Cell::logical(logical),
                None => self.pool.push_str(tag::ITEM, &name.to_ascii_uppercase()),
            },
            Data::Reference(number) => {
                self.numbers.reserve(*number);
                match self.numbers.get(*number) {
                    Some(index) => Cell::instance(index),
                    None => self.pool.push_number(*number),
                }
            }
            Data::List(members) => {
                let cells: Vec<Cell> = members
                    .iter()
                    .map(|member| self.store(member, spelt))
                    .collect();
                self.pool.push_members(tag::LIST, &cells)
            }
            Data::Typed(name, value) => {
                let value = self.store(value, spelt);
                self.pool
                    .push_typed_by_name(self.schema.defined_named(name), name, value)
            }
        }
    }
}

/// A file cannot tell the items `T`, `F` and `U` from logicals, so they are stored alike.
fn logical_spelt(item: &str) -> Option<Logical> {
    [Logical::False, Logical::Unknown, Logical::True]
        .into_iter()
        .find(|logical| logical.letter().eq_ignore_ascii_case(item))
}
