//! Spirals. Each term of a spiral is a length A, and adds sign(A)·sⁿ/|A|ⁿ⁺¹ to its curvature.

use std::f64::consts::PI;

use express_geometry::Curve;
use express_geometry::alignment::{Law, Spiral};
use express_geometry::curve::Shape;

use super::curves::positioned;
use super::reading::{Attributes, Builder, Built};
use crate::store::Instance;

/// The coefficient of sⁿ for a term. One of zero adds nothing.
pub(crate) fn coefficient(term: f64, power: i32) -> f64 {
    if term == 0.0 {
        0.0
    } else {
        term.abs().powi(-power - 1).copysign(term)
    }
}

/// `unit` is the arc length in one unit of the parameter.
pub(crate) fn spiral<'m>(
    builder: &mut Builder<'m>,
    spiral: Instance<'m>,
    law: Law,
    unit: f64,
) -> Built<Curve> {
    positioned(builder, spiral, |frame| {
        Shape::Spiral(Spiral::new(law, unit), frame)
    })
}

pub(crate) fn clothoid<'m>(builder: &mut Builder<'m>, clothoid: Instance<'m>) -> Built<Curve> {
    let constant = clothoid.finite("clothoid_constant")?;
    let law = Law::new(vec![0.0, coefficient(constant, 1)], None);
    // With a constant of zero it is a line, as exporters mean it.
    let unit = if constant == 0.0 {
        1.0
    } else {
        constant.abs() * PI.sqrt()
    };
    spiral(builder, clothoid, law, unit)
}
