//! One curve and one surface of each kind.

use express_geometry::frame::Frame;
use express_geometry::spline::{self, Knots};
use express_geometry::{Curve, ParameterRange, Subject, Surface, Trim, curve, surface};

use crate::alignments::{beside, budget, canted, clothoid, gradient, stretch};

pub fn subject(name: &str) -> Subject {
    Subject {
        instance: 1,
        entity: name.to_owned(),
    }
}

pub fn curve_of(dim: usize, shape: curve::Shape) -> Curve {
    Curve::new(subject("curve"), dim, shape)
}

pub fn surface_of(shape: surface::Shape) -> Surface {
    Surface::new(subject("surface"), Frame::WORLD, shape)
}

pub fn tilted() -> Frame {
    Frame::new([1.0, -2.0, 3.0], [0.0, 0.6, 0.8], None).unwrap()
}

pub fn line(origin: [f64; 3], step: [f64; 3]) -> Curve {
    curve_of(2, curve::Shape::Line { origin, step })
}

/// In the xy plane, by radians.
pub fn ellipse(radii: [f64; 2]) -> Curve {
    let shape = curve::Shape::Ellipse {
        frame: Frame::WORLD,
        radii,
        unit: 1.0,
    };
    curve_of(2, shape)
}

pub fn trimmed(basis: Curve, from: f64, to: f64, sense: bool) -> Curve {
    let trim = Trim::new(basis.range(), from, to, sense, || false).unwrap();
    curve_of(basis.dim(), curve::Shape::Trimmed(basis, trim))
}

pub fn polyline(points: &[[f64; 3]]) -> Curve {
    curve_of(2, curve::Shape::Polyline(points.into()))
}

pub fn rational() -> Curve {
    let knots = Knots::with_multiplicities(3, &[0.0, 0.8, 2.0], &[4, 1, 4]).unwrap();
    let points = [
        [0.0, 0.0, 0.0],
        [1.0, 2.0, 0.5],
        [3.0, 2.5, 1.0],
        [4.0, 0.0, 2.0],
        [6.0, 1.0, 2.5],
    ];
    let spline = spline::Curve::new(knots, &points, Some(&[1.0, 2.0, 0.7, 1.5, 1.0]));
    curve_of(3, curve::Shape::Spline(spline.unwrap()))
}

pub fn cylinder(radius: f64) -> Surface {
    surface_of(surface::Shape::Cylinder { radius, unit: 1.0 })
}

pub fn sphere(radius: f64) -> Surface {
    surface_of(surface::Shape::Sphere { radius, unit: 1.0 })
}

/// Of radius 2, rising by 0.5 for each radian.
pub fn helix() -> Curve {
    let slope = line([0.0; 3], [1.0, 0.5, 0.0]);
    curve_of(3, curve::Shape::OnSurface(cylinder(2.0), slope))
}

pub fn patch() -> Surface {
    let knots = || Knots::with_multiplicities(2, &[0.0, 1.0], &[3, 3]).unwrap();
    let heights = [0.0, 0.5, 0.0, 0.3, 1.0, -0.2, 0.0, 0.4, 0.1];
    let net: Vec<[f64; 3]> = (0..9)
        .map(|at| [(at / 3) as f64 * 2.0, (at % 3) as f64 * 3.0, heights[at]])
        .collect();
    let weights = [1.0, 1.2, 1.0, 0.8, 2.0, 1.0, 1.0, 0.9, 1.0];
    let spline = spline::Surface::new(knots(), knots(), &net, Some(&weights));
    surface_of(surface::Shape::Spline(spline.unwrap()))
}

pub fn lifted_patch() -> Surface {
    surface_of(surface::Shape::Offset(patch(), 0.3))
}

/// The part inside some curves of (u, v).
pub fn bounded(basis: Surface, outlines: Vec<Curve>) -> Surface {
    let region = surface::Region {
        boundaries: outlines.clone(),
        outlines: Ok(outlines),
        has_implicit_outer: false,
    };
    surface_of(surface::Shape::Bounded(basis, region))
}

/// y = x².
pub fn parabola() -> Curve {
    let shape = curve::Shape::Polynomial {
        frame: Frame::WORLD,
        coefficients: [vec![0.0, 1.0], vec![0.0, 0.0, 1.0], vec![]],
    };
    curve_of(2, shape)
}

pub fn offset(basis: Curve, distance: f64) -> Curve {
    let up = [0.0, 0.0, 1.0];
    curve_of(
        basis.dim(),
        curve::Shape::Offset {
            basis,
            distance,
            up,
        },
    )
}

/// Mirrored, and scaled in one direction.
pub fn stretched() -> Frame {
    Frame {
        origin: [1.0; 3],
        axes: [[-1.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 1.0]],
    }
}

pub fn curves() -> Vec<(&'static str, Curve)> {
    let arc = trimmed(ellipse([3.0, 2.0]), 2.0, 0.5, false);
    let corner = polyline(&[[5.0, 0.0, 0.0], [6.0, 1.0, 0.0], [9.0, 1.0, 0.0]]);
    let parts = vec![
        (arc.clone(), true, Some(4.0)),
        (corner.clone(), false, None),
    ];
    let on_patch = trimmed(line([0.1, 0.2, 0.0], [0.8, 0.5, 0.0]), 0.0, 1.0, true);
    vec![
        ("line", line([1.0, 2.0, 0.0], [3.0, 4.0, 0.0])),
        ("ellipse", ellipse([3.0, 2.0])),
        ("arc", arc),
        ("polyline", corner),
        ("spline", rational()),
        (
            "composite",
            Curve::composite(subject("composite"), parts).unwrap(),
        ),
        ("helix", helix()),
        (
            "hyperbola",
            curve_of(
                3,
                curve::Shape::Hyperbola {
                    frame: tilted(),
                    semi_axes: [2.0, 1.0],
                },
            ),
        ),
        ("parabola", parabola()),
        ("clothoid", clothoid()),
        (
            "spline, backwards by length",
            stretch(&rational(), [6.0, -5.0], Frame::WORLD),
        ),
        (
            "ellipse by length",
            ellipse([3.0, 2.0]).by_distance(&mut budget()).unwrap(),
        ),
        ("gradient", gradient()),
        ("cant", canted()),
        ("offsets by distance", beside(canted())),
        ("offset", offset(rational(), 0.2)),
        ("offset of an offset", offset(offset(helix(), 0.3), -0.1)),
        (
            "replica",
            curve_of(3, curve::Shape::Replica(rational(), stretched())),
        ),
        (
            "pcurve",
            curve_of(3, curve::Shape::OnSurface(lifted_patch(), on_patch)),
        ),
    ]
}

pub fn surfaces() -> Vec<(&'static str, Surface)> {
    let degree = 1.0_f64.to_radians();
    let torus = surface::Shape::Torus {
        major: 5.0,
        minor: 1.5,
        unit: degree,
    };
    let revolution = surface::Shape::Revolution {
        curve: rational(),
        axis: Frame::new([0.0, -4.0, 0.0], [1.0, 0.0, 0.0], None).unwrap(),
        unit: 1.0,
    };
    let ranges = cylinder(2.0).ranges();
    let trims = [
        Trim::new(ranges[0], 1.0, 5.0, false, || false).unwrap(),
        Trim::new(ranges[1], -1.0, 2.0, true, || false).unwrap(),
    ];
    vec![
        (
            "plane",
            Surface::new(subject("plane"), tilted(), surface::Shape::Plane),
        ),
        ("cylinder", cylinder(2.0)),
        ("sphere", sphere(3.0)),
        ("torus", Surface::new(subject("torus"), tilted(), torus)),
        ("spline", patch()),
        (
            "trimmed",
            surface_of(surface::Shape::Trimmed(cylinder(2.0), trims)),
        ),
        (
            "extrusion",
            surface_of(surface::Shape::Extrusion(rational(), [0.0, 1.0, 4.0])),
        ),
        ("revolution", surface_of(revolution)),
        (
            "cone",
            surface_of(surface::Shape::Cone {
                radius: 2.0,
                slope: 0.5,
                unit: 1.0,
            }),
        ),
        (
            "apple",
            surface_of(surface::Shape::DegenerateTorus {
                major: 1.0,
                minor: 2.0,
                unit: 1.0,
                is_outer: true,
            }),
        ),
        ("offset", lifted_patch()),
        (
            "replica",
            Surface::new(
                subject("replica"),
                stretched(),
                surface::Shape::Replica(patch()),
            ),
        ),
        (
            "patches",
            surface_of(surface::Shape::Patches(vec![vec![surface::Patch {
                surface: patch(),
                senses: [false, true],
            }]])),
        ),
    ]
}

/// Parameters inside a range, none at a joint of the curves here.
pub fn inside(range: ParameterRange) -> [f64; 4] {
    [0.113, 0.371, 0.593, 0.877].map(|share| {
        if range.is_bounded() {
            range.at(share)
        } else {
            2.0 * share - 0.5
        }
    })
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64, case: &str) {
    let gaps = found.iter().zip(expected).map(|(a, b)| (a - b).abs());
    assert!(
        found.len() == expected.len() && gaps.into_iter().all(|gap| gap <= tolerance),
        "{case}: {found:?}, not {expected:?}"
    );
}

/// The surface, with each endless direction trimmed.
pub fn with_ends(surface: Surface) -> Surface {
    if surface.ranges().iter().all(|range| range.is_bounded()) {
        return surface;
    }
    let trims = surface.ranges().map(|range| {
        let [from, to] = if range.is_bounded() {
            [range.start, range.end]
        } else {
            [-1.0, 2.0]
        };
        Trim::new(range, from, to, true, || false).unwrap()
    });
    surface_of(surface::Shape::Trimmed(surface, trims))
}
