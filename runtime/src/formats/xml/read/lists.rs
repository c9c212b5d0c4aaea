//! Gives lists their order, and lists of lists their shape. XML has those flat.

use super::Reading;
use crate::formats::xml::forms::{fixed_length, levels};
use crate::schema::def::{Aggregate, Type};
use crate::store::cell::{Cell, tag};

/// The `pos` of a member: its index in each list around it. Only the first two count.
pub(super) type Position = [i64; 2];

/// In a [`Position`]: it has no second index.
pub(super) const NO_INDEX: i64 = i64::MIN;

pub(super) fn position(text: &str) -> Option<Position> {
    let mut indices = text.split_ascii_whitespace().map(str::parse);
    Some([
        indices.next()?.ok()?,
        indices.next().and_then(Result::ok).unwrap_or(NO_INDEX),
    ])
}

impl Reading<'_> {
    /// Puts the members from `first` on in the order of their positions, if each has one. Rows that those
    /// give become lists.
    pub(super) fn arrange(&mut self, first: usize, first_position: usize) {
        let positions = &self.positions[first_position..];
        let is_plain =
            positions.is_sorted() && positions.first().is_none_or(|first| first[1] == NO_INDEX);
        if !is_plain && positions.len() == self.members.len() - first {
            let mut placed: Vec<(Position, Cell)> = positions
                .iter()
                .copied()
                .zip(self.members.drain(first..))
                .collect();
            placed.sort_by_key(|&(position, _)| position);
            for row in placed.chunk_by(|a, b| a.0[0] == b.0[0]) {
                let cells: Vec<Cell> = row.iter().map(|&(_, cell)| cell).collect();
                if row[0].0[1] == NO_INDEX {
                    self.members.extend(cells);
                } else {
                    self.members.push(self.pool.push_members(tag::LIST, &cells));
                }
            }
        }
        self.positions.truncate(first_position);
    }

    /// Makes a list of the members from `first` on. `sizes` is its `arraySize`.
    /// The second result says that it should be a list of lists, and nothing has said of what shape.
    #[inline]
    pub(super) fn finish_list(
        &mut self,
        first: usize,
        aggregate: &Aggregate,
        sizes: &[usize],
    ) -> (Cell, bool) {
        let is_flat = self
            .members
            .get(first)
            .is_some_and(|member| member.tag() != tag::LIST);
        let is_nested = matches!(self.schema.unwrapped(*aggregate.member), Type::Aggregate(_));
        let needs_shape = is_flat && is_nested && !self.fold(first, aggregate, sizes);
        let list = self.pool.push_members(tag::LIST, &self.members[first..]);
        self.members.truncate(first);
        (list, needs_shape)
    }

    /// Replaces flat members with rows, if their lengths are known.
    fn fold(&mut self, first: usize, aggregate: &Aggregate, sizes: &[usize]) -> bool {
        let inner = levels(self.schema, *aggregate.member).0;
        let stated_count = sizes
            .iter()
            .try_fold(1_usize, |count, &size| count.checked_mul(size));
        let lengths =
            if sizes.len() == inner.len() + 1 && stated_count == Some(self.members.len() - first) {
                Some(sizes[1..].to_vec())
            } else {
                inner.iter().map(fixed_length).collect()
            };
        let Some(lengths) = lengths else {
            return false;
        };
        for &length in lengths.iter().rev() {
            let flat = self.members.split_off(first);
            for row in flat.chunks(length) {
                self.members.push(self.pool.push_members(tag::LIST, row));
            }
        }
        true
    }

    /// Gives a flat list the rows that the instance's knots ask for; failing that, one row and a finding.
    pub(super) fn shape_net(&mut self, index: u32, position: usize) {
        let record = self.records[index as usize];
        let at = record.start as usize + position;
        let Some(flat) = self
            .pool
            .as_list(self.pool.cells[at])
            .map(<[Cell]>::to_vec)
            .filter(|flat| !flat.is_empty())
        else {
            return;
        };
        if flat[0].tag() == tag::LIST {
            return;
        }
        let rows = self
            .rows_by_knots(index)
            .filter(|&rows| rows > 0 && flat.len().is_multiple_of(rows));
        if rows.is_none() {
            let layout = &self.names.kinds[record.layout as usize].layout;
            let column = layout
                .columns
                .iter()
                .find(|column| column.position == position);
            let name = column.map_or("", |column| self.schema.attribute(column.attr).name);
            let message = format!(
                "{}.{name} is a list of lists, and nothing gives its shape; it was read as one row",
                layout.name
            );
            self.notes.error(record.line as usize, message);
        }
        let rows = flat.chunks(flat.len() / rows.unwrap_or(1));
        let rows: Vec<Cell> = rows
            .map(|row| self.pool.push_members(tag::LIST, row))
            .collect();
        self.pool.cells[at] = self.pool.push_members(tag::LIST, &rows);
    }

    fn rows_by_knots(&self, index: u32) -> Option<usize> {
        let record = self.records[index as usize];
        let layout = &self.names.kinds[record.layout as usize].layout;
        let value = |name: &str| {
            Some(
                self.pool.cells[record.start as usize
                    + layout.column(layout.attribute_named(name)?)?.position],
            )
        };
        let whole = |cell: Cell| (cell.tag() == tag::INTEGER).then(|| cell.as_integer());
        let &[multiplicities, degree] = self.schema.xml.knots else {
            return None;
        };
        let mut knots = self.pool.as_list(value(multiplicities)?)?.iter();
        let count = knots.try_fold(0_i64, |sum, &cell| sum.checked_add(whole(cell)?))?;
        usize::try_from(count.checked_sub(whole(value(degree)?)? + 1)?).ok()
    }
}
