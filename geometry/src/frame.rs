//! A placement's origin and axes.

use std::array::from_fn;
use std::ops::Mul;

use crate::series::Vector;
use crate::spline::vector::{add, cross, distance, dot, is_finite, scale, step, sub, unit};

/// Two directions are parallel if the sine of their angle is no more than this.
const PARALLEL: f64 = 1e-12;

/// Where something is in the coordinates around it: a move and a turn, and for a mapped item perhaps
/// a scale or a mirror too. `outer * inner` places first by `inner`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform(#[doc(hidden)] pub Frame);

impl Transform {
    /// The matrix, row by row. Its columns are the x, y and z axes and the origin.
    pub fn matrix(self) -> [[f64; 4]; 4] {
        let Frame { origin, axes } = self.0;
        let row = |i: usize| [axes[0][i], axes[1][i], axes[2][i], origin[i]];
        [row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0]]
    }

    /// Where a point of the inner coordinates is in the outer ones.
    pub fn apply(self, point: [f64; 3]) -> [f64; 3] {
        self.0.to_world(point)
    }
}

impl Mul for Transform {
    type Output = Self;

    fn mul(self, inner: Self) -> Self {
        Self(self.0 * inner.0)
    }
}

/// An origin and three axes. They are orthogonal unit vectors, unless an operator has scaled them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[doc(hidden)]
pub struct Frame {
    pub origin: [f64; 3],
    pub axes: [[f64; 3]; 3],
}

impl Frame {
    pub const WORLD: Self = Self {
        origin: [0.0; 3],
        axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
    };

    /// `z` is a unit vector; the x axis is as near to the unit vector `towards` as it can be.
    /// `None` if the two are parallel.
    pub fn new(origin: [f64; 3], z: [f64; 3], towards: Option<[f64; 3]>) -> Option<Self> {
        let across = |direction: [f64; 3]| {
            let projected = step(direction, -dot(direction, z), z);
            if distance(projected, [0.0; 3]) > PARALLEL {
                unit(projected)
            } else {
                None
            }
        };
        let x = match towards {
            Some(towards) => across(towards)?,
            None => Self::WORLD.axes.into_iter().find_map(across)?,
        };
        Some(Self {
            origin,
            axes: [x, cross(z, x), z],
        })
    }

    /// `x` is a unit vector; the z axis is as near to the world's as it can be.
    pub fn with_x(origin: [f64; 3], x: [f64; 3]) -> Self {
        let [_, world_y, world_z] = Self::WORLD.axes;
        let y = unit(cross(world_z, x)).unwrap_or(world_y);
        Self {
            origin,
            axes: [x, y, cross(x, y)],
        }
    }

    pub fn to_world(self, local: [f64; 3]) -> [f64; 3] {
        let mut offset = [0.0; 3];
        for (axis, coordinate) in self.axes.into_iter().zip(local) {
            offset = add(offset, scale(axis, coordinate));
        }
        add(self.origin, offset)
    }

    #[inline(always)]
    pub(crate) fn place<const N: usize>(self, [x, y, z]: Vector<N>) -> Vector<N> {
        let [along_x, along_y, along_z] = self.axes;
        from_fn(|i| x * along_x[i] + y * along_y[i] + z * along_z[i] + self.origin[i])
    }

    /// The inverse of [`Self::place`], for axes that are not scaled.
    pub(crate) fn unplace<const N: usize>(self, world: Vector<N>) -> Vector<N> {
        let [x, y, z]: Vector<N> = from_fn(|i| world[i] - self.origin[i]);
        self.axes
            .map(|axis| x * axis[0] + y * axis[1] + z * axis[2])
    }

    /// For axes that are not scaled.
    #[must_use]
    pub fn inverse(self) -> Self {
        Self {
            origin: self.to_local([0.0; 3]),
            axes: from_fn(|i| self.axes.map(|axis| axis[i])),
        }
    }

    /// The most that it stretches a length.
    pub(crate) fn stretch(self) -> f64 {
        // No eigenvalue of the axes' products is greater than the sum of a row.
        let row = |axis| self.axes.iter().map(|&other| dot(axis, other).abs()).sum();
        self.axes.map(row).into_iter().fold(0.0, f64::max).sqrt()
    }

    pub fn is_finite(self) -> bool {
        is_finite(self.origin) && self.axes.into_iter().all(is_finite)
    }

    /// For axes that are not scaled.
    pub fn to_local(self, world: [f64; 3]) -> [f64; 3] {
        self.axes.map(|axis| dot(axis, sub(world, self.origin)))
    }
}

impl Mul for Frame {
    type Output = Self;

    fn mul(self, inner: Self) -> Self {
        let turn = Self {
            origin: [0.0; 3],
            ..self
        };
        Self {
            origin: self.to_world(inner.origin),
            axes: inner.axes.map(|axis| turn.to_world(axis)),
        }
    }
}
