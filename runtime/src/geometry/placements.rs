//! Directions, placements by axes, and transformation operators.

use express_geometry::frame::Frame;
use express_geometry::spline::vector::{cross, dot, scale, unit};

use super::reading::{Attributes, Builder, Built};
use crate::store::Instance;

const UP: [f64; 3] = Frame::WORLD.axes[2];

/// The unit vector of a direction that `owner` needs in `dim` dimensions.
pub fn direction(owner: Instance<'_>, instance: Instance<'_>, dim: usize) -> Built<[f64; 3]> {
    let ratios = instance.coordinates("direction_ratios")?;
    owner.require_dim(ratios.dim, dim)?;
    unit(ratios.xyz).ok_or_else(|| instance.fault("it has no length, so it points nowhere"))
}

/// The direction in an attribute that may be unset, or that the entity may lack.
pub(crate) fn optional_direction(
    owner: Instance<'_>,
    name: &str,
    dim: usize,
) -> Built<Option<[f64; 3]>> {
    match owner.if_declared(name)? {
        Some(given) => direction(owner, given, dim).map(Some),
        None => Ok(None),
    }
}

/// A direction with a magnitude.
pub(crate) fn vector(owner: Instance<'_>, vector: Instance<'_>, dim: usize) -> Built<[f64; 3]> {
    let orientation = direction(owner, vector.value("orientation")?, dim)?;
    Ok(scale(orientation, vector.positive("magnitude")?))
}

pub(crate) fn in_plane<'m>(
    builder: &mut Builder<'m>,
    placement: Instance<'m>,
) -> Built<(Frame, usize)> {
    by_axes(builder, placement, 2)
}

pub(crate) fn in_space<'m>(
    builder: &mut Builder<'m>,
    placement: Instance<'m>,
) -> Built<(Frame, usize)> {
    by_axes(builder, placement, 3)
}

fn by_axes<'m>(
    builder: &mut Builder<'m>,
    placement: Instance<'m>,
    dim: usize,
) -> Built<(Frame, usize)> {
    let origin = builder.point(placement.value("location")?)?;
    placement.require_dim(origin.dim, dim)?;
    let z = optional_direction(placement, "axis", dim)?.unwrap_or(UP);
    let reference = optional_direction(placement, "ref_direction", dim)?;
    Ok((frame(placement, origin.xyz, z, reference)?, dim))
}

pub(crate) fn frame(
    placement: Instance<'_>,
    origin: [f64; 3],
    z: [f64; 3],
    reference: Option<[f64; 3]>,
) -> Built<Frame> {
    Frame::new(origin, z, reference).ok_or_else(|| {
        let reference = placement.spelling("ref_direction").unwrap_or_default();
        placement.fault_of("axis", &format!("and {reference} are parallel"))
    })
}

/// The frame and the dimension of a Cartesian transformation operator. It may scale and mirror.
pub fn operator<'m>(builder: &mut Builder<'m>, operator: Instance<'m>) -> Built<(Frame, usize)> {
    let origin = builder.point(operator.value("local_origin")?)?;
    let [first, second, third] =
        ["axis1", "axis2", "axis3"].map(|name| optional_direction(operator, name, origin.dim));
    let axes = match origin.dim {
        2 => axes_in_plane(first?, second?),
        _ => axes_in_space(first?, second?, third?)
            .ok_or_else(|| operator.fault("its first and third axes are parallel"))?,
    };

    let factor = |name: &str, default: f64| match operator.if_declared::<f64>(name)? {
        Some(factor) if !factor.is_normal() => {
            Err(operator.fault_of(name, "is zero or out of range"))
        }
        given => Ok(given.unwrap_or(default)),
    };
    let uniform = factor("scale", 1.0)?;
    let in_z = if origin.dim == 2 {
        1.0
    } else {
        factor("scale3", uniform)?
    };
    let factors = [uniform, factor("scale2", uniform)?, in_z];
    let frame = Frame {
        origin: origin.xyz,
        axes: std::array::from_fn(|axis| scale(axes[axis], factors[axis])),
    };
    Ok((frame, origin.dim))
}

/// As the schemas' `base_axis`: the second axis only picks a side of the first.
fn axes_in_plane(first: Option<[f64; 3]>, second: Option<[f64; 3]>) -> [[f64; 3]; 3] {
    let x = first
        .or(second.map(|y| cross(y, UP)))
        .unwrap_or(Frame::WORLD.axes[0]);
    [x, on_the_side_of(cross(UP, x), second), UP]
}

fn axes_in_space(
    first: Option<[f64; 3]>,
    second: Option<[f64; 3]>,
    third: Option<[f64; 3]>,
) -> Option<[[f64; 3]; 3]> {
    let [x, y, z] = Frame::new([0.0; 3], third.unwrap_or(UP), first)?.axes;
    Some([
        x,
        on_the_side_of(y, second.or(Some(Frame::WORLD.axes[1]))),
        z,
    ])
}

fn on_the_side_of(axis: [f64; 3], side: Option<[f64; 3]>) -> [f64; 3] {
    match side {
        Some(side) if dot(axis, side) < 0.0 => scale(axis, -1.0),
        _ => axis,
    }
}
