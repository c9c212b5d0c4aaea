//! A placement's origin and axes.

use std::array::from_fn;

use crate::series::Vector;
use crate::spline::vector::{add, cross, distance, dot, scale, step, sub, unit};

/// Two directions are parallel if the sine of their angle is no more than this.
const PARALLEL: f64 = 1e-12;

/// An origin and three orthogonal unit axes.
#[derive(Debug, Clone, Copy)]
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

    /// The inverse of [`Self::place`].
    pub(crate) fn unplace<const N: usize>(self, world: Vector<N>) -> Vector<N> {
        let [x, y, z]: Vector<N> = from_fn(|i| world[i] - self.origin[i]);
        self.axes
            .map(|axis| x * axis[0] + y * axis[1] + z * axis[2])
    }

    pub fn to_local(self, world: [f64; 3]) -> [f64; 3] {
        self.axes.map(|axis| dot(axis, sub(world, self.origin)))
    }
}
