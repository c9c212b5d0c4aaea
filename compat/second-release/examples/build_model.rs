//! Builds a valid model from nothing: a curved wall whose axis is a rational spline.
//!
//! `cargo run --example build_model -- target/wall.ifc`

use ifc4x3::runtime::ifc::new_global_id;
use ifc4x3::*;

/// A quarter circle of radius 4.
fn axis(model: &mut Model) -> Id<IfcRationalBSplineCurveWithKnots> {
    let points = [[4.0, 0.0], [4.0, 4.0], [0.0, 4.0]]
        .map(|xy| model.insert(IfcCartesianPoint::new(xy.into())));
    model.insert(IfcRationalBSplineCurveWithKnots {
        degree: 2,
        control_points_list: points.into(),
        curve_form: IfcBSplineCurveForm::CircularArc,
        closed_curve: Logical::False,
        self_intersect: Logical::False,
        knot_multiplicities: vec![3, 3],
        knots: vec![0.0, 1.0],
        knot_spec: IfcKnotType::Unspecified,
        weights_data: vec![1.0, std::f64::consts::FRAC_1_SQRT_2, 1.0],
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let output = std::env::args().nth(1).ok_or("usage: build_model OUT")?;
    let mut model = Model::new();

    let origin = model.insert(IfcCartesianPoint::new(vec![0.0, 0.0, 0.0]));
    let world = model.insert(IfcAxis2Placement3D::new(origin.into()));
    let context = model.insert(IfcGeometricRepresentationContext {
        context_type: Some("Model".into()),
        ..IfcGeometricRepresentationContext::new(3, world.into())
    });
    let metre = model.insert(IfcSIUnit::new(
        IfcUnitEnum::Lengthunit,
        IfcSIUnitName::Metre,
    ));
    let units = model.insert(IfcUnitAssignment::new(vec![metre.into()]));
    let project = model.insert(IfcProject {
        name: Some("Garden".into()),
        representation_contexts: Some(vec![context.into()]),
        units_in_context: Some(units),
        ..IfcProject::new(new_global_id())
    });
    let site = model.insert(IfcSite::new(new_global_id()));
    model.insert(IfcRelAggregates::new(
        new_global_id(),
        project.into(),
        vec![site.into()],
    ));

    let axis = axis(&mut model);
    let representation = model.insert(IfcShapeRepresentation {
        representation_identifier: Some("Axis".into()),
        representation_type: Some("Curve2D".into()),
        ..IfcShapeRepresentation::new(context.into(), vec![axis.into()])
    });
    let shape = model.insert(IfcProductDefinitionShape::new(vec![representation.into()]));
    let placement = model.insert(IfcLocalPlacement::new(world.into()));
    let wall = model.insert(IfcWall {
        name: Some("Garden wall".into()),
        object_placement: Some(placement.into()),
        representation: Some(shape.into()),
        ..IfcWall::new(new_global_id())
    });
    model.insert(IfcRelContainedInSpatialStructure::new(
        new_global_id(),
        vec![wall.into()],
        site.into(),
    ));

    if let Some(finding) = model.validate().first() {
        return Err(finding.to_string().into());
    }
    model.save(&output)?;
    println!("{output}: {} instances, no findings", model.len());
    Ok(())
}
