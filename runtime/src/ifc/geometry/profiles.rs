//! Profiles that are one curve, and the surfaces that they sweep; and bounded planes.

use std::f64::consts::FRAC_1_SQRT_2;

use express_geometry::curve::Shape;
use express_geometry::spline::vector::scale;
use express_geometry::surface::{self, Region};
use express_geometry::{Cause, Curve, Surface};

use crate::geometry::builder::reader;
use crate::geometry::curves::through;
use crate::geometry::family::Kinds;
use crate::geometry::reading::{Attributes, Builder, Built, Frame, direction, operator};
use crate::geometry::surfaces::{placed, revolved, unplaced};
use crate::store::Instance;

const PROFILES: Kinds<Curve> = Kinds {
    entity: "IfcProfileDef",
    readers: &[
        // These have more to them than their supertypes below.
        ("IfcCenterLineProfileDef", not_one_curve),
        ("IfcArbitraryProfileDefWithVoids", not_one_curve),
        ("IfcCircleHollowProfileDef", not_one_curve),
        ("IfcRectangleHollowProfileDef", not_one_curve),
        ("IfcArbitraryOpenProfileDef", |builder, profile| {
            builder.curve(profile.value("Curve")?)
        }),
        ("IfcArbitraryClosedProfileDef", |builder, profile| {
            builder.curve(profile.value("OuterCurve")?)
        }),
        ("IfcCircleProfileDef", |builder, profile| {
            conic(builder, profile, ["Radius"; 2])
        }),
        ("IfcEllipseProfileDef", |builder, profile| {
            conic(builder, profile, ["SemiAxis1", "SemiAxis2"])
        }),
        ("IfcRoundedRectangleProfileDef", rounded_rectangle),
        ("IfcRectangleProfileDef", rectangle),
        ("IfcTrapeziumProfileDef", trapezium),
        ("IfcDerivedProfileDef", derived),
    ],
};

/// The one curve of a profile.
pub fn profile<'m>(builder: &mut Builder<'m>, profile: Instance<'m>) -> Built<Curve> {
    builder.curve_by(profile, reader(&PROFILES, profile)?)
}

/// Where a parameterised profile lies, or how a derived one is moved from its parent.
pub fn profile_frame<'m>(builder: &mut Builder<'m>, profile: Instance<'m>) -> Built<Frame> {
    let (frame, dim) = if profile.is_a("IfcMirroredProfileDef") {
        let mut mirror = Frame::WORLD;
        mirror.axes[0][0] = -1.0;
        (mirror, 2)
    } else if profile.is_a("IfcDerivedProfileDef") {
        operator(builder, profile.value("Operator")?)?
    } else if let Some(position) = profile.if_declared("Position")? {
        builder.placement(position)?
    } else {
        (Frame::WORLD, 2)
    };
    profile.require_dim(dim, 2)?;
    Ok(frame)
}

fn not_one_curve<'m>(_: &mut Builder<'m>, profile: Instance<'m>) -> Built<Curve> {
    Err(profile.fault(Cause::NotSupported))
}

fn moved<'m>(builder: &mut Builder<'m>, profile: Instance<'m>, curve: Curve) -> Built<Curve> {
    let frame = profile_frame(builder, profile)?;
    Ok(Curve::new(
        profile.subject(),
        curve.dim(),
        Shape::Replica(curve, frame),
    ))
}

fn derived<'m>(builder: &mut Builder<'m>, derived: Instance<'m>) -> Built<Curve> {
    let parent = profile(builder, derived.value("ParentProfile")?)?;
    moved(builder, derived, parent)
}

fn conic<'m>(
    builder: &mut Builder<'m>,
    profile: Instance<'m>,
    [first, second]: [&str; 2],
) -> Built<Curve> {
    let shape = Shape::Ellipse {
        frame: profile_frame(builder, profile)?,
        radii: [profile.positive(first)?, profile.positive(second)?],
        unit: builder.angle_unit(profile)?,
    };
    Ok(Curve::new(profile.subject(), 2, shape))
}

/// Counter-clockwise from the lower left.
fn quadrangle<'m>(
    builder: &mut Builder<'m>,
    profile: Instance<'m>,
    corners: [[f64; 2]; 4],
) -> Built<Curve> {
    let points = corners
        .iter()
        .chain(&corners[..1])
        .map(|&[x, y]| [x, y, 0.0]);
    moved(builder, profile, through(profile, points.collect(), 2)?)
}

fn rectangle<'m>(builder: &mut Builder<'m>, profile: Instance<'m>) -> Built<Curve> {
    let x = profile.positive("XDim")? / 2.0;
    let y = profile.positive("YDim")? / 2.0;
    quadrangle(builder, profile, [[-x, -y], [x, -y], [x, y], [-x, y]])
}

/// Its position is the centre of the box around it.
fn trapezium<'m>(builder: &mut Builder<'m>, profile: Instance<'m>) -> Built<Curve> {
    let bottom = profile.positive("BottomXDim")?;
    let top_left = profile.finite("TopXOffset")?;
    let top_right = top_left + profile.positive("TopXDim")?;
    let y = profile.positive("YDim")? / 2.0;
    let centre = f64::midpoint(top_left.min(0.0), top_right.max(bottom));
    let corners = [[0.0, -y], [bottom, -y], [top_right, y], [top_left, y]];
    quadrangle(builder, profile, corners.map(|[x, y]| [x - centre, y]))
}

/// The bottom side, the arc after it, and so on counter-clockwise.
fn rounded_rectangle<'m>(builder: &mut Builder<'m>, profile: Instance<'m>) -> Built<Curve> {
    let radius = profile.positive("RoundingRadius")?;
    let x = profile.positive("XDim")? / 2.0 - radius;
    let y = profile.positive("YDim")? / 2.0 - radius;
    if x < 0.0 || y < 0.0 {
        return Err(profile.fault_of("RoundingRadius", "is more than half a side"));
    }
    let unit = builder.angle_unit(profile)?;
    let centres = [[-x, -y], [x, -y], [x, y], [-x, y]];
    let outwards = [[0.0, -1.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0]];
    let point = |[x, y]: [f64; 2], [dx, dy]: [f64; 2]| [x + radius * dx, y + radius * dy, 0.0];

    let mut parts = Vec::new();
    for side in 0..4 {
        let next = (side + 1) % 4;
        let ends = [side, next].map(|corner| point(centres[corner], outwards[side]));
        if ends[0] != ends[1] {
            parts.push((through(profile, ends.into(), 2)?, true, None));
        }
        let diagonal =
            [0, 1].map(|axis| (outwards[side][axis] + outwards[next][axis]) * FRAC_1_SQRT_2);
        let arc = [outwards[side], diagonal, outwards[next]].map(|way| point(centres[next], way));
        parts.push((Curve::arc(profile.subject(), 2, arc, unit), true, None));
    }
    moved(
        builder,
        profile,
        Curve::composite(profile.subject(), parts)?,
    )
}

pub(super) fn extrusion<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let along = direction(surface, surface.value("ExtrudedDirection")?, 3)?;
    let along = scale(along, surface.value("Depth")?);
    let curve = profile(builder, surface.value("SweptCurve")?)?;
    placed(
        builder,
        surface,
        surface.optional("Position")?,
        surface::Shape::Extrusion(curve, along),
    )
}

pub(super) fn revolution<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let curve = profile(builder, surface.value("SweptCurve")?)?;
    let shape = revolved(builder, surface, curve)?;
    placed(builder, surface, surface.optional("Position")?, shape)
}

/// Its boundaries are in the plane's own coordinates.
pub(super) fn bounded_plane<'m>(
    builder: &mut Builder<'m>,
    surface: Instance<'m>,
) -> Built<Surface> {
    let basis = builder.surface(surface.value("BasisSurface")?)?;
    // The holes are required, but exporters write `$` for none.
    let holes: Vec<Instance<'m>> = surface.optional("InnerBoundaries")?.unwrap_or_default();
    let mut outlines = Vec::new();
    let mut boundaries = Vec::new();
    for boundary in [surface.value("OuterBoundary")?].into_iter().chain(holes) {
        let outline = builder.curve(boundary)?;
        boundaries.push(Curve::new(
            boundary.subject(),
            3,
            Shape::OnSurface(basis.clone(), outline.clone()),
        ));
        outlines.push(outline);
    }
    let region = Region {
        boundaries,
        outlines: Ok(outlines),
        has_implicit_outer: false,
    };
    unplaced(surface, surface::Shape::Bounded(basis, region))
}
