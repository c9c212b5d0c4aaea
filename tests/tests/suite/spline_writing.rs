//! A spline that is written into a model is valid there, and comes back the same.

use express_runtime::spline::vector::distance;
use express_runtime::spline::{Curve, Knots, Surface};
use express_runtime::{AnyModel, Reader, Schema, ifc};
use fastrand::Rng;

use crate::support::{data, findings, text};

/// Clamped or not, with repeated knots.
fn knots(random: &mut Rng) -> Knots {
    let degree = random.usize(1..=4);
    let count = 2 * degree + random.usize(2..5);
    let values = Vec::from_iter((0..count).map(|at| at as f64 + 0.9 * random.f64()));
    let mut multiplicities = Vec::from_iter((0..count).map(|_| random.usize(1..=degree)));
    for end in [0, count - 1] {
        multiplicities[end] = random.usize(1..=degree + 1);
    }
    Knots::with_multiplicities(degree, &values, &multiplicities).unwrap()
}

fn net<const D: usize>(random: &mut Rng, count: usize) -> (Vec<[f64; D]>, Option<Vec<f64>>) {
    let points = (0..count).map(|_| [(); D].map(|()| random.f64())).collect();
    let weights = random
        .bool()
        .then(|| (0..count).map(|_| 0.1 + random.f64()).collect());
    (points, weights)
}

fn curve<const D: usize>(random: &mut Rng) -> Curve<D> {
    let knots = knots(random);
    let (points, weights) = net(random, knots.point_count());
    Curve::new(knots, &points, weights.as_deref()).unwrap()
}

/// The model after it has been saved and read again. It has to be valid.
fn reopened(model: &AnyModel) -> AnyModel {
    let model = Reader::assuming(model.schema()).parse(text(model)).unwrap();
    assert_eq!(findings(&model), [""; 0]);
    model
}

#[test]
fn curves_and_surfaces_come_back_to_the_last_digit() {
    for seed in 0..40 {
        let random = &mut Rng::with_seed(seed);
        let mut model = AnyModel::new([&ifc4::SCHEMA, &ifc4x3::SCHEMA][random.usize(..2)]);
        let (flat, spatial) = (curve::<2>(random), curve::<3>(random));
        let [u, v] = [knots(random), knots(random)];
        let (points, weights) = net(random, u.point_count() * v.point_count());
        let surface = Surface::new(u, v, &points, weights.as_deref()).unwrap();
        let numbers = [
            model.insert_spline_curve(&flat),
            model.insert_spline_curve(&spatial),
            model.insert_spline_surface(&surface),
        ];

        let model = reopened(&model);
        let [first, second, third] = numbers.map(|number| model.instance(number.unwrap()).unwrap());
        let read = ifc::curve(&first).unwrap();
        assert_eq!(read.dim(), 2);
        assert_eq!(
            read.as_spline().unwrap().transformed(|[x, y, _]| [x, y]),
            Ok(flat)
        );
        assert_eq!(ifc::curve(&second).unwrap().as_spline(), Some(&spatial));
        assert_eq!(ifc::surface(&third).unwrap().as_spline(), Some(&surface));
    }
}

#[test]
fn ifc2x3_gets_a_bezier_curve_of_the_same_shape() {
    for seed in 0..20 {
        let curve = curve::<3>(&mut Rng::with_seed(seed));
        let mut model = ifc2x3::Model::new();
        let number = model.insert_spline_curve(&curve).unwrap();
        let read = ifc::curve(&reopened(&model).instance(number).unwrap()).unwrap();
        for (span, ends) in curve.knots().breaks().windows(2).enumerate() {
            let expected = curve.point(ends[0].midpoint(ends[1])).unwrap();
            assert!(distance(read.point_at(span as f64 + 0.5).unwrap().xyz(), expected) < 1e-12);
        }
    }
}

fn chain(knots: &[f64]) -> Curve<2> {
    let knots = Knots::new(1, knots).unwrap();
    let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 0.0]];
    Curve::new(knots.clone(), &points[..knots.point_count()], None).unwrap()
}

#[test]
fn a_closed_curve_says_so() {
    let mut model = ifc4x3::Model::new();
    model
        .insert_spline_curve(&chain(&[0.0, 0.0, 1.0, 2.0, 3.0, 3.0]))
        .unwrap();
    assert!(data(&model).ends_with(
        "(1,(#1,#2,#3,#4),.UNSPECIFIED.,.T.,.U.,(2,1,1,2),(0.,1.,2.,3.),.UNSPECIFIED.)"
    ));
}

#[test]
fn a_knot_outside_the_domain_is_dropped_if_the_rules_need_that() {
    let mut model = ifc4x3::Model::new();
    model
        .insert_spline_curve(&chain(&[-1.0, 0.0, 0.0, 1.0, 1.0]))
        .unwrap();
    assert!(data(&reopened(&model)).ends_with("(2,2),(0.,1.),.UNSPECIFIED.)"));
}

#[test]
fn what_a_schema_cannot_hold_is_refused_and_leaves_nothing_behind() {
    let refusal = |schema: &'static Schema,
                   insert: &dyn Fn(&mut AnyModel) -> Result<u64, ifc4::Error>| {
        let mut model = AnyModel::new(schema);
        let error = insert(&mut model).unwrap_err();
        assert!(model.is_empty());
        error.to_string()
    };
    let jumping = chain(&[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]);
    assert!(
        refusal(&ifc4::SCHEMA, &|model| model.insert_spline_curve(&jumping))
            .contains("Split the spline")
    );

    let line = chain(&[0.0, 0.0, 1.0, 1.0]);
    assert!(
        refusal(&express_example::SCHEMA, &|model| model
            .insert_spline_curve(&line))
        .contains("has no entity")
    );
    let sheet = Surface::new(
        line.knots().clone(),
        line.knots().clone(),
        &[[0.0; 3]; 4],
        None,
    )
    .unwrap();
    assert_eq!(
        refusal(&ifc2x3::SCHEMA, &|model| model
            .insert_spline_surface(&sheet)),
        "IFC2X3 has no entity IfcBSplineSurfaceWithKnots"
    );
}
