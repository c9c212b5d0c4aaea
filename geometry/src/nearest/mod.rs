//! From a point back to parameters: the nearest point of a curve or a surface.

mod chords;
mod curves;
mod descent;
mod surfaces;

pub(crate) use chords::Chords;
