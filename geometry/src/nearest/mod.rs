//! From a point back to parameters: the nearest point of a curve or a surface.

mod chords;
mod curves;
mod descent;
mod quadratic;
mod squares;
mod surfaces;
mod tree;
mod valley;
mod zone;

pub(crate) use chords::Chords;
