//! Spirals, and the curves of alignments.

use std::f64::consts::{PI, TAU};

use express_geometry::alignment::{
    Cant, Course, Gradient, Law, Measure, Offsets, Rail, Spiral, Stretch, Wave,
};
use express_geometry::curve::Shape;
use express_geometry::frame::Frame;
use express_geometry::spline::vector::unit;
use express_geometry::{Budget, Cause, Curve};

use crate::samples::*;

pub fn budget() -> Budget {
    Budget::for_values(0)
}

fn spiral(law: Law) -> Curve {
    curve_of(2, Shape::Spiral(Spiral::new(law, 1.0), Frame::WORLD))
}

pub fn clothoid() -> Curve {
    spiral(Law::new(vec![0.0, 0.01], None))
}

fn heading_for(origin: [f64; 2], [x, y]: [f64; 2]) -> Frame {
    Frame::with_x([origin[0], origin[1], 0.0], unit([x, y, 0.0]).unwrap())
}

pub fn stretch(parent: &Curve, measures: [f64; 2], placement: Frame) -> Curve {
    let measures = measures.map(Measure::Length);
    let stretch = Stretch::of_curve(
        &subject("segment"),
        parent,
        measures,
        placement,
        &mut budget(),
    );
    curve_of(parent.dim(), Shape::Stretch(stretch.unwrap()))
}

/// Ten long, bending right ever more.
fn horizontal() -> Curve {
    stretch(
        &clothoid(),
        [-5.0, -10.0],
        heading_for([-3.0, 1.0], [3.0, 4.0]),
    )
}

/// A crest of radius 40, over all of the horizontal.
pub fn gradient() -> Curve {
    let crest = stretch(
        &ellipse([40.0; 2]),
        [0.0, -10.5],
        heading_for([0.0, 2.0], [1.0, 0.0]),
    );
    let heights = Gradient::new(&subject("gradient"), vec![crest], None).unwrap();
    Curve::aligned(subject("gradient"), horizontal(), Course::Gradient(heights)).unwrap()
}

/// Half a wave of cosine, from nothing to a height of 0.2 and a roll of 0.1.
pub fn canted() -> Curve {
    let wave = Wave {
        amplitude: -1e-3,
        frequency: PI / 10.0,
        phase: 0.0,
    };
    let ramp = stretch(
        &spiral(Law::new(vec![1e-3], Some(wave))),
        [0.0, 10.0],
        Frame::WORLD,
    );
    let rail = |distance, height, roll| Rail {
        distance,
        height,
        roll,
    };
    let cant = Cant::new(
        &subject("cant"),
        vec![(ramp, rail(0.0, 0.0, 0.0), Some(rail(10.0, 0.2, 0.1)))],
    );
    Curve::aligned(subject("cant"), gradient(), Course::Cant(cant.unwrap())).unwrap()
}

pub fn beside(base: Curve) -> Curve {
    let offsets = Offsets::new(
        &subject("offsets"),
        vec![(2.0, [1.0, 0.0]), (8.0, [-2.0, 0.6])],
    );
    Curve::aligned(subject("offsets"), base, Course::Offsets(offsets.unwrap())).unwrap()
}

#[test]
fn a_clothoid_is_fresnel_s_integrals() {
    let fresnel = spiral(Law::new(vec![0.0, PI], None));
    let at_one = [0.779_893_400_376_822_8, 0.438_259_147_390_354_8];
    assert_near(&fresnel.point_at(1.0).unwrap(), &at_one, 1e-15, "at 1");
    assert_near(
        &fresnel.point_at(-1.0).unwrap(),
        &at_one.map(|part| -part),
        1e-15,
        "at -1",
    );
    let at_five = [0.563_631_188_704_012_2, 0.499_191_381_917_116_9];
    assert_near(&fresnel.point_at(5.0).unwrap(), &at_five, 1e-13, "at 5");
    assert_near(
        &fresnel.point_at(-5.0).unwrap(),
        &at_five.map(|part| -part),
        1e-13,
        "at -5",
    );
    assert_eq!(fresnel.point_at(1e6).unwrap_err().cause, Cause::Diverges);
}

#[test]
fn a_stretch_starts_at_its_placement_and_runs_backwards_to_turn_right() {
    let placement = heading_for([1.0, 2.0], [0.0, 1.0]);
    for (length, expected) in [(TAU, [-3.0, 6.0]), (-TAU, [5.0, 6.0])] {
        let quarter = stretch(&ellipse([4.0; 2]), [1.0, length], placement);
        assert_near(&quarter.point_at(TAU).unwrap(), &expected, 1e-14, "quarter");
    }
    let corner = polyline(&[[0.0; 3], [3.0, 0.0, 0.0], [3.0, 4.0, 0.0]]);
    let back = stretch(&corner, [3.0, -2.0], placement);
    assert_near(
        &back.point_at(2.0).unwrap(),
        &[1.0, 4.0],
        1e-14,
        "back from a corner",
    );
}

#[test]
fn heights_cant_and_offsets_add_up() {
    let [x, y, _] = horizontal().point_at(5.0).unwrap().xyz();
    let height = 2.0 - 40.0 + (40.0_f64 * 40.0 - 25.0).sqrt();
    assert_near(
        &gradient().point_at(5.0).unwrap(),
        &[x, y, height],
        1e-13,
        "gradient",
    );
    assert_near(
        &canted().point_at(5.0).unwrap(),
        &[x, y, height + 0.1],
        1e-13,
        "cant",
    );

    let frame = canted().frame_at(5.0).unwrap();
    let level_top = frame.axes[0][0].hypot(frame.axes[0][1]);
    assert_near(
        &[frame.axes[1][2]],
        &[-0.05_f64.sin() * level_top],
        1e-15,
        "roll",
    );
    let moved = beside(canted()).point_at(5.0).unwrap().xyz();
    assert_near(&frame.to_local(moved), &[0.0, -0.5, 0.3], 1e-13, "offsets");
}

#[test]
fn a_gradient_that_turns_back_is_an_error() {
    let too_short = stretch(&ellipse([4.0; 2]), [0.0, 3.0], Frame::WORLD);
    let heights = Gradient::new(&subject("gradient"), vec![too_short], Some(10.0)).unwrap();
    let curve =
        Curve::aligned(subject("gradient"), horizontal(), Course::Gradient(heights)).unwrap();
    let error = curve.point_at(6.0).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("does not reach the distance 6.0"),
        "{error}"
    );
}
