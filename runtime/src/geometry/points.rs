//! Points on curves and on surfaces, and lists of points.

use express_geometry::Point;

use super::builder::Points;
use super::placements::operator;
use super::reading::{Attributes, Builder, Built};
use crate::store::{Instance, List};

pub(crate) fn on_curve<'m>(builder: &mut Builder<'m>, point: Instance<'m>) -> Built<Point> {
    let curve = builder.curve(point.value("basis_curve")?)?;
    let admitted = curve.range().admit_stated(point.value("point_parameter")?);
    curve.point_at(admitted.map_err(|cause| point.fault(cause))?)
}

pub(crate) fn on_surface<'m>(builder: &mut Builder<'m>, point: Instance<'m>) -> Built<Point> {
    let surface = builder.surface(point.value("basis_surface")?)?;
    let u = point.value("point_parameter_u")?;
    let v = point.value("point_parameter_v")?;
    let [u, v] = surface
        .admit_stated(u, v)
        .map_err(|cause| point.fault(cause))?;
    surface.point_at(u, v)
}

/// A pcurve that has shrunk to a point.
pub(crate) fn degenerate_pcurve<'m>(
    builder: &mut Builder<'m>,
    point: Instance<'m>,
) -> Built<Point> {
    let curve = super::curves::pcurve(builder, point)?;
    let range = curve.range();
    curve.point_at(if range.is_bounded() { range.start } else { 0.0 })
}

pub(crate) fn replica<'m>(builder: &mut Builder<'m>, point: Instance<'m>) -> Built<Point> {
    let parent = builder.point(point.value("parent_pt")?)?;
    let (frame, dim) = operator(builder, point.value("transformation")?)?;
    point.require_dim(parent.dim, dim)?;
    let xyz = point.subject().finite(frame.to_world(parent.xyz))?;
    Ok(Point { xyz, dim })
}

/// The points of a list of coordinates, read once.
pub fn point_list<'m>(builder: &mut Builder<'m>, list: Instance<'m>) -> Built<Points> {
    let read = || {
        let name = if list.has("coord_list") {
            "coord_list"
        } else {
            "position_coords"
        };
        let rows: List<'m, List<'m, f64>> = list.value(name)?;
        let (points, dim) = list.same_dim(rows.iter().map(|row| list.point_from(row)))?;
        Ok((points.into(), dim))
    };
    match list.index() {
        Some(index) => builder
            .memory
            .point_lists
            .entry(index)
            .or_insert_with(read)
            .clone(),
        None => read(),
    }
}
