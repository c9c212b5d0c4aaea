//! An IfcIndexedPolyCurve as a polyline or a composite curve, with the same points at the same parameters.

use express_geometry::Curve;
use express_geometry::spline::vector::{distance, resize};

use super::making::axes;
use super::point_lists::{Points, taking_points};
use crate::geometry::reading::Frame;
use crate::logical::Logical;
use crate::migration::{Draft, Given, Old, Successor};
use crate::store::Field;

struct Segment {
    is_arc: bool,
    indices: Vec<i64>,
}

/// Straight segments that follow one another are joined.
fn segments(curve: Old<'_>, points: &Points<'_>) -> Option<Vec<Segment>> {
    if curve.given("Segments").is_none() {
        let indices = (1..=points.count()).collect();
        return Some(vec![Segment {
            is_arc: false,
            indices,
        }]);
    }
    let mut segments: Vec<Segment> = Vec::new();
    for field in curve.value::<Vec<Field<'_>>>("Segments")? {
        let is_arc = matches!(field, Field::Typed(typed) if typed.type_name() == "IfcArcIndex");
        let indices: Vec<i64> = field.untyped().to()?;
        match segments.last_mut() {
            Some(last) if !is_arc && !last.is_arc && last.indices.last() == indices.first() => {
                last.indices.extend(indices.into_iter().skip(1));
            }
            _ => segments.push(Segment { is_arc, indices }),
        }
    }
    Some(segments)
}

pub(super) fn kind(curve: Old<'_>) -> Option<Successor> {
    let segments = segments(curve, &Points::of(curve.instance("Points")?)?)?;
    matches!(segments[..], [Segment { is_arc: false, .. }])
        .then(|| Successor::entity("IfcPolyline"))
}

pub(super) fn values(curve: Old<'_>) -> Option<Draft> {
    let mut points = Points::of(curve.instance("Points")?)?;
    let mut segments = segments(curve, &points)?;
    let first = *segments.first()?.indices.first()?;
    let last = segments.last_mut()?.indices.last_mut()?;
    let is_closed = points.coordinates(first)? == points.coordinates(*last)?;
    if is_closed {
        // IFC2X3 closes a curve by the same instance.
        *last = first;
    }

    let draft = taking_points(curve, "Points").and_taking(&["Segments", "SelfIntersect"]);
    if curve.becomes("IfcPolyline") {
        return Some(draft.with("Points", points.instances(&segments[0].indices)?));
    }
    let mut parts = Vec::new();
    for (at, segment) in segments.iter().enumerate() {
        let is_end = !is_closed && at + 1 == segments.len();
        let values = [
            (
                "Transition",
                Given::item(if is_end {
                    "DISCONTINUOUS"
                } else {
                    "CONTINUOUS"
                }),
            ),
            ("SameSense", true.into()),
            ("ParentCurve", parent_curve(segment, &mut points)?),
        ];
        parts.push(Given::instance("IfcCompositeCurveSegment", values));
    }
    let unknown = Given::Plain(Logical::Unknown.into());
    Some(draft.with("Segments", Given::List(parts)).with(
        "SelfIntersect",
        curve.given("SelfIntersect").unwrap_or(unknown),
    ))
}

fn parent_curve(segment: &Segment, points: &mut Points<'_>) -> Option<Given> {
    if segment.is_arc {
        let indices: [i64; 3] = segment.indices[..].try_into().ok()?;
        let [first, middle, last] = indices.map(|index| points.coordinates(index));
        let dim = first
            .as_ref()
            .map(Vec::len)
            .filter(|dim| matches!(dim, 2 | 3))?;
        let corners = [first?, middle?, last?].map(|coordinates| resize(&coordinates));
        // Three points on a line make no arc.
        if let Some(frame) = Curve::frame_of_arc(corners) {
            let ends = [points.instance(indices[0])?, points.instance(indices[2])?];
            return Some(arc(frame, distance(frame.origin, corners[0]), dim, ends));
        }
    }
    Some(Given::instance(
        "IfcPolyline",
        [("Points", points.instances(&segment.indices)?)],
    ))
}

/// It is trimmed by points, which need no unit of angles. It turns left in its frame.
fn arc(frame: Frame, radius: f64, dim: usize, [start, end]: [Given; 2]) -> Given {
    let circle = Given::instance(
        "IfcCircle",
        [("Position", axes(&frame, dim)), ("Radius", radius.into())],
    );
    let turns_left = dim == 3 || frame.axes[2][2] > 0.0;
    let values = [
        ("BasisCurve", circle),
        ("Trim1", Given::list([start])),
        ("Trim2", Given::list([end])),
        ("SenseAgreement", turns_left.into()),
        ("MasterRepresentation", Given::item("CARTESIAN")),
    ];
    Given::instance("IfcTrimmedCurve", values)
}
