//! The table of ISO 10303-42's entities.

use super::units;
use crate::geometry::family::{Kinds, SplineEntities};
use crate::geometry::reading::{Attributes, Builder, Built, Family};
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
        entity: "placement",
        readers: &[
            ("axis2_placement_3d", placements::in_space),
            ("axis2_placement_2d", placements::in_plane),
            ("axis1_placement", placements::in_space),
        ],
    },
    cartesian_point: "cartesian_point",
    point_on_curve: "point_on_curve",
    point_on_surface: "point_on_surface",
    pcurve: "pcurve",
    splines: SplineEntities {
        curve: ["b_spline_curve_with_knots", "rational_b_spline_curve"],
        surface: ["b_spline_surface_with_knots", "rational_b_spline_surface"],
        bezier_curve: ["bezier_curve", "rational_b_spline_curve"],
    },
    reference_curve,
    angle_unit: |_, instance| units::radians(instance),
};

const CURVES: Kinds<Curve> = Kinds {
    entity: "curve",
    readers: &[
        ("line", curves::line),
        ("circle", curves::circle),
        ("b_spline_curve_with_knots", |builder, curve| {
            splines::curve(builder, curve, Knotting::Stated)
        }),
        ("uniform_curve", |builder, curve| {
            splines::curve(builder, curve, Knotting::Uniform)
        }),
        ("quasi_uniform_curve", |builder, curve| {
            splines::curve(builder, curve, Knotting::QuasiUniform)
        }),
        ("bezier_curve", |builder, curve| {
            splines::curve(builder, curve, Knotting::Bezier)
        }),
        ("b_spline_curve", |builder, curve| {
            splines::curve(builder, curve, Knotting::Unknown)
        }),
        ("pcurve", curves::pcurve),
        ("surface_curve", curves::surface_curve),
        ("ellipse", curves::ellipse),
        ("hyperbola", curves::hyperbola),
        ("parabola", curves::parabola),
        ("clothoid", spirals::clothoid),
        ("polyline", curves::polyline),
        ("trimmed_curve", trimming::trimmed),
        ("composite_curve", curves::composite),
        ("offset_curve_2d", curves::offset_in_plane),
        ("offset_curve_3d", curves::offset_in_space),
        ("curve_replica", curves::replica),
    ],
};

const SURFACES: Kinds<Surface> = Kinds {
    entity: "surface",
    readers: &[
        ("plane", surfaces::plane),
        ("cylindrical_surface", surfaces::cylinder),
        ("conical_surface", surfaces::cone),
        ("spherical_surface", surfaces::sphere),
        ("toroidal_surface", surfaces::torus),
        ("b_spline_surface_with_knots", |builder, surface| {
            splines::surface(builder, surface, Knotting::Stated)
        }),
        ("uniform_surface", |builder, surface| {
            splines::surface(builder, surface, Knotting::Uniform)
        }),
        ("quasi_uniform_surface", |builder, surface| {
            splines::surface(builder, surface, Knotting::QuasiUniform)
        }),
        ("bezier_surface", |builder, surface| {
            splines::surface(builder, surface, Knotting::Bezier)
        }),
        ("b_spline_surface", |builder, surface| {
            splines::surface(builder, surface, Knotting::Unknown)
        }),
        ("surface_of_linear_extrusion", surfaces::extrusion),
        ("surface_of_revolution", surfaces::revolution),
        ("offset_surface", surfaces::offset),
        ("rectangular_trimmed_surface", surfaces::trimmed),
        ("curve_bounded_surface", surfaces::curve_bounded),
        ("rectangular_composite_surface", surfaces::patches),
        ("surface_replica", surfaces::replica),
    ],
};

const POINTS: Kinds<Point> = Kinds {
    entity: "point",
    readers: &[
        ("point_on_curve", points::on_curve),
        ("point_on_surface", points::on_surface),
        ("degenerate_pcurve", points::degenerate_pcurve),
        ("point_replica", points::replica),
    ],
};

/// It is the one item of a representation of its own.
fn reference_curve(pcurve: Instance<'_>) -> Built<Instance<'_>> {
    let representation: Instance<'_> = pcurve.value("reference_to_curve")?;
    match representation.value::<Vec<Instance<'_>>>("items")?[..] {
        [curve] => Ok(curve),
        _ => Err(representation.fault("a pcurve's representation has to have one item")),
    }
}

crate::geometry::natives::natives!(FAMILY);

/// Prepares a `curve` for evaluation.
///
/// # Errors
/// If it is no curve, of a kind that is not supported, or its data make no curve.
pub fn curve(instance: &Instance<'_>) -> Result<Curve, GeometryError> {
    Builder::new(&FAMILY, instance.model()).curve(*instance)
}

/// Prepares a `surface` for evaluation.
///
/// # Errors
/// If it is no surface, of a kind that is not supported, or its data make no surface.
pub fn surface(instance: &Instance<'_>) -> Result<Surface, GeometryError> {
    Builder::new(&FAMILY, instance.model()).surface(*instance)
}

/// Where a `point` is.
///
/// # Errors
/// If it is no point, its basis cannot be evaluated, or its parameter is out of range.
pub fn location(instance: &Instance<'_>) -> Result<Point, GeometryError> {
    Builder::new(&FAMILY, instance.model()).point(*instance)
}
