//! The kinds of surface that ISO 10303-42 defines, but for splines.

use express_geometry::spline::Direction;
use express_geometry::surface::{Patch, Region, Shape};
use express_geometry::{Cause, Curve, Surface};

use super::curves::{composite_of, reference_curve};
use super::placements::{operator, vector};
use super::reading::{Attributes, Builder, Built, Frame};
use super::trimming::trim;
use crate::store::{Instance, List};

/// A surface in the frame of a placement, if it has one.
pub(crate) fn placed<'m>(
    builder: &mut Builder<'m>,
    surface: Instance<'m>,
    position: Option<Instance<'m>>,
    shape: Shape,
) -> Built<Surface> {
    let (frame, dim) = match position {
        Some(position) => builder.placement(position)?,
        None => (Frame::WORLD, 3),
    };
    surface.require_dim(dim, 3)?;
    Ok(Surface::new(surface.subject(), frame, shape))
}

fn elementary<'m>(
    builder: &mut Builder<'m>,
    surface: Instance<'m>,
    shape: Shape,
) -> Built<Surface> {
    placed(builder, surface, Some(surface.value("position")?), shape)
}

pub(crate) fn unplaced(surface: Instance<'_>, shape: Shape) -> Built<Surface> {
    Ok(Surface::new(surface.subject(), Frame::WORLD, shape))
}

pub(crate) fn plane<'m>(builder: &mut Builder<'m>, plane: Instance<'m>) -> Built<Surface> {
    elementary(builder, plane, Shape::Plane)
}

pub(crate) fn cylinder<'m>(builder: &mut Builder<'m>, cylinder: Instance<'m>) -> Built<Surface> {
    let shape = Shape::Cylinder {
        radius: cylinder.positive("radius")?,
        unit: builder.angle_unit(cylinder)?,
    };
    elementary(builder, cylinder, shape)
}

pub(crate) fn cone<'m>(builder: &mut Builder<'m>, cone: Instance<'m>) -> Built<Surface> {
    let unit = builder.angle_unit(cone)?;
    let shape = Shape::Cone {
        radius: cone.finite("radius")?,
        slope: (cone.finite("semi_angle")? * unit).tan(),
        unit,
    };
    elementary(builder, cone, shape)
}

pub(crate) fn sphere<'m>(builder: &mut Builder<'m>, sphere: Instance<'m>) -> Built<Surface> {
    let shape = Shape::Sphere {
        radius: sphere.positive("radius")?,
        unit: builder.angle_unit(sphere)?,
    };
    elementary(builder, sphere, shape)
}

pub(crate) fn torus<'m>(builder: &mut Builder<'m>, torus: Instance<'m>) -> Built<Surface> {
    let major = torus.positive("major_radius")?;
    let minor = torus.positive("minor_radius")?;
    let unit = builder.angle_unit(torus)?;
    if !torus.has("select_outer") {
        return elementary(builder, torus, Shape::Torus { major, minor, unit });
    }
    if major > minor {
        return Err(torus.fault("its tube does not reach its axis, so it is not degenerate"));
    }
    let is_outer = torus.value("select_outer")?;
    elementary(
        builder,
        torus,
        Shape::DegenerateTorus {
            major,
            minor,
            unit,
            is_outer,
        },
    )
}

pub(crate) fn extrusion<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let curve = builder.curve(surface.value("swept_curve")?)?;
    let along = vector(surface, surface.value("extrusion_axis")?, 3)?;
    unplaced(surface, Shape::Extrusion(curve, along))
}

pub(crate) fn revolution<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let curve = builder.curve(surface.value("swept_curve")?)?;
    unplaced(surface, revolved(builder, surface, curve)?)
}

pub(crate) fn revolved<'m>(
    builder: &mut Builder<'m>,
    surface: Instance<'m>,
    curve: Curve,
) -> Built<Shape> {
    Ok(Shape::Revolution {
        curve,
        axis: builder.placement(surface.value("axis_position")?)?.0,
        unit: builder.angle_unit(surface)?,
    })
}

pub(crate) fn trimmed<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let basis = builder.surface(surface.value("basis_surface")?)?;
    let mut trim_in = |direction: Direction, [from, to, sense]: [&str; 3]| {
        let from = surface.value(from)?;
        let to = surface.value(to)?;
        let sense = surface.value(sense)?;
        let is_closed = || basis.is_closed_within(direction, &mut builder.budget);
        trim(
            surface,
            basis.ranges()[direction.index()],
            [from, to],
            sense,
            is_closed,
        )
    };
    let trims = [
        trim_in(Direction::U, ["u1", "u2", "usense"])?,
        trim_in(Direction::V, ["v1", "v2", "vsense"])?,
    ];
    unplaced(surface, Shape::Trimmed(basis, trims))
}

pub(crate) fn offset<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let basis = builder.surface(surface.value("basis_surface")?)?;
    unplaced(surface, Shape::Offset(basis, surface.finite("distance")?))
}

pub(crate) fn replica<'m>(builder: &mut Builder<'m>, replica: Instance<'m>) -> Built<Surface> {
    let parent = builder.surface(replica.value("parent_surface")?)?;
    let (frame, dim) = operator(builder, replica.value("transformation")?)?;
    replica.require_dim(dim, 3)?;
    Ok(Surface::new(
        replica.subject(),
        frame,
        Shape::Replica(parent),
    ))
}

pub(crate) fn curve_bounded<'m>(
    builder: &mut Builder<'m>,
    surface: Instance<'m>,
) -> Built<Surface> {
    let basis: Instance<'m> = surface.value("basis_surface")?;
    let given: Vec<Instance<'m>> = surface.value("boundaries")?;
    let boundaries = given
        .iter()
        .map(|&boundary| builder.curve(boundary))
        .collect::<Built<_>>()?;
    let outlines = given
        .iter()
        .map(|&boundary| outline(builder, boundary, basis))
        .collect();
    let region = Region {
        boundaries,
        outlines,
        has_implicit_outer: surface.value("implicit_outer")?,
    };
    unplaced(surface, Shape::Bounded(builder.surface(basis)?, region))
}

/// A curve on a surface, as a curve of (u, v). It has been built in space, so it has no cycle.
fn outline<'m>(
    builder: &mut Builder<'m>,
    curve: Instance<'m>,
    surface: Instance<'m>,
) -> Built<Curve> {
    builder
        .budget
        .spend_part(1, usize::MAX)
        .map_err(|cause| curve.fault(cause))?;
    if curve.has("segments") {
        return composite_of(builder, curve, &|builder, parent| {
            outline(builder, parent, surface)
        });
    }
    let candidates: Vec<Instance<'m>> = curve
        .if_declared("associated_geometry")?
        .unwrap_or(vec![curve]);
    let is_on_surface = |pcurve: &Instance<'m>| {
        pcurve.is_a(builder.family.pcurve) && pcurve.value("basis_surface") == Ok(surface)
    };
    match candidates.into_iter().find(is_on_surface) {
        Some(pcurve) => reference_curve(builder, pcurve),
        None => Err(curve
            .fault("it has no pcurve on the surface that it bounds, so the inside is not known")),
    }
}

pub(crate) fn patches<'m>(builder: &mut Builder<'m>, surface: Instance<'m>) -> Built<Surface> {
    let given: List<'m, List<'m, Instance<'m>>> = surface.value("segments")?;
    let mut rows: Vec<Vec<Patch>> = Vec::new();
    for row in given {
        rows.push(
            row.iter()
                .map(|cell| patch(builder, cell))
                .collect::<Built<_>>()?,
        );
    }
    let columns = rows.first().map_or(0, Vec::len);
    if columns == 0 || rows.iter().any(|row| row.len() != columns) {
        return Err(surface.fault(Cause::RaggedNet));
    }
    unplaced(surface, Shape::Patches(rows))
}

fn patch<'m>(builder: &mut Builder<'m>, patch: Instance<'m>) -> Built<Patch> {
    let parent: Instance<'m> = patch.value("parent_surface")?;
    let surface = builder.surface(parent)?;
    if !surface.ranges().iter().all(|range| range.is_bounded()) {
        return Err(parent.fault(Cause::Unbounded));
    }
    let senses = [patch.value("u_sense")?, patch.value("v_sense")?];
    Ok(Patch { surface, senses })
}
