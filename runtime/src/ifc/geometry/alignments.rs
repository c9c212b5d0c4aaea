//! Curves and points that are given by distances along another curve.

use express_geometry::alignment::{Cant, Course, Gradient, Offsets, Rail};
use express_geometry::{Curve, Point};

use super::segments::measure;
use crate::geometry::curves::MARKER_LENGTH;
use crate::geometry::placements::{direction, frame};
use crate::geometry::reading::{Attributes, Builder, Built, Frame};
use crate::store::Instance;

/// A segment that has a length, with its placement and the one that follows it.
struct Placed<'m> {
    curve: Curve,
    placement: Instance<'m>,
    next: Option<Instance<'m>>,
}

fn placed_segments<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Vec<Placed<'m>>> {
    let segments: Vec<Instance<'m>> = curve.value("Segments")?;
    let mut placed = Vec::new();
    for (at, &segment) in segments.iter().enumerate() {
        segment.require("IfcCurveSegment")?;
        let next = match segments.get(at + 1) {
            Some(next) => next.if_declared("Placement")?,
            None => curve.optional("EndPoint")?,
        };
        placed.push(Placed {
            curve: builder.curve(segment)?,
            placement: segment.value("Placement")?,
            next,
        });
    }
    if placed
        .iter()
        .any(|segment| segment.curve.range().end > MARKER_LENGTH)
    {
        placed.retain(|segment| segment.curve.range().end > MARKER_LENGTH);
    }
    Ok(placed)
}

fn rail<'m>(builder: &mut Builder<'m>, placement: Instance<'m>) -> Built<Rail> {
    let [distance, height, _] = builder.point(placement.value("Location")?)?.xyz;
    let axis = of_any_dimension(placement, "Axis")?;
    let roll = axis.map_or(0.0, |[_, y, z]| y.atan2(z));
    Ok(Rail {
        distance,
        height,
        roll,
    })
}

/// The curve in an attribute, with the distance along for its parameter.
fn base<'m>(builder: &mut Builder<'m>, instance: Instance<'m>, name: &str) -> Built<Curve> {
    builder
        .curve(instance.value(name)?)?
        .by_distance(&mut builder.budget)
}

pub(super) fn gradient<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Curve> {
    let segments = placed_segments(builder, curve)?;
    let end = match segments.last().and_then(|last| last.next) {
        Some(placement) => Some(rail(builder, placement)?.distance),
        None => None,
    };
    let segments = segments.into_iter().map(|segment| segment.curve).collect();
    let heights = Gradient::new(&curve.subject(), segments, end)?;
    Curve::aligned(
        curve.subject(),
        base(builder, curve, "BaseCurve")?,
        Course::Gradient(heights),
    )
}

pub(super) fn canted<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Curve> {
    let mut ramps = Vec::new();
    for segment in placed_segments(builder, curve)? {
        let next = segment.next.map(|next| rail(builder, next)).transpose()?;
        ramps.push((segment.curve, rail(builder, segment.placement)?, next));
    }
    let cant = Cant::new(&curve.subject(), ramps)?;
    Curve::aligned(
        curve.subject(),
        base(builder, curve, "BaseCurve")?,
        Course::Cant(cant),
    )
}

pub(super) fn offset_by_distances<'m>(
    builder: &mut Builder<'m>,
    curve: Instance<'m>,
) -> Built<Curve> {
    let basis = builder.curve(curve.value("BasisCurve")?)?;
    let mut given = Vec::new();
    for value in curve.value::<Vec<Instance<'m>>>("OffsetValues")? {
        let distance = basis.distance_of(measure(value, "DistanceAlong")?, &mut builder.budget)?;
        let offsets = [
            value.finite_or_zero("OffsetLateral")?,
            value.finite_or_zero("OffsetVertical")?,
        ];
        given.push((distance, offsets));
    }
    let offsets = Offsets::new(&curve.subject(), given)?;
    let basis = basis.by_distance(&mut builder.budget)?;
    Curve::aligned(curve.subject(), basis, Course::Offsets(offsets))
}

/// The curve's frame at an IfcPointByDistanceExpression, moved by its offsets.
fn frame_at<'m>(builder: &mut Builder<'m>, point: Instance<'m>) -> Built<Frame> {
    let basis = builder.curve(point.value("BasisCurve")?)?;
    let distance = basis.distance_of(measure(point, "DistanceAlong")?, &mut builder.budget)?;
    let basis = basis.by_distance(&mut builder.budget)?;
    let distance = basis
        .admit_distance(distance)
        .map_err(|cause| point.fault(cause))?;

    let frame = basis.frame_at(distance)?;
    let [ahead, left, up] = ["OffsetLongitudinal", "OffsetLateral", "OffsetVertical"]
        .map(|name| point.finite_or_zero(name));
    let origin = point
        .subject()
        .finite(frame.to_world([ahead?, left?, up?]))?;
    Ok(Frame { origin, ..frame })
}

pub(super) fn point_by_distance<'m>(
    builder: &mut Builder<'m>,
    point: Instance<'m>,
) -> Built<Point> {
    let xyz = frame_at(builder, point)?.origin;
    Ok(Point { xyz, dim: 3 })
}

/// Its directions are in the curve's coordinates, as exporters write them. They default to the curve's frame.
pub(super) fn linear_axes<'m>(
    builder: &mut Builder<'m>,
    placement: Instance<'m>,
) -> Built<(Frame, usize)> {
    let location: Instance<'m> = placement.value("Location")?;
    location.require("IfcPointByDistanceExpression")?;
    let Frame { origin, axes } = frame_at(builder, location)?;
    let z = of_any_dimension(placement, "Axis")?.unwrap_or(axes[2]);
    let x = of_any_dimension(placement, "RefDirection")?.unwrap_or(axes[0]);
    Ok((frame(placement, origin, z, Some(x))?, 3))
}

/// No rule gives the directions of a linear placement a dimension. One of two lies in the xy plane.
fn of_any_dimension(placement: Instance<'_>, name: &str) -> Built<Option<[f64; 3]>> {
    let Some(given) = placement.if_declared::<Instance<'_>>(name)? else {
        return Ok(None);
    };
    direction(placement, given, given.coordinates("DirectionRatios")?.dim).map(Some)
}
