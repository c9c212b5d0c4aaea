//! The directions from which a model is seen.

use std::f64::consts::FRAC_1_SQRT_2;

use super::extent::extents;
use super::figures::{Figure, all_points};

/// In the oblique view, one unit along y goes this far to the right, and this far up.
const DEPTH_RIGHT: f64 = 0.45;
const DEPTH_UP: f64 = 0.35;
/// Products lie flat, as a road does, if their height is no more than this share of their width.
const FLAT: f64 = 0.05;

/// From where a picture looks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// From above, with y up.
    Top,
    /// Along y, with z up.
    Front,
    /// Against x, with z up.
    Side,
    /// From above the front right corner.
    Iso,
    /// From the front, with y running up and to the right.
    Oblique,
}

impl View {
    /// For curves and surfaces in their own coordinates.
    pub(crate) fn for_items(figures: &[Figure]) -> Self {
        let is_flat = all_points(figures).all(|[_, _, z]| z == 0.0);
        if is_flat { Self::Top } else { Self::Oblique }
    }

    pub(crate) fn for_products(figures: &[Figure]) -> Self {
        let [x, y, z] = extents(all_points(figures)).map(|extent| extent.length());
        if z <= FLAT * x.max(y) {
            Self::Top
        } else {
            Self::Iso
        }
    }

    pub(crate) fn project(self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        match self {
            Self::Top => [x, y],
            Self::Front => [x, z],
            Self::Side => [y, z],
            Self::Iso => [(x + y) * FRAC_1_SQRT_2, (y - x + 2.0 * z) / 6.0_f64.sqrt()],
            Self::Oblique => [x + DEPTH_RIGHT * y, z + DEPTH_UP * y],
        }
    }
}
