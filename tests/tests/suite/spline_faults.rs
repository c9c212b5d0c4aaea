//! Small models on which sampling gave wrong lengths, nearest points and tangents.

use express_runtime::geometry::{Curve, Surface};
use express_runtime::spline::vector::distance;
use express_runtime::{AnyModel, ifc};

use crate::support::open_fault;

fn open(name: &str) -> AnyModel {
    open_fault(&format!("splines/{name}.ifc"))
}

fn curve(model: &AnyModel, number: u64) -> Curve {
    ifc::curve(&model.instance(number).unwrap()).unwrap()
}

fn surface(model: &AnyModel, number: u64) -> Surface {
    ifc::surface(&model.instance(number).unwrap()).unwrap()
}

fn location(model: &AnyModel, number: u64) -> [f64; 3] {
    ifc::location(&model.instance(number).unwrap())
        .unwrap()
        .xyz()
}

fn end(curve: &Curve, share: f64) -> [f64; 3] {
    curve.point_at(curve.range().at(share)).unwrap().xyz()
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    assert!(
        distance(found, expected) < 1e-9,
        "{found:?}, not {expected:?}"
    );
}

#[test]
fn a_pcurve_climbs_a_ridge_between_its_surface_s_knots() {
    let model = open("pcurve-bump");
    let slopes = 2.0 * 101_f64.sqrt();
    assert_near([curve(&model, 2).length().unwrap()], [998.0 + slopes]);
    assert_near(location(&model, 3), [502.0 - slopes, 5.0, 0.0]);
    let corners = curve(&model, 2).polyline(0.01).unwrap();
    assert!(corners.iter().any(|corner| corner[2] > 9.99));
}

#[test]
fn a_point_on_an_item_is_its_own_nearest() {
    let model = open("nearest-curve");
    let target = location(&model, 2);
    let (parameter, point) = curve(&model, 1).nearest_point(target).unwrap();
    assert_near([parameter], [0.5625]);
    assert_near(point.xyz(), target);
    assert_near(end(&curve(&model, 3), 0.0), target);

    let model = open("folded-sheet");
    assert_near(
        surface(&model, 1)
            .nearest_point([97.0, 0.0, 1.8])
            .unwrap()
            .0,
        [0.97, 0.18],
    );
    let sheet = surface(&model, 2);
    let target = sheet.point_at(1.4, 0.31).unwrap().xyz();
    assert_near(sheet.nearest_point(target).unwrap().0, [1.4, 0.31]);
}

#[test]
fn a_pole_and_a_seam_hide_no_nearest_point() {
    let ball = surface(&open("sphere-pole"), 1);
    let target = [0.04, -0.01, 1.0];
    let expected = target.map(|part| part / 1.0017_f64.sqrt());
    assert_near(ball.nearest_point(target).unwrap().1.xyz(), expected);
    let on_it = ball.point_at(3.837, 1.9705).unwrap().xyz();
    assert_near(ball.nearest_point(on_it).unwrap().1.xyz(), on_it);
}

#[test]
fn a_length_is_right_at_a_cusp_and_beside_a_heavy_weight() {
    let model = open("length-cusp");
    assert_near([curve(&model, 1).length().unwrap()], [9802.0]);
    assert_near(location(&model, 2), [100.0, 0.0, 0.0]);

    let model = open("length-weight");
    assert_near([curve(&model, 3).length().unwrap()], [20.0]);
    assert_near(location(&model, 4), [10.0, 5.0, 0.0]);
}

#[test]
fn a_tangent_comes_from_inside_its_piece() {
    let model = open("tangent-corner");
    assert_near(curve(&model, 2).tangent(1.0).unwrap(), [1.0, 0.0, 0.0]);
    assert_near(curve(&model, 4).tangent(1.0).unwrap(), [-1.0, 0.0, 0.0]);
    for (offset, point) in [(3, 6), (9, 10)] {
        assert_near(end(&curve(&model, offset), 1.0), [10.0, 1.0, 0.0]);
        assert_near(location(&model, point), [10.0, 1.0, 0.0]);
    }
    assert_near(location(&open("tangent-valid"), 3), [10.0, 1.0, 0.0]);
}

#[test]
fn a_tangent_is_a_limit_where_its_curve_stands_still() {
    let beside_the_start = [1000.1, 2001.3, 0.0];
    let model = open("tangent-standstill");
    assert_near(curve(&model, 1).tangent(0.0).unwrap(), [1.0, 0.0, 0.0]);
    assert_near(end(&curve(&model, 2), 0.0), [0.0, 1.0, 0.0]);
    for (offset, point) in [(5, 7), (6, 8)] {
        assert_near(end(&curve(&model, offset), 0.0), beside_the_start);
        assert_near(location(&model, point), beside_the_start);
    }

    let model = open("tangent-valid");
    assert_near(location(&model, 5), beside_the_start);
    assert_near(end(&curve(&model, 6), 0.0), beside_the_start);
    assert_near(end(&curve(&model, 9), 0.0), [0.0, 1.0, 0.0]);
}

#[test]
fn a_linear_placement_may_have_a_direction_in_the_plane() {
    let model = open("linear2d");
    let matrix = ifc::world_placement(&model.instance(39).unwrap())
        .unwrap()
        .matrix();
    assert_near(matrix[0], [0.0, -1.0, 0.0, 50.0]);
    assert_near(matrix[1], [1.0, 0.0, 0.0, 3.0]);
    assert_near(matrix[2], [0.0, 0.0, 1.0, 2.5]);
}
