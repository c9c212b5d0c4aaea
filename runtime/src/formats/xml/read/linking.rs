//! Gives each instance its number, ties references to instances, and restores what inverses stand for.

use super::Reading;
use crate::formats::xml::ids::{XmlId, number_in};
use crate::formats::xml::notes::cut;
use crate::schema::def::{Attr, Type};
use crate::store::Numbers;
use crate::store::cell::{Cell, tag};

/// The number of an instance whose id gives none, until all ids are known.
const UNNUMBERED: u64 = u64::MAX;
/// A reference by an id that is no number, until all ids are known. Its payload is the id's position.
const NAMED: u16 = tag::BUILT;

/// An id that is no number.
pub(super) struct Named<'t> {
    id: &'t str,
    index: Option<u32>,
    /// Where it was first met.
    line: usize,
}

/// An instance that stands under an inverse of its owner.
pub(super) struct Inverse {
    pub referrer: Cell,
    pub via: Attr,
    pub owner: u32,
    pub order: Option<u32>,
    pub line: usize,
}

/// A value for an attribute that the instance's own element does not give.
pub(super) struct Addition {
    index: u32,
    position: usize,
    order: Option<u32>,
    value: Cell,
}

impl Addition {
    pub fn member(index: u32, position: usize, value: Cell) -> Self {
        Self {
            index,
            position,
            order: None,
            value,
        }
    }
}

impl<'t> Reading<'t> {
    fn named(&mut self, id: &'t str) -> usize {
        if let Some(&position) = self.named_positions.get(id) {
            return position;
        }
        let line = self.line();
        self.named.push(Named {
            id,
            index: None,
            line,
        });
        self.named_positions.insert(id, self.named.len() - 1);
        self.named.len() - 1
    }

    #[inline]
    pub(super) fn reference(&mut self, id: &'t str) -> Cell {
        match number_in(id) {
            Some(number) => {
                self.highest_number = self.highest_number.max(number);
                self.pool.push_number(number)
            }
            None => Cell::new(NAMED, self.named(id) as u64),
        }
    }

    /// The number of the instance that is about to get this index.
    #[inline]
    pub(super) fn number_for(&mut self, id: Option<&'t str>, index: u32) -> u64 {
        let Some(id) = id else {
            return UNNUMBERED;
        };
        if let Some(number) = number_in(id) {
            self.highest_number = self.highest_number.max(number);
            return number;
        }
        let position = self.named(id);
        if *self.named[position].index.get_or_insert(index) != index {
            let line = self.line();
            self.repeated(id, line);
        }
        UNNUMBERED
    }

    fn repeated(&mut self, id: &str, line: usize) {
        self.notes.error(
            line,
            format!(
                "the id '{}' is used again; references to it mean the first",
                cut(id)
            ),
        );
    }

    /// It gives the numbers that stand for elements that could not be read.
    pub(super) fn link(&mut self) -> Vec<u64> {
        let mut numbers = Numbers::with_room(self.records.len(), self.highest_number);
        let mut skipped: Vec<u64> = self.skipped.iter().filter_map(|id| number_in(id)).collect();
        skipped.iter().for_each(|&number| numbers.reserve(number));
        for index in 0..self.records.len() {
            let record = self.records[index];
            if record.number == UNNUMBERED {
                continue;
            }
            numbers.claim(record.number, index as u32);
            if numbers.get(record.number) != Some(index as u32) {
                self.repeated(&XmlId(record.number).to_string(), record.line as usize);
                self.records[index].number = UNNUMBERED;
            }
        }
        for (index, record) in (0..)
            .zip(&mut self.records)
            .filter(|(_, record)| record.number == UNNUMBERED)
        {
            record.number = numbers.unused();
            numbers.claim(record.number, index);
            self.highest_number = self.highest_number.max(record.number);
        }

        let mut targets = Vec::new();
        for Named { id, index, line } in &self.named {
            targets.push(index.map(Cell::instance).unwrap_or_else(|| {
                self.notes
                    .error(*line, format!("no instance has the id '{}'", cut(id)));
                let number = numbers.unused();
                numbers.reserve(number);
                skipped.push(number);
                self.pool.push_number(number)
            }));
        }
        let resolve = |cell: &mut Cell| {
            if cell.tag() == NAMED {
                *cell = targets[cell.payload() as usize];
            }
        };
        if !targets.is_empty() {
            self.pool.cells.iter_mut().for_each(resolve);
            self.additions
                .iter_mut()
                .for_each(|addition| resolve(&mut addition.value));
            self.inverses
                .iter_mut()
                .for_each(|inverse| resolve(&mut inverse.referrer));
        }

        self.follow_inverses(&numbers);
        self.add_values(&numbers);
        skipped
    }

    fn index_of(&self, reference: Cell, numbers: &Numbers) -> Option<u32> {
        match reference.tag() {
            tag::INSTANCE => Some(reference.instance_index()),
            _ => numbers.get(self.pool.number(reference)?),
        }
    }

    fn follow_inverses(&mut self, numbers: &Numbers) {
        for Inverse {
            referrer,
            via,
            owner,
            order,
            line,
        } in std::mem::take(&mut self.inverses)
        {
            let name = self.schema.attribute(via).name;
            let Some(index) = self.index_of(referrer, numbers) else {
                let number = self.pool.number(referrer).unwrap_or_default();
                self.notes.error(
                    line,
                    format!(
                        "an inverse refers to {}, which does not exist",
                        XmlId(number)
                    ),
                );
                continue;
            };
            let layout = &self.names.kinds[self.records[index as usize].layout as usize].layout;
            match layout.column(via) {
                Some(column) => self.additions.push(Addition {
                    index,
                    position: column.position,
                    order,
                    value: Cell::instance(owner),
                }),
                None => self.notes.error(
                    line,
                    format!(
                        "{} stands under an inverse of {name}, which it does not have",
                        layout.name
                    ),
                ),
            }
        }
    }

    fn add_values(&mut self, numbers: &Numbers) {
        let mut additions = std::mem::take(&mut self.additions);
        additions.sort_by_key(|addition| (addition.index, addition.position, addition.order));
        for group in additions.chunk_by(|a, b| (a.index, a.position) == (b.index, b.position)) {
            let record = self.records[group[0].index as usize];
            let layout = self.names.kinds[record.layout as usize].layout.clone();
            let Some(column) = layout
                .columns
                .iter()
                .find(|column| column.position == group[0].position && !column.derived)
            else {
                continue;
            };
            let at = record.start as usize + column.position;
            let stated = self.pool.cells[at];
            let mut values = self.pool.as_list(stated).map_or_else(
                || Vec::from_iter((stated != Cell::UNSET).then_some(stated)),
                <[Cell]>::to_vec,
            );

            // A file may give the attribute and the inverse too.
            let mut known = rustc_hash::FxHashSet::from_iter(
                values
                    .iter()
                    .filter_map(|&value| self.index_of(value, numbers)),
            );
            let added = group.iter().map(|addition| addition.value);
            values.extend(added.filter(|&value| {
                self.index_of(value, numbers)
                    .is_none_or(|index| known.insert(index))
            }));
            if matches!(self.schema.unwrapped(*column.ty), Type::Aggregate(_)) {
                self.pool.cells[at] = self.pool.push_members(tag::LIST, &values);
            } else if let Some(&first) = values.first() {
                self.pool.cells[at] = first;
                if values.len() > 1 {
                    let name = self.schema.attribute(column.attr).name;
                    let message = format!(
                        "several instances claim to be the {name} of one {}, and only the first is",
                        layout.name
                    );
                    self.notes.error(record.line as usize, message);
                }
            }
        }
    }
}
