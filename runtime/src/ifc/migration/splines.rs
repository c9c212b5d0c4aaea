//! IFC2X3's Bézier curves, and the splines with knots that took their place.

use super::making::point;
use crate::ifc;
use crate::migration::{Draft, Given, Old};
use crate::store::Field;

/// A Bézier curve of several pieces has a knot at each whole number, as ISO 10303-42 defines it.
pub(super) fn bezier_knots(curve: Old<'_>) -> Option<Draft> {
    let degree = curve.value::<i64>("Degree").filter(|&degree| degree > 0)?;
    let spans = curve.value::<Vec<Field<'_>>>("ControlPointsList")?.len() as i64 - 1;
    if spans < degree || spans % degree != 0 {
        return None;
    }
    let pieces = spans / degree;
    let multiplicities = (0..=pieces).map(|knot| degree + i64::from(knot == 0 || knot == pieces));
    Some(
        Draft::default()
            .with("KnotMultiplicities", Given::list(multiplicities))
            .with("Knots", Given::list((0..=pieces).map(|knot| knot as f64)))
            .with("KnotSpec", Given::item("PIECEWISE_BEZIER_KNOTS")),
    )
}

/// Any spline is a chain of Bézier pieces. One that is a chain already keeps its control points.
pub(super) fn bezier_chain(spline: Old<'_>) -> Option<Draft> {
    let curve = ifc::curve(&spline.stored()).ok()?;
    let prepared = curve.as_spline()?;
    let draft = Draft::taking(&["KnotMultiplicities", "Knots", "KnotSpec"]);
    let degree = prepared.knots().degree() as i64;
    let multiplicities: Vec<i64> = spline.value("KnotMultiplicities")?;
    if let [first, inner @ .., last] = &multiplicities[..]
        && [*first, *last] == [degree + 1; 2]
        && inner.iter().all(|&times| times == degree)
    {
        return Some(draft);
    }
    let chain = prepared.bezier_chain();
    let points = chain.iter().map(|(xyz, _)| point(&xyz[..curve.dim()]));
    let weights = chain.iter().map(|&(_, weight)| weight);
    Some(
        draft
            .with("ControlPointsList", Given::list(points))
            .with("WeightsData", Given::list(weights)),
    )
}
