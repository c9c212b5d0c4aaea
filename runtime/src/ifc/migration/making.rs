//! New points, directions and axes.

use crate::geometry::reading::Frame;
use crate::migration::Given;

pub(super) fn point(coordinates: &[f64]) -> Given {
    Given::instance(
        "IfcCartesianPoint",
        [("Coordinates", Given::list(coordinates.iter().copied()))],
    )
}

pub(super) fn direction(ratios: &[f64]) -> Given {
    Given::instance(
        "IfcDirection",
        [("DirectionRatios", Given::list(ratios.iter().copied()))],
    )
}

/// In two dimensions, the frame's z has to point up.
pub(super) fn axes(frame: &Frame, dim: usize) -> Given {
    let [x, _, z] = frame.axes;
    let location = ("Location", point(&frame.origin[..dim]));
    let reference = ("RefDirection", direction(&x[..dim]));
    match dim {
        2 => Given::instance("IfcAxis2Placement2D", [location, reference]),
        _ => Given::instance(
            "IfcAxis2Placement3D",
            [location, ("Axis", direction(&z)), reference],
        ),
    }
}
