//! The alignments of IFC4X1, IFC4X2 and the first candidate of IFC4X3, which state radii and gradients.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use express_geometry::alignment::{Course, Gradient, Law, Measure, Stretch, Wave};
use express_geometry::curve::Shape;
use express_geometry::{Cause, Curve};

use crate::geometry::reading::{Attributes, Builder, Built, Frame};
use crate::ifc::transitions::{Curvature, CurvatureWave, Transition};
use crate::store::{Field, Instance};

pub(super) fn alignment<'m>(builder: &mut Builder<'m>, curve: Instance<'m>) -> Built<Curve> {
    let horizontal: Instance<'m> = curve.value("Horizontal")?;
    let mut parts = Vec::new();
    for segment in horizontal.value::<Vec<Instance<'m>>>("Segments")? {
        parts.push((builder.curve(segment.value("CurveGeometry")?)?, true, None));
    }
    let plan = Curve::composite(curve.subject(), parts)?;
    let Some(vertical) = curve.optional::<Instance<'m>>("Vertical")? else {
        return Ok(plan);
    };

    // The stations of the vertical segments count from that of the start.
    let first_station = horizontal.finite_or_zero("StartDistAlong")?;
    let mut segments = Vec::new();
    let mut end = None;
    for segment in vertical.value::<Vec<Instance<'m>>>("Segments")? {
        let distance = segment.finite("StartDistAlong")? - first_station;
        segments.push(vertical_segment(builder, segment, distance)?);
        end = Some(distance + segment.finite("HorizontalLength")?);
    }
    let heights = Gradient::new(&vertical.subject(), segments, end)?;
    Curve::aligned(curve.subject(), plan, Course::Gradient(heights))
}

fn heading(origin: [f64; 3], angle: f64) -> Frame {
    Frame::with_x(origin, [angle.cos(), angle.sin(), 0.0])
}

/// One over a radius, with the sign that a flag gives; 0 if the radius is unset.
fn curvature(segment: Instance<'_>, radius: &str, turns_left: &str) -> Built<f64> {
    let radius = segment.finite_or_zero(radius)?;
    if radius == 0.0 {
        return Ok(0.0);
    }
    Ok(if segment.value(turns_left)? {
        1.0 / radius
    } else {
        -1.0 / radius
    })
}

fn by_law(
    builder: &mut Builder<'_>,
    segment: Instance<'_>,
    law: Law,
    length: f64,
    start: Frame,
) -> Built<Curve> {
    let stretch = Stretch::of_law(law, 0.0, length, start, &mut builder.budget);
    let shape = Shape::Stretch(stretch.map_err(|cause| segment.fault(cause))?);
    Ok(Curve::new(segment.subject(), 2, shape))
}

/// The graph of a polynomial from x = 0 on, moved to `start`.
fn by_graph(
    builder: &mut Builder<'_>,
    segment: Instance<'_>,
    heights: Vec<f64>,
    way: Measure,
    start: Frame,
) -> Built<Curve> {
    let graph = Shape::Polynomial {
        frame: Frame::WORLD,
        coefficients: [vec![0.0, 1.0], heights, Vec::new()],
    };
    let subject = segment.subject();
    let parent = Curve::new(subject.clone(), 2, graph);
    let stretch = Stretch::of_curve(
        &subject,
        &parent,
        [Measure::Parameter(0.0), way],
        start,
        &mut builder.budget,
    )?;
    Ok(Curve::new(subject, 2, Shape::Stretch(stretch)))
}

/// An IfcCurveSegment2D.
pub(super) fn horizontal_segment<'m>(
    builder: &mut Builder<'m>,
    segment: Instance<'m>,
) -> Built<Curve> {
    let origin = builder.point(segment.value("StartPoint")?)?.xyz;
    let start = heading(
        origin,
        segment.finite("StartDirection")? * builder.angle_unit(segment)?,
    );
    let length = segment.positive("SegmentLength")?;
    if segment.has("TransitionCurveType") {
        return transition(builder, segment, length, start);
    }
    let law = Law::new(vec![curvature(segment, "Radius", "IsCCW")?], None);
    by_law(builder, segment, law, length, start)
}

fn transition(
    builder: &mut Builder<'_>,
    segment: Instance<'_>,
    length: f64,
    start: Frame,
) -> Built<Curve> {
    let first = curvature(segment, "StartRadius", "IsStartRadiusCCW")?;
    let change = curvature(segment, "EndRadius", "IsEndRadiusCCW")? - first;
    let kind: Field<'_> = segment.value("TransitionCurveType")?;
    let transition = kind
        .item()
        .and_then(|kind| Transition::of(kind, first, change, length));
    match transition {
        Some(Transition::Spiral(curvature)) => {
            by_law(builder, segment, law(curvature, length), length, start)
        }
        Some(Transition::Graph(heights)) => by_graph(
            builder,
            segment,
            heights.into(),
            Measure::Length(length),
            start,
        ),
        Some(Transition::Halves([rising, easing])) => {
            let half = length / 2.0;
            let rising = by_law(builder, segment, law(rising, half), half, start)?;
            let middle = rising.frame_at(half)?;
            let easing = by_law(builder, segment, law(easing, half), half, middle)?;
            Curve::composite(
                segment.subject(),
                vec![(rising, true, None), (easing, true, None)],
            )
        }
        None => Err(segment.fault_of("TransitionCurveType", "is none of its items")),
    }
}

fn law(curvature: Curvature, length: f64) -> Law {
    let wave = curvature.wave.map(|wave| match wave {
        CurvatureWave::Cosine(amplitude) => Wave {
            amplitude,
            frequency: PI / length,
            phase: 0.0,
        },
        CurvatureWave::Sine(amplitude) => Wave {
            amplitude,
            frequency: TAU / length,
            phase: -FRAC_PI_2,
        },
    });
    Law::new(curvature.terms, wave)
}

/// `distance` is where it starts along the curve.
fn vertical_segment(
    builder: &mut Builder<'_>,
    segment: Instance<'_>,
    distance: f64,
) -> Built<Curve> {
    let origin = [distance, segment.finite("StartHeight")?, 0.0];
    let gradient = segment.finite("StartGradient")?;
    let start = heading(origin, gradient.atan());
    let length = segment.positive("HorizontalLength")?;
    if segment.has("TransitionCurveType") {
        return Err(segment.fault(Cause::NotSupported));
    }
    // A convex curve is a crest, so it turns right.
    if segment.has("ParabolaConstant") {
        let heights = vec![
            0.0,
            gradient,
            -curvature(segment, "ParabolaConstant", "IsConvex")? / 2.0,
        ];
        return by_graph(builder, segment, heights, Measure::Parameter(length), start);
    }
    let law = Law::new(vec![-curvature(segment, "Radius", "IsConvex")?], None);
    by_law(builder, segment, law, length, start)
}
