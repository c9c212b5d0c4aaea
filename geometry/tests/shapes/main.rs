//! Every kind of curve and surface, against finite differences and closed forms.

mod alignments;
mod boxes;
mod conversions;
mod corners;
mod derivatives;
mod lengths;
mod nearest;
mod samples;
