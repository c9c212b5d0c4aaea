//! The kinds of curve that ISO 10303-42 defines, but for splines and trimmed curves.

use std::sync::Arc;

use express_geometry::Curve;
use express_geometry::curve::Shape;
use express_geometry::frame::Frame;

use super::placements::{direction, operator, vector};
use super::reading::{Attributes, Builder, Built};
use crate::store::{Field, Instance, List};

/// A segment of an alignment that is no longer than this only marks the end.
pub(crate) const MARKER_LENGTH: f64 = 1e-9;

pub(crate) fn line<'m>(builder: &mut Builder<'m>, line: Instance<'m>) -> Built<Curve> {
    let origin = builder.point(line.value("pnt")?)?;
    let shape = Shape::Line {
        origin: origin.xyz,
        step: vector(line, line.value("dir")?, origin.dim)?,
    };
    Ok(Curve::new(line.subject(), origin.dim, shape))
}

pub(crate) fn polyline<'m>(builder: &mut Builder<'m>, polyline: Instance<'m>) -> Built<Curve> {
    let points: List<'m, Instance<'m>> = polyline.value("points")?;
    let (points, dim) = polyline.same_dim(points.iter().map(|point| builder.point(point)))?;
    through(polyline, points.into(), dim)
}

pub(crate) fn through(instance: Instance<'_>, points: Arc<[[f64; 3]]>, dim: usize) -> Built<Curve> {
    if points.len() < 2 {
        return Err(instance.fault("a polyline needs two points or more"));
    }
    Ok(Curve::new(instance.subject(), dim, Shape::Polyline(points)))
}

/// A curve that lies in the frame of its position.
pub(crate) fn positioned<'m>(
    builder: &mut Builder<'m>,
    curve: Instance<'m>,
    shape: impl FnOnce(Frame) -> Shape,
) -> Built<Curve> {
    let (frame, dim) = builder.placement(curve.value("position")?)?;
    Ok(Curve::new(curve.subject(), dim, shape(frame)))
}

pub(crate) fn circle<'m>(builder: &mut Builder<'m>, circle: Instance<'m>) -> Built<Curve> {
    let radii = [circle.positive("radius")?; 2];
    let unit = builder.angle_unit(circle)?;
    positioned(builder, circle, |frame| Shape::Ellipse {
        frame,
        radii,
        unit,
    })
}

pub(crate) fn ellipse<'m>(builder: &mut Builder<'m>, ellipse: Instance<'m>) -> Built<Curve> {
    let radii = [
        ellipse.positive("semi_axis_1")?,
        ellipse.positive("semi_axis_2")?,
    ];
    let unit = builder.angle_unit(ellipse)?;
    positioned(builder, ellipse, |frame| Shape::Ellipse {
        frame,
        radii,
        unit,
    })
}

pub(crate) fn hyperbola<'m>(builder: &mut Builder<'m>, hyperbola: Instance<'m>) -> Built<Curve> {
    let semi_axes = [
        hyperbola.positive("semi_axis")?,
        hyperbola.positive("semi_imag_axis")?,
    ];
    positioned(builder, hyperbola, |frame| Shape::Hyperbola {
        frame,
        semi_axes,
    })
}

pub(crate) fn parabola<'m>(builder: &mut Builder<'m>, parabola: Instance<'m>) -> Built<Curve> {
    let focal = parabola.finite("focal_dist")?;
    if focal == 0.0 {
        return Err(parabola.fault_of("focal_dist", "is zero"));
    }
    let coefficients = [vec![0.0, 0.0, focal], vec![0.0, 2.0 * focal], Vec::new()];
    positioned(builder, parabola, |frame| Shape::Polynomial {
        frame,
        coefficients,
    })
}

pub(crate) fn pcurve<'m>(builder: &mut Builder<'m>, pcurve: Instance<'m>) -> Built<Curve> {
    let surface = builder.surface(pcurve.value("basis_surface")?)?;
    let shape = Shape::OnSurface(surface, reference_curve(builder, pcurve)?);
    Ok(Curve::new(pcurve.subject(), 3, shape))
}

/// A pcurve's curve of (u, v).
pub(crate) fn reference_curve<'m>(builder: &mut Builder<'m>, pcurve: Instance<'m>) -> Built<Curve> {
    let curve = builder.curve((builder.family.reference_curve)(pcurve)?)?;
    pcurve.require_dim(curve.dim(), 2)?;
    Ok(curve)
}

/// Its master representation says which of its curves gives the parameters.
pub(crate) fn surface_curve<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Curve> {
    const MASTER: &str = "master_representation";
    let position = match curve.value::<Field<'m>>(MASTER)?.item() {
        Some("PCURVE_S1") => 0,
        Some("PCURVE_S2") => 1,
        _ => return builder.curve(curve.value("curve_3d")?),
    };
    let pcurves: List<'m, Instance<'m>> = curve.value("associated_geometry")?;
    let Some(pcurve) = pcurves.get(position) else {
        let master = curve.spelling(MASTER).unwrap_or(MASTER);
        return Err(curve.fault(&*format!("it lacks the pcurve that its {master} names")));
    };
    builder.curve(pcurve)
}

pub(crate) fn composite<'m>(builder: &mut Builder<'m>, composite: Instance<'m>) -> Built<Curve> {
    composite_of(builder, composite, &Builder::curve)
}

/// A composite curve, with whatever `read` makes of each segment's parent.
pub(crate) fn composite_of<'m>(
    builder: &mut Builder<'m>,
    composite: Instance<'m>,
    read: &dyn Fn(&mut Builder<'m>, Instance<'m>) -> Built<Curve>,
) -> Built<Curve> {
    let segments: List<'m, Instance<'m>> = composite.value("segments")?;
    let mut parts = Vec::new();
    let mut marker = None;
    for segment in segments {
        if segment.has("same_sense") {
            let curve = read(builder, segment.value("parent_curve")?)?;
            let length = segment
                .has("param_length")
                .then(|| segment.positive("param_length"));
            parts.push((curve, segment.value("same_sense")?, length.transpose()?));
            continue;
        }
        // A segment of an alignment is a curve itself.
        let curve = read(builder, segment)?;
        if curve.range().length() > MARKER_LENGTH {
            parts.push((curve, true, None));
        } else {
            marker = Some((curve, true, None));
        }
    }
    if parts.is_empty() {
        parts.extend(marker);
    }
    Curve::composite(composite.subject(), parts)
}

pub(crate) fn offset_in_plane<'m>(builder: &mut Builder<'m>, offset: Instance<'m>) -> Built<Curve> {
    offset_from(builder, offset, Frame::WORLD.axes[2], 2)
}

pub(crate) fn offset_in_space<'m>(builder: &mut Builder<'m>, offset: Instance<'m>) -> Built<Curve> {
    let up = direction(offset, offset.value("ref_direction")?, 3)?;
    offset_from(builder, offset, up, 3)
}

fn offset_from<'m>(
    builder: &mut Builder<'m>,
    offset: Instance<'m>,
    up: [f64; 3],
    dim: usize,
) -> Built<Curve> {
    let basis = builder.curve(offset.value("basis_curve")?)?;
    offset.require_dim(basis.dim(), dim)?;
    let distance = offset.finite("distance")?;
    Ok(Curve::new(
        offset.subject(),
        dim,
        Shape::Offset {
            basis,
            distance,
            up,
        },
    ))
}

pub(crate) fn replica<'m>(builder: &mut Builder<'m>, replica: Instance<'m>) -> Built<Curve> {
    let parent = builder.curve(replica.value("parent_curve")?)?;
    let (frame, dim) = operator(builder, replica.value("transformation")?)?;
    replica.require_dim(parent.dim(), dim)?;
    Ok(Curve::new(
        replica.subject(),
        dim,
        Shape::Replica(parent, frame),
    ))
}
