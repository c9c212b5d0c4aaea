//! B-spline curves and surfaces, in each way of giving their knots.

use express_geometry::spline::{self, Knots, SplineError};
use express_geometry::{Cause, Curve, Surface, curve, surface};

use super::reading::{Attributes, Builder, Built, Frame};
use crate::store::{Instance, List};

/// Where a spline's knots come from.
#[derive(Clone, Copy)]
pub(crate) enum Knotting {
    Stated,
    /// One apart, from minus the degree.
    Uniform,
    /// One apart from 0, and clamped at both ends.
    QuasiUniform,
    /// One apart from 0, with one span for each `degree` control points.
    Bezier,
    /// The instance is of no subtype that says.
    Unknown,
}

/// The attributes of one direction: the degree, the knots and their multiplicities.
pub(super) type DirectionAttributes = [&'static str; 3];

pub(super) const OF_CURVE: DirectionAttributes = ["degree", "knots", "knot_multiplicities"];
pub(super) const IN_U: DirectionAttributes = ["u_degree", "u_knots", "u_multiplicities"];
pub(super) const IN_V: DirectionAttributes = ["v_degree", "v_knots", "v_multiplicities"];

fn degree(instance: Instance<'_>, name: &str) -> Built<usize> {
    let degree: i64 = instance.value(name)?;
    match usize::try_from(degree) {
        Ok(degree) if degree > 0 => Ok(degree),
        _ => Err(instance.fault(SplineError::Degree(degree))),
    }
}

/// The knots of one direction, which has that many control points.
fn knots(
    instance: Instance<'_>,
    knotting: Knotting,
    names: DirectionAttributes,
    points: usize,
) -> Built<Knots> {
    let [degree_name, values, multiplicities] = names;
    let degree = degree(instance, degree_name)?;
    let knots = match knotting {
        Knotting::Stated => {
            let multiplicities: List<'_, i64> = instance.value(multiplicities)?;
            // A negative multiplicity is refused just as 0 is.
            let multiplicities: Vec<usize> = multiplicities
                .iter()
                .map(|times| usize::try_from(times).unwrap_or(0))
                .collect();
            let values: Vec<f64> = instance.value(values)?;
            Knots::with_multiplicities(degree, &values, &multiplicities)
        }
        Knotting::Unknown => return Err(instance.fault("it is of no subtype that gives its knots")),
        Knotting::Bezier if points <= degree || !(points - 1).is_multiple_of(degree) => {
            return Err(instance
                .fault("a Bezier curve needs a multiple of its degree, plus 1, control points"));
        }
        _ if points <= degree => {
            return Err(instance.fault("it needs more control points than its degree"));
        }
        Knotting::Bezier => clamped(degree, (points - 1) / degree, degree),
        Knotting::QuasiUniform => clamped(degree, points - degree, 1),
        Knotting::Uniform => {
            let values: Vec<f64> = (0..=points + degree)
                .map(|at| at as f64 - degree as f64)
                .collect();
            Knots::new(degree, &values)
        }
    };
    knots.map_err(|error| instance.fault(error))
}

/// Knots 0, 1, .., `spans`; the inner ones have that multiplicity.
fn clamped(degree: usize, spans: usize, inner: usize) -> Result<Knots, SplineError> {
    let values: Vec<f64> = (0..=spans).map(|knot| knot as f64).collect();
    let mut multiplicities = vec![inner; spans + 1];
    multiplicities[0] = degree + 1;
    multiplicities[spans] = degree + 1;
    Knots::with_multiplicities(degree, &values, &multiplicities)
}

pub(crate) fn curve<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    knotting: Knotting,
) -> Built<Curve> {
    let points: List<'m, Instance<'m>> = instance.value("control_points_list")?;
    let (points, dim) = instance.same_dim(points.iter().map(|point| builder.point(point)))?;
    let knots = knots(instance, knotting, OF_CURVE, points.len())?;
    let weights: Option<Vec<f64>> = if instance.has("weights_data") {
        Some(instance.value("weights_data")?)
    } else {
        None
    };
    let spline = spline::Curve::new(knots, &points, weights.as_deref())
        .map_err(|error| instance.fault(error))?;
    Ok(Curve::new(
        instance.subject(),
        dim,
        curve::Shape::Spline(spline),
    ))
}

pub(crate) fn surface<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
    knotting: Knotting,
) -> Built<Surface> {
    let net: Vec<Vec<Instance<'m>>> = instance.value("control_points_list")?;
    let weights: Option<Vec<Vec<f64>>> = if instance.has("weights_data") {
        Some(instance.value("weights_data")?)
    } else {
        None
    };
    let columns = net.first().map_or(0, Vec::len);
    let has_ragged_points = net.iter().any(|row| row.len() != columns);
    let has_ragged_weights = weights.iter().flatten().any(|row| row.len() != columns);
    if has_ragged_points || has_ragged_weights {
        return Err(instance.fault(Cause::RaggedNet));
    }
    let u = knots(instance, knotting, IN_U, net.len())?;
    let v = knots(instance, knotting, IN_V, columns)?;
    let (points, dim) =
        instance.same_dim(net.iter().flatten().map(|&point| builder.point(point)))?;
    instance.require_dim(dim, 3)?;
    SplineError::unless_equal(
        "rows of control points for the knots in u",
        u.point_count(),
        net.len(),
    )
    .map_err(|error| instance.fault(error))?;
    let weights = weights.map(|rows| rows.concat());
    let spline = spline::Surface::new(u, v, &points, weights.as_deref())
        .map_err(|error| instance.fault(error))?;
    Ok(Surface::new(
        instance.subject(),
        Frame::WORLD,
        surface::Shape::Spline(spline),
    ))
}
