//! B-spline and rational curves and surfaces, on plain slices.
//!
//! Making a [`Curve`] or a [`Surface`] checks and prepares the data once. Evaluating one then
//! allocates nothing, and gives finite numbers or an error.
//!
//! ```
//! use express_geometry::spline::{Curve, Knots};
//!
//! let knots = Knots::with_multiplicities(2, &[0.0, 1.0], &[3, 3])?;
//! let weights = [1.0, std::f64::consts::FRAC_1_SQRT_2, 1.0];
//! let quarter_circle = Curve::new(knots, &[[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]], Some(&weights))?;
//! let [x, y] = quarter_circle.point(0.3)?;
//! assert!((x.hypot(y) - 1.0).abs() < 1e-15);
//! # Ok::<(), express_geometry::spline::SplineError>(())
//! ```

mod bezier;
mod control;
mod curve;
mod curve_edits;
mod error;
mod homogeneous;
mod interpolation;
mod knots;
mod layout;
mod mesh;
mod net;
mod refinement;
mod surface;
mod surface_edits;
mod taylor;
#[doc(hidden)]
pub mod vector;

pub use curve::{Curve, CurveDerivatives};
pub use error::SplineError;
pub(crate) use homogeneous::Weighted;
pub(crate) use interpolation::bezier_through;
pub use knots::Knots;
pub(crate) use layout::Layout;
pub use mesh::Mesh;
pub(crate) use net::{Net, weighted};
pub use surface::{Direction, Surface, SurfaceDerivatives};

/// The highest degree.
pub(crate) const MAX_DEGREE: usize = 255;
/// The most points in a polyline or a mesh.
pub(crate) const MAX_POINTS: usize = 1 << 22;
/// The largest knot or coordinate, and the largest ratio of weights: their products stay finite.
const MAX_MAGNITUDE: f64 = 1e100;
/// A derivative of this share of its terms has a direction that is good to nine digits. A smaller one needs care.
const CLEAR: f64 = 1e-6;
