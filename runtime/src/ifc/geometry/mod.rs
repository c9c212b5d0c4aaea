//! The geometry of any IFC release: its table of entities, and the kinds that only IFC has.

mod alignments;
mod early_alignments;
mod indexed;
pub(super) mod profiles;
mod segments;
mod units;
pub(super) mod world;

use crate::geometry::family::{Kinds, SplineEntities};
use crate::geometry::reading::{Attributes, Builder, Family};
use crate::geometry::splines::{self, Knotting};
use crate::geometry::{
    Curve, GeometryError, Point, Surface, curves, placements, points, spirals, surfaces, trimming,
};
use crate::store::Instance;

#[doc(hidden)]
pub static FAMILY: Family = Family {
    curves: CURVES,
    surfaces: SURFACES,
    points: POINTS,
    placements: Kinds {
        entity: "IfcPlacement",
        readers: &[
            ("IfcAxis2Placement3D", placements::in_space),
            ("IfcAxis2Placement2D", placements::in_plane),
            ("IfcAxis1Placement", placements::in_space),
            ("IfcAxis2PlacementLinear", alignments::linear_axes),
        ],
    },
    cartesian_point: "IfcCartesianPoint",
    point_on_curve: "IfcPointOnCurve",
    point_on_surface: "IfcPointOnSurface",
    pcurve: "IfcPcurve",
    splines: SplineEntities {
        curve: [
            "IfcBSplineCurveWithKnots",
            "IfcRationalBSplineCurveWithKnots",
        ],
        surface: [
            "IfcBSplineSurfaceWithKnots",
            "IfcRationalBSplineSurfaceWithKnots",
        ],
        bezier_curve: ["IfcBezierCurve", "IfcRationalBezierCurve"],
    },
    reference_curve: |pcurve| pcurve.value("ReferenceCurve"),
    angle_unit: units::angle_unit,
};

const CURVES: Kinds<Curve> = Kinds {
    entity: "IfcCurve",
    readers: &[
        ("IfcTrimmedCurve", trimming::trimmed),
        ("IfcPolyline", curves::polyline),
        ("IfcLine", curves::line),
        ("IfcCircle", curves::circle),
        ("IfcEllipse", curves::ellipse),
        ("IfcBSplineCurveWithKnots", |builder, curve| {
            splines::curve(builder, curve, Knotting::Stated)
        }),
        ("IfcBezierCurve", |builder, curve| {
            splines::curve(builder, curve, Knotting::Bezier)
        }),
        ("IfcBSplineCurve", |builder, curve| {
            splines::curve(builder, curve, Knotting::Unknown)
        }),
        ("IfcPcurve", curves::pcurve),
        ("IfcSurfaceCurve", curves::surface_curve),
        ("IfcIndexedPolyCurve", indexed::poly_curve),
        ("IfcGradientCurve", alignments::gradient),
        ("IfcSegmentedReferenceCurve", alignments::canted),
        ("IfcCompositeCurve", curves::composite),
        ("IfcCurveSegment", segments::segment),
        ("IfcPolynomialCurve", segments::polynomial),
        ("IfcClothoid", spirals::clothoid),
        ("IfcCosineSpiral", segments::wave_spiral),
        ("IfcSineSpiral", segments::wave_spiral),
        (
            "IfcSecondOrderPolynomialSpiral",
            segments::polynomial_spiral,
        ),
        ("IfcThirdOrderPolynomialSpiral", segments::polynomial_spiral),
        (
            "IfcSeventhOrderPolynomialSpiral",
            segments::polynomial_spiral,
        ),
        ("IfcOffsetCurve2D", curves::offset_in_plane),
        ("IfcOffsetCurve3D", curves::offset_in_space),
        ("IfcOffsetCurveByDistances", alignments::offset_by_distances),
        ("IfcAlignmentCurve", early_alignments::alignment),
        ("IfcCurveSegment2D", early_alignments::horizontal_segment),
    ],
};

const SURFACES: Kinds<Surface> = Kinds {
    entity: "IfcSurface",
    readers: &[
        ("IfcPlane", surfaces::plane),
        ("IfcBSplineSurfaceWithKnots", |builder, surface| {
            splines::surface(builder, surface, Knotting::Stated)
        }),
        ("IfcCylindricalSurface", surfaces::cylinder),
        ("IfcSphericalSurface", surfaces::sphere),
        ("IfcToroidalSurface", surfaces::torus),
        ("IfcRectangularTrimmedSurface", surfaces::trimmed),
        ("IfcSurfaceOfLinearExtrusion", profiles::extrusion),
        ("IfcSurfaceOfRevolution", profiles::revolution),
        ("IfcCurveBoundedPlane", profiles::bounded_plane),
        ("IfcCurveBoundedSurface", surfaces::curve_bounded),
    ],
};

const POINTS: Kinds<Point> = Kinds {
    entity: "IfcPoint",
    readers: &[
        ("IfcPointOnCurve", points::on_curve),
        ("IfcPointOnSurface", points::on_surface),
        (
            "IfcPointByDistanceExpression",
            alignments::point_by_distance,
        ),
    ],
};

crate::geometry::natives::natives!(FAMILY);

/// Prepares an IfcCurve or an IfcCurveSegment for evaluation.
///
/// # Errors
/// If it is no curve, of a kind that is not supported, or its data make no curve.
pub fn curve(instance: &Instance<'_>) -> Result<Curve, GeometryError> {
    Builder::new(&FAMILY, instance.model()).curve(*instance)
}

/// Prepares an IfcSurface for evaluation.
///
/// # Errors
/// If it is no surface, of a kind that is not supported, or its data make no surface.
pub fn surface(instance: &Instance<'_>) -> Result<Surface, GeometryError> {
    Builder::new(&FAMILY, instance.model()).surface(*instance)
}

/// Where an IfcPoint is.
///
/// # Errors
/// If it is no point, its basis cannot be evaluated, or its parameter is out of range.
pub fn location(instance: &Instance<'_>) -> Result<Point, GeometryError> {
    Builder::new(&FAMILY, instance.model()).point(*instance)
}
