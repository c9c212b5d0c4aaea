//! Seeded property tests of the spline kernel.

use express_geometry::spline::{Curve, Knots, SplineError, Surface};
use fastrand::Rng;

/// Clamped or not, with repeated knots.
fn any_knots(rng: &mut Rng) -> Knots {
    let degree = [1, 2, 3, 3, 4, 5, 6, 9, 20][rng.usize(..9)];
    let is_clamped = rng.bool();
    let count = rng.usize(2..7) + if is_clamped { 0 } else { 2 * degree };
    let values: Vec<f64> = (0..count).map(|at| at as f64 + 0.7 * rng.f64()).collect();
    let times = |at| {
        if !is_clamped {
            1
        } else if at == 0 || at == count - 1 {
            degree + 1
        } else {
            rng.usize(1..=degree)
        }
    };
    Knots::with_multiplicities(degree, &values, &(0..count).map(times).collect::<Vec<_>>()).unwrap()
}

fn any_net(rng: &mut Rng, count: usize) -> (Vec<[f64; 3]>, Vec<f64>) {
    (0..count)
        .map(|_| {
            (
                [(); 3].map(|()| rng.f64() * 20.0 - 10.0),
                0.2 + 3.0 * rng.f64(),
            )
        })
        .unzip()
}

fn any_curve(rng: &mut Rng) -> Curve<3> {
    let knots = any_knots(rng);
    let (points, weights) = any_net(rng, knots.point_count());
    Curve::new(knots, &points, Some(&weights)).unwrap()
}

/// Both ends, and `count` more.
fn parameters(rng: &mut Rng, knots: &Knots, count: usize) -> Vec<f64> {
    let (start, end) = knots.domain().into_inner();
    [start, end]
        .into_iter()
        .chain((0..count).map(|_| start + (end - start) * rng.f64()))
        .collect()
}

/// A parameter at which a difference does not straddle a knot.
fn smooth_parameter(rng: &mut Rng, knots: &Knots) -> f64 {
    let mut candidates = parameters(rng, knots, 50).into_iter();
    candidates
        .find(|at| knots.values().iter().all(|knot| (knot - at).abs() > 0.01))
        .unwrap()
}

fn distance<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (0..D).fold(0.0, |length, axis| (a[axis] - b[axis]).hypot(length))
}

#[track_caller]
fn assert_is_slope(derivative: [f64; 3], of: impl Fn(f64) -> [f64; 3]) {
    let slope = std::array::from_fn(|axis| (of(1e-6)[axis] - of(-1e-6)[axis]) / 2e-6);
    assert!(
        distance(derivative, slope) < 1e-5 * (1.0 + distance(slope, [0.0; 3])),
        "{derivative:?} is not {slope:?}"
    );
}

fn each_case(seed: u64, mut test: impl FnMut(&mut Rng)) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..200 {
        test(&mut rng);
    }
}

#[test]
fn the_basis_is_a_partition_of_unity() {
    each_case(1, |rng| {
        // Projection divides by the basis functions' sum, so this looks at each of them, and at the
        // parameter itself, which they reproduce from the knots' averages.
        let knots = any_knots(rng);
        let count = knots.point_count();
        let degree = knots.degree();
        let curve = |x: &dyn Fn(usize) -> f64| {
            Curve::new(
                knots.clone(),
                &(0..count).map(|at| [x(at)]).collect::<Vec<_>>(),
                None,
            )
            .unwrap()
        };
        let basis: Vec<Curve<1>> = (0..count)
            .map(|one| curve(&|at| f64::from(at == one)))
            .collect();
        let identity =
            curve(&|at| knots.values()[at + 1..][..degree].iter().sum::<f64>() / degree as f64);
        for at in parameters(rng, &knots, 5) {
            let values: Vec<f64> = basis
                .iter()
                .map(|function| function.point(at).unwrap()[0])
                .collect();
            assert!(
                (values.iter().sum::<f64>() - 1.0).abs() < 1e-13
                    && values.iter().all(|&value| value >= 0.0)
            );
            assert!((identity.point(at).unwrap()[0] - at).abs() < 1e-12);
        }
    });
}

#[test]
fn a_rational_circle_keeps_its_radius() {
    let knots =
        Knots::with_multiplicities(2, &[0.0, 1.0, 2.0, 3.0, 4.0], &[3, 2, 2, 2, 3]).unwrap();
    let square = [
        [1, 0],
        [1, 1],
        [0, 1],
        [-1, 1],
        [-1, 0],
        [-1, -1],
        [0, -1],
        [1, -1],
        [1, 0],
    ]
    .map(|point| point.map(|x| 7.0 * f64::from(x)));
    let weights: Vec<f64> = (0..9)
        .map(|at| if at % 2 == 0 { 1.0 } else { 0.5f64.sqrt() })
        .collect();
    let circle = Curve::new(knots.clone(), &square, Some(&weights)).unwrap();
    for at in parameters(&mut Rng::with_seed(2), &knots, 2000) {
        let ([x, y], tangent) = (circle.point(at).unwrap(), circle.tangent(at).unwrap());
        assert!((x.hypot(y) - 7.0).abs() < 1e-12 && distance(tangent, [-y / 7.0, x / 7.0]) < 1e-12);
    }
}

#[test]
fn scaling_the_weights_changes_nothing() {
    each_case(3, |rng| {
        let knots = any_knots(rng);
        let ((points, weights), factor) = (
            any_net(rng, knots.point_count()),
            10f64.powi(rng.i32(-300..300)),
        );
        let scaled: Vec<f64> = weights.iter().map(|weight| weight * factor).collect();
        let [plain, scaled] = [weights, scaled]
            .map(|weights| Curve::new(knots.clone(), &points, Some(&weights)).unwrap());
        for at in parameters(rng, &knots, 10) {
            assert!(distance(plain.point(at).unwrap(), scaled.point(at).unwrap()) < 1e-12);
        }
    });
}

#[test]
fn derivatives_of_curves_match_differences() {
    each_case(4, |rng| {
        let curve = any_curve(rng);
        let at = smooth_parameter(rng, curve.knots());
        let found = curve.derivatives(at).unwrap();
        assert!(distance(found.point, curve.point(at).unwrap()) < 1e-12);
        assert_is_slope(found.first, |step| curve.point(at + step).unwrap());
        assert_is_slope(found.second, |step| {
            curve.derivatives(at + step).unwrap().first
        });
    });
}

#[test]
fn derivatives_of_surfaces_match_differences() {
    each_case(5, |rng| {
        let in_u = any_knots(rng);
        let in_v = any_knots(rng);
        let (u, v) = (smooth_parameter(rng, &in_u), smooth_parameter(rng, &in_v));
        let (points, weights) = any_net(rng, in_u.point_count() * in_v.point_count());
        let surface = Surface::new(in_u, in_v, &points, Some(&weights)).unwrap();
        let at = |du, dv| surface.derivatives(u + du, v + dv).unwrap();
        let found = at(0.0, 0.0);
        assert_is_slope(found.u, |step| surface.point(u + step, v).unwrap());
        assert_is_slope(found.v, |step| surface.point(u, v + step).unwrap());
        assert_is_slope(found.uu, |step| at(step, 0.0).u);
        assert_is_slope(found.uv, |step| at(0.0, step).u);
        assert_is_slope(found.vv, |step| at(0.0, step).v);
        let normal = surface.normal(u, v).unwrap();
        let mut batch = [[0.0; 3]];
        let along = |it: [f64; 3]| {
            (0..3)
                .map(|axis| it[axis] * normal[axis])
                .sum::<f64>()
                .abs()
                / distance(it, [0.0; 3])
        };
        assert!(
            along(found.u).max(along(found.v)) < 1e-10
                && (distance(normal, [0.0; 3]) - 1.0).abs() < 1e-14
        );
        surface.points(&[[u, v]], &mut batch).unwrap();
        assert_eq!(batch, [found.point]);
    });
}

#[test]
fn a_batch_gives_the_same_bits_as_single_calls() {
    each_case(6, |rng| {
        let curve = any_curve(rng);
        let mut all = parameters(rng, curve.knots(), 100);
        all.extend(
            curve
                .knots()
                .values()
                .iter()
                .filter(|knot| curve.knots().domain().contains(knot)),
        );
        all[..50].sort_by(f64::total_cmp);
        let mut batch = vec![[0.0; 3]; all.len()];
        curve.points(&all, &mut batch).unwrap();
        assert_eq!(
            batch,
            all.iter()
                .map(|&at| curve.point(at).unwrap())
                .collect::<Vec<_>>()
        );
    });
}

#[test]
fn a_polyline_keeps_its_tolerance() {
    each_case(7, |rng| {
        let curve = any_curve(rng);
        let tolerance = 10f64.powi(rng.i32(-3..0));
        let polyline = curve.polyline(tolerance).unwrap();
        for point in parameters(rng, curve.knots(), 20)
            .into_iter()
            .map(|at| curve.point(at).unwrap())
        {
            let to_chord = |ends: &[[f64; 3]]| {
                let along: f64 = (0..3)
                    .map(|axis| (point[axis] - ends[0][axis]) * (ends[1][axis] - ends[0][axis]))
                    .sum();
                let share = (along / distance(ends[0], ends[1]).powi(2)).clamp(0.0, 1.0);
                distance(
                    point,
                    std::array::from_fn(|axis| {
                        ends[0][axis] + share * (ends[1][axis] - ends[0][axis])
                    }),
                )
            };
            assert!(polyline.windows(2).any(|ends| to_chord(ends) <= tolerance));
        }
    });
}

#[test]
fn a_mesh_faces_the_way_of_the_normal_even_at_a_pole() {
    let linear = || Knots::new(1, &[0.0, 0.0, 1.0, 1.0]).unwrap();
    let triangle = Surface::new(
        linear(),
        linear(),
        &[[0.0; 3], [0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]],
        None,
    )
    .unwrap();
    assert_eq!(
        [0.0, 0.5].map(|u| triangle.normal(u, 0.5)),
        [Ok([0.0, 0.0, 1.0]); 2]
    );
    let mesh = triangle.mesh(2, 3).unwrap();
    let area = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|at| mesh.points[at as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0
    };
    assert_eq!((mesh.points.len(), mesh.triangles.len()), (12, 12));
    assert!((mesh.triangles.iter().map(area).sum::<f64>() - 0.5).abs() < 1e-15);
    assert_eq!(
        triangle.mesh(0, 1).and(triangle.mesh(usize::MAX, 1)),
        Err(SplineError::Resolution)
    );
}

#[test]
fn what_has_no_answer_is_an_error() {
    let curve = Curve::new(
        Knots::new(1, &[0.0, 0.0, 1.0, 1.0]).unwrap(),
        &[[1.0, 1.0]; 2],
        None,
    )
    .unwrap();
    for at in [-1e-300, 1.000_000_1, f64::NAN] {
        assert!(matches!(
            curve.point(at),
            Err(SplineError::OutOfRange { .. })
        ));
    }
    assert_eq!(curve.tangent(0.5), Err(SplineError::Singular));
    assert_eq!(curve.polyline(0.0), Err(SplineError::Resolution));
    assert_eq!(
        Knots::new(2, &[0.0, 1.0, 2.0]),
        Err(SplineError::EmptyDomain)
    );
    assert_eq!(
        Knots::new(1, &[0.0, 0.0, 1.0, f64::NAN]),
        Err(SplineError::NotFinite)
    );
}

#[test]
fn a_spline_gives_back_all_that_it_was_given() {
    let knots = Knots::with_multiplicities(2, &[0.0, 0.5, 2.0], &[3, 1, 3]).unwrap();
    let points = [[0.1, 0.7], [1000.1, 2000.3], [0.3, 0.0], [1.0, 1.0]];
    let weights = [3.0, 0.7, 0.9, 1e6];
    let curve = Curve::new(knots.clone(), &points, Some(&weights)).unwrap();
    assert_eq!(Vec::from_iter(curve.control_points()), points);
    assert_eq!((curve.weights(), curve.is_rational()), (&weights[..], true));
    assert_eq!(
        Vec::from_iter(knots.multiplicities()),
        [(0.0, 3), (0.5, 1), (2.0, 3)]
    );
    assert_eq!(
        curve.derivative(1.0, usize::MAX),
        Err(SplineError::NotFinite)
    );

    let plain = Curve::new(knots, &points, None).unwrap();
    assert_eq!(
        (plain.weights(), plain.is_rational()),
        (&[1.0; 4][..], false)
    );
    assert_eq!(plain.derivative(1.0, usize::MAX), Ok([0.0; 2]));
}

#[test]
fn edits_give_the_knots_and_points_of_the_textbook() {
    let knots = Knots::with_multiplicities(2, &[0.0, 1.0], &[3, 3]).unwrap();
    let arch = Curve::new(knots, &[[0.0, 0.0], [3.0, 6.0], [6.0, 0.0]], None).unwrap();
    let points = |curve: Curve<2>| Vec::from_iter(curve.control_points());
    assert_eq!(
        points(arch.insert_knot(0.5, 1).unwrap()),
        [[0.0, 0.0], [1.5, 3.0], [4.5, 3.0], [6.0, 0.0]]
    );
    assert_eq!(
        points(arch.elevate_degree(3).unwrap()),
        [[0.0, 0.0], [2.0, 4.0], [4.0, 4.0], [6.0, 0.0]]
    );
    assert_eq!(arch.insert_knot(0.5, 3), Err(SplineError::Multiplicity(1)));
    assert_eq!(arch.split(1.0), Err(SplineError::EmptyDomain));
    assert_eq!(arch.elevate_degree(256), Err(SplineError::Degree(256)));
    assert!(arch.split(f64::NAN).is_err());
}

#[test]
fn three_points_are_interpolated_by_a_parabola() {
    let points = [[0.0, 0.0], [3.0, 4.0], [6.0, 0.0]];
    let arch = Curve::interpolate(&points, 3).unwrap();
    assert_eq!(arch.knots().values(), [0.0, 0.0, 0.0, 10.0, 10.0, 10.0]);
    assert!(
        arch.control_points()
            .eq([[0.0, 0.0], [3.0, 8.0], [6.0, 0.0]])
    );
}

#[test]
fn points_that_no_curve_meets_are_refused() {
    let refusal = |points: &[[f64; 1]]| Curve::interpolate(points, 3).unwrap_err().to_string();
    assert_eq!(refusal(&[[1.0]]), "expected 2 points or more, found 1");
    assert_eq!(
        refusal(&[[0.0], [1.0], [1.0]]),
        "point 3 is the same as the one before it"
    );
    assert!(refusal(&[[0.0], [f64::NAN]]).contains("not a number"));
    assert!(refusal(&[[0.0], [1e-14], [0.0], [1e-14], [1.0], [0.0]]).contains("unevenly spaced"));
}
