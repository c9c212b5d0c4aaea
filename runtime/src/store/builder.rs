//! Fills a model with the instances that a reader finds, whatever the file's format.

use super::cell::Cell;
use super::pool::Pool;
use super::{AnyModel, Numbers, Record, Surroundings};
use crate::error::Error;
use crate::parallel;
use crate::schema::{InstanceShape, Schema};

/// Instances that were read apart from the model, perhaps on another thread. Their values are in a
/// pool of the batch's own, and refer to other instances by number.
#[derive(Default)]
pub(crate) struct Batch {
    records: Vec<Record>,
    shapes: Vec<InstanceShape>,
    highest_number: u64,
}

/// A batch's number for one of its shapes.
#[derive(Clone, Copy)]
pub(crate) struct ShapeNumber(u32);

impl Batch {
    pub fn add_shape(&mut self, shape: InstanceShape) -> ShapeNumber {
        self.shapes.push(shape);
        ShapeNumber(self.shapes.len() as u32 - 1)
    }

    /// Adds an instance, and moves its values into the batch's pool. `line` counts from the batch's first.
    #[inline]
    pub fn add(
        &mut self,
        number: u64,
        shape: ShapeNumber,
        line: usize,
        values: &mut Vec<Cell>,
        pool: &mut Pool,
    ) {
        self.records.push(Record {
            number,
            start: pool.cells.len() as u32,
            length: values.len() as u32,
            layout: shape.0,
            line: line as u32,
        });
        pool.cells.append(values);
        self.highest_number = self.highest_number.max(number);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Drops the instances after the first `length`.
    pub fn truncate(&mut self, length: usize) {
        self.records.truncate(length);
    }

    /// Empties the batch, and keeps its buffers.
    pub fn clear(&mut self) {
        self.records.clear();
        self.shapes.clear();
        self.highest_number = 0;
    }
}

/// Where a batch's pool went in the model's.
#[derive(Clone, Copy)]
pub(crate) struct Relocation {
    first_cell: u64,
    first_byte: u64,
}

impl Relocation {
    #[inline]
    pub fn of(self, cell: Cell) -> Cell {
        cell.moved(self.first_cell, self.first_byte)
    }
}

pub(crate) struct Builder {
    model: AnyModel,
    highest_number: u64,
}

impl Builder {
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            model: AnyModel::without_header(schema),
            highest_number: 0,
        }
    }

    /// A builder that takes over a whole model's values. Each record's layout is a position in `shapes`.
    #[cfg(feature = "xml")]
    pub fn adopting(
        schema: &'static Schema,
        pool: Pool,
        mut records: Vec<Record>,
        shapes: &[&InstanceShape],
        highest_number: u64,
    ) -> Self {
        let mut model = AnyModel::without_header(schema);
        let layouts: Vec<u32> = shapes
            .iter()
            .map(|shape| model.layout_number(shape))
            .collect();
        for record in &mut records {
            record.layout = layouts[record.layout as usize];
        }
        (model.pool, model.records) = (pool, records);
        Self {
            model,
            highest_number,
        }
    }

    /// How many instances the model has so far.
    pub fn len(&self) -> usize {
        self.model.records.len()
    }

    /// Copies a batch and its pool to the end of the model.
    pub fn append(&mut self, batch: &Batch, pool: &Pool, first_line: usize) -> Relocation {
        let model = &mut self.model;
        let relocation = Relocation {
            first_cell: model.pool.cells.len() as u64,
            first_byte: model.pool.text.len() as u64,
        };
        model
            .pool
            .cells
            .extend(pool.cells.iter().map(|&cell| relocation.of(cell)));
        model.pool.text.push_str(&pool.text);
        for (&cell, spelling) in &pool.spellings {
            model
                .pool
                .spellings
                .insert(relocation.of(cell), spelling.clone());
        }

        let layouts: Vec<u32> = batch
            .shapes
            .iter()
            .map(|shape| model.layout_number(shape))
            .collect();
        model
            .records
            .extend(batch.records.iter().map(|record| Record {
                start: record.start.wrapping_add(relocation.first_cell as u32),
                layout: layouts[record.layout as usize],
                line: record.line.saturating_add(first_line as u32),
                ..*record
            }));
        self.highest_number = self.highest_number.max(batch.highest_number);
        relocation
    }

    /// The model, with each reference tied to its instance.
    pub fn finish(self, surroundings: Surroundings) -> Result<AnyModel, Error> {
        let mut model = self.model;
        if !model.pool.fits() {
            return Err(too_large());
        }
        model.numbers = Numbers::with_room(model.records.len(), self.highest_number);
        for (index, record) in (0..).zip(&model.records) {
            model.numbers.claim(record.number, index);
        }
        for &number in surroundings.skipped.iter().chain(&surroundings.external) {
            model.numbers.reserve(number);
        }
        model.surroundings = surroundings;
        resolve_references(&mut model);
        model.set_foreign_sections_aside();
        Ok(model)
    }
}

pub(crate) fn too_large() -> Error {
    Error::TooLarge("the model is larger than 4 GiB, which is the limit".to_owned())
}

fn resolve_references(model: &mut AnyModel) {
    const CELLS_IN_TASK: usize = 1 << 18;

    let mut cells = std::mem::take(&mut model.pool.cells);
    let highest_dangling = parallel::map(cells.chunks_mut(CELLS_IN_TASK).collect(), |cells| {
        let mut highest = 0;
        for cell in cells {
            let Some(number) = model.pool.number(*cell) else {
                continue;
            };
            match model.numbers.get(number) {
                Some(index) => *cell = Cell::instance(index),
                None => highest = highest.max(number),
            }
        }
        highest
    });
    model.pool.cells = cells;
    for number in highest_dangling {
        model.numbers.reserve(number);
    }
}
