//! The curves and surfaces of ISO 10303-42, prepared for evaluation.
//!
//! The views of IFC's and STEP's crates make these (`curve.to_curve()`). So do [`ifc`](crate::ifc) and
//! [`step`](crate::step), from any instance.
//!
//! ```
//! use ifc4x3::{Id, IfcCurve};
//!
//! # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
//! let curve = model.get(Id::<IfcCurve>::new(70)).unwrap().to_curve()?;
//! assert_eq!(curve.point_at(curve.range().end)?.xyz(), [13.0, 7.0, 0.0]);
//! assert!(curve.length()? > 13.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod attributes;
pub(crate) mod builder;
pub(crate) mod curves;
pub(crate) mod family;
pub(crate) mod natives;
pub(crate) mod placements;
pub(crate) mod points;
pub(crate) mod propositions;
pub(crate) mod spirals;
pub(crate) mod splines;
pub(crate) mod surfaces;
pub(crate) mod trimming;
pub(crate) mod units;
pub(crate) mod writing;

#[doc(inline)]
pub use express_geometry::{
    BoundingBox, Cause, Curve, GeometryError, ParameterRange, Point, Surface, Transform,
};

/// How instances become geometry. It is no part of the stable interface.
#[doc(hidden)]
pub mod reading {
    pub use express_geometry::frame::Frame;

    pub use crate::geometry::attributes::Attributes;
    pub use crate::geometry::builder::{Builder, Built, MAX_DEPTH};
    pub use crate::geometry::family::Family;
    pub use crate::geometry::placements::{direction, operator};
    pub use crate::geometry::points::point_list;
    pub use crate::geometry::trimming::edge;
    pub use crate::geometry::units::{LENGTH, size};
}
