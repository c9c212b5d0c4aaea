//! Gives lists their order, and lists of lists their shape. XML has those flat.

use super::Reading;
use crate::formats::xml::forms::{fixed_length, nesting};
use crate::formats::xml::notes::cut;
use crate::schema::def::{Aggregate, Type};
use crate::store::cell::{Cell, tag};

/// The `pos` of a member: its index in each list around it.
type Position = Vec<i64>;

pub(super) struct StatedPosition {
    /// Where among the reader's members its element's value goes.
    pub member: usize,
    pub position: Position,
}

pub(super) struct ReadValue {
    pub cell: Cell,
    /// Whether it is a flat list that should be a list of lists, and nothing has yet given the lengths of its rows.
    pub needs_shape: bool,
}

impl ReadValue {
    pub fn whole(cell: Cell) -> Self {
        Self {
            cell,
            needs_shape: false,
        }
    }
}

/// The numbers of a `pos` or an `arraySize`, of which there is at least one.
fn numbers<T: std::str::FromStr>(text: &str) -> Option<Vec<T>> {
    let all = text.split_ascii_whitespace().map(|word| word.parse().ok());
    all.collect::<Option<Vec<T>>>()
        .filter(|all| !all.is_empty())
}

impl Reading<'_> {
    /// The value of such an attribute, with a warning if it is none.
    pub(super) fn numbers<T: std::str::FromStr>(
        &mut self,
        name: &str,
        text: &str,
    ) -> Option<Vec<T>> {
        let all = numbers(text);
        if all.is_none() && !text.is_empty() {
            self.warning(format!(
                "{name}=\"{}\" is no list of whole numbers, and was passed over",
                cut(text)
            ));
        }
        all
    }

    /// Puts the members from `first` on in the order of their positions, if each has one. Rows that those
    /// give become lists, in no more than `depth` levels.
    pub(super) fn arrange(&mut self, first: usize, first_position: usize, depth: usize) {
        if self.positions.len() - first_position != self.members.len() - first {
            return self.warning(
                "only some members of a list have a `pos`, so all were read in the file's order",
            );
        }
        let positions = self
            .positions
            .drain(first_position..)
            .map(|stated| stated.position);
        let mut placed = Vec::from_iter(positions.zip(self.members.drain(first..)));
        placed.sort_by(|a, b| a.0.cmp(&b.0));
        let rows = self.rows(&placed, 0, depth);
        self.members.extend(rows);
    }

    /// Forgets the `pos` of the open value's last element, if that gave no member.
    #[inline]
    pub(super) fn drop_unused_position(&mut self, first_position: usize) {
        let last = self.positions[first_position..].last();
        if last.is_some_and(|stated| stated.member == self.members.len()) {
            self.positions.pop();
        }
    }

    /// The members of one list at that level, from the values inside it.
    fn rows(&mut self, placed: &[(Position, Cell)], level: usize, depth: usize) -> Vec<Cell> {
        let mut members = Vec::new();
        for row in placed.chunk_by(|a, b| a.0.get(level) == b.0.get(level)) {
            if level + 1 < depth && row[0].0.len() > level + 1 {
                let inner = self.rows(row, level + 1, depth);
                members.push(self.pool.push_members(tag::LIST, &inner));
            } else {
                members.extend(row.iter().map(|&(_, cell)| cell));
            }
        }
        members
    }

    /// Makes a list of the members from `first` on. `sizes` is its `arraySize`.
    #[inline]
    pub(super) fn finish_list(
        &mut self,
        first: usize,
        aggregate: &Aggregate,
        sizes: &[usize],
    ) -> ReadValue {
        let is_flat = self
            .members
            .get(first)
            .is_some_and(|member| member.tag() != tag::LIST);
        let is_nested = matches!(self.schema.unwrapped(*aggregate.member), Type::Aggregate(_));
        let needs_shape = is_flat && is_nested && !self.fold(first, aggregate, sizes);
        let list = self.pool.push_members(tag::LIST, &self.members[first..]);
        self.members.truncate(first);
        ReadValue {
            cell: list,
            needs_shape,
        }
    }

    /// Replaces flat members with rows, if their lengths are known.
    fn fold(&mut self, first: usize, aggregate: &Aggregate, sizes: &[usize]) -> bool {
        let inner = nesting(self.schema, *aggregate.member).levels;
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
    pub(super) fn shape_list(&mut self, index: u32, position: usize) {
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
            match self.instructions.doubts.get_mut(&(index, position)) {
                Some(doubt) => *doubt = Some(message),
                None => self.notes.error(record.line as usize, message),
            }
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
