//! Samples every spline curve and surface of a model.
//!
//! `cargo run --example sample_splines -- examples/pavilion.ifc`

use ifc4x3::runtime::geometry::GeometryError;
use ifc4x3::{IfcBSplineCurve, IfcBSplineCurveView, IfcBSplineSurface, Model};

fn sample(view: IfcBSplineCurveView<'_>) -> Result<(), GeometryError> {
    let curve = view.to_curve()?;
    println!(
        "{}: {} chords stay within 0.001 of it",
        view.id(),
        curve.polyline(0.001)?.len() - 1
    );
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        let parameter = curve.range().at(share);
        println!("  {parameter:6.3}: {:.3}", curve.point_at(parameter)?);
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("usage: sample_splines MODEL")?;
    let model = Model::open(path)?;
    for curve in model.all::<IfcBSplineCurve>() {
        if let Err(error) = sample(curve) {
            eprintln!("{error}");
        }
    }
    for surface in model.all::<IfcBSplineSurface>() {
        match surface
            .to_surface()
            .and_then(|prepared| prepared.mesh(8, 8))
        {
            Ok(mesh) => println!(
                "{}: {} triangles, with the middle at {:.3?}",
                surface.id(),
                mesh.triangles.len(),
                mesh.points[mesh.points.len() / 2]
            ),
            Err(error) => eprintln!("{error}"),
        }
    }
    Ok(())
}
