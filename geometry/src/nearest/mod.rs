//! From a point back to parameters: the nearest point of a curve or a surface.
//!
//! It is found by branch and bound. A part is left only when its control points prove that it is no nearer
//! than the best point so far.

mod curves;
mod descent;
mod endless;
mod quadratic;
mod search;
mod squares;
mod surfaces;
mod tree;
mod valley;
mod zone;

pub(crate) use tree::Tree;
