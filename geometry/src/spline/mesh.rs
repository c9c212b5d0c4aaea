//! Triangles over a surface.

use std::ops::RangeInclusive;

use super::vector::{distance, length, mix};
use super::{MAX_POINTS, SplineError};

/// Two points are the same if they differ by this share of their coordinates.
const ROUNDING: f64 = 1e-14;

/// Triangles over a surface.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The corners. In a grid, one row of v comes after another as u grows.
    pub points: Vec<[f64; 3]>,
    /// Indices into `points`, anticlockwise about the surface's normal.
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Samples `point` in equal steps over both ranges.
    pub(crate) fn over<E>(
        ranges: [RangeInclusive<f64>; 2],
        steps: [usize; 2],
        invalid: impl FnOnce(SplineError) -> E,
        point: impl Fn(f64, f64) -> Result<[f64; 3], E>,
    ) -> Result<Self, E> {
        let [rows, columns] = steps.map(|steps| steps.saturating_add(1));
        if steps.contains(&0) || rows.saturating_mul(columns) > MAX_POINTS {
            return Err(invalid(SplineError::Resolution));
        }
        let parameter = |direction: usize, step: usize| {
            let (start, end) = ranges[direction].clone().into_inner();
            mix([start], [end], step as f64 / steps[direction] as f64)[0].clamp(start, end)
        };
        let mut points = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            for column in 0..columns {
                points.push(point(parameter(0, row), parameter(1, column))?);
            }
        }
        Ok(Self::of_grid(points, columns))
    }

    pub(crate) fn of_grid(points: Vec<[f64; 3]>, columns: usize) -> Self {
        Self {
            triangles: triangles(points.len() / columns, columns),
            points,
        }
    }

    /// Drops the triangles that have one point for two corners, as at a pole.
    pub(crate) fn drop_empty_triangles(&mut self) {
        self.triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|at| self.points[at as usize]);
            let rounding = ROUNDING * (length(a) + length(b) + length(c));
            distance(a, b).min(distance(b, c)).min(distance(c, a)) > rounding
        });
    }
}

/// Two triangles for each cell of a grid of points.
fn triangles(rows: usize, columns: usize) -> Vec<[u32; 3]> {
    let index = |row: usize, column: usize| (row * columns + column) as u32;
    let mut triangles = Vec::with_capacity(2 * (rows - 1) * (columns - 1));
    for row in 0..rows - 1 {
        for column in 0..columns - 1 {
            let corner = index(row, column);
            let opposite = index(row + 1, column + 1);
            triangles.push([corner, index(row + 1, column), opposite]);
            triangles.push([corner, opposite, index(row, column + 1)]);
        }
    }
    triangles
}
