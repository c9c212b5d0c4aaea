//! Hands our splines to curvo. The manual shows this file.

use curvo::prelude::{NurbsCurve3D, NurbsSurface3D};
use express_runtime::spline::{Curve, Surface};
use nalgebra::Point4;

/// curvo keeps each control point multiplied by its weight.
fn weighted(points: impl Iterator<Item = [f64; 3]>, weights: &[f64]) -> Vec<Point4<f64>> {
    let all = points.zip(weights);
    all.map(|([x, y, z], &w)| Point4::new(x * w, y * w, z * w, w))
        .collect()
}

pub fn curve(spline: &Curve<3>) -> NurbsCurve3D<f64> {
    let knots = spline.knots();
    let points = weighted(spline.control_points(), spline.weights());
    NurbsCurve3D::try_new(knots.degree(), points, knots.values().to_vec())
        .expect("the counts agree")
}

pub fn surface(spline: &Surface) -> NurbsSurface3D<f64> {
    let [u, v] = spline.knots();
    let points = weighted(spline.control_points(), spline.weights());
    let rows = points.chunks(v.point_count()).map(<[_]>::to_vec).collect();
    NurbsSurface3D::new(
        u.degree(),
        v.degree(),
        u.values().to_vec(),
        v.values().to_vec(),
        rows,
    )
}
