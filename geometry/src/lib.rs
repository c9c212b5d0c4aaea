//! The splines, curves and surfaces of ISO 10303-42, as plain numbers.
//!
//! To evaluate a spline from your own numbers, use [`spline`]:
//!
//! ```
//! use express_geometry::spline::{Curve, Knots};
//!
//! let knots = Knots::with_multiplicities(2, &[0.0, 1.0], &[3, 3])?;
//! let arch = Curve::new(knots, &[[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]], None)?;
//! assert_eq!(arch.point(0.5)?, [1.0, 1.0]);
//! # Ok::<(), express_geometry::spline::SplineError>(())
//! ```
//!
//! For the curves and surfaces of a model, depend on a generated crate. Its views give a [`Curve`] or a
//! [`Surface`], and its `runtime` re-exports all that is here.
#![warn(missing_docs)]

#[doc(hidden)]
pub mod alignment;
mod bounds;
mod budget;
mod closure;
mod containment;
mod conversion;
mod crossing;
#[doc(hidden)]
pub mod curve;
mod differential;
mod error;
#[doc(hidden)]
pub mod face;
#[doc(hidden)]
pub mod frame;
mod lengths;
mod limits;
mod nearest;
mod pieces;
#[doc(hidden)]
pub mod quadrature;
mod range;
mod sampling;
mod series;
mod side;
pub mod spline;
#[doc(hidden)]
pub mod surface;
mod tessellation;

use std::fmt;

pub use bounds::BoundingBox;
#[doc(hidden)]
pub use budget::Budget;
#[doc(inline)]
pub use curve::Curve;
#[doc(hidden)]
pub use error::Subject;
pub use error::{Cause, GeometryError};
#[doc(inline)]
pub use frame::Transform;
pub use range::ParameterRange;
#[doc(hidden)]
pub use range::Trim;
#[doc(inline)]
pub use surface::Surface;

/// A point in two or three dimensions. It dereferences to its coordinates, and displays them
/// separated by spaces.
#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    #[doc(hidden)]
    pub xyz: [f64; 3],
    #[doc(hidden)]
    pub dim: usize,
}

impl Point {
    /// The coordinates, with z = 0 for a point in two dimensions.
    pub fn xyz(self) -> [f64; 3] {
        self.xyz
    }
}

impl std::ops::Deref for Point {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.xyz[..self.dim]
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, coordinate) in self.iter().enumerate() {
            f.write_str(if position == 0 { "" } else { " " })?;
            // Adding zero turns -0 into 0; `Debug` uses an exponent where that is shorter.
            fmt::Debug::fmt(&(coordinate + 0.0), f)?;
        }
        Ok(())
    }
}
