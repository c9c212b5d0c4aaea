//! IfcCurveSegment, and the curves that only IFC has for its parents.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use express_geometry::Curve;
use express_geometry::alignment::{Law, Measure, Stretch, Wave};
use express_geometry::curve::Shape;

use crate::geometry::curves::{MARKER_LENGTH, positioned};
use crate::geometry::reading::{Attributes, Builder, Built};
use crate::geometry::spirals::{coefficient, spiral};
use crate::store::{Field, Instance};

/// The terms of a spiral, by their power.
const TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];

/// The term of each kind of wave, with its angle over a whole segment and its phase.
const WAVES: [(&str, f64, f64); 2] = [("CosineTerm", PI, 0.0), ("SineTerm", TAU, -FRAC_PI_2)];

/// An IfcCurveMeasureSelect.
pub(super) fn measure(instance: Instance<'_>, name: &str) -> Built<Measure> {
    let value = instance.finite(name)?;
    Ok(match instance.value(name)? {
        Field::Typed(typed) if typed.type_name() == "IfcParameterValue" => {
            Measure::Parameter(value)
        }
        _ => Measure::Length(value),
    })
}

pub(super) fn segment<'m>(builder: &mut Builder<'m>, segment: Instance<'m>) -> Built<Curve> {
    let measures = [
        measure(segment, "SegmentStart")?,
        measure(segment, "SegmentLength")?,
    ];
    let parent: Instance<'m> = segment.value("ParentCurve")?;
    let parent = if WAVES.iter().any(|(term, ..)| parent.has(term)) {
        spiral_over(builder, parent, measures[1].value().abs())?
    } else {
        builder.curve(parent)?
    };
    let (frame, dim) = builder.placement(segment.value("Placement")?)?;
    let subject = segment.subject();
    let stretch = Stretch::of_curve(&subject, &parent, measures, frame, &mut builder.budget)?;
    Ok(Curve::new(
        subject,
        dim.max(parent.dim()),
        Shape::Stretch(stretch),
    ))
}

/// `length` is that of the segment, which a wave's frequency depends on.
fn spiral_over<'m>(builder: &mut Builder<'m>, instance: Instance<'m>, length: f64) -> Built<Curve> {
    let mut curvature = Vec::new();
    for (power, term) in (0..).zip(TERMS) {
        curvature.push(coefficient(instance.finite_or_zero(term)?, power));
    }
    let mut wave = None;
    for (term, angle, phase) in WAVES {
        let amplitude = coefficient(instance.finite_or_zero(term)?, 0);
        if amplitude != 0.0 && length > 0.0 {
            let frequency = angle / length;
            wave = Some(Wave {
                amplitude,
                frequency,
                phase,
            });
        }
    }
    spiral(builder, instance, Law::new(curvature, wave), 1.0)
}

pub(super) fn polynomial_spiral<'m>(
    builder: &mut Builder<'m>,
    instance: Instance<'m>,
) -> Built<Curve> {
    spiral_over(builder, instance, 0.0)
}

/// A cosine or sine spiral by itself. Only the segments that use it say how long its wave is.
pub(super) fn wave_spiral<'m>(builder: &mut Builder<'m>, instance: Instance<'m>) -> Built<Curve> {
    let mut lengths = Vec::new();
    for user in instance.referrers() {
        if user.is_a("IfcCurveSegment") {
            lengths.push(user.finite("SegmentLength")?.abs());
        }
    }
    // A segment that only marks the end may share the spiral of the one before.
    lengths.sort_by(|a, b| b.total_cmp(a));
    lengths.dedup_by(|length, longer| length == longer || *length <= MARKER_LENGTH);
    match lengths[..] {
        [length] => spiral_over(builder, instance, length),
        [] => {
            Err(instance
                .fault("its wave takes its length from an IfcCurveSegment, and none uses it"))
        }
        _ => Err(instance.fault(
            "its wave takes its length from an IfcCurveSegment, and those that use it differ",
        )),
    }
}

pub(super) fn polynomial<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Curve> {
    let [x, y, z] = ["CoefficientsX", "CoefficientsY", "CoefficientsZ"].map(|name| {
        curve
            .optional::<Vec<f64>>(name)
            .map(Option::unwrap_or_default)
    });
    let coefficients = [x?, y?, z?];
    let needs_space = !coefficients[2].is_empty();
    let built = positioned(builder, curve, |frame| Shape::Polynomial {
        frame,
        coefficients,
    })?;
    if needs_space {
        curve.require_dim(built.dim(), 3)?;
    }
    Ok(built)
}
