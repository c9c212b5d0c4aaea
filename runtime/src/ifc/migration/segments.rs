//! IFC4X1's segments of alignments, which state radii and gradients, as IfcCurveSegments with the same points.

use express_geometry::quadrature::integral;

use super::alignments::first_station;
use super::making::{self, point};
use super::units::radians_per_unit;
use crate::ifc::transitions::{Curvature, CurvatureWave, Transition};
use crate::logical::Logical;
use crate::migration::{Draft, Given, Old};

/// The integrands are smooth, so with this many panels an integral is exact to rounding.
const PANELS: u32 = 64;

/// A part of a parent curve: from a length along that, for a length. A negative length runs backwards.
struct Part {
    parent: Given,
    start: f64,
    length: f64,
}

fn direction(angle: f64) -> Given {
    making::direction(&[angle.cos(), angle.sin()])
}

fn axes(location: Given, angle: f64) -> Given {
    Given::instance(
        "IfcAxis2Placement2D",
        [("Location", location), ("RefDirection", direction(angle))],
    )
}

fn origin() -> (&'static str, Given) {
    (
        "Position",
        Given::instance("IfcAxis2Placement2D", [("Location", point(&[0.0, 0.0]))]),
    )
}

impl Part {
    fn whole(parent: Given, length: f64) -> Self {
        Self {
            parent,
            start: 0.0,
            length,
        }
    }

    /// A line or an arc.
    fn steady(curvature: f64, length: f64) -> Self {
        if curvature == 0.0 {
            let along = Given::instance(
                "IfcVector",
                [("Orientation", direction(0.0)), ("Magnitude", 1.0.into())],
            );
            return Self::whole(
                Given::instance("IfcLine", [("Pnt", point(&[0.0, 0.0])), ("Dir", along)]),
                length,
            );
        }
        let circle = Given::instance(
            "IfcCircle",
            [origin(), ("Radius", curvature.recip().abs().into())],
        );
        Self::whole(circle, length.copysign(curvature))
    }

    /// The graph of a polynomial from x = 0 on.
    fn graph<const N: usize>(heights: [f64; N], length: f64) -> Self {
        let values = [
            origin(),
            ("CoefficientsX", Given::list([0.0, 1.0])),
            ("CoefficientsY", Given::list(heights)),
        ];
        Self::whole(Given::instance("IfcPolynomialCurve", values), length)
    }

    fn values(self, placement: Given, is_last: bool) -> [(&'static str, Given); 5] {
        [
            (
                "Transition",
                Given::item(if is_last {
                    "DISCONTINUOUS"
                } else {
                    "CONTINUOUS"
                }),
            ),
            ("Placement", placement),
            ("SegmentStart", Given::typed("IfcLengthMeasure", self.start)),
            (
                "SegmentLength",
                Given::typed("IfcLengthMeasure", self.length),
            ),
            ("ParentCurve", self.parent),
        ]
    }

    fn into_draft(self, taken: &[&str], placement: Given, is_last: bool) -> Draft {
        let values = self.values(placement, is_last).into_iter();
        values.fold(Draft::taking(taken), |draft, (name, value)| {
            draft.with(name, value)
        })
    }
}

/// The term of a spiral whose curvature has this coefficient at this power of the length.
fn term(coefficient: f64, power: i32) -> Option<f64> {
    (coefficient != 0.0).then(|| {
        coefficient
            .abs()
            .powf(-1.0 / f64::from(power + 1))
            .copysign(coefficient)
    })
}

fn given_term(name: &'static str, coefficient: f64, power: i32) -> (&'static str, Given) {
    (name, term(coefficient, power).map(Given::from).into())
}

/// One over a radius, with the sign that a flag gives; 0 if the radius is unset.
fn curvature(segment: Old<'_>, radius: &str, turns_left: &str) -> Option<f64> {
    match segment.real(radius).filter(|&radius| radius != 0.0) {
        Some(radius) => Some(
            if segment.value(turns_left)? {
                1.0
            } else {
                -1.0
            } / radius,
        ),
        None => Some(0.0),
    }
}

fn ends_its_list(segment: Old<'_>) -> bool {
    let is_last_in = |user: Old<'_>| {
        user.instances("Segments")
            .is_some_and(|all| all.last() == Some(&segment))
    };
    segment.users().any(is_last_in)
}

pub(super) fn horizontal(segment: Old<'_>) -> Option<Draft> {
    const TAKEN: [&str; 9] = [
        "StartPoint",
        "StartDirection",
        "Radius",
        "IsCCW",
        "StartRadius",
        "EndRadius",
        "IsStartRadiusCCW",
        "IsEndRadiusCCW",
        "TransitionCurveType",
    ];
    let angle = segment.real("StartDirection")? * radians_per_unit(segment)?;
    let length = segment.real("SegmentLength")?;
    let part = match segment.item("TransitionCurveType") {
        Some(kind) => {
            let first = curvature(segment, "StartRadius", "IsStartRadiusCCW")?;
            transition(
                kind,
                first,
                curvature(segment, "EndRadius", "IsEndRadiusCCW")? - first,
                length,
            )?
        }
        None => Part::steady(curvature(segment, "Radius", "IsCCW")?, length),
    };
    let placement = axes(segment.given("StartPoint")?, angle);
    Some(part.into_draft(&TAKEN, placement, segment.users().any(ends_its_list)))
}

/// The curvature starts at `first`, and has changed by `change` at the end.
fn transition(kind: &str, first: f64, change: f64, length: f64) -> Option<Part> {
    Some(match Transition::of(kind, first, change, length) {
        Some(Transition::Graph(heights)) => Part::graph(heights, length),
        _ if change == 0.0 => Part::steady(first, length),
        Some(Transition::Spiral(curvature)) => spiral(&curvature, length),
        Some(Transition::Halves(halves)) => Part::whole(composite(&halves, length / 2.0), length),
        None => return None,
    })
}

fn spiral(curvature: &Curvature, length: f64) -> Part {
    const TERMS: [&str; 4] = ["ConstantTerm", "LinearTerm", "QuadraticTerm", "CubicTerm"];

    let (entity, wave) = match (curvature.wave, &curvature.terms[..]) {
        (Some(CurvatureWave::Cosine(amplitude)), _) => (
            "IfcCosineSpiral",
            Some(given_term("CosineTerm", amplitude, 0)),
        ),
        (Some(CurvatureWave::Sine(amplitude)), _) => {
            ("IfcSineSpiral", Some(given_term("SineTerm", amplitude, 0)))
        }
        // A clothoid has no constant term, so the part starts where it has that curvature.
        (None, &[first, rate]) => {
            let values = [origin(), given_term("ClothoidConstant", rate, 1)];
            return Part {
                parent: Given::instance("IfcClothoid", values),
                start: first / rate,
                length,
            };
        }
        (None, [_, _, _]) => ("IfcSecondOrderPolynomialSpiral", None),
        (None, _) => ("IfcThirdOrderPolynomialSpiral", None),
    };
    let mut values = vec![origin()];
    values.extend(wave);
    for (power, (name, &coefficient)) in (0..).zip(TERMS.into_iter().zip(&curvature.terms)) {
        values.push(given_term(name, coefficient, power));
    }
    Part::whole(Given::instance(entity, values), length)
}

/// Two spirals of one length, the second from the end of the first.
fn composite([rising, easing]: &[Curvature; 2], length: f64) -> Given {
    let heading = |way: f64| {
        let integrated = |(power, term): (i32, &f64)| term * way.powi(power) / f64::from(power);
        (1..).zip(&rising.terms).map(integrated).sum::<f64>()
    };
    let middle =
        [f64::cos, f64::sin].map(|part| integral(length, PANELS, |way| part(heading(way))));
    let segment = |curvature, placement, is_last| {
        Given::instance(
            "IfcCurveSegment",
            spiral(curvature, length).values(placement, is_last),
        )
    };
    let halves = vec![
        segment(rising, axes(point(&[0.0, 0.0]), 0.0), false),
        segment(easing, axes(point(&middle), heading(length)), true),
    ];
    let self_intersect = ("SelfIntersect", Given::Plain(Logical::False.into()));
    Given::instance(
        "IfcCompositeCurve",
        [("Segments", Given::List(halves)), self_intersect],
    )
}

/// The first station of the curves that a vertical segment serves; `None` if they differ in it.
fn station_of_start(segment: Old<'_>) -> Option<f64> {
    let mut stations = segment.users().flat_map(Old::users).map(first_station);
    let first = stations.next().unwrap_or(0.0);
    stations.all(|other| other == first).then_some(first)
}

pub(super) fn vertical(segment: Old<'_>) -> Option<Draft> {
    const TAKEN: [&str; 7] = [
        "StartDistAlong",
        "HorizontalLength",
        "StartHeight",
        "StartGradient",
        "Radius",
        "ParabolaConstant",
        "IsConvex",
    ];
    let gradient = segment.real("StartGradient")?;
    let (angle, way) = (gradient.atan(), segment.real("HorizontalLength")?);

    // A convex curve is a crest, so it turns right.
    let turn = -curvature(segment, "Radius", "IsConvex")?;
    let part = if segment.has("ParabolaConstant") {
        let bend = -curvature(segment, "ParabolaConstant", "IsConvex")?;
        Part::graph(
            [0.0, gradient, bend / 2.0],
            integral(way, PANELS, |x| (gradient + bend * x).hypot(1.0)),
        )
    } else if turn == 0.0 {
        Part::steady(0.0, way * gradient.hypot(1.0))
    } else {
        Part::steady(turn, ((angle.sin() + turn * way).asin() - angle) / turn)
    };
    let start = point(&[
        segment.real("StartDistAlong")? - station_of_start(segment)?,
        segment.real("StartHeight")?,
    ]);
    Some(part.into_draft(&TAKEN, axes(start, angle), ends_its_list(segment)))
}
