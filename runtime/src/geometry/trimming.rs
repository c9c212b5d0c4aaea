//! Trimmed curves, by parameter or by point and in either sense; and edges.

use express_geometry::curve::Shape;
use express_geometry::spline::vector::{distance, length};
use express_geometry::{Curve, ParameterRange, Point, Trim};

use super::curves::through;
use super::reading::{Attributes, Builder, Built};
use crate::store::{Field, Instance, List};

/// How far from the curve a trimming point may lie, for the size of the trimmed part.
const OFF_CURVE: f64 = 1e-2;
/// How much further it may lie by rounding, for its distance from the origin.
const OFF_BY_ROUNDING: f64 = 1e-9;
/// How far apart two points may be by rounding alone, for their distance from the origin.
const SAME_POINT: f64 = 1e-14;

struct TrimEnd {
    parameter: f64,
    /// The point that gave the parameter, if one did.
    point: Option<[f64; 3]>,
    /// How far that point is from the curve.
    gap: f64,
}

pub(crate) fn trimmed<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<Curve> {
    let basis = builder.curve(instance.value("basis_curve")?)?;
    let start = trim_end(builder, instance, "trim_1", &basis)?;
    let end = trim_end(builder, instance, "trim_2", &basis)?;
    let gap = start.gap.max(end.gap);
    let curve = between(
        builder,
        instance,
        basis,
        [start, end],
        instance.value("sense_agreement")?,
    )?;

    if gap > 0.0 {
        let first = curve.xyz(0.0)?;
        let middle = curve.xyz(curve.range().at(0.5))?;
        if gap > OFF_CURVE * distance(first, middle) + OFF_BY_ROUNDING * length(first) {
            return Err(instance.fault("a trimming point is not on its basis curve"));
        }
    }
    Ok(curve)
}

/// The part of an edge's curve between its vertices. An edge with no curve is straight.
pub fn edge<'m>(builder: &mut Builder<'m>, edge: Instance<'m>) -> Built<Curve> {
    let [start, end] = ["edge_start", "edge_end"].map(|name| {
        let vertex: Instance<'m> = edge.value(name)?;
        builder.point(vertex.value("vertex_geometry")?)
    });
    let [start, end] = [start?, end?];
    let Some(geometry) = edge.if_declared::<Instance<'m>>("edge_geometry")? else {
        return through(edge, [start.xyz, end.xyz].into(), start.dim);
    };

    // Of a surface curve's forms, the one in space is the quickest and the most exact.
    let basis = builder.curve(geometry.if_declared("curve_3d")?.unwrap_or(geometry))?;
    let range = basis.range();
    if start == end && range.is_bounded() {
        return Ok(basis);
    }
    // One of buildingSMART's examples has vertices in space on curves in the plane.
    let [start, end] = [start, end].map(|point| match point.xyz {
        [_, _, 0.0] => Point {
            dim: basis.dim(),
            ..point
        },
        _ => point,
    });
    let ends = [
        at_point(builder, edge, &basis, start)?,
        at_point(builder, edge, &basis, end)?,
    ];
    between(builder, edge, basis, ends, edge.value("same_sense")?)
}

/// `is_closed` is asked only if the answer decides which part of the range is meant.
pub(super) fn trim(
    instance: Instance<'_>,
    range: ParameterRange,
    [from, to]: [f64; 2],
    sense: bool,
    is_closed: impl FnOnce() -> Built<bool>,
) -> Built<Trim> {
    let mut answer = Ok(false);
    let trim = Trim::new(range, from, to, sense, || {
        answer = is_closed();
        answer == Ok(true)
    });
    answer.and(trim.map_err(|cause| instance.fault(cause)))
}

fn between(
    builder: &mut Builder<'_>,
    instance: Instance<'_>,
    basis: Curve,
    [start, mut end]: [TrimEnd; 2],
    sense: bool,
) -> Built<Curve> {
    // On the seam of a closed curve, rounding could put the same point at both ends of the range.
    if let (Some(first), Some(second)) = (start.point, end.point)
        && distance(first, second) <= SAME_POINT * length(first)
    {
        end.parameter = start.parameter;
    }
    let is_closed = || basis.is_closed_within(&mut builder.budget);
    let trim = trim(
        instance,
        basis.range(),
        [start.parameter, end.parameter],
        sense,
        is_closed,
    )?;
    Ok(Curve::new(
        instance.subject(),
        basis.dim(),
        Shape::Trimmed(basis, trim),
    ))
}

fn trim_end<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    name: &str,
    basis: &Curve,
) -> Built<TrimEnd> {
    let given: List<'m, Field<'m>> = instance.value(name)?;
    let master = instance.optional::<Field<'m>>("master_representation")?;
    let prefers_point = master.and_then(Field::item) == Some("CARTESIAN");
    let parameter = given.iter().find_map(Field::to::<f64>);
    let point = given.iter().find_map(Field::to::<Instance<'m>>);
    match (parameter, point) {
        (Some(parameter), point) if point.is_none() || !prefers_point => Ok(TrimEnd {
            parameter,
            point: None,
            gap: 0.0,
        }),
        (_, Some(point)) => {
            let point = builder.point(point)?;
            at_point(builder, instance, basis, point)
        }
        _ => Err(instance.fault_of(name, "has neither a parameter nor a point")),
    }
}

fn at_point(
    builder: &mut Builder<'_>,
    instance: Instance<'_>,
    basis: &Curve,
    point: Point,
) -> Built<TrimEnd> {
    instance.require_dim(point.dim, basis.dim())?;
    let parameter = basis.parameter_of(point.xyz, &mut builder.budget)?;
    Ok(TrimEnd {
        parameter,
        point: Some(point.xyz),
        gap: distance(basis.xyz(parameter)?, point.xyz),
    })
}
