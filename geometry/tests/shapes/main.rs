//! Every kind of curve and surface, against finite differences and closed forms.

mod alignments;
mod boxes;
mod closure;
mod conversions;
mod corners;
mod curvatures;
mod derivatives;
mod lengths;
mod meshes;
mod nearest;
mod samples;
