//! No sample of a surface leaves its mesh's tolerance.

use express_geometry::spline::vector::{cross, distance_to_segment, dot, sub, unit};

use crate::for_seeds;
use crate::hard;

const SAMPLES: usize = 40;

fn is_near(point: [f64; 3], [a, b, c]: [[f64; 3]; 3], tolerance: f64) -> bool {
    let sides = [[a, b], [b, c], [c, a]];
    let is_above = |normal: [f64; 3]| {
        let is_inward = |&[from, to]: &[[f64; 3]; 2]| {
            dot(cross(sub(to, from), sub(point, from)), normal) >= 0.0
        };
        dot(sub(point, a), normal).abs() <= tolerance && sides.iter().all(is_inward)
    };
    unit(cross(sub(b, a), sub(c, a))).is_some_and(is_above)
        || sides
            .iter()
            .any(|&[from, to]| distance_to_segment(point, from, to) <= tolerance)
}

#[test]
fn a_surface_stays_near_its_mesh() {
    for_seeds(30, |random| {
        let spline = hard::surface(random, 3.0);
        let size = hard::size(spline.control_points());
        let tolerance = size * 10_f64.powf(hard::between(random, -2.3, -1.0));
        let mesh = hard::prepared(spline.clone())
            .tessellate(tolerance)
            .unwrap();
        for _ in 0..SAMPLES {
            let [u, v] = [0, 1].map(|way| hard::parameter(random, &spline.knots()[way]));
            let point = spline.point(u, v).unwrap();
            let mut triangles = mesh
                .triangles
                .iter()
                .map(|triangle| triangle.map(|at| mesh.points[at as usize]));
            assert!(
                triangles.any(|triangle| is_near(point, triangle, tolerance)),
                "at ({u}, {v})"
            );
        }
    });
}
