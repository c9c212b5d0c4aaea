//! A mesh of one surface, to a tolerance.
//!
//! Its lines are the surface's breaks, and more between them until each cell is proved flat. Each line runs
//! right across, so the mesh has no cracks.

mod flatness;
mod trapezoids;

use crate::pieces::{Cutter, Grid};
use crate::spline::vector::add;
use crate::spline::{MAX_POINTS, Mesh, Net, SplineError};
use crate::{Budget, GeometryError, Subject, Surface};

/// The share of the tolerance that fitting and closing gaps may take. The rest is for flattening.
const FITTING_SHARE: f64 = 0.2;
/// A triangle that an outline cuts from a cell is this many times as far from the surface as the cell's own, at most.
const CUT_CELL_ERROR: f64 = 3.0;
/// Checking a cell costs one of the budget's samples for so many of its control points.
const POINTS_PER_SAMPLE: usize = 4;

/// What lies between two neighbouring lines: a part of one row or column of the grid.
#[derive(Clone, Copy)]
struct Strip {
    span: usize,
    shares: [f64; 2],
    /// Whether its cells have yet to be checked.
    is_new: bool,
}

struct Lattice {
    grid: Grid,
    strips: [Vec<Strip>; 2],
}

impl Lattice {
    fn new(grid: Grid) -> Self {
        let whole = |span| Strip {
            span,
            shares: [0.0, 1.0],
            is_new: true,
        };
        let strips = grid
            .spans
            .each_ref()
            .map(|spans| (0..spans.len()).map(whole).collect());
        Self { grid, strips }
    }

    fn net(&self, spans: [usize; 2]) -> &Net {
        &self.grid.nets[spans[0] * self.grid.spans[1].len() + spans[1]]
    }

    /// Halves strips until every cell is flat.
    fn refine(
        &mut self,
        tolerance: f64,
        subject: &Subject,
        cutter: &mut Cutter<'_>,
    ) -> Result<(), GeometryError> {
        loop {
            let mut is_marked = self
                .strips
                .each_ref()
                .map(|strips| vec![false; strips.len()]);
            for (row, in_u) in self.strips[0].iter().enumerate() {
                for (column, in_v) in self.strips[1].iter().enumerate() {
                    // A cell of a marked strip is checked in the next round, by its halves.
                    if !(in_u.is_new || in_v.is_new) || is_marked[0][row] || is_marked[1][column] {
                        continue;
                    }
                    let net = self.net([in_u.span, in_v.span]);
                    cutter.pay(subject, net.points.len() / POINTS_PER_SAMPLE)?;
                    let cell = net.part(0, in_u.shares).part(1, in_v.shares);
                    if let Some(way) = flatness::way_to_halve(&cell, tolerance) {
                        is_marked[way][[row, column][way]] = true;
                    }
                }
            }
            if !is_marked.iter().flatten().any(|&is_marked| is_marked) {
                return Ok(());
            }
            self.halve(&is_marked)
                .map_err(|error| subject.fault(error))?;
        }
    }

    fn halve(&mut self, is_marked: &[Vec<bool>; 2]) -> Result<(), SplineError> {
        for (strips, is_marked) in self.strips.iter_mut().zip(is_marked) {
            for (strip, &is_new) in std::mem::take(strips).into_iter().zip(is_marked) {
                let [from, to] = strip.shares;
                let middle = from.midpoint(to);
                if !is_new {
                    strips.push(Strip { is_new, ..strip });
                } else if from < middle && middle < to {
                    strips.extend([[from, middle], [middle, to]].map(|shares| Strip {
                        shares,
                        is_new,
                        ..strip
                    }));
                } else {
                    return Err(SplineError::Resolution);
                }
            }
        }
        let [rows, columns] = self.strips.each_ref().map(|strips| strips.len() + 1);
        (rows * columns <= MAX_POINTS)
            .then_some(())
            .ok_or(SplineError::Resolution)
    }

    /// The lines of one direction, each by its span and its share of that.
    fn lines(&self, way: usize) -> impl Iterator<Item = (usize, f64)> {
        let ends = self.strips[way]
            .iter()
            .map(|strip| (strip.span, strip.shares[1]));
        [(0, 0.0)].into_iter().chain(ends)
    }

    fn parameters(&self, way: usize) -> Vec<f64> {
        let parameter = |(span, share): (usize, f64)| self.grid.spans[way][span].parameter(share);
        self.lines(way).map(parameter).collect()
    }

    /// Where the lines cross, row by row.
    fn points(&self) -> Vec<[f64; 3]> {
        let mut points = Vec::new();
        for (row, u) in self.lines(0) {
            for (column, v) in self.lines(1) {
                let net = self.net([row, column]);
                points.push(add(net.origin, net.offset_at([u, v])));
            }
        }
        points
    }
}

impl Surface {
    /// Triangles such that no point of the surface is further than `tolerance` from them. They are smaller where it
    /// bends more, and none lies across a knot line. Where curves bound the surface, they keep inside those.
    ///
    /// # Errors
    /// If the surface is unbounded or has a gap, or the tolerance is not positive or needs millions of points.
    pub fn tessellate(&self, tolerance: f64) -> Result<Mesh, GeometryError> {
        let budget = &mut Budget::for_one_curve();
        let face = self.face(budget)?;
        let windows = face.map_or(self.ranges(), |face| face.windows);
        let tolerance = tolerance / face.map_or(1.0, |_| CUT_CELL_ERROR);
        let cutter = &mut Cutter::new(budget);

        let mut lattice = Lattice::new(Grid::of_surface(
            self,
            windows,
            FITTING_SHARE * tolerance,
            cutter,
        )?);
        lattice.refine((1.0 - FITTING_SHARE) * tolerance, &self.0.subject, cutter)?;
        let points = lattice.points();
        let mut mesh = match face {
            Some(face) => {
                let lines = [0, 1].map(|way| lattice.parameters(way));
                trapezoids::mesh(face, &lines, &points, tolerance, cutter)?
            }
            None => Mesh::of_grid(points, lattice.strips[1].len() + 1),
        };
        mesh.drop_empty_triangles();
        Ok(mesh)
    }
}
